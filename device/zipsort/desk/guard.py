"""Who may see the desk and change things: the pictures show people's addresses."""

import hmac
import ipaddress
import threading
import time
from collections import deque
from collections.abc import Callable
from pathlib import Path
from urllib.parse import urlsplit

from flask import Response, abort, request
from werkzeug.datastructures import WWWAuthenticate
from werkzeug.exceptions import Unauthorized

from zipsort.errors import ConfigError
from zipsort.textfile import read_text

MIN_PASSWORD_LENGTH = 8
MAX_FAILED_LOGINS, FAILURE_COUNTS_S = 10, 60.0
MAX_OPERATOR_LENGTH = 40
PROTECTIVE_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def read_password(path: Path) -> str:
    password = read_text(path).strip()
    if len(password) < MIN_PASSWORD_LENGTH or "\n" in password:
        raise ConfigError(
            f"{path}: write the desk's password here, on one line and of at least "
            f"{MIN_PASSWORD_LENGTH} characters"
        )
    return password


def is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def operator_name() -> str:
    """The user name that came with the password, if any."""
    name = request.authorization.get("username") if request.authorization else None
    return "".join(filter(str.isprintable, name or ""))[:MAX_OPERATOR_LENGTH]


def protect(response: Response) -> Response:
    response.headers.update(PROTECTIVE_HEADERS)
    return response


class Guard:
    """Checks each request before it reaches a route."""

    def __init__(
        self,
        *,
        on_loopback: bool = True,
        password: str | None = None,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self._on_loopback, self._password, self._clock = on_loopback, password, clock
        self._lock = threading.Lock()
        self._failures: deque[tuple[float, str | None]] = deque()

    def check(self) -> None:
        # A foreign name that resolves to 127.0.0.1 would make the desk that site's own.
        if self._on_loopback and not is_loopback(_host_name(request.host)):
            abort(403, "This desk answers only to localhost.")
        if _is_cross_site() and not _opens_a_page():
            abort(403, "Requests from other sites are refused.")
        if self._password is not None:
            self._check_password(self._password)

    def _check_password(self, password: str) -> None:
        given = request.authorization.get("password") if request.authorization else None
        with self._lock:
            while self._failures and self._failures[0][0] < self._clock() - FAILURE_COUNTS_S:
                self._failures.popleft()
            if sum(who == request.remote_addr for _, who in self._failures) >= MAX_FAILED_LOGINS:
                abort(429, "Too many wrong passwords; wait a minute.")
            if given is not None:
                if hmac.compare_digest(given.encode(), password.encode()):
                    return
                self._failures.append((self._clock(), request.remote_addr))
        challenge = WWWAuthenticate("basic", {"realm": "zipsort desk", "charset": "UTF-8"})
        raise Unauthorized("Give your name and the desk's password.", www_authenticate=challenge)


def _host_name(host: str) -> str:
    try:
        return urlsplit(f"//{host}").hostname or ""
    except ValueError:
        return ""


def _is_cross_site() -> bool:
    """Browsers send Sec-Fetch-Site only to loopback and over TLS, but Origin with every change."""
    if request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none"):
        return True
    return request.origin is not None and request.origin.partition("://")[2] != request.host


def _opens_a_page() -> bool:
    """A link to the desk from elsewhere is harmless."""
    return request.method == "GET" and request.endpoint == "page"
