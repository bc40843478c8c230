"""Runs the reader's stages on generated mail, and gathers labelled rows for each network."""

from collections.abc import Iterator
from functools import cache
from itertools import chain, compress
from pathlib import Path

import cv2
import numpy as np

from zipsort.features.gradient import Gradient
from zipsort.features.ribbon import STRIDE_PX
from zipsort.model.classifier import Classifier
from zipsort.model.reading_model import (
    CONFIDENCE,
    FINDER,
    LINES,
    PROOFREADER,
    RANKER,
    SCOUT,
    TRACER,
    TRANSCRIBER,
    DigitModel,
    Finder,
)
from zipsort.stages.by_glyph.legibility import legibility
from zipsort.stages.by_glyph.sightings import find_sightings, look_closely, sliced_zones
from zipsort.stages.by_glyph.weighing import describe
from zipsort.stages.by_line.alphabet import MEANINGS
from zipsort.stages.by_line.finds import Find, proofread, scrutinised
from zipsort.stages.by_line.legibility import legibility as line_legibility
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.by_line.sweep import Sweep
from zipsort.stages.evidence import Evidence, as_rows
from zipsort.stages.survey import Survey, trace
from zipsort.stages.viewpoints import survey
from zipsort.vision.lanes import LANE_PX, even_ink, pyramid
from zipsort.vision.ribbon import make_ribbon
from zipsort.vision.sheet import Sheet
from zipsort.vision.tape import DIGIT_PX, GAP_PX, ROWS, cut_clip, spliced
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.mail import Piece
from zipsort_train.scout.design import IS_DIGIT
from zipsort_train.shipped.harvest import Rows
from zipsort_train.shipped.lettering import characters_in
from zipsort_train.shipped.lineation import barred_in, middles_of
from zipsort_train.shipped.truth import (
    NO_DIGIT,
    UNCLEAR,
    glyph_labels,
    is_at_destination,
    ways_up,
    window_labels,
)
from zipsort_train.tracer.targets import TILE_PX, Middles, tile_targets
from zipsort_train.transcriber.targets import frame_targets

TILES_OF_ANY_WRITING = 3
OTHER_WINDOWS_A_PIECE = 200
MAX_NON_DIGITS_A_STRIP = 9
MAX_STRIPS_A_PIECE = 3
CLIP_MARGINS_IN_HEIGHTS = (0.5, 1.6)
SHARE_OF_LINES_WITHOUT_DIGITS = 0.3
SHARE_OF_GLANCES_IN_DOUBT, SHARE_OF_UNCHECKED_FINDS = 0.6, 0.25
SHARE_READ_IN_CONTEXT = 0.75


def tile_rows(piece: Piece, _: Path) -> Rows:
    """Tiles around the code, around other writing, and from anywhere."""
    if not piece.owners.any():
        return {}
    sheet, chance, tiles = Sheet(piece.image), Chance(len(piece.tokens)), {}
    middles = middles_of(piece).seen(0, step := sheet.scale.step)
    levels = {zoom: even_ink(grey) for zoom, grey in pyramid(sheet.overview)}
    for zoom, middle in _tile_places(piece, sheet, middles, chance):
        zoom = min(zoom, max(levels))
        jitter = complex(*chance.arrays.uniform(-0.25, 0.25, 2)) * TILE_PX
        corner = complex(np.rint(middle / zoom + jitter - (1 + 1j) * TILE_PX / 2))
        shift = np.array([[1, 0, -corner.real], [0, 1, -corner.imag]])
        # Tiles that would show much the same take each other's place.
        tiles[zoom, complex(np.rint(corner / LANE_PX))] = (
            cv2.warpAffine(levels[zoom], shift, (TILE_PX, TILE_PX)),
            tile_targets(
                middles.seen(zoom * corner, zoom),
                barred_in(piece, step * zoom * corner, step * zoom),
            ),
        )
    inks, targets = zip(*tiles.values(), strict=True)
    return {"inks": np.array(inks), "targets": np.array(targets)}


