"""`steer` among other processes: its children, signals, a terminal, and a shared mediator."""

import os
import pty
import re
import signal
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest
from e2e.harness import BUILD, PATIENCE, STEER, Daemon, running, steer, steer_json, wait_until

ENDLESS = ["run", "chicken", "--rounds", 10**9]
SLOW_SOLVE = ["solve", "battleship:shots=3", "--concept", "comm"]
OPERATOR = "an-operator-token-of-some-length"


def proc(pid, name):
    """A file of /proc as words; none once the process has ended."""
    with suppress(FileNotFoundError, ProcessLookupError):
        return re.findall("[^\0 \n]+", Path(f"/proc/{pid}/{name}").read_text(errors="replace"))
    return []


def children(process, word, count):
    """Waits for so many children with that word in their command."""

    def found():
        pids = proc(process.pid, f"task/{process.pid}/children")
        pids = [int(pid) for pid in pids if word in proc(pid, "cmdline")]
        return len(pids) == count and pids

    return wait_until(found)


def runs(daemon):
    return daemon.get("/v1/runs").expect(200).json["runs"]


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_nothing_outlives_steer(number):
    with running(STEER, *ENDLESS) as process:
        pids = children(process, "learn", 2) + children(process, "--listen", 1)
        process.send_signal(number)
        assert process.wait(PATIENCE) == -number
    wait_until(lambda: not any(proc(pid, "cmdline") for pid in pids))


@pytest.mark.parametrize(("word", "count", "name"), [("learn", 2, "player 2"), ("--listen", 1, "mediatord")])
def test_a_child_that_dies_fails_the_run(word, count, name):
    with running(STEER, *ENDLESS, stderr=subprocess.PIPE, text=True) as process:
        children(process, "learn", 2)
        os.kill(children(process, word, count)[-1], signal.SIGKILL)
        assert f"{name} was ended by signal 9" in process.communicate(timeout=PATIENCE)[1]
        assert process.returncode == 1


def test_a_pause_is_told():
    with running(STEER, *ENDLESS, env={"MEDIATORD_SEAT_TIMEOUT": 0.05}, stderr=subprocess.PIPE) as process:
        os.kill(children(process, "learn", 2)[0], signal.SIGSTOP)
        assert b"the run is paused" in process.stderr.readline()


def test_progress_shows_on_a_terminal():
    controller, terminal = pty.openpty()
    with running(STEER, *ENDLESS, stderr=terminal), open(controller, "rb", buffering=0) as screen:
        os.close(terminal)
        shown = b""
        while not re.search(rb"\r\[-+\] [1-9]\d*/1000000000 rounds, mean objective \d", shown):
            shown += screen.read(4096)
        assert b"\n" not in shown


def test_a_learner_holds_its_own_token_alone():
    with Daemon(operator_token=OPERATOR) as daemon:
        assert "STEER_OPERATOR_TOKEN" in steer("runs", "--url", daemon.url, status=1).stderr
        secrets = {"STEER_OPERATOR_TOKEN": OPERATOR, "MEDIATORD_OPERATOR_TOKEN": OPERATOR}
        with running(STEER, *ENDLESS, "--url", daemon.url, env=secrets) as process:
            tokens = set()
            for pid in children(process, "learn", 2):
                variables = " ".join(proc(pid, "environ"))
                tokens.add(token := re.search(r"STEER_TOKEN=(\S+)", variables)[1])
                command = " ".join(proc(pid, "cmdline"))
                assert OPERATOR not in variables + command and token not in command
            assert len(tokens) == 2


@pytest.mark.parametrize("words", [ENDLESS, SLOW_SOLVE])
def test_an_interrupt_leaves_no_run_on_a_shared_mediator(words):
    with Daemon() as daemon, running(STEER, *words, "--url", daemon.url) as process:
        wait_until(lambda: runs(daemon))
        process.send_signal(signal.SIGINT)
        assert process.wait(PATIENCE) == -signal.SIGINT
        assert runs(daemon) == []


def test_a_run_outlasts_a_restart_and_its_ledger_spans_pages(tmp_path):
    rounds = 5001
    words = ["run", "chicken", "--rounds", rounds, "--no-baseline", "--out", tmp_path / "out"]
    with (
        Daemon("--data", tmp_path / "data") as daemon,
        running(STEER, *words, "--url", daemon.url) as process,
    ):
        (run,) = wait_until(lambda: [run for run in runs(daemon) if run["round"] > 1])
        daemon.kill()
        daemon.start()
        assert process.wait(PATIENCE) == 0
        ledger = daemon.get(f"/v1/runs/{run['id']}/rounds?format=csv&limit={rounds}").body
    assert (tmp_path / "out" / "rounds.csv").read_bytes() == ledger and ledger.count(b"\n") == rounds + 1


def test_create_learn_report_and_delete(tmp_path):
    (tmp_path / "token").write_text(OPERATOR + "\r\n")
    flags = ["matching", "--learner", "mwu:eta=0.1,start=random", "--rounds", 40, "--p-mult", 0.5]
    with Daemon(operator_token=OPERATOR) as daemon:
        shared = ["--url", daemon.url, "--operator-token-file", tmp_path / "token"]
        created = steer("create", *flags, *shared).stdout
        (run,) = steer_json("runs", *shared)["runs"]
        assert run["id"] in steer("runs", *shared).stdout
        assert "after 0 of 40 rounds" in steer("report", run["id"], *shared).stdout

        script = "".join(f"{line} &\n" for line in created.splitlines() if "steer learn" in line) + "wait"
        with running("sh", "-c", script, env={"PATH": BUILD / "bin"}, executable="/bin/sh") as learners:
            learners.wait(PATIENCE)
        reported = steer("report", run["id"], *shared, "--out", tmp_path / "later").stdout
        direct = steer("run", *flags, "--out", tmp_path / "now").stdout
        assert "unpaid" in reported and reported.split("Wrote")[0] == direct.split("Wrote")[0]
        for name in ["rounds.csv", "summary.json"]:
            assert (tmp_path / "later" / name).read_bytes() == (tmp_path / "now" / name).read_bytes()

        steer("solve", "chicken", *shared)
        steer("delete", run["id"], *shared)
        assert runs(daemon) == []
        steer("report", run["id"], *shared, status=1)
    assert "127.0.0.1" in steer("runs", *shared, "--patience", 0, status=1).stderr


def test_a_stored_run_of_a_file_is_reported_without_an_unpaid_run(daemon, tmp_path):
    run = daemon.create(game_text="1,0\n0,1\n", rounds=5)
    run.play()
    done = steer("report", run.id, "--out", tmp_path, env={"STEER_URL": daemon.url})
    assert "no unpaid run" in done.stderr and (tmp_path / "report.html").exists()
