"""A sweep's figures for a paper, and every page at the widths of a phone, a laptop and a large screen."""

import csv
import json
import math
import os
import statistics
from pathlib import Path
from xml.etree import ElementTree

import pytest
from e2e.harness import ROOT, Daemon, steer
from e2e.test_sweep import rows, write
from playwright.sync_api import expect
from system.pages import lines_of, open_offline

# What reaches past the window or its own box, and numbers that lie on two lines.
FAULTS = r"""() => {
    const faults = [];
    for (const node of document.querySelectorAll("html, body *")) {
        const scrolls = node === document.documentElement || getComputedStyle(node).overflowX !== "visible";
        const isControl = node.matches("input, select, textarea, canvas, svg");
        const isCut = scrolls ? node.scrollWidth > node.clientWidth + 1 && !isControl
            : node.matches(".tiles dd") && node.scrollWidth > node.clientWidth + 1;
        if (isCut && node.clientWidth > 1) {
            faults.push(`cut off: ${node.tagName} ${node.innerText.slice(0, 30)}`);
        }
    }
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    while (texts.nextNode()) {
        for (const found of texts.currentNode.data.matchAll(/(?<!\S)\d[\d,.]+(?!\S)/g)) {
            const range = new Range();
            range.setStart(texts.currentNode, found.index);
            range.setEnd(texts.currentNode, found.index + found[0].length);
            if (new Set([...range.getClientRects()].map(({ top }) => top)).size > 1) {
                faults.push(`wrapped: ${found[0]}`);
            }
        }
    }
    return faults;
}"""
SETTLED = "async () => { for (const _ of [1, 2, 3, 4]) await new Promise(requestAnimationFrame); }"


def assert_nothing_is_cut_off(page, name):
    for width in 400, 1200, 1920:
        page.set_viewport_size({"width": width, "height": 900})
        page.evaluate(SETTLED)
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(path=Path(folder) / f"{name}-{width}.png", full_page=True)
        assert page.evaluate(FAULTS) == [], width


def saved(page, section, label):
    with page.expect_download() as download:
        section.get_by_role("button", name=label).click()
    return download.value.path().read_text()


@pytest.fixture(scope="module")
def rates(tmp_path_factory):
    folder = tmp_path_factory.mktemp("rates")
    sweep = json.loads((ROOT / "docs/examples/rates.json").read_text())
    sweep["vary"]["rounds"] = [10000, 20000, 40000]
    steer("sweep", write(folder, sweep), "--out", folder, "--no-baseline")
    return folder


def test_the_slopes_are_the_paper_s_and_those_of_the_table(page, rates):
    open_offline(page, rates)
    cells = [row.split("\t") for row in page.get_by_label("Slopes").locator("tbody tr").all_inner_texts()]
    for (figure, name, slope, paper, _), rule, root in zip(
        cells, ["full-feedback", "trajectory"], [4, 8], strict=False
    ):
        runs = [row for row in rows(rates) if row["rule"] == rule]
        logs = [[math.log(float(row[key])) for row in runs] for key in ("rounds", "average_payment")]
        assert (figure, name, paper.split()[0]) == ("Payment", f"rule = {rule}", f"-1/{root}")
        assert float(slope.split()[0]) == pytest.approx(statistics.linear_regression(*logs).slope, abs=6e-4)
        assert float(slope.split()[0]) == pytest.approx(-1 / root, abs=0.01)
    assert len(cells) == 4
    assert_nothing_is_cut_off(page, "sweep")


def test_any_key_can_be_overlaid_and_saved(page, rates):
    open_offline(page, rates)
    overlay = page.locator("#overlay")
    assert list(lines_of(overlay.locator("figure").first)) == ["rule = full-feedback", "rule = trajectory"]
    overlay.get_by_label("Measure").select_option("All payments")
    table = list(csv.DictReader(saved(page, overlay, "Save CSV").splitlines()))
    last = [row for row in table if (row["chart"], row["line"]) == ("rounds = 10000", "rule = trajectory")][
        -1
    ]
    paid = [
        float(row["tail_paid"])
        for row in rows(rates)
        if (row["rule"], row["rounds"]) == ("trajectory", "10000")
    ]
    assert last["x"] == "10000" and float(last["y"]) == pytest.approx(statistics.mean(paid), rel=1e-3)
    assert all(float(row["low"]) <= float(row["y"]) <= float(row["high"]) for row in table)
    assert any(row["low"] != row["high"] for row in table)

    overlay.get_by_label("Overlay").select_option("seed")
    expect(overlay.locator("figure")).to_have_count(6)
    assert list(lines_of(overlay.locator("figure").first)) == ["seed = 1", "seed = 2", "seed = 3"]
    for section, words in (
        (overlay, {"seed = 3", "All payments"}),
        (page.locator("#rates"), {"Rounds T", "20,000"}),
    ):
        picture = ElementTree.fromstring(saved(page, section, "Save SVG"))
        assert words <= {text.text for text in picture.findall(".//{*}text")}
        assert picture.findall(".//{*}path[@stroke='#0072b2']") and not picture.findall(".//{*}image")


def test_a_wide_game_with_large_totals_fits_its_report_and_the_dashboard(page, tmp_path):
    names = [f"price number {number}" for number in range(6)]
    cells = [
        [
            f'"{1234567 * ((row * 5 + column) % 7)}, {7654321 * ((row + column * 3) % 5)}"'
            for column in range(6)
        ]
        for row in range(6)
    ]
    lines = [
        ",".join(["", *names]),
        *(",".join([name, *row]) for name, row in zip(names, cells, strict=True)),
    ]
    (tmp_path / "wide.csv").write_text("\n".join(lines))
    with Daemon() as daemon:
        steer("run", tmp_path / "wide.csv", "--alpha", 1, "--url", daemon.url, "--out", tmp_path)
        page.goto(daemon.url)
        expect(page.get_by_label("Game", exact=True)).to_be_visible()
        assert_nothing_is_cut_off(page, "form")
        page.get_by_role("link", name="wide.csv").click()
        expect(page.get_by_label("Payoffs")).to_be_visible()
        assert_nothing_is_cut_off(page, "dashboard")
        open_offline(page, tmp_path)
    assert_nothing_is_cut_off(page, "wide")


@pytest.mark.parametrize("game", ["sheriff", ROOT / "docs/examples/Riverton_net.tntp"])
def test_each_kind_s_report_fits(page, tmp_path, game):
    steer("run", game, "--rounds", 100, "--out", tmp_path, "--no-baseline")
    open_offline(page, tmp_path)
    assert_nothing_is_cut_off(page, Path(game).stem)
