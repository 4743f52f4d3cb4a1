"""A real language model plays Chicken. STEER_CHAT_URL and STEER_CHAT_MODEL name a running server.

It asserts only that the run is sound. What the model did is printed: see docs/evidence/seats.md.
"""

import json
import os
from collections import Counter

import pytest

URL = os.environ.get("STEER_CHAT_URL")


@pytest.mark.skipif(not URL, reason="STEER_CHAT_URL names no server")
def test_a_model_plays_twenty_rounds(mediator, tmp_path):
    from steer_client.chat import ChatLearner

    settings = {"feedback": "trajectory", "playouts": 1, "rounds": 20, "burn_in": 0, "reveal": True}
    run = mediator.create_run("chicken", rule="posted", **settings)
    run.host(2, learner="obedient")
    model = os.environ.get("STEER_CHAT_MODEL", "model")
    options = {"history": 0, "max_tokens": 16, "temperature": 0.7, "seed": 1, "transcripts": tmp_path}
    learner = ChatLearner(run.seat(1), model, URL, **options)
    learner.play()
    summary = run.wait()
    lines = [json.loads(line) for line in learner.transcript.read_text().splitlines()]
    played = [line for line in lines if "played" in line]
    assert summary["rounds"] == len(played) == 20
    assert summary["fallbacks"] == [sum(line["fallback"] for line in played), 0]
    obeyed = sum(line["played"] == line["advice"] for line in played)
    assert summary["players"][0]["obeyed"] == pytest.approx(obeyed / 20)
    print(dict(learner.counts), "paid", summary["players"][0]["payment"] * 20)
    print(Counter((line["advice"], line["played"], line["fallback"]) for line in played))
    print(Counter(line["answer"] for line in lines if "answer" in line).most_common(6))
