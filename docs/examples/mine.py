"""A learner and a payment rule for mine.json."""

import numpy as np

import steer_client as steer


class Greedy(steer.TrajectoryLearner):
    """Mostly takes the action whose plays have lately paid best. It suits games with one move a play."""

    def __init__(self, seat: steer.Seat, explore: float = 0.05) -> None:
        super().__init__(seat)
        self.explore = explore
        self.worth = np.zeros(self.tree.sequences)

    def act(self, infosets: steer.Indices) -> steer.Indices:
        best = self.tree.best_response(self.worth)
        return self.tree.sample(
            (1 - self.explore) * best + self.explore * self.tree.uniform(), infosets, self.rng
        )

    def observe(self, results: steer.Results) -> None:
        for sequence in np.unique(results.sequence):
            mean = results.reward[results.sequence == sequence].mean()
            self.worth[sequence] += 0.2 * (mean - self.worth[sequence])


class Flat(steer.PaymentRule):
    """Pays the same for each play that obeys."""

    def __init__(self, payer: steer.Payer, amount: float = 1.0) -> None:
        super().__init__(payer)
        self.amount = amount

    def offer(self, last: object) -> list[steer.Vector]:
        return [self.amount * obedient for obedient in self.obedient]
