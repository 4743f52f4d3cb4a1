"""One player's place in a run: what it knows, and the steps of a round."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._errors import Conflict, InvalidInput, SteerError
from ._link import Link
from ._messages import ENCODINGS, MALFORMED, Offer, Prompts, Reply, Results, RoundEnd
from ._treeplex import Indices, Treeplex, Vector

_Message = TypeVar("_Message")
_OPENING = Prompts(0, np.empty(0, np.intp))


class Seat:
    """Get one from `Run.seat` or `Mediator.seat`. One thread uses it at a time.

    A seat that was played before goes on where it was left, even in the middle of a round.
    """

    def __init__(self, link: Link, run_path: str, player: int) -> None:
        self._link = link
        self._path = f"{run_path}/players/{player:d}"
        self._encoding = ENCODINGS[link.endpoint.encoding]
        self._headers = {"Accept": self._encoding.media_type, "Content-Type": self._encoding.media_type}

        seat = link.get(self._path)
        infosets = seat["infosets"]
        self.player: int = seat["player"]  # from 1
        self.players: int = seat["players"]
        self.name: str = seat["name"]
        self.learner: str = seat["learner"]  # what the run's creator chose
        self.feedback: str = seat["feedback"]  # full or trajectory
        self.rounds: int = seat["rounds"]
        self.playouts: int = seat["playouts"]
        self.seed: int = seat["seed"]
        self.payoff_min: float = seat["payoff_min"]
        self.payoff_max: float = seat["payoff_max"]
        self.payment_max: float = seat["payment_max"]
        self.infoset_labels: list[str] = [infoset["label"] for infoset in infosets]
        self.action_labels: list[list[str]] = [infoset["actions"] for infoset in infosets]
        self.tree = Treeplex([infoset["parent"] for infoset in infosets], list(map(len, self.action_labels)))
        self.obedient: Vector | None = None if seat["obedient"] is None else np.array(seat["obedient"], float)

        self.offer: Offer  # of the open round
        self.last_feedback: Vector | Results | None = None  # of the round before, if this seat was told it
        self._prompts = _OPENING
        self._catch_up()

    def __repr__(self) -> str:
        return f"<Seat {self._path} at {self._link.endpoint.url}>"

    def __deepcopy__(self, memo: object) -> Seat:
        """A seat exists once, at the mediator. So a copy of a learner or environment shares it."""
        return self

    def __reduce__(self) -> str:
        raise TypeError("a Seat holds a token and is not pickled; take it again with Mediator.seat")

    @property
    def finished(self) -> bool:
        return self.offer.round == 0

    @property
    def prompts(self) -> Indices:
        """Under trajectory feedback, the information set of each play that waits for this seat's move."""
        return self._prompts.infosets

    def submit(self, strategy: ArrayLike) -> Vector:
        """Plays a round under full feedback. Returns the utility vector, payments included."""
        vector = np.asarray(strategy, float)
        if vector.ndim != 1 or not np.isfinite(vector).all():
            raise InvalidInput("a strategy is a flat vector of finite numbers", field="strategy")
        utility = self._post("strategy", self._encoding.write_strategy(vector))
        if not isinstance(utility, np.ndarray):
            raise SteerError("the mediator answered a strategy without a utility vector")
        return utility

    def move(self, actions: ArrayLike = ()) -> Results | None:
        """Takes a step under trajectory feedback, with an action for each of `prompts`.

        A round opens with no prompts. Returns its results once it is over; until then None, with new prompts.
        """
        body = self._encoding.write_moves(self._prompts.step, self._checked(actions))
        try:
            results = self._post("moves", body)
        except Conflict:
            # A mediator that restarts deals the open round again.
            if self._prompts is _OPENING:
                raise
            self._catch_up()
            return None
        if isinstance(results, np.ndarray):
            raise SteerError("the mediator answered moves with a utility vector")
        return results

    def close(self) -> None:
        """Drops the connection. The seat stays open at the mediator, and the run waits for it."""
        self._link.close()

    def _checked(self, actions: ArrayLike) -> Indices:
        moves = np.asarray(actions)
        if moves.shape != self.prompts.shape or (moves.size and moves.dtype.kind not in "iub"):
            raise InvalidInput(
                f"expected {len(self.prompts)} integer actions, one per prompt, not {moves.dtype} of shape "
                f"{moves.shape}",
                field="actions",
            )
        legal = (moves >= 0) & (moves < self.tree.actions[self.prompts])
        if not legal.all():
            at = legal.argmin()
            infoset = self.prompts[at]
            raise InvalidInput(
                f"information set {infoset} ({self.infoset_labels[infoset]}) has no action {moves[at]}",
                field="actions",
            )
        return moves.astype(np.intp, copy=False)

    def _post(self, route: str, body: bytes) -> Vector | Results | None:
        if self.finished:
            raise Conflict("the run has finished")
        data = self._link.send("POST", f"{self._path}/rounds/{self.offer.round}/{route}", body, self._headers)
        reply = _decode(self._encoding.read_reply, data)
        self._take(reply)
        return reply.feedback if isinstance(reply, RoundEnd) else None

    def _take(self, reply: Reply) -> None:
        if isinstance(reply, RoundEnd):
            self.offer, self.last_feedback, self._prompts = reply.offer, reply.feedback, _OPENING
        else:
            self._prompts = reply

    def _catch_up(self) -> None:
        self._prompts = _OPENING
        if latest := self._fetch("latest"):
            self._take(_decode(self._encoding.read_reply, latest))
        self.offer = _decode(self._encoding.read_offer, self._fetch("offer"))

    def _fetch(self, route: str) -> bytes:
        return self._link.send("GET", f"{self._path}/{route}", None, self._headers)


def _decode(reader: Callable[[bytes], _Message], data: bytes) -> _Message:
    try:
        return reader(data)
    except MALFORMED as error:
        raise SteerError(f"the mediator's reply is malformed: {error}") from None
