"""Games whose plan DAG is too large: short cuts, gaps and best efforts."""

import runpy

import pytest
from e2e.harness import SHARED, Daemon, needs_shared, steer, steer_json

# Under this limit Kuhn poker's plan DAG is refused, and its relaxation is not.
TIGHT = {"MEDIATORD_MAX_MEDIATED_SIZE": 160_000}
POKER = "kuhn", "--concept", "nfcce"
OPTIMUM = -0.011026252


def test_a_refusal_gives_both_bounds_and_the_flags_that_accept_them():
    refusal = steer("solve", *POKER, env=TIGHT, status=2).stderr
    assert all(words in refusal for words in ("max_mediated_size", "--best-effort", "--gap"))
    gap = float(refusal.split("--gap ")[1].split()[0])
    found = steer_json("solve", *POKER, "--gap", gap, env=TIGHT)
    assert found["value"] <= OPTIMUM + 1e-8 < found["upper_bound"] <= found["value"] + gap
    assert not found["optimal"] and found["max_deviation_gain"] < 1e-8


def test_a_built_in_game_too_large_to_solve_is_refused_before_it_is_built():
    """There is no memory to build it, so whatever tries meets that limit."""
    huge = {"game": "ridesharing:steps=6", "concept": "cert"}
    with Daemon("--max-solve-bytes", "100MiB") as daemon:
        for route in "/v1/runs", "/v1/lp":
            problem = daemon.post(route, huge).expect(422).json
            assert problem["limit"] == "max_mediated_size"
            assert all(
                words in problem["detail"] for words in ("163055488 terminals", "is nfccert", "--best-effort")
            )
        for route, body in (
            ("/v1/show", huge),
            ("/v1/runs", huge | {"best_effort": True}),
            ("/v1/runs", huge | {"concept": "nfccert"}),
            ("/v1/runs", huge | {"concept": "none"}),
            ("/v1/runs", huge | {"game": "kuhn:players=2,ranks=1500"}),
        ):
            assert daemon.post(route, body).json["limit"] == "max_solve_bytes"


def test_a_best_effort_is_reproducible_and_can_be_steered_to():
    printed = [steer("run", *POKER, "--best-effort", "--rule", "top-up", env=TIGHT).stdout for _ in range(2)]
    assert printed[0] == printed[1]
    assert "not proved optimal" in printed[0] and "100% of plays obeyed the target" in printed[0]
    assert "optimum" not in printed[0]


def test_without_an_equilibrium_a_best_effort_has_a_price_and_says_so():
    game, no_plays = ("kuhn:ranks=6", "--objective", "player:1"), {"MEDIATORD_MAX_MEDIATED_SIZE": 3000}
    refusal = steer("solve", *game, env=no_plays, status=2).stderr
    assert "no equilibrium" in refusal and "at the price" in refusal and "--best-effort" in refusal
    assert "This is no equilibrium" in steer("solve", *game, "--best-effort", env=no_plays).stdout
    for flags in ["--best-effort"], ["--gap", 4], ["--max-price", 0.01], ["--payment-cost", 1]:
        found = steer_json("solve", *game, *flags, env=no_plays)
        assert 0 < found["price"] < 0.01 and not found["optimal"]
    assert "at the price" in steer("solve", *game, "--max-price", 1e-6, env=no_plays, status=2).stderr


def test_a_plan_dag_far_past_the_limit_is_refused_without_being_built():
    refusal = steer("solve", "kuhn:players=4,ranks=8", status=2).stderr
    assert "by a sample of its paths" in refusal and "at the price" in refusal


@needs_shared
@pytest.mark.parametrize("concept", ["efce", "cert"])
def test_nobody_goes_to_the_lever_of_the_escape_room(concept):
    room = runpy.run_path(SHARED / "games/hard/make.py")["escape_room"](5)
    found = steer_json("solve", "-", "--concept", concept, input=str(room))
    assert (found["value"], found["upper_bound"], found["optimal"]) == (0, 0, True)


def test_out_of_time_a_best_effort_takes_the_best_so_far():
    slow = "ridesharing:steps=3", "--concept", "comm"
    found = steer_json("solve", *slow, "--best-effort", env={"MEDIATORD_MAX_SOLVE_SECONDS": 2})
    assert found["value"] <= 9.592046 <= found["upper_bound"] and not found["optimal"]
    assert "--best-effort" in steer("solve", *slow, env={"MEDIATORD_MAX_SOLVE_SECONDS": 2}, status=1).stderr


@pytest.mark.parametrize("concept", ["efce", "nfcce", "comm"])
def test_advice_from_a_minimax_profile_is_stored_and_steered_to(tmp_path, concept):
    with Daemon("--data", tmp_path) as daemon:
        run = daemon.create(game="kuhn:players=2,ranks=21", concept=concept, rule="top-up", rounds=600)
        run.seat(1)
        daemon.kill()
        daemon.start()
        found = daemon.get(f"{run.path}/equilibrium").expect(200).json
        assert (found["method"], found["optimal"]) == ("minimax", True)
        tail = run.play()["tail"]
        assert tail["obeyed"] > 0.99 and tail["objective"] == pytest.approx(found["value"], abs=1e-3)
