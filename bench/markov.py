"""Markov games, for docs/evidence/markov.md.

targets  each known target, held by top-up with cfr+
cartel   pricing with Q-learners: unpaid, over alpha, and when payments stop
learners Q-learners in the escape room and in coins
growth   the time and memory of solving coins
"""

from __future__ import annotations

import argparse
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any

from command import Outcome, must_run_steer, print_header, print_row, run_chosen

DILEMMA = ',cooperate,defect\ncooperate,"3,3","0,5"\ndefect,"5,0","1,1"\n'
TARGETS = [
    "dilemma.csv --discount 0.96",
    "dilemma.csv --discount 0.96 --forgive 0.5",
    "dilemma.csv --discount 0.96 --max-price 0",
    "escape-room",
    "escape-room:players=3,needed=2",
    "escape-room:players=5,needed=2",
    "coins",
    "coins --forgive 0.1",
    "pricing",
    "pricing --max-price 0",
]
MARKET = "pricing --max-price 0 --feedback trajectory --playouts 10 --rounds 15000"
MARKETS = [
    ("--rule none", 20),
    ("--alpha 0.3", 20),
    *((f"--alpha {alpha}", 5) for alpha in (0.05, 0.1, 0.15, 0.2, 0.25)),
    ("--alpha 0.3 --pay-until 7500", 5),
    ("--alpha 0.3 --pay-until 13000", 5),
]
Q_CASES = [
    "escape-room --rounds 80",
    "escape-room --rounds 80 --alpha 1 --fade 2",
    "escape-room:players=5,needed=2 --rounds 80",
    "escape-room:players=5,needed=2 --rounds 80 --alpha 1 --fade 2",
    "coins --rounds 80",
    "coins --rounds 200",
    "coins --rounds 200 --learner q-learning:epsilon=0.02",
    "coins --rounds 200 --forgive 0.1",
    "coins --rounds 200 --rule none",
]


def play(options: argparse.Namespace, case: str) -> Outcome:
    return must_run_steer(options.steer, "run", *case.split(), "--hosted")


def targets(options: argparse.Namespace) -> bool:
    print_header("Target", "Objective", "Price", "Reached", "Paid", "Settled in round")
    held = True
    with tempfile.TemporaryDirectory() as folder:
        dilemma = Path(folder) / "dilemma.csv"
        dilemma.write_text(DILEMMA)
        for case in TARGETS:
            found = play(options, f"{case.replace(dilemma.name, str(dilemma))} --rounds 300").reply
            figures = found["optimum"], found["price"], found["tail"]["objective"], found["tail"]["paid"]
            print_row(f"`{case}`", *(f"{round(figure, 6):.8g}" for figure in figures), found["settled_round"])
            held = held and abs(figures[3] - figures[1]) <= 0.02 * figures[1] + 1e-4
    return held


def per_step(tails: list[dict[str, Any]], key: str) -> str:
    return f"{statistics.mean(tail[key] / tail['steps'] for tail in tails):.3f}"


def cartel(options: argparse.Namespace) -> bool:
    print_header("Flags", "Seeds", "Profit gain", "At most 0.05 in", "Surplus a step", "Paid a step", "CPU s")
    for flags, seeds in MARKETS:
        runs = [play(options, f"{MARKET} {flags} --seed {seed}") for seed in range(101, 101 + seeds)]
        tails = [run.reply["tail"] for run in runs]
        gains = [tail["profit_gain"] for tail in tails]
        print_row(
            f"`{flags}`",
            seeds,
            f"{statistics.mean(gains):.2f} ({statistics.stdev(gains):.2f})",
            sum(gain <= 0.05 for gain in gains),
            per_step(tails, "objective"),
            per_step(tails, "paid"),
            f"{sum(run.cpu for run in runs):.0f}",
        )
    return True


def learners(options: argparse.Namespace) -> bool:
    print_header("Game and flags", "Optimum", "Reached (least)", "Paid a play at the end", "Price")
    for case in Q_CASES:
        runs = [
            play(options, f"{case} --feedback trajectory --seed {seed}").reply for seed in range(101, 106)
        ]
        reached = [run["tail"]["objective"] for run in runs]
        print_row(
            f"`{case}`",
            f"{runs[0]['optimum']:.4g}",
            f"{statistics.mean(reached):.2f} ({min(reached):.2f})",
            f"{statistics.mean(run['tail']['paid'] for run in runs):.1f}",
            f"{runs[0]['price']:.4g}",
        )
    return True


def growth(options: argparse.Namespace) -> bool:
    print_header("Game", "States", "CPU s", "MiB", "CPU time per state, against the last")
    games = [f"coins:side={side}" for side in (4, 5, 6, 7)]
    states = [must_run_steer(options.steer, "show", game).reply["states"] for game in games]
    solves = [must_run_steer(options.steer, "solve", game) for game in games]
    for game, count, solve in zip(games, states, solves):
        ratio = solve.cpu / count / (solves[-1].cpu / states[-1])
        print_row(f"`{game}`", f"{count:,}", f"{solve.cpu:.2f}", f"{solve.mib:.0f}", f"{ratio:.2f}")
    return True


if __name__ == "__main__":
    sys.exit(
        run_chosen(__doc__, {"targets": targets, "cartel": cartel, "learners": learners, "growth": growth})
    )
