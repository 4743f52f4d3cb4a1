"""Kept connections to a mediator, which ask again on "not yet" and reconnect with backoff.

Sending a request twice is safe: a seat's posts are idempotent, and creating or extending a run carries a key.
"""

from __future__ import annotations

import base64
import contextlib
import http.client
import ipaddress
import json
import os
import random
import re
import secrets
import socket
import ssl
import threading
import time
import urllib.parse
import urllib.request
import weakref
from dataclasses import dataclass
from typing import Any

from .._errors import InvalidInput, SteerError, Unavailable, from_problem
from .._messages import ENCODINGS, JSON
from .exchange import exchange, set_timeout
from .fork import renew_after_fork

# An address that has never answered is likely wrong. A mediator that has is worth a long wait.
_FIRST_PATIENCE = 10.0
_LATER_PATIENCE = 600.0
_MOST_SECONDS = 1e9
_LEAST_TIMEOUT = 0.1
_LONGEST_HOLD = 20.0
_FIRST_PAUSE = 0.05
_LONGEST_PAUSE = 2.0
_PASSING_STATUSES = (408, 502, 503, 504)
_OWN_PASSING_CODES = ("unavailable", "limit", "no_memory")


@dataclass(frozen=True)
class Endpoint:
    """Where a mediator is, and how to talk to it."""

    url: str
    ca_file: str | None
    patience: float | None
    timeout: float
    encoding: str

    def __post_init__(self) -> None:
        for name, least in (("patience", 0), ("timeout", _LEAST_TIMEOUT)):
            seconds = getattr(self, name)
            if seconds is not None and not least <= seconds <= _MOST_SECONDS:
                raise InvalidInput(
                    f"{name} is {seconds}; expected seconds, from {least} to {_MOST_SECONDS:g}", field=name
                )
        if self.encoding not in ENCODINGS:
            raise InvalidInput(f"the encoding is binary or json, not {self.encoding!r}", field="encoding")

    @property
    def hold(self) -> float:
        """How long the mediator may hold a request: it must say "not yet" before it is taken for dead."""
        return min(self.timeout / 2, _LONGEST_HOLD)


class NotYet(Exception):
    """The mediator has the request, and no answer so far."""


