"""A run's report in headless Chromium."""

import json
import re

import pytest
from e2e.harness import ROOT, steer
from e2e.hostile import HOSTILE, hostile_game
from e2e.test_roads import grid, network
from playwright.sync_api import expect
from system.pages import assert_fits_a_phone, lines_of, open_offline, saved_image_size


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
