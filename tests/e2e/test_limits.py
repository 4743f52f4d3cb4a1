"""Each limit at its value and one step past it, under a cap on memory; and faults that must stay local."""

import base64
import os
import re
import resource
import signal
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import pytest
from e2e.by_hand import play_rounds, post_strategy
from e2e.faulty_proxy import faulty_proxy
from e2e.harness import PATIENCE, SANITIZED, Daemon, steer, steer_json, wait_until

# It takes many seconds, so a test always finds it under way.
LONG_SOLVE = {"game": "battleship:width=3,height=2,shots=3", "concept": "cert"}


def cap_memory():
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


def capped(*flags):
    return Daemon(*flags, preexec_fn=cap_memory)


def chain(depth):
    nodes = "".join(f'p "" 1 {i + 1} "" {{ "on" }} 0\n' for i in range(depth))
    return {"game_text": f'EFG 2 R "" {{ "A" }}\n{nodes}t "" 1 "" {{ 1 }}\n', "concept": "none"}


def crowd(players):
    names = '"" ' * players
    return {"game_text": f'NFG 1 R "" {{ {names}}} {{ {"1 " * players}}} {"0 " * players}'}


def padded(size):
    return {"game_text": crowd(1)["game_text"].ljust(size)}


def padded_base64(size):
    return {"game_base64": base64.encodebytes(padded(size)["game_text"].encode()).decode()}


def outcome(daemon, body):
    """The problem document of a run that is refused or fails, else None."""
    reply = daemon.post("/v1/runs", body)
    if reply.status != 201:
        assert 400 <= reply.status < 500
        return reply.json
    path = reply.headers["Location"]
    return wait_until(lambda: (run := daemon.get(path).json)["state"] != "solving" and run)["error"]


