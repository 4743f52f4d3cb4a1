"""Finishing a run early, the record of its moves, and the estimate of a best response's gain."""

import csv
import io
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import numpy as np
import pytest
from e2e.harness import PATIENCE, Daemon, steer, steer_json, wait_until

ENDLESS = 10**9
EVEN = [1, 0.5, 0.5, 0.5, 0.5]


def stop(run, grace=PATIENCE):
    return (
        wait_until(
            lambda: (got := run.daemon.post(f"{run.path}/stop?grace={grace}", b"")).status != 202 and got
        )
        .expect(200)
        .json
    )


@pytest.mark.parametrize(
    "settings",
    [
        {"game": "sheriff", "learner": "mwu", "alpha": 0.1},
        {"game": "chicken", "feedback": "trajectory", "playouts": 20, "learner": "mccfr", "hosted": True},
        {"game": "escape-room", "feedback": "trajectory", "playouts": 4},
        {"game": "el-farol:players=20", "hosted": True},
    ],
)
def test_a_stopped_run_has_the_summary_of_a_run_of_that_length(daemon, settings):
    run = daemon.create(rounds=ENDLESS, **settings)
    with nullcontext() if "hosted" in settings else run.learners():
        wait_until(lambda: run.read()["round"] > 100)
        stopped = stop(run)
    summary, played = stopped["summary"], stopped["round"]
    assert stopped["state"] == "finished" and stop(run) == stopped
    assert (stopped["settings"]["rounds"], stopped["settings"]["planned_rounds"]) == (played, ENDLESS)
    assert f"stopped after {played} of its {ENDLESS} rounds" in stopped["notices"][-1]

    twin = daemon.create(rounds=played, **settings | {"hosted": True})
    whole = twin.await_state("finished")["summary"]
    assert run.ledger() == twin.ledger() and summary["verdict"]["course"] == whole["verdict"]["course"]
    assert summary["average"] == whole["average"] and summary["tail"] == pytest.approx(whole["tail"])
    ours, theirs = (daemon.get(f"{one.path}/outcomes").json["played"] for one in (run, twin))
    assert sum(ours) == pytest.approx(sum(theirs), rel=0.5 if "escape" in settings["game"] else 1e-9)


def test_the_open_round_is_played_and_its_replies_end_the_run(daemon):
    run = daemon.create(game="chicken", rounds=50)
    run.seat(1)
    run.seat_request(1, "/rounds/1/strategy?wait=0", {"strategy": EVEN}).expect(202)
    daemon.post(f"{run.path}/stop?grace={PATIENCE}&wait=0", b"").expect(202)
    for player in 2, 1:
        assert run.seat_request(player, "/rounds/1/strategy", {"strategy": EVEN}).json["offer"]["round"] == 0
    assert run.read()["summary"]["rounds"] == 1


def test_a_round_that_cannot_close_is_dropped_and_the_run_is_kept(tmp_path):
    with Daemon("--data", tmp_path / "data") as daemon:
        run = daemon.create(game="chicken", feedback="trajectory", playouts=10, rounds=ENDLESS, record=True)
        with run.learner(1) as staying:
            with run.learner(2):
                wait_until(lambda: run.read()["round"] > 50)
            daemon.kill()
            daemon.start()
            wait_until(lambda: run.read()["waiting_for"] == [2])
            summary = steer_json(
                "stop", run.id, "--grace", 0, "--url", daemon.url, "--out", tmp_path, "--no-baseline"
            )
            assert staying.wait(PATIENCE) == 0
        daemon.kill()
        daemon.start()
        assert run.read()["summary"] == summary
        assert sum(daemon.get(f"{run.path}/outcomes").json["played"]) == pytest.approx(1)
        assert daemon.get(f"{run.path}/plays").body == (tmp_path / "plays.csv").read_bytes()
        assert (tmp_path / "plays.csv").read_text().count("\n") == 1 + 20 * summary["rounds"]
        more = daemon.post(f"{run.path}/extend", {"rounds": 2 * summary["rounds"]}).expect(200).json
        assert "planned_rounds" not in more["settings"]


def test_a_dropped_round_leaves_no_absence_and_no_late_reply(daemon):
    table = '"3, 3","0, 5"\n"5, 0","1, 1"\n'
    settings = {"horizon": 1000, "concept": "none", "feedback": "trajectory", "playouts": 1}
    run = daemon.create(game_text=table, deadline=0.1, **settings)
    wait_until(lambda: run.seat_request(1, "/rounds/1/moves", {}).status == 200)
    wait_until(lambda: run.read()["summary"]["absent"] == [1, 1])
    summary = stop(run, grace=0)["summary"]
    assert (summary["rounds"], summary["absent"]) == (0, [0, 0])
    assert "has finished" in run.seat_request(2, "/rounds/1/moves", {}).expect(409).json["detail"]
    assert run.seat_request(2, "/turn").json["moves"] == []


