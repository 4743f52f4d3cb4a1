"""A run's seats as one PettingZoo environment. It needs the extra `steer-client[pettingzoo]`.

Given a game as `run`, and its settings, an environment makes runs of its own, takes their seed from `reset`,
and never runs out. Given a Run, it plays that one, whose seed fixes the deal. An episode is a play.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray
from pettingzoo import AECEnv, ParallelEnv

from ._envs.plays import Plays
from ._envs.runs import RENDER_MODES, EndlessRuns, Names, OneRun, Runs, check_single_play, take_seats
from ._envs.table import Table
from ._envs.vector import NEXT_STEP, VectorSteps, agent_numbers
from ._envs.views import OwnView, View, is_action
from ._errors import Conflict, InvalidInput
from ._mediator import Mediator
from ._runs.run import Player, Run

__all__ = ["SteerEnv", "SteerParallelEnv", "SteerVectorEnv", "env", "parallel_env", "vector_env"]

_OWN_LAYOUT = "own"


def _open_runs(
    game: Any,
    played_by: Names,
    playouts: int | None,
    /,
    *,
    mediator: Mediator | None = None,
    players: Sequence[int] | None = None,
    others: Player | None = None,
    **settings: Any,
) -> Runs:
    if not isinstance(game, Run):
        settings = {"playouts": playouts, **settings}
        return EndlessRuns(
            game, settings, mediator=mediator, players=players, others=others, played_by=played_by
        )
    if settings or mediator or others:
        raise InvalidInput("a run has its settings already: give a game with them, or the run alone")
    seats = take_seats(game, sorted(set(players or range(1, len(game.game["players"]) + 1))), played_by)
    return OneRun(Table(seats, None if players else game), game)


class _Agents:
    """What all forms share. A player who never moves is no agent."""

    metadata: ClassVar[dict[str, Any]] = {
        "name": "steer_v0",
        "render_modes": RENDER_MODES,
        "is_parallelizable": False,
    }

    def __init__(self, runs: Runs, view: View) -> None:
        self._runs, self._view = runs, view
        self._numbers = {f"player_{runs.table.plays[at].seat.player}": at for at in agent_numbers(runs)}
        self.possible_agents = list(self._numbers)
        self.action_spaces: dict[str, Any] = {agent: spaces.Discrete(view.width) for agent in self._numbers}
        self.observation_spaces: dict[str, Any] = {agent: view.observation_space() for agent in self._numbers}

    @property
    def finished(self) -> bool:
        """Whether no episode is left."""
        return self._runs.finished

    @property
    def run(self) -> Run | None:
        """The run under way, for its summary and its report."""
        return self._runs.run

    def observation_space(self, agent: str) -> Any:
        return self.observation_spaces[agent]

    def action_space(self, agent: str) -> Any:
        return self.action_spaces[agent]

    def close(self) -> None:
        self._runs.close()

    def _plays(self, agent: str) -> Plays:
        return self._runs.table.plays[self._numbers[agent]]


class _SinglePlay(_Agents):
    """`layout` is flat, masked or index, with the same spaces for all agents; or own."""

    def __init__(
        self,
        run: Any,
        played_by: Names = None,
        *,
        layout: str | None = None,
        render_mode: str | None = None,
        **settings: Any,
    ) -> None:
        check_single_play(run, settings, render_mode, "vector_env")
        layout = layout or (_OWN_LAYOUT if isinstance(run, Run) else "flat")
        runs = _open_runs(run, played_by, 1, **settings)
        seats = [runs.table.plays[at] for at in agent_numbers(runs)]
        super().__init__(runs, View("flat" if layout == _OWN_LAYOUT else layout, seats))
        self.render_mode = render_mode
        self.agents: list[str] = []
        self.state_space = spaces.Box(0, 1, (self._view.size * len(seats),), np.float32)
        self._own_views = {
            agent: OwnView(self._plays(agent)) for agent in self._numbers if layout == _OWN_LAYOUT
        }
        for agent, view in self._own_views.items():
            self.action_spaces[agent] = spaces.Discrete(view.width)
            self.observation_spaces[agent] = view.observation_space()

    def observe(self, agent: str) -> Any:
        """One that is not to move sees the last information set, no advice, and one action."""
        return self._own_views.get(agent, self._view).observe_one(self._plays(agent))

    def state(self) -> NDArray[np.float32]:
        """All agents' flat observations, end to end."""
        return np.concatenate([self._view.flat(self._plays(agent))[0] for agent in self._numbers])

    def render(self) -> str | None:
        if self.render_mode is None:
            return None
        return "\n".join(f"{agent}: {self._plays(agent).describe()}" for agent in self._numbers)

    def _begin(self, seed: int | None) -> None:
        self._runs.reset(seed)
        self.agents = list(self.possible_agents)

    def _movers(self) -> list[str]:
        movers = [agent for agent in self.agents if self._numbers[agent] in self._runs.table.movers]
        if not movers:
            raise Conflict("no episode is under way: call reset")
        return movers

    def _move(self, actions: Mapping[str, Any]) -> None:
        for agent, action in actions.items():
            if not is_action(action, self.action_spaces[agent]):
                raise InvalidInput(
                    f"{agent} is to move, and {action!r} is not in {self.action_spaces[agent]}",
                    field="actions",
                )
        self._runs.table.move({self._numbers[agent]: [int(action)] for agent, action in actions.items()})

    def _outcome(
        self,
    ) -> tuple[dict[str, float], dict[str, bool], dict[str, bool], dict[str, dict[str, Any]]]:
        """Rewards, terminations, truncations and infos."""
        rewards, terminations, truncations, infos = {}, {}, {}, {}
        for agent in self._numbers:
            plays = self._plays(agent)
            outcome = plays.take_outcome()
            utility, payment = outcome.utility.item(), outcome.payment.item()
            rewards[agent] = utility + payment
            terminations[agent], truncations[agent] = outcome.ended.item(), outcome.cut_off.item()
            advice = plays.advice.item(plays.sets.item())
            infos[agent] = {
                "moves": plays.is_to_move,
                "advice": advice,
                "utility": utility,
                "payment": payment,
            }
        return rewards, terminations, truncations, infos