@pytest.mark.parametrize(
    ("flags", "limit", "within", "past"),
    [
        (["--max-game-bytes", "1KiB"], "max_game_bytes", padded(1024), padded(1025)),
        (["--max-game-bytes", "1KiB"], "max_game_bytes", padded_base64(1024), padded_base64(1025)),
        ([], "max_depth", chain(10_000), chain(10_001)),
        ([], "max_players", crowd(64), crowd(65)),
        (
            [],
            "max_playouts",
            {"game": "chicken", "feedback": "trajectory", "playouts": 1_000_000},
            {"game": "chicken", "feedback": "trajectory", "playouts": 1_000_001},
        ),
        (
            ["--max-mediated-size", "72"],
            "max_mediated_size",
            {"game": "sheriff", "concept": "none"},
            {"game": "sheriff", "concept": "comm"},
        ),
        ([], "max_mediated_size", crowd(2), {"game_text": 'NFG 1 R "" { "" "" } { 50000001 1 } 0'}),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_games_limits(flags, limit, within, past):
    with capped(*flags) as daemon:
        assert outcome(daemon, within) is None
        problem = outcome(daemon, past)
        assert (problem["code"], problem["limit"]) == ("limit", limit)
        assert limit in problem["detail"]


def test_live_runs():
    with capped() as daemon:
        runs = [daemon.create(game="chicken", rounds=1) for _ in range(256)]
        assert daemon.post("/v1/runs", {"game": "chicken"}).expect(429).json["limit"] == "max_runs"
        play_rounds(runs[0], 1, 1)
        daemon.create(game="chicken")


def test_the_figures_of_many_seats_come_in_pages():
    seats, rounds = 997, 240
    with capped() as daemon:
        run = daemon.create(game=f"public-goods:players={seats}", ledger="seats", rounds=rounds, playouts=1)
        daemon.post(f"{run.path}/learners", {})
        run.await_state("finished")
        first = daemon.get(f"{run.path}/players").expect(200)
        page = first.json
        assert len(first.body) < 17 << 20
        assert len(page["rounds"]) == seats * (page["next"] - 1)
        assert f"from={page['next']}&" in first.headers["Link"]
        rest = daemon.get(f"{run.path}/players?from={page['next']}").expect(200).json
        assert (len(page["rounds"]) + len(rest["rounds"]), rest["next"]) == (seats * rounds, None)


def test_steer_saves_whole_files_from_pages_that_end_early(daemon, tmp_path):
    run = daemon.create(game="chicken", rounds=30)
    run.play()
    with faulty_proxy(daemon, seed=0, rate=0) as proxy:
        proxy.forward = lambda method, path, *rest: daemon.request(
            method, re.sub(r"limit=\d+", "limit=7", path), *rest
        )
        steer("report", run.id, "--url", proxy.url, "--out", tmp_path, "--no-baseline")
    for route in "rounds", "players":
        assert (tmp_path / f"{route}.csv").read_bytes() == daemon.get(f"{run.path}/{route}?format=csv").body


def test_the_account_of_play_has_fewer_nodes_where_each_has_many_payoffs():
    names, actions = '"" ' * 2000, "20 20 " + "1 " * 1998
    game = {"game_text": f'NFG 1 R "" {{ {names}}} {{ {actions}}} {"0 " * 800_000}', "concept": "none"}
    with capped("--max-players", 2000) as daemon:
        run = daemon.create(**game)
        run.await_state("running")
        play = daemon.get(f"{run.path}/play?nodes=100000").expect(200).json
        assert (len(play["nodes"]), play["complete"]) == (251, False)


def test_runs_with_long_labels_are_listed_in_pages():
    game = {"game_text": f'NFG 1 R "" {{ "{"n" * 500_000}" }} {{ 2 }} 0 1', "concept": "none"}
    with capped() as daemon:
        ids = [daemon.create(**game).id for _ in range(7)][::-1]
        page = daemon.get("/v1/runs?limit=1000").expect(200).json
        listed = len(page["runs"])
        assert 0 < listed < len(ids)
        assert daemon.get(f"/v1/runs?from={page['next']}").json["runs"][0]["id"] == ids[listed]
        assert [run["id"] for run in steer_json("runs", "--url", daemon.url)["runs"]] == ids


LONG_LABEL = "n" * 200_000
DEALS = '"" 1/100 ' * 100
LONG_NAMED_TREE = f'EFG 2 R "" {{ "{LONG_LABEL}" }}\nc "" 1 "" {{ {DEALS}}} 0\n' + "".join(
    f'p "" 1 {deal + 1} "" {{ "on" }} 0\nt "" 1 "" {{ 1 }}\n' for deal in range(100)
)
LONG_NAMED_CROWD = f"others,{LONG_LABEL},rest\n" + "".join(f"{others},1,0\n" for others in range(100))


@pytest.mark.parametrize("text", [LONG_NAMED_TREE, LONG_NAMED_CROWD], ids=["tree", "crowd"])
def test_advice_with_long_labels_ends_early_unless_all_is_asked_for(daemon, text):
    path = daemon.create(game_text=text, solve_only=True).path + "/equilibrium"
    cut = daemon.get(path).expect(200)
    assert len(cut.body) < 18 << 20
    assert not cut.json["advice_complete"]
    whole = daemon.get(f"{path}?advice={2**31 - 1}").expect(200).json
    assert (len(whole["advice"]), whole["advice_complete"]) == (100, True)


def solver_processes(daemon):
    tasks = Path(f"/proc/{daemon.process.pid}/task").iterdir()
    children = []
    for task in tasks:
        with suppress(OSError):
            children += map(int, (task / "children").read_text().split())
    return children


@pytest.mark.parametrize(
    ("limit", "value"),
    [
        ("max_solve_seconds", 0.05),
        pytest.param("max_solve_bytes", "4MiB", marks=pytest.mark.skipif(SANITIZED, reason="no memory cap")),
    ],
)
def test_a_solve_past_its_limit_fails_alone(limit, value):
    with capped(f"--{limit}={value}") as daemon:
        other = daemon.create(game="chicken", concept="none", rounds=2)
        run = daemon.create(**LONG_SOLVE)
        problem = run.await_state("failed")["error"]
        assert problem["limit"] == limit
        assert "optimum" in problem["detail"]
        assert limit in run.seat_request(1).expect(409).json["detail"]
        assert solver_processes(daemon) == []
        play_rounds(other, 1, 2)


def test_an_online_run_goes_on_without_its_optimum():
    with capped("--online-solve-seconds", 1e-6) as daemon:
        assert daemon.create(game="chicken", rule="online", rounds=5).play()["optimum"] is None


def test_a_solve_is_cancelled_by_a_delete_and_crashes_alone():
    with capped("--max-solves", 1) as daemon:
        cancelled = daemon.create(**LONG_SOLVE)
        [first] = wait_until(lambda: solver_processes(daemon))
        cancelled.seat_request(1, "?wait=0").expect(202)
        crashed = daemon.create(**LONG_SOLVE, objective="player:1")
        assert crashed.read()["progress"]["phase"] == "waiting for another solve"
        daemon.request("DELETE", cancelled.path).expect(204)
        [second] = wait_until(lambda: (now := solver_processes(daemon)) != [first] and now)
        os.kill(second, signal.SIGUSR1)
        assert "without an answer" in crashed.await_state("failed")["error"]["detail"]
        daemon.create(game="chicken").await_state("running")


def test_a_solver_that_somebody_killed_is_not_out_of_memory():
    with capped() as daemon:
        run = daemon.create(**LONG_SOLVE)
        [solver] = wait_until(lambda: solver_processes(daemon))
        os.kill(solver, signal.SIGKILL)
        problem = run.await_state("failed")["error"]
        assert (problem["code"], problem.get("limit")) == ("failed", None)
        assert "killed its process with SIGKILL" in problem["detail"]
        assert "memory" not in problem["detail"]


def test_a_seat_that_waits_hears_at_once_that_its_run_has_failed():
    with capped("--max-solves", 1) as daemon:
        run = daemon.create(game="chicken", rule="discover", rounds=50)
        obedient = [run.seat(player)["obedient"] for player in (1, 2)]
        for player in (1, 2):
            post_strategy(run, player, 1, obedient[player - 1])
        run.seat_request(1, "/latest").expect(200)
        daemon.create(**LONG_SOLVE)
        [solver] = wait_until(lambda: solver_processes(daemon))
        play_rounds(run, 2, 2)  # its deviations call for a solve, which waits for the long one
        post_strategy(run, 1, 3, obedient[0]).expect(202)
        with closing(daemon.connect()) as waiting:
            headers = {"Authorization": f"Bearer {run.tokens[0]}"}
            waiting.request("GET", f"{run.path}/players/1/latest", headers=headers)
            assert run.read()["state"] == "running"
            files = resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE)
            resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, (3, files[1]))
            os.kill(solver, signal.SIGKILL)
            reply = waiting.getresponse()
            resource.prlimit(daemon.process.pid, resource.RLIMIT_NOFILE, files)
            assert reply.status == 409
            assert b"the run has failed" in reply.read()


