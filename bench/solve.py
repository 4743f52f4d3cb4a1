#!/usr/bin/env python3
"""Measures the solver through `steer`, and prints Markdown tables. See docs/evidence/solver.md.

    bench/solve.py peers    beside HiGHS and Clarabel (needs `pip install highspy clarabel scipy`)
    bench/solve.py reduced  our interior point beside libraries, all on the reduced LP (needs the above,
                            `apt install coinor-clp glpk-utils`, and a build with -DSTEER_BENCH=ON)
    bench/solve.py steer    steers the grid, and checks each tail's directness gap
    bench/solve.py growth   larger and larger games of each family
    bench/solve.py hard     best efforts in games that are past the limits (needs `pip install open_spiel`
                            and steer_client)

Times are CPU seconds, so that a busy machine changes them little. The exit status is 1 if a goal is missed.
"""

from __future__ import annotations

import argparse
import importlib
import json
import multiprocessing
import re
import resource
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from command import CONCEPTS, grid, is_chosen, make_parser, must_run_steer, print_header, print_row, run_steer

FAMILIES = [
    [f"kuhn:ranks={ranks}" for ranks in (5, 6, 8, 12, 16, 24, 32, 36, 40)],
    [f"sheriff:items=10,rounds={rounds}" for rounds in (2, 3, 4, 5, 6, 7)],
    [f"ridesharing:steps={steps}" for steps in (2, 3, 4, 5, 6)],
    [f"battleship:width={width},shots={shots}" for width, shots in ((2, 2), (3, 2), (4, 2), (3, 3), (4, 3))],
]

LARGER = [*FAMILIES[0][1:7], *FAMILIES[1][1:5], *FAMILIES[2][1:4], *FAMILIES[3][1:4]]

REDUCED = [
    ("kuhn:ranks=12", "cert"),
    ("kuhn:ranks=16", "cert"),
    ("kuhn", "comm"),
    ("sheriff:items=10,rounds=4", "cert"),
    ("ridesharing:steps=4", "cert"),
    ("ridesharing", "comm"),
    ("battleship:width=3,shots=2", "cert"),
]

# Per program: its command, the argument that only reads the file, those of its methods, and its optimum.
PROGRAMS = [
    (["clp"], ["-quit"], [["-crossover", "off", "-barrier"], ["-dualsimplex"]], r"Optimal objective +(\S+)"),
    (["glpsol", "--freemps"], ["--check"], [["--interior"], []], r"obj = +([^\s;]+)[^\n]*\nOPTIMAL"),
]

# Per game of OpenSpiel: the CPU seconds and the MiB that it may take.
HARD = {
    "trade_comm(num_items=5)": (60, 4096),
    "tiny_bridge_2p": (60, 4096),
    "leduc_poker(players=3,suit_isomorphism=true)": (60, 4096),
    "leduc_poker(players=3)": (600, 8192),
}
MOST_PRICE = 0.01  # reward ranges

TELLING_SECONDS = 0.2  # quicker cases say more about starting a process than about solving
LEAST_RATIO = 10
LEAST_PATIENCE = 3  # a peer gets at least this many times what `steer` took
PEER_ERROR = 1e-4  # at its default tolerances, Clarabel stops 2.6e-5 short of the optimum of kuhn:ranks=16
MOST_TAIL_GAP = 1e-3


def read_lp(path: Path) -> Any:
    highs = importlib.import_module("highspy").Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)  # both methods are serial, and idle threads would count as CPU time
    if highs.readModel(str(path)).name == "kError":
        sys.exit("HiGHS could not read the LP")
    return highs


def highs_child(highs: Any, method: str, limit: float, results: Connection) -> None:
    highs.setOptionValue("solver", method)
    start = time.process_time()
    signal.setitimer(signal.ITIMER_PROF, limit)  # ends this process; HiGHS's own limit is on the wall clock
    highs.run()
    signal.setitimer(signal.ITIMER_PROF, 0)
    if highs.modelStatusToString(highs.getModelStatus()) == "Optimal":
        results.send((time.process_time() - start, -highs.getObjectiveValue()))


