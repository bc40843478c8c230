from itertools import islice, product

import cv2
import numpy as np
import pytest

from zipsort.features.fractal import CONTRAST_IN_EIGHTHS, Fractal, decode, encode, psnr

GLYPH = cv2.ellipse(np.zeros((70, 60), np.uint8), (30, 35), (18, 28), 20, 0, 300, 255, 7)
SQUARE = Fractal().normalised(GLYPH)


def collage_error(square, target, x, y, way):
    size = len(target)
    domain = square[y : y + 2 * size, x : x + 2 * size].reshape(size, 2, size, 2).mean(axis=(1, 3))
    domain = np.rot90(np.fliplr(domain) if way >= 4 else domain, way)
    copy = CONTRAST_IN_EIGHTHS / 8 * (domain - domain.mean()) + target.mean()
    return np.square(target - copy).sum()


@pytest.mark.parametrize(("block", "index"), [(16, 0), (16, 5), (16, 9), (8, 3)])
def test_the_code_is_the_best_of_all_domains_and_isometries(block, index):
    row, column = divmod(index, 64 // block)
    target = SQUARE[row * block :, column * block :][:block, :block].astype(float)
    x, y, way, brightness = encode(SQUARE, block)[index].tolist()
    places = range(65 - 2 * block)
    least = min(collage_error(SQUARE, target, *c) for c in product(places, places, range(8)))
    assert collage_error(SQUARE, target, x, y, way) == pytest.approx(least)
    assert brightness == pytest.approx(255 * target.mean(), abs=0.5)


def test_the_decoder_reaches_the_same_picture_from_any_start():
    code = encode(SQUARE, 4)
    starts = np.zeros((64, 64)), np.random.default_rng(0).integers(0, 256, (64, 64))
    from_black, from_noise = (list(islice(decode(code, start), 15)) for start in starts)
    assert np.abs(from_black[-1] - from_noise[-1]).max() < 1
    decibels = [psnr(SQUARE, picture) for picture in from_noise]
    assert decibels[0] < decibels[1] < decibels[3]
    assert decibels[-1] > 22


def test_smaller_blocks_give_longer_codes_and_closer_pictures():
    codes = [encode(SQUARE, block) for block in (16, 8, 4)]
    assert [code.size for code in codes] == [64, 256, 1024]
    decibels = [psnr(SQUARE, next(islice(decode(c, np.zeros((64, 64))), 10, None))) for c in codes]
    assert decibels == sorted(decibels)


def test_dots_can_be_ignored():
    plain = np.pad(GLYPH, ((20, 0), (0, 0)))
    dotted = cv2.circle(plain.copy(), (30, 8), 4, 255, cv2.FILLED)
    assert np.array_equal(*Fractal(dots=False).extract([plain, dotted]))
    assert not np.array_equal(*Fractal().extract([plain, dotted]))
