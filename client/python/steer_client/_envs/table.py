"""One or more seats of a run, driven from one thread. A step of all of them is one request."""

from __future__ import annotations

import json
import time
from collections.abc import Mapping, Sequence

import numpy as np

from .._errors import Conflict, InvalidInput, Unavailable, from_problem
from .._messages import ENCODINGS, Results
from .._runs.run import Run
from .._seat import Seat
from .._transport.batch import POST, PROBLEM, WAITING, Entry, send_batch
from .._transport.link import NotYet
from .._treeplex import Indices
from .plays import Plays

_GLANCE_SECONDS = 1
# Only a solve, a payment rule or somebody else in a seat can hold up a step.
_PATIENCE_SECONDS = 600
_BINARY = ENCODINGS["binary"]
_NO_MOVES = np.empty(0, np.intp)


class Table:
    """Seats are counted from 0, in the order given. With their `run`, a step that cannot come is an error."""

    def __init__(self, seats: Sequence[Seat], run: Run | None = None) -> None:
        if seats[0].feedback != "trajectory":
            raise InvalidInput('an environment needs a run created with feedback="trajectory"')
        self.plays = [Plays(seat) for seat in seats]
        self.movers = [number for number, plays in enumerate(self.plays) if plays.is_to_move]
        self._run = run
        self._has_moved = any(seat._place.prompts.step > 1 for seat in seats)
        self._posts: dict[int, Indices] = {}  # that are not answered yet

    @property
    def finished(self) -> bool:
        return self.plays[0].seat.finished

    def begin(self) -> bool:
        """Goes to a round's first moves, if any is left. One that is half-way is played out as advised."""
        while self._has_moved and self.movers:
            advice = {number: self.plays[number].advice[self.plays[number].sets] for number in self.movers}
            self.move({number: np.maximum(actions, 0) for number, actions in advice.items()})
        self._has_moved = False
        while not self.movers and not self.finished:
            self._settle()
        for plays in self.plays:
            plays.take_outcome()
            if not self.movers:
                plays.forget_ended()
        return bool(self.movers)

    def move(self, actions: Mapping[int, Indices | list[int]]) -> None:
        """Takes an action per position, for some of the `movers`. With none left, the round is over."""
        for number, chosen in actions.items():
            self._posts[number] = self.plays[number].answer(chosen)
            self.movers.remove(number)
        self._has_moved = True
        if not self.movers:
            self._settle()

    def close(self) -> None:
        for plays in self.plays:
            plays.seat.close()

    def _settle(self) -> None:
        """Posts until a seat is to move, or the round is over. A seat with no post opens the round."""
        seats = range(len(self.plays))
        is_over = False
        while not (self.movers or is_over or self.finished):
            if len(seats) == 1:
                results = self.plays[0].seat._move(self._posts.get(0, _NO_MOVES))
                self._hear(0, results)
                is_over = results is not None
            else:
                is_over = self._send_together()

    def _hear(self, number: int, results: Results | None) -> None:
        self._posts.pop(number, None)
        self.plays[number].hear(results)
        if self.plays[number].is_to_move:
            self.movers.append(number)

    def _send_together(self) -> bool:
        """Whether the round has ended."""
        seats = [plays.seat for plays in self.plays]
        entries = [
            Entry(
                seat.player,
                seat._link.token or "",
                POST,
                seat._place.offer.round,
                _BINARY.write_moves(seat._place.prompts.step, self._posts.get(number, _NO_MOVES)),
                seat.played_by,
            )
            for number, seat in enumerate(seats)
        ]
        results = None
        for number, (kind, data) in enumerate(self._await_answers(seats[0], entries)):
            if kind == PROBLEM:
                problem = from_problem(json.loads(data))
                if not isinstance(problem, Conflict):
                    raise problem
                seats[number]._recover(problem)
                self._hear(number, None)
            elif kind != WAITING:
                results = seats[number]._hear_moves(data)
                self._hear(number, results)
        return results is not None

    def _await_answers(self, lead: Seat, entries: list[Entry]) -> list[tuple[int, bytes]]:
        start = time.monotonic()
        while True:
            try:
                return send_batch(
                    lead._link, f"{lead._path}/batch?wait={_GLANCE_SECONDS}", entries, once=True
                )
            except NotYet:
                self._check(time.monotonic() - start)

    def _check(self, waited: float) -> None:
        if self._run is None:
            return
        status = self._run.status()
        if status.get("payer", {}).get("state") == "absent":
            raise Conflict("the run waits for its payment rule: call run.start_rule first")
        if status["state"] == "paused" or waited > _PATIENCE_SECONDS:
            raise Unavailable(f"the run does not go on: {status['paused_because'] or 'it is solving'}")