def test_a_silent_seat_pauses_its_run_alone():
    with capped("--seat-timeout", 0.3) as daemon:
        run = daemon.create(game="chicken", rounds=1)
        post_strategy(run, 1, 1, run.seat(1)["obedient"])
        run.seat(2)
        paused = run.await_state("paused")
        assert "from player 2 within seat_timeout" in paused["paused_because"]
        assert [seat["state"] for seat in paused["seats"]] == ["posted", "silent"]
        assert daemon.metric('mediatord_runs{state="paused"}') == 1
        wait_until(lambda: f"run={run.id} paused" in daemon.log())
        assert daemon.create(game="chicken", rounds=10).play()["rounds"] == 10
        post_strategy(run, 2, 1, run.seat(2)["obedient"]).expect(200)
        assert run.read()["state"] == "finished"


def open_socket(daemon, text=b""):
    connection = socket.create_connection(("127.0.0.1", daemon.port), timeout=PATIENCE)
    connection.sendall(text)
    return connection


def test_body_size():
    body = b'{"game": "chicken"}'
    with capped("--max-body-bytes", "2KiB") as daemon:
        daemon.post("/v1/show", body.ljust(2048)).expect(200)
        assert daemon.post("/v1/show", body.ljust(2049)).expect(413).json["limit"] == "max_body_bytes"
        connection = daemon.connect()
        connection.request("POST", "/v1/show", iter([body, b" " * 2048]))
        assert connection.getresponse().status == 413
        connection.close()
    with capped() as daemon:
        daemon.post("/v1/runs", b"", headers={"Content-Length": str((384 << 20) + 1)}).expect(413)
        daemon.create(game="chicken").seat_request(1, "/rounds/1/strategy", b" " * (2 << 20)).expect(413)


