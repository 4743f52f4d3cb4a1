"""The Python client against a real mediator."""

import copy
import os
import threading

import numpy as np
import pytest
from e2e.harness import ROOT, steer

import steer_client as client
from steer_client._runs.programs import Program, start_mediator

CHICKEN = np.array([[0, 7], [2, 6]])
TABLE = ',dare,yield\ndare,"0, 0","7, 2"\nyield,"2, 7","6, 6"\n'


def assert_same_ledger(one, other):
    np.testing.assert_equal(one.ledger(), other.ledger())


def test_a_python_and_a_c_learner_share_a_run(mediator):
    summary = mediator.create_run("sheriff:items=10").play(client.CfrPlus, "cfr+")
    assert summary["settled_round"] is not None
    assert summary["tail"]["objective"] == pytest.approx(9.077669903, abs=1e-4)


def test_cfr_plus_plays_as_the_c_one_does(mediator):
    ours, theirs = (
        mediator.create_run("kuhn:players=2,ranks=4", concept="none", rounds=20) for _ in range(2)
    )
    ours.play(client.CfrPlus)
    theirs.play()
    assert ours.ledger()["objective"] == pytest.approx(theirs.ledger()["objective"], abs=1e-9)
    assert np.isnan(ours.ledger()["directness_gap"]).all()


def test_mccfr_is_steered_by_its_own_payoffs(mediator):
    run = mediator.create_run("sheriff", feedback="trajectory", rounds=200)
    assert run.play(client.Mccfr, "ixomd")["tail"]["directness_gap"] < 0.2 < run.ledger()["directness_gap"][0]


@pytest.mark.parametrize(("learner", "feedback"), [(client.CfrPlus, "full"), (client.Mccfr, "trajectory")])
def test_the_encodings_give_the_same_run(mediator, learner, feedback):
    runs, offers = [], []
    for encoding in ("binary", "json"):
        run = client.Mediator(mediator.url, encoding=encoding).create_run(
            "sheriff", feedback=feedback, rounds=25
        )
        run.start(2, learner)
        first = learner(run.seat(1))
        first.play(rounds=12)
        offers.append(first.seat.offer)
        first.play()
        run.wait()
        runs.append(run)
    assert_same_ledger(*runs)
    assert offers[0] == offers[1]
    assert (offers[0].round, offers[0].form) == (13, "per_play")


def test_the_ledger_is_rounds_csv(mediator, tmp_path):
    run = mediator.create_run("stag-ring", rounds=30)
    run.play(client.CfrPlus)
    steer("report", run.id, "--url", mediator.url, "--out", tmp_path)
    table = np.genfromtxt(tmp_path / "rounds.csv", delimiter=",", names=True)
    ledger = mediator.run(run.id).ledger()
    assert list(ledger) == list(table.dtype.names)
    assert ledger["round"].dtype == np.int64
    for name, column in ledger.items():
        assert column == pytest.approx(table[name])
    assert [len(column) for column in mediator.create_run("chicken").ledger().values()] == [0] * 6


def test_a_game_may_come_in_any_form(mediator, tmp_path):
    path = tmp_path / "saved.csv"
    path.write_text(TABLE, "utf-16")
    forms = ["Chicken", TABLE, TABLE.encode("utf-8-sig"), path, str(path), [CHICKEN, CHICKEN.T]]
    for game in [*forms, client.from_payoffs(np.stack([CHICKEN, CHICKEN.T]))]:
        assert mediator.solve(game)["value"] == pytest.approx(10.5)
    assert mediator.create_run(path).settings["label"] == "saved.csv"


