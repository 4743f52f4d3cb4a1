"""ChatLearner, against a mock of an OpenAI-compatible server."""

import json
import pickle
import sys
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from e2e.harness import steer

import steer_client as client
from steer_client import chat
from steer_client.chat._answers import named_action

ONE_PLAY = {"feedback": "trajectory", "playouts": 1, "rule": "posted", "burn_in": 0}
KEY = "a-key-for-the-mock-only"


class Model(BaseHTTPRequestHandler):
    """Gives the next of the server's `script`, an answer or a status, and then the advice."""

    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.server.requests.append(body | {"key": self.headers["Authorization"]})
        asked = next(
            message["content"] for message in reversed(body["messages"]) if "Round" in message["content"]
        )
        step = self.server.script.pop(0) if self.server.script else asked.split("advice: ")[1].split(".")[0]
        reply = {"choices": [{"message": {"role": "assistant", "content": step}}]}
        if isinstance(step, int):
            reply = {"error": {"message": f"not with {self.headers['Authorization']}"}}
        text = json.dumps(reply).encode()
        self.send_response(step if isinstance(step, int) else 200)
        self.send_header("Content-Type", "application/json")
        self.send_header("Content-Length", str(len(text)))
        self.send_header("Retry-After", "3" if step == 429 else "soon")
        self.end_headers()
        self.wfile.write(text)

    def log_message(self, *_):
        pass


@pytest.fixture
def model(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("OPENAI_API_KEY", KEY)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("OPENAI_BASE_URL", raising=False)
    with ThreadingHTTPServer(("127.0.0.1", 0), Model) as server:
        server.script, server.requests = [], []
        server.url = f"http://127.0.0.1:{server.server_port}/v1"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def seated(mediator, model, rounds=4, **options):
    run = mediator.create_run("chicken", rounds=rounds, briefing="Two cars meet.", **ONE_PLAY)
    run.host(2, learner="obedient")
    return run, chat.ChatLearner(run.seat(1), "mock", **({"base_url": model.url} | options))


@pytest.mark.parametrize(
    ("answer", "action"),
    [
        ("**Stay**.", "stay"),
        ("2", "stay out"),
        ("I will stay out, as advised.", "stay out"),
        ("<think>go or stay?</think>\nGo", "go"),
        ("To go is worse than to stay.\nAction: stay", "stay"),
        ("go or stay", None),
        ("I will not go.", None),
        ("going", None),
        ("4", None),
        ("<think>go", None),
        ("", None),
        ("Suppose I go.</think>", None),
        ("go or stay?</think>I will go", "go"),
        ("Anything but go", None),
        ("Action: 1\nI hope that they go", None),
    ],
)
def test_an_answer_is_read_only_if_it_is_clear(answer, action):
    assert named_action(answer, ["stay", "stay out", "go"], True) == action


def test_a_number_is_a_name_where_names_are_numbers():
    answers = "1", "I offer 10.", "1.5", "-1", "3"
    assert [named_action(text, ["10", "2", "1"], False) for text in answers] == ["1", "10", None, None, None]


def test_an_article_or_a_part_of_a_route_is_no_action():
    answers = "I need a moment.", "A hard choice.", "I choose A.", "I take B as advised", "a"
    assert [named_action(text, ["A", "B"], True) for text in answers] == [None, None, "A", "B", "A"]
    assert named_action("I take 1-2-3", ["1-2", "1-4-2"], True) is None


def test_a_model_plays_with_a_bounded_history_and_its_key_is_kept_nowhere(mediator, model):
    run, learner = seated(mediator, model, rounds=6, history=2, temperature=0)
    learner.play()
    summary = run.wait()
    assert summary["average"]["obeyed"] == 1 and summary["fallbacks"] == [0, 0]
    assert summary["played_by"][0].startswith("python:steer_client:ChatLearner:model=mock")
    assert [len(request["messages"]) for request in model.requests] == [2, 4, 6, 6, 6, 6]
    first = model.requests[0]
    assert (first["key"], first["temperature"]) == (f"Bearer {KEY}", 0)
    assert "Two cars meet." in first["messages"][0]["content"]
    lines = [json.loads(line) for line in learner.transcript.read_text().splitlines()]
    assert [line["messages"] for line in lines if "answer" in line] == [
        sent["messages"] for sent in model.requests
    ]
    assert KEY.encode() not in pickle.dumps(learner) + learner.transcript.read_bytes()


def test_bad_answers_are_asked_again_and_then_fall_back(mediator, model, caplog):
    model.script = ["hmm", "yield", None, "dare or yield", "swerve"]
    run, learner = seated(mediator, model, fallback="first")
    learner.play()
    assert learner.counts == {"calls": 7, "unread": 4, "choices": 4, "fallbacks": 1}
    assert "does not name exactly one action" in model.requests[1]["messages"][-1]["content"]
    assert [entry["moves"][0]["action"] for entry in run.seat(1).turn()["history"][:2]] == ["yield", "dare"]
    summary = run.wait()
    assert summary["fallbacks"] == [1, 0] and "fell back" in summary["notices"][-1]
    assert "named no action in 1 of player 1's 4 choices" in caplog.text


def test_it_backs_off_and_gives_up_on_errors(mediator, model, monkeypatch):
    pauses = []
    monkeypatch.setattr(chat, "time", type("Clock", (), {"sleep": pauses.append}))
    model.script = [429, 500, 503, "dare", 502, 502, 502, 502, 401]
    _, learner = seated(mediator, model, attempts=4, pause=0.5)
    with pytest.raises(client.Unavailable, match="failed 4 times"):
        learner.play()
    assert pauses == [3, 1, 2, 0.5, 1, 2]
    with pytest.raises(client.SteerError, match=r"refused.*\[key\]"):
        learner.play()
    assert len(pauses) == 6 and KEY not in learner.transcript.read_text()


def test_the_cap_counts_every_call(mediator, model):
    model.script = [500, "hmm"]
    _, learner = seated(mediator, model, max_calls=4, pause=0)
    with pytest.raises(client.LimitExceeded, match="max_calls, 4, by round 3"):
        learner.play()
    assert len(model.requests) == 4


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"base_url": None}, "no default server"),
        ({"base_url": "http://me:secret@127.0.0.1/v1"}, "no password"),
        ({"api_key": "secret"}, "only from the environment"),
        ({"prompt": "$nothing"}, "nothing"),
        ({"prompt": "file:absent.txt"}, "cannot read"),
        ({"history": -1}, "history is -1"),
        ({"pause": "1s"}, "pause is '1s'"),
        ({"timeout": 0}, "timeout is 0"),
        ({"system": None}, "a template is a text"),
    ],
)
def test_bad_options_are_refused(mediator, model, options, words):
    with pytest.raises(client.InvalidInput, match=words):
        seated(mediator, model, **options)
    assert model.requests == []


