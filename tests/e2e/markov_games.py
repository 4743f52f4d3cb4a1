"""Small random Markov games, and what they come to by plain methods that share nothing with the daemon's."""

import itertools
import random
from dataclasses import dataclass

import numpy as np

DILEMMA = ',cooperate,defect\ncooperate,"3,3","0,5"\ndefect,"5,0","1,1"\n'


@dataclass
class Game:
    actions: dict  # by state, how many each player has
    rows: dict  # by state and joint action, the rewards and the chances of the next states
    discount: float

    @staticmethod
    def random(seed, discount, players=2):
        rng = random.Random(seed)
        states = [f"s{at}" for at in range(rng.randint(1, 3))]
        actions = {state: [rng.choice((1, 2, 2, 2)) for _ in range(players)] for state in states}
        rows = {}
        for state, counts in actions.items():
            for joint in itertools.product(*map(range, counts)):
                quarters = [rng.choice([*states, *states, None]) for _ in range(2)] * 2
                chances = {name: quarters.count(name) / 4 for name in states if name in quarters}
                rows[state, joint] = [rng.randint(-3, 6) for _ in counts], chances
        return Game(actions, rows, discount)

    @property
    def players(self):
        return range(len(self.actions["s0"]))

    def joints(self, state):
        return list(itertools.product(*map(range, self.actions[state])))

    def table(self):
        lines = [["state", *(f"{kind}_P{player}" for kind in "au" for player in self.players), "to_state"]]
        lines.append(["delta", *("" for _ in self.players), *(self.discount for _ in self.players), ""])
        for (state, joint), (rewards, chances) in self.rows.items():
            following = ", ".join(f"{name}: {chance}" for name, chance in chances.items())
            lines.append([state, *joint, *rewards, f'"{following}"'])
        return "".join(",".join(map(str, line)) + "\n" for line in lines)

    def tree(self, horizon):
        """The .efg of so many steps, discounted. All see the past, and not each other's move."""
        lines = ['EFG 2 R "" { ' + "".join(f'"P{player}" ' for player in self.players) + "}"]
        numbers = itertools.count(1)

        def end(sums):
            lines.append(f't "" {next(numbers)} "" {{ {" ".join(map(repr, map(float, sums)))} }}')

        def move(state, step, sums, sets, joint):
            if len(joint) < len(sets):
                player = len(joint)
                names = "".join(f'"{action}" ' for action in range(self.actions[state][player]))
                lines.append(f'p "" {player + 1} {sets[player]} "" {{ {names}}} 0')
                for action in range(self.actions[state][player]):
                    move(state, step, sums, sets, (*joint, action))
                return
            rewards, chances = self.rows[state, joint]
            sums = sums + self.discount**step * np.array(rewards)
            if step + 1 == horizon:
                end(sums)
                return
            branches = {**chances, None: 1 - sum(chances.values())}
            branches = {name: chance for name, chance in branches.items() if chance}
            listed = "".join(f'"{name}" {chance} ' for name, chance in branches.items())
            lines.append(f'c "" {next(numbers)} "" {{ {listed}}} 0')
            for name in branches:
                begin(name, step + 1, sums) if name else end(sums)

        def begin(state, step, sums):
            move(state, step, sums, [next(numbers) for _ in self.players], ())

        begin("s0", 0, np.zeros(len(self.players)))
        return "\n".join(lines)

    def unrolled_worth(self, equilibrium, horizon, forgive=None):
        """The objective and each player's price of the advice, by recursion over all histories."""
        advice = {
            entry["state"]: {
                tuple(map(int, draw["actions"])): draw["probability"] for draw in entry["advice"]
            }
            for entry in equilibrium["states"]
        }

        def value(state, step, punished, weights, leaver):
            if step == horizon:
                return 0
            drawn = advice[
                f"step {step + 1}, {state}" + ("" if punished is None else f", punishing P{punished}")
            ]

            def after(told, joint):
                rewards, chances = self.rows[state, joint]
                if punished is not None:
                    modes = {None: forgive, punished: 1 - forgive}
                else:
                    modes = {leaver if forgive is not None and joint != told else None: 1}
                return np.dot(weights, rewards) + self.discount * sum(
                    chance * share * value(name, step + 1, mode, weights, leaver)
                    for name, chance in chances.items()
                    for mode, share in modes.items()
                )

            if leaver is None:
                return sum(chance * after(told, told) for told, chance in drawn.items())
            return sum(
                max(
                    sum(
                        chance * after(told, (*told[:leaver], taken, *told[leaver + 1 :]))
                        for told, chance in drawn.items()
                        if told[leaver] == heard
                    )
                    for taken in range(self.actions[state][leaver])
                )
                for heard in {told[leaver] for told in drawn}
            )

        own = np.eye(len(self.players))
        prices = [
            value("s0", 0, None, own[player], player) - value("s0", 0, None, own[player], None)
            for player in self.players
        ]
        return value("s0", 0, None, own.sum(axis=0), None), prices

    def action_values(self, policies):
        """Without advice: by player and state, each action's value under `policies[player][state]`."""
        states = list(self.actions)

        def chance(state, joint, without=None):
            return np.prod([policies[at][state][joint[at]] for at in self.players if at != without])

        moves = np.zeros((len(states), len(states)))
        gains = np.zeros((len(states), len(self.players)))
        for (state, joint), (rewards, chances) in self.rows.items():
            gains[states.index(state)] += chance(state, joint) * np.array(rewards)
            for name, share in chances.items():
                moves[states.index(state), states.index(name)] += chance(state, joint) * share
        values = dict(zip(states, np.linalg.solve(np.eye(len(states)) - self.discount * moves, gains)))
        found = [{state: np.zeros(self.actions[state][at]) for state in states} for at in self.players]
        for ((state, joint), (rewards, chances)), at in itertools.product(self.rows.items(), self.players):
            onward = sum(share * values[name][at] for name, share in chances.items())
            found[at][state][joint[at]] += chance(state, joint, at) * (rewards[at] + self.discount * onward)
        return found, values["s0"].sum()
