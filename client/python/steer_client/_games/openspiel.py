"""OpenSpiel games as the text of an .efg file, or of an .nfg file if all players move once and at once.

OpenSpiel's own exporters do not serve: they lose information sets, or take no simultaneous moves. Here a
player's information-state string is the information set, and its label. A simultaneous move becomes the
players' moves in order, each made from the state before any of them, so that none sees another's.

Listing a tree from Python is slow, so its size is first estimated from random plays (Knuth, "Estimating the
efficiency of backtrack programs", 1975). That refuses chess after a few moves.
"""

from __future__ import annotations

import itertools
import random
import warnings
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from .._errors import InvalidInput, LimitExceeded
from .gambit import header, labels, quote, reals
from .openspiel_states import NO_ACTION, is_markov, states_from_openspiel
from .payoffs import from_payoffs

_PROBES = 200


def from_openspiel(game: Any, *, max_nodes: int = 1_000_000, discount: float | None = None) -> str:
    """The text of a `pyspiel` game, for `Mediator.create_run`. OpenSpiel's player 0 is player 1.

    A game in which all move at once and see everything becomes a Markov game if a discount is given, or if it
    cannot be listed as a tree. A discount under 1 takes the place of its limit on the number of steps.
    """
    if discount is not None and not is_markov(game):
        raise InvalidInput(
            f"a discount needs a simultaneous game of perfect information, and {game} is none; "
            "create_run takes one too, to repeat a game in strategic form",
            field="discount",
        )
    kind = game.get_type()
    if kind.dynamics.name == "MEAN_FIELD":
        raise _unfit(game, "it is a mean-field game, which has no tree")
    if kind.chance_mode.name == "SAMPLED_STOCHASTIC":
        raise _unfit(game, "it only samples its chance moves, so their probabilities cannot be listed")
    has_tree = kind.provides_information_state_string
    if is_markov(game) and (
        discount is not None or not has_tree or _seems_larger(_Node.at(game.new_initial_state()), max_nodes)
    ):
        return _markov_game(game, discount, max_nodes)
    if not has_tree:
        raise _unfit(game, "it has no information states, so what its players know is not defined")
    root = _Node.at(game.new_initial_state())
    if _seems_larger(root, max_nodes):
        raise _too_large(game, f"random plays put it at more than {max_nodes:,} nodes.")
    if kind.information.name == "ONE_SHOT" and root.state.is_simultaneous_node():
        return _strategic_form(game, root.state)
    writer = _TreeWriter(game)
    lines = list(itertools.islice(writer.lines(root), max_nodes + 1))
    if len(lines) > max_nodes:
        raise _too_large(game, f"it has more than {max_nodes:,} nodes.")
    if writer.forgetful:
        warnings.warn(
            f"some information states of {game} forget what the player saw or did, such as "
            f"{writer.forgetful}. Steering needs perfect recall, so they were split by the player's past.",
            stacklevel=2,
        )
    return "\n".join([header("EFG 2", str(game), game.num_players()), *lines, ""])


def _markov_game(game: Any, discount: float | None, max_nodes: int) -> str:
    try:
        return states_from_openspiel(game, discount, max_nodes)
    except LimitExceeded:
        hint = "" if discount else " A discount in place of its limit on steps may make it smaller."
        raise _too_large(
            game, f"its states times its joint actions are more than {max_nodes:,}.{hint}"
        ) from None


def _unfit(game: Any, reason: str) -> InvalidInput:
    return InvalidInput(f"cannot import {game}: {reason}", field="game")


def _too_large(game: Any, evidence: str) -> LimitExceeded:
    return LimitExceeded(
        f"{game} is too large to list: {evidence} Choose smaller parameters, or call from_openspiel with a "
        "larger max_nodes",
        field="game",
        limit="max_nodes",
    )


