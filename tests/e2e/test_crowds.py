"""Crowds, against the same games written out in full; and many seats over one connection."""

import contextlib
import itertools
import json
import math
import random

import pytest
from e2e.harness import PATIENCE, ROOT, steer, steer_json


def random_crowd(seed):
    """The payoffs by count of others, and the game as a crowd's table and as an .nfg file."""
    rng, players = random.Random(seed), 2 + seed % 4
    payoffs = [[rng.randint(-9, 9) for _ in range(2)] for _ in range(players)]
    table = "others,a,b\n" + "".join(f"{others},{a},{b}\n" for others, (a, b) in enumerate(payoffs))
    profiles = [profile[::-1] for profile in itertools.product((0, 1), repeat=players)]
    cells = [payoffs[profile.count(0) - (own == 0)][own] for profile in profiles for own in profile]
    names = '"" ' * players
    return payoffs, table, f'NFG 1 R "" {{ {names}}} {{ {"2 " * players}}}\n' + " ".join(map(str, cells))


def solved(daemon, **body):
    run = daemon.create(**body, solve_only=True)
    return daemon.get(f"{run.path}/equilibrium").expect(200).json


@pytest.mark.parametrize("seed", range(12))
def test_a_crowd_has_the_optimum_and_price_of_its_full_game(daemon, seed):
    _, table, full = random_crowd(seed)
    for concept, terms in itertools.product(
        ("ce", "cce"), ({}, {"payment_cost": 0.37}, {"payment_cost": 1.3, "strict": 0.1})
    ):
        ours, theirs = (solved(daemon, game_text=text, concept=concept, **terms) for text in (table, full))
        for key in "value", "price":
            assert ours[key] == pytest.approx(theirs[key], abs=1e-6), (concept, terms)


def batch(run, entries, lead=1):
    seats = [{"token": run.tokens[entry["player"] - 1]} | entry for entry in entries]
    return run.seat_request(lead, "/batch?wait=0", {"seats": seats})


@pytest.mark.parametrize("seed", range(8))
def test_utility_vectors_are_those_of_a_sum_over_all_plays(daemon, seed):
    payoffs, table, _ = random_crowd(seed)
    run = daemon.create(game_text=table, rule="none", rounds=1)
    counts = daemon.get(f"{run.path}/equilibrium").json["counts"]
    players, rng = range(len(payoffs)), random.Random(seed)
    heard = [int(infoset["label"].endswith("b")) for infoset in run.seat(1)["infosets"]]
    first = [{told: rng.random() for told in heard} for _ in players]
    posts = [
        {"strategy": [1, *(share for told in heard for share in (own[told], 1 - own[told]))]} for own in first
    ]
    answers = (
        batch(run, [{"player": at + 1, "round": 1, "post": posts[at]} for at in players])
        .expect(200)
        .json["seats"]
    )
    expected = [[0] * (1 + 2 * len(heard)) for _ in players]
    for entry in counts:
        for chosen, taken, me in itertools.product(
            itertools.combinations(players, entry["count"]),
            itertools.product((0, 1), repeat=len(players)),
            players,
        ):
            told = [int(at not in chosen) for at in players]
            chance = math.prod(abs(taken[at] - first[at][told[at]]) for at in players if at != me)
            chance *= entry["probability"] / math.comb(len(players), entry["count"])
            expected[me][1 + 2 * heard.index(told[me]) + taken[me]] += (
                chance * payoffs[taken.count(0) - (taken[me] == 0)][taken[me]]
            )
    assert [answer["reply"]["utility"] for answer in answers] == [pytest.approx(each) for each in expected]


@pytest.mark.parametrize(("concept", "feedback"), itertools.product(("ce", "cce"), ("full", "trajectory")))
def test_public_goods_are_held_at_their_price(concept, feedback):
    summary = steer_json(
        "run",
        "public-goods",
        "--payment-cost",
        1,
        "--concept",
        concept,
        "--feedback",
        feedback,
        "--rounds",
        300,
        "--playouts",
        100,
    )
    assert (summary["optimum"], summary["price"]) == pytest.approx((100, 47))
    assert (summary["tail"]["objective"], summary["tail"]["paid"]) == pytest.approx(
        (100, 47), 1e-9 if feedback == "full" else 0.1
    )


