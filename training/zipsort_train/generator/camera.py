"""Photographs a page: where it lies, and what light, lens and sensor do to it."""

import cmath
import math
from functools import cache

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.grounds import ground
from zipsort_train.generator.page import Page

# How far a point spreads to either side.
_SMEARS_IN_HEIGHTS = {"belt": (0.07, 0.22), "jolt": (0.05, 0.11), "focus": (0.07, 0.18)}
_NOISE_TILE_PX = 512
_COARSE = 8  # Light is smooth, so it is made this many times smaller.


def on_tray(
    page: Page, frame: tuple[int, int], angle: float, share_busy: float = 0, share_askew: float = 0
) -> tuple[Image, Array]:
    """The page lying in view at an angle, and the homography from page to picture."""
    chance = page.chance
    corners = _corners(page)
    turn = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
    keystone = chance.arrays.normal(0, chance.choice([0.02, 0.06, 0.16]), 2) / max(page.image.shape)
    centred = corners - corners.mean(axis=0)
    is_askew = (aside := chance.aside("askew")).maybe(share_askew)
    seen = _askew(aside, centred) if is_askew else centred / (1 + centred @ keystone)[:, None]
    placed = seen @ turn
    placed -= placed.min(axis=0)
    slack = np.array(frame) - placed.max(axis=0)
    placed += slack * (0.5 + chance.arrays.uniform(-0.4, 0.4, 2) * (slack > 0))
    homography = cv2.getPerspectiveTransform(corners, placed.astype(np.float32))
    picture = ground(chance, frame, share_busy)
    cv2.warpPerspective(page.image, homography, frame, picture, borderMode=cv2.BORDER_TRANSPARENT)
    return picture, homography


def scanned(page: Page, quarter_turns: int) -> tuple[Image, Array]:
    """The page filling the picture, and the homography from page to picture."""
    picture = np.ascontiguousarray(np.rot90(page.image, -quarter_turns))
    height, width = picture.shape[:2]
    places = np.array(
        [(0, 0), (width - 1, 0), (width - 1, height - 1), (0, height - 1)], np.float32
    )
    return picture, cv2.getPerspectiveTransform(_corners(page), np.roll(places, -quarter_turns, 0))


def badly_lit(chance: Chance, picture: Image, digit_px: float) -> Image:
    """The hard shadows of one small lamp, or its glare on a window, tape or a plastic bag."""
    shape = picture.shape[0] // 2, picture.shape[1] // 2
    if is_glare := chance.maybe(0.4):
        cover = 0.5 * chance.clouds(shape, digit_px * chance.scale(0.8, 4))
    else:
        cover = chance.scale(3, 25) * chance.clouds(shape, digit_px * chance.scale(3, 15))
    cover = (255 * chance.uniform(0.4, 0.72) * cover.clip(0, 1)).astype(np.uint8)
    passed = cv2.cvtColor(255 - cv2.resize(cover, picture.shape[1::-1]), cv2.COLOR_GRAY2BGR)
    shaded = cv2.multiply(picture, passed, scale=1 / 255)
    return cv2.add(shaded, 255 - passed) if is_glare else shaded


def banded(chance: Chance, picture: Image, digit_px: float) -> Image:
    """The stripes that a rolling shutter makes of a flickering lamp."""
    axis, depth = int(chance.maybe(0.25)), chance.uniform(0.1, 0.45)
    turns = np.arange(picture.shape[axis]) / (digit_px * chance.scale(0.8, 8)) + chance.random()
    light = 1 - depth * (1 + np.sin(2 * np.pi * turns, dtype=np.float32)) / 2
    striped: Image = (picture * np.expand_dims(light, (1 - axis, 2))).astype(np.uint8)
    return striped


def smeared(chance: Chance, picture: Image, digit_px: float) -> Image:
    """By a belt that moves while the shutter is open, by a jolt, or by a lens out of focus."""
    cause = chance.pick({"belt": 5, "jolt": 2, "focus": 3})
    reach = max(digit_px * chance.uniform(*_SMEARS_IN_HEIGHTS[cause]), 1)
    way = chance.pick({0: 2, math.pi / 2: 1, chance.uniform(0, math.tau): 3})
    spokes = np.arange(-math.ceil(reach), math.ceil(reach) + 1)
    points = (spokes + 1j * spokes[:, None]) * cmath.rect(1, way)
    spread = np.clip(reach + 0.5 - np.abs(points), 0, 1)
    if cause != "focus":
        spread *= np.clip(1 - np.abs(points.imag), 0, 1)
    if cause == "jolt":
        # It rests at either end, and so shows twice.
        spread *= points.real**4 * np.where(points.real > 0, 1, chance.uniform(0.3, 1))
    return cv2.filter2D(picture, -1, spread / spread.sum())


