"""The rules of a Markov game as the text of its table."""

from __future__ import annotations

import csv
import io
import itertools
import math
from collections.abc import Callable, Hashable, Mapping, Sequence, Set
from typing import Any, Union

from .._errors import InvalidInput, LimitExceeded

Chances = Mapping[Any, float]
Menus = Union[Sequence[Sequence[Any]], Mapping[str, Sequence[Any]]]

MAX_ROWS = 2_000_000


def from_markov(
    step: Callable[[Any, tuple[Any, ...]], Sequence[Any]],
    start: Chances,
    actions: Menus | Callable[[Any], Menus],
    discount: float,
    *,
    name_state: Callable[[Any], str] = str,
    max_rows: int = MAX_ROWS,
) -> str:
    """The text of a game in which all see a state and act at once, for the states that can be reached.

    A state is anything hashable. `step(state, joint)` gets a tuple of one action for each player, and gives
    the players' rewards and a dictionary of next states with their chances. What those lack of 1 ends the
    play. A third item, if every step has one, is the objective. `start` is such a dictionary. `actions` has
    each player's labels, as a list or as a dictionary by the players' names; or is a function from a state to
    that.
    """
    states = _States(name_state)
    opening = states.write(start, "start")
    if not states.found:
        raise InvalidInput("start needs at least one state with a chance above 0", field="start")
    names: list[str] = []
    rows: list[list[Any]] = []
    for state in states.found:  # it grows as the rows name new ones
        own_names, menus = _menus(actions(state) if callable(actions) else actions, state)
        if names and own_names != names:
            raise InvalidInput(f"the state {state!r} has other players than the first", field="actions")
        names = own_names
        if len(rows) + math.prod(map(len, menus)) > max_rows:
            raise LimitExceeded(
                f"the game's states times its joint actions are more than {max_rows:,}. Make it smaller, or "
                "give a larger max_rows",
                field="game",
                limit="max_rows",
            )
        for joint in itertools.product(*menus):
            rows.append([states.labels[state], *map(_label, joint), *_take(step, state, joint, states)])
            if len(rows[-1]) != len(rows[0]):
                raise InvalidInput("some steps give an objective, and others none", field="step")
    extra = len(rows[0]) - 2 * len(names) - 2
    blank = [""] * len(names)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    columns = [f"{kind}_{name}" for kind in "au" for name in names]
    writer.writerow(["state", *columns, "to_state", *["objective"] * extra])
    writer.writerow(["delta", *blank, *[float(discount)] * len(names), "", *[""] * extra])
    writer.writerow(["start", *blank, *blank, opening, *[""] * extra])
    writer.writerows(rows)
    return text.getvalue()


def _label(value: object) -> str:
    return " ".join(str(value).split())


class _States:
    """Lists states as they are met, and gives each a label of its own."""

    def __init__(self, name_state: Callable[[Any], str]) -> None:
        self.found: list[Hashable] = []
        self.labels: dict[Hashable, str] = {}
        self._name_state = name_state
        self._taken: set[str] = set()

    def write(self, chances: Chances, field: str) -> str:
        if not isinstance(chances, Mapping):
            raise InvalidInput(
                f"{field}: expected a dictionary from states to their chances, not {chances!r}", field=field
            )
        if (
            not all(0 <= chance <= 1 + 1e-9 for chance in chances.values())
            or sum(chances.values()) > 1 + 1e-9
        ):
            raise InvalidInput(
                f"{field}: chances must be at least 0 and sum to at most 1, unlike {dict(chances)!r}",
                field=field,
            )
        return ", ".join(
            f"{self._label(state)}: {float(chance)!r}" for state, chance in chances.items() if chance
        )

    def _label(self, state: Hashable) -> str:
        if state not in self.labels:
            label = _label(self._name_state(state)).replace(":", "=") or "state"
            while label in self._taken:
                label += f" #{len(self.found) + 1}"
            self._taken.add(label)
            self.labels[state] = label
            self.found.append(state)
        return self.labels[state]


def _menus(given: Menus, state: object) -> tuple[list[str], list[list[Any]]]:
    by_name = (
        given if isinstance(given, Mapping) else {f"Player {at + 1}": own for at, own in enumerate(given)}
    )
    if not by_name or any(isinstance(own, str) or not hasattr(own, "__iter__") for own in by_name.values()):
        raise InvalidInput("actions needs a list of labels for each player", field="actions")
    menus = [list(own) for own in by_name.values()]
    for name, own in zip(by_name, menus):
        if not own or len(set(map(_label, own)) - {""}) != len(own):
            raise InvalidInput(
                f"in the state {state!r}, {name} needs at least one action, each with a label of its own",
                field="actions",
            )
    return list(map(_label, by_name)), menus


def _take(
    step: Callable[..., Sequence[Any]], state: object, joint: tuple[Any, ...], states: _States
) -> list[Any]:
    """The cells of a row that follow its actions."""
    call = f"step({state!r}, {joint!r})"
    result = step(state, joint)
    try:
        rewards, chances, *objective = result
        numbers = [float(number) for number in (*rewards, *objective)]
    except (TypeError, ValueError):
        raise InvalidInput(
            f"{call} gave {result!r}; expected the rewards and a dictionary of next states", field="step"
        ) from None
    if isinstance(rewards, (Mapping, Set)):
        raise InvalidInput(
            f"{call} gave {result!r}; expected the rewards in a list, in the players' order", field="step"
        )
    if (
        len(objective) > 1
        or len(numbers) != len(joint) + len(objective)
        or not all(map(math.isfinite, numbers))
    ):
        raise InvalidInput(f"{call} gave {result!r}; expected {len(joint)} finite rewards", field="step")
    try:
        following = states.write(chances, "step")
    except InvalidInput as refusal:
        raise InvalidInput(str(refusal).replace("step", call, 1), field="step") from None
    return [*numbers[: len(joint)], following, *numbers[len(joint) :]]