def _tile_places(
    piece: Piece, sheet: Sheet, middles: Middles, chance: Chance
) -> Iterator[tuple[int, complex]]:
    """Zooms, and points on the overview."""
    rows, columns = sheet.overview.shape
    yield 2 ** chance.randrange(3), complex(chance.uniform(0, columns), chance.uniform(0, rows))
    # From afar, a paragraph or a whole piece looks like a line.
    yield 2 ** chance.randint(3, 6), complex(columns, rows) / 2
    codes = [complex(*place.mean(axis=0)) / sheet.scale.step for place in piece.places]
    anywhere = chance.choices(range(len(middles.starts)), k=TILES_OF_ANY_WRITING)
    for index in anywhere + [int(np.abs(middles.starts - code).argmin()) for code in codes]:
        octave = round(middles.sizes[index] + chance.gauss(0, 0.5))
        yield 2 ** max(octave, 0), middles.starts[index]
    # This size says where the overview itself is to be traced.
    for index in anywhere:
        yield 2, middles.starts[index]


def scout_rows(piece: Piece, model: Path) -> Rows:
    """The lines that hold digits, and some that do not."""
    sheet, chance = Sheet(piece.image), Chance(len(piece.tokens))
    lines, _ = trace(sheet, _network(model / FINDER / TRACER))
    if not lines:
        return {}
    ribbon = make_ribbon(sheet, lines)
    (labels, counts), windows = window_labels(piece, ribbon), np.diff(ribbon.bounds)
    is_kept = np.add.reduceat(IS_DIGIT[labels], ribbon.bounds[:-1]) > 2
    is_kept |= chance.arrays.random(len(windows)) < OTHER_WINDOWS_A_PIECE / len(labels)
    by_window = np.repeat(is_kept, windows)
    return {
        "tape": ribbon.ink.T[np.repeat(by_window, STRIDE_PX)],
        "labels": labels[by_window].astype(np.int8),
        "counts": counts[by_window].astype(np.float32),
        "windows": windows[is_kept],
    }


def glyph_rows(piece: Piece, model: Path) -> Rows:
    glyphs, labels = [], []
    zones = sliced_zones(_surveyed(piece, model), piece.country)
    for _, (*_, strip, slices) in zip(range(MAX_STRIPS_A_PIECE), zones, strict=False):
        spans = slices.spans()
        found = glyph_labels(piece, strip, slices, spans)
        digits = np.flatnonzero((found != UNCLEAR) & (found != NO_DIGIT))
        others = np.random.default_rng(len(spans)).permutation(np.flatnonzero(found == NO_DIGIT))
        for index in (*digits, *others[: MAX_NON_DIGITS_A_STRIP if len(digits) else 2]):
            glyphs.append(slices.glyph(*spans[index]))
            labels.append(found[index])
    return {"rows": Gradient().extract(glyphs), "labels": np.array(labels, int)}


def clip_rows(piece: Piece, model: Path) -> Rows:
    """The lines that hold digits or a meaning, and some others, turned the right way up."""
    sheet, chance = Sheet(piece.image), Chance(len(piece.tokens))
    inks, targets = [], []
    lines, _ = trace(sheet, _network(model / FINDER / TRACER))
    for line in lines:
        margin = chance.uniform(*CLIP_MARGINS_IN_HEIGHTS)
        band = line.band.widened(margin, margin)
        is_reversed = ways_up(piece, band.to_picture(DIGIT_PX, ROWS, 1))[0] < 0
        clip = cut_clip(sheet, band.reversed() if is_reversed else band)
        characters = characters_in(piece, clip, sheet.covers(clip.to_picture, *clip.ink.shape))
        digits = sum(str(each.text).isdigit() for each in characters)
        wanted = frame_targets(characters, clip.ink.shape[1] + GAP_PX)
        has_meaning = any(1 in wanted[each] for each in MEANINGS)
        if digits > 2 or has_meaning or chance.maybe(SHARE_OF_LINES_WITHOUT_DIGITS):
            inks.append(clip.ink)
            targets.append(wanted)
    if not inks:
        return {}
    lengths = np.array([len(each) for each in targets])
    return {"tape": spliced(inks), "targets": np.concatenate(targets), "frames": lengths}


