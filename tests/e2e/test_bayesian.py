"""Moves that are made at once: Bayesian tables, arrays, and trees with --simultaneous."""

import io
import itertools

import numpy as np
import pandas as pd
import pytest
from e2e.harness import ROOT, SHARED, needs_shared, steer, steer_json

from steer_client import InvalidInput, from_bayesian

AUCTION = ROOT / "docs/examples/sealed-bids.csv"
FAULTS = SHARED / "games/faults"
# The receiver has no type, and the sender no move. Told the truth, the receiver would match the state.
TALK = """prior,type_S,a_R,u_S,u_R
1/4,low,left,0,1
1/4,low,right,1,0
3/4,high,left,0,0
3/4,high,right,1,1
"""


def direct_optimum(payoffs, prior, objective, lies):
    """Over the chances of joint actions at each world and types. The axes are world, types, actions."""
    linprog = pytest.importorskip("scipy.optimize").linprog
    count, shape = len(payoffs), objective.shape
    weights = prior.reshape(prior.shape + (1,) * count)
    index = np.arange(objective.size).reshape(shape)
    if lies:  # nobody can tell the mediator the world
        index = np.broadcast_to(index[0], shape)
    gains = []
    for player in range(count):
        own = 1 + player, 1 + count + player
        worth, place = (np.moveaxis(array, own, (0, 1)) for array in (weights * payoffs[player], index))
        kinds, actions = worth.shape[:2]
        for true, claim in itertools.product(range(kinds), repeat=2):
            for swap in itertools.product(range(actions), repeat=actions) if lies or claim == true else ():
                gain = np.zeros(objective.size)
                np.add.at(gain, place[claim], worth[true, list(swap)])
                np.add.at(gain, place[true], -worth[true])
                gains.append(gain)
    sums = np.zeros((prior.size, objective.size))
    np.put_along_axis(sums, index.reshape(prior.size, -1), 1, axis=1)
    aim = np.bincount(index.ravel(), (weights * objective).ravel(), objective.size)
    return -linprog(-aim, gains, np.zeros(len(gains)), sums, np.ones(len(sums))).fun


