"""TorchRL's PPO, with a network for each seat: python ppo_torchrl.py chicken posted 4000 [SEED]"""

import sys

import torch
from tensordict.nn import TensorDictModule
from torchrl import collectors, envs, modules, objectives

from steer_client.pettingzoo import parallel_env

game, rule, steps, seed = sys.argv[1], sys.argv[2], int(sys.argv[3]), int([*sys.argv, "1"][4])
torch.set_num_threads(1)
torch.manual_seed(seed)
seats = parallel_env(game, rule=rule, played_by="PPO of TorchRL")
env = envs.PettingZooWrapper(seats, categorical_actions=True, seed=seed)  # its one group is "player"
key = {name: ("player", name) for name in ("action", "reward", "done", "terminated", "value", "logits")}


def network(outputs: int, name: str) -> TensorDictModule:
    sizes = seats.observation_space("player_1").shape[0], outputs, seats.max_num_agents
    layers = modules.MultiAgentMLP(*sizes, centralized=False, share_params=False, depth=1, num_cells=32)
    return TensorDictModule(layers, ("player", "observation"), key[name])


policy, choice = network(int(seats.action_space("player_1").n), "logits"), torch.distributions.Categorical
drawing = {"distribution_class": choice, "return_log_prob": True}
actor = modules.ProbabilisticActor(policy, {"logits": key.pop("logits")}, [key["action"]], **drawing)
loss = objectives.ClipPPOLoss(actor, network(1, "value"), entropy_coeff=0.01)
loss.set_keys(**key)
optimizer = torch.optim.Adam(loss.parameters(), 0.01)
collector = collectors.Collector(env, actor, frames_per_batch=250)
for _, batch in zip(range(steps // 250), collector):
    loss.value_estimator(batch, params=loss.critic_network_params.detach())
    for _ in range(4):
        optimizer.zero_grad()
        sum(value for name, value in loss(batch).items() if name.startswith("loss")).backward()
        optimizer.step()
assert seats.run
print(*(f"{name} {value:.3f}" for name, value in seats.run.finish()["tail"].items()))
