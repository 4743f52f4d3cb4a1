"""Many seats over one connection. Each seat's thread asks as usual, and the last sends all in a batch."""

from __future__ import annotations

import functools
import json
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .._errors import SteerError, from_problem
from .._played_by import HEADER
from .._seat import Seat
from .._transport.batch import OFFER, PLACE, POST, PROBLEM, SEAT, WAITING, Entry, send_batch
from .._transport.link import Endpoint, Link, parse_json
from .seat_group import SeatGroup

FEW_SEATS = 16  # more than these share processes and connections


@dataclass
class _Call:
    entry: Entry
    done: threading.Event = field(default_factory=threading.Event)
    answer: tuple[int, bytes] | Exception = (WAITING, b"")


class Team:
    """`link` has the token of the player `first`. Each of the `seats` must go on asking until it leaves."""

    def __init__(self, link: Link, run_path: str, first: int, seats: int) -> None:
        self._link = link
        self._path = f"{run_path}/players/{first}/batch?wait={link.endpoint.hold}"
        self._seats = seats
        self._calls: dict[int, _Call] = {}
        self._lock = threading.Lock()

    def ask(self, call: _Call) -> tuple[int, bytes]:
        with self._lock:
            self._calls[call.entry.player] = call
            self._send_if_all_ask()
        call.done.wait()
        if isinstance(call.answer, Exception):
            raise call.answer
        if call.answer[0] == PROBLEM:
            raise from_problem(json.loads(call.answer[1]))
        return call.answer

    def leave(self) -> None:
        with self._lock:
            self._seats -= 1
            self._send_if_all_ask()

    def _send_if_all_ask(self) -> None:
        if not self._calls or len(self._calls) < self._seats:
            return
        calls = sorted(self._calls.items())
        try:
            answers = send_batch(self._link, self._path, [call.entry for _, call in calls])
            for (_, call), answer in zip(calls, answers):
                call.answer = answer
        except SteerError as error:
            for _, call in calls:
                call.answer = error
        for player, call in calls:
            if call.answer != (WAITING, b""):
                self._calls.pop(player).done.set()


class TeamLink(Link):
    """A seat's link within a team. What a batch cannot ask takes a connection for the while.

    The team's threads are in no other process, so a copy there is a plain link.
    """

    def __init__(self, endpoint: Endpoint, token: str, team: Team, player: int) -> None:
        super().__init__(endpoint, token)
        self._team: Team | None = team
        self._player = player
        self._offer = b""

    def after_fork(self) -> None:
        super().after_fork()
        self._team = None

    def get(self, path: str, **query: object) -> Any:
        if self._team is None:
            return super().get(path, **query)
        return parse_json(self._ask(SEAT)[1])

    def send(
        self,
        method: str,
        path: str,
        body: bytes | None = None,
        headers: dict[str, str] | None = None,
        *,
        slow: bool = False,
        once: bool = False,
    ) -> bytes:
        if self._team is None:
            return super().send(method, path, body, headers, slow=slow, once=once)
        *_, number, route = path.partition("?")[0].split("/")
        offer, self._offer = self._offer, b""
        if method == "POST" and route != "turn":
            return self._ask(POST, int(number), body or b"", (headers or {}).get(HEADER))[1]
        if route == "latest":
            kind, data = self._ask(PLACE)
            self._offer = data if kind == OFFER else b""
            return b"" if kind == OFFER else data
        try:
            return (route == "offer" and offer) or super().send(
                method, path, body, headers, slow=slow, once=once
            )
        finally:
            self.close()

    def _ask(
        self, ask: int, number: int = 0, post: bytes = b"", name: str | None = None
    ) -> tuple[int, bytes]:
        assert self._team
        return self._team.ask(_Call(Entry(self._player, self.token or "", ask, number, post, name)))


def start_team(
    group: SeatGroup,
    endpoint: Endpoint,
    run_path: str,
    tokens: dict[int, str],
    play: Callable[[Seat], object],
) -> None:
    """Has a thread of the group play each seat whose token is given."""
    first = min(tokens)
    link = Link(endpoint, tokens[first])
    group.hold(link)
    team = Team(link, run_path, first, len(tokens))

    def take_seat(player: int) -> None:
        play(Seat(TeamLink(endpoint, tokens[player], team, player), run_path, player))

    for player in tokens:
        group.start(f"player {player}'s learner", functools.partial(take_seat, player), team.leave)