def clarabel_child(highs: Any, _method: str, limit: float, results: Connection) -> None:
    numpy, sparse, clarabel = map(importlib.import_module, ("numpy", "scipy.sparse", "clarabel"))
    lp = highs.getLp()
    columns = lp.a_matrix_
    matrix = sparse.csc_matrix(
        (columns.value_, columns.index_, columns.start_), (lp.num_row_, lp.num_col_)
    ).tocsr()
    upper = numpy.array(lp.row_upper_)
    equal = numpy.array(lp.row_lower_) == upper
    signs = -sparse.identity(lp.num_col_, format="csr")[numpy.array(lp.col_lower_) == 0]
    rows = sparse.vstack([matrix[equal], matrix[~equal], signs]).tocsc()
    bounds = numpy.concatenate([upper[equal], upper[~equal], numpy.zeros(signs.shape[0])])
    cones = [clarabel.ZeroConeT(int(equal.sum())), clarabel.NonnegativeConeT(len(bounds) - int(equal.sum()))]
    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    nothing = sparse.csc_matrix((lp.num_col_, lp.num_col_))
    start = time.process_time()
    signal.setitimer(signal.ITIMER_PROF, limit)
    found = clarabel.DefaultSolver(nothing, numpy.array(lp.col_cost_), rows, bounds, cones, settings).solve()
    signal.setitimer(signal.ITIMER_PROF, 0)
    if str(found.status) == "Solved":
        results.send((time.process_time() - start, -found.obj_val))


def time_peers(path: Path, limit: float) -> tuple[float, float | None, str]:
    """The fastest peer's time without reading the file, its value and its name. None if all time out."""
    value, fastest, any_ran = None, "", False
    highs = read_lp(path)
    for module in "clarabel", "scipy.sparse":
        importlib.import_module(module)  # so that a missing one does not pass for a peer that failed
    for solve, name in (clarabel_child, "Clarabel"), (highs_child, "ipm"), (highs_child, "simplex"):
        receiver, sender = multiprocessing.Pipe(duplex=False)
        child = multiprocessing.get_context("fork").Process(target=solve, args=(highs, name, limit, sender))
        child.start()
        child.join()
        if receiver.poll():
            seconds, value = receiver.recv()
            limit, fastest = min(limit, seconds), name if solve is clarabel_child else "HiGHS"
        elif child.exitcode != -signal.SIGPROF:
            print(f"{name} ended without an optimum, with status {child.exitcode}", file=sys.stderr)
            continue
        any_ran = True
    if not any_ran:
        sys.exit("every peer failed")
    return limit, value, fastest


def compare_with_peers(options: argparse.Namespace) -> bool:
    print_header("Game", "Concept", "Method", "steer", "wall", "Peer", "its time", "Ratio")
    ratios = []
    larger = [
        (game, concept)
        for game in LARGER
        for concept in ("cert", "efce")
        if is_chosen(options, game, concept)
    ]
    for game, concept in [*grid(options), *larger]:
        solve = ("solve", game, "--concept", concept)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "case.mps"
            if refusal := run_steer(options.steer, *solve, "--write-lp", str(path), "--no-solve").error:
                print(f"{game} {concept} has no LP for a peer: {refusal}", file=sys.stderr)
                continue
            ours = must_run_steer(options.steer, *solve)
            seconds, value, peer = time_peers(path, max(options.limit, LEAST_PATIENCE * ours.cpu))
        if value is not None and abs(value - ours.reply["value"]) > PEER_ERROR * max(1, abs(value)):
            sys.exit(f"{game} {concept}: steer gives {ours.reply['value']}, and {peer} {value}")
        over = ">" if value is None else ""
        figures = f"{ours.cpu:.2f}", f"{ours.wall:.2f}"
        rival = peer, f"{over}{seconds:.2f}", f"{over}{seconds / ours.cpu:.1f}"
        print_row(game, concept, ours.reply["method"], *figures, *rival)
        if seconds > TELLING_SECONDS:
            ratios.append(seconds / ours.cpu)
    if not ratios:
        return True
    mean = statistics.geometric_mean(ratios)
    print(
        f"\n{len(ratios)} cases where the peer passes {TELLING_SECONDS} s: "
        f"mean ratio {mean:.1f}, least {min(ratios):.1f}"
    )
    return mean >= LEAST_RATIO and min(ratios) >= 1


