"""The C programs, where they are installed: a private `mediatord`, and `steer learn` for one seat."""

from __future__ import annotations

import importlib.util
import multiprocessing.util
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Sequence

from .._errors import InvalidInput, SteerError
from .._transport.fork import no_fork
from .._transport.link import Endpoint
from .own import is_own

_STOP_SECONDS = 10
_BAD_INPUT = 2
_LISTENING = "listening on "
# A private daemon inherits the user's limits, but not what belongs to a service of theirs.
_SERVICE_VARIABLES = re.compile("MEDIATORD_(CONFIG|DATA|OPERATOR_TOKEN.*|TLS_.*)")


def _find(name: str) -> str:
    """On PATH, or else in the distribution steer-mediator, whose environment need not be active."""
    wheel = importlib.util.find_spec("steer_mediator")
    folders = [os.path.join(folder, "bin") for folder in (wheel and wheel.submodule_search_locations) or ()]
    path = shutil.which(name) or shutil.which(name, path=os.pathsep.join(folders))
    if not path:
        raise SteerError(
            f"{name} is not on PATH: install steer-mediator, or add the build's bin folder to PATH"
        )
    return path


class Program:
    """A child process, which is stopped when Python exits at the latest.

    It has a session of its own, so that Ctrl-C in a notebook or a shell interrupts only Python. It
    belongs to the process that started it: in a fork of that, `stop` does nothing.
    """

    def __init__(self, name: str, arguments: Sequence[str], environment: dict[str, str]) -> None:
        path = _find(name)
        self._name = name
        self._files = threading.Lock()  # one thread may wait for the program while another stops it
        self._messages = tempfile.TemporaryFile("w+", errors="replace")  # noqa: SIM115 (stop closes it)
        self._owner = os.getpid()
        with no_fork:  # a fork would keep open the pipe whose end Popen waits for
            self._process = subprocess.Popen(
                [path, *arguments],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=self._messages,
                env=environment,
                text=True,
                start_new_session=True,
            )
        assert self._process.stdout
        self._output = self._process.stdout
        # Unlike atexit, this also runs when a worker of multiprocessing ends. With a priority below 0 it runs
        # after this process's own workers have ended, which may need the program.
        self._at_exit = multiprocessing.util.Finalize(None, self.stop, exitpriority=-1)

    def read_line(self) -> str:
        return str(self._output.readline())

    def wait(self) -> str:
        """What the program said on standard error. That is raised if it fails."""
        status = self._process.wait()
        said = self._read_messages()
        self.stop()
        if status:
            message = said or f"{self._name} ended with status {status}"
            raise InvalidInput(message) if status == _BAD_INPUT else SteerError(message)
        return said

    def stop(self) -> None:
        if os.getpid() != self._owner:
            return
        self._at_exit.cancel()
        self._process.terminate()
        try:
            self._process.wait(_STOP_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
        with self._files:
            self._output.close()
            self._messages.close()

    def _read_messages(self) -> str:
        with self._files:
            if self._messages.closed:
                return ""
            self._messages.seek(0)
            return str(self._messages.read()).strip()


def start_mediator(options: Sequence[str]) -> tuple[Program, str]:
    """The daemon and its URL, once it accepts requests."""
    environment = {
        name: value for name, value in os.environ.items() if not _SERVICE_VARIABLES.fullmatch(name)
    }
    environment.update(
        MEDIATORD_LISTEN="127.0.0.1:0", MEDIATORD_LOG="error", MEDIATORD_EXIT_WITH_PARENT="true"
    )
    daemon = Program("mediatord", options, environment)
    try:
        line = daemon.read_line()
        if not line:
            daemon.wait()
        if not line.startswith(_LISTENING):
            raise SteerError(f"mediatord did not say where it listens, but {line!r}")
    except BaseException:
        daemon.stop()
        raise
    return daemon, line.removeprefix(_LISTENING).strip()


def start_learner(endpoint: Endpoint, run: str, player: int | str, token: str, learner: str) -> Program:
    """`player` may be a range such as 1-200, whose tokens have commas between them."""
    arguments = ["learn", "--run", run, "--player", str(player), "--learner", learner]
    if not is_own(learner):
        arguments += ["--encoding", endpoint.encoding, "--timeout", str(endpoint.timeout)]
    return _start_party(endpoint, token, arguments)


def start_payer(endpoint: Endpoint, run: str, token: str, rule: str) -> Program:
    return _start_party(endpoint, token, ["pay", "--run", run, "--rule", rule])


def _start_party(endpoint: Endpoint, token: str, arguments: list[str]) -> Program:
    for name in ("url", "ca_file", "patience"):
        if getattr(endpoint, name) is not None:
            arguments += [f"--{name.replace('_', '-')}", str(getattr(endpoint, name))]
    environment = {"STEER_PYTHON": sys.executable, **os.environ, "STEER_TOKEN": token}
    environment.pop("STEER_OPERATOR_TOKEN", None)
    return Program("steer", arguments, environment)


def write_report(
    endpoint: Endpoint, token: str | None, run: str, folder: str, flags: Sequence[str]
) -> list[str]:
    """Returns the command's notices."""
    arguments = ["report", run, "--url", endpoint.url, "--out", folder, *flags]
    environment = {**os.environ, "STEER_OPERATOR_TOKEN": token or "", "STEER_CA_FILE": endpoint.ca_file or ""}
    program = Program("steer", arguments, environment)
    try:
        while program.read_line():  # a long summary would fill the pipe
            pass
        return [line.removeprefix("steer: ") for line in program.wait().splitlines()]
    finally:
        program.stop()
