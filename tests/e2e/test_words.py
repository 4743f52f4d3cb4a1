"""A seat's turn in words."""

import base64
import json

import pytest
from e2e.harness import ROOT, Daemon, steer, wait_until

ONE_PLAY = {"feedback": "trajectory", "playouts": 1, "rule": "posted", "burn_in": 0}
CHICKEN = ',dare,yield\ndare,"0, 0","7, 2"\nyield,"2, 7","6, 6"\n'
# Guess calls a coin that Flip has called before, unseen. Flip's payoffs are to be filled in.
HIDDEN = """EFG 2 R "" { "Flip" "Guess" }
p "" 1 1 "" { "heads" "tails" } 0
p "" 2 1 "calling" { "left" "right" } 0
t "" 1 "" { %d 3 }
t "" 2 "" { %d 0 }
%s
p "" 2 1 0
t "" 3 "" { %d 3 }
t "" 4 "" { %d 0 }
"""


def turn(run, player, action=None, query="wait=0", **more):
    body = None if action is None else {"action": action, **more}
    return run.seat_request(player, f"/turn?{query}", body)


def against_learners(daemon, **settings):
    run = daemon.create(**(ONE_PLAY | settings))
    daemon.post(f"{run.path}/learners", {"players": list(range(2, len(run.tokens) + 1))}).expect(200)
    return run


def play(run, choose):
    """All of seat 1's turns, the last of which says that the run has finished."""
    turns = [turn(run, 1, query="wait=60").expect(200).json]
    while turns[-1]["state"] == "your_turn":
        turns.append(turn(run, 1, choose(turns[-1]), "wait=60").expect(200).json)
    return turns


@pytest.mark.parametrize(
    "settings",
    [
        {"game": "chicken"},
        {"game": "chicken", "rule": "trajectory", "playouts": 3},
        {"game": "chicken", "concept": "none", "rule": "none"},
        {"game": "sheriff", "rule": "top-up"},
        {"game": "kuhn:players=2", "concept": "comm"},
        {"game": "el-farol:players=20,seats=12", "ledger": "seats"},
        {"game": "public-goods:players=4", "concept": "cce", "payment_cost": 0.1},
        {
            "game_text": (ROOT / "docs/examples/Riverton_net.tntp").read_text(),
            "trips_text": (ROOT / "docs/examples/Riverton_trips.tntp").read_text(),
        },
    ],
    ids=lambda settings: "-".join(str(value)[:12] for value in settings.values()),
)
def test_what_a_turn_promises_is_paid_in_every_kind_of_game(daemon, settings):
    run = against_learners(daemon, rounds=6, reveal=True, **settings)
    chosen = {}

    def choose(now):
        action = now["advice"] if now["round"] % 2 and now["advice"] else now["actions"][-1]
        chosen[now["round"]] = now["payments"][now["actions"].index(action)]
        assert now["payoffs"] and all(name in now["text"] for name in now["actions"])
        return action

    last = play(run, choose)[-1]
    assert last["state"] == "finished" and [entry["round"] for entry in last["history"]] == [1, 2, 3, 4, 5, 6]
    assert all(entry["revealed"] for entry in last["history"])
    for entry in last["history"] if last["playouts"] == 1 else []:
        promised = chosen[entry["round"]]
        assert promised["least"] - 1e-9 <= entry["payment"] <= promised["most"] + 1e-9
    if "game" in settings:
        mean = run.read()["summary"]["players"][0]
        earned = {"rounds": 6, "payoff": 6 * mean["utility"], "payment": 6 * mean["payment"]}
        assert last["earnings"] == pytest.approx(earned)
    assert turn(run, 1).json == last


def hidden_turns(daemon, payoffs, flips, dawdles=False, **settings):
    """What Guess is shown, when Flip has these payoffs and makes these moves, some of them in two steps."""
    text = HIDDEN % (*payoffs[:2], 'p "" 1 2 "" { "on" } 0' * dawdles, *payoffs[2:])
    run = daemon.create(
        game_text=text, concept="none", rounds=len(flips), **(ONE_PLAY | {"rule": "none"} | settings)
    )
    shown = []
    for flip, call in zip(flips, ["left", "right", "left"], strict=True):
        shown.append(turn(run, 2).body)
        now = turn(run, 1, query="wait=60").expect(200).json
        turn(run, 1, flip, turn=now["turn"])
        if dawdles and flip == "tails":
            shown_between = turn(run, 2).body
            assert shown_between == shown[-1]
            turn(run, 1, "on")
        shown.append(turn(run, 2).expect(200).body)
        turn(run, 2, call)
    return [*shown, turn(run, 2).expect(200).body]


