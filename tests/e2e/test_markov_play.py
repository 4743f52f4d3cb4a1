"""Markov games in play: both feedbacks, steps over HTTP, caps on payments, and restarts."""

import csv
import io
import math
import random
import struct

import numpy as np
import pytest
from e2e.harness import PATIENCE, Daemon, steer_json, wait_until
from e2e.markov_games import DILEMMA, Game

import steer_client as client

REPEATED = {"game_text": DILEMMA, "discount": 0.9}
SAMPLED = {"feedback": "trajectory"}
SMALL_MARKET = {"game": "pricing:prices=4,discount=0.8", "max_price": 0}


def hosted(daemon, **settings):
    run = daemon.create(**settings, hosted=True)
    assert run.await_state("finished", "failed")["error"] is None
    return run


def summary(daemon, **settings):
    return hosted(daemon, **settings).read()["summary"]


def rows(run):
    return [
        {key: float(cell or "nan") for key, cell in row.items()}
        for row in csv.DictReader(io.StringIO(run.ledger().decode()))
    ]


def post_all(run, route, bodies, **options):
    """Each seat's reply, for which all but the last must ask again."""
    for player, body in enumerate(bodies, 1):
        run.seat_request(player, f"{route}?wait=0", body)
    return [
        run.seat_request(player, route, body, **options).expect(200) for player, body in enumerate(bodies, 1)
    ]


@pytest.mark.parametrize("seed", range(8))
def test_a_utility_vector_has_each_actions_value(daemon, seed):
    game, rng = Game.random(seed, 0.95, players=2 + seed % 2), np.random.default_rng(seed)
    spread = 1 if seed % 4 else 1e-3  # nearly pure policies too
    policies = [
        {state: rng.dirichlet([spread] * counts[at]) for state, counts in game.actions.items()}
        for at in game.players
    ]
    run = daemon.create(game_text=game.table(), concept="none", rounds=1)
    run.seat(1)
    posts = [{"strategy": [1, *np.concatenate(list(own.values())).tolist()]} for own in policies]
    values, welfare = game.action_values(policies)
    for reply, own in zip(post_all(run, "/rounds/1/strategy", posts), values, strict=True):
        assert reply.json["utility"] == pytest.approx([0, *np.concatenate(list(own.values()))], abs=1e-8)
    assert rows(run)[0]["objective"] == pytest.approx(welfare)


@pytest.mark.parametrize(
    "body",
    [
        REPEATED,
        REPEATED | {"forgive": 0.5},
        REPEATED | {"max_price": 15},
        {"game": "escape-room:players=3,needed=2"},
        {"game": "coins:side=2"},
        {"game": "pricing:prices=5"},
        *({"game_text": Game.random(seed, 0.9).table(), "payment_cost": seed / 2} for seed in range(4)),
    ],
)
def test_top_up_holds_a_target_at_its_price(daemon, body):
    found = summary(daemon, **body, rounds=300)
    assert found["tail"]["objective"] == pytest.approx(found["optimum"], rel=1e-3)
    assert found["tail"]["paid"] == pytest.approx(found["price"], rel=0.02, abs=0.01)
    assert all(player["best_response_gain"] < 0.01 for player in found["players"])


def test_sampled_plays_agree_with_the_expectations(daemon):
    settings = {
        "game_text": Game.random(5, 0.8).table(),
        "forgive": 0.3,
        "rule": "posted",
        "learner": "farmer",
    }
    exact = summary(daemon, **settings, rounds=1, burn_in=0)["average"]
    sampled = summary(daemon, **settings, **SAMPLED, rounds=40, playouts=1000, burn_in=0)["average"]
    assert exact["paid"] > 0.1
    for key in "objective", "paid", "steps", "obeyed":
        assert sampled[key] == pytest.approx(exact[key], rel=0.03), key