class Link:
    """Requests under one token. Threads may share it: each request borrows a connection.

    A copy, made by a fork or a pickle, opens connections of its own.
    """

    def __init__(self, endpoint: Endpoint, token: str | None) -> None:
        self.endpoint = endpoint
        self.token = token
        self._address = _parse_url(endpoint.url)
        self._proxy = _find_proxy(self._address)
        self._tls = _tls_context(endpoint.ca_file) if self._address.scheme == "https" else None
        self._prefix = self._address.path.rstrip("/")
        self._headers = {"Host": self._address.netloc, "Accept": JSON, **_authorization(token)}
        if self._proxy and not self._tls:
            self._prefix = endpoint.url.rstrip("/")
            self._headers.update(_proxy_authorization(self._proxy))
        self._has_answered = False
        self._last_headers: tuple[dict[str, str] | None, str] = (None, "")
        self._start_unconnected()
        renew_after_fork(self)

    def __reduce__(self) -> tuple[object, ...]:
        return Link, (self.endpoint, self.token), {"_has_answered": self._has_answered}

    def after_fork(self) -> None:
        for connection in (*self._idle, *self._busy):
            if connection.sock is not None:
                with contextlib.suppress(OSError):  # it may have been closing
                    os.close(connection.sock.detach())
        self._start_unconnected()

    def send(
        self,
        method: str,
        path: str,
        body: bytes | None = None,
        headers: dict[str, str] | None = None,
        *,
        slow: bool = False,
        once: bool = False,
    ) -> bytes:
        """The body of a success. A problem document is raised. A `slow` request has no timeout.

        "Not yet" is asked again, or with `once` raises NotYet.
        """
        timeout = None if slow else self.endpoint.timeout
        lines = self._lines_for(headers)
        away_since, pause = None, 0.0
        while True:
            try:
                status, reply = self._exchange(method, self._prefix + path, body, lines, timeout)
            except Unavailable:
                away_since = away_since or time.monotonic()
                left = away_since + self._patience() - time.monotonic()
                # The first retry is free: a kept connection may only have gone stale.
                if pause and left <= 0:
                    raise
                self._cancelled.wait(min(pause * random.uniform(0.5, 1), left))
                pause = min(max(2 * pause, _FIRST_PAUSE), _LONGEST_PAUSE)
                continue
            if status != http.client.ACCEPTED:
                return reply
            if once:
                raise NotYet
            away_since, pause = None, 0.0

    def get(self, path: str, **query: object) -> Any:
        return parse_json(self.send("GET", f"{path}?{urllib.parse.urlencode(query)}" if query else path))

    def post(self, path: str, body: bytes) -> dict[str, Any]:
        """An operator's JSON request, under a new key that makes a repeat harmless."""
        headers = {"Content-Type": JSON, "Idempotency-Key": secrets.token_hex(16)}
        return dict(parse_json(self.send("POST", path, body, headers, slow=True)))

    def close(self) -> None:
        """Drops the idle connections. A later request opens a new one."""
        with self._lock:
            _close_all(self._idle)

    def cancel(self, reason: str) -> None:
        """Makes every request fail from now on, those that other threads wait for too."""
        with self._lock:
            self._cancel_reason = reason
            self._cancelled.set()
            for connection in self._busy:
                with contextlib.suppress(OSError, AttributeError):  # it may be closing at this moment
                    connection.sock.shutdown(socket.SHUT_RDWR)
        self.close()

    def _start_unconnected(self) -> None:
        self._idle: list[http.client.HTTPConnection] = []
        self._busy: set[http.client.HTTPConnection] = set()
        self._timeouts: weakref.WeakKeyDictionary[object, float | None] = weakref.WeakKeyDictionary()
        self._lock = threading.Lock()
        self._cancelled = threading.Event()
        self._cancel_reason = ""
        weakref.finalize(self, _close_all, self._idle)  # nobody closes the copy that a pool's task is sent

    def _lines_for(self, headers: dict[str, str] | None) -> str:
        known, lines = self._last_headers
        if not lines or headers != known:
            lines = "".join(
                f"{name}: {value}\r\n" for name, value in {**self._headers, **(headers or {})}.items()
            )
            self._last_headers = headers and dict(headers), lines
        return lines

    def _patience(self) -> float:
        if self.endpoint.patience is not None:
            return self.endpoint.patience
        return _LATER_PATIENCE if self._has_answered else _FIRST_PATIENCE

    def _exchange(
        self, method: str, target: str, body: bytes | None, headers: str, timeout: float | None
    ) -> tuple[int, bytes]:
        with self._lock:
            connection = self._idle.pop() if self._idle else self._new_connection()
            self._busy.add(connection)
        try:
            status, reply = self._converse(connection, method, target, body, headers, timeout)
        except BaseException:
            connection.close()  # a reply may still be on its way, and must not answer the next request
            raise
        finally:
            with self._lock:
                self._busy.remove(connection)
                self._idle.append(connection)
        self._has_answered = True
        if status >= http.client.MULTIPLE_CHOICES:
            raise self._refusal(status, reply)
        return status, reply

    def _converse(
        self,
        connection: http.client.HTTPConnection,
        method: str,
        target: str,
        body: bytes | None,
        headers: str,
        timeout: float | None,
    ) -> tuple[int, bytes]:
        try:
            self._check_cancelled()
            if connection.sock is None:
                connection.connect()
                self._check_cancelled()
                self._timeouts.pop(connection, None)
            assert connection.sock
            if self._timeouts.get(connection, -1) != timeout:
                set_timeout(connection.sock, timeout)
                self._timeouts[connection] = timeout
            return exchange(connection, method, target, body, headers)
        except (OSError, http.client.HTTPException) as error:
            self._check_cancelled()
            if isinstance(error, ssl.SSLError) and not isinstance(error, ssl.SSLEOFError):
                raise SteerError(f"TLS with {self.endpoint.url} failed: {error}") from None
            cause = "timed out" if isinstance(error, BlockingIOError) else error
            raise Unavailable(f"cannot reach the mediator at {self.endpoint.url}: {cause}") from None

    def _check_cancelled(self) -> None:
        if self._cancelled.is_set():
            raise SteerError(self._cancel_reason)

    def _new_connection(self) -> http.client.HTTPConnection:
        host, port = _host_and_port(self._proxy or self._address)
        if not self._tls:
            return http.client.HTTPConnection(host, port, timeout=self.endpoint.timeout)
        connection = http.client.HTTPSConnection(host, port, timeout=self.endpoint.timeout, context=self._tls)
        if self._proxy:
            connection.set_tunnel(*_host_and_port(self._address), _proxy_authorization(self._proxy))
        return connection

    def _refusal(self, status: int, reply: bytes) -> SteerError:
        with contextlib.suppress(ValueError, KeyError, TypeError):
            problem = json.loads(reply)
            # A gateway may write problem documents too, but in codes of its own.
            if status not in _PASSING_STATUSES or problem["code"] in _OWN_PASSING_CODES:
                return from_problem(problem)
        kind = Unavailable if status in _PASSING_STATUSES else SteerError
        return kind(f"{self.endpoint.url} answered HTTP {status}, not as a mediator", status=status)


