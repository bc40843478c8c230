"""Bends a finished page, as a soft parcel, a fat envelope or a rough journey does."""

from dataclasses import replace

import cv2
import numpy as np

from zipsort.arrays import Array
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.page import Page, Token

_COARSE = 4  # Folds are smooth, so they are made this many times smaller.


def crumple(page: Page, chance: Chance) -> None:
    """Wrinkle and shade it, and perhaps bow it. Owners and tokens move with the ink."""
    shape, full = (page.height // _COARSE + 2, page.width // _COARSE + 2), (page.width, page.height)
    pitch = max(page.usual_size * chance.scale(3, 12) / _COARSE, 2)
    depth = chance.uniform(0.015, 0.065) * pitch * _COARSE
    right, down = (depth * chance.clouds(shape, pitch) for _ in range(2))
    if chance.maybe(0.4):
        bow = np.linspace(-1, 1, shape[1], dtype=np.float32) ** 2 - 1 / 3
        down += chance.uniform(-0.07, 0.07) * min(page.width, 2 * page.height) * bow
    shifts = cv2.resize(cv2.merge([right, down]), full)
    sources = shifts + np.indices(page.owners.shape, np.float32)[::-1].transpose(1, 2, 0)
    image = cv2.remap(page.image, sources, None, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)
    page.owners, page.barred = (
        cv2.remap(known, sources, None, cv2.INTER_NEAREST) for known in (page.owners, page.barred)
    )
    page.tokens[1:] = map(_moved, page.tokens[1:], *_shifts_of_tokens(page, shifts), strict=True)
    light = cv2.cvtColor(cv2.resize(_facets(chance, shape, pitch), full), cv2.COLOR_GRAY2BGR)
    page.image = cv2.multiply(image, light, scale=1 / 255)


def _shifts_of_tokens(page: Page, shifts: Array) -> Array:
    """Across and down, the mean over each one's ink."""
    is_owned, count = page.owners > 0, len(page.tokens)
    owners = page.owners[is_owned]
    sums = [np.bincount(owners, each, count) for each in shifts[is_owned].T]
    means: Array = sums / np.maximum(np.bincount(owners, minlength=count), 1)
    return means[:, 1:]


def _moved(token: Token, right: float, down: float) -> Token:
    return replace(token, middle=(token.middle[0] - right, token.middle[1] - down))


def _facets(chance: Chance, shape: tuple[int, int], pitch: float) -> Array:
    """Light that falls off smoothly within a facet, and jumps at its edge."""
    slopes = chance.uniform(0.02, 0.14) * np.abs(chance.clouds(shape, pitch))
    steps = sum(chance.uniform(0, 0.1) * (chance.clouds(shape, 2 * pitch) > 0) for _ in range(2))
    light: Array = (255 * (1 - slopes - steps).clip(0.5, 1)).astype(np.uint8)
    return light