def test_a_stopped_run_is_extended_only_once_to_its_planned_rounds(daemon):
    run = daemon.create(game="sheriff", rounds=ENDLESS, hosted=True)
    wait_until(lambda: run.read()["round"] > 5000)
    stop(run)
    with ThreadPoolExecutor() as pool:
        asked = [pool.submit(daemon.post, f"{run.path}/extend", {"rounds": ENDLESS}) for _ in range(3)]
    assert sorted(reply.result().status for reply in asked) == [200, 409, 409]
    daemon.request("DELETE", run.path).expect(204)


def test_python_finishes_a_run_whose_seats_it_holds(mediator):
    from steer_client.pettingzoo import parallel_env

    run = mediator.create_run("chicken", feedback="trajectory", playouts=1, rounds=ENDLESS, record=True)
    env = parallel_env(run)
    for _ in range(30):
        env.reset()
        while env.agents:
            env.step(dict.fromkeys(env.agents, 1))
    env.reset()
    summary = run.finish()
    assert summary["rounds"] == 30 and summary["tail"]["objective"] == run.ledger()["objective"][-3:].mean()
    assert run.frames()["plays"]["action"].tolist() == [1] * 60
    assert mediator.create_run("chicken").finish(grace=0)["rounds"] == 0


def test_a_run_that_is_stopped_before_its_first_round_has_no_last_tenth(mediator):
    run = mediator.create_run("chicken")
    run.equilibrium()
    summary = run.finish(grace=0)
    assert summary["tail"]["objective"] is None and summary["verdict"]["obeyed"] is None


@pytest.mark.parametrize("game", ["sheriff", "escape-room", "el-farol:players=4"])
def test_the_recorded_moves_add_up_to_the_ledger(mediator, game):
    settings = {"feedback": "trajectory", "playouts": 7, "rounds": 30, "hosted": True, "rule": "posted"}
    run, plain = (mediator.create_run(game, record=record, **settings) for record in (True, False))
    assert run.wait()["average"] == plain.wait()["average"]
    frames = run.frames()
    plays = frames["plays"]
    assert len(plays) == run.wait()["recorded"]["moves"]
    means = plays.groupby(["round", "player"])[["utility", "payment"]].sum() / 7
    assert np.allclose(means, frames["players"][["utility", "payment"]]) and means["payment"].sum() > 0
    if "farol" not in game:
        assert (plays.groupby(["round", "play", "player"]).cumcount() + 1 == plays["move"]).all()
        assert set(plays["play"]) == set(range(1, 8))


def test_a_play_s_number_joins_the_seats(tmp_path):
    (tmp_path / "game.csv").write_text('"1, 5","2, 6"\n"3, 7","4, 8"\n')
    flags = [
        "--feedback",
        "trajectory",
        "--rounds",
        3,
        "--concept",
        "none",
        "--learner",
        "random",
        "--record",
    ]
    steer("run", tmp_path / "game.csv", *flags, "--out", tmp_path)
    rows = list(csv.DictReader(io.StringIO((tmp_path / "plays.csv").read_text())))
    actions = {(row["round"], row["play"], row["player"]): int(row["action"]) for row in rows}
    assert len(actions) == 3 * 250 * 2
    for row in rows:
        first, second = (actions[row["round"], row["play"], player] for player in "12")
        assert float(row["utility"]) == 2 * first + second + (1 if row["player"] == "1" else 5)
    assert "needs feedback trajectory" in steer("run", "chicken", "--record", status=2).stderr


def test_the_record_ends_at_its_limit_and_says_so():
    flags = ["--feedback", "trajectory", "--playouts", 100000, "--rounds", 27, "--learner", "obedient"]
    summary = steer_json("run", "chicken", *flags, "--hosted", "--record")
    assert summary["recorded"] == {"rounds": 25, "moves": 5000000, "most_moves": 5000000}
    assert "only the first 25 rounds are recorded" in summary["notices"][-1]


@pytest.mark.parametrize(("repeated", "gain"), [([], 0.75), (["--horizon", 2], 1.5)])
def test_the_estimated_gain_is_that_of_the_observed_play(tmp_path, repeated, gain):
    """Against an even mix, defecting gets 3 a step, and an even mix 2.25."""
    (tmp_path / "dilemma.csv").write_text('"3, 3","0, 5"\n"5, 0","1, 1"\n')
    flags = [
        "run",
        tmp_path / "dilemma.csv",
        *repeated,
        "--concept",
        "none",
        "--feedback",
        "trajectory",
        "--hosted",
    ]
    players = steer_json(*flags, "--learner", "random")["players"]
    assert [player["estimated_response_gain"] for player in players] == pytest.approx([gain] * 2, abs=0.04)
    assert "(estimate" in steer(*flags, "--rounds", 10).stdout
