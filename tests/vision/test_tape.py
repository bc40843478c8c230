import math

import numpy as np
import pytest

from mail_kit import blank, write
from zipsort.model.classifier import Classifier, find_model
from zipsort.model.reading_model import LINES, TRANSCRIBER
from zipsort.stages.by_line.transcripts import transcribe
from zipsort.vision.sheet import Band, Sheet
from zipsort.vision.tape import ROWS, Clip, cut_clip, spliced, without_blanks


@pytest.mark.parametrize("seed", range(40))
def test_ink_on_the_pictures_edge_is_not_drawn_out_beyond_it(seed):
    random = np.random.default_rng(seed)
    picture = np.full((300, 400), 230, np.uint8)
    picture[::12] = picture[:, ::12] = 20
    band = Band(*random.uniform((0, 0, 0, 60, 12), (400, 300, math.tau, 200, 40)))
    sheet = Sheet(picture)
    clip = cut_clip(sheet, band)
    assert clip.ink.any()
    assert not clip.ink[sheet.covers(clip.to_picture, *clip.ink.shape) == 0].any()


@pytest.fixture(scope="module")
def transcriber():
    return Classifier(find_model("latin") / LINES / TRANSCRIBER)


def number_at_either_end(length):
    picture = write(write(blank(length, 80), ["4071"], 20, 20), ["9358"], length - 110, 20)
    return cut_clip(Sheet(picture), Band(length / 2, 43, 0, length, 25))


def test_a_long_blank_costs_no_more_than_a_short_one():
    short, long = (spliced([number_at_either_end(length).ink]) for length in (400, 1200))
    assert len(without_blanks(long)[0]) == len(without_blanks(short)[0]) < len(short)


@pytest.mark.parametrize("length", [260, 400, 1200])
def test_marks_keep_their_places_beyond_a_blank(transcriber, length):
    clip = number_at_either_end(length)
    empty = Clip(np.zeros_like(clip.ink), clip.to_picture)
    nothing, read = transcribe([empty, clip], transcriber)
    assert not nothing.marks
    assert "".join(map(str, read.glyphs.argmax(axis=1))) == "40719358"
    apart = (read.marks[4].x - read.marks[0].x) * clip.to_picture[0, 0]
    assert apart == pytest.approx(length - 130, abs=4)


def test_a_tape_without_ink_has_no_marks(transcriber):
    empty = Clip(np.zeros((ROWS, 80), np.uint8), np.eye(2, 3))
    (read,) = transcribe([empty], transcriber)
    assert not read.marks
