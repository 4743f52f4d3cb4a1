"""What a city asks of a road network: costs, uptake, budgets, tolls, and who loses."""

import csv
import json
import random

import pytest
from e2e.harness import needs_shared, steer, steer_json
from e2e.test_roads import CITIES, TOWN, network

PIGOU = network([(1, 2, 100, 10, 1, 1), (1, 2, 100, 20, 0, 1)], {(1, 2): 100}, 2)
TOLLED = network([(1, 2, 100, 10, 1, 1), (1, 2, 100, 15, 0, 1)], {(1, 2): 100}, 2).replace(
    "0 0 1;", "0 500 1;", 1
)


def solved(daemon, text, **settings):
    run = daemon.create(game_text=text, solve_only=True, **settings)
    run.await_state("finished")
    return daemon.get(f"{run.path}/equilibrium?links=true").expect(200).json


def with_header(text, line):
    return text.replace("<END", f"{line}\n<END", 1)


@pytest.mark.parametrize(
    ("header", "settings", "flow", "cost"),
    [
        ("", {}, 50, 1500),
        ("<TOLL FACTOR> 0.02", {}, 0, 1500),
        ("<TOLL FACTOR> 0.02", {"toll_factor": 0}, 50, 1500),
        ("<TOLL FACTOR> 0.02", {"toll_factor": 0.004}, 30, 1500),
        ("<DISTANCE FACTOR> 2", {}, 50, 1700),
        ("<DISTANCE FACTOR> 2", {"distance_factor": 3, "toll_factor": 0.002}, 40, 1800),
    ],
)
def test_tolls_and_lengths_count_by_the_header_or_the_flags(daemon, header, settings, flow, cost):
    found = solved(daemon, with_header(TOLLED, header), objective="selfish", **settings)
    first = found["links"]["features"][0]["properties"]
    assert [first["flow"], first["time"], -found["value"]] == pytest.approx([flow, 10 + flow / 10, cost])
    assert found["roads"]["best_gap"] is None


@pytest.mark.parametrize(
    ("toll", "complaint"), [("free", "expected a number for the toll"), ("-900", "the link costs -8")]
)
def test_a_toll_that_counts_must_be_sound(toll, complaint):
    text = TOLLED.replace("500", toll)
    steer("show", "-", input=text)
    assert complaint in steer("show", "-", "--toll-factor", 0.02, input=text, status=2).stderr


@needs_shared
def test_chicago_has_its_published_cost():
    rows = [line.split() for line in (CITIES / "ChicagoSketch_flow.tntp").read_text().splitlines()[1:]]
    flags = "--objective selfish --toll-factor 0.02 --distance-factor 0.04 --advice 0".split()
    found = steer_json("solve", CITIES / "ChicagoSketch_net.tntp", *flags)
    assert -found["value"] == pytest.approx(sum(float(row[2]) * float(row[3]) for row in rows if row), 1e-7)


@needs_shared
def test_sioux_falls_has_a_cheap_target():
    found = steer_json("solve", CITIES / "SiouxFalls_net.tntp", "--payment-cost", 1)
    assert found["roads"]["net_saving"] > 172_200


@pytest.mark.parametrize(
    ("settings", "moved"),
    [
        ({}, 50),
        ({"uptake": 0.3}, 30),
        ({"uptake": 0.33}, 33),
        ({"uptake": 0.8}, 50),
        ({"uptake": 0}, 0),
        ({"max_price": 40}, 20),
        ({"max_price": 0}, 0),
        ({"max_price": 300}, 50),
        ({"max_price": 40, "uptake": 0.1}, 10),
        ({"max_price": 10, "uptake": 0.3}, 10),
        ({"max_price": 90, "payment_cost": 1}, 25),
    ],
)
def test_pigous_roads_have_the_targets_that_calculus_gives(daemon, settings, moved):
    """With x drivers moved to the slow road, the time is 2000 - 10 x + x^2 / 10, and the price x^2 / 10."""
    found = solved(daemon, PIGOU, **settings)
    price = moved**2 / 10
    assert [-found["value"], found["price"]] == pytest.approx([2000 - 10 * moved + price, price], abs=1e-3)
    assert found["price"] <= settings.get("max_price", 250.001)
    assert found["roads"]["longest_detour"] == pytest.approx(moved / 10, abs=1e-4)
    assert [found["roads"]["largest_toll"], found["roads"]["toll_revenue"]] == pytest.approx([5, 250])
    assert found["optimal"] == (moved in (0, 50))


def test_those_who_lose_are_counted(daemon):
    """Part of the first trip is sent onto the road of the second, which then takes longer for all on it."""
    links = [(1, 2, 100, 10, 1, 1), (1, 3, 1, 18, 0, 1), (3, 2, 100, 1, 1, 1)]
    found = solved(daemon, network(links, {(1, 2): 100, (3, 2): 100}, 3))
    moved = 9 / 0.22
    roads = found["roads"]
    assert [roads["slower"], roads["worse_off"]] == pytest.approx([(100 + moved) / 200, 0.5])
    assert [roads["longest_detour"], roads["detoured_time"]] == pytest.approx([0.11 * moved, 20 - moved / 10])
    assert roads["worse_off_under_tolls"] == 1