def test_arrays_keep_their_axes(mediator):
    """Each player has a dominant action, so that the equilibrium names one cell."""
    payoffs = np.random.default_rng(1).random((3, 2, 3, 4))
    payoffs[0, 1] += 2
    payoffs[1, :, 0] += 2
    payoffs[2, :, :, 2] += 2
    cells = np.arange(24).reshape(2, 3, 4)
    assert mediator.solve(payoffs)["value"] == pytest.approx(payoffs[:, 1, 0, 2].sum())
    assert mediator.solve(payoffs, objective=cells)["value"] == pytest.approx(cells[1, 0, 2])
    assert mediator.solve([[3, -1], [-2, 1]], objective="player:2")["value"] == pytest.approx(-1 / 7)
    assert mediator.solve([[1, 5, 2]])["value"] == pytest.approx(5)


def test_names_survive_quotes_and_backslashes(mediator):
    names = ['say "no"', "$\\alpha$", "é\n2", 'a\\"b', "end\\"]
    seat = mediator.create_run(client.from_payoffs([range(5)], actions=[names]), concept="none").seat(1)
    assert [label.strip() for label in seat.action_labels[0]] == names


def test_settings_take_python_values(mediator, tmp_path):
    (tmp_path / "objective").write_text("0 1 0 0")
    run = mediator.create_run(
        "chicken", rounds=np.int64(7), lambda_=3, budget=None, objective=tmp_path / "objective"
    )
    assert (run.settings["rounds"], run.settings["lambda"]) == (7, 3)
    assert run.equilibrium()["value"] == pytest.approx(1)


@pytest.mark.parametrize(
    ("game", "settings", "message", "field", "line"),
    [
        ("chiken", {}, "chiken", "game", None),
        (None, {}, "a NoneType is not a game", "game", None),
        ("missing.efg", {}, "cannot read missing.efg", "game", None),
        ('EFG 2 R "" { "A" }\nt "" 1 "" { oops }', {}, "oops", "game_text", 2),
        ("1,2\n3,four\n", {}, "row 2, column 2", "game_text", 2),
        ("1,2,3\n4,5\n", {}, "row 2, column 3", "game_text", 2),
        ("chicken", {"rounds": 0}, "rounds", "rounds", None),
        ("chicken", {"round": 5}, "round", "round", None),
        ("chicken", {"alpha": float("nan")}, "alpha", "alpha", None),
    ],
)
def test_bad_input_keeps_its_message(mediator, game, settings, message, field, line):
    with pytest.raises(client.InvalidInput, match=message) as refusal:
        mediator.create_run(game, **settings)
    assert (refusal.value.field, refusal.value.line) == (field, line)


def test_each_kind_of_refusal_has_its_exception(mediator):
    with pytest.raises(client.LimitExceeded) as refusal:
        mediator.create_run("chicken", feedback="trajectory", playouts=10**7)
    assert refusal.value.limit in refusal.value.message
    run = mediator.create_run("chicken")
    with pytest.raises(client.Denied):
        mediator.seat(run.id, 1, run.token(2))
    with pytest.raises(client.Conflict, match="full feedback"):
        run.seat(1).move()
    with pytest.raises(client.InvalidInput, match="needs a Learner"):
        run.play(client.Mccfr)
    with pytest.raises(client.InvalidInput, match="nonsense"):
        run.play("nonsense")
    with pytest.raises(TimeoutError, match="round 1"):
        run.wait(0.01)
    assert run.id in [listed.id for listed in mediator.runs()]
    run.delete()
    with pytest.raises(client.NotFound):
        run.status()


def test_a_refused_post_leaves_the_step_open(mediator):
    run = mediator.create_run("chicken", rounds=1)
    run.start(2, "obedient")
    seat = run.seat(1)
    for strategy in (seat.obedient[1:], seat.obedient * 2, seat.obedient * np.nan):
        with pytest.raises(client.InvalidInput, match="strategy"):
            seat.submit(strategy)
    assert seat.submit(seat.obedient) @ seat.obedient == pytest.approx(5.25)
    assert seat.finished

    run = mediator.create_run("chicken", feedback="trajectory", playouts=2, rounds=1)
    run.start(2, "obedient")
    seat = run.seat(1)
    seat.move()
    for actions in ([0], [0, 2], [0, -1], [0, 2**32], [0.5, 1.0]):
        with pytest.raises(client.InvalidInput, match="action"):
            seat.move(actions)
    assert len(seat.move([0, 1]).reward) == 2


