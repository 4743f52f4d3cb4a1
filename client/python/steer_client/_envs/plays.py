"""A round's plays as one seat sees them, each at a position of its own.

In a tree the mediator names no play: it sorts prompts and results, and deals the actions for one set to that
set's plays at random. But a seat recalls its own moves. So plays with the same last sequence are alike to it,
and whatever follows that sequence may be dealt among their positions. That is done here, by the seat's own
random numbers. Each position then has a play with the game's true chances, and tells nothing of any other
seat's positions. In a Markov game the mediator itself gives each seat positions of its own.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._messages import Results, Steps
from .._seat import Seat
from .._treeplex import Indices, Vector

Flags = NDArray[np.bool_]


class Outcome(NamedTuple):
    """What a step brought each position."""

    utility: Vector
    payment: Vector
    ended: Flags
    cut_off: Flags


class Plays:
    """`sets` has the information set that each position shows, and `moves` whether it waits for a move there.

    One more set, `idle`, stands for none. It has one action, and no advice.
    """

    def __init__(self, seat: Seat) -> None:
        tree, count = seat.tree, seat.playouts
        self.seat = seat
        self.count = count
        self.idle = tree.infosets
        self.actions: Indices = np.append(tree.actions, 1)
        self.advice: Indices = np.full(tree.infosets + 1, -1)
        if seat.obedient is not None:
            advised = np.flatnonzero(seat.obedient[1:]) + 1
            owners = np.searchsorted(tree.first, advised, side="right") - 1
            rising = np.lexsort((-advised, seat.obedient[advised]))  # the likeliest is written last
            self.advice[owners[rising]] = (advised - tree.first[owners])[rising]
        self._rng = np.random.default_rng([seat.seed, seat.player])
        self._all = np.arange(count)
        self._no, self._yes, self._idle = (
            np.zeros(count, bool),
            np.ones(count, bool),
            np.full(count, self.idle),
        )
        self.nothing = Outcome(np.zeros(count), np.zeros(count), self._no, self._no)
        # These are replaced and never written to, so that they can be shared.
        self.sets: Indices = self._idle
        self.moves: Flags = self._no
        self.outcome = self.nothing
        self._sequences = np.zeros(count, np.intp)
        self._none = self._all[:0]
        self._prompted: Indices = self._none  # each prompt's position
        self._under_way = self._no
        self.hear(None)

    @property
    def is_to_move(self) -> bool:
        return len(self._prompted) > 0

    def answer(self, actions: Indices | list[int]) -> Indices:
        """Takes an action per position, and gives one per prompt. One that its set lacks wraps round."""
        prompts = self.seat.prompts
        if self.count == 1:
            taken: Indices = np.array([actions[0] % self.actions.item(prompts.item())])
        else:
            taken = np.asarray(actions)[self._prompted] % self.actions[prompts]
            self._sequences[self._prompted] = self.seat.tree.first[prompts] + taken
        self._under_way = self.moves
        self.sets, self.moves, self._prompted = self._idle, self._no, self._none
        return taken

    def hear(self, results: Results | None) -> None:
        """Follows the seat's last reply, which ended the round if it had results."""
        prompts = self.seat.prompts
        if results is None and self.seat.finished:  # the run was stopped, and has dropped this round
            self.outcome = self.nothing._replace(cut_off=self._under_way if self.seat.discount else self._yes)
        if self.seat.discount:
            self._hear_steps(self.seat.steps)
            return
        if results is not None:
            utility, payment = results.utility, results.payment
            if self.count > 1:
                order = self._place(results.sequence).argsort()
                utility, payment = utility[order], payment[order]
            self.outcome = Outcome(utility, payment, self._yes, self._no)
        if not len(prompts):
            self._sequences.fill(0)
        elif self.count == 1:
            self.sets, self.moves, self._prompted = prompts, self._yes, self._all
        else:
            self._prompted = self._place(self.seat.tree.parent[prompts])
            self.sets = self._idle.copy()
            self.sets[self._prompted] = prompts
            self.moves = self.sets != self.idle

    def take_outcome(self) -> Outcome:
        outcome, self.outcome = self.outcome, self.nothing
        return outcome

    def describe(self) -> str:
        """The first position, in words."""
        infoset = self.sets.item(0)
        if not self.moves[0]:
            return "not to move"
        advised = self.advice[infoset] >= 0
        actions = self.seat.action_labels[infoset]
        advice = f"; advised {actions[self.advice[infoset]]}" if advised else ""
        return f"at {self.seat.infoset_labels[infoset]}, with the actions {', '.join(actions)}{advice}"

    def forget_ended(self) -> None:
        """A play that was cut off shows the set where it would have gone on, until this."""
        self.sets = np.where(self.moves, self.sets, self.idle)

    def _hear_steps(self, steps: Steps | None) -> None:
        prompts, self.sets = self.seat.prompts, self._idle.copy()
        self._prompted = self._all[: len(prompts)]
        if steps is not None:
            columns = steps.utility, steps.payment, steps.ended, steps.cut_off
            self.outcome = Outcome._make(np.zeros(self.count, column.dtype) for column in columns)
            for whole, column in zip(self.outcome, columns):
                whole[steps.play] = column
            self.sets[steps.play[steps.cut_off]] = steps.next[steps.cut_off]
            self._prompted = steps.play[~(steps.ended | steps.cut_off)][: len(prompts)]
        self.sets[self._prompted] = prompts
        self.moves = self._no.copy()
        self.moves[self._prompted] = True

    def _place(self, sequences: Indices) -> Indices:
        """For each entry a position of its own, drawn among those that have that last sequence."""
        shuffled = self._rng.permutation(self.count)
        positions = shuffled[self._sequences[shuffled].argsort(kind="stable")]
        order = sequences.argsort(kind="stable")
        wanted = sequences[order]
        ranks = self._all[: len(wanted)] - wanted.searchsorted(wanted)
        found = np.empty(len(wanted), np.intp)
        found[order] = positions.take(self._sequences[positions].searchsorted(wanted) + ranks, mode="clip")
        if (self._sequences[found] != sequences).any() or np.bincount(found).max() > 1:
            return shuffled[: len(sequences)]  # somebody else made some of this round's moves
        return found
