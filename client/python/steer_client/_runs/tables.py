"""A run's ledger, outcomes and recorded plays, as columns."""

from __future__ import annotations

import csv
import importlib
import io
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._transport.link import Link


class RunTables:
    game: dict[str, Any]
    settings: dict[str, Any]
    _link: Link
    _path: str

    def ledger(self) -> dict[str, NDArray[Any]]:
        """The columns of rounds.csv so far, for `pandas.DataFrame`. A missing value is NaN."""
        measures = ["round", "objective", "directness_gap", "alpha"]
        payments = [f"payment_{player['player']}" for player in self.game["players"]]
        gauges = self.game.get("gauges", [])
        names = measures + (["paid"] if self._has_totals() else payments) + gauges
        return self._columns(
            "rounds", names, lambda row: [*map(row.get, measures), *row["payments"], *map(row.get, gauges)]
        )

    def players(self) -> dict[str, NDArray[Any]]:
        """The columns of players.csv so far, with an entry per round and player."""
        names = ["round", "player", "utility", "payment", "obeyed"]
        columns = self._columns("players", names, lambda row: [row[name] for name in names])
        return {**columns, "player": columns["player"].astype(np.int64)}

    def outcomes(self) -> dict[str, NDArray[Any]]:
        """The columns of outcomes.csv: each terminal's chance under the target, and in the last tenth.

        A crowd has counts in place of terminals, and roads have links with their flows. A Markov game has
        states, players and actions, with the times that each is taken in a play.
        """
        if self.game.get("kind") == "markov":
            return self._table(f"outcomes?wait={self._link.endpoint.hold}", "state", "action")
        found = self._link.get(f"{self._path}/outcomes", wait=self._link.endpoint.hold)
        columns = {name: np.array(found[name], float) for name in ("target", "played")}
        key = {"roads": "link", "crowd": "count"}.get(self.game.get("kind", ""), "terminal")
        return {key: np.arange(len(found["target"])) + (key != "count"), **columns}

    def plays(self) -> dict[str, NDArray[Any]]:
        """The columns of plays.csv so far, of a run with `record=True`. A missing number is NaN."""
        pages: list[dict[str, NDArray[Any]]] = []
        start = 1
        while True:
            pages.append(self._table(f"plays?from={start}", "infoset_label", "action_label"))
            if not len(pages[-1]["round"]):
                return {name: np.concatenate([page[name] for page in pages]) for name in pages[0]}
            start = pages[-1]["round"][-1] + 1

    def frames(self) -> dict[str, Any]:
        """Pandas data frames under the keys rounds, outcomes, and players and plays if the run has them."""
        frame = importlib.import_module("pandas").DataFrame
        outcomes = self.outcomes()
        frames = {"rounds": frame(self.ledger()).set_index("round")}
        if not self._has_totals():
            frames["players"] = frame(self.players()).set_index(["round", "player"])
        if self.settings.get("record"):
            frames["plays"] = frame(self.plays())
        return {**frames, "outcomes": frame(outcomes).set_index(list(outcomes)[:-2])}

    def _table(self, route: str, *labels: str) -> dict[str, NDArray[Any]]:
        text = self._link.send("GET", f"{self._path}/{route}", None, {"Accept": "text/csv"})
        names, *rows = csv.reader(io.StringIO(text.decode()))
        cells = np.array(rows, object).reshape(-1, len(names)).T
        return {name: own if name in labels else _numbers(name, own) for name, own in zip(names, cells)}

    def _has_totals(self) -> bool:
        return self.settings.get("ledger") == "totals"

    def _columns(
        self, route: str, names: list[str], cells: Callable[[dict[str, Any]], list[Any]]
    ) -> dict[str, NDArray[Any]]:
        pages, start = [], 1
        while start is not None:
            page = self._link.get(f"{self._path}/{route}", **{"from": start})
            pages.append(np.array(list(map(cells, page["rounds"])), float).reshape(-1, len(names)))
            start = page["next"]
        columns = dict(zip(names, np.concatenate(pages).T))
        return {**columns, "round": columns["round"].astype(np.int64)}


def _numbers(name: str, cells: NDArray[Any]) -> NDArray[Any]:
    return np.where(cells == "", "nan", cells).astype(
        np.int64 if name in ("round", "player", "move") else float
    )
