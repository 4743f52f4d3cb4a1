"""Markov games from Python's functions and from OpenSpiel."""

import pyspiel
import pytest

from steer_client import InvalidInput, LimitExceeded, from_markov, from_openspiel

PLACES = ("start", "lever", "door")


def worth(mediator, text, **settings):
    run = mediator.create_run(text, solve_only=True, **settings)
    found = run.equilibrium()
    return run.status()["game"]["states"], pytest.approx(found["value"]), pytest.approx(found["price"])


def escape(state, joint):
    steps, places = state
    is_open = "lever" in joint
    rewards = [10 if is_open and to == "door" else -(to != at) for at, to in zip(places, joint, strict=True)]
    return rewards, {} if steps == 4 or (is_open and "door" in joint) else {(steps + 1, joint): 1}


def test_rules_in_python_give_the_built_in_game(mediator):
    text = from_markov(escape, {(0, ("start", "start")): 1}, [PLACES] * 2, 1)
    assert worth(mediator, text) == (29, 9, 1)


def test_states_may_have_any_labels_and_their_own_actions(mediator):
    states = ["a: 0.5, b", "a", 1, "1", "start", "delta", "", 'say "no"\n']

    def step(state, joint):
        rest = states[states.index(state) + 1 :]
        return [joint[0]], dict.fromkeys(rest[:2], 0.5) if len(rest) > 1 else dict.fromkeys(rest, 1), 1

    text = from_markov(step, {states[0]: 1}, lambda state: {"Ann": range(1 + states.index(state))}, 1)
    visits = [1, 0.5]
    while len(visits) < len(states) - 1:
        visits.append((visits[-1] + visits[-2]) / 2)
    assert worth(mediator, text)[:2] == (len(states), sum(visits) + 1)  # every play comes to the last


@pytest.mark.parametrize(
    ("result", "reason"),
    [
        (([1], {}), "expected 2 finite rewards"),
        (([1, float("nan")], {}), "expected 2 finite rewards"),
        (([1, 2], 0), "expected a dictionary"),
        (([1, 2], {0: 0.7, 1: 0.7}), "sum to at most 1"),
        (({0: 5, 1: 7}, {}), "expected the rewards in a list"),
        (None, "expected the rewards and a dictionary"),
    ],
)
def test_a_bad_step_is_refused_by_its_arguments(result, reason):
    with pytest.raises(InvalidInput, match=rf"step\(0, \('x', 'y'\)\).*{reason}"):
        from_markov(lambda state, joint: result, {0: 1}, [["x"], ["y"]], 0.5)


def test_endless_states_are_refused():
    with pytest.raises(LimitExceeded, match="max_rows"):
        from_markov(lambda state, joint: ([0], {state + 1: 1}), {0: 1}, [["x"]], 0.5, max_rows=100)


def test_openspiels_repeated_dilemma(mediator):
    """Its payoffs are 5 each for cooperating, and 10 for defecting alone."""
    game = pyspiel.load_game("repeated_game(stage_game=matrix_pd(),num_repetitions=10)")
    assert worth(mediator, from_openspiel(game), max_price=0)[2] == 0
    assert worth(mediator, from_openspiel(game))[:2] == (37, 100)
    assert worth(mediator, from_openspiel(game, discount=0.9))[:2] == (5, 100)
    with pytest.raises(InvalidInput, match="simultaneous game of perfect information"):
        from_openspiel(pyspiel.load_game("kuhn_poker"), discount=0.9)
