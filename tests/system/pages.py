"""What the tests of pages share. Each of them also fails on an error in the console, and on a request that
leaves loopback."""

import struct

from playwright.sync_api import expect

expect.set_options(timeout=60_000)

# The lines of the chart in an element, as Chart.js holds them.
LINES = """node => Chart.getChart(node.querySelector("canvas[role=img]"))?.data.datasets
    .filter(line => line.label) ?? []"""


def lines_of(figure):
    expect(figure.locator("canvas[aria-label]")).to_be_visible()
    return {line["label"]: line for line in figure.evaluate(LINES)}


def open_offline(page, folder):
    page.context.set_offline(True)
    page.goto((folder / "report.html").as_uri())


def assert_fits_a_phone(page):
    page.set_viewport_size({"width": 360, "height": 740})
    expect(page.locator("html")).to_have_js_property("scrollWidth", 360)


def saved_image_size(page, figure):
    with page.expect_download() as download:
        figure.get_by_role("button", name="Save image").press("Space")
    image = download.value.path().read_bytes()
    assert download.value.suggested_filename.endswith(".png")
    assert image.startswith(b"\x89PNG") and len(image) > 20_000, "a blank image is far smaller"
    return struct.unpack(">II", image[16:24])
