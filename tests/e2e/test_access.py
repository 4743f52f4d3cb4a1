"""Tokens, Host and Origin, and TLS."""

import re
import subprocess
from pathlib import Path

import pytest
from e2e.by_hand import play_rounds
from e2e.harness import MEDIATORD, PATIENCE, ROOT, Daemon, environment, steer

OPERATOR = "operator-secret-4f1c"


def contract_routes():
    """Every method and path of the contract, so that a new route cannot be left out."""
    text = (ROOT / "protocol/openapi.yaml").read_text()
    for path, block in re.findall(r"^  (/\S*):\n((?:    .*\n)+)", text, re.MULTILINE):
        for method in re.findall(r"^    (get|post|put|patch|delete):", block, re.MULTILINE):
            yield method.upper(), path


NOTHING = {"payments": [[0] * 5] * 2}


@pytest.fixture(scope="module")
def guarded():
    with Daemon(operator_token=OPERATOR) as daemon:
        yield daemon


def test_the_contract_lists_its_routes():
    assert {("DELETE", "/v1/runs/{id}"), ("GET", "/metrics"), ("GET", "/")} <= set(contract_routes())


@pytest.mark.parametrize("finished", [False, True])
@pytest.mark.parametrize(("method", "pattern"), list(contract_routes()))
def test_each_token_opens_only_its_own_routes(guarded, method, pattern, finished):
    rule = "external" if "/rule" in pattern else "top-up"
    record = pattern.endswith("plays")
    feedback = "trajectory" if record or pattern.endswith(("moves", "{n}/turn")) else "full"
    run, other = (
        guarded.create(game="chicken", rounds=1, rule=rule, burn_in=0, feedback=feedback, record=record)
        for _ in range(2)
    )
    if finished and run.payer:
        guarded.post(f"{run.path}/rule/rounds/1/payments?wait=0", NOTHING, token=run.payer).expect(202)
    if finished:
        play_rounds(run, 1, 1)
    elif pattern.endswith("{n}/turn"):
        run.seat_request(2, "/turn?wait=0").expect(202)
    path = pattern.format(id=run.id, n=1, t=1) + "?wait=0"
    body = {
        "strategy": {"strategy": [1, 1, 0, 1, 0]},
        "moves": {},
        "batch": {"seats": [{"player": 1, "token": run.tokens[0]}]},
        "payments": NOTHING,
        "learners": {},
        "turn": {"action": "dare"},
        "extend": {"rounds": 20},
    }.get(pattern.split("/")[-1], {"game": "chicken"})
    tokens = {
        "none": None,
        "part of its own": run.tokens[0][:-1],
        "neighbour": run.tokens[1],
        "other run": other.tokens[0],
        "own": run.tokens[0],
        "operator": OPERATOR,
        "payer": run.payer or "none",
    }
    statuses = {
        name: guarded.request(method, path, body if method == "POST" else None, token=token).status
        for name, token in tokens.items()
    }
    allowed = (
        set(tokens)
        if pattern in ("/v1/health", "/seat")
        else {"operator"}
        if pattern.endswith("/token")
        else {"own"}
        if "/players/" in pattern
        else {"payer"}
        if run.payer
        else {"operator"}
    )
    assert {name for name, status in statuses.items() if status != 401} == allowed
    assert all(
        statuses[name] < 300 or (finished != pattern.endswith("extend") and statuses[name] == 409)
        for name in allowed
    )


