"""A payment rule of your own, in a run with `rule="external"`."""

from __future__ import annotations

import abc
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ._errors import Conflict, InvalidInput
from ._games.labelled import in_order
from ._messages import ENCODINGS
from ._transport.link import Link
from ._treeplex import Indices, Treeplex, Vector

_BINARY = dict.fromkeys(["Accept", "Content-Type"], ENCODINGS["binary"].media_type)


@dataclass(frozen=True, eq=False)
class LastRound:
    """What the mediator saw of a round."""

    round: int
    objective: float
    payments: Vector  # per seat
    obeyed: Vector  # per seat: the share of plays on which it did not leave
    weights: list[Vector]  # per seat: its strategy, or the share of the plays through each sequence
    # The ways in which sampled plays ended; none under full feedback.
    terminals: Indices  # from 1
    shares: Vector
    sequences: Indices  # [way, seat] the last ones


class Payer:
    """The party that gives a run's payments. Get one from `Run.payer` or `Mediator.payer`."""

    def __init__(self, link: Link, run_path: str) -> None:
        self._link = link
        self._path = f"{run_path}/rule"
        self._wait = f"wait={link.endpoint.hold}"
        rule = link.get(self._path, wait=link.endpoint.hold)
        infosets = [player["infosets"] for player in rule["players"]]
        self.feedback: str = rule["feedback"]
        self.reward_range: float = rule["reward_range"]
        self.trees = [
            Treeplex([each["parent"] for each in own], [len(each["actions"]) for each in own])
            for own in infosets
        ]
        self.obedient: list[Vector] = [  # zeros under concept none
            np.array(player["obedient"] or np.zeros(tree.sequences), float)
            for player, tree in zip(rule["players"], self.trees)
        ]
        self.most: list[float] = [player["most"] for player in rule["players"]]
        self.round = 0  # the one to pay for; 0 before `await_turn`, and once the run has finished
        self.budget_left = np.inf
        self.last: LastRound | None = None

    def await_turn(self) -> None:
        """Waits until a round needs its payments, or the run has finished."""
        self._read_turn(self._link.send("GET", f"{self._path}/turn?{self._wait}", None, _BINARY))

    def pay(self, payments: Sequence[ArrayLike]) -> None:
        """Gives the round's payments, a vector per seat, and waits for the next turn."""
        seats = in_order(payments, "payments")
        vectors = [np.asarray(in_order(vector, "payments"), "<f8") for vector in seats]
        shapes = [(tree.sequences,) for tree in self.trees]
        if [vector.shape for vector in vectors] != shapes:
            raise InvalidInput(f"expected a vector per seat, of the shapes {shapes}", field="payments")
        path = f"{self._path}/rounds/{self.round}/payments?{self._wait}"
        try:
            self._read_turn(self._link.send("POST", path, np.concatenate(vectors).tobytes(), _BINARY))
        except Conflict:
            refused = self.round
            self.await_turn()  # a mediator may have restarted and gone back, or the run have been stopped
            if self.round >= refused:
                raise

    def _read_turn(self, data: bytes) -> None:
        numbers = np.frombuffer(data, "<f8").astype(float)
        self.round, self.budget_left = int(numbers[0]), float(numbers[1])
        if len(numbers) == 2:
            self.last = None
            return
        seats = len(self.trees)
        ends = np.cumsum([seats, seats, *(tree.sequences for tree in self.trees)])
        payments, obeyed, *weights, rest = np.split(numbers[4:], ends)
        plays = rest.reshape(-1, 2 + seats)
        whole = plays.astype(np.intp)
        self.last = LastRound(
            int(numbers[2]),
            float(numbers[3]),
            payments,
            obeyed,
            weights,
            whole[:, 0],
            plays[:, 1],
            whole[:, 2:],
        )


class PaymentRule(abc.ABC):
    """Write `offer`, and pass the class as `run.play(..., rule=MyRule)`.

    It has `obedient`, `trees` and `most`, each with an entry per seat, and the `payer` with `round` and
    `budget_left`.
    """

    def __init__(self, payer: Payer) -> None:
        self.payer = payer
        self.obedient = payer.obedient
        self.trees = payer.trees
        self.most = payer.most

    @abc.abstractmethod
    def offer(self, last: LastRound | None) -> Sequence[ArrayLike]:
        """A vector per seat: what a play brings for each last sequence, in the game's units."""

    def play(self) -> None:
        """Pays until the run has finished."""
        self.payer.await_turn()
        while self.payer.round:
            self.payer.pay(self.offer(self.payer.last))
