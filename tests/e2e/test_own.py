"""Learners and rules of the user's own, named python:MODULE:CLASS or exec:COMMAND."""

import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from e2e.harness import PATIENCE, ROOT, STEER, environment, steer, steer_json, wait_until
from e2e.test_sweep import rows, write

from steer_client import InvalidInput
from steer_client._runs.own import bind

PYTHON = {"STEER_PYTHON": sys.executable, "PYTHONPATH": ROOT / "client/python"}
SAMPLED = ["--feedback", "trajectory", "--rounds", 30, "--playouts", 20]
LEARN = f'exec:{STEER} learn --run "$STEER_RUN" --player "$STEER_PLAYER" --learner'


@pytest.fixture
def folder(tmp_path):
    shutil.copy(ROOT / "docs/examples/mine.py", tmp_path)
    return tmp_path


def test_a_run_and_its_baseline_are_those_that_python_plays(folder, mediator, monkeypatch):
    named = {"learner": "python:mine:Greedy:explore=0.1", "rule": "python:mine:Flat:amount=3"}
    flags = [*SAMPLED, "--learner", named["learner"], "--rule", named["rule"], "--out", "out"]
    summary = steer_json("run", "chicken", *flags, cwd=folder, env=PYTHON)
    assert (
        summary["played_by"] == [named["learner"]] * 2 and summary["settings"]["learner"] == ["external"] * 2
    )
    assert summary["tail"]["paid"] == pytest.approx(
        3 * sum(one["tail"]["obeyed"] for one in summary["players"])
    )

    monkeypatch.syspath_prepend(folder)
    run = mediator.create_run("chicken", feedback="trajectory", rounds=30, playouts=20, **named)
    assert run.play()["average"] == summary["average"]
    page = (folder / "out/report.html").read_text()
    unpaid = json.JSONDecoder().raw_decode(page.split('"unpaid_summary":')[1])[0]
    assert unpaid["average"] == pytest.approx(run.baseline().wait()["average"]) != summary["average"]
    assert "--rule python:mine:Flat:amount=3" in page


def test_a_value_may_be_any_json_and_a_stray_word_is_refused():
    class Any:
        def __init__(self, seat, **options):
            pass

    text = 'layers=[64, 64],say="a,b=c", on=False,model=7b:q=4,step=1e-3,'
    expected = {"layers": [64, 64], "say": "a,b=c", "on": False, "model": "7b:q=4", "step": 0.001}
    assert bind(Any, text, "spec", "learner").arguments == expected
    for text in "say=Hello, you", "say=Hello, you,step=1":
        with pytest.raises(InvalidInput, match="key=value, not 'you'"):
            bind(Any, text, "spec", "learner")


def test_a_command_plays_beside_a_built_in_learner():
    expected = steer_json("run", "chicken", "--rounds", 30, "--learner", "mwu", "--learner", "cfr+")
    summary = steer_json("run", "chicken", "--rounds", 30, "--learner", f"{LEARN} mwu", "--learner", "cfr+")
    assert (summary["average"], summary["played_by"]) == (expected["average"], ["mwu", "cfr+"])


def test_a_python_learner_shares_processes_among_many_seats():
    flags = ["--rounds", 5, "--learner", "python:steer_client:CfrPlus"]
    summary = steer_json("run", "el-farol:players=20", *flags, env=PYTHON)
    assert summary["played_by"] == ["python:steer_client:CfrPlus"] * 20


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("seq 100000; echo last >&2; exit 3", "exit status 3; its last output: 9"),
        ("echo one; echo two; kill -SEGV $$", "signal 11 (Segmentation fault); its last output: one | two"),
        ("true", "ended too early"),
        ("./absent", "No such file"),
    ],
)
def test_a_crash_fails_the_run_with_its_last_lines(command, said):
    done = steer("run", "chicken", "--learner", "cfr+", "--learner", f"exec:{command}", status=1)
    assert "player 2" in done.stderr and said in done.stderr and len(done.stderr) < 800


def test_what_a_command_started_ends_with_it(tmp_path):
    command = "exec:sleep 1000 & echo $! > pid; exit 1"
    steer("run", "chicken", "--learner", command, "--learner", "cfr+", status=1, cwd=tmp_path)
    state = Path(f"/proc/{(tmp_path / 'pid').read_text().strip()}/cmdline")
    wait_until(lambda: not state.exists() or not state.read_bytes())


