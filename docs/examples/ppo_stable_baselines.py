"""Stable-Baselines3's PPO in every seat, through SuperSuit. Prints how the last tenth of its rounds went.

python ppo_stable_baselines.py chicken posted 40000 [SEED]
"""

import sys

import supersuit
import torch
from stable_baselines3 import PPO
from stable_baselines3.common.utils import set_random_seed

from steer_client.pettingzoo import parallel_env

game, rule, steps = sys.argv[1], sys.argv[2], int(sys.argv[3])
seed = int(sys.argv[4]) if len(sys.argv) > 4 else 1
torch.set_num_threads(1)
set_random_seed(seed)

with_all_seats = parallel_env(game, rule=rule, played_by="PPO of Stable-Baselines3")
as_vector = supersuit.pettingzoo_env_to_vec_env_v1(with_all_seats)
copies = supersuit.concat_vec_envs_v1(as_vector, 4, base_class="stable_baselines3")
copies.venv.reset(seed=seed)  # each copy makes a run of its own, with the next seed

model = PPO("MlpPolicy", copies, n_steps=128, batch_size=256, n_epochs=4, learning_rate=3e-3, ent_coef=0.01)
model.learn(steps)

for copy in copies.venv.vec_envs:
    print(*(f"{name} {value:.3f}" for name, value in copy.par_env.run.finish()["tail"].items()))
copies.close()
