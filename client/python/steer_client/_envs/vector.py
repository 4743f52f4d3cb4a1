"""A round's plays stepped as arrays, with the automatic resets of Gymnasium's vector environments."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import gymnasium
import numpy as np

from .._errors import Conflict, InvalidInput
from .._games.labelled import in_order
from .._treeplex import Indices, Vector
from .plays import Flags, Outcome, Plays
from .runs import Runs
from .views import View

NEXT_STEP, SAME_STEP = "NextStep", "SameStep"


class Transition(NamedTuple):
    observation: Any
    reward: Vector
    terminated: Flags
    truncated: Flags
    info: dict[str, Any]


class VectorSteps:
    """Its lists have an entry per agent. A seat that never moves is no agent."""

    def __init__(self, runs: Runs, layout: str, autoreset_mode: Any) -> None:
        self.mode = getattr(autoreset_mode, "value", autoreset_mode)
        if self.mode not in (NEXT_STEP, SAME_STEP):
            raise InvalidInput(
                f"a round's plays start together, so autoreset_mode is {NEXT_STEP} or {SAME_STEP}",
                field="autoreset_mode",
            )
        self.runs = runs
        self.numbers = agent_numbers(runs)
        self.view = View(layout, self._agents())
        self.count = self._agents()[0].count
        self._is_open = False
        self._is_spent = False  # the last round's automatic reset has been given

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _is_open=False)

    def reset(self, seed: int | None) -> list[Transition]:
        self.runs.reset(seed)
        self._is_open, self._is_spent = True, False
        return [self._describe(plays, plays.nothing) for plays in self._agents()]

    def step(self, actions: Sequence[Any]) -> list[Transition]:
        if not self._is_open:
            raise gymnasium.error.ResetNeeded("call reset before step")
        if self._is_spent:
            raise Conflict("the run has finished, and has no episode left")
        table = self.runs.table
        if not table.movers:
            self._is_spent = not self.runs.next_round()
            return [self._describe(plays, plays.nothing) for plays in self._agents()]
        given = dict(zip(self.numbers, actions))
        table.move({number: self._checked(given[number], table.plays[number]) for number in table.movers})
        outcomes = [plays.take_outcome() for plays in self._agents()]
        steps = list(map(self._describe, self._agents(), outcomes))
        return list(self._reset_at_once(steps, outcomes)) if self.mode == SAME_STEP else steps

    def _agents(self) -> list[Plays]:
        return [self.runs.table.plays[number] for number in self.numbers]

    def _reset_at_once(self, steps: list[Transition], outcomes: list[Outcome]) -> Iterator[Transition]:
        if not self.runs.table.movers:
            self._is_spent = not self.runs.next_round()
        for plays, last, outcome in zip(self._agents(), steps, outcomes):
            done = outcome.ended | outcome.cut_off
            if not done.any():
                yield last
                continue
            plays.forget_ended()
            step = self._describe(plays, outcome)
            step.info.update(
                final_obs=last.observation, _final_obs=done, final_info=last.info, _final_info=done
            )
            yield step

    def _checked(self, actions: Any, plays: Plays) -> Indices:
        chosen = np.asarray(in_order(actions, "actions"))
        if chosen.shape != (self.count,) or chosen.dtype.kind not in "iub":
            raise InvalidInput(
                f"expected {self.count} integers, one per play, not {chosen.dtype} of shape {chosen.shape}",
                field="actions",
            )
        wrong = plays.moves & ((chosen < 0) | (chosen >= self.view.width))
        if wrong.any():
            raise InvalidInput(
                f"play {wrong.argmax()} has the action {chosen[wrong][0]}, not one under {self.view.width}",
                field="actions",
            )
        return chosen.astype(np.intp, copy=False)

    def _describe(self, plays: Plays, outcome: Outcome) -> Transition:
        info = {
            "moves": plays.moves.copy(),
            "advice": plays.advice[plays.sets],
            "action_mask": self.view.masks(plays),
            "utility": outcome.utility.copy(),
            "payment": outcome.payment.copy(),
        }
        reward = outcome.utility + outcome.payment
        return Transition(
            self.view.observe(plays), reward, outcome.ended.copy(), outcome.cut_off.copy(), info
        )


def agent_numbers(runs: Runs) -> list[int]:
    numbers = [number for number, plays in enumerate(runs.table.plays) if plays.idle]
    if not numbers:
        player = runs.table.plays[0].seat.player
        runs.close()
        raise InvalidInput(f"player {player} never moves, so has no episodes", field="player")
    return numbers
