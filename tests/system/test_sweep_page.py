"""A sweep's report in headless Chromium."""

import csv
import json
import re
import statistics

import pytest
from e2e.harness import ROOT, steer
from e2e.hostile import HOSTILE
from e2e.test_roads import network
from playwright.sync_api import expect
from system.pages import LINES, assert_fits_a_phone, lines_of, open_offline, saved_image_size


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
