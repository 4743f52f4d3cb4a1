"""`python -m steer_client`: one process of a learner or a rule, with the options and statuses of `steer`."""

from __future__ import annotations

import argparse
import contextlib
import json
import os
import random
import re
import signal
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ._command.checkpoint import Checkpoint
from ._command.sources import look_first_in, source_files
from ._command.trace import Trace
from ._errors import InvalidInput, SteerError
from ._learners import BaseLearner, CfrPlus, Mccfr
from ._mediator import Mediator
from ._messages import ENCODINGS
from ._played_by import History, class_name
from ._rule import PaymentRule
from ._runs.own import EXTERNAL, Maker, bind, find_maker, module_name, split_spec
from ._runs.run import run_path
from ._runs.seat_group import SeatGroup
from ._runs.team import start_team
from ._seat import Seat

_FAILED, _BAD_INPUT = 1, 2
_BUILT_IN: dict[str, type[BaseLearner]] = {"cfr+": CfrPlus, "mccfr": Mccfr}


def _players(text: str) -> range:
    found = re.fullmatch(r"(-?\d+)(?:-(\d+))?", text)
    players = range(int(found[1]), int(found[2] or found[1]) + 1) if found else None
    if not players:
        raise argparse.ArgumentTypeError(f"expected a seat from 1, or a range such as 1-200, not {text!r}")
    return players


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m steer_client")
    commands = parser.add_subparsers(dest="command", required=True)
    learn, pay, sources = (
        commands.add_parser(name, allow_abbrev=False, help=summary, description=f"{summary}. {more}")
        for name, summary, more in [
            ("learn", "Play one seat of a run", "Its token comes from STEER_TOKEN or --token-file."),
            ("pay", "Give a run's payments", "The payer's token comes from STEER_TOKEN or --token-file."),
            ("sources", "List the files that a module is made of", "A sweep notices when they change."),
        ]
    )
    for command, work in (learn, _learn), (pay, _pay), (sources, _list_sources):
        command.set_defaults(work=work)
        command.add_argument("--folder", metavar="DIR", help="start here, and look here first for modules")
    for add in learn.add_argument, pay.add_argument:
        add("--run", required=True, metavar="ID", help="the run")
        add("--token-file", type=_whole_path, metavar="FILE", help="holds the token, in place of STEER_TOKEN")
        add("--seed", type=int, metavar="N", help="for its random choices, in place of the run's")
        add("--url", help="the mediator (STEER_URL)")
        add("--ca-file", type=_whole_path, metavar="FILE", help="certificates to trust (STEER_CA_FILE)")
        add("--patience", type=float, metavar="SECONDS", help="for a mediator that is away (STEER_PATIENCE)")
        add(
            "--timeout", type=float, default=30.0, metavar="SECONDS", help="reconnect after this much silence"
        )
    add = learn.add_argument
    add("--player", required=True, type=_players, metavar="N", help="the seat, from 1; or a range, as 1-200")
    add("--learner", help="cfr+, mccfr or module:Class, with any keyword arguments as in mccfr:explore=2")
    add(
        "--played-by", metavar="NAME", help="the learner's name in the run's summary, in place of its class's"
    )
    add("--checkpoint", type=Path, metavar="FILE", help="keep the learner's state here, and resume from it")
    add("--trace", type=Path, metavar="FILE", help="write the learner's `behaviour` in each round here")
    add("--encoding", type=str.lower, choices=ENCODINGS, default="binary", help="of a round's messages")
    add("--json", action="store_true", help="print one JSON object and nothing else")
    pay.add_argument("--rule", required=True, help="module:Class, with any keyword arguments after a colon")
    pay.set_defaults(encoding="binary")
    sources.add_argument("module", help="its name or its file, or a python:MODULE:CLASS")
    return parser


def _whole_path(text: str) -> Path:
    return Path(text).absolute()


def _read_tokens(options: argparse.Namespace, count: int) -> list[str]:
    path: Path | None = options.token_file
    try:
        text = path.read_text("utf-8-sig", "replace") if path else os.environ.get("STEER_TOKEN", "")
    except OSError as error:
        raise InvalidInput(f"cannot read {path}: {error.strerror}") from None
    tokens = text.replace(",", " ").split()
    if len(tokens) != count:
        needed = "one token" if count == 1 else f"{count} tokens, in the seats' order"
        raise InvalidInput(f"{path or 'STEER_TOKEN'} must hold {needed}")
    return tokens


def _find_learner(spec: str) -> Maker:
    name, colon, arguments = spec.partition(":")
    if name.lower() in _BUILT_IN:
        return bind(_BUILT_IN[name.lower()], arguments, spec, "learner")
    if not colon or "=" in arguments.partition(":")[0]:
        raise InvalidInput(
            f"--learner takes cfr+, mccfr or module:Class, not {spec!r}; `steer learn` has others"
        )
    return find_maker(spec, BaseLearner, "learner")


def _connect(options: argparse.Namespace) -> Mediator:
    if options.seed is not None and options.seed < 0:
        raise InvalidInput(f"seed is {options.seed}; expected 0 or more")
    link_options = {name: getattr(options, name) for name in ("ca_file", "patience", "timeout", "encoding")}
    return Mediator(options.url, **link_options)


