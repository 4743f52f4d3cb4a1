"""Games from OpenSpiel and Gambit, and our results as judged by their code."""

import io

import numpy as np
import pytest
from e2e.harness import steer, steer_json

import steer_client as client

# These need Python 3.11.
pygambit = pytest.importorskip("pygambit")
pyspiel = pytest.importorskip("pyspiel")
policy = pytest.importorskip("open_spiel.python.policy")
expected_game_score = pytest.importorskip("open_spiel.python.algorithms.expected_game_score")

BATTLESHIP = (
    "battleship(board_width=3,board_height=1,ship_sizes=[1],ship_values=[1],num_shots=2,"
    "allow_repeated_shots=False,loss_multiplier=2.0)"
)

# One-card poker. Player 1's sets appear as 7, then 3. Swapping their play spoils the equilibrium.
RENUMBERED = """EFG 2 R "One card" { "A" "B" } ""
c "" 1 "" { "high" 1/2 "low" 1/2 } 0
p "" 1 7 "high" { "raise" "fold" } 0
p "" 2 5 "raised" { "call" "pass" } 0
t "" 1 "a" { 2 -2 }
t "" 2 "b" { 1 -1 }
t "" 3 "c" { -1 1 }
p "" 1 3 "low" { "raise" "fold" } 0
p "" 2 5 "raised" { "call" "pass" } 0
t "" 4 "d" { -2 2 }
t "" 2 "b" { 1 -1 }
t "" 3 "c" { -1 1 }
"""


def in_turns(game):
    is_simultaneous = game.get_type().dynamics == pyspiel.GameType.Dynamics.SIMULTANEOUS
    return pyspiel.convert_to_turn_based(game) if is_simultaneous else game


def best_response_values(game):
    """Against uniform play. They depend on payoffs, chance and information sets alike."""
    uniform = pyspiel.UniformRandomPolicy(game)
    root = game.new_initial_state()
    return [pyspiel.TabularBestResponse(game, player, uniform).value_from_state(root) for player in (0, 1)]


@pytest.mark.parametrize(
    ("name", "settings", "optimum"),
    [
        ("kuhn_poker", {"objective": "player:1"}, -1 / 18),
        # These two have the rules of built-in games, whose optima another solver has given.
        (
            "sheriff(max_items=10,max_bribe=2,num_rounds=2,item_value=5.0,item_penalty=1.0,sheriff_penalty=1.0)",
            {},
            9.077669903,
        ),
        (BATTLESHIP, {}, -0.722222222),
        ("goofspiel(num_cards=3,imp_info=True)", {"objective": "player:1"}, 0),  # symmetric and zero-sum
        ("matrix_pd", {"rule": "normal-form"}, 2),
    ],
    ids=lambda value: value.partition("(")[0] if isinstance(value, str) else "",
)
def test_openspiel_games_are_imported_solved_and_steered(mediator, name, settings, optimum):
    game = pyspiel.load_game(name)
    run = mediator.create_run(game, rounds=600, **settings)
    states = policy.TabularPolicy(in_turns(game)).states_per_player
    assert [player["infosets"] for player in run.game["players"]] == list(map(len, states))
    assert run.equilibrium()["value"] == pytest.approx(optimum, abs=1e-6)
    tail = run.play(client.CfrPlus)["tail"]
    assert tail["objective"] == pytest.approx(optimum, abs=1e-3)
    assert tail["directness_gap"] < 1e-3


@pytest.mark.parametrize(
    "name", ["leduc_poker", "goofspiel(num_cards=3)", "oshi_zumo(coins=3,size=1,horizon=3)"]
)
def test_an_imported_game_is_the_same_game(mediator, name, tmp_path):
    game = pyspiel.load_game(name)
    (tmp_path / "game.efg").write_text(client.from_openspiel(game))
    returned = pyspiel.load_efg_game(
        steer("show", tmp_path / "game.efg", "--efg", "--url", mediator.url).stdout
    )
    assert best_response_values(returned) == pytest.approx(best_response_values(in_turns(game)))


def test_local_search_finds_a_perfect_code_for_traders(mediator):
    """With a word for each item every trade succeeds, and pays 1 to each."""
    found = mediator.solve(pyspiel.load_game("trade_comm(num_items=4)"))
    assert found["value"] == pytest.approx(2) and found["optimal"]


