"""Payoffs in Series and data frames, brought into one order by their labels."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._errors import InvalidInput
from .labelled import in_order, is_frame, is_series, listed, places_by_name, places_by_number, unmatched


def arranged(payoffs: Any, table: str) -> Any:
    """Labelled payoffs in the order that a layout assumes, where it pairs one row or column with another."""
    if table == "matrices" and is_frame(payoffs):
        return _halved(payoffs)
    if table != "symmetric":
        return payoffs
    if is_series(payoffs) and payoffs.index.nlevels == 2 and payoffs.index.is_unique:
        payoffs = payoffs.unstack()
    if isinstance(payoffs, (list, tuple)) and payoffs and all(map(is_series, payoffs)):
        return _squared_rows(payoffs)
    return _squared(payoffs) if is_frame(payoffs) else payoffs


def _halved(frame: Any) -> Any:
    """A data frame per player, if this one has each label of its rows, or of its columns, twice."""
    for turned in False, True:
        table = frame.T if turned else frame
        labels = table.index.get_level_values(-1)
        if labels.nunique() * 2 == len(labels):
            owners = table.index.get_level_values(0)
            is_second = owners != owners[0] if table.index.nlevels > 1 else labels.duplicated()
            halves = [table.set_axis(labels)[chosen] for chosen in (~is_second, is_second)]
            return [half.T if turned else half for half in halves]
    places = places_by_number(list(frame.index))
    return frame if places is None else frame.iloc[np.argsort(places)]


def _squared_rows(rows: Sequence[Any]) -> list[Any]:
    """A Series per row of a symmetric game, which may be named for its action."""
    labels = list(rows[0].index)
    places = places_by_name([row.name for row in rows], labels)
    if places is not None:
        return [rows[at].iloc[_order(rows[at].index, rows[0].index)] for at in np.argsort(places)]
    if places_by_number(labels) is not None:
        return [np.array(in_order(row, "game")) for row in rows]
    if not all(row.index.equals(rows[0].index) for row in rows):
        raise unmatched("game", labels, "in one order in all rows, which are not named for their actions")
    return list(rows)


def _squared(frame: Any) -> Any:
    """The data frame of a symmetric game, with its rows and columns in one order."""
    if frame.shape[1] == len(frame) + 1:
        frame = frame.set_index(frame.columns[0])
    if frame.shape[1] != len(frame) or frame.index.equals(frame.columns):
        return frame
    rows, columns = map(list, frame.axes)
    if (places := places_by_name(columns, rows)) is not None:
        return frame.iloc[:, np.argsort(places)]
    if (places := places_by_number(rows)) is not None:
        frame = frame.iloc[np.argsort(places)]
    if (column_places := places_by_number(columns)) is not None:
        return frame.iloc[:, np.argsort(column_places)]
    if places is None:
        raise unmatched("game", columns, f"those of the rows, {listed(rows)}, as in a symmetric game")
    return frame


class Aligner:
    """Takes the labels off Series and data frames, putting each in the order of the first."""

    def __init__(self) -> None:
        self.axes: list[Any] = []

    def numbers(self, payoffs: Any) -> Any:
        if isinstance(payoffs, (int, float)):
            return payoffs
        if isinstance(payoffs, (list, tuple)):
            parts = [self.numbers(part) for part in payoffs]
            return tuple(parts) if isinstance(payoffs, tuple) else parts
        if not (is_frame(payoffs) or is_series(payoffs)):
            return payoffs
        numbers, axes = _unstacked(payoffs)
        self.axes = self.axes or axes
        levels, wanted = ([axis.name for axis in own] for own in (axes, self.axes))
        if None not in levels and (places := places_by_name(wanted, levels)) and len(places) == len(axes):
            numbers, axes = numbers.transpose(places), [axes[place] for place in places]
        if len(axes) != len(self.axes):
            raise InvalidInput("the payoffs' Series and data frames must have the same axes", field="game")
        return numbers[np.ix_(*map(_order, axes, self.axes))]


def _order(own: Any, wanted: Any) -> Any:
    if own.equals(wanted):
        return np.arange(len(own))
    places = places_by_name(list(wanted), list(own))
    if places is None or len(own) != len(wanted):
        raise InvalidInput(
            "the players' Series or data frames must have the same labels, with a row per action of "
            f"player 1, but one has {listed(wanted)} where another has {listed(own)}",
            field="game",
        )
    return places


def _unstacked(table: Any) -> tuple[Any, list[Any]]:
    """The numbers and their axes. A Series has an axis for each level of its index."""
    if is_frame(table) or table.index.nlevels == 1:
        return table.to_numpy(), list(table.axes)
    axes = [table.index.unique(level) for level in range(table.index.nlevels)]
    shape = tuple(map(len, axes))
    if not table.index.is_unique or len(table) != math.prod(shape):
        raise InvalidInput("a Series of payoffs needs one entry for each profile of actions", field="game")
    places = tuple(axis.get_indexer(table.index.get_level_values(at)) for at, axis in enumerate(axes))
    return table.to_numpy()[np.argsort(np.ravel_multi_index(places, shape))].reshape(shape), axes
