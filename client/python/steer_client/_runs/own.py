"""Learners and rules that are named by a text: python:MODULE:CLASS[:key=value,...] or exec:COMMAND."""

from __future__ import annotations

import contextlib
import importlib
import inspect
import json
import os
import sys
from dataclasses import dataclass, field
from typing import Any

from .._errors import InvalidInput

EXTERNAL = "external"  # what a mediator is told in their place
_PYTHON, _EXEC = "python:", "exec:"
_CONSTANTS = {"True": True, "False": False, "None": None}


def is_python(spec: object) -> bool:
    return isinstance(spec, str) and spec.lower().startswith(_PYTHON)


def is_own(spec: object) -> bool:
    return isinstance(spec, str) and spec.lower().startswith((_PYTHON, _EXEC))


@dataclass(frozen=True)
class Named:
    """The settings `learner` and `rule`, where they name something of the user's own."""

    learners: list[Any] = field(default_factory=list)
    rule: str | None = None


def conceal(body: bytes) -> tuple[bytes, Named]:
    """A create body that names no program, and what it did name."""
    settings = json.loads(body)
    given = settings.get("learner")
    learners = given if isinstance(given, list) else [given]
    named = Named(
        learners if any(map(is_own, learners)) else [],
        settings["rule"] if is_own(settings.get("rule")) else None,
    )
    if named.learners:
        settings["learner"] = [EXTERNAL if is_own(learner) else learner for learner in learners]
    if named.rule:
        settings["rule"] = EXTERNAL
    return json.dumps(settings).encode() if named != Named() else body, named


def split_spec(spec: str) -> tuple[str, str, str]:
    """The module, the class and the arguments. The prefix python: may be missing."""
    module, _, rest = (spec[len(_PYTHON) :] if is_python(spec) else spec).partition(":")
    name, _, arguments = rest.partition(":")
    return module, name, arguments


def module_name(module: str) -> str:
    """A path to a file serves too. Its folder is then searched first."""
    if not module.endswith(".py"):
        return module
    folder, name = os.path.split(os.path.abspath(module))
    sys.path.insert(0, folder)
    return name.removesuffix(".py")


@dataclass(frozen=True)
class Maker:
    """Makes a learner of a seat, or a rule of a payer."""

    kind: type
    arguments: dict[str, object]

    def __call__(self, place: object) -> Any:
        return self.kind(place, **self.arguments)


def find_maker(spec: str, base: type, setting: str) -> Maker:
    """`base` is the class that the named one must extend."""
    module, name, arguments = split_spec(spec)
    module = module_name(module)
    if not (name.isidentifier() and all(module.split("."))):
        raise InvalidInput(f"expected python:MODULE:CLASS, not {spec!r}", field=setting)
    try:
        found = getattr(importlib.import_module(module), name, None)
    except ImportError as error:
        raise InvalidInput(f"cannot import {module}: {error}", field=setting) from None
    if not (isinstance(found, type) and issubclass(found, base)):
        needed = "PaymentRule" if setting == "rule" else "Learner or TrajectoryLearner"
        raise InvalidInput(f"{module} has no subclass of {needed} named {name}", field=setting)
    if inspect.isabstract(found):
        missing = sorted(found.__abstractmethods__)  # type: ignore[attr-defined]
        raise InvalidInput(f"{name} lacks {' and '.join(missing)}", field=setting)
    return bind(found, arguments, spec, setting)


def _read_value(text: str) -> tuple[object, str]:
    """The value at the start, and what follows it. Only one in JSON may hold commas."""
    with contextlib.suppress(ValueError):
        value, end = json.JSONDecoder().raw_decode(text.lstrip())
        rest = text.lstrip()[end:].lstrip()
        if rest[:1] in ("", ","):
            return value, rest
    word, _, rest = text.partition(",")
    return _CONSTANTS.get(word, word), rest


def bind(kind: type, text: str, spec: str, setting: str) -> Maker:
    arguments: dict[str, object] = {}
    while text := text.lstrip(", "):
        name, equals, text = text.partition("=")
        if not equals or "," in name:
            raise InvalidInput(
                f"cannot make {spec}: expected key=value, not {name.partition(',')[0]!r}; a value with "
                'commas must be JSON, as [1,2] or "a, b"',
                field=setting,
            )
        arguments[name.strip()], text = _read_value(text)
    try:
        inspect.signature(kind.__init__).bind(None, None, **arguments)  # type: ignore[misc]
    except TypeError as error:
        raise InvalidInput(f"cannot make {spec}: {error}", field=setting) from None
    return Maker(kind, arguments)
