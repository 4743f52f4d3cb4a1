"""The dashboard and the reports in headless Chromium. Every test also fails on an error in the console, and
on a request that leaves loopback."""

import csv
import json
import os
import re
import signal
import statistics
import struct
from contextlib import ExitStack

import pytest
from e2e.harness import BUILD, PATIENCE, ROOT, Daemon, running, steer
from e2e.hostile import HOSTILE, hostile_game
from e2e.test_roads import grid, network
from playwright.sync_api import expect

expect.set_options(timeout=60_000)

# The lines of the chart in an element, as Chart.js holds them.
LINES = """node => Chart.getChart(node.querySelector("canvas[role=img]"))?.data.datasets
    .filter(line => line.label) ?? []"""


def refusal(status):
    return f"the server responded with a status of {status}"


def lines_of(figure):
    expect(figure.locator("canvas[aria-label]")).to_be_visible()
    return {line["label"]: line for line in figure.evaluate(LINES)}


def await_round_past(page, last):
    """Gives the last round on the chart, once it is past `last`."""
    newest = f"({LINES})(document.querySelector('#steering'))[0]?.data.at(-1).x"
    expect(page.locator("#steering")).to_be_visible()
    for _ in range(PATIENCE * 10):
        if (shown := page.evaluate(newest) or 0) > last:
            return shown
        page.wait_for_timeout(100)
    pytest.fail("the chart did not move")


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


def test_a_report_works_offline_and_by_keyboard(page, tmp_path):
    steer("run", "sheriff:items=10", "--rounds", 100, "--out", tmp_path)
    rows = [row.split(",") for row in (tmp_path / "rounds.csv").read_text().splitlines()]
    open_offline(page, tmp_path)
    steering = page.locator("#steering")
    lines = lines_of(steering)
    assert list(lines) == ["Steered", "Unpaid", "Optimum", "Payment to Smuggler", "Payment to Sheriff"]
    assert lines["Optimum"]["data"][0]["y"] == pytest.approx(9.077669903)
    assert len({(line["borderWidth"], *line["borderDash"]) for line in lines.values()}) == len(lines)
    assert all(point["y"] > 0 for point in lines_of(page.locator("#gap"))["Steered"]["data"])
    expect(page.get_by_text("9.077669903").first).to_be_visible()

    page.keyboard.press("Tab")
    expect(page.get_by_label("Rounds axis")).to_be_focused()
    for key in ["Tab"] * 4 + ["Home"]:
        page.keyboard.press(key)
    expect(steering.get_by_role("status")).to_contain_text(f"Round 1Steered {float(rows[1][1]):.6g}")
    page.keyboard.press("ArrowRight")
    expect(steering.get_by_role("status")).to_contain_text("Round 2Steered")
    page.keyboard.press("End")
    expect(steering.get_by_role("status")).to_contain_text("Round 100Steered 9.07767")
    for key in ["Tab", "Tab", "Space"]:
        page.keyboard.press(key)
    assert "Unpaid" not in lines_of(steering)

    page.get_by_label("Filter the advice").fill("no such label")
    expect(page.locator("#advice tr")).to_have_count(0)
    page.get_by_label("Filter the advice").fill("cargo")
    expect(page.locator("#advice tbody tr").first).to_contain_text("load")
    assert saved_image_size(page, steering)[0] > 1500
    assert_fits_a_phone(page)


def test_every_kind_of_run_has_a_report(page, tmp_path):
    alone = tmp_path / "alone.efg"
    alone.write_text('EFG 2 R "" { "" }\np "" 1 1 "" { "" "" } 0\nt "" 1 "" { 1 }\nt "" 2 "" { 2 }\n')
    payments = [f"Payment to Player {player}" for player in (1, 2)]
    kinds = [
        (["chicken", "--concept", "none"], ["Unpaid"]),
        (["stag-hunt", "--target", "NE,0,1,0,1"], ["Steered", "Unpaid", "Target", *payments]),
        (["chicken", "--rule", "online", "--no-baseline"], ["Steered", "Optimum", *payments]),
        (["volunteer"], ["Steered", "Unpaid", "Optimum", "All payments"]),
        ([alone, "--feedback", "trajectory"], ["Steered", "Unpaid", "Optimum", payments[0]]),
    ]
    for number, (arguments, labels) in enumerate(kinds):
        steer("run", *arguments, "--rounds", 30 if number else 1, "--out", tmp_path / str(number))
        open_offline(page, tmp_path / str(number))
        assert list(lines_of(page.locator("#steering"))) == labels
        expect(page.locator("#gap")).to_be_visible(visible="none" not in arguments)
        assert not re.search(r"\b(NaN|nan|undefined|null)\b", page.inner_text("main"))


