"""One request and its reply on an open connection.

A round is a few small messages, and http.client spends far longer on their headers than the mediator on the
round. So the usual reply, with a length and nothing else of note, is read here. It reads all others.
"""

from __future__ import annotations

import functools
import http.client
import io
import re
import socket
import struct
import sys
from typing import Any

_CHUNK = 1 << 16
_PLAIN_STATUS = re.compile(rb"HTTP/1\.1 (20[0-2]) ")
_LENGTH = re.compile(rb"\r\ncontent-length: (\d{1,15})\r\n")


class _FinalResponse(http.client.HTTPResponse):
    """Skips every interim reply, such as 103 Early Hints. http.client skips only 100."""

    def begin(self) -> None:
        super().begin()
        while http.client.SWITCHING_PROTOCOLS < self.status < http.client.OK:
            self.headers = None  # type: ignore[assignment]  # marks it as not begun
            super().begin()


class _Resumed(io.RawIOBase):
    """A socket's stream, with the bytes put back that were already taken from it."""

    def __init__(self, taken: bytes, source: socket.socket) -> None:
        self._taken = io.BytesIO(taken)
        self._source = source

    def readable(self) -> bool:
        return True

    def readinto(self, space: Any) -> int:
        return self._taken.readinto(space) or self._source.recv_into(space)

    def makefile(self, mode: str) -> io.BufferedIOBase:
        return io.BufferedReader(self)


def set_timeout(sock: socket.socket, seconds: float | None) -> None:
    """Python's own timeout polls before each send and receive, which doubles a request's system calls."""
    if sys.platform != "linux" or type(sock) is not socket.socket:
        sock.settimeout(seconds)
        return
    whole, part = divmod(seconds or 0, 1)
    sock.settimeout(None)
    for option in socket.SO_RCVTIMEO, socket.SO_SNDTIMEO:
        sock.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", int(whole), int(part * 1e6)))


@functools.lru_cache(64)
def _read_head(head: bytes) -> tuple[int, int] | None:
    """The status and the length of a usual reply. Within a second, replies repeat their heads."""
    lower = head.lower()
    status, size = _PLAIN_STATUS.match(head), _LENGTH.search(lower)
    is_plain = b"transfer-encoding" not in lower and b"close" not in lower
    return (int(status[1]), int(size[1])) if status and size and is_plain else None


def exchange(
    connection: http.client.HTTPConnection,
    method: str,
    target: str,
    body: bytes | None,
    headers: str,
) -> tuple[int, bytes]:
    """`headers` has whole lines, Host among them. They and the target must be printable ASCII."""
    sock = connection.sock
    length = "" if body is None else f"Content-Length: {len(body)}\r\n"
    try:  # noqa: SIM105 (suppress is slow)
        sock.sendall(f"{method} {target} HTTP/1.1\r\n{headers}{length}\r\n".encode() + (body or b""))
    except (BrokenPipeError, ConnectionResetError):
        pass  # a mediator that refuses an upload at its headers hangs up, but has said why
    data = sock.recv(_CHUNK)
    start = data.find(b"\r\n\r\n") + 4
    if usual := _read_head(data[:start]):
        status, size = usual
        return status, data[start:] if len(data) == start + size else _read_body(sock, data[start:], size)
    with _FinalResponse(_Resumed(data, sock), method=method) as response:  # type: ignore[arg-type]
        response.begin()
        reply = response.read()
    if response.will_close:
        connection.close()
    return response.status, reply


def _read_body(sock: socket.socket, start: bytes, size: int) -> bytes:
    parts, left = [start[:size]], size - len(start)
    while left > 0:
        parts.append(sock.recv(min(left, 16 * _CHUNK)))
        if not parts[-1]:
            raise http.client.IncompleteRead(b"", left)
        left -= len(parts[-1])
    return b"".join(parts)
