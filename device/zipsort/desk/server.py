"""Listening: on loopback, or elsewhere with a password."""

import logging
import socket
from pathlib import Path

import waitress

from zipsort.config import DeskConfig
from zipsort.desk.app import MAX_BODY_BYTES, create_app
from zipsort.desk.coding import StationRules
from zipsort.desk.guard import Guard, is_loopback, read_password
from zipsort.errors import ConfigError, DeviceError

MAX_HEADER_BYTES = 16_384
THREADS = 4


class DeskServer:
    """A desk that has its port, and answers once it is told to serve."""

    def __init__(self, state: Path, rules: StationRules, config: DeskConfig) -> None:
        password = read_password(config.password_file) if config.password_file else None
        on_loopback = is_loopback(config.host)
        if not (on_loopback or password):
            raise ConfigError(
                f"the desk shows people's addresses, so on {config.host} it needs a password; "
                "write one in a file and name it with --password-file, or password_file in [desk]"
            )
        app = create_app(state, rules, Guard(on_loopback=on_loopback, password=password))
        listener = _listen(config.host, config.port)
        host = f"[{config.host}]" if listener.family == socket.AF_INET6 else config.host
        self.url = f"http://{host}:{listener.getsockname()[1]}/"
        # A page's pictures are asked for at once, which is no overload worth a warning.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        self._server = waitress.create_server(
            app,
            sockets=[listener],
            threads=THREADS,
            ident="zipsort",
            max_request_body_size=MAX_BODY_BYTES,
            max_request_header_size=MAX_HEADER_BYTES,
        )

    def serve(self) -> None:
        """Answer requests until KeyboardInterrupt or SystemExit, and finish those under way."""
        self._server.run()


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        raise DeviceError(
            f"cannot listen on {host} port {port} ({error.strerror}); "
            "stop the desk that is running, or choose another --port or --host"
        ) from error
