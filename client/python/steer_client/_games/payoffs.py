"""Payoff arrays as the text of an .nfg file."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._errors import InvalidInput, notify
from .._treeplex import Vector
from .gambit import header, labels, reals
from .labelled import (
    is_frame,
    is_series,
    places_among,
)
from .payoff_frames import Aligner, arranged


def from_payoffs(
    payoffs: ArrayLike,
    *,
    actions: Sequence[Sequence[str]] | None = None,
    players: Sequence[str] | None = None,
    title: str = "Payoff arrays",
    table: str | None = None,
) -> str:
    """The text of a strategic-form game, for `Mediator.create_run`.

    `payoffs` has an array per player, each with an axis per player: `payoffs[i][a1, ..., an]` is what player
    i + 1 gets. Or it has the players on its last axis, as a table of pairs does. A lone matrix of two or more
    rows holds the row player's payoffs in a zero-sum game. `table` says which is meant: "matrices", "pairs",
    "zero-sum" or "symmetric". `actions` has a list of names per player; data frames bring their own.
    If plain lists fit two readings, "auto" takes the first and logs that, and "ask" raises.
    """
    table = (table or "auto").lower()
    by_player, actions = _named_actions(*_without_labels(payoffs, table), actions)
    count = len(by_player)
    if players is not None and len(players) != count:
        raise InvalidInput(f"the game has {count} players, not {len(players)}", field="players")
    profiles = by_player.reshape(count, -1, order="F").T  # player 1's action changes fastest
    lines = [
        header("NFG 1", title, count, players),
        "{ " + " ".join(map(labels, actions)) + " }",
        *map(reals, profiles.tolist()),
    ]
    return "\n".join(lines) + "\n"


def _without_labels(payoffs: Any, table: str) -> tuple[Vector, list[list[str]]]:
    """An array per player, and the labels of the last players' actions."""
    payoffs = arranged(payoffs, table)
    aligner = Aligner()
    numbers = aligner.numbers(payoffs)
    names = [[str(label) for label in axis] for axis in aligner.axes]
    if is_frame(payoffs) or is_series(payoffs):
        return _by_player(numbers.tolist(), table), names
    by_player = _by_player(numbers, table)
    labels_players = names and np.ndim(numbers) == by_player.ndim and not np.array_equal(numbers, by_player)
    return by_player, [] if labels_players else names


def _named_actions(
    by_player: Vector, named: list[list[str]], actions: Sequence[Sequence[str]] | None
) -> tuple[Vector, Sequence[Sequence[str]]]:
    """Names that are given set the order of labels that are the same, or are numbers. Others replace them."""
    shape = list(by_player.shape[1:])
    names = [[str(action + 1) for action in range(size)] for size in shape]
    named = named[-len(shape) :]  # the one row of a lone player's frame is no action
    first = len(shape) - len(named)
    if [len(labels) for labels in named] != shape[first:]:
        first, named = len(shape), []
    if actions is None:
        return by_player, names[:first] + named
    if [len(given) for given in actions] != shape:
        raise InvalidInput(f"the players have {shape} actions, and need a name for each", field="actions")
    for player, own in enumerate(named, first):
        if places := places_among(own, actions[player]):
            by_player = by_player.take(np.argsort(places), axis=1 + player)
    return by_player, actions


def _is_players_first(payoffs: Any, numbers: Vector, asks: bool) -> bool:
    """For a shape that fits both readings, by how the numbers were written."""
    outer, inner, depth = payoffs, payoffs, 0
    while isinstance(inner, (list, tuple)):
        outer, inner, depth = inner, inner[0], depth + 1
    if 0 < depth < numbers.ndim:
        return depth < numbers.ndim - 1
    if depth and (isinstance(outer, tuple) or isinstance(payoffs, tuple)):
        return not isinstance(outer, tuple)
    if np.array_equal(numbers, np.moveaxis(numbers, -1, 0)):
        return True
    if depth and asks:
        raise InvalidInput(
            f"lists of shape {numbers.shape} could be a table of each player's payoffs, or one table whose "
            'cells hold them all; say which with table="matrices" or table="pairs"',
            field="table",
        )
    notify(
        f"the first axis of the payoffs of shape {numbers.shape} is taken as the players; "
        'give table="pairs" if they are on the last'
    )
    return True


def _by_player(payoffs: ArrayLike, table: str) -> Vector:
    numbers = finite_numbers(payoffs)
    players = numbers.ndim - 1
    first = players > 0 and numbers.shape[0] == players and table in ("auto", "ask", "matrices")
    last = players > 1 and numbers.shape[-1] == players and table in ("auto", "ask", "pairs")
    if numbers.size and first and (not last or _is_players_first(payoffs, numbers, table == "ask")):
        return numbers
    if numbers.size and last:
        return np.moveaxis(numbers, -1, 0)
    if numbers.size and numbers.ndim == 2 and table in ("auto", "ask", "zero-sum"):
        return np.stack([numbers, 0.0 - numbers])
    if numbers.size and numbers.shape == numbers.shape[:1] * 2 and table == "symmetric":
        return np.stack([numbers, numbers.T])
    raise InvalidInput(
        f"payoffs of shape {numbers.shape} are not a game of the layout asked for: give an array per player, "
        "each with an axis per player, or one array with the players on its last axis",
        field="game",
    )


def finite_numbers(payoffs: ArrayLike, field: str = "game") -> Vector:
    what, each = ("payoffs are arrays", "payoff") if field == "game" else (f"the {field} is an array", field)
    try:
        if np.iscomplexobj(payoffs):
            raise TypeError("they are complex")
        table = np.asarray(payoffs, float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InvalidInput(f"{what} of real numbers, all of one shape: {error}", field=field) from None
    faults = np.argwhere(~np.isfinite(table)).tolist()
    if faults:
        raise InvalidInput(f"the {each} at {faults[0]} is {table[tuple(faults[0])]}", field=field)
    return table
