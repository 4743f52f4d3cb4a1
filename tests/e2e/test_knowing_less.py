"""A mediator that does not know the deviations, does not know the payoffs, or has them wrong."""

import os
import signal
from pathlib import Path

import pytest
from e2e.by_hand import play_rounds
from e2e.harness import ROOT, Daemon, steer, steer_json, wait_until

DILEMMA = ROOT / "docs/examples/prisoners-dilemma.csv"
SAMPLED = "--feedback", "trajectory"


def table(*payoffs):
    return 'NFG 1 R "" { "A" "B" } { 2 2 } ' + " ".join(map(str, payoffs))


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
@pytest.mark.parametrize("concept", ["efce", "nfcce", "cert", "comm", "bce"])
def test_discover_ends_at_the_optimum(feedback, concept):
    game = "sheriff:items=2,bribe=1,rounds=1"
    summary = steer_json("run", game, "--concept", concept, "--rule", "discover", "--feedback", feedback)
    solves = summary["findings"]["solves"]
    assert solves[0]["value"] == pytest.approx(10) and solves[0]["seen"] == 0
    assert solves[-1]["value"] == pytest.approx(summary["optimum"], abs=0.3)
    assert summary["tail"]["objective"] == pytest.approx(summary["optimum"], abs=0.6)


def test_blind_does_not_pay_ever_more_for_exploration():
    flags = "run", "chicken", "--rule", "blind", "--model", "chicken", "--feedback", "trajectory", "--hosted"
    flags += "--learner", "mccfr", "--rounds", 2000
    tail = steer_json(*flags)["tail"]
    assert tail["obeyed"] > 0.97 and tail["paid"] < 0.5
    assert steer_json(*flags, "--tolerance", 0.005)["tail"]["paid"] > 5


def test_discover_gains_by_a_player_who_never_leaves():
    learners = "--learner", "obedient", "--learner", "ixomd"
    summary = steer_json("run", "chicken", "--rule", "discover", *SAMPLED, *learners)
    assert [each["seen"] for each in summary["findings"]["deviations"]] == [0, 2]
    assert summary["findings"]["solves"][-1]["value"] == pytest.approx(11)
    assert summary["tail"]["objective"] > 10.8


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_blind_learns_the_payoffs_and_holds_their_optimum(feedback):
    flags = "--rule", "blind", "--payment-cost", 0.5, "--feedback", feedback, "--rounds", 3000
    summary = steer_json("run", DILEMMA, *flags)
    assert summary["findings"]["payoff_error"] < 0.25
    assert summary["tail"]["obeyed"] > 0.97 and summary["tail"]["paid"] == pytest.approx(1, abs=0.15)
    assert summary["tail"]["objective"] == pytest.approx(5, abs=0.1)


@pytest.mark.parametrize(
    "told", [{"outcome": [1, 0, 0, 0]}, {"model_text": table(3, 3, 5, 0, 0, 5, 1, 1)}, {}]
)
def test_other_true_payoffs_and_the_same_moves_get_the_same_offers(daemon, told):
    def offers(*payoffs):
        body = {
            "rule": "blind",
            "feedback": "trajectory",
            "rounds": 420,
            "playouts": 5,
            "objective": [6, 5, 5, 2],
        }
        run = daemon.create(game_text=table(*payoffs), **body, **told)
        seen = []
        for number in range(1, 200 if not told else 30):
            play_rounds(run, number, number)
            seen += [run.seat_request(player, "/payments").json["amounts"] for player in (1, 2)]
        return seen

    first = offers(3, 3, 5, 0, 0, 5, 1, 1)
    assert first == offers(0, 4, 1, 5, 2, 2, 5, 0) and max(map(max, first)) > 0


def test_a_model_chooses_the_target_and_the_true_game_scores_it(mediator):
    model = [[(0, 0), (8, 2)], [(2, 8), (6, 6)]]
    summary = mediator.create_run("chicken", model=model, rule="blind").play()
    assert summary["model"]["optimum"] == pytest.approx(32 / 3)
    assert summary["optimum"] == pytest.approx(10)
    assert summary["tail"]["objective"] == pytest.approx(10, abs=0.05)
    assert summary["model"]["objective"] == pytest.approx(32 / 3, abs=0.05)
    assert mediator.solve("chicken")["value"] == pytest.approx(10.5)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (
            ["sheriff", "--model", "sheriff:bribe=3"],
            "node 2, in the order of an .efg file, in the game player 1 has 3",
        ),
        (["chicken", "--model", "stag-hunt"], "the model is a tree"),
        (["chicken", "--model", "kuhn"], "the model 3"),
        (["chicken", "--model", "chicken", "--rule", "full-feedback"], "takes no model"),
        (["chicken", "--model", "nowhere.csv"], "nowhere.csv"),
        (["chicken", "--rule", "blind", "--rounds", 100], "needs 410 rounds"),
        (["chicken", "--rule", "blind", "--concept", "cce"], "concept ce"),
        (["chicken", "--rule", "discover", "--strict", 0.01], "strict"),
    ],
)
def test_what_does_not_fit_is_refused_with_the_cause(flags, cause):
    assert cause in steer("run", *flags, status=2).stderr


def test_a_model_with_its_actions_in_another_order_is_refused(tmp_path):
    (tmp_path / "model.csv").write_text(',yield,dare\nyield,"6,6","2,7"\ndare,"7,2","0,0"\n')
    assert (
        "but action 2 in the model"
        in steer("run", "chicken", "--model", tmp_path / "model.csv", status=2).stderr
    )


def freeze_a_solver(daemon):
    """Stops a worker of the daemon's in the middle of its solve, and gives its id."""
    for task in Path(f"/proc/{daemon.process.pid}/task").iterdir():
        try:
            for child in map(int, (task / "children").read_text().split()):
                # Until it has named itself, it may hold the daemon's port, and would outlive the daemon.
                if Path(f"/proc/{child}/comm").read_text() == "mediator-solver\n":
                    os.kill(child, signal.SIGSTOP)
                    return child
        except (FileNotFoundError, ProcessLookupError):
            pass
    return None


def kill_during_two_solves(daemon, body):
    """Gives the run, or None if it finished first: a solve is short, and a busy machine may miss it."""
    run = daemon.create(**body)
    run.seat(1)
    with run.learners():
        for _ in range(2):
            while not freeze_a_solver(daemon):
                if run.read()["state"] != "running":
                    return None
            daemon.kill()
            daemon.start()
    return run


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_a_kill_during_a_solve_changes_no_byte(tmp_path, feedback):
    body = {
        "game": "sheriff:items=3",
        "concept": "comm",
        "rule": "discover",
        "feedback": feedback,
        "rounds": 40,
    }
    with Daemon("--data", tmp_path) as daemon:
        whole = daemon.create(**body)
        summary = whole.play()
        broken = wait_until(lambda: kill_during_two_solves(daemon, body))
        assert broken.ledger() == whole.ledger() and broken.read()["summary"] == summary
        cancelled = daemon.create(**body | {"game": "sheriff:items=10,rounds=3"})
        solver = wait_until(lambda: freeze_a_solver(daemon))
        daemon.request("DELETE", cancelled.path).expect(204)
        wait_until(lambda: not Path(f"/proc/{solver}").exists())