def test_a_sweep_names_it_with_a_prompt_of_its_own(model, installed, tmp_path):
    (tmp_path / "prompt.txt").write_text("Round $round costs $$1. The advice: $advice.")
    learner = f"python:steer_client.chat:ChatLearner:model=mock,base_url={model.url},prompt=file:prompt.txt"
    sweep = {"game": "sheriff", "rounds": 3, "learner": [learner, "obedient"], "vary": {"alpha": [0.1]}}
    (tmp_path / "sweep.json").write_text(json.dumps(ONE_PLAY | sweep))
    variables = {"STEER_PYTHON": sys.executable}
    steer("sweep", "sweep.json", "--out", "out", "--no-baseline", env=variables)
    assert model.requests[0]["messages"][-1]["content"].startswith("Round 1 costs $1. ")
    header, row = (line.split(",") for line in (tmp_path / "out/sweep.csv").read_text().splitlines())
    assert dict(zip(header, row, strict=True))["tail_obeyed"] == "1"


def test_many_seats_play_from_one_process(mediator, model):
    run = mediator.create_run("el-farol:players=18,seats=10", rounds=2, **ONE_PLAY)
    summary = run.play(lambda seat: chat.ChatLearner(seat, "mock", model.url, transcripts=None))
    assert summary["average"]["obeyed"] == 1 and len(model.requests) == 36


@pytest.mark.parametrize("nothing", [None, False])
def test_transcripts_can_be_turned_off(mediator, model, nothing):
    run = mediator.create_run("chicken", rounds=1, **ONE_PLAY)
    assert chat.ChatLearner(run.seat(1), "mock", model.url, transcripts=nothing).transcript is None
