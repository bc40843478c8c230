from contextlib import closing

import pytest

from station.stage import eventually, reading
from zipsort.config import GateConfig
from zipsort.errors import DeviceError
from zipsort.station.outputs.gates import Gates
from zipsort.station.records import Piece, local_now

GATES = (
    GateConfig(bin="1", pin=17, delay_ms=500, pulse_ms=100),
    GateConfig(bin="Reject", pin=27, active="low"),
)


def piece(code):
    return Piece(id=7, time=local_now(), source="test", reading=reading(code))


@pytest.fixture
def gates(pins, health, clock):
    with closing(Gates(GATES, health, clock)) as gates:
        yield gates


def levels(gates, pin, clock, moments):
    """The pin's level at each moment, in seconds from the clock's start."""
    found = []
    for moment in moments:
        clock.now = 100 + moment
        gates.advance()
        found.append(int(pin.state))
    return found


def test_the_delay_runs_from_the_camera_not_from_the_answer(gates, pins, clock):
    clock.sleep(0.3)
    gates.announce(piece("12345"), seen_at=100)
    assert gates.advance() == pytest.approx(0.2)
    assert levels(gates, pins.pin(17), clock, [0.49, 0.51, 0.6, 0.62]) == [0, 1, 1, 0]
    assert pins.pin(27).state


def test_a_late_pulse_is_dropped_and_reported_and_the_next_is_fired(gates, pins, clock, health):
    gates.announce(piece("12345"), seen_at=100)
    gates.announce(piece("12345"), seen_at=101)
    assert levels(gates, pins.pin(17), clock, [0.6]) == [0]
    assert "piece 7 (bin 1) was 100 ms late" in health.parts["gates"]
    assert levels(gates, pins.pin(17), clock, [1.5]) == [1]


def test_a_gate_stays_open_for_two_pieces_close_together(gates, pins, clock):
    gates.announce(piece("12345"), seen_at=100)
    gates.announce(piece("12345"), seen_at=100.08)
    assert levels(gates, pins.pin(17), clock, [0.5, 0.59, 0.65, 0.7]) == [1, 1, 1, 0]


def test_a_lamp_is_never_late(gates, pins, clock):
    gates.announce(piece(None), seen_at=0)
    assert levels(gates, pins.pin(27), clock, [3, 3.3]) == [0, 1]


def test_the_timer_fires_by_itself_and_closing_leaves_the_pin_off(pins, health):
    with closing(Gates([GateConfig(bin="1", pin=17, pulse_ms=20)], health)) as gates:
        gates.start()
        gates.announce(piece("12345"), None)
        eventually(lambda: len(pins.pin(17).states) > 1)
    assert [change.state for change in pins.pin(17).states] == [False, True, False]


def test_a_pin_that_is_taken_is_named(gates, health):
    with pytest.raises(DeviceError, match="pin 17 cannot be opened"):
        Gates(GATES, health)
