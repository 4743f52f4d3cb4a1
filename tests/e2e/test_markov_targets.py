"""Markov games and their targets: known values, the unrolled tree, and what is refused."""

import csv
import io

import pytest
from e2e.harness import ROOT, Daemon, steer, steer_json
from e2e.markov_games import DILEMMA, Game

FISHERY = (ROOT / "docs/examples/fishery.csv").read_text()
REPEATED = {"game_text": DILEMMA, "discount": 0.96}


def solved(daemon, **body):
    run = daemon.create(**body, solve_only=True)
    assert run.await_state("finished", "failed")["error"] is None
    return daemon.get(f"{run.path}/equilibrium?advice=10000").expect(200).json


def refusal(daemon, **body):
    reply = daemon.post("/v1/runs", body)
    assert reply.status in (413, 422), reply.body
    return reply.json["detail"]


@pytest.mark.parametrize(
    ("body", "states", "value", "price", "optimal"),
    [
        (REPEATED, 5, 150, 100, True),
        (REPEATED | {"forgive": 0.5}, 5, 150, 0, True),
        (REPEATED | {"max_price": 0}, 5, 50, 0, False),
        # Between one player's leaving, 125 for 25, and nobody's, 150 for 100.
        (REPEATED | {"max_price": 40}, 5, 130, 40, False),
        ({"game_text": DILEMMA, "horizon": 10, "memory": 2}, 133, 60, 40, True),
        ({"game": "escape-room"}, 29, 9, 1, True),
        ({"game": "escape-room:players=3,needed=2"}, 97, 8, 2, True),
        ({"game": "escape-room:players=5,needed=2"}, 553, 28, 2, True),
        ({"game": "coins"}, 1152, 17.358300, 14.857763, True),
        ({"game": "pricing"}, 225, 15.158490, 0.020389, True),
        ({"game": "pricing", "max_price": 0}, 225, 14.423808, 0, False),
    ],
)
def test_known_values(daemon, body, states, value, price, optimal):
    assert daemon.create(**body).read()["game"]["states"] == states
    found = solved(daemon, **body)
    assert (found["value"], found["price"]) == pytest.approx((value, price), abs=1e-6)
    assert found["optimal"] == optimal


def test_a_punishment_makes_the_best_play_of_coins_an_equilibrium(daemon):
    plain, punishing = (solved(daemon, game="coins:side=2", **more) for more in ({}, {"forgive": 0.1}))
    assert punishing["value"] == pytest.approx(plain["value"]) and plain["price"] > 1
    assert punishing["price"] == punishing["largest_price"] == 0


