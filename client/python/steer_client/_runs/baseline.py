"""A paid run's baseline: the same game, settings and learners, with no payments."""

from __future__ import annotations

import json
from typing import Any

from .._errors import Conflict, InvalidInput
from .._played_by import played_all_rounds

_PAYMENT_SETTINGS = (
    "p_mult",
    "alpha",
    "margin",
    "tolerance",
    "lambda",
    "burn_in",
    "pay_until",
    "budget",
    "allowance",
    "fade",
    "regret_constant",
)


def unpaid_body(body: bytes, settings: dict[str, Any]) -> bytes:
    if settings["rule"] == "none":
        raise InvalidInput("this run pays nothing, so it is a baseline itself", field="rule")
    unpaid = {name: value for name, value in json.loads(body).items() if name not in _PAYMENT_SETTINGS}
    # The rule may have chosen the feedback and the cost, and an extension the rounds.
    unpaid.update({name: settings[name] for name in ("feedback", "payment_cost", "rounds")}, rule="none")
    return json.dumps(unpaid).encode()


def played_by(status: dict[str, Any]) -> list[str | None]:
    return [seat.get("played_by") for seat in status["seats"]]


def check_repeatable(status: dict[str, Any]) -> None:
    """Refuses before any round is played, where no baseline could have the same learners."""
    if status["state"] != "finished":
        raise Conflict(f"a baseline is played for a finished run, and this one's state is {status['state']}")
    for player, name in enumerate(played_by(status), 1):
        if name is None:
            raise InvalidInput(
                f"player {player} did not say what played it, so no baseline can be shown to have the same "
                "learners: take the seat with played_by=",
                field="played_by",
            )
        if not played_all_rounds(name):
            raise InvalidInput(
                f"player {player} was played by {name}, which a fresh learner cannot repeat", field="learner"
            )


def difference(paid: dict[str, Any], unpaid: dict[str, Any]) -> str | None:
    """Why the second run is no baseline for the first as that is now, if so."""
    if unpaid["state"] != "finished" or paid["settings"]["rounds"] != unpaid["settings"]["rounds"]:
        return "it has not played the same number of rounds"
    for player, (ours, theirs) in enumerate(zip(played_by(paid), played_by(unpaid)), 1):
        if ours is None or ours != theirs:
            return f"its player {player} was {theirs or 'unknown'}, and the paid run's {ours or 'unknown'}"
    return None
