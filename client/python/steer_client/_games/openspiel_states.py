"""An OpenSpiel game in which all move at once and see everything, as a Markov game.

Two positions are one state if the players observe the same, after the same number of steps. That an
observation tells all that matters is checked on a second way to each state, and is not proved.
"""

from __future__ import annotations

import itertools
import math
import random
from collections import defaultdict
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np

from .._errors import InvalidInput, LimitExceeded
from .markov import from_markov

NO_ACTION = 0  # what OpenSpiel takes from a player who sits out a simultaneous move
_PROBED_STEPS = 2000

_Key = tuple[int, Hashable]


def is_markov(game: Any) -> bool:
    kind = game.get_type()
    return bool(kind.dynamics.name == "SIMULTANEOUS" and kind.information.name == "PERFECT_INFORMATION")


def states_from_openspiel(game: Any, discount: float | None, max_rows: int) -> str:
    """With a discount under 1, the game's limit on the number of steps is dropped."""
    lister = _Lister(game, timed=discount is None or discount == 1)
    if lister.passes(max_rows):
        raise LimitExceeded(f"the game has more than {max_rows:,} rows", field="game", limit="max_rows")
    start = lister.settle(game.new_initial_state(), 0)[1]
    return from_markov(
        lister.step,
        start,
        lister.actions,
        1 if discount is None else discount,
        name_state=lister.name,
        max_rows=max_rows,
    )


def _after_chance(state: Any, chance: float = 1.0) -> Iterator[tuple[Any, float]]:
    if not state.is_chance_node():
        yield state, chance
        return
    for action, probability in state.chance_outcomes():
        if probability > 0:
            yield from _after_chance(state.child(action), chance * probability)


class _Lister:
    def __init__(self, game: Any, timed: bool) -> None:
        self._game = game
        self._timed = timed
        self._players = range(game.num_players())
        self._first: dict[_Key, tuple[Any, int]] = {}  # a position of each state, and its steps so far
        self._checked: set[_Key] = set()
        self._open_menus: list[dict[str, int]] = []  # of the state whose steps are being listed

    def name(self, key: _Key) -> str:
        state, steps = self._first[key]
        kind = self._game.get_type()
        seen = state.observation_string(0) if kind.provides_observation_string else str(state)
        label = " / ".join(line.strip() for line in seen.strip().splitlines()) or "start"
        return f"step {steps + 1}, {label}" if self._timed else label

    def actions(self, key: _Key) -> list[list[str]]:
        self._open_menus = self._menus(self._first[key][0])
        return [list(own) for own in self._open_menus]

    def step(self, key: _Key, joint: tuple[str, ...]) -> tuple[Any, dict[_Key, float]]:
        state, steps = self._first[key]
        after = self._apply(state, [own[label] for own, label in zip(self._open_menus, joint)])
        returns, chances = self.settle(after, steps + 1)
        return returns - (np.array(state.returns()) if steps else 0), chances

    def settle(self, state: Any, steps: int) -> tuple[Any, dict[_Key, float]]:
        """The expected returns once chance has moved, and the states that it leads to."""
        returns = np.zeros(len(self._players))
        chances: dict[_Key, float] = defaultdict(float)
        for after, chance in _after_chance(state):
            returns += chance * np.array(after.returns())
            if not after.is_terminal():
                chances[self._meet(after, steps)] += chance
            elif not self._timed and steps >= self._game.max_game_length():
                raise self._refusal(
                    "it ends before all its states are reached; give it more steps, which a discount drops"
                )
        return returns, chances

    def passes(self, max_rows: int) -> bool:
        """Whether random plays already meet more rows than that, which is far quicker than listing them.

        The plays go on while most states that they meet are new.
        """
        positions = self._wander(random.Random(0))
        met: set[_Key] = set()
        rows = 0
        while rows <= max_rows:
            known = len(met)
            for state, steps in itertools.islice(positions, _PROBED_STEPS):
                key = self._key(state, steps)
                if key not in met:
                    met.add(key)
                    rows += math.prod(map(len, self._menus(state)))
            if len(met) - known < _PROBED_STEPS / 2:
                break
        return rows > max_rows

    def _wander(self, rng: random.Random) -> Iterator[tuple[Any, int]]:
        """The positions of one random play after another, each with its steps so far."""
        steps = 1
        while steps > 0:
            state, steps = self._game.new_initial_state(), 0
            while not state.is_terminal():
                if state.is_chance_node():
                    actions, chances = zip(*state.chance_outcomes())
                    state = state.child(rng.choices(actions, chances)[0])
                    continue
                yield state, steps
                state = self._apply(state, [rng.choice(list(own.values())) for own in self._menus(state)])
                steps += 1

    def _key(self, state: Any, steps: int) -> _Key:
        return steps if self._timed else 0, self._observe(state)

    def _refusal(self, reason: str) -> InvalidInput:
        return InvalidInput(f"cannot import {self._game} by its states: {reason}", field="game")

    def _observe(self, state: Any) -> Hashable:
        kind = self._game.get_type()
        if kind.provides_observation_string:
            return tuple(state.observation_string(player) for player in self._players)
        if kind.provides_observation_tensor:
            return tuple(tuple(state.observation_tensor(player)) for player in self._players)
        return str(state)

    def _meet(self, state: Any, steps: int) -> _Key:
        key = self._key(state, steps)
        first, _ = self._first.setdefault(key, (state, steps))
        comparable = self._timed or steps + 1 < self._game.max_game_length()
        if first is not state and key not in self._checked and comparable:
            self._checked.add(key)
            if not _same(self._outlook(first), self._outlook(state)):
                raise self._refusal(f"positions that look alike, as {self.name(key)!r}, go on differently")
        return key

    def _menus(self, state: Any) -> list[dict[str, int]]:
        """Each player's actions by their labels."""
        menus = []
        for player in self._players:
            moves = state.is_simultaneous_node() or state.current_player() == player
            legal = state.legal_actions(player) if moves else []
            labels = [state.action_to_string(player, action) for action in legal]
            if len({" ".join(label.split()) for label in labels} - {""}) < len(labels):
                labels = [f"{label} ({action})" for label, action in zip(labels, legal)]
            menus.append(dict(zip(labels, legal)) or {"wait": NO_ACTION})
        return menus

    @staticmethod
    def _apply(state: Any, joint: list[int]) -> Any:
        if not state.is_simultaneous_node():
            return state.child(joint[state.current_player()])
        after = state.clone()
        after.apply_actions(joint)
        return after

    def _outlook(self, state: Any) -> dict[Hashable, Any]:
        """For each joint action and what is then observed: its chance, and that times the rewards."""
        outlook: dict[Hashable, Any] = defaultdict(float)
        before = np.array(state.returns())
        for joint in itertools.product(*(own.values() for own in self._menus(state))):
            for after, chance in _after_chance(self._apply(state, list(joint))):
                seen = None if after.is_terminal() else self._observe(after)
                outlook[joint, seen] += chance * np.array([1, *(after.returns() - before)])
        return outlook


def _same(one: dict[Hashable, Any], other: dict[Hashable, Any]) -> bool:
    return one.keys() == other.keys() and np.allclose(list(one.values()), [other[key] for key in one])