def random_town(seed):
    rng, nodes = random.Random(seed), 9
    ends = [
        (a, b) for a in range(nodes) for b in range(nodes) if abs(a // 3 - b // 3) + abs(a % 3 - b % 3) == 1
    ]
    links = [(a + 1, b + 1, rng.randint(30, 90), rng.randint(1, 9), 0.15, 4) for a, b in ends]
    trips = {tuple(rng.sample(range(1, nodes + 1), 2)): rng.randint(40, 150) for _ in range(7)}
    return network(links, trips, nodes), trips


def fastest_time(links, origin, destination):
    reach = {origin: 0}
    for link in links * 9:
        reach[link["to"]] = min(reach.get(link["to"], 1e300), reach.get(link["from"], 1e300) + link["cost"])
    return reach[destination]


@pytest.mark.parametrize("seed", range(3))
def test_more_uptake_saves_no_less_and_only_the_advised_take_slower_routes(daemon, seed):
    text, trips = random_town(seed)
    savings = []
    for uptake in 0, 0.05, 0.15, 1:
        found = solved(daemon, text, uptake=uptake, payment_cost=0.5)
        links = [feature["properties"] for feature in found["links"]["features"]]
        times = {(link["from"], link["to"]): link["cost"] for link in links}
        fastest = {pair: fastest_time(links, *pair) for pair in trips}
        detours = 0
        for advice in found["advice"]:
            pair = tuple(map(int, advice["name"].split(" to ")))
            for action in advice["actions"]:
                nodes = list(map(int, action["action"].split("-")))
                detour = sum(times[ends] for ends in zip(nodes, nodes[1:])) - fastest[pair]
                detours += uptake * trips[pair] * action["probability"] * detour
        total = sum(link["flow"] * link["cost"] for link in links)
        excess = total - sum(count * fastest[pair] for pair, count in trips.items())
        assert [total, excess, detours] == pytest.approx(
            [-found["value"], found["price"], found["price"]], abs=1e-7 * total
        )
        savings.append(found["roads"]["net_saving"])
    assert savings == sorted(savings) and savings[0] == 0 < savings[1]
    assert found["net_value"] == solved(daemon, text, payment_cost=0.5)["net_value"]


@pytest.mark.parametrize("seed", range(3))
def test_a_larger_budget_saves_more_and_is_kept(daemon, seed):
    text, _ = random_town(seed)
    best = solved(daemon, text)
    budgets = [best["price"] * share for share in (0.01, 0.1, 0.5, 0.9, 1.1)]
    found = [solved(daemon, text, max_price=budget) for budget in budgets]
    assert all(each["price"] <= budget for each, budget in zip(found, budgets))
    values = [each["value"] for each in found]
    assert values == sorted(set(values)) and values[-1] == best["value"]


@pytest.mark.parametrize(
    "flags", ["", "--rule posted", "--learner obedient", "--feedback trajectory --hosted"]
)
def test_drivers_without_advice_learn_and_are_never_paid(flags):
    summary = steer_json("run", "-", "--uptake", 0.3, "--rounds", 300, *flags.split(), input=PIGOU)
    advised, other = summary["players"]
    assert (other["name"], other["payment"], other["obeyed"]) == ("1 to 2 (no advice)", 0, None)
    assert summary["tail"]["obeyed"] == pytest.approx(advised["tail"]["obeyed"])
    assert summary["tail"]["obeyed"] > 0.9 and summary["tail"]["objective"] == pytest.approx(-1790, 0.01)


def test_a_seat_without_advice_is_told_none(daemon):
    run = daemon.create(game_text=PIGOU, uptake=0.3, feedback="trajectory", playouts=1)
    run.await_state("running")
    advised, other = run.seat(1), run.seat(2)
    daemon.post(f"{run.path}/learners", {"players": [1]}).expect(200)
    turn = run.seat_request(2, "/turn?wait=60").expect(200).json
    daemon.request("DELETE", run.path)
    assert (turn["state"], turn["advice"]) == ("your_turn", None)
    assert advised["obedient"] is not None and other["obedient"] is None
    assert [infoset["label"] for infoset in other["infosets"]] == ["route"]


def test_a_solve_writes_its_links(tmp_path):
    found = steer_json("solve", TOWN, "--payment-cost", 1, "--out", tmp_path)
    rows = list(csv.DictReader((tmp_path / "links.csv").read_text().splitlines()))
    features = json.loads((tmp_path / "links.geojson").read_text())["features"]
    assert [{key: float(cell) for key, cell in row.items()} for row in rows] == [
        feature["properties"] for feature in features
    ]
    for prefix, time in ("", -found["value"]), ("selfish_", found["roads"]["selfish_time"]):
        assert sum(
            float(row[f"{prefix}flow"]) * float(row[f"{prefix}time"]) for row in rows
        ) == pytest.approx(time)
    places = [
        line.split()[1:3] for line in TOWN.with_name("Riverton_node.tntp").read_text().splitlines()[1:3]
    ]
    assert features[0]["geometry"]["coordinates"] == [list(map(float, place)) for place in places]
    assert float(rows[0]["volume_over_capacity"]) == float(rows[0]["flow"]) / 900
    prices = csv.DictReader((tmp_path / "prices.csv").read_text().splitlines())
    assert [float(row["price"]) for row in prices] == found["prices"]
    advice = csv.DictReader((tmp_path / "advice.csv").read_text().splitlines())
    assert sum(float(row["probability"]) for row in advice) == pytest.approx(len(found["prices"]))


def test_companions_may_have_any_letter_case_and_the_first_thru_node_may_be_missing(tmp_path):
    text = TOWN.read_text()
    (tmp_path / "Town_NET.tntp").write_text(text.replace("<FIRST THRU NODE> 1\n", ""))
    (tmp_path / "TOWN_Trips.TNTP").write_text(TOWN.with_name("Riverton_trips.tntp").read_text())
    found = steer_json("solve", tmp_path / "Town_NET.tntp")
    assert found["value"] == steer_json("solve", TOWN)["value"]
    assert "no <FIRST THRU NODE>" in found["notices"][0]
