"""Targets and their prices, the gallery, and the data that a run gives for analysis."""

import csv
import re
import shlex

import numpy as np
import pytest
from e2e.harness import ROOT, steer, steer_json

EXAMPLES = ROOT / "docs/examples"
DILEMMA = EXAMPLES / "prisoners-dilemma.csv"
SHERIFF = "sheriff:items=10"
PRICES = [
    ([DILEMMA], 2, 0),
    ([DILEMMA, "--payment-cost", 0.5], 5, 1),
    ([DILEMMA, "--outcome", "1,0,0,0"], 6, 4),
    ([DILEMMA, "--max-price", 0.5], 3.5, 0.5),
    ([DILEMMA, "--max-price", 0], 2, 0),
    ([DILEMMA, "--max-price", 9], 6, 4),
    (["chicken", "--outcome", "0,1/2,1/2,0"], 9, 0),
    (["chicken", "--payment-cost", 1], 10.5, 0),
    (["chicken", "--strict", 0.01], 10.422604, 0),
    (["chicken", "--strict", 0.03], 10.275534, 0),
    ([SHERIFF, "--payment-cost", 1], 50, 8),
    ([SHERIFF, "--payment-cost", 1, "--strict", 0.01], 50, 8.6),
    ([SHERIFF, "--objective", "worst-off"], 3.447003, 0),
    ([EXAMPLES / "battle-of-the-sexes.csv", "--objective", "worst-off"], 2.5, 0),
]


def shown_commands(page, folder):
    found = re.findall(r"^    \$ steer (.*)\n((?:      .*\n)*)", page.read_text(), re.MULTILINE)
    return [(folder, shlex.split(command), lines.splitlines()) for command, lines in found]


GALLERY = shown_commands(EXAMPLES / "README.md", EXAMPLES)


@pytest.mark.parametrize(("flags", "value", "price"), PRICES)
def test_a_target_has_its_price_and_top_up_pays_that(flags, value, price):
    found = steer_json("solve", *flags)
    assert (found["value"], found["price"]) == pytest.approx((value, price), abs=1e-6)
    assert found["optimal"] and found["upper_bound"] == pytest.approx(found["net_value"], abs=1e-6)
    summary = steer_json("run", *flags, "--rule", "top-up")
    assert summary["tail"]["paid"] == pytest.approx(price, rel=0.01, abs=1e-3)
    assert summary["tail"]["objective"] == pytest.approx(value, rel=1e-3)


@pytest.mark.parametrize(
    ("folder", "command", "lines"), GALLERY + shown_commands(ROOT / "docs/concepts/targets.md", ROOT)
)
def test_the_manual_shows_what_is_printed(folder, command, lines):
    printed = [line.split()[:2] for line in steer(*command, cwd=folder).stdout.splitlines()]
    assert printed and all(line.split() in printed for line in lines)


def test_every_game_of_the_gallery_is_shown_and_can_be_steered():
    games = {file.name for pattern in ("*.csv", "*.efg") for file in EXAMPLES.glob(pattern)}
    assert games == {"traffic-light.csv", *(command[1] for _, command, _ in GALLERY)}
    for folder, command, _ in GALLERY:
        summary = steer_json("run", *command[1:], "--rule", "top-up", cwd=folder)
        assert summary["tail"]["obeyed"] > 0.999
        idle = [
            player["payment"] for player in summary["players"] if player["name"] in ("Prosecutor", "Seller")
        ]
        assert idle == [0] * (command[1] in ("persuasion.efg", "auction.efg", "sealed-bids.csv"))


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ([DILEMMA, "--outcome", "1,0,0"], "4 probabilities expected"),
        ([DILEMMA, "--outcome", "1,0,0,1"], "sum to 2"),
        ([DILEMMA, "--outcome", "1.5,0,0,-0.5"], "-0.5"),
        ([EXAMPLES / "persuasion.efg", "--outcome", "1,0,0,0"], "chance rules"),
        ([EXAMPLES / "persuasion.efg", "--outcome", ".3,0,0,.7"], "information rules"),
        ([SHERIFF, "--strict", 0.01], "--payment-cost"),
        ([DILEMMA, "--outcome", "1,0,0,0", "--max-price", 1], "is 4, which passes max_price"),
        (["chicken", "--strict", 0.5, "--max-price", 0.1], "no advice is strict"),
        ([DILEMMA, "--target", "NE,1,0,1,0"], "--payment-cost"),
    ],
)
def test_a_target_that_cannot_be_held_is_refused_with_the_cause(flags, cause):
    assert cause in steer("run", *flags, status=2).stderr


def test_a_profile_that_is_no_equilibrium_names_who_gains():
    found = steer_json("solve", DILEMMA, "--target", "NE,1,0,0,1", "--payment-cost", 1)
    assert found["prices"] == [1, 0]
    assert [(each["player"], each["action"], each["gain"]) for each in found["deviations"]] == [
        (1, "defect", 1)
    ]


def test_the_files_and_python_give_the_same_data(mediator, tmp_path):
    run = mediator.create_run(DILEMMA, outcome=np.array([[0.5, 0.5], [0, 0]]), rule="top-up", rounds=200)
    summary = run.play()
    steer("report", run.id, "--url", mediator.url, "--out", tmp_path)
    players, outcomes = run.players(), run.outcomes()
    assert outcomes["target"] == pytest.approx([0.5, 0, 0.5, 0])
    assert outcomes["played"] == pytest.approx(outcomes["target"], abs=1e-3)
    assert players["payment"].sum() == pytest.approx(summary["total_payment"])
    assert players["utility"].reshape(200, 2).sum(axis=1) == pytest.approx(run.ledger()["objective"])
    assert list(players["obeyed"][:2]) == pytest.approx([0.5, 0.5])
    for name, columns in ("players", players), ("outcomes", outcomes):
        heading, *rows = csv.reader((tmp_path / f"{name}.csv").read_text().splitlines())
        assert heading == list(columns)
        assert pytest.approx(np.array(list(columns.values()))) == np.array(rows, float).T


@pytest.mark.parametrize("cell", ["n/a", "", "#DIV/0!"])
def test_a_bad_cell_of_a_matrix_is_named(tmp_path, cell):
    (tmp_path / "light.csv").write_text(f",dare,yield\ndare,{cell},0.5\nyield,0.5,0\n")
    refusal = steer("solve", "chicken", "--outcome", f"file:{tmp_path}/light.csv", status=2).stderr
    assert "line 2: expected a number" in refusal and cell in refusal
