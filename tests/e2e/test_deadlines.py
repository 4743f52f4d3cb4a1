"""Runs that outlast their seats: deadlines, stand-ins, and taking a seat over."""

import csv
import fcntl
import io
import struct
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import pytest
from e2e.harness import BINARY, PATIENCE, ROOT, Daemon, steer, steer_json, wait_until

SHORT = 0.05
ONE_PLAY = {"feedback": "trajectory", "playouts": 1, "rule": "posted", "burn_in": 0}


def table(run, route):
    text = run.daemon.get(f"{run.path}/{route}?format=csv").expect(200).body.decode()
    return list(csv.DictReader(io.StringIO(text)))


def host(run, **body):
    return run.daemon.post(f"{run.path}/learners", body)


def post(run, player, number, route, body, wait=60):
    return run.seat_request(player, f"/rounds/{number}/{route}?wait={wait}", body)


@pytest.mark.parametrize(
    "settings", [{"rule": "posted", "burn_in": 0}, ONE_PLAY, ONE_PLAY | {"rule": "trajectory"}]
)
def test_a_stand_in_that_obeys_is_not_paid_and_has_not_obeyed(daemon, settings):
    run = daemon.create(
        game="chicken", rounds=4, deadline=SHORT, stand_in="obedient", learner="obedient", **settings
    )
    host(run, players=[1]).expect(200)
    assert run.read()["round"] == 1  # no seat has come, so no clock runs
    route, body = (
        ("moves", {}) if "feedback" in settings else ("strategy", {"strategy": run.seat(2)["obedient"]})
    )
    post(run, 2, 1, route, body).expect(200)
    summary = run.await_state("finished")["summary"]
    first = 0 if "feedback" in settings else 1
    assert summary["absent"] == [0, 4 - first] and "depends on timing" in summary["notices"][-1]
    rows = table(run, "players")[2 * first :]
    assert {(row["payment"], row["obeyed"]) for row in rows[1::2]} == {("0", "0")}
    assert all(float(row["payment"]) > 0 and float(row["obeyed"]) == pytest.approx(1) for row in rows[::2])
    assert {row["directness_gap"] for row in table(run, "rounds")[first:]} == {"2"}


def test_a_report_says_that_a_seat_was_absent(daemon):
    run = daemon.create(game="chicken", rounds=4, deadline=SHORT, stand_in="obedient", learner="obedient")
    host(run, players=[1]).expect(200)
    post(run, 2, 1, "strategy", {"strategy": run.seat(2)["obedient"]}).expect(200)
    run.await_state("finished")
    done = steer("report", run.id, "--url", daemon.url)
    assert "Player 2 left or missed the deadline" in " ".join(done.stdout.split())
    assert done.stderr.count("depends on timing") == 1


def test_a_stand_in_that_obeys_gives_way_at_a_seat_without_advice(daemon):
    net, trips = ((ROOT / f"docs/examples/Riverton_{name}.tntp").read_text() for name in ("net", "trips"))
    run = daemon.create(
        game_text=net, trips_text=trips, uptake=0.5, rounds=2, deadline=SHORT, stand_in="obedient", **ONE_PLAY
    )
    wait_until(lambda: post(run, 1, 1, "moves", {}).status != 202)
    ended = run.await_state("finished", "failed")
    assert ended["error"] is None and ended["summary"]["absent"][-1] == 2


def test_a_deadline_that_nobody_misses_changes_no_ledger(daemon):
    runs = [
        daemon.create(game="sheriff", rounds=20, deadline=limit, **ONE_PLAY) for limit in (None, PATIENCE)
    ]
    assert [run.play()["absent"] for run in runs] == [[0, 0]] * 2
    assert runs[0].ledger() == runs[1].ledger()


