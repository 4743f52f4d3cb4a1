"""The dashboard in headless Chromium."""

import os
import re
import signal
from contextlib import ExitStack

import pytest
from e2e.harness import BUILD, PATIENCE, ROOT, Daemon, running, steer
from e2e.hostile import HOSTILE, hostile_game
from playwright.sync_api import expect
from system.pages import LINES, assert_fits_a_phone, open_offline


def refusal(status):
    return f"the server responded with a status of {status}"


def await_round_past(page, last):
    """Gives the last round on the chart, once it is past `last`."""
    newest = f"({LINES})(document.querySelector('#steering'))[0]?.data.at(-1).x"
    expect(page.locator("#steering")).to_be_visible()
    for _ in range(PATIENCE * 10):
        if (shown := page.evaluate(newest) or 0) > last:
            return shown
        page.wait_for_timeout(100)
    pytest.fail("the chart did not move")


def start_shown_commands(page, stack):
    """Runs the page's commands in a shell, as a user would."""
    expect(page.locator("#commands")).to_be_visible()
    path = {"PATH": f"{BUILD / 'bin'}{os.pathsep}{os.environ['PATH']}"}
    commands = page.locator("#commands pre").all_inner_texts()
    assert all(
        re.fullmatch(r"STEER_TOKEN=\S+ steer learn --url \S+ --run \S+ --player \d", c) for c in commands
    )
    return [stack.enter_context(running("sh", "-c", f"exec env {command}", env=path)) for command in commands]


def test_a_run_from_the_form_moves_while_learners_play(page):
    with Daemon("--seat-timeout", 1, operator_token="the-operator-token") as daemon, ExitStack() as stack:
        page.refusals.append(refusal(401))
        page.goto(daemon.url)
        page.get_by_label("Token").fill("wrong")
        page.keyboard.press("Enter")
        expect(page.get_by_text("The mediator refused that token.")).to_be_visible()
        page.keyboard.type(daemon.operator_token + "\n")

        page.get_by_label("Game", exact=True).select_option("sheriff")
        page.get_by_label("items").fill("2")
        page.get_by_label("Rounds", exact=True).fill("1000000000")
        page.get_by_role("button", name="Give the next seat").click()
        page.get_by_label("Learner of player 2").select_option("mwu")
        page.get_by_label("eta").fill("0.5")
        page.keyboard.press("Enter")
        expect(page.locator("#waiting")).to_have_text("Round 1 is waiting for Smuggler and Sheriff.")
        [run] = daemon.get("/v1/runs").json["runs"]
        assert "items=2" in run["settings"]["game"]
        assert run["settings"]["learner"][1] == "mwu:eta=0.5"

        page.reload()
        learners = start_shown_commands(page, stack)
        await_round_past(page, await_round_past(page, 0))
        learners[1].send_signal(signal.SIGSTOP)
        expect(page.locator(".seats .badge")).to_have_text(["posted", "silent"])
        expect(page.locator("#waiting")).to_contain_text("is waiting for Sheriff.")
        expect(page.locator("#runs .badge")).to_have_text("paused")

        played = daemon.get(f"/v1/runs/{run['id']}").json["summary"]["rounds"]
        assert await_round_past(page, played - 1) == played
        assert_fits_a_phone(page)

        page.refusals.append(refusal(404))  # a poll may be on its way
        page.once("dialog", lambda dialog: dialog.accept())
        page.get_by_role("button", name="Delete").click()
        expect(page.get_by_text("None yet.")).to_be_visible()
        assert daemon.get("/v1/runs").json["runs"] == []
        page.goto("about:blank")