def test_a_learners_exception_reaches_the_caller_and_the_run_can_go_on(mediator):
    class Clumsy(client.CfrPlus):
        def observe(self, utility):
            if self.seat.offer.round == 5:
                raise KeyError("dropped it")

    run = mediator.create_run("chicken", rounds=20)
    with pytest.raises(KeyError, match="dropped it"):
        run.play(Clumsy, client.CfrPlus)
    for thread in threading.enumerate():
        if thread.name.startswith("player"):
            thread.join(10)
            assert not thread.is_alive()
    assert run.play(client.CfrPlus)["rounds"] == 20


def test_a_seat_is_taken_over_in_the_middle_of_a_round(mediator):
    run = mediator.create_run("sheriff", feedback="trajectory", playouts=5, rounds=3)
    run.start(2, "random")
    first = run.seat(1)
    first.move()
    first.move([0] * 5)
    heir = client.Mccfr(run.seat(1))
    assert heir.seat.prompts.tolist() == first.prompts.tolist()
    heir.play()
    assert heir.plays == 10, "it learnt from plays that it did not begin"
    assert run.wait()["rounds"] == 3


def test_tokens_stay_out_of_sight(mediator):
    run = mediator.create_run("chicken")
    learner = client.CfrPlus(run.seat(1))
    assert run.token(1) not in repr(
        [mediator, run, run.status(), run.settings, vars(learner), vars(learner.seat)]
    )
    assert copy.deepcopy(learner).seat is learner.seat


def test_a_local_mediator_stops_with_its_block(mediator):
    with client.Mediator.local() as local:
        run = local.create_run("chicken")
        run.start(1, "cfr+")
    with pytest.raises(client.Unavailable):
        run.status()
    with pytest.raises(client.InvalidInput, match="no-such-option"):
        client.Mediator.local("--no-such-option")


def test_a_missing_mediatord_is_named(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(client.SteerError, match="mediatord is not on PATH"):
        client.Mediator.local()


@pytest.mark.parametrize("learner", ["cfr+", client.CfrPlus, client.Mccfr])
def test_one_learner_plays_all_seats_of_a_road_network(mediator, learner):
    feedback = getattr(learner, "feedback", "full")
    run = mediator.create_run(
        ROOT / "docs/examples/Riverton_net.tntp", rounds=100, feedback=feedback, playouts=20
    )
    summary = run.play(learner)
    assert summary["tail"]["obeyed"] > 0.8
    assert run.ledger()["paid"].sum() == pytest.approx(summary["total_payment"])
    assert len(run.outcomes()["link"]) == 24


def test_a_failing_learner_ends_its_whole_team(mediator):
    def learner(seat):
        return client.CfrPlus(seat) if seat.player != 7 else 1 / 0

    with pytest.raises(ZeroDivisionError):
        mediator.create_run("volunteer").play(learner)


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_a_rule_of_ones_own_pays_a_crowd(mediator, feedback):
    class Flat(client.PaymentRule):
        def offer(self, last):
            return [2 * obedient for obedient in self.obedient]

    run = mediator.create_run(
        "public-goods:players=20", payment_cost=1, rule="external", rounds=100, feedback=feedback
    )
    assert run.play(rule=Flat)["tail"]["paid"] == pytest.approx(40, 0.02)


def test_a_program_can_be_waited_for_after_another_thread_stopped_it(installed):
    daemon, _ = start_mediator([])
    daemon.stop()
    daemon.wait()
    failed = Program("steer", ["no-such-command"], dict(os.environ))
    with pytest.raises(client.InvalidInput, match="no-such-command"):
        failed.wait()
    with pytest.raises(client.InvalidInput, match="status 2"):
        failed.wait()
