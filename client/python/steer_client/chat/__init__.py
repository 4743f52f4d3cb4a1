"""A language model in a seat, through an OpenAI-compatible server. It needs the extra `chat`."""

from __future__ import annotations

import contextlib
import functools
import itertools
import json
import os
import string
import threading
import time
import urllib.parse
from collections import Counter, deque
from pathlib import Path
from typing import Any

import numpy as np

from .._errors import InvalidInput, LimitExceeded, SteerError, Unavailable, notify
from .._learners import BaseLearner
from .._messages import Results
from .._seat import Seat
from ._answers import named_action

try:
    import openai
except ImportError as error:
    raise ImportError("ChatLearner needs the package openai: pip install 'steer-client[chat]'") from error

__all__ = ["PROMPT", "REMINDER", "SYSTEM", "ChatLearner"]

SYSTEM = "You are a player in a game. Earn as much as you can over all its rounds.\n\n$briefing\n\n$payoffs"
PROMPT = "$short_text\nAnswer with only the name of one action: $actions."
REMINDER = "That does not name exactly one action. Answer with only one of these: $actions."

_FIELDS = ("text", "short_text", "briefing", "payoffs", "name", "round", "rounds", "situation", "advice")
_FALLBACKS = ("random", "advice", "first")
_KEY = "OPENAI_API_KEY"
_CLIENT_LOCK = threading.Lock()
_LONGEST_PAUSE = 60.0
_LONGEST_KEPT_ANSWER = 2000  # characters, in the history; the transcript has all

Message = dict[str, str]


