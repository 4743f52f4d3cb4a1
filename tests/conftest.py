import os

import pytest
from e2e.harness import BUILD, ROOT, Daemon, environment


@pytest.fixture(scope="module")
def daemon():
    """A daemon with default settings, shared by a file's tests."""
    with Daemon() as shared:
        yield shared


@pytest.fixture
def installed(monkeypatch):
    """As if the programs and the Python client were installed, with none of their variables set."""
    for name in os.environ.keys() - environment().keys():
        monkeypatch.delenv(name)
    monkeypatch.setenv("PATH", str(BUILD / "bin"), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "client/python"))


@pytest.fixture
def mediator(daemon, installed):
    """The shared daemon, through the Python client."""
    from steer_client import Mediator  # here, so that other tests need not load numpy

    with Mediator(daemon.url) as client:
        yield client
