"""Labelled settings that speak of the game's terminals, put into the game's order."""

from __future__ import annotations

import contextlib
import functools
import itertools
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from .._errors import InvalidInput, notify
from .labelled import (
    entries,
    in_order,
    is_frame,
    is_labelled,
    listed,
    places_among,
    places_by_name,
    places_by_number,
    unmatched,
)
from .outline import Outline
from .payoffs import from_payoffs

_JOINS = (", ", ",", "/", "-", "_", " ", "")


def in_game_order(game: Any, settings: dict[str, Any], outline: Callable[[Any], Outline]) -> dict[str, Any]:
    """The settings without labelled data. `outline` asks the mediator, so is called only for names."""
    of_game = functools.cache(lambda: outline(game))
    ordered = dict(settings)
    for field in ("objective", "outcome"):
        if is_labelled(settings.get(field)):
            ordered[field] = _Reader(field, of_game).read(settings[field])
    if _holds_labels(settings.get("model")):
        ordered["model"] = _model_in_order(settings["model"], outline(settings["model"]), of_game())
    return ordered


class _Reader:
    """Reads a number per terminal. An outcome that names its terminals may leave out those of chance 0."""

    def __init__(self, field: str, outline: Callable[[], Outline]) -> None:
        self._field = field
        self._outline = outline

    def read(self, value: Any) -> list[float]:
        if is_frame(value):
            return self._frame(value)
        labels, cells = entries(value)
        return self._list(labels, cells, getattr(getattr(value, "index", None), "names", ()))

    def _frame(self, frame: Any) -> list[float]:
        game = self._outline()
        headings = {str(column).lower(): column for column in frame.columns}
        if "terminal" in headings:
            frame = frame.set_index(headings["terminal"])
        column = headings.get("value", headings.get("objective"))
        if column is None and frame.index.name != "terminal":
            labelled_within = frame.shape[1] > 1 and not _is_text(frame.iloc[:, 1])
            if labelled_within and game.shape == (len(frame), frame.shape[1] - 1):
                return self._matrix(frame.set_index(frame.columns[0]))
            if len(game.shape) == 2 and sorted(game.shape) == sorted(frame.shape):
                return self._matrix(frame)
            if len(frame) == 1 and frame.size == len(game.paths):
                return self.read(frame.iloc[0])
            if not game.shape and frame.size == len(game.paths) > len(frame):  # a tree's, row after row
                rows = in_order(frame, self._field)
                return [self._number(cell) for row in rows for cell in in_order(row, self._field)]
        if not frame.size:
            raise InvalidInput(f"{self._field}: the data frame is empty", field=self._field)
        at = frame.shape[1] - 1 if column is None else list(frame.columns).index(column)
        others = frame.iloc[:, [other for other in range(frame.shape[1]) if other != at]]
        return self._rows(frame.iloc[:, at], others)

    def _rows(self, numbers: Any, others: Any) -> list[float]:
        """A row per terminal, which the first of the other columns may name, or else the index."""
        if not others.shape[1]:
            return self.read(numbers)
        players = len(self._outline().shape)
        if others.shape[1] + numbers.index.nlevels == players and _is_text(numbers.index):
            others = others.reset_index()
        keys = others.iloc[:, : players if others.shape[1] >= players > 0 else 1]
        are_words = all(_is_text(keys.iloc[:, at]) for at in range(keys.shape[1]))
        are_actions = keys.shape[1] == players
        if numbers.index.name != "terminal" and (are_words or are_actions):
            labels = list(keys.itertuples(index=False, name=None)) if are_actions else list(keys.iloc[:, 0])
            try:
                return self._list(labels, list(numbers), list(keys.columns))
            except InvalidInput:
                if are_words and are_actions:
                    raise
        found = self.read(numbers)
        notify(f"the {self._field} is read from the column {numbers.name!r}, and its rows by their index")
        return found

    def _matrix(self, frame: Any) -> list[float]:
        game = self._outline()
        if places_by_name([frame.index.name, frame.columns.name], game.players) == [1, 0]:
            frame = frame.T
        rows, columns = (
            _axis_places(self._field, list(axis.get_level_values(-1)), game, player)
            for player, axis in enumerate(frame.axes)
        )
        terminals = [game.terminal(list(profile)) for profile in itertools.product(rows, columns)]
        return self._spread(terminals, frame.to_numpy().ravel())

    def _list(self, labels: list[Any], cells: list[Any], levels: Sequence[object]) -> list[float]:
        if (places := places_by_number(labels)) is not None:
            return [self._number(cells[at]) for at in np.argsort(places)]
        game = self._outline()
        if game.shape and all(isinstance(label, tuple) and len(label) == len(game.shape) for label in labels):
            terminals = self._profiles(labels, levels)
        else:
            terminals = self._named(labels)
        return self._spread(terminals, cells)

    def _profiles(self, labels: list[tuple[Any, ...]], levels: Sequence[object]) -> list[int]:
        game = self._outline()
        owners = places_among(levels, game.players) if _is_text(levels) else None
        profiles = np.zeros((len(labels), len(game.shape)), int)
        for level, player in enumerate(owners or range(len(game.shape))):
            own = list(dict.fromkeys(label[level] for label in labels))
            names = game.actions[player]
            places = places_among(own, names) or places_by_name(own, names)
            if places is None:
                raise _not_actions(self._field, own, game, player)
            if len(own) < len(names) and places != own and all(label in range(len(names)) for label in own):
                raise InvalidInput(
                    f"{self._field}: {listed(own)} could be names of player {player + 1}'s actions, or "
                    "positions from 0. Give names as strings, or list every profile",
                    field=self._field,
                )
            known = dict(zip(own, places))
            profiles[:, player] = [known[label[level]] for label in labels]
        return list(map(game.terminal, profiles.tolist()))

    def _named(self, labels: list[Any]) -> list[int]:
        paths = self._outline().paths
        for join in _JOINS if all(isinstance(label, (str, tuple)) for label in labels) else _JOINS[:1]:
            names = [join.join(path) for path in paths]
            given = [join.join(map(str, label)) if isinstance(label, tuple) else label for label in labels]
            for spelling in names, [f"({name})" for name in names]:
                places = places_by_name(given, spelling)
                if places is not None and (_is_text(given) or len(places) == len(paths)):
                    return places
        raise unmatched(
            self._field,
            labels,
            f"the numbers of all {len(paths)} terminals, from 0 or from 1, nor their moves, such as "
            f"{paths[0]}",
        )

    def _spread(self, terminals: list[int], cells: Sequence[Any]) -> list[float]:
        paths = self._outline().paths
        counts = np.bincount(terminals, minlength=len(paths))
        if counts.max() > 1 or (counts.min() == 0 and self._field != "outcome"):
            at = int(counts.argmax() if counts.max() > 1 else counts.argmin())
            raise InvalidInput(
                f"{self._field}: the terminal {paths[at]} has {counts[at]} entries, and needs one",
                field=self._field,
            )
        numbers = np.zeros(len(paths))
        numbers[terminals] = list(map(self._number, cells))
        return list(numbers)

    def _number(self, cell: Any) -> float:
        """Text may be a fraction, or have a currency or percent sign, as in a table's file."""
        with contextlib.suppress(TypeError, ValueError, ArithmeticError):
            number = float(Fraction(cell.strip("$€£¥% ")) if isinstance(cell, str) else cell)
            if np.isfinite(number):
                return number
        raise InvalidInput(
            f"{self._field}: expected a number, found {listed([cell])[1:-1]}", field=self._field
        )


