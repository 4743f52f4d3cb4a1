"""The daemon's flags, environment and config file."""

import re
import subprocess

import pytest
from e2e.harness import MEDIATORD, PATIENCE, ROOT, Daemon, environment


def mediatord(*flags, **variables):
    command = [MEDIATORD, *map(str, flags)]
    return subprocess.run(
        command, capture_output=True, text=True, env=environment(**variables), timeout=PATIENCE
    )


def playout_limit(*flags, **variables):
    with Daemon(*flags, env=variables) as daemon:
        problem = daemon.post("/v1/runs", {"game": "chicken", "playouts": 10**7}).json
    return int(problem["detail"].rsplit(" ", 1)[1])


def test_a_flag_overrides_the_environment_which_overrides_the_file(tmp_path):
    file = tmp_path / "mediatord.conf"
    file.write_bytes('# limits\r\n\r\n  max-playouts = "11"\r\n'.encode("utf-8-sig"))
    assert playout_limit() == 1_000_000
    assert playout_limit("--config", file) == playout_limit(MEDIATORD_CONFIG=file) == 11
    assert playout_limit("--config", file, MEDIATORD_MAX_PLAYOUTS=12) == 12
    assert playout_limit("--max-playouts=13", "--config", file, MEDIATORD_MAX_PLAYOUTS=12) == 13


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--port", "1"], "unknown flag --port"),
        (["serve"], "unknown flag serve"),
        (["--data"], "--data needs a value"),
        (["--max-runs", "0"], '--max-runs is "0"'),
        (["--max-runs", "1.5"], "whole number"),
        (["--max-game-bytes", "3 parsecs"], "KiB, MiB or GiB"),
        (["--log", "loud"], "error|warning|info|debug"),
        (["--sync=perhaps"], "true or false"),
        (["--listen", "8750"], "HOST:PORT"),
        (["--listen", "127.0.0.1:70000"], "HOST:PORT"),
        (["--operator-token=hunter2"], "--operator-token-file"),
        (["--operator-token-file", "/dev/null"], "holds no token"),
        (["--config", "/no/such/file"], "No such file"),
        (["--tls-cert", "/dev/null"], "give both"),
        (["--listen=127.0.0.1:0", "--tls-cert=/dev/null", "--tls-key=/dev/null"], "PEM certificate"),
    ],
)
def test_a_bad_flag_is_named(flags, message):
    done = mediatord(*flags)
    assert done.returncode == 2
    assert message in done.stderr
    assert "hunter2" not in done.stderr


def test_a_bad_variable_or_line_is_named(tmp_path):
    assert "MEDIATORD_SEAT_TIMEOUT" in mediatord(MEDIATORD_SEAT_TIMEOUT="soon").stderr
    (tmp_path / "c").write_text("sync = on\nmax_rums = 3\n")
    assert 'line 2: unknown setting "max_rums"' in mediatord("--config", tmp_path / "c").stderr


@pytest.mark.parametrize(
    "line",
    [
        "Max_Playouts = “11”",
        "MAX-PLAYOUTS = '11'  # it's \"few\"",
        '"max_playouts": "11",',
        "; limits\n// more\nmax_playouts: 11;",
        "--max-playouts=11, # few",
        'max_playouts\xa0= "11" # not "12"',
    ],
)
def test_a_config_file_is_read_as_people_type_it(line, tmp_path):
    (tmp_path / "c").write_text(line, encoding="utf-16", newline="\r\n")
    assert playout_limit("--config", tmp_path / "c") == 11


def test_marks_round_a_path_are_dropped_unless_it_exists_with_them(tmp_path):
    (tmp_path / "b #2").mkdir()
    for typed, meant in [("“{}/a, b”,", "a, b"), ("{}/a # runs", "a"), ("{}/b #2", "b #2")]:
        (tmp_path / "c").write_text(f"data = {typed.format(tmp_path)}\noperator_token = 'x#,' \n")
        with Daemon("--config", tmp_path / "c") as daemon:
            daemon.get("/v1/games", token="'x#,'").expect(200)
        assert (tmp_path / meant / "mediatord.db").exists()


def test_the_token_may_come_from_a_file(tmp_path):
    (tmp_path / "token").write_text("from-a-file\n")
    with Daemon("--operator-token-file", tmp_path / "token") as daemon:
        daemon.get("/v1/games").expect(401)
        daemon.get("/v1/games", token="from-a-file").expect(200)


def test_the_sample_config_is_valid_and_the_docs_have_every_default(tmp_path):
    sample = re.sub(r"^#(?=\w)", "", mediatord("--sample-config").stdout, flags=re.MULTILINE)
    (tmp_path / "c").write_text(sample)
    assert playout_limit("--config", tmp_path / "c") == 1_000_000
    defaults = re.findall(r"^(\w+) = ?(.*)$", sample, re.MULTILINE)
    assert len(defaults) > 20
    page = (ROOT / "docs/operate/service.md").read_text()
    assert [
        name for name, default in defaults if f"| `{name}` | {default} |".replace("  ", " ") not in page
    ] == []


def test_a_port_in_use_is_a_failure(daemon):
    done = mediatord("--listen", f"127.0.0.1:{daemon.port}")
    assert (done.returncode, "Address already in use" in done.stderr) == (1, True)


def test_all_languages_agree_on_how_many_seats_are_few():
    files = "common/round.h", "client/python/steer_client/_runs/team.py", "web/common/format.js"
    counts = {re.search(r"FEW_SEATS[ =]+(\d+)", (ROOT / file).read_text())[1] for file in files}
    assert len(counts) == 1