def as_tree(payoffs, prior):
    count = len(payoffs)
    draws = list(np.ndindex(prior.shape))
    lines = ['EFG 2 R "" { ' + '"" ' * count + "}"]
    lines.append('c "" 1 "" { ' + " ".join(f'"" {prior[draw]:.17g}' for draw in draws) + " } 0")

    def add(draw, moves):
        if len(moves) == count:
            lines.append(f't "" {len(lines)} "" {{ {" ".join(str(own[draw + moves]) for own in payoffs)} }}')
            return
        actions = payoffs.shape[2 + count + len(moves)]
        lines.append(f'p "" {len(moves) + 1} {draw[1 + len(moves)] + 1} "" {{ ' + '"" ' * actions + "} 0")
        for action in range(actions):
            add(draw, (*moves, action))

    for draw in draws:
        add(draw, ())
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("concept", ["bce", "comm"])
def test_the_table_and_the_tree_agree_with_a_direct_lp(mediator, concept):
    differs = 0
    for seed in range(16):
        rng = np.random.default_rng(seed)
        count = 2 + seed % 2
        draws = (rng.integers(1, 3), *rng.integers(1, 6 - count, count))
        shape = (*draws, *rng.integers(2 - seed % 4 // 3, 6 - count, count))
        payoffs, objective = rng.integers(-9, 10, (count, *shape)), rng.integers(-9, 10, shape)
        prior = rng.integers(0, 4, draws) + (np.arange(np.prod(draws)).reshape(draws) == 0)
        prior = prior / prior.sum()
        right = pytest.approx(direct_optimum(payoffs, prior, objective, concept == "comm"), abs=1e-6)
        table = from_bayesian(payoffs, prior, objective=objective)
        tree = {"game": as_tree(payoffs, prior), "concept": concept, "objective": objective.ravel().tolist()}
        assert mediator.solve(table, concept=concept)["value"] == right
        assert mediator.solve(**tree, simultaneous=True)["value"] == right
        differs += mediator.solve(**tree)["value"] != right
    assert differs > 0


@needs_shared
def test_hidden_moves_get_a_notice_where_the_flag_would_matter():
    chicken = FAULTS / "hidden-chicken.efg"
    done = steer("solve", chicken, "--concept", "bce")
    assert "--simultaneous" in done.stderr and " 11\n" in done.stdout
    done = steer("solve", chicken, "--concept", "bce", "--simultaneous")
    assert done.stderr == "" and " 10.5\n" in done.stdout
    for game, concept in (chicken, "efce"), (chicken, "nfccert"), ("sheriff", "bce"):
        assert steer("solve", game, "--concept", concept).stderr == ""


@needs_shared
@pytest.mark.parametrize(("concept", "least", "most"), [("bce", 1.154167, 2.5), ("comm", 1.508775, 2.078709)])
def test_the_revenue_of_sealed_bids(mediator, concept, least, most):
    for objective, value in ("weights:0,0,-1", -least), ("player:3", most):
        found = mediator.solve(
            FAULTS / "sealed-bids.efg", simultaneous=True, concept=concept, objective=objective
        )
        assert found["value"] == pytest.approx(value, abs=1e-6)


def test_a_table_keeps_its_joint_move_as_efg_and_as_a_frame(mediator):
    aim = {"concept": "bce", "objective": "weights:0,0,-1"}
    value = pytest.approx(mediator.solve(AUCTION, **aim)["value"])
    frame = pd.read_csv(AUCTION)
    shuffled = frame.sample(frac=1, random_state=1)
    for game in (
        steer("show", AUCTION, "--efg").stdout,
        frame,
        shuffled,
        shuffled.to_csv(sep=";", decimal=","),
    ):
        assert mediator.solve(game, **aim)["value"] == value


@pytest.mark.parametrize("concept", ["nfccert", "ccert", "cert", "comm", "bce"])
def test_sampled_learners_are_steered_in_a_joint_move(concept):
    flags = "--rule", "top-up", "--feedback", "trajectory", "--rounds", 400
    assert steer_json("run", AUCTION, "--concept", concept, *flags)["tail"]["obeyed"] > 0.9


def test_a_player_may_lack_a_type_or_a_move(mediator):
    values = [mediator.solve(TALK, concept=name, objective="player:2")["value"] for name in ("cert", "comm")]
    assert values == pytest.approx([1, 0.75])
    assert mediator.solve(TALK.replace("1/4", "25%").replace("3/4", "75%"))["value"] == pytest.approx(1.75)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("3/4,high,right,1,1\n", "", 'the draw "high" has no row for the actions "right"'),
        ("high,right", "high,left", "had a row before, on line 4"),
        ("3/4,high,right", "1/2,high,right", "line 5: the prior is 0.5, but 0.75 on line 4"),
        ("3/4", "3", "sum to 3.25"),
        ("1/4", "-1/4", "negative"),
        ("low,right,1,0", "low,right,,0", 'line 3: expected a number under "u_S", found an empty cell'),
        ("low,right", ",right", 'line 3: expected a label under "type_S"'),
        ("right,1,0", 'right,"1,000",0', "decimals or thousands"),
        ("right,1,0", "right,1,0,7", "column 6"),
        ("u_R", "u_T", '"R" has no column u_NAME'),
        ("u_R", "U_s", "twice"),
        ("u_R", "payoff", 'no column "payoff"'),
        ("prior", "world", "needs a column prior"),
    ],
)
def test_a_faulty_table_is_refused_with_its_cause(mediator, old, new, cause):
    with pytest.raises(InvalidInput, match=cause):
        mediator.solve(TALK.replace(old, new))


def test_arrays_of_the_wrong_shape_are_refused():
    payoffs, even = np.zeros((2, 2, 3, 2, 2)), np.full((2, 3), 1 / 6)
    named = pd.read_csv(
        io.StringIO(from_bayesian(payoffs, even, players=["a, b", "c"], actions=["xy", "zw"]))
    )
    assert list(named)[1:4] == ["type_a, b", "type_c", "a_a, b"] and list(named["a_c"][:2]) == ["z", "w"]
    assert from_bayesian(payoffs, even, players=np.array(["x", "y"])).startswith('"prior","type_x","type_y"')
    for arguments, keywords, cause in [
        ((payoffs[..., 0], even), {}, "5 axes"),
        ((payoffs, even.T), {}, "outer product"),
        ((payoffs, 2 * even), {}, "sum to 1"),
        ((payoffs, even), {"objective": payoffs}, "objective has the shape"),
        ((payoffs, even), {"types": ["aa", "abc"]}, "each different"),
    ]:
        with pytest.raises(InvalidInput, match=cause):
            from_bayesian(*arguments, **keywords)
