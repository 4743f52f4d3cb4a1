"""The way in: a mediator, somewhere else or started here."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import Any

from ._errors import InvalidInput, notify
from ._games.body import create_body
from ._games.outline import Outline, read_outline
from ._games.terminals import in_game_order
from ._messages import JSON
from ._rule import Payer
from ._runs.own import conceal
from ._runs.programs import Program, start_mediator
from ._runs.run import Origin, Run, run_path
from ._seat import Seat
from ._transport.link import Endpoint, Link


class Mediator:
    """A `mediatord`. Nothing is sent until it is needed.

    `url`, `token` (the operator's), `ca_file` and `patience` default to STEER_URL, STEER_OPERATOR_TOKEN,
    STEER_CA_FILE and STEER_PATIENCE. `patience` is how many seconds to keep trying a mediator that is away:
    by default 10 until it has answered, then 600. After `timeout` seconds of silence a request is sent
    again. `encoding` is that of a round's messages: binary or json.

    It may be pickled, with its token, or used after a fork. Closing such a copy stops only what was started
    through the copy.
    """

    def __init__(
        self,
        url: str | None = None,
        *,
        token: str | None = None,
        ca_file: str | os.PathLike[str] | None = None,
        patience: float | None = None,
        timeout: float = 30.0,
        encoding: str = "binary",
    ) -> None:
        url = url or os.environ.get("STEER_URL")
        if not url:
            raise InvalidInput("no mediator is named: give its URL, or set STEER_URL", field="url")
        url = url if "://" in url else f"http://{url}"
        ca_file = os.fspath(ca_file) if ca_file else os.environ.get("STEER_CA_FILE") or None
        patience = _patience_from_environment() if patience is None else patience
        endpoint = Endpoint(url, ca_file, patience, timeout, encoding)
        self.url = url
        self._link = Link(endpoint, token or os.environ.get("STEER_OPERATOR_TOKEN"))
        self._created: list[Run] = []
        self._daemon: Program | None = None

    @classmethod
    def local(cls, *options: str | os.PathLike[str], encoding: str = "binary") -> Mediator:
        """Starts a `mediatord` with these options, on a free loopback port. `close` stops it."""
        daemon, url = start_mediator([os.fspath(option) for option in options])
        try:
            mediator = cls(url, patience=0, encoding=encoding)
        except BaseException:
            daemon.stop()
            raise
        mediator._daemon = daemon
        return mediator

    def __repr__(self) -> str:
        return f"<Mediator at {self.url}>"

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_created": [], "_daemon": None}

    def __enter__(self) -> Mediator:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Stops the learners started through it, and the daemon if `local` started one."""
        for run in self._created:
            run.stop()
        self._link.close()
        if self._daemon:
            self._daemon.stop()

    def games(self) -> list[dict[str, Any]]:
        """The built-in games, with their parameters."""
        return list(self._link.get("/v1/games")["games"])

    def show(self, game: Any, **settings: Any) -> dict[str, Any]:
        """A game's players, sizes and payoff range."""
        return self._link.post("/v1/show", conceal(self._body(game, settings))[0])

    def solve(
        self, game: Any, *, advice: int = 1000, plans: bool = False, links: bool = False, **settings: Any
    ) -> dict[str, Any]:
        """The certified optimal equilibrium, as `Run.equilibrium` gives it. No run is left behind."""
        run = self.create_run(game, **{"brief": True, **settings}, solve_only=True)
        try:
            return run.equilibrium(advice=advice, plans=plans, links=links)
        finally:
            run.delete()

    def create_run(self, game: Any, **settings: Any) -> Run:
        """Creates a run, and keeps its seats' tokens.

        `game` is a built-in such as "sheriff:items=10", a path, a file's text or bytes, a `pyspiel` game, a
        `pygambit` game, or payoff arrays as `from_payoffs` takes them. The settings are the flags of
        `steer run` with underscores, such as `concept`, `feedback`, `rounds`, `p_mult` and `lambda_`.
        """
        run = self._create(self._body(game, settings))
        for notice in run.notices:
            notify(notice)
        return run

    def run(self, run: str) -> Run:
        """The run with this id, without its tokens."""
        return Run(self._link, self._link.get(run_path(run)))

    def runs(self) -> Iterator[Run]:
        """All runs, newest first."""
        query: dict[str, int] = {}
        while True:
            page = self._link.get("/v1/runs", **query)
            yield from (Run(self._link, document) for document in page["runs"])
            if page["next"] is None:
                return
            query = {"from": page["next"]}

    def seat(self, run: str, player: int, token: str | None = None, *, played_by: str | None = None) -> Seat:
        """Takes a seat in a run that somebody else created. `token` defaults to STEER_TOKEN."""
        token = token or os.environ.get("STEER_TOKEN")
        if not token:
            raise InvalidInput("a seat needs its token: set STEER_TOKEN", field="token")
        played_by = played_by or os.environ.get("STEER_PLAYED_BY") or None
        return Seat(Link(self._link.endpoint, token), run_path(run), player, played_by)

    def payer(self, run: str, token: str) -> Payer:
        """Takes the place of the payment rule in a run that somebody else created."""
        return Payer(Link(self._link.endpoint, token), run_path(run))

    def _create(self, body: bytes) -> Run:
        told, named = conceal(body)
        run = Run(self._link, self._link.post("/v1/runs", told), Origin(body, self._create, named))
        self._created.append(run)
        return run

    def _body(self, game: Any, settings: dict[str, Any]) -> bytes:
        reading = {name: settings[name] for name in ("table", "labels", "trips") if name in settings}
        reading["solve_only"] = True

        def outline(game: Any) -> Outline:
            headers = {"Content-Type": JSON, "Accept": "*/*"}
            body = create_body(game, reading)
            if self._link.post("/v1/show", body).get("kind") in ("roads", "crowd"):
                raise InvalidInput("a road network or a crowd takes no labelled objective, outcome or model")
            efg = self._link.send("POST", "/v1/efg", body, headers, slow=True)
            return read_outline(efg.decode(errors="replace"))

        return create_body(game, in_game_order(game, settings, outline))


def _patience_from_environment() -> float | None:
    text = os.environ.get("STEER_PATIENCE")
    try:
        return float(text) if text else None
    except ValueError:
        raise InvalidInput(f"STEER_PATIENCE must be a number, not {text!r}", field="patience") from None
