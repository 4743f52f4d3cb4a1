"""A run at a mediator: its state, its results, and ways to fill its seats."""

from __future__ import annotations

import contextlib
import json
import math
import os
import threading
import time
import urllib.parse
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, Union

from .._errors import Conflict, InvalidInput, NotFound, SteerError, from_problem, notify
from .._learners import BaseLearner
from .._played_by import check_revivable
from .._rule import Payer, PaymentRule
from .._seat import Seat
from .._transport.link import Link, parse_json
from .baseline import check_repeatable, difference, unpaid_body
from .notebook import is_watched, report_frame, show_progress
from .own import Named, find_maker, is_own, is_python
from .programs import start_learner, start_payer, write_report
from .seat_group import SeatGroup
from .tables import RunTables
from .team import FEW_SEATS, start_team

# A learner, a class or other function that makes one of a seat, or the name of one that `steer learn` has.
Player = Union[BaseLearner, Callable[[Seat], BaseLearner], str]
Rule = Union[PaymentRule, Callable[[Payer], PaymentRule], str]

_PROGRESS_SECONDS = 0.25
_SEATS_PER_PROCESS = 1500  # their tokens must fit in one environment variable


def run_path(run: str) -> str:
    return f"/v1/runs/{urllib.parse.quote(run, safe='')}"


def _maker(learner: Callable[[Seat], BaseLearner] | str) -> Callable[[Seat], BaseLearner]:
    return find_maker(learner, BaseLearner, "learner") if isinstance(learner, str) else learner


class Origin(NamedTuple):
    """The request that made a run, and the way to send another."""

    body: bytes
    create: Callable[[bytes], Run]
    named: Named


