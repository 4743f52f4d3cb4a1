"""Sets networked rounds beside in-process solvers and raw TCP. See docs/evidence/performance.md."""

from __future__ import annotations

import argparse
import http.client
import importlib
import io
import json
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any
from unittest import mock

from command import ROOT, print_row, spread

Body = dict[str, Any]
Measure = Callable[[], float]

# Of a binary reply, before its numbers.
REPLY_HEADER_BYTES = 80
SHERIFF = "sheriff:items=10"
CHICKEN: Body = {"game": "chicken", "rounds": 30_000}


@dataclass
class Daemon:
    programs: Path
    pid: int
    port: int

    def call(self, method: str, path: str, body: Body | None = None, token: str | None = None) -> Any:
        connection = http.client.HTTPConnection("127.0.0.1", self.port)
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        connection.request(method, path, json.dumps(body) if body else None, headers)
        reply = connection.getresponse()
        text = reply.read()
        connection.close()
        if reply.status not in (200, 201, 204):
            raise RuntimeError(f"{method} {path}: {reply.status} {text.decode()}")
        return json.loads(text or "null")

    def create(self, body: Body) -> tuple[Body, Body]:
        """The new run, and its first seat's description, which comes once the run is solved."""
        run = self.call("POST", "/v1/runs", body)
        return run, self.call("GET", f"/v1/runs/{run['id']}/players/1", token=run["seats"][0]["token"])

    def play(self, body: Body, runs: int = 1) -> float:
        """Seconds from starting the learner processes of that many runs to the last one's exit."""
        created = [self.create(body)[0] for _ in range(runs)]
        command = [str(self.programs / "steer"), "learn", "--url", f"http://127.0.0.1:{self.port}"]
        start = time.perf_counter()
        learners = [
            subprocess.Popen(
                [*command, "--run", run["id"], "--player", str(seat["player"])],
                env=os.environ | {"STEER_TOKEN": seat["token"]},
                stdout=subprocess.DEVNULL,
            )
            for run in created
            for seat in run["seats"]
        ]
        statuses = [learner.wait() for learner in learners]
        seconds = time.perf_counter() - start
        for run in created:
            if any(statuses) or self.call("GET", f"/v1/runs/{run['id']}")["state"] != "finished":
                raise RuntimeError("a run did not finish")
            self.call("DELETE", f"/v1/runs/{run['id']}")
        return seconds

    def per_round(self, body: Body) -> float:
        return self.play(body) / int(body["rounds"])

    def peak_bytes(self) -> float:
        return 1024 * float(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{self.pid}/status").read_text())[0])


@contextmanager
def mediator(programs: Path, durable: bool) -> Iterator[Daemon]:
    with tempfile.TemporaryDirectory() as folder:
        command = [str(programs / "mediatord"), "--listen", "127.0.0.1:0", *(["--data", folder] * durable)]
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as process:
            try:
                assert process.stdout
                yield Daemon(programs, process.pid, int(process.stdout.readline().rsplit(":", 1)[1]))
            finally:
                process.terminate()


def output(*command: object) -> str:
    return subprocess.run(list(map(str, command)), stdout=subprocess.PIPE, text=True, check=True).stdout


def per_call(function: Callable[[], object], calls: int) -> float:
    start = time.perf_counter()
    for _ in range(calls):
        function()
    return (time.perf_counter() - start) / calls


@dataclass
class Bench:
    programs: Path
    leduc_file: Path | None
    pairs: int
    plain: Daemon
    durable: Daemon

    def compare(self, work: str, first: Measure, second: Measure, unit: str = "us") -> None:
        """Prints a row: the medians of both sides, and of first / second within each pair."""
        pairs = []
        for index in range(self.pairs):
            order = -1 if index % 2 else 1
            pairs.append([measure() for measure in (first, second)[::order]][::order])
        scale = {"s": 1, "us": 1e6, "ns": 1e9, "MiB": 2**-20}[unit]
        sides = [f"{figure(statistics.median(side) * scale)} {unit}" for side in zip(*pairs)]
        ratios = [one / other for one, other in pairs]
        print_row(work, *sides, spread(ratios, figure))


def figure(value: float) -> str:
    return f"{float(f'{value:.3g}'):,g}"


def spiel_game(name: str) -> Any:
    return importlib.import_module("pyspiel").load_game(name)


def plain_learning(game: Any) -> Body:
    """A run on the very tree of an OpenSpiel game."""
    text = importlib.import_module("steer_client").from_openspiel(game)
    return {"game_text": text, "concept": "none", "rounds": 10_000}


def terminals_below(state: Any) -> int:
    if state.is_terminal():
        return 1
    return sum(terminals_below(state.child(action)) for action in state.legal_actions())


def lite_solver(game: Any) -> tuple[Callable[[], object], int]:
    """An iteration of LiteEFG, and the terminals of the copy of the game that it keeps in the home folder."""
    lite = importlib.import_module("LiteEFG")
    with (
        tempfile.TemporaryDirectory() as home,
        mock.patch.dict(os.environ, HOME=home),
        redirect_stdout(io.StringIO()),
    ):
        environment = lite.OpenSpielEnv(game, traverse_type="Enumerate")
        graph = lite.baselines.CFRplus.graph()
        environment.set_graph(graph)
        (copy,) = Path(home).glob("game_instances/*")
        return partial(graph.update_graph, environment), copy.read_text().count(" leaf payoffs ")


def leduc(bench: Bench) -> None:
    games = {"Leduc": "leduc_poker", "Leduc without suits": "leduc_poker(suit_isomorphism=True)"}
    if bench.leduc_file:
        games["Leduc from a file"] = f"efg_game(filename={bench.leduc_file})"
    for title, name in games.items():
        game = spiel_game(name)
        body = plain_learning(game)
        terminals = bench.plain.create(body)[0]["game"]["terminals"]
        solver = importlib.import_module("pyspiel").CFRPlusSolver(game)
        peers = {
            "LiteEFG": lite_solver(game),
            "OpenSpiel": (solver.evaluate_and_update_policy, terminals_below(game.new_initial_state())),
        }
        for peer, (iteration, theirs) in peers.items():
            if theirs != terminals:
                raise RuntimeError(f"{title}: {peer} plays {theirs} terminals, and we play {terminals}")
            work = f"{title}: {peer}'s iteration ({theirs:,} terminals) / our round ({terminals:,})"
            bench.compare(work, partial(per_call, iteration, 50), partial(bench.plain.per_round, body))


def chicken(bench: Bench) -> None:
    size = 8 * bench.plain.create(CHICKEN)[1]["sequences"]
    rounds = int(CHICKEN["rounds"])

    def raw() -> float:
        return (
            float(output(bench.programs / "bench_raw_tcp", 2, rounds, size, REPLY_HEADER_BYTES + size))
            / rounds
        )

    bench.compare("Chicken: our round / raw TCP", partial(bench.plain.per_round, CHICKEN), raw)


def data(bench: Bench) -> None:
    for name, body in ("Leduc", plain_learning(spiel_game("leduc_poker"))), ("Chicken", CHICKEN):
        stored, plain = partial(bench.durable.per_round, body), partial(bench.plain.per_round, body)
        bench.compare(f"{name}: a round with `--data` / without", stored, plain)


def kernel(bench: Bench) -> None:
    """bench_expectations pairs its own timings."""
    line = re.findall(r"(?<=as chosen).*", output(bench.programs / "bench_expectations"))[0]
    read, played, ratio, _wall_ratio = line.split()
    print_row(
        "Kuhn `comm`, in process: a round / a read of its terminals",
        f"{played} us",
        f"{read} us",
        ratio,
    )


def trajectory(bench: Bench) -> None:
    pyspiel = importlib.import_module("pyspiel")
    game = pyspiel.load_efg_game(output(bench.programs / "steer", "show", SHERIFF, "--efg"))
    solver = pyspiel.OutcomeSamplingMCCFRSolver(game)
    plays = 10_000
    body = {"game": SHERIFF, "feedback": "trajectory", "playouts": plays, "rounds": 300}
    bench.compare(
        "Sheriff: OpenSpiel's sampled play / ours",
        lambda: per_call(solver.run_iteration, 10_000) / game.num_players(),  # it samples a play for each
        lambda: bench.plain.per_round(body) / plays,
        "ns",
    )


def scaling(bench: Bench) -> None:
    kuhn = {"concept": "none", "rounds": 2000}
    sampled = {"game": SHERIFF, "feedback": "trajectory", "rounds": 30}
    short = {"game": "chicken", "rounds": 2000}
    play = bench.plain.play
    for name, large, small in (
        (
            "terminals",
            partial(play, kuhn | {"game": "kuhn:ranks=27"}),
            partial(play, kuhn | {"game": "kuhn:ranks=13"}),
        ),
        ("rounds", partial(play, short | {"rounds": 50_000}), partial(play, short | {"rounds": 5000})),
        (
            "plays",
            partial(play, sampled | {"playouts": 500_000}),
            partial(play, sampled | {"playouts": 50_000}),
        ),
        ("runs at once", partial(play, short, 40), partial(play, short, 4)),
    ):
        bench.compare(f"Ten times the {name}", large, small, "s")


def memory(bench: Bench) -> None:
    def peak(rounds: int) -> float:
        with mediator(bench.programs, durable=True) as daemon:
            daemon.play(CHICKEN | {"rounds": rounds})
            return daemon.peak_bytes()

    work = "Ten times the rounds with `--data`: peak memory"
    bench.compare(work, partial(peak, 100_000), partial(peak, 10_000), "MiB")


def rule(bench: Bench) -> None:
    client = importlib.import_module("steer_client")
    flat = type("Flat", (client.PaymentRule,), {"offer": lambda self, last: self.obedient})
    os.environ["PATH"] = f"{bench.programs}{os.pathsep}{os.environ['PATH']}"

    def per_round(game: str, *learners: object, **own: object) -> float:
        run = service.create_run(game, rule="external" if own else "top-up", rounds=3000, burn_in=0)
        run.equilibrium()
        start = time.perf_counter()
        run.play(*learners, progress=False, **own)
        return (time.perf_counter() - start) / 3000

    with client.Mediator(f"127.0.0.1:{bench.plain.port}") as service:
        for game in ("chicken", SHERIFF):
            with_rule, with_learner = (
                partial(per_round, game, rule=flat),
                partial(per_round, game, client.CfrPlus, "cfr+"),
            )
            bench.compare(
                f"{game}: a round with a Python rule / with a Python learner", with_rule, with_learner
            )


SECTIONS = {
    section.__name__: section for section in (leduc, chicken, data, kernel, trajectory, scaling, memory, rule)
}


def main() -> None:
    sys.path.append(str(ROOT / "client/python"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    parser.add_argument("--pairs", type=int, default=5)
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="made with -DSTEER_BENCH=ON")
    parser.add_argument("--leduc", type=Path, help="one more Leduc poker, as an .efg file")
    options = parser.parse_args()
    programs = options.build / "bin"
    with ExitStack() as stack:
        plain, durable = (stack.enter_context(mediator(programs, durable)) for durable in (False, True))
        bench = Bench(programs, options.leduc, options.pairs, plain, durable)
        print_row("Work: first / second", "First", "Second", "Ratio (range)")
        print_row(*["---"] * 4)
        for name in options.only:
            SECTIONS[name](bench)


if __name__ == "__main__":
    main()
