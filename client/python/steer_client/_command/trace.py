"""The file of `--trace`: a CSV row per round, with the probability of each of the learner's actions."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from .._errors import InvalidInput
from .._learners import BaseLearner


class Trace:
    """Keeps the first `size` bytes, which a checkpoint vouches for. Without a path it writes nothing."""

    def __init__(self, path: Path | None, learner: BaseLearner, size: int) -> None:
        self._learner = learner
        self._file = path.open("ab", buffering=0) if path else None
        self.size = self._file.truncate(min(size, self._file.tell())) if self._file else 0
        if not self.size:
            self._write(["round", *(f"sequence_{at}" for at in range(1, learner.tree.sequences))])

    def add(self, open_round: int) -> None:
        if not self._file:
            return
        behaviour = np.asarray(getattr(self._learner, "behaviour", ()))
        if behaviour.shape != (self._learner.tree.sequences,):
            raise InvalidInput("--trace needs a learner that keeps its behaviour vector in `self.behaviour`")
        self._write([open_round, *behaviour[1:].tolist()])

    def close(self) -> None:
        if self._file:
            self._file.close()

    def _write(self, cells: list[object]) -> None:
        if self._file:
            self.size += self._file.write(f"{','.join(map(str, cells))}\n".encode())
