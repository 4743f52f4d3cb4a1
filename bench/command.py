"""What the benchmarks of the `steer` command share: running it, the grid of cases, and Markdown tables."""

from __future__ import annotations

import argparse
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
CONCEPTS = ["nfcce", "efcce", "efce", "nfccert", "ccert", "cert", "comm", "bce"]
GRID = ["kuhn", "sheriff", "sheriff:items=10", "ridesharing", "battleship"]


@dataclass
class Outcome:
    """One command, with every process that it started. The memory is that of the largest."""

    reply: dict[str, Any]
    error: str
    cpu: float
    wall: float
    mib: float


def run_steer(steer: Path, *arguments: str) -> Outcome:
    environment = {name: value for name, value in os.environ.items() if name != "STEER_URL"}
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.monotonic()
        process = subprocess.Popen(
            [steer, *arguments, "--json"], stdout=output, stderr=errors, env=environment
        )
        _, status, usage = os.wait4(process.pid, 0)
        wall = time.monotonic() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        failed = process.returncode != 0
        return Outcome(
            {} if failed else json.load(output),
            errors.read().strip() or f"exit status {process.returncode}" if failed else "",
            usage.ru_utime + usage.ru_stime,
            wall,
            usage.ru_maxrss / 1024,
        )


def must_run_steer(steer: Path, *arguments: str) -> Outcome:
    outcome = run_steer(steer, *arguments)
    if outcome.error:
        sys.exit(f"steer {' '.join(arguments)}: {outcome.error}")
    return outcome


def spread(ratios: list[float], figure: Callable[[float], str]) -> str:
    return f"{figure(statistics.median(ratios))} ({figure(min(ratios))} to {figure(max(ratios))})"


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_header(*cells: str) -> None:
    print_row(*cells)
    print("|---" * len(cells) + "|")


def is_chosen(options: argparse.Namespace, game: str, concept: str) -> bool:
    return re.search(options.only, f"{game} {concept}") is not None


def grid(options: argparse.Namespace) -> Iterator[tuple[str, str]]:
    return ((game, concept) for game in GRID for concept in CONCEPTS if is_chosen(options, game, concept))


def make_parser(description: str, benchmarks: list[str]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("benchmark", choices=benchmarks, nargs="?", default=benchmarks[0])
    parser.add_argument("--steer", type=Path, default=ROOT / "build/bin/steer")
    parser.add_argument("--only", default="", help='a regular expression for "GAME CONCEPT"')
    return parser


def run_chosen(description: str, benchmarks: Mapping[str, Callable[[argparse.Namespace], bool]]) -> int:
    """Runs the one that the command line names, with solutions kept meanwhile, and gives the exit status."""
    options = make_parser(description, list(benchmarks)).parse_args()
    with tempfile.TemporaryDirectory() as cache:
        os.environ.setdefault("MEDIATORD_CACHE", cache)
        return 0 if benchmarks[options.benchmark](options) else 1