def grainy(chance: Chance, picture: Image, digit_px: float) -> Image:
    """As in too little light, once the camera has smoothed its noise into grains."""
    grain_px = max(digit_px * chance.scale(0.04, 0.15), 1)
    grains = chance.uniform(3, 10) * chance.clouds(picture.shape, grain_px)[..., None]
    dim: Image = (picture * np.float32(chance.uniform(0.4, 0.7)) + grains).clip(0, 255)
    return dim.astype(np.uint8)


def exposed(chance: Chance, picture: Image, digit_px: float) -> Image:
    """Uneven light, shadows, blur, noise and JPEG, none so strong that nobody could read it."""
    if chance.maybe(0.2):
        picture = cv2.cvtColor(picture, cv2.COLOR_BGR2GRAY)
    if chance.maybe(0.8):
        light = _light(chance, picture.shape[0], picture.shape[1])
        light = light if picture.ndim == 2 else cv2.cvtColor(light, cv2.COLOR_GRAY2BGR)
        picture = cv2.multiply(picture, light, scale=1 / 240)
    blur = min(digit_px * chance.scale(0.012, 0.058), 2.0)
    if chance.maybe(0.1):
        streak = max(int(digit_px * chance.uniform(0.08, 0.16)), 1)
        picture = cv2.blur(picture, chance.choice([(streak, 1), (1, streak)]))
    elif blur > 0.4:
        picture = cv2.GaussianBlur(picture, (2 * int(2 * blur + 0.5) + 1,) * 2, blur)
    tiles = [side // _NOISE_TILE_PX + 2 for side in picture.shape[:2]]
    noise = np.tile(_noise(picture.ndim), tiles + [1] * (picture.ndim - 2))
    noise = noise[chance.randrange(_NOISE_TILE_PX) :, chance.randrange(_NOISE_TILE_PX) :]
    spread, contrast = chance.scale(0.7, 6) / 32, chance.pick({1: 3, chance.uniform(0.6, 1): 1})
    haze = (1 - contrast) * chance.uniform(40, 160)
    picture = cv2.addWeighted(
        picture,
        contrast,
        noise[: picture.shape[0], : picture.shape[1]],
        spread,
        haze - 128 * spread,
    )
    if chance.maybe(0.4):
        stored = cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, chance.randint(40, 92)])[
            1
        ]
        picture = np.asarray(cv2.imdecode(stored, cv2.IMREAD_UNCHANGED))
    return picture


def _askew(chance: Chance, corners: Array) -> Array:
    """Around their middle, as a camera sees them that looks from one side."""
    tilt, bearing = math.radians(chance.uniform(20, 48)), chance.uniform(0, math.tau)
    away = np.array([math.cos(bearing), math.sin(bearing)])
    depth, distance = (corners @ away)[:, None], chance.uniform(1.2, 2.5) * np.ptp(corners)
    shortened = corners - (1 - math.cos(tilt)) * depth * away
    seen: Array = shortened / (1 + math.sin(tilt) * depth / distance)
    return seen


def _corners(page: Page) -> Array:
    right, bottom = page.width - 1, page.height - 1
    return np.array([(0, 0), (right, 0), (right, bottom), (0, bottom)], np.float32)


def _light(chance: Chance, height: int, width: int) -> Image:
    shape = height // _COARSE + 2, width // _COARSE + 2
    light = chance.uniform(0.6, 1.05) * (
        1 + chance.uniform(0.02, 0.12) * chance.clouds(shape, max(shape) / 2)
    )
    if chance.maybe(0.3):
        edge = chance.clouds(shape, max(shape) / 2) - chance.uniform(0, 0.8)
        light *= 1 - chance.uniform(0.2, 0.55) * np.clip(edge * chance.scale(3, 30), 0, 1)
    if chance.maybe(0.2):
        creases = np.abs(chance.clouds(shape, max(shape) / chance.uniform(4, 12)))
        light *= 1 - chance.uniform(0.05, 0.16) * np.clip(1 - 5 * creases, 0, 1)
    return cv2.resize(np.clip(240 * light, 30, 255).astype(np.uint8), (width, height))


@cache
def _noise(dimensions: int) -> Image:
    random, shape = np.random.default_rng(0), (_NOISE_TILE_PX, _NOISE_TILE_PX)
    noise: Array = random.normal(128, 32, shape)
    if dimensions == 3:
        noise = noise[..., None] + random.normal(0, 12, (*shape, 3))
    return np.clip(noise, 0, 255).astype(np.uint8)
