"""One player's place in a run: what it knows, and the steps of a round."""

from __future__ import annotations

import json
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ._errors import Conflict, InvalidInput, SteerError
from ._games.labelled import entries, in_order, is_labelled, is_series, unmatched
from ._messages import ENCODINGS, JSON, MALFORMED, Offer, Prompts, Reply, Results, RoundEnd, Steps
from ._played_by import HEADER, checked_name
from ._transport.link import Link, parse_json
from ._treeplex import Indices, Treeplex, Vector

_Message = TypeVar("_Message")
_OPENING = Prompts(0, np.empty(0, np.intp))


@dataclass
class Place:
    """Where a seat stands, and what it has got so far. A checkpoint keeps it."""

    offer: Offer
    prompts: Prompts = _OPENING
    is_whole_round: bool = True  # else another process began the open round
    rounds: int = 0
    utility: float = 0.0  # these two sum the rounds' means
    payment: float = 0.0

    @property
    def time(self) -> tuple[float, int]:
        return self.offer.round or math.inf, self.prompts.step


class Seat:
    """Get one from `Run.seat` or `Mediator.seat`. One thread uses it at a time.

    A seat that was played before goes on where it was left, even in the middle of a round. Its posts are
    listed under `played_by`, or else under the name of the Learner that makes them, or else as unknown.
    """

    missed = 0  # after a round in which a stand-in moved, how many such there have been in a row
    steps: Steps | None = None  # in a Markov game, what came of the actions of the last `move`

    def __init__(self, link: Link, run_path: str, player: int, played_by: str | None = None) -> None:
        self.played_by = played_by
        self._learner_name: str | None = None  # while a learner posts
        self._chosen_seed: int | None = None  # in place of the run's
        self._link = link
        self._path = f"{run_path}/players/{player:d}"
        self._encoding = ENCODINGS[link.endpoint.encoding]
        self._headers = {"Accept": self._encoding.media_type, "Content-Type": self._encoding.media_type}

        seat = link.get(self._path, wait=link.endpoint.hold)
        infosets = seat["infosets"]
        self.player: int = seat["player"]  # from 1
        self.players: int = seat["players"]
        self.name: str = seat["name"]
        self.learner: str = seat["learner"]  # what the run's creator chose, which need not be what plays
        self.feedback: str = seat["feedback"]  # full or trajectory
        self.rounds: int = seat["rounds"]
        self.playouts: int = seat["playouts"]
        self.seed: int = seat["seed"]
        self.payoff_min: float = seat["payoff_min"]
        self.payoff_max: float = seat["payoff_max"]
        self.payment_max: float = seat["payment_max"]
        self.discount: float | None = seat.get("discount")  # with one, those bounds are of one step
        self.infoset_labels: list[str] = [infoset["label"] for infoset in infosets]
        self.action_labels: list[list[str]] = [infoset["actions"] for infoset in infosets]
        self.tree = Treeplex([infoset["parent"] for infoset in infosets], list(map(len, self.action_labels)))
        self.obedient: Vector | None = None if seat["obedient"] is None else np.array(seat["obedient"], float)

        self._adjusts_offers = bool(seat.get("adjusts_offers"))
        self._has_posted = False
        self._full_offer: Offer | None = None
        self._glance: float | None = None  # seconds after which a post raises NotYet
        self._place = self._find_place()

    def __repr__(self) -> str:
        return f"<Seat {self._path} at {self._link.endpoint.url}>"

    def __deepcopy__(self, memo: object) -> Seat:
        """A seat exists once, at the mediator. So a copy of a learner or environment shares it."""
        return self

    def __getstate__(self) -> dict[str, Any]:
        """A pickle holds the token. If the seat has moved on when it is loaded, its first post finds out."""
        return {**vars(self), "_has_posted": False}

    @property
    def played_by(self) -> str | None:
        return self._played_by

    @played_by.setter
    def played_by(self, name: str | None) -> None:
        self._played_by = checked_name(name)

    @property
    def offer(self) -> Offer:
        """The open round's number and payment function."""
        brief = self._place.offer
        if self._adjusts_offers and brief.form != "none" and brief is not self._full_offer:
            # The binary form has no room for `cut` and `posted`.
            full = _decode(
                ENCODINGS["json"].read_offer, self._link.send("GET", f"{self._path}/offer", None, {})
            )
            if full.round == brief.round:
                self._place.offer = self._full_offer = full
        return self._place.offer

    @property
    def finished(self) -> bool:
        return self._place.offer.round == 0

    @property
    def prompts(self) -> Indices:
        """Under trajectory feedback, the information set of each play that waits for this seat's move."""
        return self._place.prompts.infosets

    def payments(self) -> Vector:
        """Under a rule that pays per sequence, such as top-up: what a play brings for each last sequence.

        Under trajectory feedback they are the open round's; under full feedback, the last round's.
        """
        binary = {"Accept": ENCODINGS["binary"].media_type}
        data = self._link.send("GET", f"{self._path}/payments", None, binary)
        return _decode(lambda data: np.frombuffer(data, "<f8", self.tree.sequences, 8).astype(float), data)

    def submit(self, strategy: ArrayLike) -> Vector | None:
        """Plays a round under full feedback, and returns the utility vector, payments included.

        None means that the run was in another round, as after a power cut: go on from `offer`.
        """
        vector = np.asarray(in_order(strategy, "strategy"), float)
        if vector.ndim != 1 or not np.isfinite(vector).all():
            raise InvalidInput("a strategy is a flat vector of finite numbers", field="strategy")
        end = self._post("strategy", self._encoding.write_strategy(vector))
        if end is None:
            return None
        assert isinstance(end.feedback, np.ndarray)
        self._count(float(vector @ end.feedback) - end.payment, end.payment)
        return end.feedback

    def move(self, actions: ArrayLike = ()) -> Results | None:
        """Takes a step under trajectory feedback, with an action for each of `prompts`.

        A round opens with no prompts. Returns its results once it is over; until then None, with new prompts.
        A mediator that restarts may deal the open round again.
        """
        return self._move(self._checked(actions))

    def try_move(self, actions: ArrayLike, seconds: float) -> Results | None:
        """As `move`, but raises NotYet if the others take longer. The same move again gets its answer."""
        self._glance = seconds
        try:
            return self.move(actions)
        finally:
            self._glance = None

    def turn(self) -> dict[str, Any]:
        """Waits for the seat's turn in words, with its `state`, `text`, `actions` and `advice`.

        A seat that is played so keeps `finished` and the round of `offer` up to date, and nothing else.
        """
        return self._take_turn(self._send("GET", "turn"))

    def choose(self, action: str, turn: dict[str, Any], *, fallback: bool = False) -> dict[str, Any]:
        """Answers a turn with an action's name, and waits for the next one.

        `fallback` says that the action is not the player's own choice. The run's summary counts those.
        """
        body = json.dumps({"action": action, "turn": turn["turn"], "fallback": fallback}).encode()
        try:
            return self._take_turn(self._send("POST", "turn", body, JSON))
        except Conflict:  # a mediator that has restarted knows no earlier turn
            return self.turn()

    def advice(self, infoset: int) -> int | None:
        """The obedient action at an information set, or None if it has none."""
        if self.obedient is None:
            return None
        first = self.tree.first[infoset]
        obedient = self.obedient[first : first + self.tree.actions[infoset]]
        return int(obedient.argmax()) if obedient.any() else None

    def close(self) -> None:
        """Drops the connection. The seat stays open at the mediator, and the run waits for it."""
        self._link.close()

    def _take_turn(self, data: bytes) -> dict[str, Any]:
        turn: dict[str, Any] = parse_json(data)
        earned = turn["earnings"]
        offer = replace(self._place.offer, round=turn["round"])
        self._place = Place(
            offer, rounds=earned["rounds"], utility=earned["payoff"], payment=earned["payment"]
        )
        if self.finished:
            self.close()
        return turn

    def _move(self, moves: Indices) -> Results | None:
        return self._results(self._post("moves", self._encoding.write_moves(self._place.prompts.step, moves)))

    def _hear_moves(self, reply: bytes) -> Results | None:
        """As `move`, for the reply to a post that went in a batch."""
        return self._results(self._accept(_decode(ENCODINGS["binary"].read_reply, reply)))

    def _results(self, end: RoundEnd | None) -> Results | None:
        if end is None:
            return None
        assert isinstance(end.feedback, Results)
        plays = max(min(len(end.feedback.sequence), self.playouts), 1)  # whole plays come first
        utility, payment = end.feedback.utility[:plays], end.feedback.payment[:plays]
        self._count(float(utility.sum()) / plays, float(payment.sum()) / plays)
        return end.feedback

    def _checked(self, actions: ArrayLike) -> Indices:
        moves = np.asarray(self._by_prompt(actions) if is_labelled(actions) else actions)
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

    def _by_prompt(self, actions: Any) -> list[Any]:
        """The labels are the prompts' information sets, by number or by label, or else count the prompts."""
        labels, moves = entries(actions)
        prompts = self.prompts.tolist()
        named = [self.infoset_labels[infoset] for infoset in prompts]
        if labels in (prompts, named) or (is_series(actions) and labels == list(range(len(prompts)))):
            return moves
        known = dict(zip(labels, moves))
        readings = [
            [known[key] for key in keys]
            for keys in (prompts, named, range(len(prompts)))
            if len(known) == len(labels) == len(keys) and known.keys() == set(keys)
        ]
        if not readings or any(other != readings[0] for other in readings):
            raise unmatched(
                "actions", labels, "clearly either the prompts' information sets or their positions"
            )
        return readings[0]

    def _post(self, route: str, body: bytes) -> RoundEnd | None:
        if self.finished:
            raise Conflict("the run has finished")
        try:
            reply = self._read_reply(self._send("POST", f"rounds/{self._place.offer.round}/{route}", body))
        except Conflict as conflict:
            self._recover(conflict)
            return None
        return self._accept(reply)

    def _accept(self, reply: Reply) -> RoundEnd | None:
        self._has_posted = True
        self.steps = reply.steps
        if isinstance(reply, Prompts):
            self._place.prompts = reply
            return None
        self._place.offer, self._place.prompts, self._place.is_whole_round = reply.offer, _OPENING, True
        self.missed = reply.missed
        if self.finished:
            self.close()
        return reply

    def _recover(self, conflict: Conflict) -> None:
        """A mediator may have restarted and gone back, and a first post may cross a killed learner's last."""
        old, found = self._place, self._find_place()
        self.steps = None
        if found.time == old.time:
            raise conflict
        if found.time > old.time and self._has_posted and not self._was_dropped():
            raise Conflict(f"{conflict}; is another learner in this seat?", status=conflict.status) from None
        self._has_posted = True
        self._place = replace(found, rounds=old.rounds, utility=old.utility, payment=old.payment)

    def _was_dropped(self) -> bool:
        """A run that is stopped in the middle of a round takes back the last replies."""
        return not self._send("GET", "latest")

    def _count(self, utility: float, payment: float) -> None:
        self._place.rounds += 1
        self._place.utility += utility
        self._place.payment += payment

    def _find_place(self) -> Place:
        latest = self._send("GET", "latest")
        reply = self._read_reply(latest) if latest else None
        if isinstance(reply, RoundEnd):
            return Place(reply.offer)
        offer = _decode(self._encoding.read_offer, self._send("GET", "offer"))
        return Place(offer, reply, is_whole_round=False) if reply else Place(offer)

    def _read_reply(self, data: bytes) -> Reply:
        return _decode(self._encoding.read_reply, data)

    def _send(
        self, method: str, route: str, body: bytes | None = None, media_type: str | None = None
    ) -> bytes:
        once = method == "POST" and self._glance is not None
        wait = self._glance if once else self._link.endpoint.hold
        name = self._learner_name or self.played_by
        headers = {**self._headers, HEADER: name} if name and method == "POST" else self._headers
        if media_type:
            headers = {**headers, "Content-Type": media_type}
        steps = "" if self.discount is None else "&steps=true"
        return self._link.send(method, f"{self._path}/{route}?wait={wait}{steps}", body, headers, once=once)


def _decode(reader: Callable[[bytes], _Message], data: bytes) -> _Message:
    try:
        return reader(data)
    except MALFORMED as error:
        raise SteerError(f"the mediator's reply is malformed: {error}") from None
