"""Players who leave on purpose, and the allowance and posted prices that make it not worth their while."""

import csv
import math

import numpy as np
import pytest
from e2e.by_hand import play_rounds
from e2e.harness import ROOT, Daemon, steer, steer_json

import steer_client

DILEMMA = ROOT / "docs/examples/prisoners-dilemma.csv"
COOPERATION = DILEMMA, "--outcome", "1,0,0,0"
FARMING = "--feedback", "trajectory", "--learner", "farmer", "--learner", "obedient"
CHICKEN_RANGE = 7


def words(*arguments):
    return " ".join(steer(*arguments).stdout.split())


def earned(player):
    return player["utility"] + player["payment"]


class Generous(steer_client.PaymentRule):
    def offer(self, last):
        return [np.full(tree.sequences, most) for tree, most in zip(self.trees, self.most, strict=True)]


@pytest.mark.parametrize("rule", [["trajectory"], ["top-up"], ["blind", "--model", "chicken"]])
def test_a_farmer_is_named_and_an_allowance_stops_it(rule):
    flags = "run", "chicken", "--rule", *rule, *FARMING, "--rounds", 900
    free, capped = steer_json(*flags), steer_json(*flags, "--allowance", 1)
    assert free["verdict"]["farmers"] == [1] and earned(free["players"][0]) > 7
    assert "--allowance caps what leaving can earn" in words(*flags)
    assert capped["verdict"]["farmers"] == [] and capped["allowance_cut_round"] > 10
    assert earned(capped["players"][0]) <= 5.25 + CHICKEN_RANGE / math.sqrt(900)
    assert capped["total_payment"] <= capped["greatest_cost"] == pytest.approx(2 * 30 * CHICKEN_RANGE)


@pytest.mark.parametrize("flags", [[], ["--feedback", "trajectory"], ["--rule", "posted", *FARMING]])
def test_nobody_is_named_who_obeys_or_gains_nothing(flags):
    assert steer_json("run", "chicken", *flags)["verdict"]["farmers"] == []


def test_one_who_gains_by_the_game_alone_is_not_named():
    summary = steer_json("run", *COOPERATION, "--rule", "top-up", *FARMING, "--budget", 1)
    assert summary["verdict"]["farmers"] == []


@pytest.mark.parametrize("rule", ["trajectory", "normal-form", "full-feedback"])
def test_the_papers_rules_hold_a_target_at_its_price(rule):
    summary = steer_json("run", *COOPERATION, "--rule", rule, "--allowance", 2)
    assert (summary["tail"]["obeyed"], summary["tail"]["paid"]) == pytest.approx((1, 4))
    assert [player["obeying"] for player in summary["players"]] == pytest.approx([5, 5])


def test_an_offer_says_what_is_added_and_what_is_cut():
    with Daemon() as daemon:
        body = {"game_text": DILEMMA.read_text(), "outcome": [1, 0, 0, 0], "burn_in": 0, "alpha": 0.5}
        run = daemon.create(**body, allowance=1)
        run.await_state("waiting", "running")
        payment = run.seat_request(1, "/offer").expect(200).json["payment"]
        assert payment["posted"] and "posted prices" in payment["description"]
        amounts = [payment[key] for key in ("cut", "bonus", "compensation", "most")]
        assert amounts == pytest.approx([0.5, 2.5, 5, 7])
        assert max(run.seat_request(1, "/payments").expect(200).json["amounts"]) == pytest.approx(2)


def test_so_does_the_offer_in_a_reply():
    with Daemon() as daemon:
        run = daemon.create(game_text=DILEMMA.read_text(), outcome=[1, 0, 0, 0], burn_in=0, allowance=0.1)
        play_rounds(run, 1, 1)
        offer = run.seat_request(1, "/offer").expect(200).json
        assert offer["payment"]["cut"] > 0
        assert run.seat_request(1, "/latest").expect(200).json["offer"] == offer


@pytest.mark.parametrize("encoding", ["binary", "json"])
def test_so_does_pythons_offer_in_every_round(daemon, installed, encoding):
    with steer_client.Mediator(daemon.url, encoding=encoding) as mediator:
        run = mediator.create_run(DILEMMA, outcome=[1, 0, 0, 0], burn_in=1, alpha=0, allowance=1, rounds=4)
        run.start(2, "obedient")
        seat = run.seat(1)
        seen = []
        while not seat.finished:
            seen.append((seat.offer.posted, seat.offer.cut))
            seat.submit(seat.obedient)
    cuts = [0, 1 - math.sqrt(2) / 2, 1 - math.sqrt(3) / 2, 0]
    assert [posted for posted, _ in seen] == [False, True, True, True]
    assert [cut for _, cut in seen] == pytest.approx(cuts, abs=1e-6)


