#!/usr/bin/env python3
"""Measures road networks and crowds through `steer`, as Markdown tables. See docs/evidence/populations.md.

    bench/roads.py FOLDER solve   beside AequilibraE (needs `pip install aequilibrae`)
    bench/roads.py FOLDER speed --release STEER   the selfish flow, beside that build of release 664185c
    bench/roads.py FOLDER targets --release STEER   what the search saves, likewise
    bench/roads.py FOLDER policy  Sioux Falls' saving against uptake and against the budget
    bench/roads.py FOLDER crowds  crowds on an edge, with and without slips
    bench/roads.py FOLDER steer   what steering saves in Sioux Falls
    bench/roads.py FOLDER seats   time and memory as the seats grow

FOLDER has the networks of Transportation Networks for Research. The exit status is 1 if a goal is missed.
"""

from __future__ import annotations

import argparse
import importlib
import os
import re
import sys
import tempfile
import time
from pathlib import Path

from command import ROOT, must_run_steer, print_header, print_row

PEER_GAP = 1e-6
CHICAGO_FACTORS = ["--toll-factor", "0.02", "--distance-factor", "0.04"]
UPTAKES = [0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1]
BUDGETS = [0, 1000, 10_000, 25_000, 50_000, 100_000, 150_000, 200_000]


def rows_of(path: Path) -> tuple[dict[str, str], list[str]]:
    head, _, body = path.read_text().partition("<END OF METADATA>")
    lines = [line.partition("~")[0].strip() for line in body.splitlines()]
    return dict(re.findall(r"<(.*?)>\s*(\S+)", head)), [line for line in lines if line]


def trips_of(path: Path) -> dict[tuple[int, int], float]:
    blocks = " ".join(rows_of(path)[1]).split("Origin")[1:]
    return {
        (int(block.split()[0]), int(destination)): float(count)
        for block in blocks
        for destination, count in re.findall(r"(\d+)\s*:\s*([^;\s]+)", block)
    }


def published_cost(folder: Path, name: str) -> float:
    rows = [line.split() for line in (folder / f"{name}_flow.tntp").read_text().splitlines()[1:]]
    return sum(float(row[2]) * float(row[3]) for row in rows if row)


def time_peer(folder: Path, name: str) -> tuple[float, float, float]:
    """Its seconds without reading the files, its total time and its gap, by bi-conjugate Frank-Wolfe."""
    os.environ["AEQ_SHOW_PROGRESS"] = "FALSE"
    numpy, pandas, paths, matrices = map(
        importlib.import_module, ("numpy", "pandas", "aequilibrae.paths", "aequilibrae.matrix")
    )
    head, lines = rows_of(folder / f"{name}_net.tntp")
    columns = ["a_node", "b_node", "capacity", "length", "free", "b", "power"]
    links = pandas.DataFrame([list(map(float, line.split()[:7])) for line in lines], columns=columns)
    links = links.astype({"a_node": int, "b_node": int}).assign(direction=1, link_id=links.index + 1)
    zones = numpy.arange(1, int(head["NUMBER OF ZONES"]) + 1)
    graph = paths.Graph()
    graph.network = links
    graph.prepare_graph(zones)
    graph.set_graph("free")
    graph.set_blocked_centroid_flows(int(head["FIRST THRU NODE"]) > 1)
    demand = matrices.AequilibraeMatrix()
    demand.create_empty(zones=len(zones), matrix_names=["trips"], memory_only=True)
    demand.index[:] = zones
    demand.matrices[:] = 0
    for (origin, destination), count in trips_of(folder / f"{name}_trips.tntp").items():
        demand.matrices[origin - 1, destination - 1, 0] = count
    demand.computational_view(["trips"])
    assignment = paths.TrafficAssignment()
    assignment.set_classes([paths.TrafficClass("car", graph, demand)])
    assignment.set_vdf("BPR")
    assignment.set_vdf_parameters({"alpha": "b", "beta": "power"})
    assignment.set_capacity_field("capacity")
    assignment.set_time_field("free")
    assignment.set_algorithm("bfw")
    assignment.max_iter, assignment.rgap_target = 5000, PEER_GAP
    start = time.perf_counter()
    assignment.execute()
    seconds, flows = time.perf_counter() - start, assignment.results()
    return seconds, float((flows["PCE_tot"] * flows["Congested_Time_Max"]).sum()), assignment.assignment.rgap


def solve(steer: Path, folder: Path) -> bool:
    print_header(
        "Network", "steer", "its gap", "off the published", "AequilibraE", "its gap", "its total", "Ratio"
    )
    met = True
    for name in "SiouxFalls", "Anaheim", "Winnipeg":
        ours = must_run_steer(steer, "solve", str(folder / f"{name}_net.tntp"), "--objective", "selfish")
        off = abs(ours.reply["value"] / published_cost(folder, name) + 1)
        cells = [f"{ours.wall:.2f}", f"{ours.reply['roads']['relative_gap']:.0e}", f"{off:.0e}"]
        met &= off <= 1e-6 and ours.wall < 60
        if name != "Winnipeg":
            seconds, total, gap = time_peer(folder, name)
            cells += [f"{seconds:.2f}", f"{gap:.0e}", f"{total:,.0f}", f"{seconds / ours.wall:.1f}"]
            met &= seconds >= ours.wall
        print_row(name, *cells)
    return met