def _seed_globals(seed: int) -> None:
    """For code that draws from the global generators, and not from `self.rng`."""
    random.seed(seed)
    np.random.seed(seed % 2**32)
    if "torch" in sys.modules:
        sys.modules["torch"].manual_seed(seed)


def _prepare_seat(options: argparse.Namespace, seat: Seat) -> Seat:
    seat.played_by, seat._chosen_seed = options.played_by or seat.played_by, options.seed
    if options.seed is not None:  # seats that are given one seed must still not move in step
        seat.seed = int(np.random.SeedSequence([options.seed, seat.player]).generate_state(1)[0])
    return seat


def _default_spec(seat: Seat) -> str:
    if seat.learner == EXTERNAL:
        raise InvalidInput("this seat is for a learner of your own: name it with --learner")
    spec = next(name for name, kind in _BUILT_IN.items() if kind.feedback == seat.feedback)
    if spec != seat.learner:
        name = class_name(_BUILT_IN[spec], [seat], {})
        print(f"steer_client: playing {name}, though the run names {seat.learner}", file=sys.stderr)
    return spec


def _play(options: argparse.Namespace, seat: Seat, spec: str) -> str:
    """Returns the learner's name."""
    make = _find_learner(spec)
    identity = spec if options.seed is None else f"{spec} with seed {options.seed}"
    checkpoint = Checkpoint(options.checkpoint, options.run, seat, identity) if options.checkpoint else None
    learner, trace_size = (checkpoint and checkpoint.load()) or (make(seat), 0)
    # A checkpoint of version 0.1.0 has no history.
    if not (hasattr(learner, "_steer_history") and learner._steer_history.run):
        name = class_name(make.kind, [seat], make.arguments)
        learner._steer_history = History(name, learnt=seat._place.rounds)
    with contextlib.closing(Trace(options.trace, learner, trace_size)) as trace:
        while not seat.finished:
            if checkpoint:
                checkpoint.save(learner, trace.size)
            open_round = seat._place.offer.round
            feedback = learner._named_step()
            if feedback is not None:
                trace.add(open_round)
                learner.observe(feedback)
        if checkpoint:
            checkpoint.save(learner, trace.size)
    return seat.played_by or learner.played_by or learner._steer_history.name


def _learn_as_team(options: argparse.Namespace, mediator: Mediator, tokens: list[str]) -> None:
    if options.checkpoint or options.trace or options.encoding != "binary" or not options.learner:
        raise InvalidInput("a range of seats needs --learner, and takes no --checkpoint, --trace or JSON")
    make, group, players = _find_learner(options.learner), SeatGroup(), options.player
    start_team(
        group,
        mediator._link.endpoint,
        run_path(options.run),
        dict(zip(players, tokens)),
        lambda seat: make(_prepare_seat(options, seat)).play(),
    )
    if failure := group.wait(None):
        raise failure
    if options.json:
        print(json.dumps({"run": options.run, "first_player": players[0], "seats": len(players)}))
    else:
        print(f"Players {players[0]}-{players[-1]} played to the end of the run")


def _learn(options: argparse.Namespace) -> None:
    if options.learner:
        _find_learner(options.learner)  # before any wait for the solver
    mediator, tokens = _connect(options), _read_tokens(options, len(options.player))
    if len(tokens) > 1:
        _learn_as_team(options, mediator, tokens)
        return
    seat = _prepare_seat(options, mediator.seat(options.run, options.player[0], tokens[0]))
    _seed_globals(seat.seed)
    spec = options.learner or _default_spec(seat)
    name = _play(options, seat, spec)

    place = seat._place
    utility, payment = (
        total / place.rounds if place.rounds else None for total in (place.utility, place.payment)
    )
    if options.json:
        report = {"run": options.run, "player": seat.player, "learner": spec, "rounds": place.rounds}
        print(json.dumps({**report, "average_utility": utility, "average_payment": payment}))
    elif place.rounds:
        print(
            f"Player {seat.player} played {place.rounds} rounds as {name}. "
            f"Per round: utility {utility:.6g}, payment {payment:.6g}"
        )
    else:
        print("The run is already over")


def _pay(options: argparse.Namespace) -> None:
    make = find_maker(options.rule, PaymentRule, "rule")
    payer = _connect(options).payer(options.run, *_read_tokens(options, 1))
    if options.seed is not None:
        _seed_globals(options.seed)
    make(payer).play()


def _list_sources(options: argparse.Namespace) -> None:
    for path in source_files(module_name(split_spec(options.module)[0])):
        print(path)


def main(arguments: Sequence[str] | None = None) -> int:
    options = _parser().parse_args(arguments)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        if options.folder:
            look_first_in(options.folder)
        options.work(options)
    except KeyboardInterrupt:
        print("steer_client: interrupted", file=sys.stderr)
        return _FAILED
    except (SteerError, OSError) as error:
        print(f"steer_client: {error}", file=sys.stderr)
        return _BAD_INPUT if isinstance(error, InvalidInput) else _FAILED
    return 0


if __name__ == "__main__":
    sys.exit(main())
