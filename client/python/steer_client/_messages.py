"""The messages of a round, in both encodings. protocol/openapi.yaml gives their layout."""

from __future__ import annotations

import json
import struct
from dataclasses import dataclass
from typing import Any, Protocol, Union

import numpy as np
from numpy.typing import NDArray

from ._treeplex import Indices, Vector

JSON = "application/json"


@dataclass(frozen=True)
class Offer:
    """A round's payment function, published before anyone plays that round."""

    round: int  # from 1; 0 once the run has finished
    form: str  # none, per_play, sandbox, exploring, per_sequence, or one that a later version has
    alpha: float  # in reward ranges; the others are in the game's units
    bonus: float
    compensation: float
    most: float  # no payment of this round is larger
    cut: float = 0.0  # the share that an allowance took off the largest amount. Those above are what is left
    posted: bool = False  # the target's posted prices are added to the formula; `Seat.payments` has them


@dataclass(frozen=True, eq=False)
class Results:
    """What a round of sampled plays brought a seat, with an entry per play. The order tells nothing.

    In a Markov game there is an entry for each action in turn, with the sums from there to the play's end.
    """

    sequence: Indices  # the seat's last sequence, which fixes all its earlier ones
    utility: Vector  # without the payment
    payment: Vector

    @property
    def reward(self) -> Vector:
        return self.utility + self.payment


@dataclass(frozen=True, eq=False)
class Steps:
    """In a Markov game, what came of each of a seat's last actions, in their order."""

    play: Indices  # its position among the round's plays. Each seat has them in an order of its own
    sequence: Indices  # the action that was taken
    utility: Vector  # the step's, without the payment
    payment: Vector
    next: Indices  # an information set, or -1 if the play has ended
    ended: NDArray[np.bool_]  # by the game's rules
    cut_off: NDArray[np.bool_]  # by the discount: the game would have gone on at `next`

    @property
    def reward(self) -> Vector:
        return self.utility + self.payment


_STEP_RECORD = np.dtype(
    [("reward", "<f8"), ("payment", "<f8"), *((name, "<i4") for name in ("play", "sequence", "next", "fate"))]
)
_FATES = ("goes_on", "ended", "cut_off")


def _steps(records: NDArray[Any]) -> Steps | None:
    if not len(records):
        return None
    play, sequence, following = (records[name].astype(np.intp) for name in ("play", "sequence", "next"))
    utility, payment = (records[name].astype(float) for name in ("reward", "payment"))
    return Steps(play, sequence, utility, payment, following, records["fate"] == 1, records["fate"] == 2)


def _json_steps(reply: dict[str, Any]) -> Steps | None:
    records = [
        (
            *(step[name] for name in ("reward", "payment", "play", "sequence")),
            -1 if step["next"] is None else step["next"],
            _FATES.index(step["fate"]),
        )
        for step in reply.get("steps", ())
    ]
    return _steps(np.array(records, _STEP_RECORD)) if records else None


def _binary_steps(data: bytes, after: int) -> Steps | None:
    return _steps(np.frombuffer(data, _STEP_RECORD, offset=after + -after % 8)) if len(data) > after else None


@dataclass(frozen=True, eq=False)
class Prompts:
    """The round goes on: the seat must move at these information sets."""

    step: int
    infosets: Indices
    steps: Steps | None = None


@dataclass(frozen=True, eq=False)
class RoundEnd:
    feedback: Vector | Results
    payment: float  # expected, under full feedback
    offer: Offer  # the next round's
    missed: int = 0  # the rounds in a row, up to this one, in which a stand-in moved
    steps: Steps | None = None


Reply = Union[Prompts, RoundEnd]


class Encoding(Protocol):
    media_type: str

    def write_strategy(self, strategy: Vector) -> bytes: ...
    def write_moves(self, step: int, actions: Indices) -> bytes: ...
    def read_offer(self, data: bytes) -> Offer: ...
    def read_reply(self, data: bytes) -> Reply: ...


class _Json:
    media_type = JSON

    def write_strategy(self, strategy: Vector) -> bytes:
        return json.dumps({"strategy": strategy.tolist()}).encode()

    def write_moves(self, step: int, actions: Indices) -> bytes:
        return json.dumps({"step": step, "actions": actions.tolist()}).encode()

    def read_offer(self, data: bytes) -> Offer:
        return self._offer(json.loads(data))

    def read_reply(self, data: bytes) -> Reply:
        reply = json.loads(data)
        if "prompts" in reply:
            return Prompts(reply["step"], np.array(reply["prompts"], np.intp), _json_steps(reply))
        offer, missed = self._offer(reply["offer"]), reply.get("missed", 0)
        if "utility" in reply:
            return RoundEnd(np.array(reply["utility"], float), reply["payment"], offer, missed)
        columns = reply["results"]
        utility, payment = (np.array(columns[name], float) for name in ("utility", "payment"))
        results = Results(np.array(columns["sequence"], np.intp), utility, payment)
        return RoundEnd(results, 0.0, offer, missed, _json_steps(reply))

    @staticmethod
    def _offer(offer: dict[str, Any]) -> Offer:
        payment = offer["payment"]
        bonus, compensation, most = (float(payment[name]) for name in ("bonus", "compensation", "most"))
        added = float(payment.get("cut", 0)), bool(payment.get("posted"))
        return Offer(
            offer["round"], payment["form"], float(offer["alpha"]), bonus, compensation, most, *added
        )


class _Binary:
    media_type = "application/octet-stream"

    _STEP = struct.Struct("<I")
    _HEAD = struct.Struct("<IIqQd")
    _OFFER = struct.Struct("<qQdddd")
    _FORMS = ("none", "per_play", "sandbox", "exploring", "per_sequence")
    _UTILITY, _PROMPTS, _RESULTS = 1, 2, 3

    def write_strategy(self, strategy: Vector) -> bytes:
        return strategy.astype("<f8", copy=False).tobytes()

    def write_moves(self, step: int, actions: Indices) -> bytes:
        return self._STEP.pack(step) + actions.astype("<i4").tobytes()

    def read_offer(self, data: bytes) -> Offer:
        number, form, *amounts = self._OFFER.unpack(data)
        return Offer(number, self._FORMS[form] if form < len(self._FORMS) else "unknown", *amounts)

    def read_reply(self, data: bytes) -> Reply:
        kind, step, _, count, expected_payment = self._HEAD.unpack_from(data)
        start = self._HEAD.size + self._OFFER.size
        if kind == self._PROMPTS:
            infosets = np.frombuffer(data, "<i4", count, start).astype(np.intp)
            return Prompts(step, infosets, _binary_steps(data, start + 4 * count))
        offer = self.read_offer(data[self._HEAD.size : start])
        utility = np.frombuffer(data, "<f8", count, start).astype(float)
        if kind == self._UTILITY:
            return RoundEnd(utility, expected_payment, offer, step)
        if kind != self._RESULTS:
            raise ValueError(f"its kind is {kind}")
        payment = np.frombuffer(data, "<f8", count, start + utility.nbytes).astype(float)
        sequence = np.frombuffer(data, "<i4", count, start + 2 * utility.nbytes).astype(np.intp)
        steps = _binary_steps(data, start + 20 * count)
        return RoundEnd(Results(sequence, utility, payment), 0.0, offer, step, steps)


ENCODINGS: dict[str, Encoding] = {"binary": _Binary(), "json": _Json()}

# What a reader raises on bytes that are not its message.
MALFORMED = (LookupError, OverflowError, TypeError, ValueError, struct.error)