def test_a_stranger_cannot_tell_whether_a_run_exists_from_the_operators_routes(guarded):
    assert (
        guarded.get("/v1/runs/0123456789abcdef", token=None).expect(401).headers["WWW-Authenticate"]
        == "Bearer"
    )


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:1"}, 200),
        ({"Host": "LOCALHOST"}, 200),
        ({"Host": "[::1]:8750"}, 200),
        ({"Host": "localhost:1", "Origin": "http://localhost:1"}, 200),
        ({"Host": "rebound.example"}, 403),
        ({"Host": "127.0.0.1.example"}, 403),
        ({"Host": "localhost.example"}, 403),
        ({"Host": "rebound.example", "Origin": "http://rebound.example"}, 403),
        ({"Origin": "http://elsewhere.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Host": "localhost:1", "Origin": "http://localhost:2"}, 403),
        ({"Origin": "http://localhost:2", "Sec-Fetch-Site": "same-origin"}, 200),
        ({"Origin": "http://localhost:2", "Sec-Fetch-Site": "same-site"}, 403),
        ({"Origin": "https://rebound.example", "Sec-Fetch-Site": "same-origin"}, 403),
        ({"Origin": "null", "Sec-Fetch-Site": "same-origin"}, 403),
    ],
)
def test_a_web_page_cannot_drive_it(daemon, headers, status):
    daemon.post("/v1/show", {"game": "chicken"}, headers=headers).expect(status)


def test_a_proxys_name_can_be_allowed():
    with Daemon("--allowed-hosts", "a.example, b.example") as daemon:
        daemon.get("/v1/games", headers={"Host": "b.example:443"}).expect(200)
        daemon.get("/v1/games", headers={"Host": "c.example"}).expect(403)


@pytest.mark.parametrize(
    ("target", "headers", "status"),
    [
        ("http://localhost:1/v1/runs?limit=1", {}, 200),
        ("http://localhost:1/v1/runs?limit=0", {}, 422),
        ("HTTPS://[::1]", {}, 200),
        ("http://localhost:1/v1/runs", {"Host": "other.example", "Origin": "http://localhost:1"}, 200),
        ("http://localhost:1/v1/runs", {"Host": "other.example", "Origin": "http://other.example"}, 403),
        ("http://rebound.example/v1/runs", {"Host": "localhost"}, 403),
        ("http://localhost@rebound.example/v1/runs", {"Host": "localhost"}, 403),
        ("ftp://localhost/v1/runs", {"Host": "localhost"}, 404),
    ],
)
def test_a_target_in_absolute_form_names_the_host(daemon, target, headers, status):
    daemon.get(target, headers=headers).expect(status)


def test_the_links_of_an_extended_run_have_the_public_url():
    with Daemon("--public-url", "https://lab.example/a", operator_token=OPERATOR) as daemon:
        run = daemon.create(game="chicken", feedback="trajectory", playouts=1, rounds=5)
        run.play("--learner", "mccfr")
        env = {"STEER_URL": daemon.url, "STEER_OPERATOR_TOKEN": OPERATOR}
        said = steer("extend", run.id, "--rounds", 10, env=env).stdout
        assert said.count("https://lab.example/a/seat#") == 2


def test_a_public_url_adds_one_host_and_one_origin():
    with Daemon("--public-url", "https://Lab.example:443/a/b/", operator_token=OPERATOR) as daemon:
        for headers, status in [
            ({"Origin": "https://lab.example"}, 200),
            ({"Host": "lab.example"}, 200),
            ({"Host": "rebound.example"}, 403),
            ({"Origin": "http://lab.example"}, 403),
            ({"Origin": "https://lab.example:8443"}, 403),
            ({"Origin": "https://lab.example.net", "Sec-Fetch-Site": "cross-site"}, 403),
        ]:
            daemon.post("/v1/show", {"game": "chicken"}, headers=headers).expect(status)
        location = daemon.post("/v1/runs", {"game": "chicken"}).headers["Location"]
        assert location == "/a/b/v1/runs/" + daemon.get(location).expect(200).json["id"]
        daemon.get(location, token=None).expect(401)


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("https://lab.example/steer", "needs an operator token"),
        ("http://localhost/v1/", "comes before /v1"),
        *(
            (url, "expected one like")
            for url in [
                "localhost/a",
                "http://me:secret@localhost",
                "http://localhost//a",
                "http://localhost/?a",
            ]
        ),
    ],
)
def test_a_bad_public_url_is_refused(url, cause):
    command = [MEDIATORD, "--listen", "127.0.0.1:0", "--public-url", url]
    done = subprocess.run(command, capture_output=True, text=True, env=environment(), timeout=PATIENCE)
    assert (done.returncode, done.stdout) == (2, "")
    assert cause in done.stderr and "secret" not in done.stderr


