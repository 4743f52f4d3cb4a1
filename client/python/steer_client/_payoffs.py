"""Payoff arrays as the text of an .nfg file."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InvalidInput
from ._gambit import header, labels, reals
from ._treeplex import Vector


def from_payoffs(
    payoffs: ArrayLike,
    *,
    actions: Sequence[Sequence[str]] | None = None,
    players: Sequence[str] | None = None,
    title: str = "Payoff arrays",
) -> str:
    """The text of a strategic-form game, for `Mediator.create_run`.

    `payoffs` has an array per player, each with an axis per player: `payoffs[i][a1, ..., an]` is what player
    i + 1 gets. A lone matrix of two or more rows holds the row player's payoffs in a zero-sum game.
    `actions` has a list of names per player.
    """
    table = _table(payoffs)
    count, *shape = table.shape
    if players is not None and len(players) != count:
        raise InvalidInput(f"the game has {count} players, not {len(players)}", field="players")
    if actions is None:
        actions = [[str(action + 1) for action in range(size)] for size in shape]
    if [len(names) for names in actions] != shape:
        raise InvalidInput(f"the players have {shape} actions, and need a name for each", field="actions")
    profiles = table.reshape(count, -1, order="F").T  # player 1's action changes fastest
    lines = [
        header("NFG 1", title, count, players),
        "{ " + " ".join(map(labels, actions)) + " }",
        *map(reals, profiles.tolist()),
    ]
    return "\n".join(lines) + "\n"


def _table(payoffs: ArrayLike) -> Vector:
    try:
        if np.iscomplexobj(payoffs):
            raise TypeError("they are complex")
        table = np.asarray(payoffs, float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InvalidInput(
            f"payoffs are arrays of real numbers, all of one shape: {error}", field="game"
        ) from None
    faults = np.argwhere(~np.isfinite(table)).tolist()
    if faults:
        raise InvalidInput(f"the payoff at {faults[0]} is {table[tuple(faults[0])]}", field="game")
    if table.ndim == 2 and len(table) > 1:
        table = np.stack([table, 0.0 - table])
    if table.ndim < 2 or len(table) != table.ndim - 1 or table.size == 0:
        raise InvalidInput(
            f"payoffs of shape {table.shape} are not a game: give an array per player, each with an axis "
            "per player. If the players are on the last axis, use moveaxis(payoffs, -1, 0)",
            field="game",
        )
    return table
