"""A seat, or the payment rule, as a Gymnasium environment. It needs the extra `steer-client[gym]`.

Given a Seat, an environment plays that seat's run. Given a game and its settings, it makes runs of its own,
takes their seed from `reset`, and never runs out.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import gymnasium
import numpy as np
from gymnasium.envs.registration import EnvSpec
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from ._envs.plays import Plays
from ._envs.runs import RENDER_MODES, EndlessRuns, OneRun, Runs, check_single_play
from ._envs.table import Table
from ._envs.vector import NEXT_STEP, VectorSteps, agent_numbers
from ._envs.views import View, is_action
from ._errors import InvalidInput
from ._games.labelled import in_order
from ._mediator import Mediator
from ._rule import Payer
from ._runs.run import Player, Run
from ._seat import Seat
from ._transport.fork import renew_after_fork

__all__ = ["RuleEnv", "SeatEnv", "SeatVectorEnv"]


def _open_runs(
    seat: Any,
    played_by: str | None,
    playouts: int | None,
    /,
    *,
    player: int = 1,
    mediator: Mediator | None = None,
    others: Player | None = None,
    **settings: Any,
) -> Runs:
    if not isinstance(seat, Seat):
        settings = {"playouts": playouts, **settings}
        return EndlessRuns(
            seat, settings, mediator=mediator, players=[player], others=others, played_by=played_by
        )
    if settings or mediator or others or player not in (1, seat.player):
        raise InvalidInput("a seat's run has its settings already: give a game with them, or the seat alone")
    if played_by is not None:
        seat.played_by = played_by
    return OneRun(Table([seat]))


class _OneSeat:
    _runs: Runs

    @property
    def seat(self) -> Seat:
        return self._plays.seat

    @property
    def run(self) -> Run | None:
        """The run under way, if the environment made it."""
        return self._runs.run

    @property
    def finished(self) -> bool:
        """Whether no episode is left."""
        return self._runs.finished

    @property
    def _plays(self) -> Plays:
        return self._runs.table.plays[0]


class SeatEnv(_OneSeat, gymnasium.Env[Any, np.int64]):
    """An episode is a play, in a run with `playouts=1`. The reward is the payoff plus the payment.

    The observation is the seat's information set, which includes the advice that it has heard, and after the
    last move `seat.tree.infosets`. `layout` may be flat or masked in place of that. An action is a position
    in the set's list. One that the mask rules out wraps round to a legal one.

    With a game, `player` is the seat, and `others` plays the rest. `played_by` names the agent.
    """

    metadata = {"render_modes": RENDER_MODES, "render_fps": 1}  # noqa: RUF012 (as Gymnasium declares it)

    def __init__(
        self,
        seat: Any,
        *,
        played_by: str | None = None,
        layout: str = "index",
        render_mode: str | None = None,
        **settings: Any,
    ) -> None:
        check_single_play(seat, settings, render_mode, "SeatVectorEnv")
        self._runs = _open_runs(seat, played_by, 1, **settings)
        agent_numbers(self._runs)
        self._view = View(layout, [self._plays])
        self.render_mode = render_mode
        self.observation_space = self._view.observation_space()
        self.action_space: gymnasium.spaces.Discrete = gymnasium.spaces.Discrete(self._view.width)
        # In a run that somebody else made, no seed given here can repeat an episode.
        self.spec = EnvSpec(
            "steer/Seat-v0",
            f"{__name__}:SeatEnv",
            nondeterministic=isinstance(seat, Seat),
            kwargs={"seat": seat, "played_by": played_by, "layout": layout, **settings},
        )
        self._is_playing = False

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        """Starts the next episode. Others share a play, so one that is left half-way is played out first."""
        super().reset(seed=seed)
        self._runs.reset(seed)
        self._is_playing = True
        return self._view.observe_one(self._plays), self._describe(-1, 0.0, 0.0)

    def step(self, action: np.int64 | int) -> tuple[Any, float, bool, bool, dict[str, Any]]:
        table = self._runs.table
        if not (self._is_playing and table.movers):
            raise gymnasium.error.ResetNeeded("call reset before step")
        if not is_action(action, self.action_space):
            raise InvalidInput(f"{action!r} is not in {self.action_space}", field="actions")
        plays = table.plays[0]
        taken = int(action) % plays.actions.item(plays.sets.item())
        table.move({0: [taken]})
        outcome = plays.take_outcome()
        utility, payment = outcome.utility.item(), outcome.payment.item()
        self._is_playing = bool(table.movers)
        observation, info = self._view.observe_one(plays), self._describe(taken, utility, payment)
        if not self._is_playing:
            table.begin()  # so that `finished` is true after the last episode
        return observation, utility + payment, outcome.ended.item(), outcome.cut_off.item(), info

    def action_masks(self) -> NDArray[np.bool_]:
        """The legal actions now, under the name that maskable agents look for."""
        return self._mask().astype(np.bool_)

    def render(self) -> Any:
        return self._plays.describe() if self.render_mode else None

    def close(self) -> None:
        self._runs.close()

    def _describe(self, action: int, utility: float, payment: float) -> dict[str, Any]:
        plays = self._plays
        infoset = plays.sets.item()
        return {
            "action": action,
            "action_mask": self._mask(),
            "advice": plays.advice.item(infoset),
            "label": plays.seat.infoset_labels[infoset] if infoset < plays.idle else "",
            "utility": utility,
            "payment": payment,
        }

    def _mask(self) -> NDArray[np.int8]:
        # Between episodes all are allowed: agents that evaluate the last observation choke on an empty mask.
        mask = np.zeros(self._view.width, np.int8)
        mask[: self._plays.actions.item(self._plays.sets.item()) if self._is_playing else None] = 1
        return mask


class SeatVectorEnv(_OneSeat, gymnasium.vector.VectorEnv):
    """An environment for each of a round's plays, in an order of this seat's own. A step is one request.

    The arguments and spaces are as for SeatEnv. The plays of a round start together. One that waits, for its
    turn or for the next round, shows the last information set and ignores its action; `info["moves"]` tells.
    """

    def __init__(
        self,
        seat: Any,
        *,
        played_by: str | None = None,
        layout: str = "index",
        autoreset_mode: Any = NEXT_STEP,
        **settings: Any,
    ) -> None:
        self._runs = _open_runs(seat, played_by, None, **settings)
        self._steps = VectorSteps(self._runs, layout, autoreset_mode)
        self.num_envs = self._steps.count
        self.single_observation_space = self._steps.view.observation_space()
        self.single_action_space = gymnasium.spaces.Discrete(self._steps.view.width)
        self.observation_space = batch_space(self.single_observation_space, self.num_envs)
        self.action_space = batch_space(self.single_action_space, self.num_envs)
        modes = getattr(gymnasium.vector, "AutoresetMode", str)  # Gymnasium 1.0 has none
        self.metadata = {"autoreset_mode": modes(self._steps.mode)}

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Any, dict[str, Any]]:
        super().reset(seed=seed)
        (step,) = self._steps.reset(seed)
        return step.observation, self._marked(step.info)

    def step(self, actions: Any) -> tuple[Any, Any, Any, Any, dict[str, Any]]:
        (step,) = self._steps.step([actions])
        return step.observation, step.reward, step.terminated, step.truncated, self._marked(step.info)

    def action_masks(self) -> NDArray[np.bool_]:
        return self._steps.view.masks(self._plays).astype(np.bool_)

    def close_extras(self, **options: Any) -> None:
        self._runs.close()

    def _marked(self, info: dict[str, Any]) -> dict[str, Any]:
        """Gymnasium has a key _NAME beside each, for the environments that gave it."""
        everywhere = np.ones(self.num_envs, bool)
        marked = {**{f"_{name}": everywhere for name in info if name[0] != "_"}, **info}
        if "final_info" in info:
            marked["final_info"] = self._marked(info["final_info"])
        return marked


class RuleEnv(gymnasium.Env[NDArray[np.float32], NDArray[np.float32]]):
    """An episode is a new run of `game`, with the given settings and learners. A step is a paid round.

    The observation is the last round's weights, and the action each sequence's payment as a share of the most
    that its seat may be paid; both go seat after seat. The reward is the objective less payments.

    A copy, made by a fork or a pickle, leaves the episode under way to the original, and needs a `reset`.
    """

    def __init__(
        self, mediator: Mediator, game: Any, learners: Sequence[Player] = (), **settings: Any
    ) -> None:
        self._mediator, self._game, self._settings = mediator, game, settings
        self._learners = learners
        self.run: Run | None = None
        self._payer: Payer | None = None
        run = self._create(0)
        try:
            payer = run.payer()
        finally:
            run.delete()
        self._sizes = [tree.sequences for tree in payer.trees]
        self._most = np.repeat(payer.most, self._sizes)
        self.obedient = np.concatenate(payer.obedient).astype(np.float32)
        self.observation_space = gymnasium.spaces.Box(0, 1, self._most.shape, np.float32)
        self.action_space = gymnasium.spaces.Box(0, 1, self._most.shape, np.float32)

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "run": None, "_payer": None}

    def after_fork(self) -> None:
        self.run, self._payer = None, None

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[NDArray[np.float32], dict[str, Any]]:
        """Deletes the last episode's run."""
        super().reset(seed=seed)
        self.close()
        renew_after_fork(self)
        self.run = self._create(int(self.np_random.integers(2**53)))
        self._payer = self.run.payer()
        self.run.start_all(*self._learners)
        self._payer.await_turn()
        return self._observe(self._payer), {}

    def step(
        self, action: NDArray[np.float32]
    ) -> tuple[NDArray[np.float32], float, bool, bool, dict[str, Any]]:
        if self._payer is None or not self._payer.round:
            raise gymnasium.error.ResetNeeded("call reset before step")
        action = in_order(action, "payments")
        if np.shape(action) != self._most.shape:
            raise InvalidInput(
                f"an action has the shape {self._most.shape}, not {np.shape(action)}", field="payments"
            )
        self._payer.pay(np.split(np.asarray(action, float) * self._most, np.cumsum(self._sizes)[:-1]))
        last = self._payer.last
        assert last is not None
        paid = float(last.payments.sum())
        info = {"objective": last.objective, "paid": paid, "obeyed": last.obeyed}
        return self._observe(self._payer), last.objective - paid, not self._payer.round, False, info

    def close(self) -> None:
        run, self.run, self._payer = self.run, None, None
        if run is not None:
            run.delete()

    def _create(self, seed: int) -> Run:
        return self._mediator.create_run(self._game, **{"seed": seed, **self._settings, "rule": "external"})

    def _observe(self, payer: Payer) -> NDArray[np.float32]:
        weights = np.concatenate(payer.last.weights) if payer.last else np.zeros(self._most.shape)
        return np.clip(weights, 0, 1).astype(np.float32)