def speed(release: Path, steer: Path, folder: Path) -> bool:
    """The release knows no factors, so it solves Chicago without them."""
    print_header("Network", "CPU seconds", "The release's", "Ratio", "Off the published")
    met = True
    for name, least in ("SiouxFalls", 1), ("Anaheim", 1), ("Winnipeg", 1), ("ChicagoSketch", 8):
        command = ["solve", str(folder / f"{name}_net.tntp"), "--objective", "selfish"]
        factors = CHICAGO_FACTORS if name == "ChicagoSketch" else []
        pairs = [
            (must_run_steer(steer, *command, *factors), must_run_steer(release, *command).cpu)
            for _ in range(1 if factors else 3)
        ]
        ours, theirs = min(run.cpu for run, _ in pairs), min(cpu for _, cpu in pairs)
        off = abs(pairs[0][0].reply["value"] / published_cost(folder, name) + 1)
        print_row(name, f"{ours:.2f}", f"{theirs:.2f}", f"{theirs / ours:.1f}", f"{off:.0e}")
        met &= theirs >= least * ours and off <= 1e-6
    return met


def targets(release: Path, steer: Path, folder: Path) -> bool:
    print_header("Network", "Net saving", "CPU seconds", "The release's saving", "Its CPU seconds")
    met = True
    for name, least in ("SiouxFalls", 170_000), ("Anaheim", 0), ("Winnipeg", 0):
        command = ["solve", str(folder / f"{name}_net.tntp"), "--payment-cost", "1"]
        runs = [must_run_steer(program, *command) for program in (steer, release)]
        savings = [run.reply["roads"]["selfish_time"] + run.reply["net_value"] for run in runs]
        print_row(
            name, f"{savings[0]:,.0f}", f"{runs[0].cpu:.1f}", f"{savings[1]:,.0f}", f"{runs[1].cpu:.1f}"
        )
        met &= savings[0] >= max(least, savings[1])
    return met


def policy(steer: Path, folder: Path) -> bool:
    met = True
    for flag, values in ("--uptake", UPTAKES), ("--max-price", BUDGETS):
        print_header(f"`{flag}`", "Time saved", "Price", "Worse off", "CPU seconds")
        savings = []
        for value in values:
            run = must_run_steer(steer, "solve", str(folder / "SiouxFalls_net.tntp"), flag, str(value))
            roads = run.reply["roads"]
            savings.append(roads["time_saved"])
            cells = [f"{savings[-1]:,.0f}", f"{run.reply['price']:,.0f}", f"{roads['worse_off']:.0%}"]
            print_row(f"{value:,}", *cells, f"{run.cpu:.1f}")
        met &= savings == sorted(savings)
    return met


def crowds(steer: Path, _: Path) -> bool:
    print_header("Flags", "The target's value", "Welfare", "Obeyed", "Paid a round")
    for flags in "", "--slip 0.01 --payment-cost 0.1":
        command = f"run el-farol:players=1000,seats=600 --hosted --rounds 300 {flags}"
        summary = must_run_steer(steer, *command.split()).reply
        tail = summary["tail"]
        cells = [f"{summary['optimum']:.1f}", f"{tail['objective']:.1f}", f"{tail['obeyed']:.1%}"]
        print_row(flags, *cells, f"{tail['paid']:.0f}")
    return bool(tail["objective"] >= 550)


def steering(steer: Path, folder: Path) -> bool:
    print_header("Learners", "Saved a day, net", "Obeyed")
    met = True
    for flags, least in (
        ("--learner cfr+", 167_000),
        ("--learner ixomd --feedback trajectory", 100_000),
        ("--rule none", -7480),
    ):
        summary = must_run_steer(
            steer, "run", str(folder / "SiouxFalls_net.tntp"), "--payment-cost", "1", *flags.split()
        ).reply
        saved = summary["roads"]["selfish_time"] + summary["tail"]["net"]
        print_row(flags, f"{saved:,.0f}", f"{summary['tail']['obeyed']:.1%}")
        met &= saved >= least
    return met


def seats(steer: Path, folder: Path) -> bool:
    """Winnipeg, and its every tenth seat with ten times the drivers, so that the roads are as full."""
    print_header("Seats", "Seconds", "MiB of the largest process")
    trips = [
        (pair, count)
        for pair, count in trips_of(folder / "Winnipeg_trips.tntp").items()
        if count and pair[0] != pair[1]
    ]
    walls = []
    for step in 10, 1:
        with tempfile.NamedTemporaryFile("w") as file:
            file.write("<NUMBER OF ZONES> 147\n<END OF METADATA>\n")
            file.writelines(f"Origin {a}\n{b} : {count * step};\n" for (a, b), count in trips[::step])
            file.flush()
            run = must_run_steer(steer, "run", str(folder / "Winnipeg_net.tntp"), "--trips", file.name)
        print_row(str(len(run.reply["players"])), f"{run.wall:.1f}", f"{run.mib:.0f}")
        walls.append(run.wall)
    return bool(walls[1] < 120 and walls[1] <= 12 * walls[0] and run.mib < 1024)


def main() -> None:
    sections = {"solve": solve, "policy": policy, "crowds": crowds, "steer": steering, "seats": seats}
    comparisons = {"speed": speed, "targets": targets}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("section", choices=[*sections, *comparisons])
    parser.add_argument("--steer", type=Path, default=ROOT / "build/bin/steer")
    parser.add_argument("--release", type=Path)
    options = parser.parse_args()
    if options.section in sections:
        sys.exit(not sections[options.section](options.steer, options.folder))
    if options.release is None:
        parser.error(f"{options.section} needs --release")
    sys.exit(not comparisons[options.section](options.release, options.steer, options.folder))


if __name__ == "__main__":
    main()
