"""Sets `--hosted` beside separate processes, with equal ledgers. See docs/evidence/performance.md."""

from __future__ import annotations

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

from command import ROOT, Outcome, must_run_steer, print_header, print_row, spread

CASES = [
    "chicken --feedback trajectory --playouts 1 --rounds 50000",
    "sheriff --feedback trajectory --playouts 4 --rounds 20000",
    "chicken --rounds 50000",
    "sheriff --feedback trajectory --playouts 250 --rounds 5000",
]


def ledger(steer: Path, flags: list[str]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        must_run_steer(steer, "run", *flags, "--no-baseline", "--out", folder)
        return (Path(folder) / "rounds.csv").read_bytes()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steer", type=Path, default=ROOT / "build/bin/steer")
    parser.add_argument("--pairs", type=int, default=3)
    options = parser.parse_args()
    print_header("`steer run`", "Processes, CPU s", "Hosted, CPU s", "Ratio (range)")
    for case in CASES:
        sides = [case.split(), [*case.split(), "--hosted"]]
        if ledger(options.steer, sides[0]) != ledger(options.steer, sides[1]):
            sys.exit(f"{case}: the ledgers differ")
        pairs: list[list[Outcome]] = [
            [must_run_steer(options.steer, "run", *flags) for flags in sides] for _ in range(options.pairs)
        ]
        ratios = [apart.cpu / hosted.cpu for apart, hosted in pairs]
        medians = [f"{statistics.median(pair[side].cpu for pair in pairs):.3g}" for side in (0, 1)]
        print_row(f"`{case}`", *medians, spread(ratios, "{:.3g}".format))


if __name__ == "__main__":
    main()
