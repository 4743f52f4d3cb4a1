"""Road networks: their files, their flows, and their drivers."""

import csv
import json
import random
import shutil

import pytest
from e2e.harness import PATIENCE, ROOT, SHARED, Daemon, Run, needs_shared, steer, steer_json, wait_until

TOWN = ROOT / "docs/examples/Riverton_net.tntp"
CITIES = SHARED / "games/roads"
FILES = {
    f"{key}_text": TOWN.with_name(f"Riverton_{part}.tntp").read_text()
    for key, part in (("game", "net"), ("trips", "trips"))
}


def network(links, trips, nodes, first_through=1):
    """A network with its trips joined on. A link is from, to, capacity, free time, B and power."""
    head = f"<NUMBER OF ZONES> {nodes}\n<NUMBER OF NODES> {nodes}\n<FIRST THRU NODE> {first_through}\n"
    rows = "".join(
        f"{a} {b} {capacity} 1 {free} {factor} {power} 0 0 1;\n"
        for a, b, capacity, free, factor, power in links
    )
    demand = "".join(f"Origin {a}\n{b} : {count};\n" for (a, b), count in trips.items())
    end = "<END OF METADATA>\n"
    return f"{head}<NUMBER OF LINKS> {len(links)}\n{end}{rows}<NUMBER OF ZONES> {nodes}\n{end}{demand}"


@needs_shared
@pytest.mark.parametrize(
    ("name", "best", "price"), [("SiouxFalls", 7_194_256, 195_040), ("Anaheim", 1_395_015, 17_264)]
)
def test_the_cities_have_their_published_flows(name, best, price):
    rows = [line.split() for line in (CITIES / f"{name}_flow.tntp").read_text().splitlines()[1:]]
    published = sum(float(row[2]) * float(row[3]) for row in rows if row)
    selfish = steer_json("solve", CITIES / f"{name}_net.tntp", "--objective", "selfish")
    assert (selfish["value"], selfish["price"], selfish["optimal"]) == (
        pytest.approx(-published, 1e-7),
        0,
        True,
    )
    found = steer_json("solve", CITIES / f"{name}_net.tntp")
    assert (found["value"], found["price"]) == (pytest.approx(-best, 1e-6), pytest.approx(price, 1e-4))


def test_two_roads_have_the_optimum_that_calculus_gives():
    """With x of 10 drivers on a road of time 1 + x beside one of 11, the price is (10 - x)^2."""
    text = network([(1, 2, 1, 1, 1, 1), (1, 2, 1, 11, 0, 0)], {(1, 2): 10}, 2)
    for cost, x in (0, 5), (1, 7.5), (4, 9):
        found = steer_json("solve", "-", "--payment-cost", cost, input=text)
        assert found["net_value"] == pytest.approx(
            -(x * (1 + x) + 11 * (10 - x) + cost * (10 - x) ** 2), 1e-5
        )
        assert found["optimal"] == (cost == 0)


def grid(side, power=4):
    """A thousand drivers cross it from corner to corner."""
    last = side * side
    ends = [(a, a + 1) for a in range(1, last) if a % side] + [
        (a, a + side) for a in range(1, last - side + 1)
    ]
    return network([(a, b, 100, 1, 0.15, power) for a, b in ends], {(1, last): 1000}, last)


def parallel(count, power):
    return network([(1, 2, 100, 5, 0.15, power)] * count, {(1, 2): 150 * count}, 2)


@pytest.mark.parametrize(
    ("text", "time"),
    [
        (grid(10), 226_155.568),
        (parallel(300, 4), 395_859.375),
        (parallel(500, 0.5), 75_000 * 5 * (1 + 0.15 * 1.5**0.5)),
    ],
    ids=["grid", "steep", "flat"],
)
def test_networks_with_many_equal_routes_are_solved(text, time):
    """All their routes have the same free time and power, so the selfish flow is the best."""
    found = steer_json("solve", "-", "--advice", 0, input=text)
    roads = found["roads"]
    assert found["optimal"] and max(roads["selfish_gap"], roads["best_gap"]) <= 1e-10
    times = [-found["value"], roads["selfish_time"], roads["best_time"], roads["least_time_bound"]]
    assert times == pytest.approx([time] * 4, 1e-8)


@pytest.mark.parametrize("objective", ["welfare", "selfish"])
def test_a_gap_ends_the_solve_early_and_claims_no_saving(objective):
    found = steer_json("solve", "-", "--gap", 50_000, "--objective", objective, input=grid(10))
    assert found["value"] < -226_155.6 < found["upper_bound"] <= found["value"] + 50_000
    assert not found["optimal"] and found["price"] > 0
    assert [found["roads"][key] for key in ("selfish_time", "best_time", "best_price")] == [None] * 3


def test_the_time_limit_gives_the_best_flow_so_far_or_advises_what_was_not_given():
    with Daemon("--max-solve-seconds", 1) as daemon:
        body = {"game_text": grid(60), "solve_only": True}
        taken, refused = daemon.create(**body, best_effort=True), daemon.create(**body, gap=1e-3)
        summary = taken.await_state("finished", "failed")["summary"]
        assert summary["unproved"] and summary["roads"]["best_time"] is None
        assert 0 < summary["roads"]["least_time_bound"] < -summary["optimum"]
        advice = refused.await_state("finished", "failed")["error"]["detail"]
        assert "--best-effort" in advice and "--gap" not in advice