def test_steps_tell_each_plays_reward_and_keep_their_positions(daemon):
    run = daemon.create(**REPEATED, **SAMPLED, rounds=1, playouts=30, burn_in=0, alpha=0.2)
    infosets = [run.seat(player)["infosets"] for player in (1, 2)]
    replies = [reply.json for reply in post_all(run, "/rounds/1/moves", [{}, {}])]
    waiting, log = list(range(30)), []
    while "prompts" in replies[0]:
        # Player 1 cooperates and player 2 defects, so the one is paid the 2 that it lacks, and a margin of 1.
        posts = [
            {"step": reply["step"], "actions": [at] * len(reply["prompts"])}
            for at, reply in enumerate(replies)
        ]
        replies = [reply.json for reply in post_all(run, "/rounds/1/moves", posts)]
        own, other = (reply["steps"] for reply in replies)
        assert [step["play"] for step in own] == waiting
        assert [(step["reward"], step["payment"]) for step in own] == [(0, pytest.approx(3))] * len(own)
        assert {(step["reward"], step["payment"]) for step in other} == {(5, 0)}
        assert {infosets[0][step["next"]]["label"] for step in own} == {
            "after cooperate/defect, advised cooperate"
        }
        waiting = [step["play"] for step in own if step["fate"] == "goes_on"]
        assert len(replies[0].get("prompts", [])) == len(waiting)
        log += own
    assert {step["fate"] for step in log} == {"goes_on", "cut_off"}
    left = [3 * sum(later["play"] == step["play"] for later in log[at:]) for at, step in enumerate(log)]
    assert replies[0]["results"]["payment"] == pytest.approx(left)
    assert rows(run)[0]["payment_1"] == pytest.approx(3 * len(log) / 30)


def test_a_binary_reply_has_steps_only_if_they_are_asked_for(daemon):
    run = daemon.create(game="escape-room", **SAMPLED, rounds=1, playouts=3)
    run.seat(1)
    post_all(run, "/rounds/1/moves", [{}, {}])
    post_all(run, "/rounds/1/moves", [{"step": 1, "actions": [1, 1, 1]}] * 2)
    binary = {"headers": {"Accept": "application/octet-stream"}}
    plain, asked = (run.seat_request(1, f"/latest{query}", **binary).body for query in ("", "?steps=true"))
    assert len(plain) == 80 + 3 * 4 and asked.startswith(plain)
    assert [step[:3] for step in struct.iter_unpack("<ddiiii", asked[96:])] == [
        (-1, 0, play) for play in range(3)
    ]


def test_a_continuing_game_goes_on_where_it_was_cut_off(daemon):
    run = daemon.create(**SMALL_MARKET, **SAMPLED, rounds=20, playouts=1)
    run.seat(1)
    rng, following = random.Random(1), None
    for number in range(1, 21):
        replies = [reply.json for reply in post_all(run, f"/rounds/{number}/moves", [{}, {}])]
        assert following is None or replies[0]["prompts"] == [following]
        while "prompts" in replies[0]:
            posts = [{"step": reply["step"], "actions": [rng.randrange(4)]} for reply in replies]
            replies = [reply.json for reply in post_all(run, f"/rounds/{number}/moves", posts)]
        following = replies[0]["steps"][0]["next"]


SAMPLERS = ["exp3", "ixomd", "ixomd-paper", "mccfr", "q-learning", "obedient"]
VECTOR_LEARNERS = ["cfr", "cfr+", "pcfr+", "dcfr", "mwu", "fictitious-play"]


@pytest.mark.parametrize(
    ("feedback", "learners"), [("full", SAMPLERS + VECTOR_LEARNERS), ("trajectory", SAMPLERS)]
)
def test_every_learner_is_steered(daemon, feedback, learners):
    listed = {entry["name"] for entry in daemon.get("/v1/choices").json["learners"]}
    assert listed == {*SAMPLERS, *VECTOR_LEARNERS, "random", "farmer"}
    settings = {"game": "escape-room:steps=2", "feedback": feedback, "rule": "posted", "playouts": 20}
    reached = {
        learner: summary(
            daemon,
            **settings,
            learner=learner.replace("paper", "paper:eta=0.05"),
            rounds=2000 if feedback == "full" else 400,
        )
        for learner in learners
    }
    assert {
        name: found["tail"]["objective"]
        for name, found in reached.items()
        if found["tail"]["objective"] < 7.5
    } == {}


def test_q_learners_collude_unpaid_and_not_while_they_are_paid(daemon):
    settings = {"game": "pricing:prices=6", "max_price": 0, "playouts": 1, "rounds": 10000, **SAMPLED}
    learner = "q-learning:eta=0.15,decay=5e-5,initial=6"
    unpaid, paid = (
        summary(daemon, **settings, learner=learner, rule=rule)["tail"] for rule in ("none", "posted")
    )
    assert unpaid["profit_gain"] > 0.5 and paid["profit_gain"] < 0.35 and paid["obeyed"] > 0.99


