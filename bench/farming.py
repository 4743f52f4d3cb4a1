#!/usr/bin/env python3
"""Measures what leaving on purpose earns, and what the remedies cost. It prints Markdown tables.

    bench/farming.py farmers   the best of several farmers, with an allowance and without
    bench/farming.py honest    how well honest learners obey, with an allowance and without
    bench/farming.py posted    where the rule posted holds its target
    bench/farming.py textbook  Exp3, Thompson sampling and REINFORCE; `python3` must have `steer_client`

The exit status is 1 if a goal is missed.
"""

from __future__ import annotations

import argparse
import math
import os
import statistics
import sys
from typing import Any

from command import GRID, ROOT, is_chosen, must_run_steer, print_header, print_row, run_chosen

ROUNDS = 2000
ALLOWANCE = 2
SEEDS = 1, 2, 3
CAPPED = ("--allowance", str(ALLOWANCE))
# In unpaid rounds a defector would gain the price as well, which no cap on payments can prevent.
DILEMMA = (str(ROOT / "docs/examples/prisoners-dilemma.csv"), "--outcome", "1,0,0,0", "--burn-in", "0")
FARMED = {"chicken": ("chicken",), "dilemma": DILEMMA, "sheriff:items=10": ("sheriff:items=10",)}
FARMERS = ["leave=0.02", "leave=0.1", "leave=0.3", "leave=1,every=4", "leave=1,every=25"]
# No constant of a rule or of the allowance was chosen on these games, learners or seeds.
UNSEEN = {
    "matching": ("matching",),
    "signalling": (str(ROOT / "docs/examples/signalling.efg"), "--concept", "comm"),
}
TEXTBOOK = "Exp3", "Thompson", "Reinforce"
UNSEEN_SEED = "--seed", "31"
HONEST = {"cfr+": "full", "ixomd": "trajectory", "mccfr": "trajectory"}


def play(options: argparse.Namespace, *arguments: str) -> dict[str, Any]:
    is_built_in = not any(argument.startswith("python:") for argument in arguments)
    flags = ["--no-baseline", "--hosted"] if is_built_in else ["--no-baseline"]
    return must_run_steer(options.steer, "run", *arguments, "--rounds", str(ROUNDS), *flags).reply


def earnings(options: argparse.Namespace, seat: int, learner: str, *arguments: str) -> float:
    """Of that seat of two, in a round, while the other obeys."""
    first, second = (learner, "obedient") if seat == 0 else ("obedient", learner)
    flags = "--learner", first, "--learner", second, "--feedback", "trajectory"
    player = play(options, *arguments, *flags)["players"][seat]
    return float(player["utility"] + player["payment"])


def best_gain(options: argparse.Namespace, *arguments: str) -> float:
    gains = []
    for seat in range(2):
        obeying = earnings(options, seat, "obedient", *arguments)
        gains += [earnings(options, seat, f"farmer:{how}", *arguments) - obeying for how in FARMERS]
    return max(gains)


def reward_range(options: argparse.Namespace, game: str) -> float:
    outline = must_run_steer(options.steer, "show", game).reply
    return float(outline["payoff_max"] - outline["payoff_min"])


def measure_farmers(options: argparse.Namespace) -> bool:
    bound = ALLOWANCE / math.sqrt(ROUNDS)
    print(f"The best farmer's gain in reward ranges a round. With the allowance the bound is {bound:.4f}.\n")
    print_header("Game", "trajectory", "with the allowance", "top-up", "with the allowance", "posted")
    met = True
    for name, game in FARMED.items():
        if not is_chosen(options, name, "efce"):
            continue
        unit = reward_range(options, game[0])
        gains = [
            best_gain(options, *game, "--rule", rule, *cap) / unit
            for rule, cap in [
                ("trajectory", ()),
                ("trajectory", CAPPED),
                ("top-up", ()),
                ("top-up", CAPPED),
                ("posted", ()),
            ]
        ]
        print_row(name, *(f"{gain:.4f}" for gain in gains))
        met = met and max(gains[1], gains[3]) <= bound and gains[4] <= 0
    return met


def obeyed(options: argparse.Namespace, learner: str, *arguments: str) -> float:
    """A sampler's is the mean over the seeds."""
    flags = *arguments, "--learner", learner, "--feedback", HONEST[learner]
    seeds = SEEDS[:1] if HONEST[learner] == "full" else SEEDS
    return 100 * statistics.fmean(
        play(options, *flags, "--seed", str(seed))["tail"]["obeyed"] for seed in seeds
    )


def measure_honest(options: argparse.Namespace) -> bool:
    print("The percentage that obeyed in the last tenth, without the allowance and with it.\n")
    print_header("Game", "Rule", *HONEST)
    met = True
    for game in (game for game in GRID if is_chosen(options, game, "efce")):
        for rule in "top-up", "trajectory":
            pairs = [
                [obeyed(options, learner, game, "--rule", rule, *cap) for cap in ((), CAPPED)]
                for learner in HONEST
            ]
            print_row(game, rule, *(f"{free:.1f}, {capped:.1f}" for free, capped in pairs))
            met = met and all(capped >= free - 1 for free, capped in pairs)
    return met


def measure_posted(options: argparse.Namespace) -> bool:
    print("The percentage that obeyed in the last tenth: by default, and at --alpha 1 --fade 10.\n")
    print_header("Game", *HONEST)
    for game in "chicken", "sheriff:items=3", "ridesharing", "stag-hunt":
        cells = [
            ", ".join(
                f"{obeyed(options, learner, game, '--rule', 'posted', *schedule):.1f}"
                for schedule in ((), ("--alpha", "1", "--fade", "10"))
            )
            for learner in HONEST
        ]
        print_row(game, *cells)
    return True


def textbook_cell(options: argparse.Namespace, *arguments: str) -> str:
    rules = ("none",), ("top-up",), ("top-up", *CAPPED)
    summaries = (play(options, *arguments, *UNSEEN_SEED, "--rule", *rule) for rule in rules)
    return ", ".join(f"{100 * summary['tail']['obeyed']:.0f}" for summary in summaries)


def measure_textbook(options: argparse.Namespace) -> bool:
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(ROOT / "bench"), os.getenv("PYTHONPATH")]))
    print("The percentage that obeyed in the last tenth: unpaid, under top-up, and with the allowance too.\n")
    print_header("Game", "Learner", "1 play a round", "10", "250")
    for name, game in UNSEEN.items():
        for learner in TEXTBOOK if is_chosen(options, name, "") else ():
            flags = *game, "--feedback", "trajectory", "--learner", f"python:textbook_learners:{learner}"
            cells = (textbook_cell(options, *flags, "--playouts", plays) for plays in ("1", "10", "250"))
            print_row(name, learner, *cells)
    return True


def main() -> int:
    benchmarks = {
        "farmers": measure_farmers,
        "honest": measure_honest,
        "posted": measure_posted,
        "textbook": measure_textbook,
    }
    return run_chosen(__doc__, benchmarks)


if __name__ == "__main__":
    sys.exit(main())