def test_a_turn_is_the_same_whatever_its_seat_may_not_know(daemon):
    usual = hidden_turns(daemon, (0, 1, 2, 3), ["heads"] * 3)
    assert hidden_turns(daemon, (3, 3, 0, 1), ["heads"] * 3) == usual
    assert hidden_turns(daemon, (0, 1, 2, 3), ["tails", "heads", "tails"], seed=9) == usual
    assert hidden_turns(daemon, (2, 1, 2, 0), ["tails"] * 3, dawdles=True) == usual
    revealed = [hidden_turns(daemon, (0, 1, 2, 3), [flip] * 3, reveal=True) for flip in ("heads", "tails")]
    assert revealed[0][:2] == revealed[1][:2] and b"Flip played tails and got 2" in revealed[1][2]
    assert b"Flip tails, Guess right: Flip gets 3, Guess gets 0" in revealed[0][0]


def test_a_paid_turn_tells_nothing_of_the_other_seat_s_advice_or_moves(daemon):
    """In Chicken's best advice, a seat that is told to yield cannot tell what the other was told."""
    seen = {}
    for seed in range(12):
        run = daemon.create(game="chicken", rounds=1, seed=seed, **ONE_PLAY)
        turn(run, 2)
        other = turn(run, 1).json
        turn(run, 1, other["actions"][seed % 2])
        ours = turn(run, 2)
        seen.setdefault(ours.json["advice"], set()).add((ours.body, other["advice"]))
    assert len({body for body, _ in seen["yield"]}) == 1 and len(seen["yield"]) == 2


def test_an_action_is_played_once_and_only_for_the_turn_that_was_seen(daemon):
    run = daemon.create(game="chicken", rounds=3, **ONE_PLAY)
    assert turn(run, 1).expect(202).json["state"] == "waiting"
    turn(run, 2).expect(202)
    turn(run, 1).expect(200)
    assert '"dare", "yield"' in turn(run, 1, "swerve").expect(422).json["detail"]
    for bad in b"", b"{}", b'{"action": true}', b'{"action": "dare", "turn": "x"}', b"\xff", b"3", b"0":
        assert run.seat_request(1, "/turn?wait=0", bad).status in (400, 422)
    turn(run, 1, "dare", turn="2.1.1").expect(409)
    for _ in range(2):
        assert turn(run, 1, " DARE").expect(202).json["state"] == "waiting"
    turn(run, 1, "yield").expect(409)
    run.seat_request(2, "/turn?wait=0", b"2").expect(202)
    again = turn(run, 1, " DARE").expect(200).json
    assert (again["round"], again["moves_made"], again["history"][0]["payoff"]) == (2, 0, 7)


def test_a_number_that_is_a_name_is_never_a_position(daemon):
    game = CHICKEN.replace("dare", "2").replace("yield", "1")
    run = against_learners(daemon, game_text=game, labels="both", rounds=1)
    first, last = play(run, lambda now: 1)
    assert (
        first["actions"] == ["2", "1"]
        and not first["numbered"]
        and "1. " not in first["text"].split("\n")[-3]
    )
    assert last["history"][0]["moves"][0]["action"] == "1"


def test_a_late_answer_is_not_played_and_the_diary_outlasts_a_kill(tmp_path):
    with Daemon("--data", tmp_path) as daemon:
        run = against_learners(daemon, game="chicken", rounds=10**6, deadline=0.2)
        assert turn(run, 1, query="peek=true").json["state"] == "not_begun"
        turn(run, 1, query="wait=60")
        wait_until(lambda: run.read()["round"] > 2)
        late = turn(run, 1, "dare", "wait=60").expect(200).json
        assert late["late"] and late["absent"] >= 2 and "came after the deadline" in late["text"]
        assert all(entry["absent"] and entry["payment"] == 0 for entry in late["history"])
        for stop in daemon.kill, daemon.stop:
            stop()
            daemon.start()
            assert turn(run, 1, query="wait=60").json["history"][: len(late["history"])] == late["history"]


