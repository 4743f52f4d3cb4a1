"""A forked child inherits its parent's sockets and locks, but not the threads that were using them."""

from __future__ import annotations

import os
import threading
import weakref
from typing import Protocol


class Renewable(Protocol):
    def after_fork(self) -> None:
        """Lets go of what is the parent's, without disturbing it. It must take no lock."""


_renewables: weakref.WeakSet[Renewable] = weakref.WeakSet()

# No thread forks while another holds this.
no_fork = threading.Lock()


def renew_after_fork(renewable: Renewable) -> None:
    _renewables.add(renewable)


def _renew_all() -> None:
    no_fork.release()
    for renewable in list(_renewables):
        renewable.after_fork()


if hasattr(os, "register_at_fork"):  # Windows has no fork
    os.register_at_fork(before=no_fork.acquire, after_in_parent=no_fork.release, after_in_child=_renew_all)