def test_a_scarce_allowance_goes_to_the_set_where_a_seat_leaves(mediator):
    """The seat always leaves after one piece of advice, and never after the other."""

    class Partial(steer_client.TrajectoryLearner):
        def act(self, infosets):
            advised = self.seat.obedient[self.tree.first[infosets] + 1].astype(int)
            return np.where(infosets == 0, advised, 1 - advised)

        def observe(self, results):
            pass

    def last_offer(**cap):
        run = mediator.create_run("chicken", rule="top-up", feedback="trajectory", rounds=60, **cap)
        run.start(2, "random")
        seat = run.seat(1)
        Partial(seat).play(50)
        return seat.payments()[seat.obedient == 1][1:]

    free, capped = last_offer(), last_offer(allowance=0.5)
    assert free.min() > 0 and capped[1] > 0.1
    assert capped[0] / capped[1] < 0.01 * free[0] / free[1]


def test_posted_states_its_cost_and_obedient_players_collect_all_of_it():
    flags = "run", *COOPERATION, "--rule", "posted", "--fade", 10, "--rounds", 100, "--learner", "obedient"
    cost = sum(2 * (2 + 5 * 0.3 / (1 + number / 10)) for number in range(11, 101))
    summary = steer_json(*flags)
    assert (summary["greatest_cost"], summary["total_payment"]) == pytest.approx((cost, cost))
    stated = float(steer(*flags).stderr.split("pays at most ")[1].split()[0])
    assert cost <= stated < cost * 1.0001


@pytest.mark.parametrize(
    "flags",
    [
        ["chicken", "--rule", "normal-form"],
        ["chicken", "--rule", "online-normal-form", "--playouts", 10],
        ["chicken", "--rule", "discover"],
        ["chicken", "--rule", "discover", "--feedback", "trajectory", "--playouts", 1],
        ["volunteer", "--ledger", "seats"],
        ["volunteer", "--ledger", "seats", "--rule", "posted", "--feedback", "trajectory"],
        [ROOT / "docs/examples/Riverton_net.tntp", "--objective", "selfish"],
    ],
)
def test_the_cap_holds_under_the_other_rules_and_kinds(flags):
    flags = "run", *flags, "--rounds", 64, "--learner", "farmer:leave=0.5"
    free, capped = steer_json(*flags), steer_json(*flags, "--allowance", 0.01)
    assert 0 < capped["total_payment"] <= capped["greatest_cost"] < free["total_payment"]


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_the_cap_outlasts_a_restart(tmp_path, feedback):
    with Daemon("--data", tmp_path) as daemon:
        settings = {"game": "chicken", "rule": "top-up", "feedback": feedback, "rounds": 12, "burn_in": 0}
        steady = daemon.create(**settings, allowance=0.05)
        play_rounds(steady, 1, 12)
        broken = daemon.create(**settings, allowance=0.05)
        for first, stop in (1, daemon.kill), (5, daemon.stop), (9, daemon.kill):
            play_rounds(broken, first, first + 3)
            stop()
            daemon.start()
        assert broken.ledger() == steady.ledger()
        assert broken.read()["summary"] == steady.read()["summary"]
        rows = list(csv.DictReader(broken.ledger().decode().splitlines()))
        paid = np.cumsum([float(row["payment_1"]) for row in rows])
        assert paid[-1] > 0 and all(paid <= 0.05 * CHICKEN_RANGE * np.sqrt(np.arange(1, 13)))


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_an_outside_rule_pays_without_advice_and_within_the_allowance(mediator, feedback):
    settings = {"concept": "none", "rule": "external", "feedback": feedback, "rounds": 25, "burn_in": 0}
    assert mediator.create_run("chicken", **settings).play(rule=Generous)["total_payment"] == pytest.approx(
        700
    )
    capped = mediator.create_run("chicken", **settings, allowance=1).play(rule=Generous)
    assert capped["total_payment"] == pytest.approx(2 * 5 * CHICKEN_RANGE)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--fade", 10], "only an alpha that is a number"),
        (["--fade", 10, "--rule", "top-up"], "use rule posted"),
        (["--rule", "posted", "--alpha", "adaptive"], "only a number"),
        (["--rule", "posted", "--concept", "none"], "nothing to obey"),
        (["--allowance", -1], "--allowance"),
    ],
)
def test_what_cannot_work_is_refused(flags, cause):
    assert cause in steer("run", "chicken", *flags, status=2).stderr


def test_an_extension_states_its_new_cost(daemon):
    settings = {"game": "chicken", "rule": "posted", "hosted": True}
    short, whole = (daemon.create(**settings, rounds=rounds) for rounds in (20, 30))
    short.await_state("finished")
    (notice,) = whole.await_state("finished")["notices"]
    assert notice in steer("extend", short.id, "--rounds", 30, "--url", daemon.url).stderr
