"""Many runs on one daemon. Under ThreadSanitizer this is also the search for races."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

from e2e.by_hand import play_rounds
from e2e.harness import SANITIZED, Daemon, wait_until

KINDS = [
    {"game": "sheriff", "learner": "mwu:start=random"},
    {"game": "chicken", "rule": "online"},
    {"game": "sheriff", "feedback": "trajectory", "playouts": 10},
    {"game": "ridesharing", "concept": "none", "learner": "cfr+:start=random"},
]


def test_runs_at_once_give_the_ledgers_that_they_give_alone(daemon, tmp_path):
    count = 12 if SANITIZED else 100
    bodies = [KINDS[i % len(KINDS)] | {"rounds": 40, "seed": i // 2} for i in range(count)]
    with Daemon("--data", tmp_path) as busy, ThreadPoolExecutor(8) as pool:
        runs = list(pool.map(lambda body: busy.create(**body), bodies))
        done = threading.Event()

        def watch():
            answers = 0
            while not done.wait(0.05):
                for path in "/v1/health", "/metrics", "/v1/runs?limit=5", f"{runs[0].path}/rounds?thin=3":
                    busy.get(path).expect(200)
                answers += 1
            return answers

        watcher = pool.submit(watch)
        try:
            with ExitStack() as stack:
                # No run can start before every run has its first learner.
                learners = [stack.enter_context(run.learner(player)) for player in (1, 2) for run in runs]
                assert [learner.wait() for learner in learners] == [0] * 2 * count
        finally:
            done.set()
        assert watcher.result() > 0
        together = [run.ledger() for run in runs]

    for body, ledger in zip(bodies, together, strict=True):
        alone = daemon.create(**body)
        alone.play()
        assert alone.ledger() == ledger


def test_runs_and_connections_leave_the_registry(tmp_path):
    with Daemon("--data", tmp_path) as daemon:
        for number in range(20):
            run = daemon.create(game="chicken", rounds=1)
            play_rounds(run, 1, 1)
            if number % 2:
                daemon.request("DELETE", run.path).expect(204)
        assert daemon.metric('mediatord_runs{state="running"}') == 0
        wait_until(lambda: daemon.metric("mediatord_connections") == 1)