def test_an_uploaded_game_keeps_its_labels_as_text(page, daemon, tmp_path):
    page.goto(daemon.url)
    page.get_by_label("Game", exact=True).select_option(label="a file…")
    page.get_by_label("Game file").set_input_files(hostile_game(tmp_path))
    page.get_by_label("Name").fill(HOSTILE)
    page.get_by_label("Rounds", exact=True).fill("50")
    page.get_by_role("button", name="Create run").click()
    expect(page.locator(".seats b")).to_have_text([f"{HOSTILE} 1", f"{HOSTILE} 2"])
    with ExitStack() as stack:
        assert [learner.wait(PATIENCE) for learner in start_shown_commands(page, stack)] == [0, 0]
    expect(page.locator(".status .badge")).to_have_text("finished")
    expect(page.locator("#view h1")).to_have_text(HOSTILE)
    expect(page.locator("#runs [aria-current=page] b")).to_have_text(HOSTILE)
    expect(page.locator("#advice")).to_contain_text(f"{HOSTILE} yield")
    assert await_round_past(page, 49) == 50
    assert page.locator("img, #commands").count() == 0
    assert page.evaluate("sessionStorage.length") == 0


def test_an_objection_stands_at_its_field(page, daemon, tmp_path):
    def assert_refused(label, words):
        page.get_by_role("button", name="Create run").click()
        field = page.get_by_label(label, exact=True)
        expect(field).to_have_accessible_description(re.compile(words))
        expect(field).to_be_focused()
        expect(page.locator("[aria-invalid]")).to_have_count(1)

    page.refusals.append(refusal(422))
    page.goto(daemon.url)
    page.get_by_label("items").fill("-3")
    assert_refused("items", "-3")
    page.get_by_label("items").clear()

    page.get_by_text("Payments, feedback and seed").click()
    page.get_by_label("Alpha").fill("plenty")
    page.get_by_text("Payments, feedback and seed").click()
    assert_refused("Alpha", "plenty")
    page.get_by_label("Alpha").clear()

    page.get_by_label("Game", exact=True).select_option(label="a file…")
    assert_refused("Game file", "Choose a file")
    (tmp_path / "bad.efg").write_text('EFG 2 R "" { "A" }\n\nq "" 1\n')
    page.get_by_label("Game file").set_input_files(tmp_path / "bad.efg")
    assert_refused("Game file", "line 3")
    assert_fits_a_phone(page)


def test_the_dashboard_follows_a_solve_that_fails_and_outlives_its_daemon(page):
    with Daemon("--max-solve-seconds", 2) as daemon:
        page.goto(daemon.url)
        run = daemon.create(game="kuhn:players=3,ranks=7", concept="comm")
        page.locator(f"a[href='#{run.id}']").press("Enter")
        expect(page.get_by_text("Upper bound")).to_be_visible()
        expect(page.get_by_text("The run failed:")).to_contain_text("max_solve_seconds")

        page.refusals += ["net::ERR_", refusal(503)]
        daemon.stop()
        expect(page.locator("#connection")).to_contain_text("does not answer")
        daemon.start()
        expect(page.get_by_text("None yet.")).to_be_visible()
        expect(page.locator("#connection")).to_be_empty()


def test_the_form_takes_a_road_network(page, daemon):
    page.goto(daemon.url)
    page.get_by_label("Game", exact=True).select_option("")
    for label, part in ("Game file", "net"), ("Trips", "trips"):
        page.get_by_label(label).set_input_files(ROOT / f"docs/examples/Riverton_{part}.tntp")
    page.get_by_role("button", name="Create run").click()
    expect(page.locator("#commands")).to_contain_text("--player 1-22")
    page.get_by_role("button", name="Start built-in learners").click()
    expect(page.get_by_text("After: the last tenth")).to_be_visible()


