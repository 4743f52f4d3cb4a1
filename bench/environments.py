"""Steps a second of the Python environments, beside those of another checkout such as a release.

bench/environments.py build/bin client/python OLD/build/bin OLD/client/python
"""

from __future__ import annotations

import json
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

REPEATS = 3
GAMES = ["chicken", "sheriff"]


def tree_cpu(pid: int) -> float:
    """Of a process and its descendants, in seconds."""
    tasks = list(Path(f"/proc/{pid}/task").iterdir())
    own = sum(int((task / "schedstat").read_text().split()[0]) for task in tasks) / 1e9
    return own + sum(
        tree_cpu(int(child)) for task in tasks for child in (task / "children").read_text().split()
    )


def stepper(form: str, mediator: Any, game: str) -> Any:
    """A function that makes one obedient step, and gives how many moves that was."""
    from steer_client import gym, pettingzoo  # that of the checkout that is measured

    plays = 256 if "ector" in form else 1
    run = mediator.create_run(game, feedback="trajectory", playouts=plays, rounds=10**7)
    if form.startswith("Seat"):
        run.start(2, "obedient")
    env = getattr(gym, form)(run.seat(1)) if form.startswith("Seat") else getattr(pettingzoo, form)(run)
    seen, info = env.reset()

    def step() -> int:
        nonlocal seen, info
        if form == "SeatVectorEnv":
            moves = int(info["moves"].sum())
            info = env.step(info["advice"])[4]
        elif form == "vector_env":
            moves = sum(int(own["moves"].sum()) for own in info.values())
            info = env.step({agent: own["advice"] for agent, own in info.items()})[4]
        elif form == "SeatEnv":
            moves, (_, _, ended, _, info) = 1, env.step(info["advice"])
            info = env.reset()[1] if ended else info
        else:
            moves, seen = 1, env.step({agent: max(own["advice"], 0) for agent, own in seen.items()})[0]
            seen = seen if env.agents else env.reset()[0]
        return moves

    return step


def measure(form: str, game: str) -> None:
    import steer_client

    with steer_client.Mediator.local() as mediator:
        step = stepper(form, mediator, game)
        for _ in range(50):
            step()
        cpu, wall = tree_cpu(os.getpid()), time.monotonic()
        moves = sum(step() for _ in range(1000))
        print(json.dumps([moves / (tree_cpu(os.getpid()) - cpu), moves / (time.monotonic() - wall)]))


def measure_in(programs: str, package: str, form: str, game: str) -> list[float]:
    path = f"{Path(programs).absolute()}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "PYTHONPATH": package, "OMP_NUM_THREADS": "1"}
    return list(json.loads(subprocess.check_output([sys.executable, __file__, form, game], env=environment)))


def compare(programs: str, package: str, old_programs: str, old_package: str) -> None:
    print(
        "| Game | Form | Moves per CPU second | Times the old single form | Per second | Times |\n"
        + "|---" * 6
        + "|"
    )
    for game in GAMES:
        for single, vector in ("SeatEnv", "SeatVectorEnv"), ("parallel_env", "vector_env"):
            cases = {
                f"{single}, old": (old_programs, old_package, single),
                single: (programs, package, single),
                vector: (programs, package, vector),
            }
            turns = [[measure_in(*case, game) for case in cases.values()] for _ in range(REPEATS)]
            medians = [list(map(statistics.median, zip(*samples))) for samples in zip(*turns)]
            for name, rates in zip(cases, medians):
                cells = [f"{rate:,.0f} | {rate / old:.1f}" for rate, old in zip(rates, medians[0])]
                print(f"| `{game}` | {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    if len(sys.argv) == 3:
        measure(*sys.argv[1:])
    else:
        compare(*sys.argv[1:])
