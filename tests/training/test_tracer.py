from dataclasses import replace
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

from mail_kit import any_script
from zipsort.model.reading_model import ReadingModel
from zipsort.vision.lanes import CELL_PX, USUAL_HEIGHT_PX
from zipsort.vision.traces import ANSWERS, FINER
from zipsort_train.generator import pens
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.mail import Mail
from zipsort_train.shipped.examples import tile_rows
from zipsort_train.shipped.harvest import joined
from zipsort_train.shipped.lineation import middles_of
from zipsort_train.tracer.targets import TILE_PX, Middles, tile_targets
from zipsort_train.tracer.tiles import Tiles

PRINTED = Mail(("US",), kinds={"address": 1}, share_without_code=0, share_by_hand=0, hardship=0)


@pytest.mark.parametrize("seed", range(6))
def test_the_middle_of_a_line_runs_through_the_code(seed, monkeypatch):
    # Old-style figures hang below the middle of their line, so the font is one without them.
    monkeypatch.setattr(pens, "families", lambda *_: [[Path(any_script(10).path)]])
    piece = PRINTED.piece(seed)
    corners, middles = piece.places[0] @ (1, 1j), middles_of(piece)
    points = np.linspace(middles.starts, middles.ends).ravel()
    assert np.abs(points - corners.mean()).min() < 0.2 * abs(corners[3] - corners[0])


@pytest.mark.parametrize("degrees", [0, 30, 90, 140])
def test_each_cell_on_a_line_points_to_its_middle(degrees):
    way, middle = np.exp(1j * np.radians(degrees)), 93 + 104j
    line = middle - 12 * way, middle + 12 * way, USUAL_HEIGHT_PX, 1
    middles = Middles(*np.array([line]).T[:2], *np.array([line[2:]]).T)
    targets = tile_targets(middles, np.zeros((TILE_PX, TILE_PX)))
    rows, columns = np.nonzero(targets[..., 0] > 0)
    _, right, down, cos, sin, size, *_ = targets[rows, columns].astype(float).T
    votes = CELL_PX * (columns + 0.5) + right + 1j * (CELL_PX * (rows + 0.5) + down)
    assert len(votes) >= 5
    assert np.abs(((votes - middle) / way).imag).max() < 0.01
    assert np.abs(cos + 1j * sin - way**2).max() < 0.01
    assert not size.any()


@pytest.mark.parametrize(("octaves", "is_finer"), [(-1.5, True), (-0.6, True), (0, False)])
def test_writing_that_is_too_small_is_left_to_the_next_size(octaves, is_finer):
    middles = Middles(*map(np.atleast_1d, (50 + 102j, 70 + 102j, USUAL_HEIGHT_PX * 2**octaves, 1)))
    finer = tile_targets(middles, np.zeros((TILE_PX, TILE_PX)))[..., ANSWERS.index(FINER)]
    assert finer[102 // CELL_PX, 60 // CELL_PX] == is_finer
    assert not finer[:20].any()


def lies_askew(piece):
    start, end, *_ = piece.places[0] @ (1, 1j)
    return abs(np.sin(2 * np.angle(end - start))) > 0.5


def test_turned_and_mirrored_tiles_keep_their_targets(monkeypatch):
    # The misses differ from font to font, and each machine has other fonts.
    monkeypatch.setattr(pens, "families", lambda *_: [[Path(any_script(10).path)]])
    # On level lines, no answer beats a sine of 0.
    on_trays = map(replace(PRINTED, frame=(960, 960)).piece, range(200))
    pieces = islice(filter(lies_askew, on_trays), 8)
    tiles = Tiles(**joined([tile_rows(piece, None) for piece in pieces]))
    ink, marking = tiles.exercise(Chance(0), 200)
    answers = ReadingModel("latin").finder.tracer.logits(ink)
    misses, guesses = (np.abs(marking(each)[1]).sum(axis=0) for each in (answers, 0 * answers))
    # One wrong sign spoils only half the tiles, so the bounds on the signed answers are tight.
    bounds = dict.fromkeys(ANSWERS, 0.9) | {"right": 0.62, "down": 0.62, "cos": 0.52, "sin": 0.52}
    assert (misses / guesses < list(bounds.values())).all()
