"""The seats' routes under full feedback: the barrier, repeats, refusals and the two encodings."""

import math
import struct
from concurrent.futures import ThreadPoolExecutor

import pytest
from e2e.by_hand import BINARY_HEADERS, pack, play_rounds, post_strategy
from e2e.harness import wait_until


@pytest.fixture
def run(daemon):
    made = daemon.create(game="chicken", rounds=3, burn_in=0, alpha=0.5)
    made.await_state("running")
    return made


def test_an_obedient_round_gives_the_optimum_and_the_bonus(run):
    first, second = run.seat(1)["obedient"], run.seat(2)["obedient"]
    offer = run.seat_request(1, "/offer").json
    assert (offer["round"], offer["payment"]["bonus"], offer["payment"]["compensation"]) == (1, 3.5, 14)
    assert [entry["play"] for entry in offer["recommendations"]] == ["dare", "yield"]

    assert post_strategy(run, 1, 1, first).expect(202).json["detail"] == "waiting for player 2"
    assert run.read()["waiting_for"] == [2]
    reply = post_strategy(run, 2, 1, second).expect(200).json
    assert sum(u * x for u, x in zip(reply["utility"], second, strict=True)) == pytest.approx(5.25 + 3.5)
    assert (reply["payment"], reply["offer"]["round"]) == (pytest.approx(3.5), 2)
    [row] = run.daemon.get(f"{run.path}/rounds").json["rounds"]
    assert (row["objective"], row["directness_gap"]) == (pytest.approx(10.5), 0)


def test_a_waiting_post_is_answered_when_the_last_seat_posts(run):
    strategy = run.seat(1)["obedient"]
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(run.seat_request, 1, "/rounds/1/strategy?wait=60", {"strategy": strategy})
        wait_until(lambda: run.read()["waiting_for"] == [2])
        post_strategy(run, 2, 1, strategy).expect(200)
        assert waiting.result().expect(200).json["round"] == 1


def test_a_repeat_gets_the_same_reply_and_a_change_gets_409(run):
    same, other = [1, 0.5, 0.5, 0.5, 0.5], [1, 1, 0, 1, 0]
    for number in 1, 2, 3:
        post_strategy(run, 1, number + 1, same).expect(409)
        post_strategy(run, 1, number, same).expect(202)
        post_strategy(run, 1, number, same).expect(202)
        post_strategy(run, 1, number, other).expect(409)
        reply = post_strategy(run, 2, number, same).expect(200).body
        assert post_strategy(run, 2, number, same).body == reply == run.seat_request(2, "/latest").body
        post_strategy(run, 2, number, other).expect(409)
    assert run.read()["state"] == "finished"
    assert run.ledger().count(b"\n") == 1 + 3
    assert run.seat_request(1, "/offer").json["finished"]
    assert run.seat(1)["obedient"] == [1, 1, 0, 0, 1]


@pytest.mark.parametrize(
    ("strategy", "message"),
    [
        ([], "has 0 entries; expected 5"),
        ([1, 1, 0, 1], "has 4 entries; expected 5"),
        ([1, 1, 0, 1, 0, 0], "has 6 entries; expected 5"),
        ([1, 1, 0, math.nan, 0], "strategy[3] is not a finite number"),
        ([1, math.inf, 0, 1, 0], "strategy[1] is not a finite number"),
        ([-math.inf, 1, 0, 1, 0], "strategy[0] is not a finite number"),
        ([1, 1.5, -0.5, 1, 0], "strategy[2] is -0.5"),
        ([2, 1, 1, 1, 1], "strategy[0] is 2"),
        ([1, 1, 0, 0.7, 0.7], "breaks the flow at information set 1"),
        ([1, 1e308, 1e308, 1, 0], "breaks the flow at information set 0"),
    ],
)
def test_a_bad_strategy_is_refused_alike_in_both_encodings(run, strategy, message):
    problem = post_strategy(run, 1, 1, strategy).expect(422)
    assert message in problem.json["detail"]
    assert (problem.json["field"], problem.headers["Content-Type"]) == (
        "strategy",
        "application/problem+json",
    )
    assert (
        run.seat_request(1, "/rounds/1/strategy", pack(strategy), headers=BINARY_HEADERS).body == problem.body
    )
    play_rounds(run, 1, 1)


@pytest.mark.parametrize(
    ("body", "status"),
    [
        (b"", 400),
        (b"[1, 1, 0, 1, 0]", 400),
        (b'{"strategy": [1, 1, 0, 1, 0]', 400),
        (b'{"strategy": [], "strategy": [1, 1, 0, 1, 0]}', 400),
        (b'{"strategy": ' + b"[" * 100_000, 400),
        (b"\xff\xfe{\x00", 400),
        (b"{}", 422),
        (b'{"strategy": [1, 1e999, 0, 1, 0]}', 422),
        (b'{"strategy": [1, null, 0, 1, 0]}', 422),
        (b'{"strategy": [1, "1", 0, 1, 0]}', 422),
        (b'{"strategy": [1, 1, 0, 1, 0], "round": 1}', 422),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_malformed_post_leaves_the_round_open(run, body, status):
    run.seat_request(1, "/rounds/1/strategy", body).expect(status)
    assert (run.read()["round"], run.read()["waiting_for"]) == (1, [1, 2])


def test_binary_has_the_documented_layout_and_repeats_a_json_post(run):
    strategy = [1, 0.1, 0.9, 0.3, 0.7]
    run.seat_request(1, "/rounds/1/strategy", pack(strategy)[:-1], headers=BINARY_HEADERS).expect(422)
    post_strategy(run, 1, 1, strategy)
    text = post_strategy(run, 2, 1, strategy).json
    binary = (
        run.seat_request(2, "/rounds/1/strategy", pack(strategy), headers=BINARY_HEADERS).expect(200).body
    )
    payment = text["offer"]["payment"]
    offer = (2, 1, 0.5, payment["bonus"], payment["compensation"], payment["most"])
    assert struct.unpack("<IIqQd qQ4d 5d", binary) == (1, 0, 1, 5, text["payment"], *offer, *text["utility"])
    assert run.seat_request(2, "/offer", headers=BINARY_HEADERS).body == binary[32:80]


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_encodings_mix_and_give_one_ledger(daemon, feedback):
    ledgers = set()
    for first, second in ("binary", "binary"), ("json", "json"), ("json", "binary"):
        run = daemon.create(game="sheriff", feedback=feedback, rounds=40, playouts=30)
        with run.learner(1, "--encoding", first), run.learner(2, "--encoding", second):
            run.await_state("finished")
        ledgers.add(run.ledger())
    assert len(ledgers) == 1


def test_deleting_a_run_releases_its_waiting_seats(run):
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(
            run.seat_request, 1, "/rounds/1/strategy?wait=60", {"strategy": [1, 1, 0, 1, 0]}
        )
        wait_until(lambda: run.read()["waiting_for"] == [2])
        run.daemon.request("DELETE", run.path).expect(204)
        waiting.result().expect(404)
    run.daemon.get(run.path).expect(404)


def test_wrong_seats_rounds_and_routes(run):
    run.seat_request(1, "/latest").expect(204)
    run.seat_request(1, "/rounds/1/moves", {}).expect(409)
    for number in "0", "-1", "x", "9" * 30:
        post_strategy(run, 1, number, [1, 1, 0, 1, 0]).expect(404)
    for player in "0", "3", "-9223372036854775808", "x":
        run.daemon.get(f"{run.path}/players/{player}", token=run.tokens[0]).expect(404)
    assert run.daemon.request("PUT", run.path).expect(405).headers["Allow"] == "GET, DELETE"