def _close_all(connections: list[http.client.HTTPConnection]) -> None:
    while connections:
        connections.pop().close()


def parse_json(reply: bytes) -> Any:
    try:
        return json.loads(reply)
    except ValueError as error:
        raise SteerError(f"the mediator's reply is not JSON: {error}") from None


def _parse_url(url: str) -> urllib.parse.SplitResult:
    with contextlib.suppress(ValueError):
        address = urllib.parse.urlsplit(url)
        has_server = address.hostname and address.port != 0  # a bad port raises
        is_plain = url.isascii() and not re.search(r"[\0- @?#\x7f]", url)
        if address.scheme in ("http", "https") and has_server and is_plain:
            return address
    raise InvalidInput("a mediator's URL looks like http://127.0.0.1:8750, with no user name", field="url")


def _host_and_port(address: urllib.parse.SplitResult) -> tuple[str, int]:
    return address.hostname or "", address.port or (443 if address.scheme == "https" else 80)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")


def _find_proxy(address: urllib.parse.SplitResult) -> urllib.parse.SplitResult | None:
    """The environment's proxy, which cannot reach this machine's loopback."""
    if _is_loopback(address.hostname or "") or urllib.request.proxy_bypass(address.netloc):
        return None
    proxy = urllib.request.getproxies().get(address.scheme)
    if not proxy:
        return None
    variable = f"{address.scheme}_proxy"
    scheme = re.match(r"([\w+.-]+)://", proxy)
    if scheme and scheme[1].lower() != "http":
        raise InvalidInput(
            f"{variable} begins with {scheme[1]}://, and this client speaks only to http:// proxies: "
            f"name one of those, or add {address.hostname} to no_proxy",
            field=variable,
        )
    with contextlib.suppress(ValueError):
        found = urllib.parse.urlsplit(proxy if scheme else f"http://{proxy}")
        if found.hostname and found.port != 0:  # a bad port raises
            return found
    raise InvalidInput(f"{variable} is not an address like http://proxy.example:3128", field=variable)


def _proxy_authorization(proxy: urllib.parse.SplitResult) -> dict[str, str]:
    if not proxy.username:
        return {}
    login = urllib.parse.unquote_to_bytes(f"{proxy.username}:{proxy.password or ''}")
    return {"Proxy-Authorization": f"Basic {base64.b64encode(login).decode()}"}


def _authorization(token: str | None) -> dict[str, str]:
    if not token:
        return {}
    token = token.strip()
    # http.client would refuse such a header too, but quote it.
    if not (token.isascii() and token.isprintable()):
        raise InvalidInput("a token is one line of printable ASCII", field="token")
    return {"Authorization": f"Bearer {token}"}


def _tls_context(ca_file: str | None) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=ca_file)
    except OSError as error:
        raise InvalidInput(f"cannot read certificates from {ca_file}: {error}", field="ca_file") from None