def test_independent_corridors_each_get_their_own_target():
    links = [(1, 2, 100, 10, 1, 1), (1, 2, 100, 15, 0, 1), (3, 4, 100, 1, 9, 4), (3, 4, 100, 11, 0, 1)]
    found = steer_json("solve", "-", "--payment-cost", 1, input=network(links, {(1, 2): 100, (3, 4): 100}, 4))
    assert found["net_value"] == pytest.approx(-2220.138, abs=1e-3)
    assert found["roads"]["theta"] is None and not found["optimal"]


def test_nodes_keep_their_numbers_and_a_route_names_its_parallel_links(daemon, tmp_path):
    far = 9_000_000_005
    links = [(7001, 40, 100, 10, 1, 1), (7001, 40, 100, 15, 0, 1), (40, far, 1, 1, 0, 1)]
    text = network(links, {(7001, far): 100}, 3) + f"Node X Y\n7001 1 2\n40 3 4\n{far} 5 6\n"
    (advice,) = steer_json("solve", "-", input=text)["advice"]
    assert advice["name"] == f"7001 to {far}"
    assert {action["action"]: action["probability"] for action in advice["actions"]} == pytest.approx(
        {f"7001-40-{far} (link 1)": 0.25, f"7001-40-{far} (link 2)": 0.75}
    )
    steer("run", "-", "--rounds", 5, "--out", tmp_path, input=text)
    rows = csv.DictReader((tmp_path / "outcomes.csv").read_text().splitlines())
    assert [(int(row["from"]), int(row["to"])) for row in rows] == [link[:2] for link in links]
    run = daemon.create(game_text=text)
    play = daemon.get(f"{run.path}/play").expect(200).json
    daemon.request("DELETE", run.path)
    assert [(link["from"], link["to"]) for link in play["links"]] == [link[:2] for link in links]
    assert dict(zip(play["node_numbers"], play["places"])) == {7001: [1, 2], 40: [3, 4], far: [5, 6]}


@pytest.mark.parametrize("command", ["show", "solve"])
def test_tolls_are_noticed_only_where_there_are_some(command):
    free = network([(1, 2, 1, 1, 1, 1)], {(1, 2): 1}, 2)
    done = steer(command, "-", "--json", input=free)
    assert (json.loads(done.stdout)["notices"], done.stderr) == ([], "")
    done = steer(command, "-", "--json", input=free.replace("0 0 1;", "0 50 1;"))
    (notice,) = json.loads(done.stdout)["notices"]
    assert "tolls on 1 link" in notice and notice in done.stderr


def test_a_stored_run_keeps_the_network_that_its_release_read(tmp_path):
    """Release 664185c made the folder. Its runs wait for their learners, but for one that was only solved."""
    fixture = ROOT / "tests/fixtures/data-v2-roads"
    shutil.copytree(fixture, tmp_path, dirs_exist_ok=True)
    records = json.loads((fixture / "runs.json").read_text())
    with Daemon("--data", tmp_path) as daemon:
        fresh = daemon.create(game_text=records["other-order"]["text"], rounds=5)
        fresh.await_state("running")
        assert daemon.post("/v1/runs", {"game_text": records["empty-time"]["text"]}).status == 422
        daemon.kill()
        daemon.start()
        unconverged = daemon.get(f"/v1/runs/{records.pop('unconverged')['id']}/equilibrium").json
        assert (unconverged["upper_bound"], unconverged["roads"]["selfish_time"]) == (None, None)
        for record in records.values():
            run = Run(daemon, record["id"], [])
            assert daemon.get(f"{run.path}/equilibrium").json["value"] == record["value"]
            daemon.post(f"{run.path}/learners", None).expect(200)
            run.await_state("finished")
            assert run.ledger().decode() == record["ledger"]
        daemon.post(f"{fresh.path}/learners", None).expect(200)
        assert fresh.await_state("finished")["summary"]["tail"]["objective"] == -2000


def test_no_route_passes_through_a_zone():
    links = [(1, 2, 1, 1, 0, 0), (2, 3, 1, 1, 0, 0), (1, 3, 1, 5, 0, 0)]
    times = [
        steer_json("solve", "-", input=network(links, {(1, 3): 1}, 3, first))["value"] for first in (1, 3)
    ]
    assert times == [-2, -5]


