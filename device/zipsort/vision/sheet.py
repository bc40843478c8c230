"""The picture in grey at several sizes, and the dark marks on it."""

import cmath
import copy
import math
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.vision.grey import as_grey
from zipsort.vision.sizes import Sizes

# A camera frame is halved; a large photo, whose text is often small, keeps more.
MIN_OVERVIEW_PIXELS, MAX_OVERVIEW_PIXELS, OVERVIEW_OF_PICTURE = 560_000, 1_300_000, 1 / 7
MARGIN_OF_A_CLOSER_VIEW = 0.08  # of its length
# Of the picture's side. What seems to be a far piece may be a sender's sticker on a near one.
CLOSEST_VIEW = 0.4
MIN_DARKNESS_TO_STRETCH = 30  # of 255; fainter marks do not reach full strength
PAPER_WINDOW_OF_SIDE, MIN_PAPER_WINDOW_PX = 1 / 36, 15


class Band(NamedTuple):
    """A rectangle along a line of text, in the picture's pixels.

    ``angle`` is the reading direction in radians, and ``height`` that of a digit.
    """

    x: float
    y: float
    angle: float
    length: float
    height: float

    @property
    def heights(self) -> float:
        """Its length in its own heights."""
        return self.length / self.height

    @property
    def centre(self) -> complex:
        """Points are x + iy."""
        return complex(self.x, self.y)

    @property
    def start(self) -> complex:
        """The middle of its first end."""
        return complex(self.x, self.y) - cmath.rect(self.length / 2, self.angle)

    @property
    def end(self) -> complex:
        return complex(self.x, self.y) + cmath.rect(self.length / 2, self.angle)

    def reversed(self) -> "Band":
        return Band(self.x, self.y, (self.angle + math.pi) % math.tau, self.length, self.height)

    def widened(self, before: float, after: float) -> "Band":
        """Longer by so many heights at its start and at its end."""
        shift = (after - before) / 2 * self.height
        x, y = self.x + shift * math.cos(self.angle), self.y + shift * math.sin(self.angle)
        return Band(x, y, self.angle, self.length + (before + after) * self.height, self.height)

    def room_in(self, line: "Band") -> tuple[float, float]:
        """How far its line goes on before its start and after its end, in its own heights."""
        along = (self.x - line.x) * math.cos(self.angle) + (self.y - line.y) * math.sin(self.angle)
        spare = (line.length - self.length) / 2
        return max(spare + along, 0) / self.height, max(spare - along, 0) / self.height

    def to_picture(self, digit_px: float, rows: int, columns: int) -> Array:
        """The affine map from a level strip, centred on the band, to the picture."""
        step = self.height / digit_px
        cos, sin = step * math.cos(self.angle), step * math.sin(self.angle)
        across, down = (columns - 1) / 2, (rows - 1) / 2
        return np.array(
            [
                [cos, -sin, self.x - cos * across + sin * down],
                [sin, cos, self.y - sin * across - cos * down],
            ]
        )


@dataclass(frozen=True)
class Scale:
    """Where an overview begins in the picture, and how many of its pixels make one."""

    step: float
    corner: tuple[float, float] = (0, 0)

    def in_picture(self, points: Array) -> Array:
        placed: Array = points * self.step + self.corner
        return placed