def _is_text(cells: Any) -> bool:
    return all(isinstance(cell, str) for cell in cells)


def _not_actions(field: str, labels: list[Any], game: Outline, player: int) -> InvalidInput:
    for other, names in enumerate(game.actions):
        if other != player and _is_text(labels) and places_by_name(labels, names):
            return InvalidInput(
                f"{field}: player {other + 1}'s labels stand where player {player + 1}'s belong: transpose "
                "the table, or reorder its levels",
                field=field,
            )
    own = listed(game.actions[player])
    return unmatched(field, labels, f"player {player + 1}'s actions {own}, nor a numbering of them all")


def _axis_places(field: str, labels: list[Any], game: Outline, player: int) -> list[int]:
    places = places_among(labels, game.actions[player])
    if places is None:
        raise _not_actions(field, labels, game, player)
    count = range(len(labels))
    if list(map(str, labels)) == list(map(str, count)) and places != list(count):
        raise InvalidInput(
            f"{field}: the labels {listed(labels)} could be pandas's numbering, or player {player + 1}'s "
            f"actions, whose order is {listed(game.actions[player])}. Put the labels in that order, or give "
            "a plain array",
            field=field,
        )
    return places


def _holds_labels(payoffs: object) -> bool:
    return any(map(_holds_labels, payoffs)) if isinstance(payoffs, (list, tuple)) else is_labelled(payoffs)


def _model_in_order(given: Any, model: Outline, game: Outline) -> Any:
    """The model as it was given, unless its actions need another order."""
    if not game.shape or sorted(model.shape) != sorted(game.shape):
        return given  # the mediator says how they differ
    orders = []
    for player, labels in enumerate(model.actions):
        positions = list(range(len(labels)))
        has_names = labels != [f"action {at + 1}" for at in positions]
        orders.append(np.argsort(_axis_places("model", labels, game, player) if has_names else positions))
    if all((np.diff(order) > 0).all() for order in orders):
        return given
    numbers = np.array([[float(Fraction(part)) for part in text.split(",")] for text in model.payoffs])
    payoffs = [column.reshape(model.shape, order="F")[np.ix_(*orders)] for column in numbers.T]
    return from_payoffs(payoffs, actions=game.actions, table="matrices")