def test_forgetful_information_states_are_split_with_a_warning(mediator):
    with pytest.warns(UserWarning, match="forget what the player saw or did"):
        shown = mediator.show(pyspiel.load_game("goofspiel(num_cards=4,points_order=descending)"))
    # Both see all earlier bids: 1 + 4^2 + (4 * 3)^2 sets, as the last card plays itself.
    assert [player["infosets"] for player in shown["players"]] == [161, 161]


def correlation_device(game, equilibrium):
    states = policy.TabularPolicy(game)
    legal = {state.information_state_string(): state.legal_actions() for state in states.states}
    device = []
    for plan in equilibrium["plans"]:
        table = {
            infoset["label"]: [
                (action, float(at == (chosen or 0))) for at, action in enumerate(legal[infoset["label"]])
            ]
            for infoset, chosen in zip(equilibrium["infosets"], plan["actions"])
        }
        device.append((plan["weight"], pyspiel.TabularPolicy(table)))
    return device


def test_cce_dist_finds_no_gain_in_our_mixture_of_plans(mediator):
    game = pyspiel.load_game("sheriff(num_rounds=2)")
    equilibrium = mediator.solve(game, concept="nfcce", plans=True)
    device = correlation_device(game, equilibrium)
    judged = pyspiel.cce_dist(game, device)
    assert judged.dist_value < 1e-6
    assert sum(judged.on_policy_values) == pytest.approx(equilibrium["value"], abs=1e-6)
    # The judge does object to a plan on its own.
    assert max(pyspiel.cce_dist(game, [(1.0, plan)]).dist_value for _, plan in device) > 0.1


@pytest.mark.parametrize("name", ["kuhn:players=2,ranks=3", "sheriff", "chicken"])
def test_both_read_what_show_writes(mediator, name):
    text = steer("show", name, "--efg", "--url", mediator.url).stdout
    shown = mediator.show(name)
    # CFR+ starts uniform, so the first round's objective is our own value of uniform play.
    run = mediator.create_run(name, concept="none", objective="player:1", rounds=1)
    ours = run.play(client.CfrPlus)["average"]["objective"]

    spiel = pyspiel.load_efg_game(text)
    uniform = policy.TabularPolicy(spiel)
    assert list(map(len, uniform.states_per_player)) == [player["infosets"] for player in shown["players"]]
    assert expected_game_score.policy_value(spiel.new_initial_state(), [uniform] * 2)[0] == pytest.approx(
        ours
    )

    gambit = pygambit.read_efg(io.StringIO(text))
    assert gambit.mixed_behavior_profile().payoffs[shown["players"][0]["name"]] == pytest.approx(ours)
    assert mediator.show(gambit)["terminals"] == shown["terminals"]


def test_a_nash_profile_from_pygambit_is_a_target(mediator, tmp_path):
    game = pygambit.read_efg(io.StringIO(RENUMBERED))
    profile = pygambit.nash.lcp_solve(game, rational=True).equilibrium
    chances = [str(chance) for player in profile for _, moves in player for _, chance in moves]
    (tmp_path / "game.efg").write_text(RENUMBERED)
    target = ",".join(["NE", *chances])
    summary = steer_json("run", tmp_path / "game.efg", "--target", target, "--objective", "player:1")
    assert summary["optimum"] == pytest.approx(float(profile.payoffs["A"])) == pytest.approx(1 / 3)
    assert summary["tail"]["directness_gap"] < 1e-3

    for form in (profile, profile.as_strategy()):
        assert mediator.create_run(game, target=form).settings["target"] == target
    with pytest.raises(client.InvalidInput, match="Nash"):
        mediator.solve(RENUMBERED, target=",".join(chances[2:4] + chances[:2] + chances[4:]))


def test_a_strategic_pygambit_game_keeps_its_form(mediator):
    payoffs = np.array([[0, 7], [2, 6]])
    game = pygambit.StrategicGame.from_arrays(payoffs, payoffs.T)
    assert mediator.show(game)["strategic"]
    assert mediator.solve(game)["value"] == pytest.approx(10.5)
    equilibria = pygambit.nash.enummixed_solve(game).equilibria
    values = [mediator.solve(game, target=profile)["value"] for profile in equilibria]
    assert sorted(values) == pytest.approx([9, 9, 28 / 3])
