"""Series, data frames and dicts, which are read by their labels so that their order does not matter."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from .._errors import InvalidInput

_SHOWN = 4
_ESCAPE = re.compile(r"\\u([0-9a-f]{4})|\\U(00(?:0[0-9a-f]|10)[0-9a-f]{4})")


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_csv")


def is_series(value: object) -> bool:
    return hasattr(value, "index") and hasattr(value, "to_frame")


def is_labelled(value: object) -> bool:
    return not isinstance(value, np.ndarray) and (
        isinstance(value, Mapping) or is_series(value) or is_frame(value)
    )


def entries(value: Any) -> tuple[list[Any], list[Any]]:
    """The labels and the values of a Series or a dict, or those of a data frame's rows, each a Series."""
    if isinstance(value, Mapping):
        return list(value), list(value.values())
    return list(value.index), [row for _, row in value.iterrows()] if is_frame(value) else list(
        value.to_numpy()
    )


def in_order(value: Any, field: str) -> Any:
    """Labelled entries as a list in the order of their numbers. Anything else is returned as it is."""
    if not is_labelled(value):
        return value
    labels, values = entries(value)
    places = places_by_number(labels)
    if places is None:
        raise unmatched(field, labels, "a numbering of the entries, from 0 or from 1")
    return [values[at] for at in np.argsort(places)]


def places_by_number(labels: Sequence[object]) -> list[int] | None:
    """Each label's place from 0, if together they count from 0 or from 1."""
    numbers = [_loose(label) for label in labels]
    for first in (0, 1):
        if set(numbers) == set(range(first, first + len(numbers))):
            return [int(number) - first for number in numbers]
    return None


def places_by_name(labels: Sequence[object], names: Sequence[object]) -> list[int] | None:
    """Each label's place among the names, if each is one of them and no two are the same one."""
    keys: tuple[Callable[[object], object], ...] = (str, _plain, _loose)
    for key in keys:
        known: dict[object, int] = {}
        for place, name in enumerate(map(key, names)):
            known[name] = -1 if name in known else place
        places = [known.get(key(label), -1) for label in labels]
        if -1 not in places and len(set(places)) == len(places):
            return places
    return None


def places_among(labels: Sequence[object], names: Sequence[object]) -> list[int] | None:
    """The places of labels that are all the names, or that number them."""
    if len(labels) != len(names):
        return None
    return places_by_name(labels, names) or places_by_number(labels)


def unmatched(field: str, labels: Iterable[object], expected: str) -> InvalidInput:
    return InvalidInput(
        f"{field}: the labels {listed(labels)} are not {expected}. Relabel the entries, or give a plain "
        "array, as .to_numpy() makes, to have them read by position",
        field=field,
    )


def listed(labels: Iterable[object]) -> str:
    texts = [repr(label) if isinstance(label, str) else str(label) for label in labels]
    return f"[{', '.join(texts[:_SHOWN])}{', ...' * (len(texts) > _SHOWN)}]"


def _plain(label: object) -> str:
    """The same for a label and for its spelling in an .efg file of the mediator's."""
    text = _ESCAPE.sub(lambda escape: chr(int(escape[1] or escape[2], 16)), str(label))
    return " ".join(text.replace('"', "'").split())


def _loose(label: object) -> str | float:
    try:
        return float(str(label))
    except ValueError:
        return _plain(label).casefold()