def test_a_late_post_is_answered_with_where_the_seat_stands(daemon):
    run = daemon.create(game="chicken", rounds=10**6, deadline=SHORT, **ONE_PLAY)
    host(run, players=[1]).expect(200)
    post(run, 2, 1, "moves", {}).expect(200)
    wait_until(lambda: run.read()["round"] > 3)
    assert run.read()["seats"][1]["state"] == "silent"
    late = post(run, 2, 1, "moves", {"step": 1, "actions": [0]}).expect(200).json
    assert late["missed"] == late["round"] >= 3 and late["offer"]["round"] == late["round"] + 1
    assert late["results"]["payment"] == [0]
    binary = run.seat_request(
        2, "/rounds/1/moves", b"\0" * 4, headers={"Accept": BINARY, "Content-Type": BINARY}
    )
    _, missed, number = struct.unpack_from("<IIq", binary.expect(200).body)
    assert missed == number
    post(run, 2, 10**6, "moves", {}).expect(409)
    run.daemon.request("DELETE", run.path).expect(204)


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_teams_die_and_come_back_and_a_kill_changes_no_round(tmp_path, feedback):
    with Daemon("--data", tmp_path) as daemon, ExitStack() as stack:
        settings = {
            "game": "el-farol:players=30,seats=18",
            "ledger": "seats",
            "feedback": feedback,
            "playouts": 2,
        }
        run = daemon.create(rounds=40, deadline=SHORT, rule="posted", burn_in=0, **settings)
        stayers = stack.enter_context(run.team(1, 20))
        with run.team(21, 26):
            wait_until(lambda: run.read()["round"] > 3)
        seen = wait_until(lambda: (now := run.read())["round"] > 8 and now)
        before = run.ledger()
        daemon.kill()
        daemon.start()
        assert run.ledger().startswith(before)
        assert all(map(int.__ge__, run.read()["summary"]["absent"], seen["summary"]["absent"]))
        returned = stack.enter_context(run.team(21, 26))
        summary = run.await_state("finished")["summary"]
        assert stayers.wait(PATIENCE) == returned.wait(PATIENCE) == 0
        assert summary["absent"][26:] == [40] * 4 and min(summary["absent"][20:26]) > 0
        rows = table(run, "players")
        for seat, absent in enumerate(summary["absent"]):
            assert sum((row["payment"], row["obeyed"]) == ("0", "0") for row in rows[seat::30]) >= absent


def test_a_late_payer_pays_nothing_and_goes_on(daemon):
    run = daemon.create(game="chicken", rule="external", rounds=10**6, burn_in=0, deadline=SHORT, hosted=True)
    wait_until(lambda: run.read()["round"] > 2)
    turn = daemon.post(f"{run.path}/rule/rounds/1/payments", {"payments": [[1] * 5] * 2}, token=run.payer)
    assert turn.expect(200).json["absent"] == turn.json["round"] - 1 >= 2
    summary = run.read()["summary"]
    assert summary["total_payment"] == 0 and summary["payer_absent"] >= 2 and summary["absent"] == [0, 0]
    daemon.request("DELETE", run.path).expect(204)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"stand_in": "obedient"}, "give --deadline too"),
        ({"deadline": 0}, "expected a number from 0.001"),
        ({"deadline": 1, "stand_in": "nobody"}, "nobody"),
        ({"deadline": 1, "stand_in": "cfr+", "feedback": "trajectory"}, "cfr+"),
    ],
)
def test_bad_deadlines_are_refused(daemon, settings, words):
    assert words in daemon.post("/v1/runs", {"game": "chicken"} | settings).expect(422).json["detail"]


