"""Plays 200 seats with a deadline, while some die, dawdle and come back. See docs/evidence/seats.md."""

from __future__ import annotations

import argparse
import csv
import http.client
import io
import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from command import ROOT, print_header, print_row

ROUNDS, DEADLINE = 20, 1.0
PROMPT, SLOW, KILLED, RETURNING = range(1, 161), range(161, 181), range(181, 191), range(191, 201)
DAWDLED = (3, 6, 17)  # the rounds in which the slow seats move half a deadline late
KILL_ROUND, RETURN_ROUND, CRASH_ROUND = 5, 10, 14


class Daemon:
    def __init__(self, program: Path, folder: str) -> None:
        self.command = [str(program), "--data", folder, "--log", "error", "--listen"]
        self.port = 0
        self.own = threading.local()
        self.is_up = threading.Event()
        self.start()

    def start(self) -> None:
        self.process = subprocess.Popen([*self.command, f"127.0.0.1:{self.port}"], stdout=subprocess.PIPE)
        assert self.process.stdout
        self.port = int(self.process.stdout.readline().rsplit(b":", 1)[1])
        self.is_up.set()

    def kill(self) -> None:
        self.is_up.clear()
        self.process.kill()
        self.process.wait()

    def send(self, path: str, body: object = None, token: str = "") -> bytes:
        """Asks until there is an answer, and ends the benchmark at a refusal."""
        connection = vars(self.own).setdefault(
            "connection", http.client.HTTPConnection("127.0.0.1", self.port)
        )
        while True:
            try:
                text = None if body is None else json.dumps(body)
                connection.request(
                    "POST" if text else "GET", path, text, {"Authorization": f"Bearer {token}"}
                )
                reply = connection.getresponse()
                answer: bytes = reply.read()
            except (OSError, http.client.HTTPException):
                connection.close()
                if not self.is_up.wait(60) or self.process.poll() is not None:
                    sys.exit(f"the mediator is gone, with status {self.process.poll()}")
                continue
            if reply.status >= 400:
                sys.exit(f"{path}: {answer.decode()}")
            if reply.status != 202:
                return answer


def obey(daemon: Daemon, run: dict[str, Any], player: int) -> list[tuple[int, float]]:
    """Gives the round of each post, and how long its reply took."""
    path, token = f"/v1/runs/{run['id']}/players/{player}", run["seats"][player - 1]["token"]
    offer = json.loads(daemon.send(f"{path}/offer", token=token))
    advice = {entry["infoset"]: entry["action"] for entry in offer["recommendations"]}
    number, waits = 1, []
    post: dict[str, Any] = {}
    while number:
        start = time.monotonic()
        reply = json.loads(daemon.send(f"{path}/rounds/{number}/moves", post, token))
        waits.append((number, time.monotonic() - start))
        if "prompts" in reply:
            post = {"step": reply["step"], "actions": [advice[infoset] for infoset in reply["prompts"]]}
            time.sleep(1.5 * DEADLINE * (player in SLOW and number in DAWDLED))
        else:
            number, post = reply["offer"]["round"], {}
    return waits


def start_learner(steer: Path, daemon: Daemon, run: dict[str, Any], seats: range) -> subprocess.Popen[bytes]:
    players = f"{seats[0]}-{seats[-1]}" if len(seats) > 1 else str(seats[0])
    tokens = ",".join(run["seats"][player - 1]["token"] for player in seats)
    return subprocess.Popen(
        [steer, "learn", "--url", f"127.0.0.1:{daemon.port}", "--run", run["id"], "--player", players],
        env=os.environ | {"STEER_TOKEN": tokens},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def await_round(daemon: Daemon, path: str, number: int) -> None:
    while json.loads(daemon.send(path))["round"] < number:
        time.sleep(0.05)


def disturb(steer: Path, daemon: Daemon, run: dict[str, Any], stack: ExitStack) -> bytes:
    """Kills and restarts the seats and the daemon. Gives the ledger from before the daemon's kill."""
    path = f"/v1/runs/{run['id']}"

    def start(*teams: range) -> list[subprocess.Popen[bytes]]:
        processes = [start_learner(steer, daemon, run, team) for team in teams]
        for process in processes:
            stack.callback(process.kill)
        return processes

    doomed = start(KILLED, RETURNING)
    await_round(daemon, path, KILL_ROUND)
    for process in doomed:
        process.kill()
    await_round(daemon, path, RETURN_ROUND)
    returned = start(RETURNING[:5], *(RETURNING[at : at + 1] for at in range(5, 10)))
    await_round(daemon, path, CRASH_ROUND)
    before = daemon.send(f"{path}/players?format=csv")
    daemon.kill()
    daemon.start()
    if any(process.wait() for process in returned):
        sys.exit("a learner that came back failed")
    return before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mediatord", type=Path, default=ROOT / "build/bin/mediatord")
    parser.add_argument("--steer", type=Path, default=ROOT / "build/bin/steer", help="may be a release's")
    options = parser.parse_args()
    body = {
        "game": "el-farol:players=200,seats=120",
        "feedback": "trajectory",
        "playouts": 1,
        "rule": "posted",
    }
    more = {"burn_in": 0, "rounds": ROUNDS, "deadline": DEADLINE, "learner": "obedient", "ledger": "seats"}
    with ExitStack() as stack:
        daemon = Daemon(options.mediatord, stack.enter_context(tempfile.TemporaryDirectory()))
        stack.callback(daemon.kill)
        run = json.loads(daemon.send("/v1/runs", body | more))
        pool = stack.enter_context(ThreadPoolExecutor(len(PROMPT) + len(SLOW)))
        seats = [pool.submit(obey, daemon, run, player) for player in (*PROMPT, *SLOW)]
        before = disturb(options.steer, daemon, run, stack)
        waits = [wait for seat in seats[: len(PROMPT)] for wait in seat.result()]
        absent = json.loads(daemon.send(f"/v1/runs/{run['id']}?wait=60"))["summary"]["absent"]
        ledger = daemon.send(f"/v1/runs/{run['id']}/players?format=csv")
    rows = list(csv.DictReader(io.StringIO(ledger.decode())))
    unpaid = [sum(row["payment"] == "0" for row in rows[seat :: len(absent)]) for seat in range(len(absent))]
    print_header("Seats", "Rounds absent")
    for name, group in ("prompt", PROMPT), ("slow", SLOW), ("killed", KILLED), ("came back", RETURNING):
        print_row(name, sorted({absent[player - 1] for player in group}))
    calm = [seconds for number, seconds in waits if number not in (CRASH_ROUND, CRASH_ROUND + 1)]
    longest = max(seconds for _, seconds in waits)
    print(f"A prompt seat's longest wait: {max(calm):.3f} s, or {longest:.3f} s with the daemon's restart")
    if unpaid != absent or not ledger.startswith(before):
        sys.exit("absent differs from the unpaid rounds, or the kill changed a round")
    print("absent equals each seat's unpaid rounds, and the kill changed no round")


if __name__ == "__main__":
    main()
