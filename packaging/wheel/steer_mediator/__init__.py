"""The programs `mediatord` and `steer`, in the folder `bin` beside this file. `licences` has their terms."""

import os
import signal
import sys
from pathlib import Path


def _become(name: str) -> None:
    for ignored in (signal.SIGPIPE, signal.SIGXFSZ):  # by Python, which a program would inherit
        signal.signal(ignored, signal.SIG_DFL)
    os.execv(Path(__file__).parent / "bin" / name, [name, *sys.argv[1:]])


def mediatord() -> None:
    _become("mediatord")


def steer() -> None:
    os.environ.setdefault("STEER_PYTHON", sys.executable)  # for python: learners
    _become("steer")
