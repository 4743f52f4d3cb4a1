"""What record.py does with a release, and the tests do again with today's build."""

import importlib
import inspect
import re
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

from e2e.harness import BUILD, MEDIATORD, PATIENCE, ROOT, SANITIZERS, STEER, environment, running, steer

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/ledgers.txt"))
MODULES = "steer_client", "steer_client.gym", "steer_client.pettingzoo"
USER = {"PYTHONPATH": ROOT / "client/python", "PATH": BUILD / "bin"}


def call(*command, **variables):
    done = subprocess.run(
        list(map(str, command)),
        capture_output=True,
        text=True,
        timeout=PATIENCE,
        env=environment(**variables),
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def ledger(release, arguments, folder):
    released = ["--tolerance", "0.005"] if "--rule blind" in arguments and "trajectory" in arguments else []
    steer("run", *arguments.split(), *released, "--no-baseline", "--out", folder, cwd=release)
    return (folder / "rounds.csv").read_text()


def python_program(release):
    return call(sys.executable, release / "program.py", **USER)


def build_c_program(release, folder):
    """With the release's header and this build's shared library, as a program that was never recompiled."""
    library = BUILD / "client/learner"
    flags = [f"-fsanitize={SANITIZERS}"] if SANITIZERS else []
    link = [f"-L{library}", f"-Wl,-rpath,{library}", "-l:libsteer.so.0"]
    call("cc", "-std=c99", *flags, release / "program.c", *link, "-o", folder / "program")
    return folder / "program"


@contextmanager
def checkpointing_learners(run, program, folder):
    """Seats 1 to 3, with checkpoints in `folder`: `steer learn`, the Python client and the C program."""
    url = run.daemon.url
    flags = ["learn", "--url", url, "--run", run.id, "--player"]
    commands = [
        [STEER, *flags, 1, "--checkpoint"],
        [sys.executable, "-m", "steer_client", *flags, 2, "--checkpoint"],
        [program, url, run.id, 3],
    ]
    with ExitStack() as stack:
        yield [
            stack.enter_context(
                running(
                    *command,
                    folder / f"{run.id}.{player}",
                    env=USER | {"STEER_TOKEN": run.tokens[player - 1]},
                    stdout=subprocess.PIPE,
                    text=True,
                )
            )
            for player, command in enumerate(commands, 1)
        ]


def play_to_the_end(run, program, folder):
    """With an obedient seat 4. Gives what the C program printed."""
    with (
        checkpointing_learners(run, program, folder) as learners,
        run.learner(4, "--learner", "obedient") as last,
    ):
        printed = learners[2].stdout.read()
        assert [process.wait(PATIENCE) for process in (*learners, last)] == [0] * 4
    return printed


def python_names(module_name):
    module = importlib.import_module(module_name)
    for name in module.__all__:
        value = getattr(module, name)
        yield name
        members = {"": value} if getattr(value, "__module__", "").startswith("steer_client") else {}
        if members and inspect.isclass(value) and not issubclass(value, Exception):
            ours = [base for base in value.__mro__ if base.__module__.startswith("steer_client")]
            keys = {key for base in ours for key in vars(base) if key[0] != "_"}
            members |= {f".{key}": getattr(value, key) for key in keys}
        for key, member in members.items():
            yield name + key
            if inspect.isfunction(member) or inspect.ismethod(member) or member is value:
                for place, parameter in enumerate(inspect.signature(member).parameters.values()):
                    is_keyword = parameter.kind in (parameter.KEYWORD_ONLY, parameter.VAR_KEYWORD)
                    yield f"{name}{key}({parameter.name}{'' if is_keyword else f'@{place}'})"


def public_names():
    """Every command with its flags, the daemon's flags, the routes, and Python's names and arguments."""

    def flags(*command):
        return sorted(set(re.findall(r"^ +(--[a-z-]+)", call(*command, "--help"), re.MULTILINE)))

    listing = call(STEER, "--help").split("Commands:\n")[1].split("\n\n")[0]
    commands = [line.split()[0] for line in listing.splitlines()]
    contract = (ROOT / "protocol/openapi.yaml").read_text()
    routes = re.findall(r"^  (/\S*):\n((?:    .*\n|\n)*)", contract, re.MULTILINE)
    return {f"steer {command}": flags(STEER, command) for command in commands} | {
        "mediatord": flags(MEDIATORD),
        "routes": [
            f"{method} {path}"
            for path, text in routes
            for method in re.findall(r"^    (get|post|put|delete):", text, re.MULTILINE)
        ],
        **{module: sorted(set(python_names(module))) for module in MODULES},
    }
