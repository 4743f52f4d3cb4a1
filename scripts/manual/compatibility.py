"""Prints docs/reference/compatibility.md, by asking the programs to make a run of each combination.

`scripts/docs --tables` runs this. It needs `steer` and `mediatord` on PATH, and steer_client.
"""

from __future__ import annotations

import json
import shlex
import subprocess
import time
from collections.abc import Iterable
from pathlib import Path

from steer_client import Mediator

EXAMPLES = Path(__file__).resolve().parents[2] / "docs/examples"
GAMES = {
    "Table": "chicken.csv",
    "Tree": "stag-hunt",
    "Roads": "Riverton_net.tntp",
    "Crowd": "commons.csv",
    "Markov": "fishery.csv",
}
FEEDBACKS = ["full", "trajectory"]
REFUSED = 2  # steer's exit status for bad input

# Each row of the table of flags. A word in capitals stands for a value that depends on the game.
FLAGS = [
    "--objective welfare",
    "--objective player:1",
    "--objective weights:WEIGHTS",
    "--objective worst-off",
    "--objective selfish",
    "--target PROFILE",
    "--outcome LIST",
    "--model GAME",
    "--strict 0.01",
    "--payment-cost 1",
    "--max-price 1",
    "--discount 0.9",
    "--horizon 3",
    "--forgive 0.5",
    "--uptake 0.5",
    "--slip 0.01",
    "--toll-factor 1",
    "--gap 0.1",
    "--best-effort",
    "--budget 100",
    "--allowance 2",
    "--pay-until 20",
    "--ledger seats",
    "--ledger totals",
]
VALUES = {
    "Table": {"WEIGHTS": "1,2", "PROFILE": "NE,1,0,0,1", "LIST": "0,1/2,1/2,0"},
    "Tree": {"WEIGHTS": "1,2", "PROFILE": "NE,0,1,0,1", "LIST": "0,1/2,0,0,1/2"},
    "Roads": {"WEIGHTS": ",".join("1" * 21 + "2"), "PROFILE": "NE,1,0", "LIST": "1"},
    "Crowd": {"WEIGHTS": "1,1,1,2", "PROFILE": "NE,1,0,1,0,1,0,1,0", "LIST": "4"},
    "Markov": {"WEIGHTS": "1,2", "PROFILE": "NE,1,0,1,0", "LIST": "1"},
}
# Each column of the table of rules and flags, with what is tried on the table game.
RULE_FLAGS = {
    "`--alpha 0.1`": "--alpha 0.1",
    "`--fade`": "--alpha 0.1 --fade 10",
    "`--alpha theory`": "--alpha theory --rounds 1000000000000",
    "`--target`": "--target PROFILE",
    "`--model`": "--model GAME",
    "`--concept none`": "--concept none",
    "`--outcome`": "--outcome LIST",
    "A target with a price": "--payment-cost 0.1",
}

PAGE = """\
# What fits which kind of game

Not every payment rule, concept and flag works in every game. Look a combination up here before you plan
an experiment. One that does not fit is refused when the run is made:

    $ steer run docs/examples/Riverton_net.tntp --rule trajectory
    {refusal}

`scripts/docs --tables` writes this page. It asks the programs to make and solve a run of each combination,
in one small game of each kind. So "yes" means that the combination is accepted, and not that it steers well.

| Kind | What it is | The game that is tried |
|---|---|---|
| Table | All players move once, at the same time: a payoff table or an `.nfg` file | `{Table}` |
| Tree | Players move in turn: an `.efg` file | `{Tree}` |
| Roads | Drivers choose routes through a [road network](../guides/populations.md#roads) | `{Roads}` |
| Crowd | [Many alike players](../guides/populations.md#crowds) choose between two actions | `{Crowd}` |
| Markov | All see [a state](../concepts/markov.md) and act at once, step after step | `{Markov}` |

A large game can still pass a [limit](../operate/service.md#limits), and a crowd has
[one of its own](../guides/populations.md#crowds) for full feedback.

## Rules and feedback

A cell gives the values of `--feedback` with which the [rule](../concepts/steering.md#rules) is accepted.

{rules}

## Concepts

[Equilibria](../concepts/equilibria.md#concepts) defines them. Where all move at once, several names
mean the same concept.

{concepts}

## Flags

Each is tried alone, with the default rule of its kind of game.

{flags}

## Rules and flags

These are tried in the table game. A rule may accept a flag that it has no use for, as `none` does `--alpha`.
The last column asks for a target that is no equilibrium, with `--payment-cost 0.1`.

{rule_flags}

## Learners and feedback

A cell gives the values of `--feedback` with which the [learner](../concepts/learners.md) is accepted.

{learners}
"""


