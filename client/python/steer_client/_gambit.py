"""Gambit: the pieces of its file formats, and pygambit's games and profiles as text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any


def quote(text: object) -> str:
    escaped = str(text).replace('"', '\\"')
    # A backslash at the end would escape the closing quote, and the format cannot escape a backslash.
    return f'"{escaped} "' if escaped.endswith("\\") else f'"{escaped}"'


def labels(names: Iterable[object]) -> str:
    return "{ " + " ".join(map(quote, names)) + " }"


def numbers(values: Iterable[float]) -> str:
    return " ".join(repr(float(value)) for value in values)


def header(format_name: str, title: str, count: int, players: Sequence[str] | None = None) -> str:
    names = [f"Player {player + 1}" for player in range(count)] if players is None else players
    return f"{format_name} R {quote(title)} {labels(names)}"


def game_text(game: Any) -> str:
    return str(game.to_efg() if game.is_tree else game.to_nfg())


def profile_text(profile: Any) -> str:
    """A mixed strategy or behaviour profile, as Gambit's solvers print it."""
    players = profile.game.players
    if not profile.game.is_tree:
        choices = [strategy for player in players for strategy in player.strategies]
    else:
        if hasattr(profile, "as_behavior"):
            profile = profile.as_behavior()
        choices = [action for player in players for infoset in player.infosets for action in infoset.actions]
    return ",".join(["NE", *(str(profile[choice]) for choice in choices)])