def run_limited(command: list[str], limit: float) -> tuple[float, str | None]:
    """The command's CPU seconds, and its output unless it took over `limit` of them."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    ended = subprocess.run(
        command,
        capture_output=True,
        text=True,
        check=False,
        preexec_fn=lambda: signal.setitimer(signal.ITIMER_PROF, limit),
    )
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    return seconds, None if ended.returncode == -signal.SIGPROF else ended.stdout


def peer_cell(seconds: float, value: float | None, ours: dict[str, Any]) -> str:
    if value is None or not abs(value - ours["value"]) <= PEER_ERROR * max(1, abs(value)):
        return "failed"
    return f"{seconds:.2f}"


def time_cholmod(command: list[str], ours: dict[str, Any], limit: float) -> str:
    _, output = run_limited(command, limit + ours["preparing"])
    if output is None:
        return f">{limit:.1f}"
    found = json.loads(output or '{"seconds": 0, "value": null}')
    return peer_cell(found["seconds"], found["value"], ours)


def time_programs(path: Path, ours: dict[str, Any], limit: float) -> Iterator[str]:
    for command, only_read, methods, optimum in PROGRAMS:
        reading, _ = run_limited([*command, str(path), *only_read], limit)
        for method in methods:
            seconds, output = run_limited([*command, str(path), *method], limit + reading)
            found = re.search(optimum, output or "")
            cell = peer_cell(max(seconds - reading, 0), -float(found[1]) if found else None, ours)
            yield f">{limit:.1f}" if output is None else cell


def compare_on_reduced(options: argparse.Namespace) -> bool:
    """Nothing is timed but solving the reduced LP. "failed" is an end without the optimum."""
    cholmod = "simplicial", "supernodal"
    programs = "CLP barrier", "CLP dual", "GLPK interior", "GLPK simplex", "HiGHS or Clarabel"
    print_header("Game", "Concept", "Rows", "Ours", *(f"CHOLMOD {method}" for method in cholmod), *programs)
    bench = options.steer.with_name("bench_reduced_lp")
    for game, concept in (case for case in REDUCED if is_chosen(options, *case)):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "case.mps"
            arguments = [game, concept, str(path)]
            seconds, output = run_limited([str(bench), *arguments], options.limit)
            if not output:
                sys.exit(f"{bench} gave no optimum for {game} {concept}")
            ours = json.loads(output)
            ours["preparing"] = seconds - ours["seconds"]
            limit = max(1, LEAST_PATIENCE * ours["seconds"])
            cells = [time_cholmod([f"{bench}_{method}", *arguments], ours, limit) for method in cholmod]
            cells += time_programs(path, ours, limit)
            seconds, value, _ = time_peers(path, limit)
            cells.append(f">{limit:.1f}" if value is None else peer_cell(seconds, value, ours))
        print_row(game, concept, ours["rows"], f"{ours['seconds']:.2f}", *cells)
    return True


def steer_grid(options: argparse.Namespace) -> bool:
    print_header("Game", "Concept", "Settled in round", "Tail's gap", "Seconds")
    met = True
    for game, concept in grid(options):
        run = must_run_steer(
            options.steer, "run", game, "--concept", concept, "--p-mult", "4", "--rounds", "3000"
        )
        gap = run.reply["tail"]["directness_gap"]
        print_row(game, concept, run.reply["settled_round"] or "never", f"{gap:.1e}", f"{run.cpu:.1f}")
        met = met and gap <= MOST_TAIL_GAP
    return met


def measure_growth(options: argparse.Namespace) -> bool:
    """Follows each family under each concept until a limit stops it, or a solve takes `limit` seconds."""
    print_header("Game", "Concept", "Terminals", "Method", "Seconds", "MiB")
    for family in FAMILIES:
        for concept in CONCEPTS:
            for game in (game for game in family if is_chosen(options, game, concept)):
                solve = run_steer(options.steer, "solve", game, "--concept", concept)
                result = solve.reply.get("terminals", ""), solve.reply.get("method", solve.error)
                print_row(game, concept, *result, f"{solve.cpu:.1f}", f"{solve.mib:.0f}")
                if solve.error or solve.cpu > options.limit:
                    break
    return True


def measure_best_efforts(options: argparse.Namespace) -> bool:
    print_header("Game", "Terminals", "Value", "Price", "Upper bound", "Method", "Seconds", "MiB")
    met = True
    for name in (name for name in HARD if is_chosen(options, name, "efce")):
        game = importlib.import_module("pyspiel").load_game(name)
        with tempfile.NamedTemporaryFile("w", suffix=".efg") as file:
            file.write(importlib.import_module("steer_client").from_openspiel(game, max_nodes=10**7))
            file.flush()
            shown = must_run_steer(options.steer, "show", file.name).reply
            solve = must_run_steer(options.steer, "solve", file.name, "--best-effort")
        found = solve.reply
        figures = (f"{found[key]:.6g}" for key in ("value", "price", "upper_bound"))
        print_row(name, found["terminals"], *figures, found["method"], f"{solve.cpu:.1f}", f"{solve.mib:.0f}")
        met &= found["price"] <= MOST_PRICE * (shown["payoff_max"] - shown["payoff_min"])
        met &= solve.cpu <= HARD[name][0] and solve.mib <= HARD[name][1]
    return met


def main() -> int:
    benchmarks = {
        "peers": compare_with_peers,
        "reduced": compare_on_reduced,
        "steer": steer_grid,
        "growth": measure_growth,
        "hard": measure_best_efforts,
    }
    parser = make_parser(__doc__, list(benchmarks))
    parser.add_argument(
        "--limit", type=float, default=60, help="seconds for a peer, or after which growth ends"
    )
    options = parser.parse_args()
    return 0 if benchmarks[options.benchmark](options) else 1


if __name__ == "__main__":
    sys.exit(main())
