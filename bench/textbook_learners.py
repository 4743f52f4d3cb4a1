"""Three learners as their papers give them, with none of the built-in ones' refinements.

Each treats every information set as a bandit problem of its own, whose reward is the whole play's, payment
included, scaled to [0, 1]. Within a round all plays use the same policy.
"""

from __future__ import annotations

import abc
import math

import numpy as np
from numpy.typing import NDArray

from steer_client import Results, Seat, TrajectoryLearner

Vector = NDArray[np.float64]
Indices = NDArray[np.intp]


class Bandits(TrajectoryLearner):
    def __init__(self, seat: Seat) -> None:
        super().__init__(seat)
        self.owner = np.repeat(np.arange(self.tree.infosets), self.tree.actions)  # of the sequences from 1

    @abc.abstractmethod
    def learn(self, chosen: Indices, rewards: Vector) -> None:
        """Has an entry for each move of the round: its sequence, and its play's reward."""

    def observe(self, results: Results) -> None:
        least, most = self.seat.payoff_min, self.seat.payoff_max + self.seat.payment_max
        sequences, rewards = results.sequence, (results.reward - least) / (most - least)
        moves = []
        while (moved := sequences > 0).any():
            sequences, rewards = sequences[moved], rewards[moved]
            moves.append((sequences, rewards))
            sequences = self.tree.parent[self.owner[sequences - 1]]
        if moves:
            self.learn(*map(np.concatenate, zip(*moves, strict=True)))

    def summed(self, chosen: Indices, values: Vector) -> Vector:
        return np.bincount(chosen, values, self.tree.sequences).astype(float)

    def softmax(self, scores: Vector) -> Vector:
        """At each set by itself."""
        best = np.maximum.reduceat(scores, self.tree.first)
        return self.tree.behaviour(np.exp(np.append(0, scores[1:] - best[self.owner])))


class Exp3(Bandits):
    """Auer, Cesa-Bianchi, Freund and Schapire (2002), with their gamma for a known number of plays."""

    def __init__(self, seat: Seat) -> None:
        super().__init__(seat)
        self.arms = np.append(1, self.tree.actions[self.owner])
        plays = seat.rounds * seat.playouts
        self.gamma = np.minimum(1, np.sqrt(self.arms * np.log(self.arms) / ((math.e - 1) * plays)))
        self.log_weights = np.zeros(self.tree.sequences)
        self.policy = self.tree.uniform()

    def act(self, infosets: Indices) -> Indices:
        return self.tree.sample(self.policy, infosets, self.rng)

    def learn(self, chosen: Indices, rewards: Vector) -> None:
        self.log_weights += self.gamma / self.arms * self.summed(chosen, rewards) / self.policy
        self.policy = (1 - self.gamma) * self.softmax(self.log_weights) + self.gamma / self.arms


class Thompson(Bandits):
    """Thompson sampling as Agrawal and Goyal (2012) have it: a reward r is a success with the chance r."""

    def __init__(self, seat: Seat) -> None:
        super().__init__(seat)
        self.successes = np.ones(self.tree.sequences)
        self.failures = np.ones(self.tree.sequences)

    def act(self, infosets: Indices) -> Indices:
        places = np.arange(self.tree.actions.max())
        exists = places < self.tree.actions[infosets, None]
        arms = (self.tree.first[infosets, None] + places) * exists
        draws = self.rng.beta(self.successes[arms], self.failures[arms])
        best: Indices = np.where(exists, draws, -1).argmax(axis=1)
        return best

    def learn(self, chosen: Indices, rewards: Vector) -> None:
        won = (self.rng.random(len(rewards)) < rewards).astype(float)
        self.successes += self.summed(chosen, won)
        self.failures += self.summed(chosen, 1 - won)


class Reinforce(Bandits):
    """Williams (1992), with softmax units and a running mean of rewards as each set's baseline.

    The paper leaves both rates open. They are 0.1 here, and were not tuned.
    """

    RATE = 0.1

    def __init__(self, seat: Seat) -> None:
        super().__init__(seat)
        self.scores = np.zeros(self.tree.sequences)
        self.baselines = np.zeros(self.tree.infosets)
        self.policy = self.tree.uniform()

    def act(self, infosets: Indices) -> Indices:
        return self.tree.sample(self.policy, infosets, self.rng)

    def learn(self, chosen: Indices, rewards: Vector) -> None:
        sets = self.owner[chosen - 1]
        visits = np.bincount(sets, minlength=self.tree.infosets)
        means = np.bincount(sets, rewards, self.tree.infosets) / np.maximum(visits, 1)
        self.baselines = np.where(self.baselines == 0, means, self.baselines)
        gradient = self.summed(chosen, rewards - self.baselines[sets])
        gradient[1:] -= self.policy[1:] * np.add.reduceat(gradient, self.tree.first)[self.owner]
        self.scores += self.RATE * gradient
        self.policy = self.softmax(self.scores)
        self.baselines += (1 - (1 - self.RATE) ** visits) * (means - self.baselines)
