"""The seats of one run that this process holds, and the threads and programs that play them.

Seats move in lock step, so when one learner fails the others would wait for ever. The first failure
therefore interrupts every seat, and is kept for whoever waits.
"""

from __future__ import annotations

import threading
from collections.abc import Callable

from .._transport.fork import renew_after_fork
from .._transport.link import Link
from .programs import Program


class SeatGroup:
    """A copy, made by a fork or a pickle, is empty: the seats and learners stay with the original."""

    def __init__(self) -> None:
        self._start_empty()
        renew_after_fork(self)

    def __reduce__(self) -> tuple[object, ...]:
        return SeatGroup, ()

    def after_fork(self) -> None:
        self._start_empty()

    def _start_empty(self) -> None:
        self._changed = threading.Condition()
        self._holdings: list[Link | Program] = []
        self._working = 0
        self._failure: BaseException | None = None
        self._stop_reason = ""

    def hold(self, holding: Link | Program) -> None:
        """Has `stop` interrupt it."""
        with self._changed:
            self._holdings.append(holding)
            if self._stop_reason:
                self.stop(self._stop_reason)

    def start(self, name: str, work: Callable[[], object], then: Callable[[], None] = lambda: None) -> None:
        """`then` follows the work, once any failure of it has been noted."""
        with self._changed:
            self._working += 1
        threading.Thread(target=self._work, args=(name, work, then), name=name, daemon=True).start()

    def watch(self, name: str, program: Program) -> None:
        self.hold(program)
        self.start(name, program.wait)

    def has_ended(self, timeout: float | None) -> bool:
        """Waits until all have ended, or one has failed."""
        with self._changed:
            return bool(self._changed.wait_for(lambda: not self._working or self._failure, timeout))

    def wait(self, timeout: float | None) -> BaseException | None:
        """The same, but returns that failure."""
        self.has_ended(timeout)
        return self._failure

    def stop(self, reason: str) -> None:
        with self._changed:
            self._stop_reason = self._stop_reason or reason
            while self._holdings:
                holding = self._holdings.pop()
                if isinstance(holding, Link):
                    holding.cancel(self._stop_reason)
                else:
                    holding.stop()

    def _work(self, name: str, work: Callable[[], object], then: Callable[[], None]) -> None:
        try:
            work()
        except BaseException as error:
            with self._changed:
                if not self._stop_reason:
                    self._failure = error
                    self.stop(f"{name} failed: {error!r}")
        finally:
            then()
            with self._changed:
                self._working -= 1
                self._changed.notify_all()
