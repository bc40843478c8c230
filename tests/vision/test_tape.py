import math

import numpy as np
import pytest

from zipsort.vision.sheet import Band, Sheet
from zipsort.vision.tape import cut_clip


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
