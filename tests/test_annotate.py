import numpy as np
import pytest

from zipsort import Candidate, Digit, Reading
from zipsort.annotate import BANNER_HEIGHT_PX, GREEN, PANEL_HEIGHT_PX, RED, VIEW_WIDTH_PX, annotate


def reading_of(width, height, status):
    box = ((0, 0), (width // 2, 0), (width // 2, height // 2), (0, height // 2))
    best = Candidate("1234567890", 0.97, box, (Digit("1", 0.5, box),) * 10)
    return Reading(
        status=status, code=best.code, bin="Łódź " * 40, confidence=1, candidates=(best,)
    )


@pytest.mark.parametrize("shape", [(1, 1), (30, 90, 3), (3000, 4000), (2, 5000), (5000, 2, 3)])
@pytest.mark.parametrize(("status", "colour"), [("sorted", GREEN), ("rejected", RED)])
def test_any_picture_is_drawn_at_one_size_and_left_untouched(shape, status, colour):
    image = np.full(shape, 200, np.uint8)
    drawn = annotate(image, reading_of(shape[1], shape[0], status))
    view = drawn[BANNER_HEIGHT_PX:-PANEL_HEIGHT_PX]
    assert drawn.shape[1:] == (VIEW_WIDTH_PX, 3)
    assert tuple(drawn[0, 0]) == colour
    assert (view == colour).all(axis=2).any()
    assert (image == 200).all()