def test_a_mediator_is_told_no_command_and_runs_none(daemon, tmp_path):
    command = f"exec:touch {tmp_path}/ran; {LEARN.removeprefix('exec:')} mwu"
    assert (
        "starts no programs"
        in daemon.post("/v1/runs", {"game": "chicken", "learner": command}).json["detail"]
    )
    daemon.post("/v1/runs", {"game": "chicken", "rule": command}).expect(422)
    daemon.post("/v1/runs", {"game": "chicken", "learner": "external", "hosted": True}).expect(422)
    flags = [
        "--rounds",
        5,
        "--learner",
        command,
        "--learner",
        "cfr+",
        "--rule",
        "python:mine:Flat",
        "--burn-in",
        0,
    ]
    printed = steer("create", "chicken", *flags, "--url", daemon.url).stdout
    path = f"/v1/runs/{printed.split()[2].rstrip('.')}"
    assert b"touch" not in daemon.get(path).body and not (tmp_path / "ran").exists()

    lines = [line for line in printed.splitlines() if line.startswith("STEER_TOKEN=")]
    script = (
        "".join(f"{line.replace(' steer ', f' {shlex.quote(STEER)} ', 1)} &\n" for line in lines) + "wait"
    )
    examples = ROOT / "docs/examples"
    subprocess.run(
        ["sh", "-c", script], cwd=examples, env=environment(**PYTHON), timeout=PATIENCE, check=True
    )
    assert daemon.get(path).json["summary"]["played_by"] == ["mwu", "cfr+"]


def test_a_sweep_goes_on_past_a_crash_and_notices_changed_sources(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/pace.py").write_text("STEP = 1 / 0\n")
    (tmp_path / "slow.py").write_text(
        "from steer_client import CfrPlus\nclass Slow(CfrPlus):\n"
        "    def observe(self, utility):\n        from lib import pace\n"
        "        super().observe(utility * pace.STEP)\n"
    )
    (tmp_path / "play.sh").write_text(f"exec {LEARN.removeprefix('exec:')} mwu\n")
    (tmp_path / "weights").write_text("1")
    learners = [["python:slow:Slow", "cfr+"], "exec:sh play.sh", "mwu"]
    sweep = write(
        tmp_path, {"game": "chicken", "rounds": 20, "sources": ["weights"], "vary": {"learner": learners}}
    )

    def skipped(status=0):
        done = steer("sweep", sweep, "--out", tmp_path / "out", "--json", env=PYTHON, status=status)
        return json.loads(done.stdout)["skipped"]

    assert skipped(status=1) == 0
    crashed, command, built_in = rows(tmp_path / "out")
    assert "pace.py" in crashed["error"] and crashed["error"].endswith("ZeroDivisionError: division by zero")
    assert command["unpaid_objective"] == built_in["unpaid_objective"] != ""
    (tmp_path / "lib/pace.py").write_text("STEP = 1\n")
    assert [skipped(), skipped()] == [2, 3]
    (tmp_path / "lib/pace.py").write_text("STEP = -1.0\n")
    (tmp_path / "play.sh").write_text(f"exec {LEARN.removeprefix('exec:')} cfr+\n")
    assert skipped() == 1
    assert rows(tmp_path / "out")[1]["unpaid_objective"] != command["unpaid_objective"]
    (tmp_path / "weights").write_text("2")
    assert skipped() == 1


def test_a_source_that_changes_during_a_run_fails_it(tmp_path):
    (tmp_path / "play.sh").write_text(f"echo >> play.sh; exec {LEARN.removeprefix('exec:')} mwu\n")
    sweep = write(tmp_path, {"game": "chicken", "rounds": 5, "learner": "exec:sh play.sh"})
    assert "play.sh changed after" in steer("sweep", sweep, "--out", tmp_path / "out", status=1).stderr


@pytest.mark.parametrize(("learner", "told"), [("cfr+", True), ("mwu:start=random", False)])
def test_a_sweep_says_when_seeds_gave_identical_runs(tmp_path, learner, told):
    sweep = write(
        tmp_path, {"game": "chicken", "rounds": 20, "learner": learner, "vary": {"seed": [1, 2, 3]}}
    )
    said = steer("sweep", sweep, "--out", tmp_path, "--no-baseline").stderr
    for text in said, (tmp_path / "report.html").read_text():
        assert ("Seeds gave identical runs: 2 runs" in text) == told
