"""The arrays of a Bayesian game as the text of its table."""

from __future__ import annotations

import csv
import io
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from .._errors import InvalidInput
from .._treeplex import Vector
from .labelled import is_frame, is_series
from .payoffs import finite_numbers

Names = Sequence[Sequence[object]]


def from_bayesian(
    payoffs: ArrayLike,
    prior: ArrayLike,
    *,
    types: Names | None = None,
    actions: Names | None = None,
    players: Sequence[str] | None = None,
    objective: ArrayLike | None = None,
) -> str:
    """The text of a game in which each player learns its own type, and then all move at once.

    `prior[t1, ..., tn]` is the chance of those types, and `payoffs[i][t1, ..., tn, a1, ..., an]` is what
    player i + 1 gets. For a world that no player sees, give both one more axis before the types.
    `objective` has the shape of one player's payoffs. `types` and `actions` have a list of names per player.
    """
    if any(is_frame(array) or is_series(array) for array in (payoffs, prior, objective)):
        raise InvalidInput(
            "from_bayesian goes by position, not by label: give arrays, or give a frame with a row for each "
            "draw and joint action as the game, by to_csv()",
            field="game",
        )
    numbers, chances = finite_numbers(payoffs), finite_numbers(prior, "prior")
    count = len(numbers) if numbers.ndim else 0
    worlds = numbers.ndim - 1 - 2 * count
    if worlds not in (0, 1) or not numbers.size or not count:
        raise InvalidInput(
            f"payoffs of shape {numbers.shape} are not a Bayesian game: the axes are the player, each "
            "player's type and each player's action, so 2 players need 5 axes, or 6 with a world",
            field="game",
        )
    shape = numbers.shape[1:]
    _check_prior(chances, shape[:-count])
    names = _names(None if players is None else [players], (count,), "players")[0]
    axes = [
        *_names(None, shape[:worlds], "worlds"),
        *_names(types, shape[worlds:-count], "types"),
        *_names(actions, shape[-count:], "actions"),
    ]
    heading = [
        "prior",
        *["world"] * worlds,
        *(f"{kind}_{name}" for kind in ("type", "a", "u") for name in names),
    ]
    if objective is not None:
        amounts = finite_numbers(objective, "objective")
        if amounts.shape != shape:
            raise InvalidInput(
                f"the objective has the shape {amounts.shape}; expected {shape}", field="objective"
            )
        numbers = np.concatenate([numbers, amounts[None]])
        heading.append("objective")
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    writer.writerow(heading)
    for place, row in zip(np.ndindex(*shape), numbers.reshape(len(numbers), -1).T.tolist()):
        labels = (axis[at] for axis, at in zip(axes, place))
        writer.writerow([float(chances[place[:-count]]), *labels, *row])
    return text.getvalue()


def _check_prior(chances: Vector, shape: tuple[int, ...]) -> None:
    if chances.shape != shape:
        raise InvalidInput(
            f"the prior has the shape {chances.shape}; expected {shape}, with a chance for each draw of all "
            "types together. For independent types, give their outer product",
            field="prior",
        )
    if chances.min() < 0 or abs(chances.sum() - 1) > 1e-6:
        raise InvalidInput(
            f"the prior's chances must be at least 0 and sum to 1; the least is {chances.min():g}, and "
            f"the sum {chances.sum():.10g}",
            field="prior",
        )


def _names(given: Names | None, sizes: tuple[int, ...], field: str) -> list[list[str]]:
    if given is None:
        given = [range(1, size + 1) for size in sizes]
    names = [[str(name).strip() for name in own] for own in given]
    if tuple(len(set(own) - {""}) for own in names) != sizes or tuple(map(len, names)) != sizes:
        counts = " and ".join(map(str, sizes))
        raise InvalidInput(f"{field} needs {counts} names, each different and not empty", field=field)
    return names
