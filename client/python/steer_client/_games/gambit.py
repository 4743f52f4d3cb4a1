"""Gambit: the pieces of its file formats, and pygambit's games and profiles as text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from numbers import Real
from typing import Any


def quote(text: object) -> str:
    escaped = str(text).replace('"', '\\"')
    # A backslash at the end would escape the closing quote, and the format cannot escape a backslash.
    return f'"{escaped} "' if escaped.endswith("\\") else f'"{escaped}"'


def labels(names: Iterable[object]) -> str:
    return "{ " + " ".join(map(quote, names)) + " }"


def reals(values: Iterable[float]) -> str:
    return " ".join(repr(float(value)) for value in values)


def header(format_name: str, title: str, count: int, players: Sequence[str] | None = None) -> str:
    names = [f"Player {player + 1}" for player in range(count)] if players is None else players
    return f"{format_name} R {quote(title)} {labels(names)}"


def game_text(game: Any) -> str:
    return str(game.to_efg() if _is_tree(game) else game.to_nfg())


def profile_text(profile: Any) -> str:
    """A mixed strategy or behaviour profile, as Gambit's solvers print it."""
    if _is_tree(profile.game) and hasattr(profile, "as_behavior"):
        profile = profile.as_behavior()
    return ",".join(["NE", *map(str, _probabilities(profile))])


def _is_tree(game: Any) -> bool:
    # pygambit 16 has a flag, and 17 a class.
    return bool(getattr(game, "is_tree", type(game).__name__ == "ExtensiveGame"))


def _probabilities(part: Any) -> Iterator[Real]:
    """pygambit 16 lists pairs of a choice and its probability. 17 nests them by player and set."""
    part = part[1] if isinstance(part, tuple) else part
    if isinstance(part, Real):
        yield part
    else:
        for smaller in part:
            yield from _probabilities(smaller)
