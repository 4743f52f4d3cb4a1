"""What the command and the reports say of runs that go badly, or that others played."""

import csv
import json
import shlex
import shutil

import pytest
from e2e.by_hand import play_rounds
from e2e.harness import ROOT, steer, steer_json
from e2e.test_report import Report
from e2e.test_roads import grid

DILEMMA = ROOT / "docs/examples/prisoners-dilemma.csv"
TOWN = ROOT / "docs/examples/Riverton_net.tntp"


def said(*arguments, **options):
    return " ".join(steer(*arguments, **options).stdout.split())


def report_of(run, folder, *flags):
    done = steer("report", run.id, "--url", run.daemon.url, "--out", folder, *flags)
    return Report(folder), done


def sweep(tmp_path, body):
    (tmp_path / "sweep.json").write_text(json.dumps(body))
    counts = steer_json("sweep", tmp_path / "sweep.json", "--out", tmp_path / "out")
    with open(tmp_path / "out/sweep.csv", newline="") as file:
        return counts, list(csv.DictReader(file)), Report(tmp_path / "out")


@pytest.fixture
def model(tmp_path):
    """A dilemma in which defecting gains 0.1, and not 2."""
    (tmp_path / "model.csv").write_text('"3, 3","0, 3.1"\n"3.1, 0","1, 1"\n')
    return tmp_path / "model.csv"


def test_payments_that_nobody_earns_have_not_died_away(model):
    arguments = ["run", DILEMMA, "--outcome", "1,0,0,0", "--rule", "top-up", "--margin", 0, "--rounds", 300]
    arguments += ["--model", model, "--burn-in", 0]
    summary, text = steer_json(*arguments), said(*arguments)
    assert summary["total_payment"] > 0 and summary["tail"]["obeyed"] < 0.01
    assert summary["verdict"]["paying"] == "unclaimed"
    assert "died away" not in text and "while the learners were not obeying" in text
    assert "its payments had died away" in said("run", "chicken", "--rounds", 300)


def test_a_lucky_last_round_is_not_settling(tmp_path):
    lucky = {"game": "chicken", "feedback": "trajectory", "playouts": 1, "learner": "random", "rounds": 40}
    counts, rows, report = sweep(tmp_path, lucky | {"vary": {"seed": list(range(1, 9))}})
    assert any(row["settled_round"] for row in rows)
    assert counts["settled"] == 0 and {row["course"] for row in rows} == {"sampling"}
    assert report.texts["sentence"].startswith("Of 8 runs, 8 went on sampling. Where play had not settled")
    assert [run["summary"]["verdict"]["settled_round"] for run in report.data["runs"]] == [None] * 8


def test_payments_count_at_their_cost(tmp_path):
    arguments = [
        "run",
        DILEMMA,
        "--rule",
        "top-up",
        "--payment-cost",
        0.2,
        "--rounds",
        200,
        "--out",
        tmp_path,
    ]
    text = said(*arguments)
    # Cooperating is worth 6 for a price of 4, and unpaid learners get 2.
    assert "or 5.2 net of 0.2 times the payments" in text
    assert (
        "reached 2: net of 0.2 times the payments, steering gained 3.2 a round at the end, and gained" in text
    )
    assert Report(tmp_path).data["run"]["summary"]["verdict"]["net"] == pytest.approx(5.2, abs=1e-3)


def test_drivers_with_one_route_are_not_counted_as_obeying(tmp_path):
    links = ["1 2 100 1 10 1 1 0 0 1;", "1 2 100 1 15 0 1 0 0 1;", "3 4 100 1 5 0 1 0 0 1;"]
    head = "<NUMBER OF ZONES> 4\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 1\n<NUMBER OF LINKS> 3\n"
    (tmp_path / "a_net.tntp").write_text(head + "<END OF METADATA>\n" + "\n".join(links) + "\n")
    trips = "<NUMBER OF ZONES> 4\n<END OF METADATA>\nOrigin 1\n2 : 100;\nOrigin 3\n4 : 900;\n"
    (tmp_path / "a_trips.tntp").write_text(trips)
    arguments = ["run", tmp_path / "a_net.tntp", "--learner", "random", "--rounds", 20]
    summary = steer_json(*arguments)
    assert summary["tail"]["obeyed"] == pytest.approx(0.5)
    assert [player["has_choice"] for player in summary["players"]] == [True, False]
    assert "50% of the drivers with a choice of routes obeyed" in said(*arguments)
    assert "obeyed the target" in said(*arguments, "--objective", "selfish")


@pytest.mark.parametrize(
    ("objective", "title", "bound"),
    [
        ("welfare", "a flow that is not proved to have the least total time", "no flow has a greater"),
        ("selfish", "the selfish flow, which has not converged", "the exact selfish flow has no greater"),
    ],
)
def test_an_unconverged_flow_is_called_neither_best_nor_an_equilibrium(objective, title, bound):
    text = said("solve", "-", "--gap", 50_000, "--objective", objective, input=grid(10))
    assert title in text and bound in text and "This is no equilibrium" in text
    assert "less the cost" not in text


def test_a_models_figures_are_labelled_beside_the_true_ones(model):
    target = [DILEMMA, "--model", model, "--outcome", "1,0,0,0"]
    solved = steer_json("solve", *target)
    assert [solved[key] for key in ("price", "max_deviation_gain", "upper_bound")] == [4, 2, None]
    assert [solved["model"][key] for key in ("price", "max_deviation_gain")] == pytest.approx([0.2, 0.1])
    believed, true = said("solve", *target).split("By the mediator's model:")[1].split("In the true game:")
    assert "price 0.2 " in believed and "price 4 " in true
    run = ["run", *target, "--rule", "top-up", "--rounds", 30]
    summary = steer_json(*run)
    assert [summary["price"], summary["model"]["price"]] == pytest.approx([4, 0.2])
    assert "true price is 4 a round, and 0.2 by the mediator's model" in said(*run)


