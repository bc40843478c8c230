"""The only module that knows paho-mqtt: a connection that mends itself, on paho's thread."""

import ssl
import sys
import threading
from typing import Any

from zipsort.config import MqttConfig
from zipsort.errors import ConfigError
from zipsort.textfile import read_text

PLAIN_PORT, TLS_PORT = 1883, 8883
KEEP_ALIVE_S = 30
RETRY_S = (1, 15)
_AT_LEAST_ONCE = 1


class Broker:
    """Connects in the background, and again after each loss.

    Attributes:
        fault: Why there is no connection; None while there is one, and before the first answer.
        answered: Set once the first attempt has succeeded or failed.
    """

    def __init__(self, config: MqttConfig) -> None:
        port = config.port or (TLS_PORT if config.tls else PLAIN_PORT)
        self._name = f"{config.host}:{port}"
        self.fault: str | None = None
        self.answered = threading.Event()
        self._acknowledged: set[int] = set()
        self._client = _client(config)
        self._client.on_connect = self._on_connect
        self._client.on_connect_fail = self._on_connect_fail
        self._client.on_disconnect = self._on_disconnect
        self._client.on_publish = lambda _client, _data, id, *_: self._acknowledged.add(id)
        self._client.reconnect_delay_set(*RETRY_S)
        self._client.connect_async(config.host, port, KEEP_ALIVE_S)
        self._client.loop_start()

    @property
    def is_connected(self) -> bool:
        return bool(self._client.is_connected())

    def publish(self, topic: str, payload: str) -> int:
        """Send until the broker has it. Returns a ticket for ``take_receipt``."""
        return int(self._client.publish(topic, payload, _AT_LEAST_ONCE).mid)

    def take_receipt(self, ticket: int) -> bool:
        """True, once only, when the broker has the message."""
        arrived = ticket in self._acknowledged
        if arrived:
            self._acknowledged.remove(ticket)
        return arrived

    def close(self) -> None:
        # paho's thread then ends by itself; joining it would wait for a broker that is away.
        self._client.disconnect()

    def _on_connect(self, _client: Any, _data: Any, _flags: Any, reason: Any, _more: Any) -> None:
        refusal = f"refuses ({reason}); check username and password_file in [mqtt]"
        self._settle(refusal if reason.is_failure else None)

    def _on_connect_fail(self, *_: Any) -> None:
        # paho calls this while it handles the exception, and does not pass it.
        error = sys.exception()
        keys = "tls, ca_file" if isinstance(error, ssl.SSLError) else "the broker, host"
        self._settle(f"cannot be reached ({error}); check {keys} and port in [mqtt]")

    def _on_disconnect(self, *_: Any) -> None:
        if self.fault is None:
            self._settle("closed the connection; check the broker, and tls in [mqtt]")

    def _settle(self, fault: str | None) -> None:
        self.fault = fault and f"{self._name} {fault}"
        self.answered.set()


def _client(config: MqttConfig) -> Any:
    try:
        from paho.mqtt.client import Client
        from paho.mqtt.enums import CallbackAPIVersion
    except ImportError as error:
        raise ConfigError(
            "[mqtt] needs paho-mqtt 2; install zipsort with its mqtt extra"
        ) from error
    client = Client(CallbackAPIVersion.VERSION2)
    if config.username:
        password = read_text(config.password_file).strip("\n") if config.password_file else None
        client.username_pw_set(config.username, password)
    if config.tls:
        try:
            client.tls_set_context(ssl.create_default_context(cafile=config.ca_file))
        except OSError as error:
            raise ConfigError(
                f"{config.ca_file}: {error.strerror}; give the broker's CA certificate as PEM"
            ) from error
    return client
