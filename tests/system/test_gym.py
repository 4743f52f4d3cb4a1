"""The Gymnasium environment, judged by Gymnasium's checker and played by OpenSpiel's Q-learner."""

import csv
import subprocess
import sys

import gymnasium
import numpy as np
import pytest
from e2e.harness import PATIENCE, ROOT
from gymnasium.utils.env_checker import check_env

from steer_client import Conflict, InvalidInput, Mccfr, SteerError
from steer_client.gym import SeatEnv


def environment(mediator, game, player=1, other="obedient", **settings):
    run = mediator.create_run(game, feedback="trajectory", playouts=1, **settings)
    run.start(3 - player, other)
    return run, SeatEnv(run.seat(player))


def play_episode(env, choose):
    _, info = env.reset()
    terminated = False
    while not terminated:
        observation, reward, terminated, truncated, info = env.step(choose(info))
        assert not truncated
        assert terminated or reward == 0
    assert observation == env.observation_space.n - 1
    assert reward == info["utility"] + info["payment"]
    return info


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("game", "player"), [("chicken", 1), ("sheriff", 2), ("kuhn:players=2,ranks=3", 1)])
def test_gymnasiums_checker_passes(mediator, game, player):
    _, env = environment(mediator, game, player, Mccfr)
    check_env(env)


def test_rewards_hold_the_ledgers_payments(mediator):
    run, env = environment(mediator, "sheriff", other="random", rounds=80, objective="player:1")
    episodes = []
    while not env.finished:
        episodes.append(play_episode(env, lambda info: info["advice"]))
    run.wait()
    ledger = run.ledger()
    assert [info["payment"] for info in episodes] == pytest.approx(ledger["payment_1"])
    assert [info["utility"] for info in episodes] == pytest.approx(ledger["objective"])
    assert ledger["payment_1"].max() > 0
    with pytest.raises(Conflict, match="no episode left"):
        env.reset()


def test_the_mask_is_the_sets_actions_and_others_wrap_round(mediator):
    _, env = environment(mediator, "sheriff")
    observation, info = env.reset()
    assert env.seat.action_labels[observation] and info["label"] == env.seat.infoset_labels[observation]
    assert info["action_mask"].tolist() == env.action_masks().tolist() == [1, 1, 0]  # loads, not bribes
    with pytest.raises(InvalidInput, match="not in Discrete"):
        env.step(3)
    assert env.step(2)[-1]["action"] == 0


def test_reset_obeys_through_an_unfinished_play(mediator):
    run, env = environment(mediator, "sheriff", rounds=3)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(0)
    env.reset()
    for expected_round in (1, 2, 3):
        _, info = env.reset()
        assert env.seat.offer.round == expected_round
        env.step(info["advice"])
    with pytest.raises(Conflict):
        env.reset()
    assert run.wait()["average"]["directness_gap"] == 0


def test_plays_without_a_move_are_no_episodes(mediator):
    run, env = environment(mediator, "stag-hunt", rounds=60)
    episodes = 0
    while not env.finished:
        play_episode(env, lambda info: np.int64(info["advice"]))
        episodes += 1
    run.wait()
    assert 0 < episodes == np.count_nonzero(run.ledger()["objective"]) < 60


def test_an_opponents_crash_ends_the_wait(mediator):
    class Broken(Mccfr):
        def act(self, infosets):
            raise ZeroDivisionError

    with pytest.raises(SteerError, match="player 2's learner failed: ZeroDivisionError"):
        _, env = environment(mediator, "chicken", other=Broken)
        play_episode(env, lambda _: 0)


@pytest.mark.parametrize("settings", [{}, {"feedback": "trajectory"}])
def test_other_runs_are_refused(mediator, settings):
    with pytest.raises(InvalidInput, match="playouts=1"):
        SeatEnv(mediator.create_run("chicken", **settings).seat(1))


@pytest.mark.usefixtures("installed")
def test_payments_steer_openspiels_q_learner():
    example = ROOT / "docs/examples/q_learning.py"
    command = [sys.executable, example, "stag-hunt", "--episodes", "1500"]
    printed = subprocess.check_output(command, text=True, timeout=PATIENCE)
    gaps = {row["rule"]: float(row["directness_gap"]) for row in csv.DictReader(printed.splitlines())}
    assert gaps["trajectory"] < 0.3 < 1 < gaps["none"]