@pytest.mark.parametrize("parts", [("net", "trips"), ("net", "trips", "node")])
def test_a_report_draws_the_network_with_or_without_coordinates(page, tmp_path, parts):
    text = "".join((ROOT / f"docs/examples/Riverton_{part}.tntp").read_text() for part in parts)
    steer("run", "-", "--rounds", 100, "--out", tmp_path, input=text)
    open_offline(page, tmp_path)
    colours = [line.get_attribute("stroke") for line in page.locator(".maps line").all()]
    assert len(colours) == 48 and len(set(colours[:24])) == 1 and len(set(colours[24:])) > 5
    expect(page.locator(".maps .scale")).to_have_count(2 if "node" in parts else 0)
    page.get_by_label("Colour by").select_option("Volume over capacity")
    assert len({line.get_attribute("stroke") for line in page.locator(".maps line").all()[:24]}) > 5
    expect(page.get_by_role("img", name=re.compile("Key: .* volume over capacity from 0"))).to_be_visible()
    assert not re.search(r"\b(NaN|undefined|null)\b", page.inner_html("main"))
    page.get_by_label("Find a seat").fill("4 to")
    expect(page.get_by_role("region", name="Players").locator("tbody tr")).to_have_count(2)


@pytest.mark.parametrize(("key", "values"), [("uptake", [0, 0.1, 0.3]), ("max_price", [0, 10, 90])])
def test_a_sweep_draws_the_saving_on_roads(page, tmp_path, key, values):
    text = network([(1, 2, 100, 10, 1, 1), (1, 2, 100, 20, 0, 1)], {(1, 2): 100}, 2)
    (tmp_path / "city.json").write_text(
        json.dumps({"game_text": text, "hosted": True, "vary": {key: values}})
    )
    steer("sweep", tmp_path / "city.json", "--no-baseline", "--out", tmp_path)
    rows = list(csv.DictReader((tmp_path / "sweep.csv").read_text().splitlines()))
    for column in "target_saving", "tail_saving":
        assert [float(row[column]) for row in rows] == pytest.approx([0, 90, 210], abs=0.1)
    open_offline(page, tmp_path)
    drawn = lines_of(page.locator("#savings"))["Target"]["data"]
    assert [point["x"] for point in drawn] == values
    assert [point["y"] for point in drawn] == pytest.approx([0, 90, 210], abs=0.1)


def test_a_map_keeps_the_numbers_of_its_nodes(page, tmp_path):
    links = [(7001, 40, 100, 10, 1, 1), (7001, 40, 100, 15, 0, 1), (40, 900, 1, 1, 0, 1)]
    text = network(links, {(7001, 900): 100}, 3) + "Node X Y\n7001 1 0\n40 3 0\n900 2 1\n"
    steer("run", "-", "--rounds", 5, "--out", tmp_path, input=text)
    open_offline(page, tmp_path)
    before = page.get_by_role("img", name="Before: the selfish flow", exact=True)
    across = {
        node.text_content(): float(node.get_attribute("x")) for node in before.locator("circle + text").all()
    }
    assert sorted(across, key=across.get) == ["7001", "900", "40"]


def test_a_report_says_that_the_selfish_flow_has_not_converged(page, tmp_path):
    flags = ["--objective", "selfish", "--gap", 50_000, "--rounds", 5, "--no-baseline"]
    steer("run", "-", *flags, "--out", tmp_path, input=grid(10))
    open_offline(page, tmp_path)
    expect(page.locator(".maps figcaption").first).to_contain_text("which has not converged")
    assert re.search(r"Converged\s+No", page.inner_text("main"))
    assert not re.search("Optimal|Saved|Selfish drivers lose", page.inner_text("main"))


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


