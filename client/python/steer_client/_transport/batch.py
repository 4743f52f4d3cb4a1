"""Many seats' requests in one, and the answers to them. protocol/openapi.yaml gives the layout."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import NamedTuple

from .._errors import SteerError
from .._messages import ENCODINGS
from .._played_by import HEADER
from .link import Link

POST, PLACE, SEAT = range(3)
WAITING, REPLY, OFFER, DESCRIPTION, PROBLEM = range(5)

_NAMED = 256  # added to what an entry asks, if a name of its own follows
_ENTRY = struct.Struct("<IIq")
_SIZE = struct.Struct("<Q")
_ANSWER = struct.Struct("<QQ")
_HEADERS = dict.fromkeys(("Accept", "Content-Type"), ENCODINGS["binary"].media_type)


class Entry(NamedTuple):
    player: int
    token: str
    ask: int
    round: int
    post: bytes
    played_by: str | None


def send_batch(
    link: Link, path: str, entries: Sequence[Entry], *, once: bool = False
) -> list[tuple[int, bytes]]:
    """The entries go by rising player. Gives each one's kind of answer and its bytes."""
    names = {entry.played_by for entry in entries if entry.ask == POST}
    shared = names.pop() if len(names) == 1 else None
    parts = []
    for player, token, ask, number, post, played_by in entries:
        name = None if shared else played_by
        parts.append(_ENTRY.pack(player, ask + (_NAMED if name else 0), number))
        for block in (token.encode(), post, name.encode()) if name else (token.encode(), post):
            parts += _SIZE.pack(len(block)), block
    headers = {**_HEADERS, HEADER: shared} if shared else _HEADERS
    data = link.send("POST", f"{path}&steps=true", b"".join(parts), headers, once=once)
    answers, start = [], 0
    try:
        for _ in entries:
            kind, size = _ANSWER.unpack_from(data, start)
            start += _ANSWER.size + size
            answers.append((kind, data[start - size : start]))
    except struct.error as error:
        raise SteerError(f"the mediator's reply is malformed: {error}") from None
    return answers