def refusal(mediator: Mediator, kind: str, flags: str) -> str | None:
    """What `steer` says against the run, or None if the run is made and solved."""
    values = {"GAME": GAMES[kind], **VALUES[kind]}
    for name, value in values.items():
        flags = flags.replace(name, value)
    command = ["steer", "create", GAMES[kind], *flags.split(), "--url", mediator.url, "--json"]
    done = subprocess.run(command, cwd=EXAMPLES, capture_output=True, text=True, check=False)
    if done.returncode == REFUSED:
        return done.stderr.splitlines()[-1]
    if done.returncode != 0:
        raise RuntimeError(f"{shlex.join(command)}: {done.stderr}")
    run = mediator.run(json.loads(done.stdout)["id"])
    while (status := run.status())["state"] == "solving":
        time.sleep(0.002)
    run.delete()
    if status["state"] == "failed":
        raise RuntimeError(f"{shlex.join(command)}: {status['error']}")
    return None


def fits(mediator: Mediator, kind: str, flags: str) -> str:
    return "no" if refusal(mediator, kind, flags) else "yes"


def feedbacks(mediator: Mediator, kind: str, flags: str) -> str:
    taken = [name for name in FEEDBACKS if not refusal(mediator, kind, f"{flags} --feedback {name}")]
    return ", ".join(taken) or "no"


def table(corner: str, columns: Iterable[str], rows: dict[str, list[str]]) -> str:
    for name, cells in rows.items():
        if set(cells) == {"no"}:
            raise RuntimeError(f"{name} is refused everywhere, so it is being tried wrongly")
    heading = [corner, *columns]
    lines = [heading, ["---"] * len(heading), *([f"`{name}`", *cells] for name, cells in rows.items())]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def page(mediator: Mediator) -> str:
    choices = json.loads(subprocess.check_output(["steer", "choices", "--json"]))
    rules, concepts, learners = (
        [choice["name"] for choice in choices[what]] for what in ("rules", "concepts", "learners")
    )
    by_rule = {name: [feedbacks(mediator, kind, f"--rule {name}") for kind in GAMES] for name in rules}
    by_concept = {name: [fits(mediator, kind, f"--concept {name}") for kind in GAMES] for name in concepts}
    by_flag = {flag: [fits(mediator, kind, flag) for kind in GAMES] for flag in FLAGS}
    by_rule_and_flag = {
        name: [fits(mediator, "Table", f"--rule {name} {flags}") for flags in RULE_FLAGS.values()]
        for name in rules
    }
    by_learner = {
        name: [feedbacks(mediator, kind, f"--learner {name}") for kind in GAMES] for name in learners
    }
    return PAGE.format(
        refusal=refusal(mediator, "Roads", "--rule trajectory"),
        rules=table("`--rule`", GAMES, by_rule),
        concepts=table("`--concept`", GAMES, by_concept),
        flags=table("Flag", GAMES, by_flag),
        rule_flags=table("`--rule`", RULE_FLAGS, by_rule_and_flag),
        learners=table("`--learner`", GAMES, by_learner),
        **GAMES,
    )


if __name__ == "__main__":
    with Mediator.local() as private:
        print(page(private), end="")
