"""Learners that the daemon plays itself: no limit, restart or interrupt strands their run."""

import json
import shutil
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from e2e.harness import PATIENCE, ROOT, STEER, Daemon, Run, running, steer, steer_json, wait_until

import steer_client as client


def host(run):
    return run.daemon.post(f"{run.path}/learners", {}).expect(200).json["started"]


def played(daemon, **settings):
    run = daemon.create(**settings)
    host(run)
    run.await_state("finished")
    return run


def extending(run, rounds):
    command = [STEER, "extend", run.id, "--rounds", rounds, "--url", run.daemon.url, "--patience", PATIENCE]
    return running(*command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def restart(daemon, how):
    getattr(daemon, how)()
    daemon.start()


@pytest.mark.parametrize("how", ["kill", "stop"])
def test_many_extensions_at_once_each_end_long_or_unchanged(tmp_path, how):
    settings = {"game": "chicken", "learner": "mwu:start=random"}
    with Daemon("--data", tmp_path, "--max-learners", 6) as daemon, ExitStack() as stack:
        runs = [played(daemon, rounds=50, **settings) for _ in range(24)]
        short, long = runs[0].ledger(), played(daemon, rounds=5000, **settings).ledger()
        before = daemon.metric("mediatord_rounds_total")
        commands = [stack.enter_context(extending(run, 5000)) for run in runs]
        wait_until(lambda: daemon.metric("mediatord_rounds_total") > before)
        restart(daemon, how)
        statuses = []
        for run, command in zip(runs, commands, strict=True):
            errors = command.communicate(timeout=PATIENCE)[1]
            statuses.append(command.returncode)
            assert command.returncode == 0 or (command.returncode == 2 and "max_learners" in errors), errors
            document = run.read()
            assert (document["state"], document["notices"]) == ("finished", [])
            assert document["summary"]["played_by"] == [settings["learner"]] * 2
            assert run.ledger() == (long if command.returncode == 0 else short)
        assert 0 in statuses


def test_a_run_can_be_read_at_every_moment_of_its_extensions(daemon):
    run = played(daemon, game="chicken", rounds=1)
    done = threading.Event()

    def read_until_done():
        while not done.is_set():
            run.read()

    with ThreadPoolExecutor() as pool:
        readers = [pool.submit(read_until_done) for _ in range(3)]
        try:
            for rounds in range(2, 100):
                daemon.post(f"{run.path}/extend", {"rounds": rounds}).expect(200)
                assert daemon.get(f"{run.path}?wait=60").expect(200).json["round"] == rounds
        finally:
            done.set()
    for reader in readers:
        reader.result()


def test_a_run_that_records_its_moves_is_extended_with_its_learners(daemon):
    settings = {"game": "chicken", "feedback": "trajectory", "playouts": 3, "record": True}
    run, whole = (played(daemon, rounds=rounds, **settings) for rounds in (20, 21))
    assert daemon.post(f"{run.path}/extend", {"rounds": 21}).expect(200).json["hosted"]
    run.await_state("finished")
    assert run.ledger() == whole.ledger()
    assert daemon.get(f"{run.path}/plays").body == daemon.get(f"{whole.path}/plays").body


def test_a_refused_extension_changes_nothing(tmp_path):
    with Daemon("--data", tmp_path, "--max-learners", 2) as daemon:
        run = played(daemon, game="chicken", rounds=20)
        before = run.read()
        endless = daemon.create(game="chicken", rounds=10**9)
        host(endless)
        for _ in range(2):
            assert daemon.post(f"{run.path}/extend", {"rounds": 40}).json["limit"] == "max_learners"
            assert run.read() == before
            restart(daemon, "kill")
        daemon.request("DELETE", endless.path).expect(204)
        assert steer_json("extend", run.id, "--rounds", 40, "--url", daemon.url)["rounds"] == 40


@pytest.mark.parametrize(
    "settings",
    [
        {"game": "sheriff", "learner": "pcfr+"},
        {"game": "sheriff", "rule": "top-up", "feedback": "trajectory", "playouts": 5},
        {"game": "chicken", "rule": "discover", "learner": "mccfr", "playouts": 5},
    ],
)
def test_hosted_learners_beside_a_process_outlast_restarts(tmp_path, settings):
    with Daemon("--data", tmp_path / "data") as daemon:
        whole = played(daemon, rounds=300, **settings)
        run = daemon.create(rounds=300, **settings)
        run.seat(1)
        assert host(run) == [2]
        for how in "kill", "stop", "kill":
            start = run.read()["round"]
            with run.learner(1, "--checkpoint", tmp_path / "kept"):
                wait_until(lambda: run.read()["round"] >= min(start + 3, 300))  # noqa: B023
            restart(daemon, how)
        with run.learner(1, "--checkpoint", tmp_path / "kept"):
            summary = run.await_state("finished")["summary"]
        assert run.ledger() == whole.ledger() and summary == whole.read()["summary"]


def test_learners_hosted_late_say_so_and_keep_their_seats(tmp_path):
    def post(run, player, number):
        body = {"strategy": [1, 1, 0, 1, 0]}
        return run.seat_request(
            player, f"/rounds/{number}/strategy?wait={PATIENCE * (player == 1) // 4}", body
        )

    ledgers = []
    with Daemon("--data", tmp_path) as daemon:
        for killed in False, True:
            run = daemon.create(game="chicken", rounds=8, learner="mwu")
            run.seat(1)
            for number in 1, 2:
                post(run, 2, number).expect(202)
                post(run, 1, number).expect(200)
            restart(daemon, "kill")
            run.seat(1)
            assert host(run) == [2]
            for number in range(3, 9):
                assert "the mediator plays this seat" in post(run, 2, number).expect(409).json["detail"]
                post(run, 1, number).expect(200)
                if killed:
                    restart(daemon, "kill")
            assert run.read()["summary"]["played_by"] == [None, "unknown, then mwu (from round 3)"]
            assert "changed hands" in run.read()["notices"][0]
            ledgers.append(run.ledger())
    assert ledgers[0] == ledgers[1]


@pytest.mark.parametrize("own", [False, True])
def test_an_extension_whose_reply_was_lost_can_be_asked_again(tmp_path, own):
    with Daemon("--data", tmp_path) as daemon:
        run = played(daemon, game="chicken", rounds=20)

        def ask(key):
            body = {"rounds": 40, "own_learners": own}
            return daemon.post(f"{run.path}/extend", body, headers={"Idempotency-Key": key})

        for _ in range(2):
            assert ask("key").expect(200).json["hosted"] != own
        restart(daemon, "kill")
        assert ask("another").status in (409, 422)
        tokens = [seat.get("token") for seat in ask("key").expect(200).json["seats"]]
        if own:
            restart(daemon, "kill")
            Run(daemon, run.id, tokens).play()
        assert run.await_state("finished")["round"] == 40


def test_an_interrupted_extension_says_that_the_run_goes_on(daemon):
    run = played(daemon, game="chicken", rounds=20)
    with extending(run, 10**9) as command:
        wait_until(lambda: run.read()["state"] == "running")
        command.send_signal(signal.SIGINT)
        errors = command.communicate(timeout=PATIENCE)[1]
    assert command.returncode == -signal.SIGINT and "plays" in errors
    follow, end = (line.split(": steer ")[1].split() for line in errors.splitlines()[1:])
    steer(*follow)
    assert run.read()["state"] == "running"
    steer(*end)
    daemon.get(run.path).expect(404)


def test_a_run_from_before_names_were_kept_is_unknown_and_can_be_played_on(tmp_path):
    fixture = ROOT / "tests/fixtures/data-v2"
    shutil.copytree(fixture, tmp_path, dirs_exist_ok=True)
    records = json.loads((fixture / "runs.json").read_text())
    record = next(record for record in records if record["run"]["state"] == "running")
    with Daemon("--data", tmp_path) as daemon:
        for listed in daemon.get("/v1/runs").json["runs"]:
            assert set(listed["summary"]["played_by"]) == {None}
        run = Run(daemon, record["run"]["id"], record["tokens"])
        name = run.play("--learner", "random")["played_by"][0]
        assert name.startswith("unknown, then random (from round ")


EVERY_KIND = [
    ["sheriff", "--learner", "pcfr+", "--learner", "mwu"],
    ["sheriff", "--feedback", "trajectory", "--playouts", 3],
    ["chicken", "--rule", "discover", "--learner", "mccfr", "--playouts", 5],
    [ROOT / "docs/examples/Riverton_net.tntp", "--feedback", "trajectory", "--playouts", 2],
    ["el-farol"],
]


@pytest.mark.parametrize("flags", EVERY_KIND)
def test_the_flag_changes_no_byte_of_the_tables(tmp_path, flags):
    for folder, more in ("apart", []), ("hosted", ["--hosted"]):
        steer("run", *flags, "--rounds", 60, "--out", tmp_path / folder, *more)
    apart, hosted = (
        {path.name: path.read_bytes() for path in (tmp_path / folder).glob("*.csv")}
        for folder in ("apart", "hosted")
    )
    assert "rounds.csv" in apart and apart == hosted
    apart, hosted = (
        json.loads((tmp_path / name / "summary.json").read_text()) for name in ("apart", "hosted")
    )
    assert hosted["settings"].pop("hosted") and not apart["settings"].pop("hosted")
    assert apart == hosted


def test_a_hosted_run_outlasts_kills_with_a_short_journal(tmp_path):
    settings = {"game": "sheriff", "feedback": "trajectory", "playouts": 1, "rounds": 60_000, "hosted": True}
    with Daemon("--data", tmp_path) as daemon:
        whole = daemon.create(**settings)
        summary = whole.await_state("finished")["summary"]
        run = daemon.create(**settings)
        for least in 100, 2000, 9000:
            seen = wait_until(lambda: (now := run.read()["round"]) >= least and now)  # noqa: B023
            daemon.kill()
            assert all(path.stat().st_size < 2 * seen + 1000 for path in (tmp_path / "journals").iterdir())
            daemon.start()
            assert run.read()["round"] >= seen
        assert run.await_state("finished")["summary"] == summary
        assert run.ledger() == whole.ledger() and run.read()["rollbacks"] == []


def test_a_hosted_run_is_deleted_when_its_command_is_killed():
    with Daemon("--abandon-timeout", 1) as daemon:
        command = [STEER, "run", "sheriff", "--hosted", "--rounds", 10**9, "--url", daemon.url]
        with running(*command):
            wait_until(lambda: daemon.get("/v1/runs").json["runs"])
        wait_until(lambda: not daemon.get("/v1/runs").json["runs"])


def test_a_sweep_gives_the_same_ledgers_hosted(tmp_path):
    tables = []
    for hosted in False, True:
        sweep = {"game": "chicken", "rounds": 30, "hosted": hosted, "vary": {"seed": [1, 2]}}
        (tmp_path / "sweep.json").write_text(json.dumps(sweep))
        steer("sweep", tmp_path / "sweep.json", "--out", tmp_path / str(hosted), "--jobs", 1)
        tables.append(sorted(path.read_text() for path in (tmp_path / str(hosted) / "runs").glob("*.csv")))
    assert len(tables[0]) == 2 and tables[0] == tables[1]


def test_python_plays_a_hosted_run_and_its_baseline(mediator):
    apart, hosted = (mediator.create_run("chicken", rounds=30, hosted=choice) for choice in (False, True))
    assert hosted.play(progress=True)["total_payment"] == apart.play()["total_payment"]
    assert hosted.baseline().settings["hosted"]
    assert hosted.baseline().wait()["average"] == apart.baseline().wait()["average"]
    with pytest.raises(client.InvalidInput, match="plays every seat"):
        hosted.play(client.CfrPlus)
    assert hosted.extend(60, client.CfrPlus)["rounds"] == 60 and not hosted.settings["hosted"]
