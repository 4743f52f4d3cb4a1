"""Sets runs and solves beside those of another build. See docs/evidence/performance.md."""

from __future__ import annotations

import argparse
import math
import re
import statistics
import sys
from pathlib import Path

from command import CONCEPTS, GRID, ROOT, Outcome, must_run_steer, print_header, print_row, spread

RUNS = [
    "chicken --rounds 15000",
    "kuhn --concept none --rounds 10000",
    "kuhn --concept comm --rounds 200",
    "sheriff:items=10 --rule top-up --rounds 5000",
    "sheriff:items=10 --feedback trajectory --rounds 1500",
    "public-goods:players=200 --payment-cost 0.1 --rounds 2000",
    "SiouxFalls_net.tntp --rounds 1000",
]
LARGE_SOLVES = [
    "kuhn:ranks=16 --concept cert",
    "sheriff:items=10,rounds=4",
    "ridesharing:steps=4 --concept cert",
    "battleship:width=3,shots=2",
]


def run_pair(options: argparse.Namespace, command: str, ours_first: bool) -> tuple[Outcome, Outcome]:
    """Ours and the other's, which must give the same result."""
    words = [str(options.roads / word) if word.endswith(".tntp") else word for word in command.split()]
    order = 1 if ours_first else -1
    outcomes = [must_run_steer(steer, *words) for steer in (options.steer, options.other)[::order]]
    ours, other = outcomes[::order]
    result = "total_payment" if words[0] == "run" else "value"
    if not math.isclose(ours.reply[result], other.reply[result], rel_tol=1e-9, abs_tol=1e-9):
        sys.exit(f"{command}: {result} is {ours.reply[result]}, against {other.reply[result]}")
    return ours, other


def compare(options: argparse.Namespace, title: str, commands: list[str]) -> None:
    seconds, by_cpu, by_clock = [], [], []
    for turn in range(options.pairs):
        ours, other = zip(*(run_pair(options, command, turn % 2 == 0) for command in commands))
        seconds.append(sum(each.cpu for each in ours))
        by_cpu.append(seconds[-1] / sum(each.cpu for each in other))
        by_clock.append(sum(each.wall for each in ours) / sum(each.wall for each in other))
    figure = "{:.2f}".format
    print_row(title, figure(statistics.median(seconds)), spread(by_cpu, figure), spread(by_clock, figure))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="the other build's `steer`")
    parser.add_argument("roads", type=Path, help="the folder with Sioux Falls' files")
    parser.add_argument("--steer", type=Path, default=ROOT / "build/bin/steer")
    parser.add_argument("--pairs", type=int, default=9)
    parser.add_argument("--only", default="", help="a regular expression for the rows")
    options = parser.parse_args()
    commands = [f"run {case}" for case in RUNS] + [f"solve {case}" for case in LARGE_SOLVES]
    rows = {f"`{command}`": [command] for command in commands}
    grid = [f"solve {game} --concept {concept}" for game in GRID for concept in CONCEPTS]
    rows[f"{len(grid)} small solves"] = grid
    print_header("`steer`", "Ours, CPU s", "Ratio of CPU time (range)", "By the clock (range)")
    for title, group in rows.items():
        if re.search(options.only, title):
            compare(options, title, group)


if __name__ == "__main__":
    main()