@pytest.mark.parametrize("rule", ["posted", "top-up"])
@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_the_budget_and_the_allowance_hold_however_long_plays_last(daemon, rule, feedback):
    # An equilibrium, so that there are no posted prices, in which obeying is barely ahead.
    settings = {
        "game_text": '"5,5","4.9,5"\n"5,4.9","0,0"',
        "discount": 0.9,
        "rule": rule,
        "feedback": feedback,
    }
    settings |= {"learner": "farmer:leave=0.01", "playouts": 1, "rounds": 300}
    assert summary(daemon, **settings)["total_payment"] > 50
    assert 15 < summary(daemon, **settings, budget=20)["total_payment"] <= 20
    paid = np.cumsum([row["payment_1"] for row in rows(hosted(daemon, **settings, allowance=0.1))])
    assert all(total <= 0.1 * 5 * math.sqrt(number) for number, total in enumerate(paid, 1))
    assert paid[-1] > 0.5 * 0.1 * 5 * math.sqrt(300)


@pytest.mark.parametrize(
    "settings",
    [
        SMALL_MARKET | SAMPLED | {"playouts": 3, "learner": "q-learning:decay=0.01", "fade": 20},
        REPEATED | SAMPLED | {"playouts": 3, "learner": "ixomd", "rule": "top-up", "forgive": 0.5},
        {"game": "escape-room", "learner": "mwu"},
    ],
)
def test_processes_teams_hosting_and_restarts_give_one_ledger(tmp_path, settings):
    settings = settings | {"rounds": 30}
    with Daemon("--data", tmp_path / "data") as daemon:
        whole = hosted(daemon, **settings)
        run = daemon.create(**settings)
        with run.team(1, 2) as team:
            assert team.wait(PATIENCE) == 0
        assert run.ledger() == whole.ledger()
        run = daemon.create(**settings)
        for _ in range(3):
            start = run.read()["round"]
            with (
                run.learner(1, "--checkpoint", tmp_path / "1"),
                run.learner(2, "--checkpoint", tmp_path / "2"),
            ):
                wait_until(lambda: run.read()["round"] >= min(start + 3, 30))  # noqa: B023
                daemon.kill()
            daemon.start()
        with (
            run.learner(1, "--checkpoint", tmp_path / "1", "--encoding", "binary") as first,
            run.learner(2, "--checkpoint", tmp_path / "2") as second,
        ):
            assert first.wait(PATIENCE) == second.wait(PATIENCE) == 0
        assert (
            run.ledger() == whole.ledger()
            and run.read()["summary"]["tail"] == whole.read()["summary"]["tail"]
        )
        assert daemon.get(f"{run.path}/play").json == daemon.get(f"{whole.path}/play").json
        run = daemon.create(**settings)
        run.play("--encoding", "json")
        assert run.ledger() == whole.ledger()


def test_a_q_learners_trace_has_the_chances_with_which_it_began_each_round(daemon, tmp_path):
    run = daemon.create(**REPEATED, **SAMPLED, learner="q-learning:epsilon=0.2", playouts=3, rounds=20)
    with run.learner(1, "--trace", tmp_path / "trace") as first, run.learner(2):
        assert first.wait(PATIENCE) == 0
    chances = np.loadtxt(tmp_path / "trace", delimiter=",", skiprows=1)[:, 1:].reshape(20, -1, 2)
    assert np.allclose(chances.sum(axis=2), 1) and np.allclose(chances[0], 0.5)
    assert set(chances[1:].round(9).flat) - {0.5} == {0.1, 0.9}


def test_a_hosted_run_is_the_same_after_a_kill(tmp_path):
    settings = SMALL_MARKET | SAMPLED | {"playouts": 1, "rounds": 15000}
    with Daemon("--data", tmp_path) as daemon:
        run = daemon.create(**settings, hosted=True)
        wait_until(lambda: run.read()["round"] > 0)
        daemon.kill()
        daemon.start()
        run.await_state("finished")
        assert run.ledger() == hosted(daemon, **settings).ledger()


