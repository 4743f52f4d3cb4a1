"""A client for mediatord, which steers no-regret learners to an equilibrium.

    with steer_client.Mediator.local() as mediator:
        run = mediator.create_run("chicken", rounds=500)
        summary = run.play(steer_client.CfrPlus)

The environments are in `steer_client.gym` and `steer_client.pettingzoo`, and a language model's seat in
`steer_client.chat`.
"""

from ._errors import Conflict, Denied, InvalidInput, LimitExceeded, NotFound, SteerError, Unavailable
from ._games.bayesian import from_bayesian
from ._games.markov import from_markov
from ._games.openspiel import from_openspiel
from ._games.payoffs import from_payoffs
from ._learners import CfrPlus, Learner, Mccfr, TrajectoryLearner
from ._mediator import Mediator
from ._messages import Offer, Results, Steps
from ._rule import LastRound, Payer, PaymentRule
from ._runs.run import Run
from ._seat import Seat
from ._treeplex import Indices, Treeplex, Vector

__all__ = [
    "CfrPlus",
    "Conflict",
    "Denied",
    "Indices",
    "InvalidInput",
    "LastRound",
    "Learner",
    "LimitExceeded",
    "Mccfr",
    "Mediator",
    "NotFound",
    "Offer",
    "Payer",
    "PaymentRule",
    "Results",
    "Run",
    "Seat",
    "SteerError",
    "Steps",
    "TrajectoryLearner",
    "Treeplex",
    "Unavailable",
    "Vector",
    "from_bayesian",
    "from_markov",
    "from_openspiel",
    "from_payoffs",
]
