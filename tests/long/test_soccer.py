"""A larger game of OpenSpiel's, by its states."""

import pyspiel

from steer_client import from_openspiel


def test_openspiels_soccer(mediator):
    """With all on its side, player 1 scores: every value lies between the quickest goal and none."""
    text = from_openspiel(pyspiel.load_game("markov_soccer"), discount=0.9)
    found = mediator.create_run(text, solve_only=True, objective="player:1").equilibrium()
    assert 0.9**8 < found["value"] < 0.9**2 and found["prices"][1] > 0
