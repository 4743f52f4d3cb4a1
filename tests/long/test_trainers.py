"""Real trainers, unchanged, in every seat. TRAINERS_PYTHON names a Python that has requirements.txt."""

import os
import statistics
import subprocess

import pytest
from e2e.harness import ROOT

PYTHON = os.environ.get("TRAINERS_PYTHON")
pytestmark = [
    pytest.mark.skipif(not PYTHON, reason="TRAINERS_PYTHON is not set"),
    pytest.mark.usefixtures("installed"),
]

TIANSHOU = """
from tianshou.algorithm.multiagent.marl import MultiAgentOffPolicyAlgorithm
from tianshou.algorithm.random import MARLRandomDiscreteMaskedOffPolicyAlgorithm as Random
from tianshou.data import Collector, CollectStats
from tianshou.env import DummyVectorEnv, PettingZooEnv
from steer_client.pettingzoo import env

def make():
    return PettingZooEnv(env("sheriff", layout="masked"))

one = make()
agents = MultiAgentOffPolicyAlgorithm(algorithms=[Random(one.action_space) for _ in one.agents], env=one)
collector = Collector[CollectStats](agents, DummyVectorEnv([make, make]))
print(collector.collect(n_episode=50, reset_before_collect=True).n_collected_episodes)
"""


def train(example, *arguments):
    """The means of what the example prints."""
    printed = subprocess.check_output(
        [PYTHON, ROOT / "docs/examples" / example, *map(str, arguments)], text=True
    )
    print(example, *arguments, printed, sep=" ")
    lines = [line.split() for line in printed.splitlines()]
    return {
        name: statistics.mean(float(line[line.index(name) + 1]) for line in lines) for name in lines[0][::2]
    }


@pytest.mark.parametrize(("example", "steps"), [("ppo_stable_baselines.py", 40000), ("ppo_torchrl.py", 4000)])
@pytest.mark.parametrize(
    ("game", "figure", "least"), [("chicken", "obeyed", 0.9), ("escape-room", "objective", 8)]
)
def test_ppo_is_steered(example, steps, game, figure, least):
    assert len((ROOT / "docs/examples" / example).read_text().splitlines()) < 40
    assert train(example, game, "posted", steps)[figure] >= least


def test_tianshou_collects_episodes_from_agents_with_unlike_seats():
    assert subprocess.check_output([PYTHON, "-c", TIANSHOU], text=True).split()[-1] == "50"
