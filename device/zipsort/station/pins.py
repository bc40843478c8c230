"""The only module that knows gpiozero. Pins go by their BCM numbers."""

import warnings
from typing import Any

from zipsort.errors import ConfigError, DeviceError


def open_input(pin: int, *, active_high: bool) -> Any:
    """An input that its pull resistor holds inactive."""
    return _open("DigitalInputDevice", pin, pull_up=not active_high)


def open_output(pin: int, *, active_high: bool) -> Any:
    """An output that starts inactive."""
    return _open("OutputDevice", pin, active_high=active_high, initial_value=False)


def _open(kind: str, pin: int, **options: bool) -> Any:
    try:
        import gpiozero
    except ImportError as error:
        raise ConfigError(
            "gates and the barrier need gpiozero; sudo apt install python3-gpiozero python3-lgpio"
        ) from error
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", gpiozero.PinFactoryFallback)
            return getattr(gpiozero, kind)(pin, **options)
    except Exception as error:  # Each pin driver has exceptions of its own.
        raise DeviceError(
            f"GPIO pin {pin} cannot be opened ({error}); install python3-lgpio, join the group "
            "gpio, start in a writable folder, and stop what else may hold the pin"
        ) from error
