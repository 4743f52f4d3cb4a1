"""Which action a language model's answer names."""

from __future__ import annotations

import re
from collections.abc import Sequence

_THOUGHTS = re.compile(r"<think>.*?(</think>|$)|^(?:(?!<think>).)*</think>", re.DOTALL)
_LEAD = re.compile(r"(?:my |final )*(?:action|answer|choice)\W*?[:=]", re.IGNORECASE)
_NEGATION = re.compile(
    r"\b(?:no|not|never|neither|cannot|avoid|instead|rather|except|anything but)\b|n['\u2019]t\b",
    re.IGNORECASE,
)
_WORD_OF_ONE_LETTER = re.compile(r"\b(?:a|I|(?:^|(?<=[.!?] ))A)(?= [a-z]|['\u2019][a-z])", re.MULTILINE)
_WRAPPING = " \t*_`\"'.!:[]{}"


def _whole(text: str, actions: Sequence[str], numbered: bool) -> str | None:
    """The action, if the text is no more than its name or its number."""
    bare = text.strip(_WRAPPING)
    for exact in text.strip(), bare:
        if exact in actions:
            return exact
    alike = [name for name in actions if bare and name.strip(_WRAPPING).casefold() == bare.casefold()]
    if len(alike) == 1:
        return alike[0]
    is_position = numbered and bare.isascii() and bare.isdigit() and len(bare) < 10
    return actions[int(bare) - 1] if is_position and 1 <= int(bare) <= len(actions) else None


def _mentioned(text: str, actions: Sequence[str]) -> str | None:
    """The only action that the text mentions, unless it may be turned down there."""
    found = []
    for name in sorted(actions, key=len, reverse=True):  # "stay out" does not mention "stay"
        pattern = rf"(?<!\w)(?<!\d[.,])(?<!-){re.escape(name)}(?!\w|[.,-]\d)"
        text, count = re.subn(pattern, " ", text, flags=re.IGNORECASE)
        found += [name] * (count > 0)
    return found[0] if len(found) == 1 and not _NEGATION.search(text) else None


def named_action(answer: str, actions: Sequence[str], numbered: bool) -> str | None:
    """None if it names no action, or could be read as naming another."""
    lines = [line for line in _THOUGHTS.sub("", answer).splitlines() if line.strip()]
    if not lines:
        return None
    wholes = [_whole(_LEAD.split(line)[-1], actions, numbered) for line in lines]
    if wholes[-1]:
        return wholes[-1]
    text = "\n".join(lines)
    mentioned = _mentioned(text, actions)
    is_sure = mentioned == _mentioned(_WORD_OF_ONE_LETTER.sub("", text), actions)  # "a" may be no action
    return mentioned if is_sure and set(wholes) <= {None, mentioned} else None
