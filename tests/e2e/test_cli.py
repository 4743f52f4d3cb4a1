"""What `steer` prints and writes, and how it refuses, with a private mediator."""

import html
import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest
from e2e.harness import BUILD, ROOT, STEER, environment, steer, steer_json

CHICKEN = ',dare,yield\ndare,"0, 0","7, 2"\nyield,"2, 7","6, 6"\n'
ESCAPES = (
    'EFG 2 R "T\x1b[2J\u009b" { "A\x1b]0;x\x07" "B" }\n'
    'p "" 1 1 "s\x1b[1m" { "l\x1b[31m" "r" } 0\nt "" 1 "" { 2 2 }\nt "" 2 "" { 1 1 }\n'
)


def commands():
    listing = steer("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    return re.findall(r"^  (\w+)", listing, re.MULTILINE)


def test_help_manual_and_completion_name_every_option():
    scripts = [steer("manual").stdout.replace("\\-", "-"), steer("completion", "bash").stdout]
    scripts.append(steer("completion", "zsh").stdout)
    assert {"games", "show", "solve", "run", "create", "learn", "report", "sweep"} <= set(commands())
    for command in commands():
        for word in [command, *re.findall(r"^  (--[\w-]+)", steer(command, "--help").stdout, re.MULTILINE)]:
            assert all(word in script for script in scripts), word
    assert re.fullmatch(r"steer \d+\.\d+\.\d+\n", steer("--version").stdout)
    assert scripts[0].endswith("\\fBmediatord\\fR(1)\n")  # the section in which it is installed


def test_the_docs_name_only_options_that_exist():
    known = steer("manual").stdout.replace("\\-", "-") + " --data --install"
    for page in ["reference/cli.md", "guides/sweeps.md"]:
        for option in re.findall(r"(?<=[ `])--[a-z-]+", (ROOT / "docs" / page).read_text()):
            assert re.search(rf"{option}(?![a-z-])", known), option


@pytest.mark.parametrize(
    ("words", "offers"),
    [
        ("so", ["solve"]),
        ("run chi", ["chicken"]),
        ("run chicken --p-", ["--p-mult"]),
        ("solve chicken --concept efc", ["efcce", "efce"]),
        ("run chicken --feedback = t", ["trajectory"]),
        ("sweep --out ch", ["charts"]),
    ],
)
def test_bash_completes(words, offers, tmp_path):
    (tmp_path / "charts").mkdir()
    script = """source <(steer completion bash); COMP_WORDS=(steer "$@"); COMP_CWORD=$#
        _steer steer "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
    path = environment(PATH=f"{BUILD}/bin:{os.environ['PATH']}")
    output = subprocess.check_output(["bash", "-c", script, "-", *words.split()], env=path, cwd=tmp_path)
    assert sorted(output.decode().split()) == offers


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "no command"),
        ("slove chicken", "did you mean 'solve'"),
        ("run", "needs GAME"),
        ("run chicken kuhn", "takes one GAME"),
        ("run chicken --rouns 5", "did you mean --rounds"),
        ("run chicken --p_mult=5", "did you mean --p-mult"),
        ("run chicken --rounds", "--rounds needs a value"),
        ("run chicken --out --json", "--out needs a value"),
        ("run chicken --json=1", "takes no value"),
        ("show chicken --rounds 5", "does not take --rounds"),
        ("run chicken --p-mult=-1", '--p-mult is "-1"'),
        ("run chicken --concept nash --json", "--concept: unknown concept"),
        ("run chicken --learner cfr --learner cfr --learner cfr", "3 learners"),
        ("run chicken --playouts 1000001", "set MEDIATORD_MAX_PLAYOUTS"),
        ("run chicken --out /dev/null/x", "cannot make the folder /dev/null/x"),
        ("run chicken --target \udcff", "not valid UTF-8"),
        ("solve chiken", "expected kuhn"),
        ("solve chicken.efg", "cannot read chicken.efg: No such file"),
        ("solve games/chicken", "cannot read games/chicken: No such file"),
        ("solve chicken --objective file:absent", "cannot read absent"),
        ("solve chicken --objective file:/dev/null", "/dev/null: "),
        ("solve chicken --advice many", "--advice must be"),
        ("solve chicken --no-solve", "--write-lp"),
        ("create chicken", "--url"),
        ("report ../health --url 127.0.0.1:1", "not a run's id"),
        ("sweep grid.json", "needs --out"),
    ],
)
def test_bad_usage_is_named(words, message, tmp_path):
    done = steer(*words.split(), status=2, cwd=tmp_path)
    assert message in done.stderr and done.stdout == ""
    assert not list(tmp_path.iterdir())


def test_games_and_show():
    assert "items=1" in steer("games").stdout
    assert steer("games", "--names").stdout.split() == [game["name"] for game in steer_json("games")["games"]]
    assert list(steer_json("choices", "rules")) == ["rules"]
    assert re.search(r"terminals +396\n", steer("show", "SHERIFF:items=10").stdout)
    efg = steer("show", "sheriff", "--efg").stdout
    assert steer_json("show", "sheriff", "--efg") == {"efg": efg}
    assert steer_json("show", "-", input=efg)["terminals"] == 72


def test_a_game_is_a_file_only_if_one_holds_it(tmp_path):
    (tmp_path / "kuhn").mkdir()
    (tmp_path / "sheriff").touch()
    (tmp_path / "mine").write_text(CHICKEN, encoding="utf-16")
    (tmp_path / "caf\udce9.csv").write_text(CHICKEN)
    games = ["kuhn", "sheriff", "sheriff:value=1.5,penalty=1/2", "mine", "caf\udce9.csv"]
    assert [steer_json("show", game, cwd=tmp_path)["terminals"] for game in games] == [780, 72, 72, 4, 4]
    assert "standard input: line 1" in steer("show", "-", input="EFG 2 R", status=2).stderr


def test_a_file_past_the_limit_is_not_read(tmp_path):
    with open(tmp_path / "huge.efg", "wb") as file:
        file.truncate(1 << 40)
    assert "MEDIATORD_MAX_GAME_BYTES" in steer("show", tmp_path / "huge.efg", status=2).stderr
    assert "1024" in steer("show", "/dev/zero", status=2, env={"MEDIATORD_MAX_GAME_BYTES": "1KiB"}).stderr
    steer("show", "-", input=CHICKEN, env={"MEDIATORD_MAX_GAME_BYTES": len(CHICKEN)})
    steer("show", "-", input=CHICKEN, env={"MEDIATORD_MAX_GAME_BYTES": len(CHICKEN) - 1}, status=2)


def test_solve_gives_the_advice_in_the_games_labels(tmp_path):
    rows = [line.split() for line in steer("solve", "-", input=CHICKEN).stdout.splitlines()]
    assert ["value", "10.5"] in rows
    assert sorted(rows[-3:]) == [
        ["0.25", "dare", "yield"],
        ["0.25", "yield", "dare"],
        ["0.5", "yield", "yield"],
    ]
    brief, whole = steer("solve", "sheriff").stdout, steer("solve", "sheriff", "--advice", "all").stdout
    assert re.search(r"1 +Smuggler +cargo +load 1", brief) and "--advice all" in brief
    assert len(whole) > len(brief) and "--advice all" not in whole
    assert re.search(r"Plan 1, .*\n +Smuggler +cargo +load 1", steer("solve", "sheriff", "--plans").stdout)

    (tmp_path / "wish").write_text("1\n0\n0\n0\n")
    solved = steer_json(
        "solve", "chicken", f"--objective=file:{tmp_path}/wish", "--write-lp", tmp_path / "lp"
    )
    assert solved["value"] == pytest.approx(1 / 5) == solved["upper_bound"] and solved["terminals"] == 4
    assert (tmp_path / "lp").read_text().rstrip().endswith("ENDATA")


def test_a_solve_that_runs_out_of_time_is_no_fault_of_the_input():
    limit = {"MEDIATORD_MAX_SOLVE_SECONDS": 0.01}
    done = steer("solve", "battleship", "--concept", "comm", "--json", status=1, env=limit)
    assert "set MEDIATORD_MAX_SOLVE_SECONDS" in done.stderr and done.stdout == ""


@pytest.mark.parametrize("words", ["show", "solve", "solve --plans", "solve --json", "run --rounds 20"])
def test_labels_are_inert(words):
    output = steer(*words.split(), "-", input=ESCAPES).stdout
    assert "]0;x" in output and not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f]", output)


@pytest.mark.parametrize(
    ("words", "said", "unsaid"),
    [
        (
            "",
            r"100% of plays obeyed.*settled in\s+round\s+\d+.*optimum +10.5\n +last tenth +10.5 ",
            "regret of",
        ),
        ("--rule none", r"did not\s+settle.*Nothing was paid.*kept\s+leaving", "budget"),
        ("--budget 35", r"budget\s+of\s+35\s+ran\s+short", "Nothing"),
        ("--learner random --learner cfr+", "regret of Player 1 .* not be vanishing", "regret of Player 2"),
        (
            "--rule normal-form --alpha theory",
            r"at most +measured.*directness gap +[\d.]+ +[\d.]+\n",
            "beyond",
        ),
        ("--concept none", "without advice", "optimum"),
        ("--feedback trajectory --playouts 5", "ixomd", "regret"),
    ],
)
def test_the_summary_says_what_happened(words, said, unsaid):
    done = steer("run", "chicken", "--rounds=300", *words.split())
    assert re.search(said, done.stdout, re.DOTALL) and unsaid not in done.stdout and done.stderr == ""


def test_the_reports_command_reproduces_its_files(tmp_path):
    game = tmp_path / "it's a $game.csv"
    game.write_text(CHICKEN)
    out = tmp_path / "deep" / "out"
    words = ["run", game, "--learner", "mwu:start=random", "--seed", 7, "--rounds", 50, "--out", out]
    printed = steer(*words, "--json").stdout
    files = {path.name: path.read_text() for path in out.iterdir()}
    assert sorted(files) == ["outcomes.csv", "players.csv", "report.html", "rounds.csv", "summary.json"]
    assert files["summary.json"] == printed
    assert files["rounds.csv"].startswith("round,objective,directness_gap,alpha,payment_1,payment_2\n1,")
    assert re.search(r'"rule": ?"none"', files["report.html"])

    shutil.rmtree(out)
    command = html.unescape(re.search(r'id="command">(.*?)<', files["report.html"])[1])
    assert "unpaid" not in steer(*shlex.split(command)[1:], "--no-baseline").stdout
    assert (out / "rounds.csv").read_text() == files["rounds.csv"]
    assert not re.search(r'"rule": ?"none"', (out / "report.html").read_text())


def test_the_private_mediator_leaves_a_services_settings_alone(tmp_path):
    names = ["DATA", "CONFIG", "TLS_CERT", "TLS_KEY", "OPERATOR_TOKEN_FILE", "LISTEN", "OPERATOR_TOKEN"]
    steer("run", "chicken", "--rounds", 5, env={f"MEDIATORD_{name}": tmp_path / name for name in names})
    assert not list(tmp_path.iterdir())
    assert "MEDIATORD_MAX_DEPTH" in steer("games", status=2, env={"MEDIATORD_MAX_DEPTH": "deep"}).stderr


def test_the_mediator_is_found_on_the_path(tmp_path):
    alone = shutil.copy(STEER, tmp_path)
    for folder, status in [(Path(STEER).parent, 0), (tmp_path, 1)]:
        done = subprocess.run([alone, "games"], env=environment(PATH=folder), capture_output=True, text=True)
        assert done.returncode == status and ("cannot start mediatord" in done.stderr) == bool(status)


def test_a_concept_is_echoed_as_it_was_asked_for_or_the_difference_is_told():
    done = steer("solve", "chicken", "--concept", "CE")
    assert "the optimal ce for" in done.stdout and not done.stderr
    assert steer_json("solve", "sheriff", "--concept", "cce")["concept"] == "cce"
    done = steer("solve", "sheriff", "--concept", "ce")
    assert "the optimal efce for" in done.stdout and done.stderr.count("concept ce is taken as efce") == 1


def test_a_label_that_starts_with_at_gets_no_second_one():
    advice = steer("solve", "ridesharing", "--advice", "all").stdout
    assert "Driver 1 at 0 (other at 0) was advised" in advice and "at at" not in advice


@pytest.mark.parametrize("seed", [2**53 + 1, 2**63 - 1])
def test_a_long_seed_keeps_its_digits(seed, tmp_path, mediator):
    summary = steer_json("run", "chicken", "--rounds", 2, "--seed", seed, "--out", tmp_path)
    assert summary["settings"]["seed"] == seed and f"--seed {seed}" in (tmp_path / "report.html").read_text()
    run = mediator.create_run("chicken", seed=seed)
    run.delete()
    assert run.settings["seed"] == seed
    assert f"up to {2**63 - 1}" in steer("run", "chicken", "--seed", seed + 2**63, status=2).stderr
