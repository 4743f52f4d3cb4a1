"""A Python learner, a C program and a Python rule: here, on Slurm and in containers."""

import json
import shutil
import subprocess
import sys

import pytest
from e2e.harness import BUILD, ROOT, steer, steer_json
from e2e.test_sweep import rows
from system import test_compose, test_slurm

cluster, image = test_slurm.cluster, test_compose.image
PYTHON = {"STEER_PYTHON": sys.executable, "PYTHONPATH": ROOT / "client/python"}
RULE = "python:mine:Flat:amount=3"
SETTINGS = ["--feedback=trajectory", "--rounds=200", "--playouts=50"]


@pytest.fixture
def folder(tmp_path):
    """The example's files, with the C program built."""
    for name in "mine.json", "mine.py", "greedy.c":
        shutil.copy(ROOT / "docs/examples" / name, tmp_path)
    library = next(BUILD.rglob("libsteer.so")).parent
    flags = [f"-I{ROOT}/client/learner", f"-L{library}", f"-Wl,-rpath,{library}", "-lsteer"]
    subprocess.run(["cc", "greedy.c", "-o", "greedy", *flags], cwd=tmp_path, check=True)
    return tmp_path


@pytest.mark.skipif(*test_slurm.pytestmark.args, **test_slurm.pytestmark.kwargs)
def test_one_file_gives_the_same_rows_and_true_baselines_here_and_on_slurm(folder, cluster):
    steer("sweep", folder / "mine.json", "--out", folder / "here", env=PYTHON)
    steer("sweep", folder / "mine.json", "--out", folder / "there", "--slurm", env=PYTHON | cluster)
    table = rows(folder / "here")
    assert table == rows(folder / "there") and len({row["total_payment"] for row in table}) == 6
    for row in table:
        flags = [*SETTINGS, "--rule=none", "--learner", row["learner"], "--seed", row["seed"]]
        unpaid = steer_json("run", "chicken", *flags, cwd=folder, env=PYTHON)
        assert unpaid["played_by"] == [row["learner"]] * 2
        assert float(row["unpaid_objective"]) == unpaid["tail"]["objective"]
        print(row["learner"], row["tail_obeyed"], row["tail_objective"], row["unpaid_objective"])


def test_containers_play_them_and_their_baseline(folder, image, tmp_path_factory):
    flags = [*SETTINGS, "--learner", "python:mine:Greedy", "--learner=exec:./greedy", "--rule", RULE]
    here, there = tmp_path_factory.mktemp("here"), tmp_path_factory.mktemp("there")
    steer("run", "chicken", *flags, "--out", here, cwd=folder, env=PYTHON)
    (folder / "greedy").unlink()
    (folder / "Makefile").write_text("greedy: greedy.c\n\tcc $< -o $@ `pkg-config --cflags --libs steer`\n")
    with test_compose.experiment(image, there, *flags, GAME="chicken", SOURCES=folder) as made:
        pass
    assert (made.out / "rounds.csv").read_bytes() == (here / "rounds.csv").read_bytes()
    ours, theirs = (
        json.JSONDecoder().raw_decode((out / "report.html").read_text().split('"unpaid_summary":')[1])[0]
        for out in (here, made.out)
    )
    assert ours["average"] == theirs["average"]

    crash = ["--learner", "exec:echo it broke; exit 4"]
    with test_compose.experiment(image, there, *crash, GAME="chicken", SOURCES=folder, status=1) as made:
        pass
    assert "exit status 4. Its last lines:\nit broke" in made.log
