"""protocol/openapi.yaml against a live daemon: generated requests, and the replies of real runs."""

import subprocess
import sys

import pytest
import requests
import schemathesis
import yaml
from e2e.harness import PATIENCE, ROOT, Daemon, Run, environment
from e2e.test_roads import FILES as TOWN_FILES

CONTRACT = ROOT / "protocol/openapi.yaml"
DOCUMENT = yaml.load(CONTRACT.read_text(), yaml.CSafeLoader)
SEAT = "/v1/runs/{id}/players/{n}"

# The schemas cannot say which names are games or which vectors are strategies, so a request that fits them
# may still get 422. A seat that has posted also gets 409.
CONFIG = """
[checks.positive_data_acceptance]
expected-statuses = ["2xx", "401", "404", "409", "422", "429"]

# These two read the body of /v1/show, whose boundary cases take long enough once.
[[operations]]
include-path-regex = "^/v1/(efg|lp)$"
phases.coverage.enabled = false

[parameters]
"query.wait" = 0
"""

SEAT_CONFIG = """
[[operations]]
include-path-regex = "{routes}"
headers = {{ Authorization = "Bearer {run.tokens[0]}" }}
parameters = {{ "path.id" = "{run.id}", "path.n" = 1, "path.t" = 1, "query.wait" = 0 }}
"""


@pytest.fixture(scope="module")
def daemon():
    with Daemon("--wait-seconds", "0.05", "--max-solve-seconds", "5") as brisk:
        yield brisk