class Sheet:
    """A pyramid. Lines are found on ``overview``, and cut from the level that suits them.

    Attributes:
        in_view: How many of the picture's pixels the overview shows.
    """

    def __init__(self, image: Image) -> None:
        self.height, self.width = image.shape[:2]
        self._sizes, self._is_negative = Sizes(image), False
        self._gain = 1.0
        self._make_overview((0, 0, self.width, self.height))

    def closer(self, outline: Array) -> "Sheet":
        """The same, with an overview of only what lies around the given points."""
        extent, least = np.ptp(outline, axis=0), CLOSEST_VIEW * math.sqrt(self.in_view)
        margin = np.maximum(MARGIN_OF_A_CLOSER_VIEW * extent.max(), (least - extent) / 2)
        ends = outline.min(axis=0) - margin, outline.max(axis=0) + margin
        left, top, right, bottom = np.clip(ends, 0, (self.width, self.height)).astype(int).flat
        sheet = copy.copy(self)
        sheet._make_overview((left, top, right, bottom))
        return sheet

    def negative(self) -> "Sheet":
        """The same, with light and dark exchanged."""
        sheet = copy.copy(self)
        sheet.overview, sheet._is_negative = cv2.bitwise_not(self.overview), not self._is_negative
        return sheet

    def bleached(self, darkness: float) -> "Sheet":
        """The same, without the marks that take less of the paper's light than that, of 255."""
        sheet = copy.copy(self)
        sheet._gain = 255 / (255 - darkness)
        sheet.overview = sheet._faded(self.overview, boldest_stroke_px(self.overview))
        return sheet

    def _make_overview(self, area: tuple[int, int, int, int]) -> None:
        left, top, right, bottom = area
        self.in_view = (right - left) * (bottom - top)
        usual = max(self.in_view * OVERVIEW_OF_PICTURE, MIN_OVERVIEW_PIXELS)
        usual = min(usual, MAX_OVERVIEW_PIXELS)
        excess = math.sqrt(self.in_view / usual)
        level = self._sizes.level_for(excess)
        step = 2**level
        self._greyed = self._sizes.converted_from(level, as_grey)
        overview = self._greyed[level][top // step : bottom // step, left // step : right // step]
        self.scale = Scale(step, (left // step * step, top // step * step))
        if (rest := excess / step) > 1.1 and min(overview.shape) > rest:
            overview = cv2.resize(overview, None, fx=1 / rest, fy=1 / rest)
            self.scale = replace(self.scale, step=excess)
        self.overview = self._as_seen(overview)

    def cut(self, to_picture: Array, rows: int, columns: int) -> Image:
        """The strip whose pixels the affine map sends into the picture."""
        grey = as_grey(self._as_seen(self._greyed.cut(to_picture, rows, columns)))
        return self._faded(grey, rows // 2)

    def cut_in_colour(self, to_picture: Array, rows: int, columns: int) -> Image:
        """The same in blue, green and red, unless the picture is grey."""
        return self._as_seen(self._sizes.cut(to_picture, rows, columns))

    def _as_seen(self, image: Image) -> Image:
        return cv2.bitwise_not(image) if self._is_negative else image

    def _faded(self, grey: Image, window_px: int) -> Image:
        """Brightened, but never beyond the paper."""
        if self._gain == 1:
            return grey
        return cv2.min(paper_behind(grey, window_px), cv2.convertScaleAbs(grey, alpha=self._gain))

    def covers(self, to_picture: Array, rows: int, columns: int) -> Image:
        """255 where that strip lies inside the picture."""
        right, bottom = self.width - 1, self.height - 1
        corners = np.array([[(0, 0), (right, 0), (right, bottom), (0, bottom)]], float)
        outline = cv2.transform(corners, cv2.invertAffineTransform(to_picture))
        inside = np.zeros((rows, columns), np.uint8)
        return cv2.fillConvexPoly(inside, np.rint(outline[0]).astype(np.int32), 255)

    def room_around(self, point: complex) -> float:
        """How far the picture's nearest edge is from x + iy; negative beyond it."""
        return min(point.real, point.imag, self.width - point.real, self.height - point.imag)


def axes(angle: float) -> Array:
    """Rows: the reading direction, and the direction in which lines follow each other."""
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[cos, sin], [-sin, cos]], np.float32)


def bare_paper(overview: Image) -> Image:
    """Without its writing, however bold."""
    return paper_behind(overview, boldest_stroke_px(overview))


def boldest_stroke_px(overview: Image) -> int:
    return max(int(max(overview.shape) * PAPER_WINDOW_OF_SIDE), MIN_PAPER_WINDOW_PX)


def paper_behind(grey: Image, window_px: int) -> Image:
    """The picture without the dark marks that are narrower than the window."""
    return cv2.morphologyEx(grey, cv2.MORPH_CLOSE, box(window_px, window_px))


def darkness(grey: Image, paper: Image) -> Image:
    """How much of the paper's light the ink takes, 0 to 255: the same in light and in shadow."""
    return cv2.divide(cv2.subtract(paper, grey), cv2.max(paper, 24), scale=255)


def ink_of(grey: Image, digit_px: int, window_in_heights: float = 0.7) -> Image:
    """The darkness of a strip's writing, against the paper within a window around it."""
    return darkness(grey, paper_behind(grey, int(window_in_heights * digit_px)))


def levelled(ink: Image, digit_px: int) -> Image:
    """A level line's ink, stretched so that the strongest strokes nearby are 255."""
    darkest = np.maximum.reduce(middle_of(ink, digit_px), keepdims=True)
    darkest = cv2.dilate(darkest, box(3 * digit_px, 1))
    darkest = np.maximum(cv2.blur(darkest, (digit_px, 1)), MIN_DARKNESS_TO_STRETCH)
    return cv2.divide(ink, darkest.repeat(len(ink), axis=0), scale=255)


def middle_of(strip: Image, digit_px: int) -> Image:
    """The rows on which a level line's digits stand."""
    return strip[(len(strip) - digit_px) // 2 : (len(strip) + digit_px) // 2]


def quantile(grey: Image, share: float, where: Image | None = None) -> int:
    counts = np.cumsum(cv2.calcHist([grey], [0], where, [256], [0, 256]))
    return int(counts.searchsorted(share * counts[-1]))


@cache
def box(width: int, height: int) -> Image:
    """A structuring element, with odd sides so that it shifts nothing."""
    return np.ones((height | 1, width | 1), np.uint8)
