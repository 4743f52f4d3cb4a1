"""One request and its reply on an open connection.

A round is a few small messages, and http.client spends far longer on their headers than the mediator on the
round. So the usual reply, with a length and nothing else of note, is read here. It reads all others.
"""

from __future__ import annotations

import contextlib
import http.client
import io
import re
import socket
from collections.abc import Mapping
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


def exchange(
    connection: http.client.HTTPConnection,
    method: str,
    target: str,
    body: bytes | None,
    headers: Mapping[str, str],
) -> tuple[int, bytes]:
    """The target and the headers, Host among them, must be printable ASCII."""
    sock = connection.sock
    lines = "".join([f"{name}: {value}\r\n" for name, value in headers.items()])
    length = "" if body is None else f"Content-Length: {len(body)}\r\n"
    # A mediator that refuses an upload at its headers hangs up, but has said why.
    with contextlib.suppress(BrokenPipeError, ConnectionResetError):
        sock.sendall(f"{method} {target} HTTP/1.1\r\n{lines}{length}\r\n".encode() + (body or b""))
    data = sock.recv(_CHUNK)
    start = data.find(b"\r\n\r\n") + 4
    head = data[:start].lower()
    status, size = _PLAIN_STATUS.match(data), _LENGTH.search(head)
    if status and size and b"transfer-encoding" not in head and b"close" not in head:
        return int(status[1]), _read_body(sock, data[start:], int(size[1]))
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