class Counting(client.TrajectoryLearner):
    earned = 0

    def act(self, infosets):
        return [self.seat.advice(infoset) for infoset in infosets]

    def observe_steps(self, steps):
        assert steps.ended.all() and not steps.cut_off.any() and (steps.next == -1).all()
        Counting.earned += steps.reward.sum()

    def observe(self, results):
        Counting.earned -= results.reward.sum() / 2


def test_python_learners_hear_steps(mediator):
    found = mediator.create_run("escape-room", **SAMPLED, rounds=5, playouts=7, burn_in=0).play(Counting)
    assert 2 * Counting.earned == pytest.approx(5 * 7 * (9 + found["average"]["paid"]))


def test_a_report_has_the_states_and_a_play(tmp_path):
    found = steer_json("run", "pricing:prices=3", "--max-price", 0, "--rounds", 50, "--out", tmp_path)
    assert found["verdict"]["obeyed_of"] == "the choices"
    heading = (tmp_path / "rounds.csv").read_text().partition("\n")[0]
    assert heading.endswith(",payment_2,steps,mean_price,profit_gain")
    outcomes = list(csv.DictReader((tmp_path / "outcomes.csv").open()))
    assert len(outcomes) == 9 * 2 * 3 and sum(float(row["target"]) for row in outcomes) == pytest.approx(
        2 * 20
    )


def test_no_label_in_the_outcomes_is_a_formula(tmp_path):
    table = 'state,a_A,a_B,u_A,u_B,to_state\n=1+1,+x,"a, ""b""",1,2,\n=1+1,-1,"a, ""b""",0,0,\n'
    (tmp_path / "game.csv").write_text(table)
    steer_json("run", tmp_path / "game.csv", "--rounds", 10, "--out", tmp_path / "out")
    outcomes = list(csv.DictReader((tmp_path / "out/outcomes.csv").read_text().splitlines()))
    assert {row["state"] for row in outcomes} == {"'=1+1"}
    assert [row["action"] for row in outcomes] == ["'+x", "-1", 'a, "b"']


class Bribe(client.PaymentRule):
    def offer(self, last):
        return [2.5 * obedient for obedient in self.obedient]


def test_an_external_rule_pays_each_step(mediator):
    run = mediator.create_run(DILEMMA, discount=0.9, rule="external", rounds=100)
    tail = run.play("cfr+", rule=Bribe)["tail"]
    assert (tail["objective"], tail["paid"]) == pytest.approx((60, 50))


def test_pythons_tables_are_those_of_the_files(mediator, tmp_path):
    run = mediator.create_run("pricing:prices=2", rounds=5, hosted=True)
    run.play()
    steer_json("report", run.id, "--url", mediator.url, "--out", tmp_path, "--no-baseline")
    for name, columns in ("rounds", run.ledger()), ("outcomes", run.outcomes()):
        heading, *lines = csv.reader(io.StringIO((tmp_path / f"{name}.csv").read_text()))
        assert list(columns) == heading
        for key, cells in zip(heading, zip(*lines, strict=True), strict=True):
            assert list(columns[key]) == list(cells if key in ("state", "action") else map(float, cells))


def test_notices_on_payments_fit_the_rule_and_the_budget(daemon):
    few = {**REPEATED, **SAMPLED, "playouts": 1, "rounds": 5, "burn_in": 0}
    assert summary(daemon, **few, budget=7)["notices"][1:] == [
        "whatever the players do, this run pays at most 7.00004 in all"
    ]
    assert "e+" not in summary(daemon, **few | {"discount": 0.999}, rule="top-up")["notices"][-1]


def test_posted_prices_off_the_path_are_no_part_of_the_allowance(daemon):
    """Whoever leaves the first state lands in a dilemma, where cooperating lacks 2 at each step."""
    table = """state,a_A,a_B,u_A,u_B,to_state
        good,stay,,9,9,good
        good,go,,0,0,bad
        bad,c,c,3,3,bad
        bad,c,d,0,5,bad
        bad,d,c,5,0,bad
        bad,d,d,1,1,bad"""
    learners = ["farmer:leave=1", "obedient"]
    found = summary(
        daemon, game_text=table, discount=0.9, allowance=0, learner=learners, rule="posted", rounds=20
    )
    assert (found["price"], found["tail"]["paid"]) == pytest.approx((0, 9 * 2))