@pytest.mark.parametrize("address", ["0.0.0.0:0", "[::]:0"])
def test_other_addresses_need_an_operator_token(address):
    done = subprocess.run(
        [MEDIATORD, "--listen", address], capture_output=True, text=True, env=environment(), timeout=PATIENCE
    )
    assert (done.returncode, done.stdout) == (2, "")
    assert "needs an operator token" in done.stderr


def test_tokens_are_random_and_kept_nowhere(tmp_path):
    with Daemon("--data", tmp_path, "--log", "debug", operator_token=OPERATOR) as daemon:
        runs = [daemon.create(game="chicken", rounds=20, seed=1) for _ in range(2)]
        secrets = [OPERATOR, *runs[0].tokens, *runs[1].tokens]
        assert len(set(secrets)) == 5
        daemon.get(f"/v1/runs/{secrets[1]}?token={secrets[2]}")
        runs[0].play()
        with runs[1].learner(1) as learner:
            seen = [
                Path(f"/proc/{process.pid}/cmdline").read_bytes() for process in (learner, daemon.process)
            ]
        seen += [daemon.get(path).expect(200).body for path in ("/v1/runs", runs[1].path, "/metrics")]
        seen += [file.read_bytes() for file in tmp_path.rglob("*") if file.is_file()]
        seen.append(daemon.log().encode())
    assert f"run={runs[0].id} finished".encode() in seen[-1]
    for secret in secrets:
        assert not any(secret.encode() in bytes_seen for bytes_seen in seen)
    assert not any(bytes.fromhex(secret) in bytes_seen for secret in secrets[1:] for bytes_seen in seen)


def make_certificate(folder, name):
    certificate, key = folder / f"{name}.pem", folder / f"{name}.key"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=test"
    subprocess.run(
        [*request.split(), "-addext", "subjectAltName=IP:127.0.0.1", "-out", certificate, "-keyout", key],
        check=True,
        capture_output=True,
    )
    return certificate, key


def test_tls_is_served_and_verified(tmp_path):
    certificate, key = make_certificate(tmp_path, "ours")
    stranger, _ = make_certificate(tmp_path, "other")
    with Daemon("--tls-cert", certificate, "--tls-key", key, ca_file=certificate) as daemon:
        assert daemon.url.startswith("https://")
        run = daemon.create(game="chicken", rounds=20)
        wrong_name = daemon.url.replace("127.0.0.1", "localhost")
        for url, flags in (
            (None, []),
            (None, ["--ca-file", stranger]),
            (wrong_name, ["--ca-file", certificate]),
        ):
            with run.learner(1, *flags, url=url, stderr=subprocess.PIPE, text=True) as learner:
                assert "certificate" in learner.communicate(timeout=PATIENCE)[1]
                assert learner.returncode == 1
        assert run.play("--ca-file", certificate)["rounds"] == 20


def test_the_variables_of_openssl_name_what_to_trust(tmp_path):
    (tmp_path / "folder").mkdir()
    certificate, key = make_certificate(tmp_path / "folder", "ours")
    stranger, _ = make_certificate(tmp_path, "other")
    subprocess.run(["openssl", "rehash", certificate.parent], check=True, capture_output=True)
    with Daemon("--tls-cert", certificate, "--tls-key", key, ca_file=certificate) as daemon:
        for variables in {"SSL_CERT_FILE": certificate}, {"SSL_CERT_DIR": certificate.parent}:
            steer("run", "chicken", "--rounds", 3, "--url", daemon.url, env=variables)
            refused = steer("runs", "--url", daemon.url, "--ca-file", stranger, env=variables, status=1)
            assert "cannot verify" in refused.stderr
        missing = {"SSL_CERT_FILE": tmp_path / "missing.pem"}
        assert "SSL_CERT_FILE" in steer("runs", "--url", daemon.url, env=missing, status=2).stderr