def test_connections():
    with capped("--max-connections", 3) as daemon:
        with ExitStack() as stack:
            for _ in range(3):
                stack.enter_context(open_socket(daemon))
            assert daemon.get("/v1/games").expect(503).json["limit"] == "max_connections"
            daemon.get("/v1/health").expect(200)
        wait_until(lambda: daemon.get("/v1/games").status == 200)


def test_a_lack_of_descriptors_is_logged_once_and_passes():
    with Daemon(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (40, 40))) as daemon:
        with ExitStack() as stack:
            for _ in range(60):
                stack.enter_context(open_socket(daemon))
            wait_until(lambda: "error out of file descriptors" in daemon.log())
        daemon.get("/v1/games").expect(200)
        assert daemon.log().count("the limit is 40") == 1


@pytest.mark.parametrize(
    "start",
    [b"GET /v1/", b"GET / HTTP/1.1\r\nX: ", b"POST /v1/runs HTTP/1.1\r\nContent-Length: 60000\r\n\r\n"],
)
def test_a_request_that_drips_is_cut(start):
    with capped("--request-timeout", 0.3) as daemon, open_socket(daemon, start) as connection:

        def drip():
            try:
                connection.sendall(b"x")
            except OSError:
                return True
            return False

        wait_until(drip)
        assert daemon.metric("mediatord_connections_cut_total") == 1


def test_a_long_wait_is_not_a_slow_request():
    with capped("--request-timeout", 0.5) as daemon:
        run = daemon.create(game="chicken")
        run.seat_request(1, "/rounds/1/strategy?wait=1", {"strategy": run.seat(1)["obedient"]}).expect(202)


def test_sigterm_answers_waiting_requests_ends_solves_and_exits_with_0():
    with capped() as daemon, ThreadPoolExecutor() as pool:
        run = daemon.create(game="chicken")
        daemon.create(**LONG_SOLVE)
        [solver] = wait_until(lambda: solver_processes(daemon))
        waiting = pool.submit(
            run.seat_request, 1, "/rounds/1/strategy?wait=60", {"strategy": [1, 1, 0, 1, 0]}
        )
        wait_until(lambda: run.read()["waiting_for"] == [2])
        daemon.stop()
        assert "stopping" in waiting.result().expect(503).json["detail"]
        assert not Path(f"/proc/{solver}").exists()


@pytest.mark.parametrize("entry", ["{}", "[]", '""', "[0]"])
def test_a_body_of_many_values_is_refused_before_it_is_parsed(daemon, entry):
    body = f'{{"game": "chicken", "objective": [{",".join([entry] * 30000)}]}}'.encode()
    assert "more than 20000 values" in daemon.post("/v1/show", body).json["detail"]


def test_a_long_list_of_numbers_is_read_as_a_short_one_is(daemon):
    game = {"game": "kuhn:players=2,ranks=70", "concept": "none", "rounds": 1}
    objective = [1.5] * daemon.post("/v1/show", game).json["terminals"]
    assert len(objective) > 20000
    assert daemon.create(**game, objective=objective).play()["tail"]["objective"] == pytest.approx(1.5)
    for wrong, cause in ([*objective, 1], "one per terminal"), ([1, None, *objective[2:]], "objective[1]"):
        assert cause in daemon.post("/v1/runs", game | {"objective": wrong}).expect(422).json["detail"]


@pytest.mark.parametrize(("limit", "value"), [("max_solve_seconds", 0.05), ("max_solve_bytes", "100MiB")])
def test_building_a_game_is_held_to_the_limits_of_a_solve(limit, value):
    huge = {"game": "kuhn:players=5,ranks=15", "concept": "none"}
    with Daemon("--" + limit.replace("_", "-"), value) as daemon:
        for route in "/v1/show", "/v1/runs":
            assert daemon.post(route, huge).json["limit"] == limit


def test_building_a_game_ends_when_its_client_hangs_up():
    with Daemon("--log", "debug") as daemon:
        connection = daemon.connect()
        connection.request("POST", "/v1/show", b'{"game": "kuhn:players=5,ranks=15"}')
        connection.close()
        assert " 200" not in wait_until(lambda: daemon.log().partition("POST /v1/show")[2])