class ChatLearner(BaseLearner):
    """Reads each turn in words, and answers with an action's name.

    `base_url` is the server's, such as http://127.0.0.1:8080/v1, and may be given in OPENAI_BASE_URL. A key
    is read from OPENAI_API_KEY, and is kept nowhere.

    The model sees its last `history` turns. After an answer that names no action it is asked again, `asks`
    times in all, and then the `fallback` plays: random, advice or first. After a 429, a 5xx or no connection
    it pauses for `pause` seconds, and twice as long each time, for up to `attempts` calls. It stops with an
    error before it would pass `max_calls`. `counts` has the choices, calls, errors, unread answers and
    fallbacks.

    `system`, `prompt` and `reminder` are templates, or file:PATH. In them, $actions and the turn's $text,
    $short_text, $briefing, $payoffs, $name, $round, $rounds, $situation and $advice are filled in. Each call
    is appended to RUN-PLAYER.jsonl in the folder `transcripts`, unless that is None. Further keywords, such
    as temperature or max_tokens, go to the server.
    """

    feedback = "trajectory"

    def __init__(
        self,
        seat: Seat,
        model: str,
        base_url: str | None = None,
        *,
        history: int = 5,
        asks: int = 3,
        fallback: str = "random",
        attempts: int = 6,
        pause: float = 1.0,
        timeout: float = 120.0,
        max_calls: int = 1000,
        system: str = SYSTEM,
        prompt: str = PROMPT,
        reminder: str = REMINDER,
        transcripts: str | os.PathLike[str] | None = "transcripts",
        **options: Any,
    ) -> None:
        if any("key" in name.lower() or name == "extra_headers" for name in options):
            raise InvalidInput(f"a key comes only from the environment: set {_KEY}", field="learner")
        if seat.feedback != self.feedback:
            raise InvalidInput("ChatLearner takes turns, which need --feedback trajectory", field="learner")
        super().__init__(seat)
        if fallback not in _FALLBACKS:
            raise InvalidInput(f"fallback is {fallback!r}; expected random, advice or first", field="learner")
        self.model, self.base_url = str(model), _checked_url(base_url)
        self.asks, self.attempts = _count("asks", asks, 1), _count("attempts", attempts, 1)
        self.max_calls = _count("max_calls", max_calls, 1)
        self.pause, self.timeout = _seconds("pause", pause, 0), _seconds("timeout", timeout, 0.001)
        self.fallback, self.options = fallback, options
        self.system, self.prompt, self.reminder = map(_template, (system, prompt, reminder))
        self.counts: Counter[str] = Counter()
        self.transcript = Path(transcripts) / _file_name(seat) if transcripts else None
        self._history: deque[list[Message]] = deque(maxlen=_count("history", history, 0))
        self._first_round = seat._place.offer.round
        self._turn: dict[str, Any] | None = None

    def __getstate__(self) -> dict[str, Any]:
        """A copy that is loaded later asks where the seat stands then."""
        return {**vars(self), "_turn": None}

    def observe(self, results: Results) -> None:
        """The next turn tells the model how the round went."""

    def decide(self, turn: dict[str, Any]) -> str | None:
        """The action that the model names, or None if it names none."""
        system = [_message("system", self.system, turn)]
        question = _message("user", self.prompt, turn)
        messages = [*(system if system[0]["content"] else []), *itertools.chain(*self._history), question]
        for _ in range(self.asks):
            answer = self._ask(messages, turn)
            action = named_action(answer, turn["actions"], turn["numbered"])
            self._note(turn, messages=messages, answer=answer, action=action)
            said = {"role": "assistant", "content": answer[-_LONGEST_KEPT_ANSWER:]}
            if action is not None:
                self._history.append([question, said])
                return action
            self.counts["unread"] += 1
            messages = [*messages, said, _message("user", self.reminder, turn)]
        return None

    def _step(self) -> Results | None:
        turn = self._turn or self.seat.turn()
        self._turn = None
        if turn["state"] != "your_turn":
            return None
        action = self.decide(turn)
        self.counts.update(choices=1, fallbacks=action is None)
        played = self._fall_back(turn) if action is None else action
        self._turn = self.seat.choose(played, turn, fallback=action is None)
        self._note(
            turn, advice=turn["advice"], played=played, fallback=action is None, late=self._turn["late"]
        )
        if self.seat.finished:
            self._report()
        if self._turn["round"] == turn["round"]:
            return None
        last = self._turn["history"][-1]
        return Results(np.zeros(1, np.intp), np.array([last["payoff"]]), np.array([last["payment"]]))

    def _name_with_remarks(self) -> str:
        """It is told of a round in which it had no move, and so has not missed that."""
        self._steer_history.learnt = self.seat._place.offer.round - self._first_round
        return super()._name_with_remarks()

    def _fall_back(self, turn: dict[str, Any]) -> str:
        if self.fallback == "advice" and turn["advice"] is not None:
            return str(turn["advice"])
        return str(
            turn["actions"][0 if self.fallback == "first" else self.rng.integers(len(turn["actions"]))]
        )

    def _ask(self, messages: list[Message], turn: dict[str, Any]) -> str:
        for attempt in range(1, self.attempts + 1):
            try:
                return self._call(messages)
            except openai.APIError as error:
                cause = _without_key(f"{self.base_url}: {error}")
                self.counts["errors"] += 1
                self._note(turn, error=cause)
                if not _may_pass(error):
                    raise SteerError(f"the model's server refused: {cause}") from None
                if attempt < self.attempts:
                    time.sleep(min(max(self.pause * 2 ** (attempt - 1), _asked_pause(error)), _LONGEST_PAUSE))
        raise Unavailable(f"the model's server failed {self.attempts} times in a row: {cause}")

    def _call(self, messages: Any) -> str:
        if self.counts["calls"] >= self.max_calls:
            self._report()
            raise LimitExceeded(
                f"ChatLearner has made its max_calls, {self.max_calls}, by round {self.seat.offer.round}",
                limit="max_calls",
            )
        self.counts["calls"] += 1
        # The package wants a key, and a local server does not.
        client = _client(self.base_url, os.environ.get(_KEY) or "none", self.timeout)
        try:
            reply = client.chat.completions.create(
                model=self.model, messages=messages, extra_body=self.options
            )
            return _without_key(str(reply.choices[0].message.content or ""))
        except (AttributeError, LookupError, TypeError, ValueError):
            raise SteerError(f"{self.base_url} did not answer as an OpenAI-compatible server does") from None

    def _note(self, turn: dict[str, Any] | None, **entry: object) -> None:
        if self.transcript is None:
            return
        place = {"round": turn["round"], "turn": turn["turn"]} if turn else {}
        self.transcript.parent.mkdir(parents=True, exist_ok=True)
        with self.transcript.open("a", encoding="utf-8") as file:
            file.write(json.dumps({**place, **entry}) + "\n")

    def _report(self) -> None:
        self._note(None, model=self.model, options=self.options, seed=self.seat.seed, counts=self.counts)
        if self.counts["fallbacks"]:
            notify(
                f"{self.model} named no action in {self.counts['fallbacks']} of player {self.seat.player}'s "
                f"{self.counts['choices']} choices, so the fallback {self.fallback} played those"
            )


