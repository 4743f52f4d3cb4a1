import pytest


@pytest.fixture(scope="module")
def browser():
    from system.browsers import chromium  # here, so that other tests need not load Playwright

    with chromium() as launched:
        yield launched


@pytest.fixture
def page(browser):
    """A test that provokes a refusal adds its status to `page.refusals`, since browsers log each one."""
    with browser.new_context(viewport={"width": 1280, "height": 900}) as context:
        page = context.new_page()
        page.set_default_timeout(60_000)
        page.refusals, errors, addresses = [], [], []
        page.on("console", lambda line: line.type in ("error", "warning") and errors.append(line.text))
        page.on("pageerror", lambda error: errors.append(error.stack))
        page.on("request", lambda request: addresses.append(request.url))
        yield page
        assert page.evaluate("window.hacked") is None
        expected = tuple(f"Failed to load resource: {refusal}" for refusal in page.refusals)
        assert [error for error in errors if not error.startswith(expected)] == []
        assert [url for url in addresses if not url.startswith(("file:", "http://127.0.0.1:"))] == []
