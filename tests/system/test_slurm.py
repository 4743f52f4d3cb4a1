"""Sweeps through a real one-node Slurm, which these tests start on loopback with a munge of its own."""

import getpass
import json
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

STEER = Path(os.environ["STEER_BUILD"]) / "bin" / "steer"
PATH = os.environ["PATH"] + ":/usr/sbin"
TOOLS = ["munged", "slurmctld", "slurmd", "sbatch", "scancel", "sinfo", "squeue"]
pytestmark = pytest.mark.skipif(
    not all(shutil.which(tool, path=PATH) for tool in TOOLS), reason="Slurm or munge is not installed"
)

CONFIG = """\
ClusterName=steer
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=only Nodes=localhost Default=YES State=UP
"""


def wait_until(condition, what):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.1)


def free_ports():
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as two:
        return one.getsockname()[1], two.getsockname()[1]


def ask(cluster, *words):
    return subprocess.run(words, env=cluster, capture_output=True, text=True, timeout=60).stdout.strip()


@pytest.fixture(scope="module")
def cluster():
    """The environment in which Slurm's commands reach the cluster."""
    with ExitStack() as stack:
        home = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="slurm-")))
        home.chmod(0o755)
        (home / "munge.key").write_bytes(os.urandom(128))
        (home / "munge.key").chmod(0o600)
        (home / "slurm.conf").write_text(CONFIG.format(home=home, user=getpass.getuser(), ports=free_ports()))
        environment = {k: v for k, v in os.environ.items() if not k.startswith(("SLURM", "SBATCH", "STEER_URL"))}
        environment.update(PATH=PATH, SLURM_CONF=str(home / "slurm.conf"))

        def start(*words):
            process = stack.enter_context(subprocess.Popen(words, env=environment))
            stack.callback(process.terminate)

        files = [f"--{kind}-file={home}/munge.{kind}" for kind in ("key", "pid", "seed")]
        start("munged", "--foreground", f"--socket={home}/munge.socket", *files)
        wait_until((home / "munge.socket").exists, "munged")
        start("slurmctld", "-D")
        start("slurmd", "-D", "-N", "localhost")
        wait_until(lambda: ask(environment, "sinfo", "-h", "-o", "%t") == "idle", "the node")
        yield environment
        ask(environment, "scancel", "--name=steer")
        wait_until(lambda: not ask(environment, "squeue", "-h"), "the last jobs")


def sweep(cluster, *words):
    return subprocess.run([STEER, "sweep", *words], env=cluster, capture_output=True, text=True, timeout=200)


def test_slurm_gives_the_rows_of_a_local_sweep(cluster, tmp_path):
    game = "$(touch x) `touch x`; 'a'.csv"
    (tmp_path / game).write_text('"0, 0","7, 2"\n"2, 7","6, 6"\n')
    vary = {"game": [game, "sheriff"], "rule": ["trajectory", "normal-form"]}
    file = tmp_path / "sweep.json"
    file.write_text(json.dumps({"rounds": 60, "vary": vary}))
    local, remote = tmp_path / "local", tmp_path / "on %j 'the' $cluster"

    assert sweep(cluster, file, "--out", local).returncode == 1
    result = sweep(cluster, file, "--out", remote, "--slurm", "--sbatch=--time=5", "--json")
    assert json.loads(result.stdout)["finished"] == 3, result.stderr
    assert result.returncode == 1 and "game=sheriff, rule=normal-form" in result.stderr
    assert (remote / "sweep.csv").read_bytes() == (local / "sweep.csv").read_bytes()
    assert (remote / "report.html").exists()
    assert len(list(remote.glob("runs/slurm-*.log"))) == 4
    assert "touch" not in (remote / "runs" / "task.sh").read_text()


def test_an_interrupt_cancels_the_array(cluster, tmp_path):
    file = tmp_path / "sweep.json"
    file.write_text(json.dumps({"game": "chicken", "rounds": 10**9, "vary": {"seed": [1, 2]}}))
    wait_until(lambda: not ask(cluster, "squeue", "-h"), "an empty queue")
    words = [STEER, "sweep", file, "--out", tmp_path / "out", "--slurm", "--jobs", "1"]
    with subprocess.Popen(words, env=cluster) as process:
        try:
            wait_until((tmp_path / "out" / "solutions").exists, "the first task")
        finally:
            process.send_signal(signal.SIGINT)
        assert process.wait(30) == -signal.SIGINT
    wait_until(lambda: not ask(cluster, "squeue", "-h"), "the array's end")


def test_a_refusal_by_slurm_is_passed_on(cluster, tmp_path):
    file = tmp_path / "sweep.json"
    file.write_text('{"game": "chicken"}')
    result = sweep(cluster, file, "--out", tmp_path / "out", "--slurm", "--sbatch", "--partition=nowhere")
    assert result.returncode == 1 and "Invalid partition" in result.stderr
