"""What to subclass for each kind of feedback, and a ready learner of each kind."""

from __future__ import annotations

import abc
import math
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InvalidInput
from ._messages import Results, Steps
from ._played_by import History, checked_name, class_name
from ._seat import Seat
from ._treeplex import Indices, Vector

_BASELINE_PLAYS = 50  # how far back a running mean of rewards looks


class _Named:
    """Notes the arguments that an instance is made with. Within BaseLearner it would hide their signature."""

    _steer_history: History  # prefixed, since subclasses may well have a `_history`

    def __new__(cls, /, *arguments: Any, **keywords: Any) -> Any:
        learner = super().__new__(cls)
        learner._steer_history = History(class_name(cls, arguments, keywords))
        return learner


class BaseLearner(_Named, abc.ABC):
    feedback: ClassVar[str]
    played_by: str | None = None  # in place of python:MODULE:CLASS

    def __init_subclass__(cls, **keywords: Any) -> None:
        """A subclass is another learner, and so does not inherit a fixed name."""
        super().__init_subclass__(**keywords)
        if "played_by" not in vars(cls) and isinstance(cls.played_by, str):
            cls.played_by = None

    def __init__(self, seat: Seat) -> None:
        if seat.feedback != self.feedback:
            needed = Learner if seat.feedback == Learner.feedback else TrajectoryLearner
            raise InvalidInput(
                f"{type(self).__name__} learns from {self.feedback} feedback, but this run gives "
                f"{seat.feedback} feedback and needs a {needed.__name__}",
                field="learner",
            )
        self.seat = seat
        self.tree = seat.tree
        self.rng = np.random.default_rng(seat.seed)

    def play(self, rounds: int | None = None) -> None:
        """Plays until the run has finished, or for so many rounds."""
        while not self.seat.finished and (rounds is None or rounds > 0):
            feedback = self._named_step()
            if feedback is not None:
                self.observe(feedback)
                rounds = None if rounds is None else rounds - 1

    def _name_with_remarks(self) -> str:
        seat = self.seat
        next_round = seat._place.offer.round + (not seat._place.is_whole_round)
        name = seat.played_by or checked_name(self.played_by)
        return self._steer_history.signature(name, seat._path, next_round, seat._chosen_seed)

    def _named_step(self) -> Vector | Results | None:
        self.seat._learner_name = self._name_with_remarks()
        try:
            feedback = self._step()
        finally:
            self.seat._learner_name = None
        self._steer_history.learnt += feedback is not None
        return feedback

    @abc.abstractmethod
    def observe(self, feedback: Any, /) -> None: ...

    @abc.abstractmethod
    def _step(self) -> Vector | Results | None:
        """Makes one post. Returns what there is to learn from, if the round is over."""


class Learner(BaseLearner):
    """A learner for full feedback. It has `seat`, its `tree`, and `rng`, which the run's seed fixes."""

    feedback = "full"

    @abc.abstractmethod
    def strategy(self) -> ArrayLike:
        """This round's strategy, in sequence form. `self.seat.offer` is the round's payment function."""

    @abc.abstractmethod
    def observe(self, utility: Vector) -> None:
        """Its product with any strategy is what that strategy would have got this round, with payments."""

    def _step(self) -> Vector | None:
        return self.seat.submit(self.strategy())


class TrajectoryLearner(BaseLearner):
    """A learner for trajectory feedback. It has `seat`, its `tree`, and `rng`, which the run's seed fixes."""

    feedback = "trajectory"

    @abc.abstractmethod
    def act(self, infosets: Indices) -> ArrayLike:
        """An action for each play that waits at one of the seat's sets. A round may ask often, or never."""

    @abc.abstractmethod
    def observe(self, results: Results) -> None:
        """What the round's plays brought."""

    def observe_steps(self, steps: Steps) -> None:
        """In a Markov game, what the last actions brought. It comes before the next `act` or `observe`."""

    def _step(self) -> Results | None:
        prompts, is_whole_round = self.seat.prompts, self.seat._place.is_whole_round
        results = self.seat.move(self.act(prompts) if len(prompts) else ())
        if self.seat.steps is not None and not (results and self.seat.missed):
            self.observe_steps(self.seat.steps)
        # Plays in which another learner or a stand-in moved say nothing of this one.
        return results if is_whole_round and not self.seat.missed else None


class CfrPlus(Learner):
    """Regret matching+ at every information set (Tammelin, 2014). It plays its current iterate."""

    def __init__(self, seat: Seat) -> None:
        super().__init__(seat)
        self.regrets = np.zeros(self.tree.sequences)
        self.behaviour = self.tree.uniform()

    def strategy(self) -> Vector:
        return self.tree.strategy(self.behaviour)

    def observe(self, utility: Vector) -> None:
        self.regrets = np.maximum(self.regrets + self.tree.regrets(self.behaviour, utility), 0.0)
        self.behaviour = self.tree.behaviour(self.regrets)


class Mccfr(TrajectoryLearner):
    """CFR+ on estimates from sampled plays (outcome sampling: Lanctot et al., 2009).

    A play's reward is credited to its last sequence, over the probability of that sequence. The recent mean
    is taken off first, which shifts all strategies alike and lowers the variance. So that every sequence gets
    tried, a share of each move is uniform: `explore` over the square root of the plays so far.
    """

    def __init__(self, seat: Seat, explore: float = 1.0) -> None:
        super().__init__(seat)
        self.explore = explore
        self.plays = 0
        self.baseline = 0.0
        self.regrets = np.zeros(self.tree.sequences)
        self.behaviour = self.tree.uniform()

    def act(self, infosets: Indices) -> Indices:
        return self.tree.sample(self.behaviour, infosets, self.rng)

    def observe(self, results: Results) -> None:
        tree, plays = self.tree, len(results.sequence)
        self.plays += plays
        surprise = results.reward - self.baseline
        self.baseline += float(surprise.mean()) * plays / min(self.plays, max(plays, _BASELINE_PLAYS))
        if self.plays == plays:
            surprise -= self.baseline  # there was no mean to take off yet
        weighted = surprise / tree.strategy(self.behaviour)[results.sequence]
        utility = np.bincount(results.sequence, weighted, tree.sequences).astype(float, copy=False)
        self.regrets = np.maximum(self.regrets + tree.regrets(tree.behaviour(self.regrets), utility), 0.0)
        share = min(self.explore / math.sqrt(self.plays), 1.0)
        self.behaviour = (1 - share) * tree.behaviour(self.regrets) + share * tree.uniform()
