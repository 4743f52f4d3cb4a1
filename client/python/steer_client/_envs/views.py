"""The forms in which an agent can be shown its plays. Each gives arrays with a row per position."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from .._errors import InvalidInput
from .._messages import Offer
from .._treeplex import Vector
from .plays import Plays

LAYOUTS = ("index", "flat", "masked")
_OFFER_FIGURES = 3


class View:
    """The spaces are those of the largest of the seats, so that all agents have the same.

    index   the information set; a further value, the last, stands for none
    flat    that set, the advice and the agent, each one-hot; then the offer, as `offers` gives it, over the
            largest payment
    masked  a dictionary with the flat `observation` and the `action_mask`
    """

    def __init__(self, layout: str, seats: Sequence[Plays]) -> None:
        if layout not in LAYOUTS:
            raise InvalidInput(f"the layout is one of {', '.join(LAYOUTS)}, not {layout!r}", field="layout")
        self.layout = layout
        self.idle = max(plays.idle for plays in seats)
        self.width = max(int(plays.actions.max()) for plays in seats)
        self._agents = {plays.seat.player: number for number, plays in enumerate(seats)}
        self._offer_start = self.idle + 1 + self.width + len(seats)
        self.size = self._offer_start + _OFFER_FIGURES + self.width
        self._payments: dict[int, tuple[Offer, Vector]] = {}

    def observation_space(self) -> spaces.Space[Any]:
        flat = spaces.Box(0, 1, (self.size,), np.float32)
        if self.layout == "masked":
            return spaces.Dict(observation=flat, action_mask=spaces.Box(0, 1, (self.width,), np.int8))
        return flat if self.layout == "flat" else spaces.Discrete(self.idle + 1)

    def observe(self, plays: Plays) -> Any:
        if self.layout == "masked":
            return {"observation": self.flat(plays), "action_mask": self.masks(plays)}
        return self.flat(plays) if self.layout == "flat" else self._sets(plays)

    def observe_one(self, plays: Plays) -> Any:
        if self.layout == "index":
            infoset = plays.sets.item()
            return np.int64(self.idle if infoset == plays.idle else infoset)
        seen = self.observe(plays)
        return {name: rows[0] for name, rows in seen.items()} if isinstance(seen, dict) else seen[0]

    def masks(self, plays: Plays) -> NDArray[np.int8]:
        return (np.arange(self.width) < plays.actions[plays.sets][:, None]).view(np.int8)

    def flat(self, plays: Plays) -> NDArray[np.float32]:
        rows, advice = np.arange(plays.count), plays.advice[plays.sets]
        flat = np.zeros((plays.count, self.size), np.float32)
        flat[rows, self._sets(plays)] = 1
        flat[rows, self.idle + 1 + np.maximum(advice, 0)] = advice >= 0
        flat[:, self.idle + 1 + self.width + self._agents[plays.seat.player]] = 1
        flat[:, self._offer_start :] = np.minimum(self.offers(plays) / (plays.seat.payment_max or 1), 1)
        return flat

    def offers(self, plays: Plays) -> Vector:
        """The offer's bonus, compensation and most; then each action's payment, if it is the seat's last."""
        seat, offer = plays.seat, plays.seat._place.offer
        offers = np.zeros((plays.count, _OFFER_FIGURES + self.width))
        offers[:, :_OFFER_FIGURES] = offer.bonus, offer.compensation, offer.most
        if offer.form == "per_sequence" and (plays.sets != plays.idle).any():
            if self._payments.get(seat.player, (None,))[0] is not offer:
                self._payments[seat.player] = offer, seat.payments()
            sequences = seat.tree.first.take(plays.sets, mode="clip")[:, None] + np.arange(self.width)
            paid = self._payments[seat.player][1].take(sequences, mode="clip")
            offers[:, _OFFER_FIGURES:] = paid * self.masks(plays) * (plays.sets != plays.idle)[:, None]
        return offers

    def _sets(self, plays: Plays) -> NDArray[np.int64]:
        return np.where(plays.sets == plays.idle, self.idle, plays.sets).astype(np.int64, copy=False)


class OwnView(View):
    """One agent's dictionary, with spaces of its own size. Its advice is -1 where there is none."""

    def __init__(self, plays: Plays) -> None:
        super().__init__("flat", [plays])

    def observation_space(self) -> spaces.Space[Any]:
        return spaces.Dict(
            observation=spaces.Box(0, 1, (self.idle + 1,), np.float32),
            action_mask=spaces.Box(0, 1, (self.width,), np.int8),
            advice=spaces.Discrete(self.width + 1, start=-1),
            offer=spaces.Box(0, np.inf, (_OFFER_FIGURES + self.width,), np.float64),
        )

    def observe_one(self, plays: Plays) -> Any:
        infoset = plays.sets.item()
        seen, mask = np.zeros(self.idle + 1, np.float32), np.zeros(self.width, np.int8)
        seen[infoset], mask[: plays.actions.item(infoset)] = 1, 1
        advice = np.int64(plays.advice.item(infoset))
        return {"observation": seen, "action_mask": mask, "advice": advice, "offer": self.offers(plays)[0]}


def is_action(action: object, space: spaces.Discrete) -> bool:
    """As `space.contains`, which is slow."""
    if isinstance(action, (int, np.integer)):
        return 0 <= int(action) < int(space.n)
    return action is not None and space.contains(action)
