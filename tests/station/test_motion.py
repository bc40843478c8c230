"""Exactly one result for each piece, whatever else happens on the table."""

import cv2
import numpy as np
import pytest

from station.stage import (
    VIEW,
    Film,
    StampReader,
    arrive,
    envelope,
    hand,
    leave,
    lit,
    reach,
    rest,
    slide,
    table,
)
from zipsort.station.cameras.staged import lay
from zipsort.station.judge import Judge
from zipsort.station.quality import focus
from zipsort.station.triggers.motion import MotionTrigger

EMPTY = table()
ONE, TWO, THREE = envelope(1), envelope(2), envelope(3)
UNREADABLE = envelope(4, stamped=False)
BLANK = envelope(4, stamped=False, written=False)
ONE_LYING = lay(EMPTY, ONE)
START = rest(EMPTY, 4)


def bins(views, reader=None, **film):
    camera, judge, trigger = Film(views, **film), Judge(reader or StampReader()), MotionTrigger()
    outcomes = []
    while frame := camera.capture():
        outcomes += trigger.see(frame, judge)
    return [outcome.reading.bin for outcome in outcomes + trigger.finish(judge)]


def visit(picture, under=EMPTY):
    return arrive(under, picture) + leave(under, picture)


def blurred(view, sigma):
    return cv2.GaussianBlur(view, (0, 0), sigma)


@pytest.mark.parametrize("grey", [0, 45, 130, 215])
def test_each_piece_in_turn_gives_one_result_on_any_table(grey):
    under = table(grey)
    views = rest(under, 4) + visit(ONE, under) + visit(ONE, under) + visit(UNREADABLE, under)
    assert bins(views) == ["1", "1", "reject"]


def test_a_single_empty_frame_parts_identical_pieces():
    assert bins(START + rest(ONE_LYING) + [EMPTY] + rest(ONE_LYING)) == ["1", "1"]


def test_identical_pieces_that_follow_closely_give_two_results():
    both = [lay(lay(EMPTY, ONE, -x), ONE, 440 - x) for x in range(55, 441, 55)]
    assert bins(START + arrive(EMPTY, ONE) + both + rest(ONE_LYING)) == ["1", "1"]


def test_a_piece_left_lying_gives_one_result_even_in_heavy_noise():
    assert bins(START + arrive(EMPTY, ONE, frames=90), noise=10) == ["1"]


@pytest.mark.parametrize(
    ("picture", "bin"), [(ONE, "1"), (UNREADABLE, "reject"), (BLANK, "reject")]
)
def test_a_piece_that_is_there_at_the_start_is_read(picture, bin):
    views = rest(lay(EMPTY, picture)) + leave(EMPTY, picture) + visit(picture)
    assert bins(views) == [bin, bin]


def test_pieces_that_fill_the_whole_view_are_read():
    one, two = (cv2.resize(picture, VIEW) for picture in (ONE, TWO))
    assert bins(rest(one) + rest(EMPTY) + rest(one) + rest(two)) == ["1", "1", "2"]


@pytest.mark.parametrize("place", [(0, 0), (25, -18)])
@pytest.mark.parametrize(("top", "bin"), [(TWO, "2"), (ONE, "1"), (UNREADABLE, "reject")])
def test_a_piece_laid_on_top_is_read(top, bin, place):
    assert bins(START + arrive(EMPTY, ONE) + arrive(ONE_LYING, top, place)) == ["1", bin]


@pytest.mark.parametrize(("top", "bin"), [(ONE, "1"), (BLANK, "reject")])
def test_a_twin_or_a_blank_dropped_on_top_shows_by_its_edge(top, bin):
    assert bins(START + rest(ONE_LYING) + rest(lay(ONE_LYING, top, 20, -14))) == ["1", bin]


def test_bulk_mail_that_differs_only_in_its_code_is_told_apart():
    views = [lay(EMPTY, envelope(number, layout=1)) for number in (1, 2, 3)]
    assert bins(START + [view for view in views for _ in range(8)]) == ["1", "2", "3"]


def test_taking_a_piece_off_does_not_repeat_the_one_below():
    views = START + arrive(EMPTY, ONE) + arrive(ONE_LYING, TWO, (20, 10))
    assert bins(views + leave(ONE_LYING, TWO, (20, 10), frames=8)) == ["1", "2"]


def test_a_stack_that_is_taken_off_piece_by_piece_is_read_to_the_bottom():
    two = lay(ONE_LYING, TWO, 10, 5)
    views = rest(lay(two, THREE)) + leave(two, THREE, frames=8)
    views += leave(ONE_LYING, TWO, (10, 5), frames=8) + leave(EMPTY, ONE)
    assert bins(views) == ["3", "2", "1"]


@pytest.mark.parametrize("picture", [ONE, UNREADABLE])
@pytest.mark.parametrize(("turn", "right"), [(0, 3), (0, 40), (7, 12), (0, 110)])
def test_a_nudge_gives_no_second_result(picture, turn, right):
    lying = lay(EMPTY, picture)
    steps = []
    for part in (0.25, 0.5, 0.75, 1):
        matrix = cv2.getRotationMatrix2D((320, 240), turn * part, 1)
        matrix[0, 2] += right * part
        steps.append(cv2.warpAffine(lying, matrix, VIEW, borderMode=cv2.BORDER_REPLICATE))
    assert len(bins(START + rest(lying) + steps + rest(steps[-1], 30))) == 1