def fuzz(daemon, folder, *options, config=""):
    (folder / "schemathesis.toml").write_text(CONFIG + config)
    common = "--checks all --seed 1 --max-examples 5 --generation-database none --suppress-health-check all"
    done = subprocess.run(
        [
            sys.executable,
            "-m",
            "schemathesis.cli",
            "run",
            CONTRACT,
            "--url",
            daemon.url,
            *common.split(),
            *options,
        ],
        cwd=folder,
        env=environment(no_proxy="*"),
        capture_output=True,
        text=True,
        timeout=PATIENCE,
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_operators_routes(daemon, tmp_path):
    fuzz(daemon, tmp_path, "--exclude-path-regex", "/players/")


def test_the_seats_routes_with_real_tokens(daemon, tmp_path):
    full, sampled = (
        daemon.create(game="sheriff", feedback=kind, playouts=2) for kind in ("full", "trajectory")
    )
    seats = SEAT_CONFIG.format(routes="(n}|offer|strategy|batch)$", run=full)
    seats += SEAT_CONFIG.format(routes="(latest|moves)$", run=sampled)
    with full.learner(2), sampled.learner(2):
        fuzz(
            daemon,
            tmp_path,
            "--include-path-regex",
            "/players/",
            "--phases",
            "coverage,fuzzing",
            config=seats,
        )
    for run in (full, sampled):
        assert run.read()["seats"][0]["state"] != "absent", "no request got past the token check"


def test_the_documented_bounds_and_defaults_hold(daemon):
    """Schemathesis must let a 422 pass, so it would miss a server that takes less than it promises."""
    defaults = daemon.create(game="chicken").read()["settings"]
    games = dict.fromkeys(("toll_factor", "distance_factor", "uptake"), TOWN_FILES)
    games["slip"] = {"game": "volunteer"}
    games |= {name: {"game": "chicken", "horizon": 2} for name in ("discount", "memory", "forgive")}
    games["horizon"] = {"game": "chicken"}
    for name, schema in DOCUMENT["components"]["schemas"]["Create"]["properties"].items():
        if "default" in schema:
            assert defaults[name] == schema["default"], name
        for value in (schema[bound] for bound in ("minimum", "maximum") if bound in schema):
            game = games.get(name, {"game": "chicken", "alpha": 0.3})
            reply = daemon.post("/v1/show", game | {name: value})
            if name == "horizon" and value > 1:  # within its bound, but the game that it makes is too large
                assert "the limit is" in reply.json["detail"]
            else:
                reply.expect(200)


def closed(part):
    """The document with no room in any object for keys that it does not describe."""
    if isinstance(part, list):
        return list(map(closed, part))
    if not isinstance(part, dict):
        return part
    is_object = "properties" in part and "type" in part
    return {key: closed(value) for key, value in part.items()} | (
        {"additionalProperties": False} if is_object else {}
    )


class Checked:
    """Sends requests, and holds each reply to the schema of its operation and status."""

    def __init__(self, daemon):
        self.url = daemon.url
        self.schema = schemathesis.openapi.from_dict(closed(DOCUMENT))
        self.session = requests.Session()
        self.session.trust_env = False

    def __call__(self, method, route, status=200, *, token=None, body=None, query=None, **path):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        response = self.session.request(
            method, self.url + route.format(**path), query, json=body, headers=headers
        )
        assert response.status_code == status, response.text
        self.schema[route][method].validate_response(response)
        return response.json() if "json" in response.headers.get("Content-Type", "") else None


@pytest.fixture(scope="module")
def call(daemon):
    checked = Checked(daemon)
    with checked.session:
        yield checked


def play_round(call, seat, description, number):
    if description["feedback"] == "full":
        strategy = description["obedient"] or [1, 0.5, 0.5]
        return [call("POST", SEAT + "/rounds/{t}/strategy", body={"strategy": strategy}, t=number, **seat)]
    replies, body = [], {}
    while not replies or "prompts" in replies[-1]:
        replies.append(reply := call("POST", SEAT + "/rounds/{t}/moves", body=body, t=number, **seat))
        body = {"step": reply.get("step"), "actions": [0] * len(reply.get("prompts", []))}
    return replies


@pytest.mark.parametrize(
    "body",
    [
        {"game": "sheriff", "concept": "nfcce", "budget": 0.01},
        {"game": "sheriff", "concept": "comm", "feedback": "trajectory"},
        {"game": "sheriff", "concept": "bce", "rule": "online"},
        {"game": "stag-hunt", "target": "NE,0,1,0,1", "rule": "full-feedback"},
        {"game": "chicken", "rule": "online-normal-form"},
        {"game": "chicken", "rule": "normal-form", "alpha": "theory", "regret_constant": 1e-6},
        {"game": "volunteer:players=2", "concept": "cce", "feedback": "trajectory"},
        {"game_text": "1,-1\n-1,1\n", "concept": "none", "objective": [1, 0, 0, 0]},
    ],
    ids=lambda body: "-".join(map(str, list(body.values())[1:3])),
)
def test_real_replies_fit_their_schemas(daemon, call, body):
    created = call("POST", "/v1/runs", 201, body={**body, "rounds": 3, "burn_in": 0, "playouts": 3})
    run = {"id": created["id"]}
    first, second = (seat["token"] for seat in created["seats"])
    seat = {**run, "n": 1, "token": first, "query": {"wait": 60}}
    description = call("GET", SEAT, **seat)
    call("GET", SEAT + "/latest", 204, **seat)
    call("GET", SEAT, 401, **{**seat, "token": None})
    with Run(daemon, run["id"], [first, second]).learner(2):
        for number in (1, 2, 3):
            call("GET", SEAT + "/offer", **seat)
            replies = play_round(call, seat, description, number)
            assert call("GET", SEAT + "/latest", **seat) == replies[-1]
            call("GET", "/v1/runs/{id}", **run)
    assert call("GET", SEAT + "/offer", **seat)["finished"]
    assert len(call("GET", "/v1/runs/{id}/rounds", **run)["rounds"]) == 3
    call("GET", "/v1/runs/{id}/equilibrium", 409 if body.get("concept") == "none" else 200, **run)
    call("GET", "/v1/runs/{id}/play", **run)
    call("POST", SEAT + "/batch", body={"seats": [{"player": 2, "token": second}]}, **seat)
    call("GET", "/v1/runs", query={"limit": 1})
    call("DELETE", "/v1/runs/{id}", 204, **run)


def test_waiting_and_plans_fit_their_schemas(daemon, call):
    run = daemon.create(game="sheriff", concept="nfcce")
    query = {"plans": "true", "wait": 60}
    assert call("GET", "/v1/runs/{id}/equilibrium", id=run.id, query=query)["plans"]
    body = {"strategy": run.seat(1)["obedient"]}
    waiting = call(
        "POST", SEAT + "/rounds/{t}/strategy", 202, id=run.id, n=1, t=1, token=run.tokens[0], body=body
    )
    assert waiting["state"] == "running"


def test_the_check_can_fail(call):
    games = call.session.get(f"{call.url}/v1/games")
    assert call.schema["/v1/games"]["GET"].is_valid_response(games)
    assert not call.schema["/v1/choices"]["GET"].is_valid_response(games)


def test_the_daemon_serves_this_contract(daemon):
    assert daemon.get("/v1/openapi.yaml").body == CONTRACT.read_bytes()


def test_the_contract_has_each_run_setting_with_its_type_range_and_default(daemon):
    schemas = DOCUMENT["components"]["schemas"]
    create, resolved = schemas["Create"]["properties"], schemas["Settings"]["properties"]
    table = {row["name"]: row for row in daemon.get("/v1/choices").json["settings"]}
    files = {f"{name}_base64" for name, row in table.items() if row["kind"] == "numbers"}
    games = {
        f"{name}_{form}"
        for name, row in table.items()
        if row["kind"] in ("game", "file")
        for form in ("text", "base64")
    }
    assert set(create) == set(table) | files | games
    assert set(resolved) == {*table, "uploaded", "planned_rounds"}
    defaults = daemon.post("/v1/runs", {"game": "chicken"}).expect(201).json["settings"]
    types = {"numbers": "array", "switch": "boolean", "integer": "integer", "real": "number"}
    for name, row in table.items():
        schema = create[name]
        assert {types.get(row["kind"], "string"), "string", "null"} <= set(schema["type"]), name
        assert (schema.get("minimum"), schema.get("maximum")) == (row["least"], row["most"]), name
        if row["kind"] in ("switch", "integer", "real") or "default" in schema:
            assert schema.get("default") == defaults[name], name
        assert all(
            f"`{word.split(':')[0]}" in schema["description"] for word in (row["words"] or "").split()
        ), name
