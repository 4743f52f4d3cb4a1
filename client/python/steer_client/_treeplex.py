"""A seat's decision problem, with the passes over it that learners are made of.

Information sets are grouped by depth, and a pass handles a whole depth in a few numpy calls. So Python's
share of the cost grows with the number of moves in a play, not with the size of the game.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InvalidInput
from ._games.labelled import in_order

Vector = NDArray[np.float64]
Indices = NDArray[np.intp]


@dataclass(frozen=True, eq=False)
class _Level:
    """The information sets of one depth, with their sequences laid end to end."""

    sequences: Indices
    starts: Indices  # per set, where it begins in `sequences`
    parents: Indices  # per set
    owners: Indices  # per entry of `sequences`, the position of its set


class Treeplex:
    """The tree of one player's information sets and actions.

    Sequence 0 is the empty one. Set j follows the sequence `parent[j]`, and its action a is the sequence
    `first[j] + a`, for a below `actions[j]`. Parents come first.

    Vectors have an entry per sequence. A *behaviour* has each action's probability at its set. A *strategy*
    is in sequence form: it has the product of those probabilities along the way. Entry 0 of both is 1.
    """

    def __init__(self, parent: ArrayLike, actions: ArrayLike) -> None:
        self.parent: Indices = np.array(in_order(parent, "parent"), np.intp)
        self.actions: Indices = np.array(in_order(actions, "actions"), np.intp)
        self.first: Indices = 1 + np.cumsum(self.actions) - self.actions
        self.infosets = len(self.actions)
        self.sequences = 1 + int(self.actions.sum())
        if self.parent.shape != self.actions.shape or np.any(
            (self.actions < 1) | (self.parent < 0) | (self.parent >= self.first)
        ):
            raise InvalidInput("each information set needs an action, and a parent that comes before it")
        self._owner = np.repeat(np.arange(self.infosets), self.actions)  # of the sequences from 1
        self._levels = self._group_by_depth()

    def __repr__(self) -> str:
        return f"<Treeplex of {self.infosets} information sets and {self.sequences} sequences>"

    def behaviour(self, weights: Vector) -> Vector:
        """Plays each set's actions in proportion to their positive weights, or uniformly if there are none.

        Of regrets this is regret matching. Of a strategy it is the behaviour that gives it.
        """
        positive = np.maximum(in_order(weights, "weights")[1:], 0.0)
        total = np.bincount(self._owner, positive)[self._owner]
        behaviour = np.ones(self.sequences)
        behaviour[1:] /= self.actions[self._owner]
        np.divide(positive, total, out=behaviour[1:], where=total != 0)
        return behaviour

    def uniform(self) -> Vector:
        """The behaviour that plays each set's actions with equal chances."""
        return self.behaviour(np.zeros(self.sequences))

    def strategy(self, behaviour: Vector) -> Vector:
        """The sequence form of a behaviour."""
        strategy = np.array(in_order(behaviour, "behaviour"), float)
        strategy[0] = 1.0
        for level in self._levels:
            strategy[level.sequences] *= strategy[level.parents][level.owners]
        return strategy

    def regrets(self, behaviour: Vector, utility: Vector) -> Vector:
        """Counterfactual regrets: how much more each action is worth than its set is under the behaviour."""
        return self._advantages(utility, np.add, np.asarray(in_order(behaviour, "behaviour")))

    def softmax(self, utility: Vector) -> Vector:
        """The behaviour that maximises utility plus the dilated entropy.

        Of the summed utilities times a step size, this is multiplicative weights on a tree.
        """
        return self.behaviour(np.exp(self._advantages(utility, np.logaddexp)))

    def best_response(self, utility: Vector) -> Vector:
        """A behaviour that gets the most from `utility`. It mixes evenly between actions that tie."""
        return self.behaviour((self._advantages(utility, np.maximum) == 0).astype(float))

    def sample(self, behaviour: Vector, infosets: Indices, rng: np.random.Generator) -> Indices:
        """An action for each entry of `infosets`, drawn independently."""
        cumulative = np.cumsum(in_order(behaviour, "behaviour"))
        first, actions = self.first[infosets], self.actions[infosets]
        points = rng.uniform(cumulative[first - 1], cumulative[first + actions - 1])
        drawn: Indices = np.minimum(np.searchsorted(cumulative, points, side="right") - first, actions - 1)
        return drawn

    def _advantages(self, utility: Vector, join: np.ufunc, weights: Vector | None = None) -> Vector:
        """From the leaves up: each action's value less its set's, which `join` makes of the weighted ones."""
        values = np.array(in_order(utility, "utility"), float)
        for level in reversed(self._levels):
            of_actions = values[level.sequences]
            weighted = of_actions if weights is None else weights[level.sequences] * of_actions
            of_sets = join.reduceat(weighted, level.starts)
            values[level.sequences] = of_actions - of_sets[level.owners]
            np.add.at(values, level.parents, of_sets)
        values[0] = 0.0
        return values

    def _group_by_depth(self) -> list[_Level]:
        owner = self._owner.tolist()
        depths: list[int] = []
        for parent in self.parent.tolist():
            depths.append(depths[owner[parent - 1]] + 1 if parent else 0)
        if not depths:
            return []
        levels = []
        for sets in np.split(np.argsort(depths, kind="stable"), np.cumsum(np.bincount(depths))[:-1]):
            starts = np.cumsum(self.actions[sets]) - self.actions[sets]
            owners = np.repeat(np.arange(len(sets)), self.actions[sets])
            sequences = (self.first[sets] - starts)[owners] + np.arange(len(owners))
            levels.append(_Level(sequences, starts, self.parent[sets], owners))
        return levels
