"""Many plays at once, and environments that make their own runs."""

import copy
import pickle

import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env
from gymnasium.wrappers.vector import RecordEpisodeStatistics
from pettingzoo import test as checks

from steer_client import Conflict, InvalidInput, Mediator
from steer_client import pettingzoo as zoo
from steer_client.gym import SeatEnv, SeatVectorEnv

SAMPLED = {"feedback": "trajectory", "playouts": 256}
MATCHING = np.array([np.eye(2), np.eye(2)])
pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def play_round(env, choose):
    """Each agent's rewards, and the actions that it took at each position."""
    _, infos = env.reset()
    taken = {agent: np.full(env.num_envs, -1) for agent in env.agents}
    while True:
        actions = {agent: choose(agent, infos[agent]) for agent in env.agents}
        taken = {agent: np.where(infos[agent]["moves"], actions[agent], taken[agent]) for agent in env.agents}
        _, rewards, ended, _, infos = env.step(actions)
        if ended["player_1"].all():
            return rewards, taken


@pytest.mark.parametrize("pattern", [np.arange(256) % 2, np.arange(256) // 128])
def test_two_seats_cannot_correlate_by_position(mediator, pattern):
    """Both gain 1 by matching. If position k were one play for both, the same pattern would always match."""
    env = zoo.vector_env(mediator.create_run(MATCHING, concept="none", rounds=40, **SAMPLED))
    rounds = [play_round(env, lambda agent, info: pattern)[0] for _ in range(40)]
    first, second = (np.concatenate([rewards[agent] for rewards in rounds]) for agent in env.agents)
    assert first.sum() == second.sum() and first.mean() == pytest.approx(0.5, abs=0.02)
    assert abs(np.corrcoef(first, second)[0, 1]) < 0.04


def test_a_position_tells_nothing_of_the_advice_to_either_seat(mediator):
    env = zoo.vector_env(mediator.create_run("chicken", rounds=40, **SAMPLED))
    rounds = [play_round(env, lambda agent, info: info["advice"])[1] for _ in range(40)]
    first, second = (np.concatenate([taken[agent] for taken in rounds]) for agent in env.agents)
    correlations = np.corrcoef([first, second, np.tile(np.arange(256), 40)])
    assert np.abs(correlations - np.eye(3)).max() < 0.04, "within a play, the advice is strongly correlated"


def test_each_position_follows_one_play_through_a_tree(mediator):
    """In Kuhn poker, what a seat gets is fixed in size by its own moves, and in sign by them and its card."""
    run = mediator.create_run(
        "kuhn:players=2,ranks=3", concept="none", objective="player:1", rounds=5, **SAMPLED
    )
    run.start(2, "random")
    env, rng, means = SeatVectorEnv(run.seat(1)), np.random.default_rng(1), []
    tree = env.seat.tree
    while not env.finished:
        sets, info = env.reset()
        last, ended = np.zeros(256, int), np.zeros(256, bool)
        while not ended.any():
            moves, actions = info["moves"], rng.integers(2, size=256)
            assert (tree.parent[sets[moves]] == last[moves]).all() and (sets[~moves] == tree.infosets).all()
            last[moves] = tree.first[sets[moves]] + actions[moves]
            sets, reward, ended, _, info = env.step(actions)
        second_moves = [tree.first[at] + np.arange(2) for at in np.flatnonzero(tree.parent)]
        for folded, called in second_moves:
            assert set(reward[last == folded]) <= {-1} and set(reward[last == called]) <= {-2, 2}
        means.append(reward.mean())
    assert means == pytest.approx(run.ledger()["objective"])


@pytest.mark.parametrize(("mode", "steps"), [("NextStep", 6), ("SameStep", 3)])
def test_the_last_round_s_automatic_reset_does_not_raise(mediator, mode, steps):
    run = mediator.create_run("chicken", rounds=3, burn_in=0, **SAMPLED)
    run.start(2, "obedient")
    env = RecordEpisodeStatistics(SeatVectorEnv(run.seat(1), layout="masked", autoreset_mode=mode))
    seen, info = env.reset()
    with pytest.raises(InvalidInput, match="play 0 has the action 2"):
        env.step(np.full(256, 2))
    rewards = []
    for _ in range(steps):
        assert seen in env.observation_space
        seen, reward, ended, _, info = env.step(info["advice"])
        rewards += [reward.mean()] if ended.all() else []
    figures = run.players()
    assert env.episode_count == 3 * 256
    assert rewards == pytest.approx((figures["utility"] + figures["payment"])[figures["player"] == 1])
    with pytest.raises(Conflict, match="no episode left"):
        env.step(info["advice"])


def deal(env, seed=None):
    advice = [env.reset(seed=seed)[1]["player_1"]["advice"]]
    for _ in range(39):
        env.step(dict.fromkeys(env.agents, 0))
        advice.append(env.reset()[1]["player_1"]["advice"])
    return advice


def test_an_environment_takes_its_seed_from_reset_and_never_runs_out(mediator):
    env = zoo.parallel_env("chicken", mediator=mediator, rounds=15)
    copies = pickle.loads(pickle.dumps(env)), copy.deepcopy(env)
    assert deal(env, 1) == deal(copies[0], 1) != deal(copies[1], 2)
    assert deal(pickle.loads(pickle.dumps(env))) != deal(copy.deepcopy(env)), "unseeded copies differ"
    run = env.run.id
    env.close()
    assert run not in [kept.id for kept in mediator.runs()]
    with pytest.raises(InvalidInput, match="seed to reset"):
        zoo.parallel_env("chicken", mediator=mediator, seed=1)


@pytest.mark.parametrize("layout", ["flat", "masked"])
def test_all_agents_share_their_spaces_and_the_keys_of_their_infos(mediator, layout):
    settings = {"mediator": mediator, "layout": layout, "rule": "top-up", "render_mode": "ansi"}
    checks.api_test(zoo.env("sheriff", **settings), num_cycles=20)
    env = zoo.parallel_env("sheriff", **settings)
    checks.parallel_api_test(env, num_cycles=20)
    assert env.observation_space("player_1") == env.observation_space("player_2")
    assert env.action_space("player_1") == env.action_space("player_2")
    keys = env.reset(seed=1)[1]["player_1"].keys()
    assert "advised" in env.render()
    while env.agents:
        assert env.state() in env.state_space
        assert all(info.keys() == keys for info in env.step(dict.fromkeys(env.agents, 0))[4].values())


@pytest.mark.usefixtures("installed")
def test_one_seat_of_a_game_passes_gymnasium_s_checks_of_seeding():
    with SeatEnv("sheriff", player=2, others="random", layout="flat") as env:
        check_env(env, skip_render_check=True)
        assert not env.spec.nondeterministic


DILEMMA = np.array([[[3, 0], [5, 1]], [[3, 5], [0, 1]]])


@pytest.mark.parametrize("encoding", ["binary", "json"])
def test_a_markov_game_s_steps_have_their_rewards_at_their_positions(daemon, installed, encoding):
    with Mediator(daemon.url, encoding=encoding) as mediator:
        run = mediator.create_run(
            DILEMMA, discount=0.8, rounds=1, burn_in=0, feedback="trajectory", playouts=33
        )
        run.start(2, "random")
        env, rng, total = SeatVectorEnv(run.seat(1), layout="index"), np.random.default_rng(1), 0.0
        _, info = env.reset()
        while info["moves"].any():
            moves, actions = info["moves"], rng.integers(2, size=33)
            sets, reward, ended, cut_off, info = env.step(actions)
            assert (DILEMMA[0][actions[moves]] == info["utility"][moves, None]).any(axis=1).all()
            assert not ended.any() and (cut_off == moves & ~info["moves"]).all() and not reward[~moves].any()
            assert ((sets < env.seat.tree.infosets) == moves).all(), "one that is cut off shows what follows"
            total += reward.sum()
        figures = run.players()
        assert total / 33 == pytest.approx(figures["utility"][0] + figures["payment"][0])


def test_every_form_gives_the_escape_room_s_steps_and_its_end(mediator):
    settings = {"mediator": mediator, "rule": "none"}
    env = zoo.parallel_env("escape-room", **settings)
    _, infos = env.reset(seed=1)
    assert all(info["moves"] for info in infos.values())
    _, rewards, ended, cut_off, _ = env.step({agent: info["advice"] for agent, info in infos.items()})
    assert sorted(rewards.values()) == [-1, 10] and all(ended.values()) and not any(cut_off.values())
    checks.api_test(zoo.env(DILEMMA, discount=0.7, **settings), num_cycles=30)
    checks.parallel_api_test(zoo.parallel_env(DILEMMA, discount=0.7, mediator=mediator), num_cycles=30)

    one = SeatEnv("escape-room", others="obedient", **settings)
    one.reset(seed=1)
    assert one.step(0)[1] == 0, "staying at the start is free"

    many = zoo.vector_env("escape-room", playouts=8, autoreset_mode="SameStep", **settings)
    _, infos = many.reset(seed=1)
    _, rewards, ended, _, infos = many.step({agent: info["advice"] for agent, info in infos.items()})
    assert (
        sum(rewards.values()).sum() == 8 * 9 and ended["player_2"].all() and infos["player_1"]["moves"].all()
    )


@pytest.mark.parametrize("game", ["sheriff", "escape-room"])
def test_an_episode_that_a_stop_drops_is_truncated(mediator, game):
    settings = {"mediator": mediator, "rule": "posted"}
    single, every = SeatEnv(game, others="obedient", **settings), zoo.parallel_env(game, **settings)
    for env, action, truncated in [
        (single, 0, True),
        (every, {"player_1": 0, "player_2": 0}, {"player_1": True, "player_2": True}),
    ]:
        env.reset(seed=1)
        while not any(np.any(list(end.values()) if env is every else end) for end in env.step(action)[2:4]):
            pass
        env.reset()
        stopped = env.run
        stopped.finish()
        assert env.step(action)[3] == truncated
        env.reset()
        assert env.run is not stopped
        env.close()