class SteerEnv(_SinglePlay, AECEnv):  # type: ignore[misc]
    """The agents take turns. `played_by` names what plays all seats, or each."""

    def reset(self, seed: int | None = None, options: dict[str, Any] | None = None) -> None:
        self._begin(seed)
        self.rewards, self.terminations, self.truncations, self.infos = self._outcome()
        self._cumulative_rewards = dict(self.rewards)
        self.agent_selection = self._movers()[0]

    def step(self, action: Any) -> None:
        if self.agents and (
            self.terminations[self.agent_selection] or self.truncations[self.agent_selection]
        ):
            self._was_dead_step(action)
            return
        mover = self._movers()[0]
        self._move({mover: action})
        self.rewards, self.terminations, self.truncations, self.infos = self._outcome()
        self._cumulative_rewards[mover] = 0.0
        self._accumulate_rewards()
        self.agent_selection = (self._movers() if self._runs.table.movers else self.agents)[0]


class SteerParallelEnv(_SinglePlay, ParallelEnv):  # type: ignore[misc]
    """All agents act in each step, but only the actions of those whose info has `moves` count."""

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[dict[str, Any], dict[str, dict[str, Any]]]:
        self._begin(seed)
        return {agent: self.observe(agent) for agent in self.agents}, self._outcome()[3]

    def step(self, actions: dict[str, Any]) -> tuple[dict[str, Any], ...]:
        movers = self._movers()
        self._move({agent: actions[agent] for agent in movers if agent in actions} or {movers[0]: None})
        observations = {agent: self.observe(agent) for agent in self.agents}
        self.agents = self.agents if self._runs.table.movers else []
        return observations, *self._outcome()


class SteerVectorEnv(_Agents):
    """As the parallel form, but each agent's entry is an array, with a row for each of a round's plays.

    Each agent has the plays in an order of its own. Resets are automatic, as in `SeatVectorEnv`.
    """

    def __init__(
        self,
        run: Any,
        played_by: Names = None,
        *,
        layout: str = "index",
        autoreset_mode: Any = NEXT_STEP,
        **settings: Any,
    ) -> None:
        self._steps = VectorSteps(_open_runs(run, played_by, None, **settings), layout, autoreset_mode)
        super().__init__(self._steps.runs, self._steps.view)
        self.agents = list(self.possible_agents)
        self.num_envs = self._steps.count

    def reset(
        self, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[dict[str, Any], dict[str, dict[str, Any]]]:
        observations, *_, infos = self._by_agent(self._steps.reset(seed))
        return observations, infos

    def step(self, actions: Mapping[str, Any]) -> tuple[dict[str, Any], ...]:
        return self._by_agent(self._steps.step([actions.get(agent) for agent in self.agents]))

    def _by_agent(self, steps: Sequence[tuple[Any, ...]]) -> tuple[dict[str, Any], ...]:
        return tuple(dict(zip(self.agents, column)) for column in zip(*steps))


env, parallel_env, vector_env = SteerEnv, SteerParallelEnv, SteerVectorEnv