def test_a_replaced_token_opens_nothing(tmp_path):
    with (
        Daemon("--data", tmp_path, operator_token="operator-token-0123") as daemon,
        ThreadPoolExecutor() as pool,
    ):
        run = daemon.create(game="chicken", rounds=3, **ONE_PLAY)
        old = run.tokens[0]
        path = f"{run.path}/players/1"
        waiting = [
            pool.submit(daemon.post, f"{path}/rounds/1/moves?wait=60", {}, token=old),
            pool.submit(daemon.get, f"{path}/turn?wait=60", token=old),
        ]
        wait_until(lambda: run.read()["waiting_for"] == [2])
        daemon.post(f"{path}/token", {}, token=old).expect(401)
        run.tokens[0] = daemon.post(f"{path}/token", {}).expect(200).json["token"]
        assert [request.result().status for request in waiting] == [401, 401]
        for _ in range(2):
            for route in "", "/offer", "/latest", "/payments", "/turn":
                daemon.get(path + route, token=old).expect(401)
            for route in "/turn", "/rounds/1/moves", "/batch":
                daemon.post(path + route, {}, token=old).expect(401)
            batch = {"seats": [{"player": 1, "token": old, "describe": True}]}
            run.seat_request(2, "/batch", batch).expect(401)
            daemon.kill()
            daemon.start()
        assert run.play()["rounds"] == 3
        daemon.get(path, token=old).expect(401)
        daemon.post(f"{path}/token", {}).expect(409)
        daemon.post(f"{run.path}/players/3/token", {}).expect(404)


def test_a_token_that_is_replaced_while_its_batch_waits_loses_only_its_own_answer(daemon):
    run = daemon.create(game="volunteer:players=4", concept="none", rounds=2)
    post = {"round": 1, "post": {"strategy": [1, 1, 0]}}
    seats = [{"player": at + 1, "token": token, **post} for at, token in enumerate(run.tokens)]
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(run.seat_request, 1, "/batch?wait=60", {"seats": seats[:3]})
        wait_until(lambda: run.read()["waiting_for"] == [4])
        daemon.post(f"{run.path}/players/2/token", {}).expect(200)
        run.seat_request(4, "/batch?wait=60", {"seats": seats[3:]}).expect(200)
    answers = waiting.result().expect(200).json["seats"]
    assert [list(answer) for answer in answers] == [["reply"], ["problem"], ["reply"]]
    assert "replaced" in answers[1]["problem"]["detail"]


def test_dead_seats_are_handed_to_built_in_learners(tmp_path):
    with Daemon("--data", tmp_path, "--seat-timeout", 0.2) as daemon:
        run = daemon.create(
            game="el-farol:players=20,seats=12", rounds=10**6, feedback="trajectory", playouts=1
        )
        with run.team(1, 20):
            wait_until(lambda: run.read()["round"] > 2)
        host(run, players=[21]).expect(422)
        host(run, players=[1], learner="cfr+").expect(422)
        assert host(run, players=[1], learner="obedient").json == {"started": [1]}
        run.await_state("paused")
        assert host(run).expect(200).json == {"started": list(range(2, 21))}
        daemon.post(f"{run.path}/players/1/token", {}).expect(409)
        wait_until(lambda: run.read()["round"] > 200)
        before = run.ledger()
        daemon.kill()
        daemon.start()
        assert run.ledger().startswith(before) and "then obedient" in run.read()["seats"][0]["played_by"]


@contextmanager
def unsolved_chicken(cache):
    """Holds up the solve of Chicken, as another daemon does that shares the cache and is solving it."""
    with Daemon("--cache", cache) as other:
        other.create(game="chicken").await_state("running")
    with next(cache.glob("*.solution")).open() as solution:
        fcntl.flock(solution, fcntl.LOCK_EX)
        yield


def test_a_token_that_is_replaced_while_it_waits_for_the_solver_reads_nothing(tmp_path):
    with Daemon("--cache", tmp_path) as daemon, ThreadPoolExecutor() as pool:
        with unsolved_chicken(tmp_path):
            run = daemon.create(game="chicken", rule="external")
            routes = {"players/1": run.tokens[0], "players/2/payments": run.tokens[1], "rule": run.payer}
            waiting = [
                pool.submit(daemon.get, f"{run.path}/{route}?wait=60", token=token)
                for route, token in routes.items()
            ]
            wait_until(
                lambda: "absent" not in [one["state"] for one in (*run.read()["seats"], run.read()["payer"])]
            )
            for party in "players/1", "players/2", "rule":
                daemon.post(f"{run.path}/{party}/token", {}).expect(200)
        assert [request.result().status for request in waiting] == [401] * 3