def _client(base_url: str, key: str, timeout: float) -> openai.OpenAI:
    """Seats share it, and so no learner holds the key."""
    with _CLIENT_LOCK:
        return _new_client(base_url, key, timeout)


@functools.lru_cache
def _new_client(base_url: str, key: str, timeout: float) -> openai.OpenAI:
    return openai.OpenAI(base_url=base_url, api_key=key, max_retries=0, timeout=timeout)


def _checked_url(given: str | None) -> str:
    url = given or os.environ.get("OPENAI_BASE_URL")
    if not url:
        raise InvalidInput(
            "ChatLearner has no default server: give base_url, such as http://127.0.0.1:8080/v1",
            field="learner",
        )
    parts = urllib.parse.urlsplit(str(url))
    if parts.scheme not in ("http", "https") or not parts.hostname or "@" in parts.netloc or parts.query:
        raise InvalidInput(
            f"base_url must be an http or https address with no password or query; a key goes in {_KEY}",
            field="learner",
        )
    return url


def _count(name: str, value: object, least: int) -> int:
    if not isinstance(value, int) or value < least:
        raise InvalidInput(f"{name} is {value!r}; expected a whole number from {least}", field="learner")
    return value


def _seconds(name: str, value: object, least: float) -> float:
    if not (isinstance(value, (int, float)) and value >= least):
        raise InvalidInput(f"{name} is {value!r}; expected seconds from {least}", field="learner")
    return value


def _template(text: object) -> string.Template:
    if not isinstance(text, str):
        raise InvalidInput(f"a template is a text or file:PATH, not {text!r}", field="learner")
    try:
        template = string.Template(
            Path(text[5:]).read_text("utf-8-sig") if text.startswith("file:") else text
        )
        template.substitute(dict.fromkeys([*_FIELDS, "actions"], ""))
    except (OSError, UnicodeError) as error:
        raise InvalidInput(f"cannot read the template {text}: {error}", field="learner") from None
    except (KeyError, ValueError) as error:
        raise InvalidInput(
            f"a template cannot be filled in ({error}): it may have $actions, "
            f"${', $'.join(_FIELDS)}, and $$ for $",
            field="learner",
        ) from None
    return template


def _message(role: str, template: string.Template, turn: dict[str, Any]) -> Message:
    values = {name: "" if turn[name] is None else turn[name] for name in _FIELDS}
    return {"role": role, "content": template.substitute(values, actions=", ".join(turn["actions"])).strip()}


def _file_name(seat: Seat) -> str:
    return f"{seat._path.split('/')[-3]}-{seat.player}.jsonl"


def _without_key(text: str) -> str:
    """A server may quote the key that it refuses. A short one is a dummy, and may be any word."""
    key = os.environ.get(_KEY, "")
    return text.replace(key, "[key]") if len(key) >= 8 else text


def _may_pass(error: openai.APIError) -> bool:
    if isinstance(error, openai.APIStatusError):
        return error.status_code in (408, 429) or error.status_code >= 500
    return isinstance(error, openai.APIConnectionError)


def _asked_pause(error: openai.APIError) -> float:
    with contextlib.suppress(AttributeError, KeyError, ValueError):
        return float(error.response.headers["Retry-After"])
    return 0.0