def test_a_large_crowd_plays_under_trajectory_feedback():
    game = "el-farol:players=1000,seats=600"
    summary = steer_json("run", game, "--rounds", 20, "--playouts", 10)
    assert (summary["rounds"], summary["settings"]["feedback"], len(summary["players"])) == (
        20,
        "trajectory",
        1000,
    )
    assert "use feedback trajectory" in steer("run", game, "--feedback", "full", status=2).stderr
    assert "max_seats" in steer("show", "el-farol:players=100001", status=2).stderr


def test_a_table_says_that_it_is_read_as_a_crowd_and_names_a_missing_row():
    assert "crowd of 4 players" in steer("show", ROOT / "docs/examples/commons.csv").stderr
    assert (
        "line 3: expected the row for 1 others"
        in steer("show", "-", input="others,a,b\n0,1,0\n2,1,0\n", status=2).stderr
    )


def test_no_token_opens_another_seat_in_a_batch(daemon):
    run = daemon.create(game="volunteer:players=3", concept="none", rounds=1)
    post = {"round": 1, "post": {"strategy": [1, 1, 0]}}
    for token in run.tokens[0], "", run.tokens[1] + "0", run.tokens[1][:-1]:
        for entry in post, {}, {"describe": True}:
            refused = batch(run, [{"player": 1, **post}, {"player": 2, "token": token, **entry}]).expect(401)
            assert "player 2" in refused.json["detail"]
    assert run.read()["waiting_for"] == [1, 2, 3]
    batch(run, [{"player": 2}, {"player": 2}]).expect(422)
    bad = {"round": 1, "post": {"strategy": [1, 1, 1]}}
    answers = (
        batch(run, [{"player": 1, **post}, {"player": 2, **bad}, {"player": 3}]).expect(200).json["seats"]
    )
    assert [list(answer) for answer in answers] == [["waiting"], ["problem"], ["offer"]]


def test_a_connection_gains_nothing_from_the_tokens_that_it_sent_before(daemon):
    run, other = (daemon.create(game="volunteer:players=3", concept="none", rounds=1) for _ in range(2))
    first, second, third = run.tokens
    with contextlib.closing(daemon.connect()) as connection:

        def status(run, *entries):
            seats = [{"player": player, "token": token} for player, token in entries]
            headers = {"Content-Type": "application/json", "Authorization": f"Bearer {run.tokens[0]}"}
            connection.request("POST", f"{run.path}/players/1/batch", json.dumps({"seats": seats}), headers)
            response = connection.getresponse()
            response.read()
            assert not response.will_close
            return response.status

        for token in first, "", second + "0", second[:-1], second[:-1] + "x":
            assert status(run, (1, first), (2, second)) == 200
            assert status(run, (1, first), (2, token)) == 401
        assert status(run, (1, first), (2, second), (3, third)) == 200
        assert status(run, (1, first), (3, second)) == 401
        assert status(other, (1, first), (2, second)) == 401
        assert status(run, (2, second), (3, third)) == 200
        assert status(run, (1, first), (2, second), (3, third), (4, third), (5, third)) == 404


def test_a_team_plays_a_tree_as_single_learners_do(daemon):
    alone, together = (
        daemon.create(game="kuhn", concept="cert", feedback="trajectory", playouts=3, rounds=40)
        for _ in range(2)
    )
    alone.play()
    with together.team(1, 2) as team, together.learner(3) as third:
        assert [team.wait(PATIENCE), third.wait(PATIENCE)] == [0, 0]
    assert together.ledger() == alone.ledger()


def test_a_ledger_of_totals_adds_up_the_seats_and_can_be_extended(daemon):
    totals, seats = (
        daemon.create(game="public-goods:players=20", payment_cost=1, rounds=rounds, ledger=ledger)
        for rounds, ledger in ((20, "auto"), (40, "seats"))
    )
    for run in totals, seats:
        daemon.post(f"{run.path}/learners", None).expect(200)
        run.await_state("finished")
    assert daemon.post(f"{totals.path}/extend", {"rounds": 40}).expect(200).json["hosted"]
    totals.await_state("finished")
    few, many = (daemon.get(f"{run.path}/rounds").json["rounds"] for run in (totals, seats))
    assert [row["payments"] for row in few] == [[pytest.approx(sum(row["payments"]))] for row in many]
    assert "--ledger seats" in daemon.get(f"{totals.path}/players").expect(409).json["detail"]