class _Node(NamedTuple):
    """A state, and the part of its simultaneous move that has been chosen."""

    state: Any
    joint: tuple[int, ...] | None  # None if the move is not simultaneous

    @staticmethod
    def at(state: Any) -> _Node:
        return _Node._choosing(state, ()) if state.is_simultaneous_node() else _Node(state, None)

    @staticmethod
    def _choosing(state: Any, joint: tuple[int, ...]) -> _Node:
        while len(joint) < state.num_players():
            if state.legal_actions(len(joint)):
                return _Node(state, joint)
            joint += (NO_ACTION,)
        after = state.clone()
        after.apply_actions(list(joint))
        return _Node.at(after)

    def player(self) -> int:
        return int(self.state.current_player()) if self.joint is None else len(self.joint)

    def actions(self) -> list[int]:
        """Empty at a terminal."""
        state = self.state
        return list(state.legal_actions() if self.joint is None else state.legal_actions(len(self.joint)))

    def child(self, action: int) -> _Node:
        if self.joint is None:
            return _Node.at(self.state.child(action))
        return _Node._choosing(self.state, (*self.joint, action))


def _seems_larger(root: _Node, max_nodes: int) -> bool:
    """Along a random play, the products of the branching factors sum to the tree's size on average."""
    rng = random.Random(0)
    total = 0
    for _ in range(_PROBES):
        node, width = root, 1
        while actions := node.actions():
            width *= len(actions)
            total += width
            if total > max_nodes * _PROBES:
                return True
            node = node.child(rng.choice(actions))
    return False


def _strategic_form(game: Any, state: Any) -> str:
    actions = [state.legal_actions(player) for player in range(game.num_players())]
    returns = []
    for profile in itertools.product(*actions):
        after = state.clone()
        after.apply_actions(list(profile))
        returns.append(after.returns())
    names = [[state.action_to_string(player, action) for action in own] for player, own in enumerate(actions)]
    payoffs = np.transpose(returns).reshape(len(actions), *map(len, actions))
    return from_payoffs(payoffs, actions=names, title=str(game), table="matrices")


class _TreeWriter:
    """Writes nodes in preorder. An information set or outcome is spelt out once, then given by its number."""

    def __init__(self, game: Any) -> None:
        self.forgetful = ""  # an information state that had to be split
        self._players = range(game.num_players())
        self._infosets: list[dict[object, int]] = [{} for _ in self._players]
        self._states: set[tuple[int, str]] = set()
        self._chance_nodes = itertools.count(1)
        self._outcomes: dict[tuple[float, ...], int] = {}

    def lines(self, root: _Node) -> Iterator[str]:
        # With each node goes each player's last information set and action on the way there.
        stack: list[tuple[_Node, tuple[object, ...]]] = [(root, tuple(None for _ in self._players))]
        while stack:
            node, past = stack.pop()
            if node.state.is_terminal():
                yield self._terminal(node.state)
            elif node.state.is_chance_node():
                outcomes = node.state.chance_outcomes()
                yield self._chance(node.state, outcomes)
                stack.extend((node.child(action), past) for action, _ in reversed(outcomes))
            else:
                player, actions = node.player(), node.actions()
                number, line = self._decision(node.state, player, actions, past[player])
                yield line
                for action in reversed(actions):
                    stack.append(
                        (node.child(action), (*past[:player], (number, action), *past[player + 1 :]))
                    )

    def _terminal(self, state: Any) -> str:
        payoffs = tuple(state.returns())
        if payoffs in self._outcomes:
            return f't "" {self._outcomes[payoffs]}'
        number = self._outcomes[payoffs] = len(self._outcomes) + 1
        return f't "" {number} "" {{ {reals(payoffs)} }}'

    def _chance(self, state: Any, outcomes: list[tuple[int, float]]) -> str:
        chance = state.current_player()
        moves = " ".join(
            f"{quote(state.action_to_string(chance, action))} {float(probability)!r}"
            for action, probability in outcomes
        )
        return f'c "" {next(self._chance_nodes)} "" {{ {moves} }} 0'

    def _decision(self, state: Any, player: int, actions: list[int], past: object) -> tuple[int, str]:
        label = state.information_state_string(player)
        known, key = self._infosets[player], (label, past, *actions)
        if key in known:
            return known[key], f'p "" {player + 1} {known[key]} 0'
        if (player, label) in self._states:
            self.forgetful = self.forgetful or f"player {player + 1}'s {label!r}"
        self._states.add((player, label))
        number = known[key] = len(known) + 1
        names = labels(state.action_to_string(player, action) for action in actions)
        return number, f'p "" {player + 1} {number} {quote(label)} {names} 0'
