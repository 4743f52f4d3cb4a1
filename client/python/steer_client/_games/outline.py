"""A game's players, actions and terminals by name, read from the .efg text that the mediator writes."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass

_QUOTED = re.compile(r'"([^"]*)"')  # the mediator writes no quote within a label
_STRATEGIC = "All players move at once."


@dataclass(frozen=True)
class Outline:
    players: list[str]
    actions: list[list[str]]  # per player in a strategic game; empty for a tree
    paths: list[tuple[str, ...]]  # per terminal, the moves that lead to it
    payoffs: list[str]  # per terminal, as they were written

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(map(len, self.actions))

    def terminal(self, profile: list[int]) -> int:
        """Player 1's action changes fastest."""
        return sum(action * math.prod(self.shape[:player]) for player, action in enumerate(profile))


def read_outline(efg: str) -> Outline:
    heading, comment, _, *nodes = efg.rstrip("\n").split("\n")
    terminals: dict[int, tuple[tuple[str, ...], str]] = {}
    actions: dict[int, list[str]] = {}
    unvisited: list[tuple[str, ...]] = [()]
    for node in nodes:
        path = unvisited.pop()
        kind, _, number, rest = node.split(" ", 3)
        if kind == "t":
            terminals[int(number)] = path, rest.partition("{")[2].strip("} ")
            continue
        moves = _QUOTED.findall(rest)[1:]
        unvisited += [(*path, move) for move in reversed(moves)]
        if kind == "p" and _STRATEGIC in comment:
            actions[int(number)] = moves
    ordered = [terminals[number] for number in sorted(terminals)]
    return Outline(
        _QUOTED.findall(heading)[1:],
        [actions[player] for player in sorted(actions)],
        [path for path, _ in ordered],
        [payoffs for _, payoffs in ordered],
    )
