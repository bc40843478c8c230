"""Where light print outweighs the address, scoring and learning look where the reader does."""

import cv2
import pytest

import zipsort
from mail_kit import under_light_print
from zipsort.model.reading_model import ReadingModel
from zipsort_train.adapt.keyed import keyed_clips
from zipsort_train.scoring.labels import Label
from zipsort_train.scoring.score import read_all

MIDDLE_OF_CODE = 785, 423


@pytest.fixture
def picture(tmp_path):
    cv2.imwrite(str(tmp_path / "desk.png"), under_light_print())
    return tmp_path / "desk.png"


def test_a_code_that_differs_from_its_label_was_lost_in_decoding(picture):
    [outcome] = read_all([Label(picture, "47326", "US", "letter", MIDDLE_OF_CODE)])
    assert outcome.stage == "decode"


def test_a_keyed_code_is_found_to_learn_from(picture):
    assert keyed_clips([Label(picture, "89501", "US", "letter")], ReadingModel("latin"))
    assert len(zipsort.Reader().glyphs_of(picture, "89501")) == 5