def test_a_report_lists_only_settings_that_applied(page, tmp_path):
    def listed():
        open_offline(page, tmp_path)
        return {item.split()[0] for item in page.locator(".settings li").all_inner_texts()}

    always = {"concept", "objective", "rule", "feedback", "rounds", "ledger", "seed"}
    target = {"strict", "gap"}
    steer("run", "chicken", "--concept", "none", "--rounds", 3, "--out", tmp_path)
    assert listed() == always | {"game", "regret_constant"}
    sampled = ["--rule", "top-up", "--feedback", "trajectory", "--rounds", 3, "--out", tmp_path]
    steer("run", ROOT / "docs/examples/prisoners-dilemma.csv", *sampled)
    applied = always | target | {"label", "table", "labels", "playouts", "margin", "burn_in"}
    assert listed() == applied

    report = tmp_path / "report.html"  # as from a release, which did not say what its rule reads
    report.write_text(re.sub(r'"settings":\[', '"unknown":[', report.read_text()))
    assert listed() == applied | {"p_mult", "alpha", "lambda", "tolerance"}


def test_a_long_seed_keeps_its_digits(page, daemon, tmp_path):
    seed = str(2**63 - 25)
    steer("run", "chicken", "--seed", seed, "--rounds", 3, "--url", daemon.url, "--out", tmp_path)
    page.goto(daemon.url)
    page.locator("#runs a").first.click()
    expect(page.locator("#view")).to_contain_text(seed)
    page.goto("about:blank")
    open_offline(page, tmp_path)
    expect(page.locator("#results")).to_contain_text(seed)


def test_a_report_keeps_labels_as_text(page, tmp_path):
    steer("run", hostile_game(tmp_path), "--label", HOSTILE, "--rounds", 20, "--out", tmp_path)
    open_offline(page, tmp_path)
    expect(page.locator("h1")).to_have_text(HOSTILE)
    expect(page.locator("#advice")).to_contain_text(f"{HOSTILE} dare")
    expect(page.get_by_role("region", name="Payoffs")).to_contain_text(f"{HOSTILE} dare")
    expect(page.get_by_role("region", name="Payments")).to_contain_text(f"{HOSTILE} 1")
    assert len(lines_of(page.locator("#steering"))) == 5
    assert page.locator("img").count() == 0
    assert_fits_a_phone(page)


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


def test_a_report_shows_what_the_mediator_found(page, tmp_path):
    steer("run", hostile_game(tmp_path), "--rule", "discover", "--rounds", 50, "--out", tmp_path)
    open_offline(page, tmp_path)
    expected = lines_of(page.locator("#steering"))["Expected of the advice"]["data"]
    assert expected[0]["y"] > expected[-1]["y"]
    expect(page.get_by_role("region", name="Ways to leave")).to_contain_text(f"{HOSTILE} dare")
    assert_fits_a_phone(page)


def test_a_tree_of_100000_terminals_folds(page, tmp_path):
    label = json.dumps(HOSTILE)
    moves = "{ " + " ".join(f'{label[:-1]} {move}"' for move in range(10)) + " } 0"
    draws = "{ " + " ".join(f'"{draw}" 1/1000' for draw in range(1000)) + " } 0"
    lines = [f'EFG 2 R "" {{ {label} "B" }}', f'p "" 1 1 {label} {moves}']
    for first in range(10):
        lines.append(f'p "" 2 {first + 1} {label} {moves}')
        for second in range(10):
            lines.append(f'c "" 1 "" {draws}')
            start = 1 + 10000 * first + 1000 * second
            lines += [f't "" {start + draw} "" {{ {first} {second + draw % 3} }}' for draw in range(1000)]
    (tmp_path / "large.efg").write_text("\n".join(lines))
    steer("run", tmp_path / "large.efg", "--rule", "top-up", "--rounds", 30, "--out", tmp_path)
    assert (tmp_path / "report.html").stat().st_size < 2_000_000
    assert len((tmp_path / "outcomes.csv").read_text().splitlines()) == 100_001
    open_offline(page, tmp_path)
    expect(page.locator("#game")).to_contain_text("likeliest nodes")
    shown = page.locator("#game .line").count()
    assert shown < 40
    page.locator("#game details[open] details[open] details").first.locator("summary").press("Enter")
    expect(page.locator("#game .line").nth(shown + 100)).to_be_visible()
    expect(page.locator("#game summary").first).to_contain_text(HOSTILE)
    assert page.locator("img").count() == 0
    assert_fits_a_phone(page)