def test_the_tokens_of_thousands_of_seats_reach_their_processes():
    assert steer_json("run", "volunteer:players=4500", "--rounds", 1, "--playouts", 1)["rounds"] == 1


@pytest.mark.parametrize(
    "text",
    ["Cows\n\nothers,a,b\n0,5,2\n1,4,2", "a;b;others\n5;2;0\n4,0;2;1", "```\nothers a b\n0 5 2\n1 4 2\n```"],
)
def test_a_crowds_table_may_have_a_title_and_its_counts_in_any_column(daemon, text):
    game = daemon.post("/v1/show", {"game_text": text}).expect(200).json
    assert (game["kind"], game["actions"], game["payoff_min"], game["payoff_max"]) == (
        "crowd",
        ["a", "b"],
        2,
        5,
    )


def table_with_slips(payoffs, slip):
    """The crowd whose actions are those that the players mean to take, by a sum over all who may slip."""
    rows = []
    for others in range(len(payoffs)):
        worth = [0, 0]
        for slips, own in itertools.product(itertools.product((0, 1), repeat=len(payoffs)), (0, 1)):
            first = sum((at < others) != slipped for at, slipped in enumerate(slips[1:]))
            worth[own] += (
                math.prod(slip if each else 1 - slip for each in slips) * payoffs[first][own ^ slips[0]]
            )
        rows.append(f"{others},{worth[0]!r},{worth[1]!r}\n")
    return "others,a,b\n" + "".join(rows)


@pytest.mark.parametrize("seed", range(8))
def test_slips_give_the_target_and_the_play_of_the_noisy_game(daemon, seed):
    payoffs, table, _ = random_crowd(seed)
    terms = {"concept": ("ce", "cce")[seed // 4], "payment_cost": 0.37}
    ours = solved(daemon, game_text=table, slip=0.1, **terms)
    theirs = solved(daemon, game_text=table_with_slips(payoffs, 0.1), **terms)
    for key in "value", "price", "upper_bound":
        assert ours[key] == pytest.approx(theirs[key], abs=1e-6)
    for feedback, within in ("full", 1e-9), ("trajectory", 0.5):
        settings = {"learner": "obedient", "hosted": True, "rounds": 40, "feedback": feedback}
        run = daemon.create(game_text=table, slip=0.1, **terms, **settings)
        played = run.await_state("finished")["summary"]["average"]
        assert (played["objective"], played["obeyed"]) == (pytest.approx(ours["value"], abs=within), 1)


def test_a_target_on_an_edge_is_called_fragile_and_slips_move_it_back(daemon):
    bar = "el-farol:players=1000,seats=600"
    assert "--slip 0.01" in steer("solve", bar).stdout
    assert "fragile" not in solved(daemon, game="public-goods", payment_cost=0.1)
    safe = solved(daemon, game=bar, slip=0.01, payment_cost=0.1)
    (count,) = safe["counts"]
    assert 580 < safe["value"] < count["count"] < 597 and "fragile" not in safe
    edge = solved(daemon, game=bar, slip=0.01, outcome=600)
    assert edge["value"] == pytest.approx(solved(daemon, game=bar)["fragile"]["value"])


def test_an_outcome_names_a_count_and_a_cap_limits_the_price(daemon):
    """Of 50 players, each who gives adds 2 to welfare, and costs 0.94 to hold."""
    given = solved(daemon, game="public-goods", outcome="30")
    assert [given["value"], given["price"]] == pytest.approx([60, 28.2])
    for concept, cap in itertools.product(("ce", "cce"), (0, 10, 99)):
        found = solved(daemon, game="public-goods", max_price=cap, concept=concept)
        assert [found["value"], found["price"]] == pytest.approx([min(cap, 47) / 0.47, min(cap, 47)])
        assert found["optimal"]
    assert "from 0 to 50" in steer("solve", "public-goods", "--outcome", 51, status=2).stderr
    assert "28.2" in steer("solve", "public-goods", "--outcome", 30, "--max-price", 9, status=2).stderr
