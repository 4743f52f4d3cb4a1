"""Each release's two promises: its programs keep working, and what it stored opens and plays on."""

import json
import shutil

import pytest
from e2e.by_hand import numbers
from e2e.harness import Daemon, Run, steer_json
from release import scenes

each_release = pytest.mark.parametrize("release", scenes.RELEASES, ids=lambda release: release.name)

LEDGERS = [
    (release, *section.split("\n", 1))
    for release in scenes.RELEASES
    for section in (release / "ledgers.txt").read_text().split("$ steer run ")[1:]
]


# Runs whose target was not proved optimal, and is better today; with the net value that their release found.
BETTERED = {"games/Riverton_net.tntp --rounds 20 --burn-in 2 --payment-cost 1 --learner mwu": -65939.324}


@pytest.mark.parametrize(("release", "arguments", "stored"), LEDGERS, ids=[row[1] for row in LEDGERS])
def test_a_seeded_run_gives_its_ledger_byte_for_byte(release, arguments, stored, tmp_path):
    if arguments in BETTERED:
        summary = steer_json("run", *arguments.split(), cwd=release)
        assert summary["optimum"] - summary["price"] > BETTERED[arguments] + 1
        return
    assert scenes.ledger(release, arguments, tmp_path) == stored


@each_release
def test_a_data_folder_and_checkpoints_play_on_with_the_released_c_program(release, tmp_path):
    program = scenes.build_c_program(release, tmp_path)
    stored = shutil.copytree(release / "stored", tmp_path / "stored")
    records = json.loads((stored / "runs.json").read_text())
    assert records
    with Daemon("--data", stored) as daemon:
        for record in records:
            run = Run(daemon, record["id"], record["tokens"])
            assert run.read()["state"] == "running"
            assert scenes.play_to_the_end(run, program, stored / "checkpoints") == record["printed"]
            # One seat computes with numpy, whose last bit depends on the processor.
            assert numbers(run.ledger().decode()) == pytest.approx(numbers(record["ledger"]), abs=1e-9)


@each_release
def test_the_released_python_program_prints_the_same(release):
    assert scenes.python_program(release) == (release / "program.out").read_text()


@each_release
def test_no_command_flag_route_or_python_name_has_gone(release):
    today = scenes.public_names()
    for group, names in json.loads((release / "names.json").read_text()).items():
        assert set(names) - set(today[group]) == set(), group