def test_the_form_asks_only_for_settings_that_apply(page, daemon):
    def assert_asks(shown, hidden):
        labels = set(page.locator("#create label:visible").all_inner_texts())
        assert set(shown.split(", ")) <= labels and not labels & set(hidden.split(", "))

    page.goto(daemon.url)
    game, rule = page.get_by_label("Game", exact=True), page.get_by_label("Payment rule")
    game.select_option("chicken")
    assert page.locator("#create label:visible").all_inner_texts()[:3] == ["Game", "Payment rule", "Learner"]
    page.get_by_text("Payments, feedback and seed").click()
    assert_asks(
        "P, Alpha, Outcome, Regret constant", "Margin, Lambda, Plays per round, Table, Trips, Profile"
    )
    page.get_by_label("Feedback").select_option("trajectory")
    assert_asks("Plays per round", "Regret constant")
    page.get_by_label("Alpha").fill("theory")
    assert_asks("Regret constant", "Margin")
    page.get_by_label("Concept").select_option("none")
    assert_asks("Objective", "Outcome, Strictness, Payment cost, Gap, Alpha, Budget, Regret constant")
    page.get_by_label("Concept").select_option("efce")

    rule.select_option("online")
    assert_asks("Lambda", "Margin")
    game.select_option("")
    page.get_by_label("Game file").set_input_files(ROOT / "docs/examples/prisoners-dilemma.csv")
    assert_asks("Table, Labels", "Trips")
    page.get_by_label("Game file").set_input_files(ROOT / "docs/examples/Riverton_net.tntp")
    assert_asks("Trips, Margin", "Table, Outcome, Model, Strictness, Alpha, Lambda")
    expect(rule).to_have_value("")
    assert set(rule.locator("option:enabled").all_inner_texts()) == {
        "default",
        "none",
        "top-up",
        "external",
        "posted",
    }

    game.select_option("volunteer")  # whose rule would refuse the alpha that is now hidden
    page.get_by_role("button", name="Create run").click()
    expect(page.locator("#view .settings")).to_contain_text("margin 0.3")
    expect(page.locator("#view .settings")).not_to_contain_text("alpha")
    page.goto("about:blank")


def test_a_long_seed_keeps_its_digits(page, daemon, tmp_path):
    seed = str(2**63 - 25)
    steer("run", "chicken", "--seed", seed, "--rounds", 3, "--url", daemon.url, "--out", tmp_path)
    page.goto(daemon.url)
    page.locator("#runs a").first.click()
    expect(page.locator("#view")).to_contain_text(seed)
    page.goto("about:blank")
    open_offline(page, tmp_path)
    expect(page.locator("#results")).to_contain_text(seed)


def test_a_newcomer_sees_a_run_without_a_terminal(page):
    with Daemon() as daemon:
        page.goto(daemon.url)
        page.get_by_label("Game", exact=True).select_option(label="a file…")
        page.get_by_label("Game file").set_input_files(ROOT / "docs/examples/prisoners-dilemma.csv")
        page.get_by_label("Outcome").fill("1,0,0,0")
        page.get_by_label("Payment rule").select_option("top-up")
        page.get_by_role("button", name="Create run").click()
        page.get_by_role("button", name="Start built-in learners").click()
        expect(page.locator(".status .badge")).to_have_text("finished")
        expect(page.locator("#game .cell").first).to_have_text("3, 3100%100%")
        expect(page.get_by_role("region", name="Payments").locator("tbody tr")).to_have_count(2)
        expect(page.locator("#runs a")).to_contain_text("100% obeyed")
        assert_fits_a_phone(page)
        page.goto("about:blank")


def test_the_operator_finishes_a_run_early(page):
    with Daemon() as daemon:
        page.goto(daemon.url)
        page.get_by_label("Game", exact=True).select_option("pricing")
        page.get_by_text("Payments, feedback and seed").click()
        page.get_by_label("Rounds", exact=True).fill("1000000")
        page.get_by_role("button", name="Create run").click()
        page.get_by_role("button", name="Start built-in learners").click()
        expect(page.get_by_role("heading", name="Profit gain")).to_be_visible()
        page.get_by_role("button", name="Finish now").click()
        expect(page.locator(".status .badge")).to_have_text("finished")
        expect(page.get_by_role("heading", name="The states, and how they were played")).to_be_visible()
        (run,) = daemon.get("/v1/runs").json["runs"]
        assert 0 < daemon.get(f"/v1/runs/{run['id']}").json["summary"]["rounds"] < 1000000
        assert_fits_a_phone(page)
        page.goto("about:blank")
