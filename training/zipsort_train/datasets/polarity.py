"""Turns pictures of either polarity into bright ink on 0."""

from collections.abc import Sequence

import cv2
import numpy as np

from zipsort.arrays import Glyph, Image

# Ink may fill much of a tight crop's border, so only a border this uniform speaks for itself.
_CLEAR_SHARE_OF_BORDER = 0.9
_TINTED_SHARE_OF_PAPER = 0.9
_PAPER_GRAIN_IN_DEVIATIONS = 3


def bright_on_black(pictures: Sequence[Image]) -> list[Glyph]:
    """Each grey picture as a glyph. One with a doubtful border follows the majority."""
    light_shares = np.array([_light_share_of_border(picture) for picture in pictures])
    is_clear = np.maximum(light_shares, 1 - light_shares) >= _CLEAR_SHARE_OF_BORDER
    is_on_light = np.where(is_clear, light_shares, light_shares.mean()) > 0.5
    return [
        _without_paper(255 - picture if on_light else picture)
        for picture, on_light in zip(pictures, is_on_light, strict=True)
    ]


def _middle_grey(picture: Image) -> float:
    darkest, lightest, _, _ = cv2.minMaxLoc(picture)
    return (darkest + lightest) / 2 if lightest > darkest else 127.5


def _light_share_of_border(picture: Image) -> float:
    border = np.concatenate([picture[0], picture[-1], picture[:, 0], picture[:, -1]])
    return int(np.count_nonzero(border > _middle_grey(picture))) / len(border)


def _without_paper(picture: Image) -> Glyph:
    """Bring tinted or grainy paper down to 0."""
    paper = picture[picture <= _middle_grey(picture)]
    if np.count_nonzero(paper) <= _TINTED_SHARE_OF_PAPER * len(paper):
        return picture
    level = np.median(paper)
    floor = level + _PAPER_GRAIN_IN_DEVIATIONS * np.median(np.abs(paper - level))
    ink = np.maximum(picture - floor, 0)
    glyph: Glyph = np.rint(ink * (255 / max(ink.max(), 1))).astype(np.uint8)
    return glyph