def test_a_sweep_over_the_payment_cost_draws_the_frontier(page, tmp_path):
    sweep = (ROOT / "docs/concepts/targets.md").read_text().split("```json")[1].split("```")[0]
    (tmp_path / "sweep.json").write_text(sweep)
    steer("sweep", tmp_path / "sweep.json", "--out", tmp_path / "out")
    open_offline(page, tmp_path / "out")
    points = next(iter(lines_of(page.locator("#frontier")).values()))["data"]
    assert (points[-1]["x"], points[-1]["y"]) == pytest.approx((8, 50))
    assert len({round(point["x"], 6) for point in points}) > 1


def test_a_sweep_has_paths_and_intervals(page, tmp_path):
    sweep = {
        "game": "stag-hunt",
        "learner": "mwu:eta=0.1,start=random",
        "label": HOSTILE,
        "rounds": 60,
        "paths": [{"player": player, "sequence": 2, "label": HOSTILE} for player in (1, 2)],
        "target": "NE,0,1,0,1",
        "vary": {"p_mult": [1, 4], "seed": [1, 2, 3]},
    }
    (tmp_path / "sweep.json").write_text(json.dumps(sweep))
    steer("sweep", tmp_path / "sweep.json", "--out", tmp_path / "out")
    open_offline(page, tmp_path / "out")
    expect(page.locator("#plots figcaption b")).to_have_text(["P = 1", "P = 4"])
    assert "Steered" in lines_of(page.locator("#plots figure").last)
    panel = page.locator("#paths figure").last
    lines_of(panel)
    assert len({path["data"][0]["x"] for path in panel.evaluate(LINES)}) == 3

    rows = csv.DictReader((tmp_path / "out/sweep.csv").read_text().splitlines())
    costs = [float(row["total_payment"]) for row in rows if float(row["p_mult"]) == 4]
    mean, margin = map(float, page.locator("#means tr").last.locator("td").last.inner_text().split("±"))
    assert mean == pytest.approx(statistics.mean(costs), rel=1e-3)
    assert margin == pytest.approx(4.303 * statistics.stdev(costs) / 3**0.5, rel=0.05)

    page.get_by_role("button", name="P", exact=True).click(click_count=2)
    expect(page.locator("#means td").first).to_have_text("4")
    width, height = saved_image_size(page, page.locator("#paths"))
    assert width > height
    assert_fits_a_phone(page)


def test_a_sweep_lists_its_failures_and_filters_its_grid(page, tmp_path):
    vary = {"game": ["chicken", "matching", "sheriff:items=10"], "p_mult": [1, 2, 3, 4, 5]}
    (tmp_path / "sweep.json").write_text(json.dumps({"rounds": 5, "vary": vary}))
    too_small_for_sheriff = {"MEDIATORD_MAX_MEDIATED_SIZE": 400}
    command = ["sweep", tmp_path / "sweep.json", "--out", tmp_path / "out", "--no-baseline"]
    steer(*command, env=too_small_for_sheriff, status=1)
    open_offline(page, tmp_path / "out")
    expect(page.locator("#sentence")).to_contain_text("5 failed")
    failures = page.get_by_role("region", name="Failed runs").locator("tbody tr")
    expect(failures).to_have_text([re.compile("sheriff.*max_mediated_size")] * 5)
    expect(page.locator("#plots h3")).to_have_text(vary["game"])

    page.get_by_role("group", name="Filters").get_by_role("combobox").last.select_option("3")
    expect(page.locator("#plots figcaption b")).to_have_text(["P = 3"] * 3)
    expect(page.locator("#plots figure").last).to_contain_text("failed")
    expect(page.locator("#means tbody tr")).to_have_count(3)
