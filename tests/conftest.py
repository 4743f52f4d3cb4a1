import pytest

from e2e.harness import Daemon


@pytest.fixture(scope="module")
def daemon():
    """A daemon with default settings, shared by a file's tests."""
    with Daemon() as shared:
        yield shared