def test_a_briefing_and_labels_stay_text(daemon):
    briefing = "Drive.\r\n\r\nCarefully, \x1b[31mé<b>"
    encoded = base64.b64encode(briefing.encode("utf-16")).decode()
    for key, value in ("briefing", briefing), ("briefing_text", briefing), ("briefing_base64", encoded):
        run = against_learners(daemon, game_text=CHICKEN.replace("dare", "d\x1bre"), **{key: value})
        text = turn(run, 1, query="wait=60&format=text").expect(200).body.decode()
        assert text.startswith("Drive.\n\nCarefully, ") and "é<b>" in text and "\x1b" not in text
        assert json.loads(turn(run, 1).body)["text"] == text
    for settings in (
        {"briefing": "x" * 20000},
        {"briefing": "x", "briefing_text": "y"},
        {"reveal": True, "feedback": "full"},
    ):
        daemon.post("/v1/runs", {"game": "chicken", "feedback": "trajectory"} | settings).expect(422)
    assert "--feedback trajectory" in turn(daemon.create(game="chicken"), 1).expect(409).json["detail"]


def test_the_terminal_plays_a_seat_that_the_command_has_handed_on(daemon):
    run = daemon.create(game="chicken", rounds=3, briefing="Drive.", **ONE_PLAY)
    url = {"STEER_URL": daemon.url}
    assert (
        "now plays seat 2." in steer("host", run.id, "--player", 2, "--learner", "obedient", env=url).stdout
    )
    assert "has 2 seats" in steer("host", run.id, "--player", "1-3", env=url, status=2).stderr
    assert "steer token" in steer("host", run.id, "--learner", "python:mine:Mine", env=url, status=2).stderr
    token = steer("token", run.id, "--player", 1, env=url).stdout.split("&token=")[1].strip()
    command = ["play", "--run", run.id, "--player", 1]
    steer(*command, env=url | {"STEER_TOKEN": run.tokens[0]}, input="", status=1)
    begun = steer(*command, env=url | {"STEER_TOKEN": token}, input="swerve\n\nYield\n", status=1)
    assert '"swerve" is no action' in begun.stderr and "the input ended in round 2" in begun.stderr
    assert begun.stdout.count("Drive.") == begun.stdout.count("Round 1 of 3") == 1
    ended = json.loads(steer(*command, "--json", env=url | {"STEER_TOKEN": token}, input="1\r\n2").stdout)
    assert [entry["moves"][0]["action"] for entry in ended["history"]] == ["yield", "dare", "yield"]
    assert run.read()["summary"]["played_by"] == ["steer play", "obedient"]


def test_a_summary_of_few_plays_says_how_few():
    done = steer("run", "chicken", "--feedback", "trajectory", "--playouts", 1, "--rounds", 20, "--hosted")
    text = " ".join(done.stdout.split())
    assert "In 20 rounds, " in text and "only 20 plays" in text and "rest on 2 plays" in text
    assert "at the end" not in text and "kept leaving" not in text
    assert "first 10 of the 20 rounds unpaid" in done.stderr and "--rule posted" in done.stderr


def test_a_repeated_game_is_told_step_by_step(daemon):
    run = against_learners(daemon, game_text=CHICKEN, horizon=3, rounds=2, reveal=True, learner="obedient")
    turns = play(run, lambda now: now["advice"])
    assert len(turns) == 7 and "plays dare and gets 0" in turns[0]["text"]
    step = turns[1]["moves"][0]
    promised = turns[0]["payments"][turns[0]["actions"].index(step["action"])]
    assert step["payment"] == promised["most"] > 0 and f"(payoff {step['payoff']:g}, paid" in turns[1]["text"]
    for entry in turns[-1]["history"]:
        for key in "payoff", "payment":
            assert entry[key] == pytest.approx(sum(move[key] for move in entry["moves"]))


def test_the_terminal_shows_the_payoffs_of_each_new_state(daemon):
    states = "state,a_N,a_S,u_N,u_S,to_state\none,x,x,1,1,two\none,y,x,0,0,two\ntwo,x,x,41,1,\ntwo,y,x,0,0,\n"
    run = against_learners(daemon, game_text=states, rounds=1, reveal=True)
    variables = {"STEER_URL": daemon.url, "STEER_TOKEN": run.tokens[0]}
    shown = steer("play", "--run", run.id, "--player", 1, env=variables, input="y\ny\n").stdout
    assert shown.count("The payoffs of this step:") == 2 and "N plays x and gets 41" in shown
