"""A payment rule of the user's own, runs that are extended, and the learners that are not no-regret."""

import struct

import numpy as np
import pytest
from e2e.by_hand import play_rounds
from e2e.harness import BINARY, ROOT, Daemon, Run, steer, steer_json, wait_until

import steer_client

DILEMMA = ROOT / "docs/examples/prisoners-dilemma.csv"


def pay(run, number, payments, **options):
    body = payments if isinstance(payments, bytes) else {"payments": payments}
    return run.daemon.post(
        f"{run.path}/rule/rounds/{number}/payments?wait=0", body, token=run.payer, **options
    )


def bonus(number):
    return [[0, number, 0, 0, 1], [0, 2, 0, 0, number / 2]]


class Flat(steer_client.PaymentRule):
    def offer(self, last):
        return [2.5 * obedient for obedient in self.obedient]


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_the_rule_is_part_of_the_barrier_and_the_journal(tmp_path, feedback):
    with Daemon("--data", tmp_path) as daemon:
        runs = [
            daemon.create(game="chicken", rule="external", feedback=feedback, rounds=6, burn_in=1)
            for _ in range(2)
        ]
        for run in runs:
            play_rounds(run, 1, 1)
            for number in range(2, 7):
                turn = daemon.get(f"{run.path}/rule/turn", token=run.payer).expect(200).json
                assert (turn["round"], turn["last"]["round"]) == (number, number - 1)
                assert bool(turn["last"]["plays"]) == (feedback == "trajectory")
                assert turn["last"]["players"][0]["weights"][0] == 1
                pay(run, number, bonus(number)).expect(202)
                pay(run, number, bonus(number)).expect(202)
                pay(run, number, bonus(9)).expect(409)
                play_rounds(run, number, number)
                if run is runs[1]:
                    daemon.kill()
                    daemon.start()
            assert pay(run, 6, bonus(6)).expect(200).json["round"] == 0
        assert runs[0].ledger() == runs[1].ledger() and runs[0].read()["summary"]["total_payment"] > 0


def test_bad_payments_get_400_and_a_silent_rule_pauses_the_run():
    with Daemon("--seat-timeout", 1) as daemon:
        run = daemon.create(game="chicken", rule="external", rounds=1, burn_in=0)
        for bad in -1, 14.5, "x", None:
            assert "player 2" in pay(run, 1, [[0] * 5, [0, bad, 0, 0, 0]]).expect(400).json["detail"]
        pay(run, 1, [[0] * 5, [0] * 4]).expect(400)
        pay(run, 1, b'{"payments": [[NaN, 0, 0, 0, 0], [0, 0, 0, 0, 0]]}').expect(400)
        pay(run, 1, struct.pack("<10d", np.nan, *[0] * 9), headers={"Content-Type": BINARY}).expect(400)
        with run.learners():
            wait_until(lambda: "from the payment rule" in (run.read()["paused_because"] or ""))
            pay(run, 1, bonus(1))
        assert run.read()["state"] == "finished"
    assert "steer create" in steer("run", "chicken", "--rule", "external", status=2).stderr


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_a_python_rule_holds_its_target_within_its_budget(mediator, feedback):
    settings = {"outcome": [1, 0, 0, 0], "rule": "external", "feedback": feedback, "rounds": 200}
    tail = mediator.create_run(DILEMMA, **settings).play(rule=Flat)["tail"]
    assert tail["obeyed"] > 0.97 and tail["paid"] == pytest.approx(5, rel=0.03)
    assert 25 < mediator.create_run(DILEMMA, **settings, budget=30).play(rule=Flat)["total_payment"] <= 30


def test_a_python_rule_that_fails_raises_and_never_hangs(mediator):
    class Negative(steer_client.PaymentRule):
        def offer(self, last):
            return [-obedient for obedient in self.obedient]

    with pytest.raises(steer_client.InvalidInput, match="from 0 to 14"):
        mediator.create_run("chicken", rule="external").play(rule=Negative)
    with pytest.raises(steer_client.InvalidInput, match="rule="):
        mediator.create_run("chicken", rule="external").play()
    with pytest.raises(steer_client.InvalidInput, match="external"):
        mediator.create_run("chicken").play(rule=Flat)


@pytest.mark.parametrize(
    "flags",
    [
        ["sheriff"],
        ["sheriff", "--rule", "top-up", "--feedback", "trajectory", "--playouts", 20],
        ["chicken", "--rule", "discover", "--learner", "mccfr"],
        ["chicken", "--rule", "online", "--learner", "mwu:start=random"],
    ],
)
def test_an_extended_run_is_one_longer_run(tmp_path, flags):
    with Daemon("--data", tmp_path / "data") as daemon:
        summary = steer_json("run", *flags, "--rounds", 1000, "--url", daemon.url)
        steer("run", *flags, "--rounds", 500, "--url", daemon.url)
        short, whole = (Run(daemon, run["id"], []) for run in daemon.get("/v1/runs").json["runs"])
        for rounds in 510, 1000:
            extended = steer_json("extend", short.id, "--rounds", rounds, "--url", daemon.url)
            daemon.stop()
            daemon.start()
        assert short.ledger() == whole.ledger() and extended == summary
        assert daemon.get("/v1/health").json["status"] == "ok" and short.read()["rollbacks"] == []


def test_learners_of_ones_own_go_on_too(mediator):
    whole = mediator.create_run("sheriff", rounds=100)
    summary = whole.play(steer_client.CfrPlus, steer_client.CfrPlus)
    run = mediator.create_run("sheriff", rounds=50)
    learners = [steer_client.CfrPlus(run.seat(player)) for player in (1, 2)]
    run.play(*learners)
    with pytest.raises(steer_client.InvalidInput, match="56 or more"):
        run.extend(52, *learners)
    assert run.extend(100, *learners) == summary
    assert np.array_equal(run.ledger()["payment_1"], whole.ledger()["payment_1"])


def test_what_cannot_be_extended_is_refused_and_stays_whole(daemon, tmp_path):
    theory = daemon.create(game="coordination", rule="normal-form", alpha="theory", rounds=100)
    plain, other, live = (daemon.create(game="chicken", rounds=20) for _ in range(3))
    summaries = theory.play(), plain.play()
    for run, rounds, status, cause in (
        (theory, 200, 2, "theory"),
        (plain, 20, 2, "more than"),
        (live, 40, 1, "only"),
    ):
        assert cause in steer("extend", run.id, "--rounds", rounds, "--url", daemon.url, status=status).stderr
    assert (theory.read()["summary"], plain.read()["summary"]) == summaries
    other.play("--learner", "mwu")
    reopened = steer("extend", other.id, "--rounds", 40, "--url", daemon.url, "--out", tmp_path)
    assert reopened.stdout.count("STEER_TOKEN=") == 2
    assert "--out is not written" in reopened.stderr
    assert other.play("--learner", "mwu")["rounds"] == 40


@pytest.mark.parametrize(
    ("learner", "feedback"),
    [("q-learning", "trajectory"), ("q-learning", "full"), ("fictitious-play", "full")],
)
def test_greedy_learners_defect_unpaid_and_cooperate_when_paid(learner, feedback):
    flags = DILEMMA, "--outcome", "1,0,0,0", "--learner", learner, "--feedback", feedback
    assert steer_json("run", *flags, "--rule", "none")["tail"]["obeyed"] < 0.1
    assert steer_json("run", *flags, "--rule", "top-up", "--margin", 1)["tail"]["obeyed"] > 0.8
