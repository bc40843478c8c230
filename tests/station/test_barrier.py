import pytest

from station.stage import StampReader, envelope, table
from zipsort.config import BarrierConfig
from zipsort.station.cameras.base import Frame
from zipsort.station.judge import Judge
from zipsort.station.triggers.barrier import BarrierTrigger


class Belt:
    """A barrier 100 ms before the camera, in whose view a piece stays for 300 ms."""

    def __init__(self, pins, clock):
        self.trigger = BarrierTrigger(BarrierConfig(pin=4, delay_ms=100), clock)
        self.judge, self.pin, self.clock = Judge(StampReader()), pins.pin(4), clock

    def passes(self, at, length_s=0.05):
        self.clock.now = at
        self.pin.drive_low()
        self.clock.now += length_s
        self.pin.drive_high()

    def shows(self, at, view):
        outcomes = self.trigger.see(Frame.of(view, at, "belt"), self.judge)
        return [(each.reading.code or each.reading.reason, each.seen_at) for each in outcomes]


@pytest.fixture
def belt(pins, clock):
    belt = Belt(pins, clock)
    yield belt
    belt.trigger.close()


def test_only_the_barrier_triggers_and_only_a_frame_taken_after_the_delay_counts(belt):
    assert belt.shows(0.5, envelope(1)) == []
    belt.passes(1.0)
    assert belt.shows(1.05, envelope(1)) == []
    assert belt.shows(1.12, envelope(2)) == [("22222", 1.0)]
    assert belt.shows(1.2, envelope(2)) == []


def test_a_flickering_beam_is_one_piece(belt):
    for at in (1.0, 1.003, 1.006):
        belt.passes(at, length_s=0.002)
    assert [belt.shows(at, envelope(1)) for at in (1.15, 1.2)] == [[("11111", 1.0)], []]


def test_a_doubtful_piece_gets_three_frames(belt):
    belt.passes(1.0)
    assert [belt.shows(at, table()) for at in (1.15, 1.2, 1.25)] == [[], [], [("no_code", 1.0)]]


def test_a_piece_is_never_given_the_code_of_the_next(belt):
    belt.passes(1.0)
    assert belt.shows(1.15, table()) == []
    belt.passes(1.16)
    assert belt.shows(1.3, envelope(2)) == [("no_code", 1.0), ("22222", 1.16)]


def test_a_piece_that_went_by_unseen_is_rejected_as_missed(belt):
    belt.passes(1.0)
    assert belt.shows(1.5, envelope(2)) == [("missed", 1.0)]


def test_a_piece_in_the_beam_at_a_stop_is_still_counted(belt):
    belt.passes(1.0)
    assert [each.reading.reason for each in belt.trigger.finish(belt.judge)] == ["missed"]
