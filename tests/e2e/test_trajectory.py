"""Trajectory feedback as a seat sees it: recordings of all the traffic, and posts that are refused."""

import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

# Player 1 may dawdle in secret, in which case player 3 and then player 1 again move before player 2 does.
# Nothing that player 2 sees or gets depends on it.
HIDDEN_DETOUR = """EFG 2 R "Detour" { "A" "B" "C" }
p "" 1 1 "start" { "straight" "dawdle" } 0
p "" 2 1 "guess" { "l" "r" } 0
t "" 1 "" { 1, 2, 0 }
t "" 2 "" { 0, 3, 0 }
p "" 3 1 "nod" { "y" } 0
p "" 1 2 "again" { "on" } 0
p "" 2 1 "guess" { "l" "r" } 0
t "" 3 "" { 5, 2, 1 }
t "" 4 "" { 4, 3, 1 }
"""


def post_moves(run, player, round_, body):
    while (reply := run.seat_request(player, f"/rounds/{round_}/moves", body)).status == 202:
        pass
    return reply


def play_seat(run, player, choose):
    """Plays every round. Gives, per round, each reply as it came and the actions that answered it."""
    recording = []
    for round_ in range(1, run.seat(player)["rounds"] + 1):
        exchanges, body = [], {}
        while "prompts" in (reply := post_moves(run, player, round_, body).expect(200)).json:
            body = {"step": reply.json["step"], "actions": [choose(at) for at in reply.json["prompts"]]}
            exchanges.append((reply, body["actions"]))
        recording.append([*exchanges, (reply, [])])
    return recording


def record(run, choosers):
    with ThreadPoolExecutor(len(choosers)) as pool:
        seats = [pool.submit(play_seat, run, player, choose) for player, choose in enumerate(choosers, 1)]
        return [seat.result() for seat in seats]


def at_random(seat):
    rng = random.Random(seat["player"])
    return lambda infoset: rng.randrange(len(seat["infosets"][infoset]["actions"]))


@pytest.mark.parametrize(("game", "concept"), [("sheriff", "comm"), ("kuhn:ranks=3", "cert")])
def test_a_seat_hears_only_of_its_own_plays(daemon, game, concept):
    run = daemon.create(game=game, concept=concept, feedback="trajectory", rounds=4, playouts=30, burn_in=1)
    seats = [run.seat(player) for player in range(1, len(run.tokens) + 1)]
    for seat, recording in zip(seats, record(run, [at_random(seat) for seat in seats]), strict=True):
        for *steps, (last, _) in recording:
            # How many plays have got to each of the seat's sequences, and no further.
            resting = Counter({0: 30})
            for number, (reply, actions) in enumerate(steps, 1):
                assert set(reply.json) == {"round", "step", "prompts"}
                assert reply.json["step"] == number
                prompts = reply.json["prompts"]
                assert prompts
                assert prompts == sorted(prompts)
                sets = [seat["infosets"][at] for at in prompts]
                resting.subtract(infoset["parent"] for infoset in sets)
                assert min(resting.values()) >= 0
                resting.update(
                    infoset["first"] + action for infoset, action in zip(sets, actions, strict=True)
                )
            assert set(last.json) == {"round", "results", "offer"}
            results = last.json["results"]
            assert set(results) == {"sequence", "utility", "payment"}
            plays = list(zip(results["sequence"], results["utility"], results["payment"], strict=True))
            assert plays == sorted(plays)
            assert Counter(results["sequence"]) == +resting


def test_a_set_that_play_avoids_is_never_prompted(daemon):
    run = daemon.create(game_text=HIDDEN_DETOUR, concept="none", feedback="trajectory", rounds=3, playouts=20)
    first, _, third = record(run, [lambda _: 0] * 3)
    assert [[reply.json.get("prompts") for reply, _ in round_] for round_ in first] == [[[0] * 20, None]] * 3
    assert [len(round_) for round_ in third] == [1] * 3


@pytest.mark.parametrize("playouts", [1, 40])
def test_a_seats_traffic_is_the_same_whatever_the_others_hide(daemon, playouts):
    rng = random.Random(1)
    heard, others_payoffs = set(), set()
    for start in (lambda: 0, lambda: 1, lambda: rng.randrange(2)):
        run = daemon.create(
            game_text=HIDDEN_DETOUR, concept="none", feedback="trajectory", rounds=6, playouts=playouts
        )
        choosers = [lambda at, start=start: start() if at == 0 else 0, at_random(run.seat(2)), lambda _: 0]
        first, second, _ = record(run, choosers)
        heard.add(b"".join(reply.body for round_ in second for reply, _ in round_))
        others_payoffs.add(b"".join(round_[-1][0].body for round_ in first))
    assert len(others_payoffs) == 3
    assert len(heard) == 1


def test_a_trajectory_run_takes_no_strategy(daemon):
    run = daemon.create(game="chicken", feedback="trajectory")
    strategy = {"strategy": run.seat(1)["obedient"]}
    assert "trajectory" in run.seat_request(1, "/rounds/1/strategy", strategy).expect(409).json["detail"]


def test_a_run_with_full_feedback_takes_no_moves(daemon):
    run = daemon.create(game="chicken")
    run.seat(1)
    post_moves(run, 1, 1, {}).expect(409)


def test_a_refused_step_stays_open(daemon):
    run = daemon.create(game="chicken", feedback="trajectory", rounds=1, playouts=3)
    run.seat(1)
    with ThreadPoolExecutor(1) as pool:
        other = pool.submit(play_seat, run, 2, lambda _: 0)
        step = post_moves(run, 1, 1, {}).expect(200).json["step"]
        try:
            for actions in ([], [0, 0], [0, 0, 0, 0], [0, 0, 2], [0, -1, 0], [0, 0.5, 0]):
                problem = post_moves(run, 1, 1, {"step": step, "actions": actions}).expect(422).json
                assert "actions" in problem["detail"]
            post_moves(run, 1, 1, {"step": step + 1, "actions": [0, 0, 0]}).expect(409)
        finally:
            accepted = post_moves(run, 1, 1, {"step": step, "actions": [0, 1, 0]}).expect(200)
        other.result()
    assert len(accepted.json["results"]["sequence"]) == 3
    assert post_moves(run, 1, 1, {"step": step, "actions": [0, 1, 0]}).body == accepted.body
    post_moves(run, 1, 1, {"step": step, "actions": [1, 1, 1]}).expect(409)