def test_a_models_equilibrium_is_not_called_one_in_the_true_game():
    text = said("solve", DILEMMA, "--model", "coordination", "--target", "NE,1,0,1,0")
    assert "In the true game this is no equilibrium" in text and "nobody gains" not in text


def test_a_strict_target_is_not_called_the_optimum():
    assert "that is as strict does better" in said("solve", "chicken", "--strict", 0.05)
    text = said("run", "chicken", "--strict", 0.05, "--rounds", 30)
    assert "obeyed the target" in text and "optimum" not in text


def test_a_sweep_gives_what_all_seats_are_paid(tmp_path):
    body = {"game": str(TOWN), "rounds": 40, "vary": {"payment_cost": [0.5], "rule": ["top-up", "none"]}}
    _, (paid, unpaid), report = sweep(tmp_path, body)
    summary = report.data["runs"][0]["summary"]
    assert " ledger error tail_obeyed tail_paid tail_net price unpaid_objective " in " ".join(paid)
    total = sum(player["tail"]["payment"] for player in summary["players"])
    assert float(paid["tail_paid"]) == pytest.approx(total) and total > 2 * float(paid["tail_payment"])
    assert float(paid["tail_net"]) == pytest.approx(float(paid["tail_objective"]) - total)
    assert float(paid["tail_net_at_cost"]) == pytest.approx(float(paid["tail_objective"]) - total / 2)
    assert [float(paid["tail_obeyed"]), float(paid["price"])] == pytest.approx(
        [summary["tail"]["obeyed"], summary["price"]]
    )
    assert (paid["unpaid_objective"], unpaid["unpaid_objective"]) == (unpaid["tail_objective"], "")


def test_an_unknown_player_gets_no_name_no_baseline_and_no_command(daemon, tmp_path):
    run = daemon.create(game="chicken", rounds=3)
    play_rounds(run, 1, 3)
    report, done = report_of(run, tmp_path)
    assert "player 1 did not say what played it" in done.stderr
    assert "cfr+" not in done.stdout and done.stdout.split().count("unknown") == 2
    assert "Unpaid" not in report.texts["sentence"] and report.data["unpaid"] is None
    assert "command" not in report.texts


@pytest.mark.parametrize(
    "body",
    [
        {"game": "chicken", "p_mult": 3, "seed": 4},
        {"game": "sheriff", "rule": "top-up", "payment_cost": 0.5, "strict": 0.01, "budget": 30},
        {"game": "stag-hunt", "target": "NE,0,1,0,1", "alpha": 0.1, "objective": "player:1"},
        {"game": "chicken", "outcome": "0,0,0,1", "rule": "top-up", "model": "coordination"},
        {"game": "volunteer:players=3"},
    ],
    ids=lambda body: body["game"],
)
def test_the_baseline_and_the_command_are_those_of_who_played(daemon, tmp_path, body):
    run = daemon.create(**body, rounds=30)
    run.play("--learner", "mwu:eta=0.3")
    report, _ = report_of(run, tmp_path / "out")
    assert set(report.data["unpaid_summary"]["played_by"]) == {"mwu:eta=0.3"}
    shutil.rmtree(tmp_path / "out")
    steer(*shlex.split(report.texts["command"])[1:])
    assert (tmp_path / "out/rounds.csv").read_bytes() == run.ledger()
    assert Report(tmp_path / "out").data["unpaid"] == report.data["unpaid"]


def test_no_command_is_given_that_could_not_work(daemon, tmp_path):
    steer("run", "-", "--rounds", 3, "--out", tmp_path / "piped", input=DILEMMA.read_text())
    assert "command" not in Report(tmp_path / "piped").texts
    for name, run, flags in [
        ("file", daemon.create(game_text=DILEMMA.read_text(), label="mine", rounds=3), []),
        ("numbers", daemon.create(game="chicken", outcome=[0, 0, 0, 1], rule="top-up", rounds=3), []),
        ("seed", daemon.create(game="chicken", rounds=3), ["--seed", 77]),
    ]:
        run.play(*flags)
        report, done = report_of(run, tmp_path / name)
        assert "command" not in report.texts and "the report has no unpaid run" in done.stderr


def test_a_named_baseline_must_be_the_runs_twin(daemon, tmp_path):
    def played(learner="obedient", text="3,3.5\n0,1\n", **changes):
        run = daemon.create(
            **{"game_text": text, "table": "symmetric", "rounds": 12, "rule": "none"} | changes
        )
        run.play("--learner", learner)
        return run

    paid = played(rule="trajectory", alpha=0)
    report, _ = report_of(paid, tmp_path, "--baseline", played().id)
    assert "steering made no difference at the end" in report.texts["sentence"]
    for cause, other in [
        ("other learners played it", played("cfr+")),
        ("its seed differs", played(seed=2)),
        ("under rule none", played(rule="top-up")),
        ("its game, model, objective or outcome differs", played(text="3,3.5\n0,2\n")),
    ]:
        refusal = steer("report", paid.id, "--url", daemon.url, "--baseline", other.id, status=2)
        assert cause in refusal.stderr
