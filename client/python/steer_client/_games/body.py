"""The body of a request that names a game, from the Python values that users have."""

from __future__ import annotations

import base64
import contextlib
import json
import os
import re
from pathlib import Path
from typing import Any

import numpy as np

from .._errors import InvalidInput
from . import gambit
from .labelled import in_order, is_frame, is_series
from .openspiel import from_openspiel
from .payoff_frames import arranged
from .payoffs import from_payoffs

_LONGEST_LABEL = 200
_GAME_TEXT = re.compile(r"\W*(EFG|NFG)\s+\d|.*[\r\n]")
_FILE_NAME = re.compile(r"[^:]*[./\\]")  # no built-in has these before its parameters
_TNTP, _GMNS = r"(?i)_net\.tntp$", r"(?i)(?<![^/\\_])link\.csv$"
# The ending of a network's name, and the setting and ending of a file that goes with it.
_COMPANIONS = [
    (_TNTP, "trips", "_trips.tntp"),
    (_TNTP, "nodes", "_node.tntp"),
    (_GMNS, "trips", "demand.csv"),
    (_GMNS, "nodes", "node.csv"),
    (_GMNS, "config", "config.csv"),
]


def create_body(game: Any, settings: dict[str, Any]) -> bytes:
    game, companions = _road_files(game, settings)
    body = _game_keys(game, settings.get("table"))
    for name, value in {**settings, **companions}.items():
        if name in ("trips", "nodes", "config") and value is not None:
            keys = _game_keys(value, None)
            body.update({key.replace("game", name): keys[key] for key in keys if key != "label"})
        elif name == "model" and value is not None:
            keys = _game_keys(value, settings.get("table"))
            body.update({key.replace("game", name): keys[key] for key in keys if key.startswith("game")})
        else:
            body.update(_setting_keys(name.removesuffix("_"), value))
    return json.dumps(body).encode()


def _in_any_case(path: Path) -> Path:
    """The file whose name differs only in its letter case, if this one is not there."""
    with contextlib.suppress(OSError, ValueError):
        if not path.exists():
            alike = (other for other in path.parent.iterdir() if other.name.lower() == path.name.lower())
            return min(alike, default=path)
    return path


def _road_files(game: Any, settings: dict[str, Any]) -> tuple[Any, dict[str, Path]]:
    """The game, or the link.csv in its folder; and the files beside it that the settings do not name."""
    path = os.fsdecode(game) if isinstance(game, (str, os.PathLike)) else ""
    if not path or "\n" in path:
        return game, {}
    path = os.path.expanduser(path)
    if os.path.isdir(path) and os.path.isfile(links := _in_any_case(Path(path, "link.csv"))):
        game, path = links, str(links)
    found = {}
    for pattern, name, ending in _COMPANIONS:
        file = _in_any_case(Path(re.sub(pattern, ending, path))) if re.search(pattern, path) else None
        if file is not None and pattern == _GMNS and not file.is_file():
            file = _in_any_case(file.with_name(ending))
        is_named = any(settings.get(name + form) is not None for form in ("", "_text", "_base64"))
        if file is not None and not is_named and (ending == "_trips.tntp" or file.is_file()):
            found[name] = file
    return game, found


def _game_keys(game: Any, table: str | None) -> dict[str, Any]:
    if isinstance(game, str):
        if _GAME_TEXT.match(game):
            return {"game_text": game}
        if not (os.path.isfile(game) or _FILE_NAME.match(game)):
            return {"game": _valid_text(game)}
    if isinstance(game, (str, os.PathLike)):
        label = _valid_text(Path(os.fsdecode(game)).name)[:_LONGEST_LABEL]
        return {"game_base64": _read_base64(game, "game"), "label": label}
    if isinstance(game, bytes):
        return {"game_base64": base64.b64encode(game).decode()}
    if _is_a("pyspiel", "Game", game):
        return {"game_text": from_openspiel(game)}
    if _is_a("pygambit", "Game", game):
        return {"game_text": gambit.game_text(game)}
    game = arranged(game, str(table).lower())
    if is_frame(game) and len(game) > 1:
        text, labels = _frame_text(game)
        return {"game_text": text, "labels": labels}
    if isinstance(game, (list, tuple)) or hasattr(game, "__array__"):
        return {"game_text": from_payoffs(game, table=table or "ask")}
    raise InvalidInput(
        f"a {type(game).__name__} is not a game: give a built-in's name, a path, a file's text, a pyspiel or "
        "pygambit game, or payoff arrays",
        field="game",
    )


def _frame_text(frame: Any) -> tuple[str, str]:
    """A data frame as a table, and where that has labels. pandas's own numbering is no label."""
    if frame.index.nlevels > 1:
        frame = frame.reset_index()
    rows, columns = (list(axis) != list(range(len(axis))) for axis in frame.axes)
    if not rows and all(isinstance(cell, str) and cell[:1].isalpha() for cell in frame.iloc[:, 0]):
        return frame.to_csv(index=False), "auto"  # the labels are in a column
    cells = frame.apply(lambda column: column.map(_cell_text))
    text = cells.to_csv(index=rows, header=columns)
    return text, ["none", "rows", "columns", "both"][rows + 2 * columns]


def _cell_text(cell: Any) -> str:
    if isinstance(cell, (tuple, list, np.ndarray)):
        return f"({', '.join(map(_cell_text, cell))})"
    return str(int(cell) if isinstance(cell, (bool, np.bool_)) else cell)


def _setting_keys(name: str, value: Any) -> dict[str, Any]:
    if isinstance(value, os.PathLike):
        return {f"{name}_base64": _read_base64(value, name)}
    if name == "label" and isinstance(value, str):
        return {name: _valid_text(value)}
    if isinstance(value, str) and value.startswith("file:"):
        return {f"{name}_base64": _read_base64(value.removeprefix("file:"), name)}
    if isinstance(value, list) and value and isinstance(value[0], (list, tuple)):
        with contextlib.suppress(ValueError):
            value = np.array(value, float)
    if is_series(value):
        value = in_order(value, name)
    if name == "target" and _is_a("pygambit", "Mixed.*Profile", value):
        return {name: gambit.profile_text(value)}
    try:
        return {name: json.loads(json.dumps(value, allow_nan=False, default=_plain))}
    except (TypeError, ValueError) as error:
        raise InvalidInput(f"{name}: {error}", field=name) from None


def _valid_text(name: str) -> str:
    """With "?" for each byte of a file's name that is not UTF-8, which Python holds as a lone surrogate."""
    return name.encode(errors="replace").decode()


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray):
        return value.ravel(order="F").tolist()  # a strategic game's terminals have player 1's action fastest
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"a {type(value).__name__} is not a value that a setting takes")


def _is_a(package: str, class_pattern: str, value: object) -> bool:
    """Asks without importing the package, which is optional and slow to load."""
    return any(
        kind.__module__.partition(".")[0] == package and re.fullmatch(class_pattern, kind.__name__)
        for kind in type(value).__mro__
    )


def _read_base64(path: str | os.PathLike[str], field: str) -> str:
    try:
        return base64.b64encode(Path(os.fsdecode(path)).expanduser().read_bytes()).decode()
    except OSError as error:
        raise InvalidInput(
            f"cannot read {_valid_text(os.fsdecode(path))}: {error.strerror}", field=field
        ) from None