def sighting_rows(piece: Piece, model: Path) -> Rows:
    text, country = _surveyed(piece, model), piece.country
    closeups = look_closely(text, country, _digits(model))
    found = [s for each in closeups for s in find_sightings(each, country.choices)]
    placed = [is_at_destination(piece, each.place, each.code) for each in found]
    # Glyph by glyph, the search stops at the first good code, so each is judged alone.
    alone = [[(describe(each, text, country), at)] for each, at in zip(found, placed, strict=True)]
    readings = [[(legibility(s, country), s.code == piece.code)] for s in compress(found, placed)]
    return _judged(RANKER, alone) | _judged(CONFIDENCE, readings)


def find_rows(piece: Piece, model: Path) -> Rows:
    def is_placed(find: Find) -> bool:
        return is_at_destination(piece, find.place, find.code)

    text, chance = _surveyed(piece, model), Chance(len(piece.tokens))
    eye = Eye(text.sheet, piece.country, _network(model / LINES / TRANSCRIBER))
    sweeps = [Sweep.at_a_glance(text, eye)]
    if not any(map(is_placed, sweeps[0].finds)) or chance.maybe(SHARE_OF_GLANCES_IN_DOUBT):
        sweeps.append(sweeps[0].completed())
    if not any(map(is_placed, sweeps[-1].finds)):
        sweeps.append(sweeps[-1].afresh())
    at_place = list(filter(is_placed, sweeps[-1].finds))
    proofreader = _network(model / LINES / PROOFREADER)
    checked = [proofread(find, proofreader) for find in at_place]
    checked += [scrutinised(find, eye, _digits(model), proofreader) for find in checked]
    # A find that is unlikely to win is judged unchecked, so the confidence must know those too.
    checked += at_place * chance.maybe(SHARE_OF_UNCHECKED_FINDS)
    contests = [
        list(zip(evidence, map(is_placed, sweep.finds), strict=True))
        for sweep in sweeps
        if sweep.finds
        for evidence in _descriptions(sweep, chance)
    ]
    readings = [[(line_legibility(find), find.code == piece.code)] for find in checked]
    return _judged(RANKER, contests) | _judged(CONFIDENCE, readings)


def _descriptions(sweep: Sweep, chance: Chance) -> Iterator[list[Evidence]]:
    """Of all its finds, as more and more is read around them."""
    yield (evidence := [sweep.describe(find) | sweep.caption_of(find) for find in sweep.finds])
    # Whether a find's context is read must not hang on the truth, or the ranker would learn that.
    evidence = [
        known | sweep.context_of(find) if chance.maybe(SHARE_READ_IN_CONTEXT) else known
        for find, known in zip(sweep.finds, evidence, strict=True)
    ]
    yield evidence
    if sweep.extent != "glance":
        yield [
            known | sweep.headings_of(find)
            for find, known in zip(sweep.finds, evidence, strict=True)
        ]


def _judged(judge: str, contests: list[list[tuple[Evidence, bool]]]) -> Rows:
    """Each entry of a contest is its evidence, and whether it is right."""
    if not contests:
        return {}
    evidence, labels = zip(*chain(*contests), strict=True)
    names, sizes = list(evidence[0]), list(map(len, contests))
    columns = {"rows": as_rows(evidence, names), "labels": labels, "sizes": sizes, "names": names}
    return {f"{judge} {name}": np.asarray(column) for name, column in columns.items()}


def _surveyed(piece: Piece, model: Path) -> Survey:
    return survey(
        piece.image, Finder(*(_network(model / FINDER / each) for each in (TRACER, SCOUT)))
    )


@cache
def _network(folder: Path) -> Classifier:
    return Classifier(folder)


@cache
def _digits(model: Path) -> DigitModel:
    return DigitModel(model)