@pytest.mark.parametrize("seed", range(16))
def test_advice_is_worth_the_same_on_the_unrolled_tree_and_brackets_its_optimum(daemon, seed):
    game = Game.random(seed, discount=(1, 0.75)[seed % 2], players=3 if seed % 8 == 7 else 2)
    horizon = 3 if seed % 4 == 0 else 2
    for terms in {}, {"payment_cost": 0.7}, {"max_price": 0}, {"max_price": 0.3}, {"forgive": 0.3}:
        ours = solved(daemon, game_text=game.table(), horizon=horizon, **terms)
        value, prices = game.unrolled_worth(ours, horizon, terms.get("forgive"))
        assert [ours["value"], *ours["prices"]] == pytest.approx([value, *prices], abs=1e-7), terms
        assert ours["price"] <= terms.get("max_price", float("inf")) + 1e-7
        if "forgive" not in terms and horizon == 2:
            tree = solved(daemon, game_text=game.tree(horizon), **(terms or {"payment_cost": 0}))
            assert ours["net_value"] - 1e-6 <= tree["net_value"] <= ours["upper_bound"] + 1e-6, terms
            assert not ours["optimal"] or ours["net_value"] == pytest.approx(tree["net_value"], abs=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_games_with_cycles_get_an_equilibrium(daemon, seed):
    found = solved(daemon, game_text=Game.random(100 + seed, 0.9).table(), max_price=0)
    assert found["price"] == 0 and found["value"] <= found["upper_bound"] + 1e-9


def test_the_cheapest_of_equally_good_targets_may_be_mixed(daemon):
    """Welfare is 3 throughout. Any one joint action has a price of 1, and an even mixture none."""
    found = solved(daemon, game_text='"2,1","1,2"\n"1,2","2,1"', discount=0.9)
    assert (found["value"], found["price"]) == pytest.approx((30, 0))


def test_the_objective_can_be_a_column_or_a_players_rewards(daemon):
    lines = FISHERY.splitlines()
    table = "\n".join(
        [lines[0] + ",objective", *(f"{line},{int('rich,' in line[:5])}" for line in lines[1:])]
    )
    assert solved(daemon, game_text=table)["value"] == pytest.approx(10)
    assert solved(daemon, game_text=table, objective="welfare")["value"] == pytest.approx(40)
    assert solved(daemon, game="escape-room", objective="player:2")["value"] == pytest.approx(10)


def test_columns_of_chances_and_any_order_of_rows_give_the_same_game(daemon):
    heading, delta, *rows = csv.reader(io.StringIO(FISHERY))
    lines = ["u_South;a_South;state;phi_poor;phi_rich;a_North;u_North", "0,9;;delta;;;;0,9", ";;start;0;1;;"]
    for state, north, south, to_north, to_south, following in reversed(rows):
        chances = dict(entry.partition(": ")[::2] for entry in following.split(", "))
        cells = [(chances[name] or "1") if name in chances else "" for name in ("poor", "rich")]
        lines.append(";".join([to_south, south, state, *cells, north, to_north]).replace(".", ","))
    plain, other = (solved(daemon, game_text=text) for text in (FISHERY, "\n".join(lines)))
    assert (other["value"], other["price"]) == pytest.approx((plain["value"], plain["price"]))


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        (
            "rich,fish,fish,3,3,poor\n",
            "",
            'line 3: the state "rich" has no row for the actions "fish", "fish"',
        ),
        ("poor,rest,fish", "poor,fish,rest", "line 9: this state and these actions are on line 8 too"),
        ("3,3,poor", "3,3,pour", 'line 6: unknown state "pour"'),
        ("poor: 0.8", "poor: 0.9", "line 7: the chances sum to 1.1"),
        ("poor: 0.8", "rich: 0.8", 'line 7: the state "rich" has two chances'),
        ("poor: 0.8", "poor: -0.8", 'line 7: the state "poor" has a negative chance'),
        ("0.9,0.9", "0.9,0.8", "line 2: the discounts 0.9 and 0.8 differ"),
        ("0.9,0.9", "1,1", "a discount of 1 needs a game that must end"),
        ("delta,,,0.9,0.9,\n", "", "a discount of 1 needs a game that must end"),
        ("rest,2,2", "rest,2,two", 'line 3: expected a number under "u_South", found "two"'),
        ('"poor: 0.9"', "poor: 0.5, rich: 0.5", 'line 10: "rich: 0.5" lies past the last column'),
        ("u_South", "u_West", 'line 1: the column "u_West" needs exactly one column a_'),
        (",to_state", "", "line 1: a table of states needs either a column to_state"),
        ("delta,", 'start,,,,,"rich: 0.5"\ndelta,', "line 2: the chances of the start sum to 0.5"),
    ],
)
def test_a_bad_table_is_refused_with_its_line(daemon, old, new, reason):
    assert old in FISHERY
    detail = refusal(daemon, game_text=FISHERY.replace(old, new))
    assert reason in detail and "line " in detail


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ({"game": "coins:side=9"}, "at least 16588800; the limit is 12500000"),
        ({"game": "pricing:firms=9"}, "a quarter of max_mediated_size"),
        ({"game": "escape-room:players=30"}, "a quarter of max_mediated_size"),
        (REPEATED | {"memory": 20}, "a quarter of max_mediated_size"),
        (REPEATED | {"discount": 1}, "a discount of 1 needs a game that must end"),
        ({"game": "kuhn", "discount": 0.9}, "repeats a game in strategic form"),
        ({"game": "chicken", "forgive": 0.5}, "can punish only in a Markov game"),
        ({"game": "coins", "strict": 0.1}, "strict as given does not fit a Markov game"),
        ({"game": "coins", "memory": 2}, "memory is for a game in strategic form"),
        ({"game": "coins", "rule": "trajectory"}, "use rule top-up"),
        ({"game": "coins", "concept": "cce"}, "use ce or none"),
        ({"game": "escape-room:needed=2"}, "fewer than the players"),
    ],
)
def test_what_does_not_fit_is_refused(daemon, body, reason):
    assert reason in refusal(daemon, **body)


def test_a_table_is_held_to_the_limit_on_size():
    with Daemon("--max-mediated-size", 28) as small:
        assert "at least 8; the limit is 7" in refusal(small, game_text=FISHERY)


def test_the_command_says_what_is_proved():
    assert steer_json("show", "escape-room")["states"] == 29
    assert "not proved" not in steer("solve", "escape-room").stdout
    assert "not proved optimal" in steer("solve", "escape-room", "--max-price", 0.5).stdout
