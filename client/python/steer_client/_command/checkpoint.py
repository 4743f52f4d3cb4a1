"""A learner's state in a file, so that a new process can go on where an old one stopped.

It is written before each post. A learner that draws only from its `rng` will make the same post when it is
loaded, and the mediator answers a repeated post as it did the first time. So nothing is lost, whether or not
the post had arrived.

The file has a line that gives the format and one that names its owner, then a pickle. The seat, and so its
token, is left out.
"""

from __future__ import annotations

import os
import pickle
from pathlib import Path
from typing import IO

from .._errors import InvalidInput
from .._learners import BaseLearner
from .._seat import Seat
from .._transport.link import Link

_FORMAT = "steer_client checkpoint 1"


class _Writer(pickle.Pickler):
    def __init__(self, file: IO[bytes], seat: Seat) -> None:
        super().__init__(file, protocol=5)
        self._names = {id(seat): "seat", id(seat.tree): "tree"}

    def persistent_id(self, value: object) -> str | None:
        if isinstance(value, Link):
            raise pickle.PicklingError("it holds a Mediator, a Run or another Seat, whose token is a secret")
        return self._names.get(id(value))


class _Reader(pickle.Unpickler):
    def __init__(self, file: IO[bytes], seat: Seat) -> None:
        super().__init__(file)
        self._values = {"seat": seat, "tree": seat.tree}

    def persistent_load(self, name: str) -> object:
        return self._values[name]


class Checkpoint:
    def __init__(self, path: Path, run: str, seat: Seat, learner: str) -> None:
        self._path = path
        self._seat = seat
        self._owner = f"{learner} as player {seat.player} of run {run}"
        self._heading = f"{_FORMAT}\n{self._owner}\n".encode()

    def save(self, learner: BaseLearner, trace_size: int) -> None:
        """Replaces the file whole, or not at all."""
        draft = self._path.with_name(f"{self._path.name}.new")
        try:
            with draft.open("wb") as file:
                file.write(self._heading)
                _Writer(file, self._seat).dump((self._seat._place, learner, trace_size))
        except (pickle.PicklingError, AttributeError, TypeError) as error:
            draft.unlink()
            raise InvalidInput(f"the learner cannot be pickled: {error}", field="checkpoint") from None
        os.replace(draft, self._path)

    def load(self) -> tuple[BaseLearner, int] | None:
        """Puts the seat back where it was, and returns what was saved. None if there is no file yet."""
        if not self._path.exists() or not self._path.stat().st_size:
            return None
        with self._path.open("rb") as file:
            if file.read(len(self._heading)) != self._heading:
                raise InvalidInput(f"{self._path} is not a checkpoint of {self._owner}", field="checkpoint")
            try:
                self._seat._place, learner, trace_size = _Reader(file, self._seat).load()
            except Exception as error:  # unpickling runs the learner's own code
                raise InvalidInput(
                    f"cannot resume from {self._path}: {error!r}", field="checkpoint"
                ) from None
        return learner, trace_size
