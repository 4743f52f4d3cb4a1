"""Runs whose payments stop, while the advice goes on."""

import csv

import numpy as np
import pytest
from e2e.by_hand import play_rounds
from e2e.harness import ROOT, Daemon, steer, steer_json

import steer_client

DILEMMA = ROOT / "docs/examples/prisoners-dilemma.csv"
COOPERATION = DILEMMA, "--outcome", "1,0,0,0"
SAMPLED = "--feedback", "trajectory", "--playouts", 10


@pytest.mark.parametrize(
    "flags",
    [
        COOPERATION,
        (*COOPERATION, *SAMPLED, "--allowance", 1),
        (*COOPERATION, "--rule", "full-feedback"),
        (*COOPERATION, "--rule", "posted", "--fade", 10, *SAMPLED),
        (*COOPERATION, "--rule", "blind"),
        ("chicken", "--rule", "top-up", "--objective", "worst-off", *SAMPLED),
        ("chicken", "--rule", "online-normal-form", *SAMPLED),
        ("chicken", "--rule", "discover"),
        ("volunteer", *SAMPLED),
        (ROOT / "docs/examples/Riverton_net.tntp",),
    ],
)
def test_the_paid_stretch_is_a_shorter_run_and_nothing_is_paid_after_it(flags):
    flags = "run", *flags, "--learner", "farmer:leave=0.4"
    short = steer_json(*flags, "--rounds", 30)
    stopped = steer_json(*flags, "--rounds", 50, "--pay-until", 30)
    stop = stopped["payments_stopped"]
    assert short["payments_stopped"] is None and stopped["verdict"]["paying"] == "stopped"
    assert 0 < stopped["total_payment"] == short["total_payment"]
    assert stopped["greatest_cost"] == short["greatest_cost"]
    assert stop["before"] == {**short["tail"], "rounds": 3}
    assert (stop["round"], stop["after"]["rounds"], stop["after"]["paid"]) == (30, 20, 0)
    both = 30 * short["average"]["obeyed"] + 20 * stop["after"]["obeyed"]
    assert both == pytest.approx(50 * stopped["average"]["obeyed"])


def test_the_summary_says_what_followed():
    flags = "run", *COOPERATION, "--rule", "top-up", "--pay-until", 500
    words = " ".join(steer(*flags).stdout.split())
    assert "Nothing was offered after round 500. In the 50 rounds up to then, 100% of plays obeyed" in words
    assert "was 6, for 4 a round; in the 500 rounds after" in words and "died away" not in words
    summary = steer_json(*flags)
    assert summary["tail"]["obeyed"] < 0.01
    assert [player["obeying"] for player in summary["players"]] == pytest.approx([3, 3])


@pytest.mark.parametrize(("last", "paying"), [(0, "never"), (10, "never"), (19, "stopped"), (20, "still")])
def test_the_edges_of_the_schedule(last, paying):
    summary = steer_json("run", *COOPERATION, "--rounds", 20, "--pay-until", last)
    assert summary["verdict"]["paying"] == paying
    assert (summary["greatest_cost"] == 0) == (paying == "never")


@pytest.mark.parametrize(("rule", "feedback"), [("top-up", "trajectory"), ("trajectory", "full")])
def test_it_outlasts_a_restart_and_no_vector_promises_more(tmp_path, rule, feedback):
    settings = {"game_text": DILEMMA.read_text(), "outcome": [1, 0, 0, 0], "rounds": 9, "burn_in": 0}
    with Daemon("--data", tmp_path) as daemon:
        steady, broken = (daemon.create(**settings, rule=rule, feedback=feedback, pay_until=4) for _ in "ab")
        play_rounds(steady, 1, 9)
        for first, stop in (1, daemon.kill), (4, daemon.stop), (7, daemon.kill):
            broken.await_state("waiting", "running")
            amounts = broken.seat_request(1, "/payments").expect(200).json["amounts"]
            assert (max(amounts) > 0) == (first <= 4)
            play_rounds(broken, first, first + 2)
            stop()
            daemon.start()
        assert broken.ledger() == steady.ledger()
        assert broken.read()["summary"] == steady.read()["summary"]
        rows = csv.DictReader(broken.ledger().decode().splitlines())
        assert [float(row["payment_1"]) > 0 for row in rows][4:] == [False] * 5


def test_an_extension_passes_the_round_and_stays_unpaid(mediator):
    settings = {"rule": "top-up", "feedback": "trajectory", "pay_until": 30}
    whole = mediator.create_run("chicken", rounds=60, **settings).play()
    run = mediator.create_run("chicken", rounds=29, **settings)
    run.play()

    assert run.extend(60)["payments_stopped"] == whole["payments_stopped"] is not None


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_an_outside_rule_is_asked_no_longer(mediator, feedback):
    asked = []

    class Generous(steer_client.PaymentRule):
        def offer(self, last):
            asked.append(self.payer.round)
            return [np.ones(tree.sequences) for tree in self.trees]

    run = mediator.create_run("chicken", rule="external", feedback=feedback, rounds=20, pay_until=13)
    assert run.play(rule=Generous)["total_payment"] == pytest.approx(6)
    assert asked == [11, 12, 13]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--pay-until", -1], "a whole number from 0"),
        (["--pay-until", 2.5], "a whole number from 0"),
        (["--pay-until", 20, "--rule", "blind", "--concept", "ce"], "by paying until round"),
    ],
)
def test_what_cannot_work_is_refused(flags, cause):
    assert cause in " ".join(steer("run", "chicken", *flags, status=2).stderr.split())