class Run(RunTables):
    """Get one from `Mediator.create_run` or `Mediator.run`.

    A copy, made by a fork or a pickle, has the tokens. The learners that were started stay with the original.
    """

    def __init__(self, link: Link, document: dict[str, Any], origin: Origin | None = None) -> None:
        self.id: str = document["id"]
        self.game: dict[str, Any] = document["game"]
        self.settings: dict[str, Any] = document["settings"]
        self.notices: list[str] = list(document.get("notices", []))
        self._tokens: dict[int, str] = {}
        self._payer_token: str | None = None
        self._keep_tokens(document)
        self._public_url: str | None = document.get("public_url")
        self._link = link
        self._path = run_path(self.id)
        self._group = SeatGroup()
        self._origin = origin
        self._named = origin.named if origin else Named()
        self._makers: dict[int, Player] = {}  # per player, what would give a fresh learner like its last
        self._baseline: Run | None = None
        self._seat_takers: set[int] = set()  # threads

    def __getstate__(self) -> dict[str, Any]:
        """Classes and functions are left out, since not all of them can be pickled."""
        specs = {player: maker for player, maker in self._makers.items() if isinstance(maker, str)}
        return {**vars(self), "_makers": specs}

    def __repr__(self) -> str:
        return f"<Run {self.id} at {self._link.endpoint.url}>"

    def _repr_html_(self) -> str | None:
        """Jupyter shows the report, if there is one and `steer` is there to write it. Nothing is played."""
        try:
            return report_frame(
                lambda folder: self._report_with_any(folder, self._played_baseline() or False)
            )
        except SteerError:
            return None

    def token(self, player: int) -> str:
        """The secret that a learner elsewhere needs for this seat. Only the run's creator is told it."""
        if player not in self._tokens:
            held = f"players 1 to {len(self._tokens)}" if self._tokens else "no seats"
            raise InvalidInput(
                f"there is no token for player {player}: this Run holds {held}", field="player"
            )
        return str(self._tokens[player])

    def seat(self, player: int, *, played_by: str | None = None) -> Seat:
        """Waits for the solver, then takes a seat. Players count from 1. `played_by` names what plays it."""
        self._seat_takers.add(threading.get_ident())
        return self._seat(self._group, player, played_by)

    def link(self, player: int) -> str:
        """The address of the page on which a person plays this seat. It holds the seat's token."""
        site = (self._public_url or self._link.endpoint.url).rstrip("/")
        return f"{site}/seat#run={self.id}&player={player}&token={self.token(player)}"

    def replace_token(self, player: int) -> str:
        """Gives the seat a new token, which ends the old one."""
        reply = self._link.post(f"{self._path}/players/{player:d}/token", b"{}")
        self._tokens[player], self._public_url = reply["token"], reply.get("public_url")
        return self.token(player)

    def host(self, *players: int, learner: str | None = None) -> list[int]:
        """Hands these seats, or each that is absent or silent, to built-in learners inside the mediator."""
        body = json.dumps({"players": players or None, "learner": learner}).encode()
        return list(self._link.post(f"{self._path}/learners", body)["started"])

    def payer(self) -> Payer:
        """Waits for the solver, then takes the place of the payment rule."""
        return self._payer(self._group)

    def start_rule(self, rule: Rule) -> None:
        """Has a PaymentRule pay in the background; or a class, function or name that makes one."""
        group, token = self._group, self.payer_token()
        if isinstance(rule, str) and is_own(rule) and not is_python(rule):
            group.watch("the payment rule", start_payer(self._link.endpoint, self.id, token, rule))
            return
        chosen = find_maker(rule, PaymentRule, "rule") if isinstance(rule, str) else rule

        def pay() -> None:
            payer = self._payer(group)
            if isinstance(chosen, PaymentRule):
                chosen.payer = payer
            (chosen if isinstance(chosen, PaymentRule) else chosen(payer)).play()

        group.start("the payment rule", pay)

    def payer_token(self) -> str:
        """The secret that a payment rule elsewhere needs."""
        if self._payer_token is None:
            raise InvalidInput(
                'a rule of your own needs a run that you created with rule="external"', field="rule"
            )
        return self._payer_token

    def start(self, player: int, learner: Player) -> None:
        """Has a learner play a seat in the background: in a thread, or as `steer learn` if it is a name.

        If it fails, `wait` raises its exception, and the other seats taken through this Run are interrupted.
        """
        if self._is_hosted():
            raise InvalidInput(
                "the mediator plays every seat of a hosted run: name built-in learners with learner= when "
                "you create it, or leave out hosted=",
                field="learner",
            )
        group, token, name = self._group, self.token(player), f"player {player}'s learner"
        self._makers.pop(player, None)
        if not isinstance(learner, BaseLearner):
            self._makers[player] = learner
        if isinstance(learner, str) and not is_python(learner):
            group.watch(name, start_learner(self._link.endpoint, self.id, player, token, learner))
        elif isinstance(learner, BaseLearner):
            if learner.seat.player != player:
                raise InvalidInput(
                    f"player {player} was given a learner that has player {learner.seat.player}'s seat",
                    field="learner",
                )
            if learner.seat.finished:  # the run may have been extended
                learner.seat = self._seat(group, player, learner.seat.played_by)
            group.start(name, learner.play)
        else:
            make = _maker(learner)
            group.start(name, lambda: make(self._seat(group, player)).play())

    def start_all(self, *learners: Player) -> None:
        """Starts a learner for each seat or one for all. The default is the run's `learner` setting.

        One for more than 16 seats plays them over one connection, or by name in a few processes.
        """
        if self._is_hosted() and not learners:
            return
        players = len(self.game["players"])
        chosen = list(learners or self._named.learners or self.settings["learner"])
        if len(chosen) not in (1, players):
            raise InvalidInput(f"give 1 learner or {players}, not {len(chosen)}", field="learner")
        if (
            players > FEW_SEATS
            and len(chosen) == 1
            and self._link.endpoint.encoding == "binary"
            and not isinstance(chosen[0], BaseLearner)
            and (is_python(chosen[0]) or not is_own(chosen[0]))
        ):
            self._start_team(players, chosen[0])
            self._makers = dict.fromkeys(range(1, players + 1), chosen[0])
            return
        for player, learner in enumerate(chosen * (players // len(chosen)), 1):
            self.start(player, learner)

    def play(
        self, *learners: Player, rule: Rule | None = None, progress: bool | None = None
    ) -> dict[str, Any]:
        """Plays the run to its end, and returns the summary.

        The learners are as `start_all` takes them, and `rule` as `start_rule` does. Progress is shown by
        default in a notebook or a terminal.
        """
        rule = self._named.rule if rule is None else rule
        if rule is None and self._payer_token is not None:
            raise InvalidInput(
                "this run's payments come from a rule of your own: pass it as rule=", field="rule"
            )
        try:
            if rule is not None:
                self.start_rule(rule)
            self.start_all(*learners)
            return self._follow() if (is_watched() if progress is None else progress) else self.wait()
        finally:
            self.stop()

    def extend(self, rounds: int, *learners: Player, rule: Rule | None = None) -> dict[str, Any]:
        """Plays a finished run on, to `rounds` in all, and returns the summary.

        Built-in learners go on from their state. Pass learners of your own, as the instances that played,
        to have them do so.
        """
        if not learners and rule is None:
            check_revivable(self.status())
        body = json.dumps({"rounds": rounds, "own_learners": bool(learners)}).encode()
        document = self._link.post(f"{self._path}/extend", body)
        self.settings = document["settings"]
        self._keep_tokens(document)
        if document["hosted"]:
            return self.wait()
        if not learners and rule is None:
            raise InvalidInput(
                "the run is open again, but the mediator cannot bring its learners back. "
                "Go on with play(*learners) on this Run, which holds the seats' new tokens, or with play() "
                "for fresh built-in learners",
                field="learner",
            )
        return self.play(*learners, rule=rule)

    def unpaid(self) -> Run:
        """Creates a run like this one under rule none, for a baseline whose seats you play yourself."""
        if self._origin is None:
            raise InvalidInput(
                'only the Run that create_run gave knows its game: create one like it with rule="none"',
                field="game",
            )
        return self._origin.create(unpaid_body(self._origin.body, self.status()["settings"]))

    def baseline(self, *learners: Player, progress: bool | None = None) -> Run:
        """Has fresh learners like this finished run's play it without payments, and gives that run.

        They are made from the names, classes or functions that `play` or `start` was given, unless you pass
        some. The run is kept: reports show it, and a second call without learners plays nothing.
        """
        if not learners and (played := self._played_baseline()):
            return played
        status = self.status()
        check_repeatable(status)
        chosen = learners or (() if self._is_hosted() else self._same_learners())
        if any(isinstance(learner, BaseLearner) for learner in chosen):
            raise InvalidInput("a baseline needs fresh learners: pass a class or a function", field="learner")
        unpaid = self.unpaid()
        try:
            unpaid.play(*chosen, progress=progress)
        except BaseException:
            with contextlib.suppress(SteerError):
                unpaid.delete()
            raise
        if reason := difference(status, unpaid.status()):
            raise InvalidInput(f"the unpaid run {unpaid.id} is no baseline: {reason}", field="learner")
        self._baseline = unpaid
        return unpaid

    def report(self, folder: str | os.PathLike[str], *, baseline: Run | bool | None = None) -> Path:
        """Writes the files of `steer report`, and gives the path of report.html.

        By default it shows the baseline that `baseline()` has played. Without one, only built-in learners are
        played again. `baseline` may be True to play any learners, False to show none, or an unpaid Run.
        """
        if baseline is not None:
            return self._write_report(os.fspath(folder), self.baseline() if baseline is True else baseline)
        if all(isinstance(maker, str) for maker in self._makers.values()):
            with contextlib.suppress(InvalidInput, Conflict):  # the command then says why there is none
                self.baseline()
        return self._report_with_any(os.fspath(folder), self._played_baseline())

    def wait(self, timeout: float | None = None) -> dict[str, Any]:
        """The summary, once the run has finished. Raises TimeoutError, or why the run or a learner failed."""
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        if failure := self._group.wait(timeout):
            self.stop()
            raise failure
        while True:
            left = max(deadline - time.monotonic(), 0.0)
            status = self._link.get(self._path, wait=f"{min(left, self._link.endpoint.hold):.3f}")
            for notice in status.get("notices", [])[len(self.notices) :]:
                self.notices.append(notice)
                notify(notice)
            if status["state"] == "failed":
                raise from_problem(status["error"])
            if status["state"] == "finished":
                return dict(status["summary"])
            if not left:
                raise TimeoutError(f"run {self.id} is {status['state']}, in round {status['round']}")

    def finish(self, grace: int | None = None) -> dict[str, Any]:
        """Ends the run after its open round, and returns the summary of a run of that many rounds.

        A round that takes more than `grace` seconds is dropped: by default 10, or 0 in a thread that has
        taken a seat, since it cannot play while it waits here.
        """
        if grace is None and threading.get_ident() in self._seat_takers:
            grace = 0
        query = f"wait={self._link.endpoint.hold}" + ("" if grace is None else f"&grace={grace}")
        status = parse_json(self._link.send("POST", f"{self._path}/stop?{query}", b""))
        self.settings, self.notices = status["settings"], status["notices"]
        return dict(status["summary"])

    def stop(self) -> None:
        """Stops the learners and seats that came from this Run. The run waits for others to take them."""
        group, self._group = self._group, SeatGroup()
        group.stop("the run's learners were stopped")

    def delete(self) -> None:
        """Removes the run from the mediator."""
        self.stop()
        self._link.send("DELETE", self._path)
        self._origin, self._makers = None, {}

    def status(self) -> dict[str, Any]:
        """The run as it is now, with `state`, `round`, `waiting_for` and the `summary` so far."""
        return dict(self._link.get(self._path))

    def equilibrium(self, *, advice: int = 1000, plans: bool = False, links: bool = False) -> dict[str, Any]:
        """Waits for the target and its certificate. `plans` adds it as a mixture of plans.

        On roads, `links` adds each link's flows and times, as GeoJSON.
        """
        query = {
            "advice": advice,
            "plans": str(plans).lower(),
            "links": str(links).lower(),
            "wait": self._link.endpoint.hold,
        }
        return dict(self._link.get(f"{self._path}/equilibrium", **query))

    def _same_learners(self) -> tuple[Player, ...]:
        makers = []
        for player in range(1, len(self.game["players"]) + 1):
            if player not in self._makers:
                raise InvalidInput(
                    f"this Run has no name, class or function that makes player {player}'s learner: pass the "
                    "learners to baseline(), or play the seats of unpaid() yourself",
                    field="learner",
                )
            makers.append(self._makers[player])
        return tuple(makers[:1] if makers.count(makers[0]) == len(makers) else makers)

    def _played_baseline(self) -> Run | None:
        """Either run may have been extended or deleted since."""
        with contextlib.suppress(NotFound):
            if self._baseline and not difference(self.status(), self._baseline.status()):
                return self._baseline
        return None

    def _report_with_any(self, folder: str, baseline: Run | bool | None) -> Path:
        """A baseline that nobody asked for must not cost the report."""
        try:
            return self._write_report(folder, baseline)
        except InvalidInput as refusal:
            if not isinstance(baseline, Run):
                raise
            notify(f"the report has no unpaid run: {refusal}")
            return self._write_report(folder, False)

    def _write_report(self, folder: str, baseline: Run | bool | None) -> Path:
        flags = ["--baseline", baseline.id] if isinstance(baseline, Run) else []
        if baseline is False:
            flags = ["--no-baseline"]
        for notice in write_report(self._link.endpoint, self._link.token, self.id, folder, flags):
            notify(notice.replace("--baseline", "baseline=, or call run.baseline() first"))
        return Path(folder) / "report.html"

    def _is_hosted(self) -> bool:
        return bool(self.settings.get("hosted"))

    def _start_team(self, players: int, learner: Callable[[Seat], BaseLearner] | str) -> None:
        group, endpoint = self._group, self._link.endpoint
        tokens = [self.token(player) for player in range(1, players + 1)]
        if isinstance(learner, str) and not is_python(learner):
            for start in range(0, players, _SEATS_PER_PROCESS):
                share = tokens[start : start + _SEATS_PER_PROCESS]
                seats = f"{start + 1}-{start + len(share)}"
                program = start_learner(endpoint, self.id, seats, ",".join(share), learner)
                group.watch(f"the learners of players {seats}", program)
            return
        make = _maker(learner)
        start_team(group, endpoint, self._path, dict(enumerate(tokens, 1)), lambda seat: make(seat).play())

    def _keep_tokens(self, document: dict[str, Any]) -> None:
        self._tokens.update({seat["player"]: seat["token"] for seat in document["seats"] if "token" in seat})
        self._payer_token = document.get("payer", {}).get("token", self._payer_token)

    def _follow(self) -> dict[str, Any]:
        while not self._group.has_ended(_PROGRESS_SECONDS):
            show_progress(self.status())
        while self._is_hosted():
            status = self._link.get(self._path, wait=_PROGRESS_SECONDS)
            if status["state"] in ("finished", "failed"):
                break
            show_progress(status)
        summary = self.wait()
        show_progress(self.status())
        return summary

    def _payer(self, group: SeatGroup) -> Payer:
        link = Link(self._link.endpoint, self.payer_token())
        group.hold(link)
        return Payer(link, self._path)

    def _seat(self, group: SeatGroup, player: int, played_by: str | None = None) -> Seat:
        link = Link(self._link.endpoint, self.token(player))
        group.hold(link)
        return Seat(link, self._path, player, played_by)
