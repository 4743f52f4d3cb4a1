"""Where an environment's rounds come from: a run that it was given, or runs that it makes itself."""

from __future__ import annotations

import contextlib
import json
import threading
import warnings
from collections.abc import Sequence
from typing import Any, Optional, Union

import numpy as np

from .._errors import Conflict, InvalidInput, SteerError
from .._games.labelled import in_order
from .._mediator import Mediator
from .._runs.run import Player, Run
from .._seat import Seat
from .._transport.fork import renew_after_fork
from .table import Table

Names = Optional[Union[str, Sequence[Optional[str]]]]

RENDER_MODES = ["ansi"]

_ROUNDS = 100_000
_SUSPICIOUS_RESTARTS = 50


def take_seats(run: Run, players: Sequence[int], played_by: Names) -> list[Seat]:
    is_shared = played_by is None or isinstance(played_by, str)
    names: Sequence[Any] = [played_by] * len(players) if is_shared else in_order(played_by, "played_by")
    if len(names) != len(players):
        raise InvalidInput(f"played_by is one name or {len(players)}, not {len(names)}", field="played_by")
    return [run.seat(player, played_by=name) for player, name in zip(players, names)]


def check_single_play(
    given: Any, settings: dict[str, Any], render_mode: str | None, vector_form: str
) -> None:
    """`given` is a seat, a run, or a game that has the `settings`."""
    if render_mode not in (None, *RENDER_MODES):
        raise InvalidInput(f"render_mode is ansi or None, not {render_mode!r}", field="render_mode")
    if isinstance(given, (Seat, Run)):
        settings = given.settings if isinstance(given, Run) else vars(given)
    if (settings.get("feedback", "trajectory"), settings.get("playouts", 1)) != ("trajectory", 1):
        raise InvalidInput(
            f'this environment needs feedback="trajectory", playouts=1; {vector_form} takes more plays'
        )


class OneRun:
    def __init__(self, table: Table, run: Run | None = None) -> None:
        self.table = table
        self.run = run

    @property
    def finished(self) -> bool:
        return self.table.finished

    def next_round(self) -> bool:
        return self.table.begin()

    def reset(self, seed: int | None) -> None:
        """The run's own seed fixes the deal."""
        if not self.next_round():
            raise Conflict("the run has finished, and has no episode left")

    def close(self) -> None:
        self.table.close()


class _PrivateMediator:
    """One daemon for all of a process's environments that were given no mediator."""

    def __init__(self) -> None:
        self.after_fork()
        renew_after_fork(self)

    def after_fork(self) -> None:
        self._mediator: Mediator | None = None
        self._users = 0
        self._lock = threading.Lock()

    def borrow(self) -> Mediator:
        with self._lock:
            self._mediator = self._mediator or Mediator.local()
            self._users += 1
            return self._mediator

    def give_back(self) -> None:
        with self._lock:
            self._users -= 1
            if self._mediator and not self._users:
                self._mediator.close()
                self._mediator = None


_private = _PrivateMediator()


class EndlessRuns:
    """Takes the seats of `players`, or all. The run's `learner` setting plays the others, or else `others`.

    A copy, made by a fork or a pickle, leaves the run under way to the original, and draws seeds of its own.
    """

    finished = False

    def __init__(
        self,
        game: Any,
        settings: dict[str, Any],
        *,
        mediator: Mediator | None,
        players: Sequence[int] | None,
        others: Player | None,
        played_by: Names,
    ) -> None:
        if "seed" in settings:
            raise InvalidInput("give the seed to reset, so that copies do not share one deal", field="seed")
        self._given, self._others, self._played_by = mediator, others, played_by
        self._players = None if players is None else sorted(set(players))
        self._shapes: list[bytes] = []
        self.after_fork()
        settings = {"feedback": "trajectory", "rounds": _ROUNDS, "burn_in": 0, **settings}
        try:
            self._body = json.loads(self._connect()._body(game, settings))
            self._start()
        except BaseException:
            self.close()
            raise

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: vars(self)[name]
            for name in ("_given", "_others", "_played_by", "_players", "_shapes", "_body")
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.after_fork()

    def after_fork(self) -> None:
        self.run: Run | None = None
        self._table: Table | None = None
        self._mediator: Mediator | None = None
        self._seeds = np.random.default_rng()
        self._restarts = 0

    @property
    def table(self) -> Table:
        return self._table or self._start()

    def next_round(self) -> bool:
        if not self.table.begin() and not self._start().begin():
            raise InvalidInput("these players made no move in a whole run", field="players")
        return True

    def reset(self, seed: int | None) -> None:
        if seed is not None:
            self._note_restart()
            self._seeds = np.random.default_rng(seed)
            self._start(int(seed) if seed < 2**53 else None)
        self.next_round()

    def close(self) -> None:
        self._drop_run()
        mediator, self._mediator = self._mediator, None
        if mediator and not self._given:
            _private.give_back()

    def _connect(self) -> Mediator:
        if self._mediator is None:
            self._mediator = self._given or _private.borrow()
            renew_after_fork(self)
        return self._mediator

    def _drop_run(self) -> None:
        run, self.run, self._table = self.run, None, None
        if run and self._mediator:
            self._mediator._created.remove(run)
            with contextlib.suppress(SteerError):  # the mediator may have been closed first
                run.delete()

    def _start(self, seed: int | None = None) -> Table:
        self._drop_run()
        seed = int(self._seeds.integers(2**53)) if seed is None else seed
        run = self.run = self._connect()._create(json.dumps({**self._body, "seed": seed}).encode())
        everybody = range(1, len(run.game["players"]) + 1)
        seats = take_seats(run, self._players or everybody, self._played_by)
        learners = [self._others] if self._others else run._named.learners or run.settings["learner"]
        for player in set(everybody) - {seat.player for seat in seats}:
            run.start(player, learners[(player - 1) % len(learners)])
        if run._named.rule:
            run.start_rule(run._named.rule)
        elif run.settings["rule"] == "external":
            raise InvalidInput('name the rule, as in rule="python:MODULE:CLASS"', field="rule")
        shapes = [seat.tree.actions.tobytes() for seat in seats]
        if self._shapes and shapes != self._shapes:
            raise Conflict(f"with the seed {seed} the seats have other information sets than the spaces say")
        self._shapes, self._table = shapes, Table(seats, None if run._named.rule or self._players else run)
        return self._table

    def _note_restart(self) -> None:
        is_brief = self._table is not None and self._table.plays[0].seat._place.offer.round <= 2
        self._restarts = self._restarts + 1 if is_brief else 0
        if self._restarts == _SUSPICIOUS_RESTARTS:
            warnings.warn(
                "each reset with a seed starts a new run, so payments never adapt: seed only the first",
                stacklevel=4,
            )


Runs = Union[OneRun, EndlessRuns]
