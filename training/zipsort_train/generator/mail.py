"""One generated picture from one seed, with the truth about it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.postal.country import Country, load_country
from zipsort_train.generator import camera, snapshots
from zipsort_train.generator.addresses import invented_country, random_code
from zipsort_train.generator.chance import Chance, Split
from zipsort_train.generator.crumpling import crumple
from zipsort_train.generator.emphasis import emphasise
from zipsort_train.generator.envelope import envelope
from zipsort_train.generator.excerpts import address_alone, code_alone, number_sheet
from zipsort_train.generator.label import label
from zipsort_train.generator.materials import scuff, show_through
from zipsort_train.generator.mishaps import befall
from zipsort_train.generator.page import Page, Token
from zipsort_train.generator.parcel import parcel
from zipsort_train.generator.pens import Pen
from zipsort_train.generator.printed_matter import printed_matter
from zipsort_train.generator.scribe import Scribe
from zipsort_train.generator.specimens import load_specimens
from zipsort_train.generator.stationery import NATIONAL_ENVELOPES
from zipsort_train.generator.waybill import waybill

KINDS = {"envelope": 6, "label": 1.5, "address": 1.5, "code": 1, "parcel": 0.5, "printed": 0.4}
SMALLEST_DIGIT_PX = 12
SHARE_OF_CODES_MARKED, SHARE_OF_WORDS_MARKED, SHARE_MARKED_ON_SHEETS = 0.08, 0.012, 0.25
MISHAPS_PER_MARK = 0.3
SHARE_OF_THIN_PAPER, SHARE_OF_BAD_LIGHT, SHARE_OF_BUSY_GROUNDS = 0.04, 0.08, 0.15
SHARE_CRUMPLED, SHARE_SEEN_ASKEW, SHARE_OF_FLICKER = 0.08, 0.1, 0.02
SHARE_SMEARED, SHARE_GRAINY, SHARE_SCUFFED = 0.04, 0.02, 0.03
SHARE_OF_CODES_ON_SLIPS = 0.15  # of those alone: they lie on a tray, and the rest fill the picture
SHARE_OF_NATIONAL_ENVELOPES, SHARE_OF_WAYBILLS = 0.3, 0.5  # in the countries that have them
_HANDWRITING = {"label": 0, "printed": 0.25}  # times the usual share
_BOXED = {"envelope": 0.5, "code": 0.25, "address": 0.2}  # of handwritten codes
BOXED_AGAINST_CUSTOM = 0.2  # times that, in a country whose stationery has no boxes
_FRAMES = {(1920, 1080): 2, (1280, 960): 2, (1280, 720): 1, (1024, 768): 1.5, (900, 1200): 1}


@dataclass(frozen=True)
class Piece:
    """A picture and what it shows.

    Attributes:
        code: The destination's, or None where the piece has none.
        places: The four corners of each writing of that code, from its top left.
        owners: Indexes ``tokens`` at each pixel of the flat page.
        barred: 1 on that page's bar codes.
        to_picture: The homography from that page to the picture.
    """

    image: Image
    code: str | None
    country: Country
    kind: str
    writing: str
    layout: str
    places: list[Array]
    owners: Array
    barred: Array
    tokens: list[Token]
    to_picture: Array

    def seen_in(self, known: Array, to_picture: Array, rows: int, columns: int) -> Array:
        """``owners`` or ``barred`` at each pixel of a strip that is cut from the picture."""
        to_page = np.linalg.inv(self.to_picture) @ np.vstack([to_picture, (0, 0, 1)])
        flags = cv2.INTER_NEAREST | cv2.WARP_INVERSE_MAP
        return cv2.warpPerspective(known, to_page, (columns, rows), flags=flags)


@dataclass(frozen=True)
class Mail:
    """A stream of mail.

    Attributes:
        data: The folder of public glyph sets; without it, no real hands.
        hardship: Times the usual shares of marks, mishaps, thin, scuffed or crumpled paper, bad
            light, smears, grain, busy grounds and views from one side.
        share_of_snapshots: Those with print that is not among the tokens, and as many again whose
            digits are too small to be sure of. Only a ranker can learn from them.
    """

    countries: tuple[str, ...]
    split: Split = "train"
    data: Path | None = None
    kinds: Mapping[str, float] = field(default_factory=KINDS.copy)
    share_without_code: float = 0.15
    share_by_hand: float = 0.6
    frame: tuple[int, int] | None = None
    share_of_invented_countries: float = 0.0
    hardship: float = 1.0
    share_of_snapshots: float = 0.0

    def piece(self, seed: int) -> Piece:
        """The same piece for the same seed. Its code is in view and large enough to read."""
        chance = Chance(f"{self.split} {seed}")
        country, kind = load_country(chance.choice(self.countries)), chance.pick(self.kinds)
        if Chance(f"country {seed}").maybe(self.share_of_invented_countries):
            country = invented_country(chance)
        scribe = Scribe(chance, country, self.split, load_specimens(self.data, self.split))
        # Courier software seldom prints a label without a code, but one may be torn or smudged.
        lacks_code = chance.maybe(self.share_without_code * (0.5 if kind == "label" else 1))
        code = None if lacks_code or kind == "numbers" else random_code(chance, country)
        by_hand = chance.maybe(self.share_by_hand * _HANDWRITING.get(kind, 1))
        share_boxed = _BOXED.get(kind, 0) if by_hand else min(_BOXED.get(kind, 0), 0.1)
        boxed = chance.maybe(share_boxed * (1 if country.boxes else BOXED_AGAINST_CUSTOM))
        while True:
            page, image, to_picture = self._shoot(scribe, kind, code, by_hand, boxed)
            places = [_place(page, digits, to_picture) for digits in page.codes]
            heights = [_legible_height(place, image) for place in places]
            if code is None or max(heights, default=0) >= SMALLEST_DIGIT_PX:
                break
        digit_px = max(heights, default=page.usual_size)
        if (aside := chance.aside("thumbnail")).maybe(self.share_of_snapshots) and kind != "code":
            zoom = aside.uniform(*snapshots.THUMBNAIL_DIGIT_PX) / max(digit_px, SMALLEST_DIGIT_PX)
            image, shrinking = snapshots.shrunk(image, zoom)
            to_picture, digit_px = shrinking @ to_picture, zoom * digit_px
            places = [zoom * place for place in places]
        aside = chance.aside()
        if aside.maybe(self.hardship * SHARE_OF_BAD_LIGHT):
            image = camera.badly_lit(aside, image, digit_px)
        if aside.maybe(self.hardship * SHARE_OF_FLICKER):
            image = camera.banded(aside, image, digit_px)
        if (aside := chance.aside("smear")).maybe(self.hardship * SHARE_SMEARED):
            image = camera.smeared(aside, image, digit_px)
        if (aside := chance.aside("grain")).maybe(self.hardship * SHARE_GRAINY):
            image = camera.grainy(aside, image, digit_px)
        return Piece(
            camera.exposed(chance, image, digit_px),
            code,
            country,
            kind,
            "hand" if by_hand else "print",
            "boxes" if any(page.tokens[digits[0]].boxed for digits in page.codes) else "free",
            places + [_place(page, digits, to_picture) for digits in page.repeats],
            page.owners,
            page.barred,
            page.tokens,
            to_picture,
        )

    def _shoot(
        self, scribe: Scribe, kind: str, code: str | None, by_hand: bool, boxed: bool
    ) -> tuple[Page, Image, Array]:
        chance, pen = scribe.chance, scribe.pen(by_hand)
        turns = chance.pick({0: 6, 1: 1, 2: 2, 3: 1})
        if kind == "numbers":
            page = self._handled(number_sheet(scribe), SHARE_MARKED_ON_SHEETS)
            return page, *camera.scanned(page, 0)
        if kind == "code":
            page = self._handled(code_alone(scribe, code, pen, boxed))
            if (aside := chance.aside("slip")).maybe(SHARE_OF_CODES_ON_SLIPS):
                angle = turns * math.pi / 2 + aside.gauss(0, 0.4)
                frame = _frame_around(page, angle, aside.scale(1, 4))
                return page, *camera.on_tray(page, frame, angle)
            # Whoever crops a code has mostly seen which way is up.
            return page, *camera.scanned(page, turns if chance.maybe(0.08) else 0)
        frame = self.frame or chance.pick(_FRAMES)
        angle = turns * math.pi / 2 + chance.gauss(0, 0.07)
        angle = chance.uniform(0, 2 * math.pi) if chance.maybe(0.25) else angle
        # How long a piece of usual shape can be at this angle, and stay in the frame.
        sides = (0.7, 1) if kind == "label" else (1, 0.6)
        cos, sin = abs(math.cos(angle)), abs(math.sin(angle))
        room = min(frame[0] / np.dot(sides, (cos, sin)), frame[1] / np.dot(sides, (sin, cos)))
        long_side = room * (
            chance.uniform(1.05, 1.35) if chance.maybe(0.1) else chance.uniform(0.7, 1.03)
        )
        flat = self.frame is None and chance.maybe(0.6 if kind == "address" else 0.2)
        if kind in ("address", "parcel"):
            lay_out = _parcel if kind == "parcel" else partial(address_alone, boxed=boxed)
            page = lay_out(scribe, code, pen)
            if self.frame is None:
                frame = _frame_around(page, angle, chance.arrays.uniform(0.97, 1.25, 2))
        elif kind == "label":
            page = label(scribe, long_side, code, pen)
        elif kind == "printed":
            page = printed_matter(scribe, long_side, code, pen)
        else:
            long_side = chance.scale(550, 1400) if flat else long_side
            page = _envelope(scribe, long_side, code, pen, boxed)
        page = self._handled(page)
        if (aside := chance.aside("folds")).maybe(self.hardship * SHARE_CRUMPLED):
            crumple(page, aside)
        busy, askew = self.hardship * SHARE_OF_BUSY_GROUNDS, self.hardship * SHARE_SEEN_ASKEW
        if (aside := chance.aside("snapshot")).maybe(self.share_of_snapshots):
            angle = aside.gauss(0, 0.06) if aside.maybe(0.8) else angle
            frame = _frame_around(page, angle, aside.arrays.uniform(0.95, 1.05 if flat else 1.8, 2))
            image, to_picture = camera.on_tray(page, frame, angle, busy, askew)
            return page, snapshots.among_other_print(scribe, image, page, to_picture), to_picture
        if flat:
            return page, *camera.scanned(page, turns)
        return page, *camera.on_tray(page, frame, angle, busy, askew)

    def _handled(self, page: Page, share_of_words: float = SHARE_OF_WORDS_MARKED) -> Page:
        chance, times = page.chance.aside(), self.hardship
        if chance.maybe(times * SHARE_OF_THIN_PAPER):
            show_through(page, chance)
        shares = times * SHARE_OF_CODES_MARKED, times * share_of_words
        emphasise(page, chance, *shares)
        befall(page, page.chance.aside("mishaps"), *(MISHAPS_PER_MARK * each for each in shares))
        if (aside := page.chance.aside("scuffs")).maybe(times * SHARE_SCUFFED):
            scuff(page, aside)
        return page


def _frame_around(page: Page, angle: float, times: float | Array) -> tuple[int, int]:
    """So many times the width and height that it takes up at the angle."""
    cos, sin = abs(math.cos(angle)), abs(math.sin(angle))
    width, height = np.array([[cos, sin], [sin, cos]]) @ (page.width, page.height) * times
    return int(width), int(height)


def _envelope(scribe: Scribe, long_side: float, code: str | None, pen: Pen, boxed: bool) -> Page:
    national = NATIONAL_ENVELOPES.get(scribe.country.code)
    if national and scribe.chance.aside("stationery").maybe(SHARE_OF_NATIONAL_ENVELOPES):
        return national(scribe, long_side, code, pen)
    return envelope(scribe, long_side, code, pen, boxed)


def _parcel(scribe: Scribe, code: str | None, pen: Pen) -> Page:
    if scribe.country.code == "JP" and scribe.chance.aside("waybill").maybe(SHARE_OF_WAYBILLS):
        return waybill(scribe, code, pen)
    return parcel(scribe, code, pen)


def _place(page: Page, digits: list[int], to_picture: Array) -> Array:
    """Around the given digits; all zeros if one of them fell off the page."""
    area = cv2.inRange(page.owners, np.array(digits[0]), np.array(digits[-1]))
    left, top, width, height = cv2.boundingRect(area)
    owners = page.owners[top : top + height, left : left + width]
    boxes = [cv2.boundingRect((owners == digit).view(np.uint8)) for digit in digits if width]
    at_edge = min(left, top, page.width - left - width, page.height - top - height) == 0
    if not boxes or not all(box[2] for box in boxes) or (at_edge and page.height > 4 * height):
        return np.zeros((4, 2))
    half = np.percentile([box[3] for box in boxes], 70) / 2.3  # Owners reach beyond the ink.
    start, end = (top + box[1] + box[3] / 2 for box in (boxes[0], boxes[-1]))
    right = left + width
    corners = [(left, start - half), (right, end - half), (right, end + half), (left, start + half)]
    place: Array = cv2.perspectiveTransform(np.array([corners], float), to_picture)[0]
    return place


def _legible_height(place: Array, image: Image) -> float:
    in_view = (place >= -2).all() and (place <= np.array(image.shape[1::-1]) + 2).all()
    return float(np.linalg.norm(place[3] - place[0])) * bool(in_view)