@pytest.mark.parametrize("seed", range(12))
def test_the_selfish_flow_of_a_random_network_leaves_no_faster_route(daemon, seed):
    rng, nodes = random.Random(seed), 6
    pairs = [(a, a % nodes + 1) for a in range(1, nodes + 1)] + [
        rng.sample(range(1, nodes + 1), 2) for _ in range(14)
    ]
    links = [
        (
            a,
            b,
            rng.uniform(1, 9),
            rng.choice([0, 1, 2, 7]),
            rng.choice([0, 0.15, 2]),
            rng.choice([0, 0.5, 1, 4, 4.5]),
        )
        for a, b in pairs
    ]
    trips = {tuple(rng.sample(range(1, nodes + 1), 2)): rng.randint(1, 30) for _ in range(8)}
    run = daemon.create(game_text=network(links, trips, nodes))
    flows = [link["selfish"] for link in daemon.get(f"{run.path}/play").expect(200).json["links"]]
    daemon.request("DELETE", run.path)
    times = [
        free * (1 + b * (flow / capacity) ** power)
        for (_, _, capacity, free, b, power), flow in zip(links, flows)
    ]
    least = 0
    for (origin, destination), count in trips.items():
        reach = {origin: 0}
        for (a, b, *_), time in list(zip(links, times)) * nodes:
            reach[b] = min(reach.get(b, 1e300), reach.get(a, 1e300) + time)
        least += count * reach[destination]
    assert sum(flow * time for flow, time in zip(flows, times)) == pytest.approx(least, 1e-6)


@pytest.mark.parametrize(
    ("part", "old", "new", "complaint"),
    [
        ("net", "LINKS> 24", "LINKS> 25", "line 4: <NUMBER OF LINKS> is 25, but the file has 24"),
        ("net", "1\t2\t900", "1\t2\t-900", "line 9: the capacity is -900"),
        ("net", "1\t2\t900", "1\t12\t900", "line 9: the second node is 12"),
        ("trips", "ZONES> 9", "ZONES> 8", "line 1: <NUMBER OF ZONES> is 8, but the network has 9"),
        ("trips", "3 : 300", "3 : 30", "line 2: <TOTAL OD FLOW>"),
        ("trips", "3 : 300", "7 : 300", "line 6: the trips from 1 to 7 are on line 6 too"),
        ("node", "1\t0", "1\tx", "line 2: expected a number"),
    ],
)
def test_a_bad_file_is_named_with_its_line(tmp_path, part, old, new, complaint):
    for file in TOWN.parent.glob("Riverton_*"):
        shutil.copy(file, tmp_path)
    bad = tmp_path / f"Riverton_{part}.tntp"
    bad.write_text(bad.read_text().replace(old, new, 1))
    assert f"{bad}: {complaint}" in steer("solve", tmp_path / TOWN.name, status=2).stderr


def test_missing_trips_and_a_missing_route_are_named(tmp_path):
    assert "Riverton_trips.tntp" in steer("show", shutil.copy(TOWN, tmp_path), status=2).stderr
    text = network([(1, 2, 1, 1, 1, 1)], {(2, 1): 1}, 2)
    assert "line 10: there is no route from 2 to 1" in steer("show", "-", input=text, status=2).stderr


@pytest.mark.parametrize(
    ("flag", "value", "fits"),
    [
        ("rule", "trajectory", "top-up"),
        ("concept", "comm", "ce"),
        ("objective", "player:1", "selfish"),
        ("strict", 0.1, "margin"),
        ("outcome", 1, "payment-cost"),
        ("slip", 0.1, "crowds"),
    ],
)
def test_what_does_not_fit_is_refused_with_what_does(flag, value, fits):
    assert fits in steer("run", TOWN, f"--{flag}", value, status=2).stderr


def test_paid_drivers_hold_the_target_and_unpaid_ones_are_selfish(tmp_path):
    summary = steer_json("run", TOWN, "--payment-cost", 1, "--out", tmp_path)
    assert summary["tail"]["net"] == pytest.approx(summary["optimum"] - summary["price"], 1e-6)
    assert summary["tail"]["net"] > -summary["roads"]["selfish_time"]
    assert (tmp_path / "rounds.csv").read_text().startswith("round,objective,directness_gap,alpha,paid\n")
    for link in csv.DictReader((tmp_path / "outcomes.csv").read_text().splitlines()):
        assert float(link["played"]) == pytest.approx(float(link["target"]), abs=1e-3)
    unpaid = steer_json("run", TOWN, "--concept", "none")
    assert unpaid["tail"]["objective"] == pytest.approx(-summary["roads"]["selfish_time"], 1e-3)


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_the_budget_counts_every_driver(feedback):
    summary = steer_json("run", TOWN, "--feedback", feedback, "--rounds", 50, "--budget", 5000)
    assert 2500 < summary["total_payment"] <= 5000


@pytest.mark.parametrize("feedback", ["full", "trajectory"])
def test_killing_the_mediator_changes_no_byte(tmp_path, feedback):
    with Daemon("--data", tmp_path) as daemon:
        calm, troubled = (
            daemon.create(**FILES, feedback=feedback, playouts=5, rounds=1500, ledger="seats")
            for _ in range(2)
        )
        daemon.post(f"{calm.path}/learners", None).expect(200)
        calm.await_state("finished")
        with troubled.team(1, 9) as one, troubled.team(10, 22) as other:
            wait_until(lambda: troubled.read()["round"] > 20)
            daemon.kill()
            daemon.start()
            assert [one.wait(PATIENCE), other.wait(PATIENCE)] == [0, 0]
        assert troubled.ledger() == calm.ledger()