def test_a_seat_without_a_built_in_learner_is_not_hosted_while_the_run_solves(tmp_path):
    with Daemon("--cache", tmp_path) as daemon:
        with unsolved_chicken(tmp_path):
            run = daemon.create(game="chicken", learner=["mwu", "external"])
            assert "a learner of your own" in host(run).expect(422).json["detail"]
            assert host(run, players=[1]).json == {"started": [1]}
            assert run.read()["state"] == "solving"
        assert run.await_state("running", "failed")["error"] is None


@pytest.mark.parametrize("restarts", [False, True])
def test_a_seat_without_advice_is_not_given_one_that_obeys_while_the_run_solves(tmp_path, restarts):
    net, trips = ((ROOT / f"docs/examples/Riverton_{name}.tntp").read_text() for name in ("net", "trips"))
    settings = {"game_text": net, "trips_text": trips, "uptake": 0.5, "rounds": 2, "learner": "obedient"}
    with Daemon("--cache", tmp_path) as daemon:
        run = daemon.create(**settings)
        run.await_state("running")
        last = len(run.tokens)
        refusal = host(run, players=[1, last], learner="obedient").expect(422).json
    with Daemon("--cache", tmp_path, "--data", tmp_path / "data") as daemon:
        with next(tmp_path.glob("*.solution")).open() as solution:
            fcntl.flock(solution, fcntl.LOCK_EX)
            run = daemon.create(**settings)
            if restarts:
                daemon.kill()
                daemon.start()
            assert host(run, players=[1, last], learner="obedient").expect(422).json == refusal
            assert host(run, players=[1], learner="obedient").json == {"started": [1]}
            assert host(run).json["started"][-1] == last  # there the run's own gives way
            assert run.read()["state"] == "solving"
        assert run.await_state("finished", "failed")["error"] is None


def test_a_token_in_json_takes_one_request(daemon):
    run = daemon.create(game="chicken")
    answered = 'mediatord_requests_total{code="2xx"}'
    before = daemon.metric(answered) + 1
    reply = steer_json("token", run.id, "--player", 1, "--url", daemon.url, "--patience", PATIENCE)
    assert daemon.metric(answered) == before + 1
    daemon.get(f"{run.path}/players/1", token=reply["token"]).expect(200)


def test_a_student_who_waits_for_the_start_keeps_the_seat():
    with Daemon("--seat-timeout", 0.05) as daemon:
        run = daemon.create(game="chicken", deadline=30, **ONE_PLAY)
        run.seat_request(1, "/turn?peek=true").expect(200)
        run.await_state("paused")
        assert host(run).json == {"started": [2]}


def test_a_markov_game_outlasts_a_dead_seat_and_a_takeover_within_a_play(tmp_path):
    with Daemon("--data", tmp_path) as daemon:
        settings = {"game": "coins", "learner": "q-learning", "rounds": 10**6} | ONE_PLAY
        run = daemon.create(deadline=0.005, **settings)
        with run.learner(1) as learner:
            wait_until(lambda: run.read()["round"] > 2)
            assert learner.poll() is None
        host(run, players=[1]).expect(200)
        wait_until(lambda: run.read()["round"] > 5)
        host(run, players=[2]).expect(200)
        absent = wait_until(lambda: (now := run.read())["round"] > 300 and now)["summary"]["absent"]
        before = run.ledger()
        daemon.kill()
        daemon.start()
        assert run.ledger().startswith(before) and run.read()["summary"]["absent"] == absent
        assert absent[1] >= 5 and {row["payment_2"] for row in table(run, "rounds")[:5]} == {"0"}
