"""`python -m steer_client learn`, and Python learners under faults: restarts, kills and TLS."""

import json
import re
import signal
import subprocess
import sys

import numpy as np
import pytest
from e2e.harness import PATIENCE, Daemon, environment, running, steer, wait_until

import steer_client as client

pytestmark = pytest.mark.usefixtures("installed")

LEARN = [sys.executable, "-m", "steer_client", "learn"]

MODULE = """
import os, signal
import steer_client as steer

class Steady(steer.Learner):
    def __init__(self, seat, obey=False):
        super().__init__(seat)
        self.obey = obey
    def strategy(self):
        return self.seat.obedient if self.obey else self.tree.strategy(self.tree.uniform())
    def observe(self, utility):
        pass

class Mortal:
    def observe(self, feedback):  # dies after a post, before it has learnt from the reply
        if self.seat.offer.round == int(os.environ.get("DIE_AT", -1)):
            os.kill(os.getpid(), signal.SIGKILL)
        super().observe(feedback)

class Full(Mortal, steer.CfrPlus): pass
class Trajectory(Mortal, steer.Mccfr): pass
"""


@pytest.fixture(autouse=True)
def working_folder(tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(MODULE)
    monkeypatch.chdir(tmp_path)


def learn(run, *flags, status=0, **variables):
    """Plays seat 1 to the end."""
    done = subprocess.run(
        [*LEARN, "--run", run.id, "--player", "1", *flags],
        env=environment(**{"STEER_URL": run.daemon.url, "STEER_TOKEN": run.tokens[0], **variables}),
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    assert done.returncode == status, done.stderr
    assert run.tokens[0] not in done.stdout + done.stderr
    return done


def test_it_has_the_options_of_steer_learn():
    ours = subprocess.check_output([*LEARN, "--help"], text=True)
    theirs = steer("learn", "--help").stdout
    assert set(re.findall(r"--[a-z-]+", ours)) == {
        "--played-by",
        "--folder",
        *re.findall(r"--[a-z-]+", theirs),
    }


def test_it_reports_and_traces_as_steer_learn_does(daemon, tmp_path):
    ours, theirs = (daemon.create(game="sheriff", rounds=30) for _ in range(2))
    (tmp_path / "token").write_text(f"{ours.tokens[0]}\r\n", "utf-8-sig")
    with ours.learner(2), theirs.learner(2):
        report = json.loads(
            learn(ours, "--json", "--trace", "ours", "--token-file", "token", STEER_TOKEN="").stdout
        )
        with theirs.learner(1, "--json", "--trace", "theirs", stdout=subprocess.PIPE) as process:
            assert report == pytest.approx({**json.load(process.stdout), "run": ours.id})
    traces = [np.genfromtxt(name, delimiter=",", names=True) for name in ("ours", "theirs")]
    assert traces[0].dtype == traces[1].dtype
    assert np.array(traces[0].tolist()) == pytest.approx(np.array(traces[1].tolist()), abs=1e-9)


def test_it_plays_a_class_with_arguments(daemon):
    run = daemon.create(game="chicken", rounds=5)
    with run.learner(2, "--learner", "obedient"):
        assert "played 5 rounds" in learn(run, "--learner", "mine:Steady:obey=true").stdout
    assert run.read()["summary"]["settled_round"] == 1
    assert run.read()["summary"]["played_by"] == ["python:mine:Steady:obey=true", "obedient"]


def test_it_takes_a_name(daemon):
    run = daemon.create(game="chicken", rounds=2)
    with run.learner(2):
        assert "as my own." in learn(run, "--played-by", "my own").stdout
    assert run.read()["summary"]["played_by"] == ["my own", "cfr+"]


@pytest.mark.parametrize(
    ("flags", "variables", "status", "message"),
    [
        (["--learner", "mwu"], {}, 2, "cfr+, mccfr or module:Class"),
        (["--learner", "absent:Class"], {}, 2, "cannot import absent"),
        (["--learner", "mine:Mortal"], {}, 2, "no subclass of Learner"),
        (["--learner", "steer_client:Learner"], {}, 2, "lacks observe and strategy"),
        (["--learner", "mine:Steady:speed=2"], {}, 2, "speed"),
        (["--learner", "MCCFR"], {}, 2, "needs a Learner"),
        (["--checkpoint", "mine.py"], {}, 2, "not a checkpoint"),
        (["--token", "x"], {}, 2, "unrecognized"),
        ([], {"STEER_TOKEN": ""}, 2, "STEER_TOKEN"),
        ([], {"STEER_TOKEN": "wrong"}, 1, "token"),
    ],
)
def test_it_refuses_with_a_reason(daemon, flags, variables, status, message):
    said = learn(daemon.create(game="chicken"), *flags, status=status, **variables).stderr
    assert message in said
    assert "Traceback" not in said


def test_a_signal_ends_it_quietly(daemon):
    run = daemon.create(game="chicken")
    command = [*LEARN, "--url", daemon.url, "--run", run.id, "--player", 1]
    with running(*command, env={"STEER_TOKEN": run.tokens[0]}, stderr=subprocess.PIPE) as process:
        wait_until(lambda: run.read()["seats"][0]["state"] == "posted")
        process.terminate()
        assert (process.stderr.read(), process.wait()) == (b"steer_client: interrupted\n", 1)


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_a_killed_learner_resumes_exactly(daemon, feedback, tmp_path):
    whole, broken = (daemon.create(game="sheriff", feedback=feedback, rounds=30) for _ in range(2))
    flags = ["--learner", f"mine:{feedback.title()}", "--seed", "7"]
    with whole.learner(2), broken.learner(2):
        expected = learn(whole, *flags, "--trace", "whole").stdout
        flags += ["--checkpoint", "state", "--trace", "broken"]
        learn(broken, *flags, status=-signal.SIGKILL, DIE_AT=15)
        assert learn(broken, *flags).stdout == expected
    assert broken.ledger() == whole.ledger()
    assert broken.read()["summary"]["played_by"][0] == f"python:mine:{feedback.title()} (seed 7)"
    assert (tmp_path / "broken").read_text() == (tmp_path / "whole").read_text()
    assert broken.tokens[0].encode() not in (tmp_path / "state").read_bytes()


@pytest.mark.parametrize(
    ("learner", "method"), [(client.CfrPlus, "strategy"), (client.Mccfr, "act")], ids=["full", "trajectory"]
)
def test_learners_outlast_a_killed_mediator(learner, method, tmp_path):
    calls = iter(range(10**6))

    def restart_first(self, *arguments):
        if next(calls) == 13:  # under trajectory feedback, in the middle of a round
            daemon.kill()
            daemon.start()
        return getattr(learner, method)(self, *arguments)

    with Daemon("--data", tmp_path / "data") as daemon, client.Mediator(daemon.url) as mediator:
        run, calm = (mediator.create_run("sheriff", feedback=learner.feedback, rounds=20) for _ in range(2))
        assert run.play(type("Saboteur", (learner,), {method: restart_first}), learner)["rounds"] == 20
        assert next(calls) > 13
        if learner.feedback == "full":
            names = ["python:abc:Saboteur", "python:steer_client:CfrPlus"]
            assert run.wait() == {**calm.play(learner), "played_by": names}


def test_a_short_timeout_is_not_taken_for_a_dead_mediator(daemon):
    with client.Mediator(daemon.url, timeout=2, patience=PATIENCE) as mediator:
        run = mediator.create_run("chicken", rounds=2)
        run.start(1, client.CfrPlus)
        with pytest.raises(TimeoutError):
            run.wait(1.2)  # player 1 is told "not yet" meanwhile
        run.start(2, client.CfrPlus)
        assert run.wait()["rounds"] == 2


def test_tls_and_the_operator_token():
    request = (
        "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key -out cert -days 1"
    )
    names = ["-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1"]
    subprocess.run(["openssl", *request.split(), *names], check=True, capture_output=True)
    token = "an-operator-token-of-some-length"
    with Daemon("--tls-cert", "cert", "--tls-key", "key", operator_token=token) as daemon:
        with pytest.raises(client.SteerError, match="certificate verify failed"):
            client.Mediator(daemon.url, token=token).games()
        with pytest.raises(client.Denied):
            client.Mediator(daemon.url, ca_file="cert").games()
        with client.Mediator(daemon.url, token=token, ca_file="cert") as mediator:
            assert mediator.create_run("chicken", rounds=3).play(client.CfrPlus, "cfr+")["rounds"] == 3
