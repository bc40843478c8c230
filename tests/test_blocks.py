"""Where a code stands among the other lines."""

import random

import pytest

import zipsort
from mail_kit import envelope, on_tray
from zipsort.model.reading_model import ReadingModel
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.by_line.sweep import Sweep
from zipsort.stages.paragraphs import Row, paragraph_evidence
from zipsort.stages.viewpoints import survey

MODEL = ReadingModel("latin")


def paragraph(left, top, height, lines):
    return [Row(top + 1.8 * height * at, left, left + 300, height, 20) for at in range(lines)]


@pytest.mark.parametrize("seed", range(20))
def test_a_row_knows_its_paragraph_in_whatever_order_the_rows_come(seed):
    chance = random.Random(seed)
    own = paragraph(400, 300, 24, lines := chance.randint(1, 6))
    row = own.pop(at := chance.randrange(lines))
    others = own + paragraph(40, 30, 12, 3) + paragraph(40, 500, 24, 2)
    chance.shuffle(others)
    assert paragraph_evidence(row, others) == pytest.approx(
        {
            "flush_above": at / 6,
            "flush_below": (lines - at - 1) / 6,
            "paragraphs": 1 / 4,
            "paragraph_higher": 0.25,
            "paragraph_lower": paragraph_evidence(row, [])["paragraph_lower"],
        }
    )


def test_a_wider_gap_parts_two_flush_paragraphs():
    upper, lower = paragraph(40, 0, 20, 3), paragraph(40, 126, 20, 3)
    evidence = paragraph_evidence(lower.pop(), upper + lower)
    assert (evidence["flush_above"], evidence["paragraphs"]) == (2 / 6, 1 / 4)


@pytest.mark.parametrize("degrees", [0, 75, 180, 290])
def test_a_code_stands_alike_in_its_block_however_the_piece_is_turned(degrees):
    text = survey(on_tray(envelope("Portland OR 97205", "United States"), degrees), MODEL.finder)
    eye = Eye(text.sheet, zipsort.Reader().country, MODEL.transcriber)
    glance = Sweep.at_a_glance(text, eye)
    for sweep in (glance, glance.completed()):
        [evidence] = [sweep.describe(find) for find in sweep.finds if find.code == "97205"]
        assert (evidence["lines_above"], evidence["lines_below"]) == (2 / 6, 1 / 6)
        assert evidence["text_higher"] > evidence["text_lower"] == 0
        assert evidence["line_before"] > 0.3 > evidence["line_after"]
        assert evidence["x_on_piece"] == pytest.approx(0.62, abs=0.04)
        assert evidence["glance"] == (sweep is glance)
