#!/usr/bin/env python3
"""Measures the rules that know less, with ixomd under trajectory feedback. See docs/evidence/knowing-less.md.

    bench/knowledge.py discover  how near the optimum it ends, and what obedient players let it reach
    bench/knowledge.py hold      what blind pays for a priced target
    bench/knowledge.py model     blind and top-up with wrong payoffs
    bench/knowledge.py learn     blind with no target, in random games

The exit status is 1 if a goal is missed.
"""

from __future__ import annotations

import argparse
import random
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from command import ROOT, make_parser, must_run_steer, print_header, print_row

SEEDS = (1, 2, 3)
GAMES = 20
RANGE = 10


def play(options: argparse.Namespace, seed: int, *arguments: object, rounds: int = 5000) -> dict[str, Any]:
    sampled = "--feedback", "trajectory", "--rounds", rounds, "--seed", seed, "--no-baseline"
    return must_run_steer(options.steer, "run", *map(str, (*arguments, *sampled)), "--hosted").reply


def listed(figures: list[float]) -> str:
    return ", ".join(f"{figure:.4g}" for figure in figures)


def measure_discover(options: argparse.Namespace) -> bool:
    print_header("Game", "Obedient", "Optimum", "Last tenth's objective, by seed", "Solves")
    met = True
    for game, concept, obedient, goal in (
        ("chicken", "efce", 0, 0),
        ("kuhn", "bce", 0, 0),
        ("sheriff:items=3", "efce", 0, 0),
        ("ridesharing", "efce", 0, 0),
        ("chicken", "efce", 1, 10.8),
        ("sheriff:items=3", "efce", 2, 13.5),
    ):
        learners = [f"--learner={'obedient' if seat == obedient else 'ixomd'}" for seat in (1, 2) if obedient]
        runs = [
            play(options, seed, game, "--concept", concept, "--rule", "discover", *learners) for seed in SEEDS
        ]
        shown = must_run_steer(options.steer, "show", game).reply
        optimum, reached = runs[0]["optimum"], [run["tail"]["objective"] for run in runs]
        solves = [len(run["findings"]["solves"]) for run in runs]
        print_row(f"{game} {concept}", obedient or "", f"{optimum:.4g}", listed(reached), listed([*solves]))
        allowed = 0.03 * (shown["payoff_max"] - shown["payoff_min"])
        met = met and all(each > goal if obedient else abs(each - optimum) <= allowed for each in reached)
    return met


def measure_hold(options: argparse.Namespace) -> bool:
    print_header("Game", "Price", "Paid in the last tenth, by seed", "Obeyed")
    met = True
    for game, cost in (ROOT / "docs/examples/prisoners-dilemma.csv", 0.5), (Path("sheriff:items=10"), 1):
        runs = [play(options, seed, game, "--rule", "blind", "--payment-cost", cost) for seed in SEEDS]
        paid, obeyed = ([run["tail"][key] for run in runs] for key in ("paid", "obeyed"))
        print_row(game.name, f"{runs[0]['price']:.4g}", listed(paid), listed(obeyed))
        met = met and min(obeyed) >= 0.97 and max(paid) <= 1.15 * runs[0]["price"]
    return met


def write_game(path: Path, payoffs: list[float]) -> Path:
    path.write_text('NFG 1 R "" { "A" "B" } { 3 3 }\n' + " ".join(map(str, payoffs)))
    return path


def random_payoffs(chance: random.Random) -> list[float]:
    """Whose range is exactly RANGE."""
    draws = [chance.random() for _ in range(18)]
    return [RANGE * (draw - min(draws)) / (max(draws) - min(draws)) for draw in draws]


def measure_model(options: argparse.Namespace) -> bool:
    obeyed: dict[str, list[float]] = {"blind": [], "top-up": []}
    for number in range(GAMES):
        chance = random.Random(number)
        payoffs = random_payoffs(chance)
        game = write_game(options.folder / "game.nfg", payoffs)
        model = write_game(
            options.folder / "model.nfg", [each + RANGE * chance.uniform(-0.1, 0.1) for each in payoffs]
        )
        for rule, shares in obeyed.items():
            shares += [
                play(options, seed, game, "--model", model, "--rule", rule)["tail"]["obeyed"]
                for seed in SEEDS
            ]
    print_header("Rule", "Least share that obeyed in the last tenth", "Mean")
    for rule, shares in obeyed.items():
        print_row(rule, f"{min(shares):.3f}", f"{statistics.mean(shares):.3f}")
    return min(obeyed["blind"]) >= 0.95


def measure_learn(options: argparse.Namespace) -> bool:
    shortfalls, errors = [], []
    for number in range(GAMES):
        game = write_game(options.folder / "game.nfg", random_payoffs(random.Random(number)))
        for seed in SEEDS:
            run = play(options, seed, game, "--rule", "blind", rounds=10000)
            shortfalls.append((run["optimum"] - run["price"] - run["tail"]["net"]) / RANGE)
            errors.append(run["findings"]["payoff_error"] / RANGE)
    print_header("In reward ranges", "Median", "Worst")
    print_row(
        "Net value short of the optimum's", f"{statistics.median(shortfalls):.4f}", f"{max(shortfalls):.4f}"
    )
    print_row("Largest error of a learnt payoff", f"{statistics.median(errors):.4f}", f"{max(errors):.4f}")
    return bool(statistics.median(shortfalls) <= 0.05)


def main() -> int:
    benchmarks = {
        "discover": measure_discover,
        "hold": measure_hold,
        "model": measure_model,
        "learn": measure_learn,
    }
    options = make_parser(__doc__, list(benchmarks)).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        options.folder = Path(folder)
        return 0 if benchmarks[options.benchmark](options) else 1


if __name__ == "__main__":
    sys.exit(main())