@pytest.mark.parametrize("colour", [(120, 150, 200), (45, 55, 80), (200, 210, 235)])
def test_a_hand_gives_no_result_on_the_table_or_on_a_piece(colour):
    views = START + reach(EMPTY, frames=30, colour=colour) + arrive(EMPTY, ONE)
    views += reach(ONE_LYING, frames=30, colour=colour) + reach(ONE_LYING, 470, 250, colour=colour)
    assert bins(views + leave(EMPTY, ONE)) == ["1"]


def test_a_hand_that_is_there_at_the_start_gives_no_result():
    assert bins(rest(hand(EMPTY, 320, 300), 30) + rest(EMPTY)) == []


def test_a_piece_is_read_once_the_hand_that_brought_it_is_off_its_code():
    assert bins(START + rest(hand(ONE_LYING, 480, 215), 10) + rest(ONE_LYING, 30)) == ["1"]


def test_a_hand_that_uncovers_more_writing_gives_no_second_result():
    assert bins(START + rest(hand(ONE_LYING, 250, 330), 30) + rest(ONE_LYING, 30)) == ["1"]


def test_a_faint_change_is_not_read_before_it_has_come_to_rest():
    herald = EMPTY.copy()
    herald[200:330:8, 600:610] = 10
    reader = StampReader()
    assert bins(rest(EMPTY) + rest(herald, 1) + arrive(EMPTY, ONE), reader) == ["1"]
    assert len(reader.seen) == 1


def test_a_piece_that_pauses_half_in_view_gives_one_result():
    views = START + arrive(EMPTY, ONE, (200, 0)) + slide(EMPTY, ONE, (200, 0), (0, 0))
    assert bins(views + rest(ONE_LYING, 30)) == ["1"]


SHADOW = np.where(np.arange(VIEW[0]) < 300, 0.5, 1.0)[None, :, None]
SLOPE = np.linspace(0.4, 1.3, VIEW[0])[None, :, None]


@pytest.mark.parametrize("gain", [0.0, 0.3, 0.6, 1.6, SHADOW, SLOPE], ids=range(6))
@pytest.mark.parametrize(("view", "expected"), [(EMPTY, []), (ONE_LYING, ["1"])])
def test_a_change_of_light_gives_no_result(gain, view, expected):
    fading = [lit(view, 1 + (gain - 1) * part) for part in np.linspace(0, 1, 8)]
    views = START + rest(view) + rest(lit(view, gain)) + rest(view) + fading + rest(fading[-1])
    assert bins(views) == expected


def test_marks_on_the_table_are_no_piece_and_hide_none():
    marked = EMPTY.copy() + 60
    for x in range(0, VIEW[0], 160):
        cv2.line(marked, (x, 0), (x + 30, VIEW[1]), (30, 30, 30), 2)
    views = rest(marked, 30) + visit(ONE, marked) + visit(ONE, marked) + rest(lit(marked, 1.5))
    assert bins(views) == ["1", "1"]


def test_reading_waits_for_the_focus():
    reader = StampReader()
    hunting = [view for sigma in (5, 3) for view in rest(blurred(ONE_LYING, sigma), 6)]
    assert bins(START + hunting + rest(ONE_LYING), reader) == ["1"]
    assert [focus(image) > 0.8 for image in reader.seen] == [True]


@pytest.mark.parametrize("frames", [5, 40])
def test_a_piece_that_never_gets_sharp_is_still_answered_for(frames):
    assert bins(START + rest(blurred(ONE_LYING, 3), frames) + rest(EMPTY)) == ["1"]


def test_losing_and_finding_the_focus_gives_no_second_result():
    assert bins(START + rest(ONE_LYING) + rest(blurred(ONE_LYING, 5)) + rest(ONE_LYING)) == ["1"]


def test_pieces_that_never_rest_are_read_in_passing():
    passing = slide(EMPTY, ONE, (640, 0), (-640, 0), frames=16)
    assert bins(START + passing + passing + START) == ["1", "1"]


def test_a_doubtful_piece_is_tried_three_times_and_no_more():
    reader = StampReader()
    assert bins(START + rest(lay(EMPTY, UNREADABLE), 40), reader) == ["reject"]
    assert len(reader.seen) == 3


def test_the_third_try_can_save_a_piece():
    class Hesitant(StampReader):
        def read(self, image):
            return super().read(image if len(self.seen) == 2 else EMPTY)

    assert bins(START + rest(ONE_LYING), Hesitant()) == ["1"]


def test_an_idle_table_is_never_read():
    reader = StampReader()
    assert bins(rest(EMPTY, 40), reader, noise=8) == []
    assert reader.seen == []


@pytest.mark.parametrize("seed", range(4))
def test_a_random_shift_gives_exactly_its_pieces(seed):
    random = np.random.default_rng(seed)
    under = table(int(random.integers(10, 120)))
    views, expected = rest(under, 4), []
    for _ in range(4):
        number, stamped = int(random.integers(1, 6)), random.random() < 0.7
        picture = envelope(number, stamped=stamped, paper=int(random.integers(190, 250)))
        place = tuple(random.integers(-70, 70, 2))
        lying = lay(under, picture, *place)
        views += arrive(under, picture, place)
        views += [reach(lying, *map(int, random.integers(200, 400, 2))), rest(lit(lying, 0.6))][
            random.integers(2)
        ]
        views += leave(under, picture, place, frames=int(random.integers(0, 6)))
        expected.append(str(number) if stamped else "reject")
    assert bins(views) == expected
