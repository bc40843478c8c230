"""Trains a reading model's networks, each on what the ones before it really cut out."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from zipsort.arrays import Image
from zipsort.features.gradient import Gradient
from zipsort.model.classifier import find_model
from zipsort.model.folder import read_folder
from zipsort.model.network import NOT_A_DIGIT
from zipsort.model.reading_model import FINDER, LINES, PROOFREADER, SCOUT, TRACER, TRANSCRIBER
from zipsort.postal.country import built_in_countries, load_country
from zipsort_train.convnet.fitting import Course, Report, Source
from zipsort_train.convnet.network import ConvNet
from zipsort_train.convnet.storing import export_convnet, in_floats
from zipsort_train.generator.chance import Chance, Split
from zipsort_train.generator.mail import Mail, Piece
from zipsort_train.generator.specimens import load_specimens
from zipsort_train.glyphs import DIGITS, distorted
from zipsort_train.perceptron import Perceptron, export_perceptron
from zipsort_train.proofreader.design import PROOFREADER_DESIGN
from zipsort_train.proofreader.gallery import Gallery
from zipsort_train.scout.design import SCOUT_DESIGN
from zipsort_train.scout.ribbons import Ribbons
from zipsort_train.shipped.examples import (
    clip_rows,
    find_rows,
    glyph_rows,
    scout_rows,
    sighting_rows,
    tile_rows,
)
from zipsort_train.shipped.harvest import Rows, harvest, joined, workers
from zipsort_train.shipped.judges import fit_judges
from zipsort_train.tracer.design import TRACER_DESIGN
from zipsort_train.tracer.tiles import Tiles
from zipsort_train.transcriber.clips import Clips
from zipsort_train.transcriber.design import TRANSCRIBER_DESIGN
from zipsort_train.transcriber.passages import Passages

WHOLE = {"envelope": 6, "label": 1.5, "address": 2, "parcel": 0.5, "printed": 0.4}
CODES, NUMBERS = {"code": 1}, {"numbers": 1}
# Codes alone and addresses alone are cheap to make, so they bring most of the glyphs.
PIECES: dict[str, list[tuple[Mapping[str, float], int]]] = {
    "scout": [(WHOLE, 7000), ({"address": 1}, 5000), (CODES, 8000), (NUMBERS, 1500)],
    "glyphs": [(WHOLE, 2500), ({"address": 1}, 5000), (CODES, 36000)],
    "sightings": [({"envelope": 5, "label": 2.2, "address": 2.5}, 10000), (CODES, 8000)],
    "clips": [(NUMBERS, 22000), (CODES, 25000), ({"address": 1}, 4000), (WHOLE, 4000)],
    "finds": [
        ({"envelope": 5, "label": 2.2, "address": 1.5, "parcel": 1.1, "printed": 1}, 70000),
        (CODES, 14000),
        ({"label": 1}, 24000),
        ({"address": 1}, 14000),
    ],
    "tiles": [(WHOLE, 17000), (CODES, 2600), (NUMBERS, 400)],
}
# A line that the tracer misses is lost for good, so it meets more hardships than the others do.
HARDSHIP = {"tiles": 2.0}
SHARE_OF_SNAPSHOTS = 0.1
# These come more often than other countries. Short codes in free lines are most of the world's
# mail, and a transcriber that seldom meets Japan's 〒 takes it for a T. Japanese senders and Indian
# addresses without a house number are what the ranker finds hardest.
FAVOURED = ("US", "US", "US", "FR", "IN")
ALSO_FAVOURED = {"clips": ("JP",) * 4, "finds": ("JP", "IN")}
# Distorted copies of each public glyph: small sets hold the rarer shapes.
COPIES = {"mnist": 2, "usps": 8, "semeion": 6, "optdigits": 3, "chars74k": 8, "hoda": 2}
# In Hoda a glyph's size and tilt tell digits apart, so its undistorted glyphs count for more.
REPEATS = {"hoda": 4}
# Weight penalty and blend. Latin hands differ most from the training sets, and need more of both.
CAUTION = {"latin": (0.06, 0.3), "farsi": (0.015, 0.1)}
MIN_SCALE = 0.002
# Farsi serves one country, and needs less mail.
SHARE_OF_PIECES = {"latin": 1.0, "farsi": 0.3}
CONVNETS = {
    SCOUT: (FINDER, SCOUT_DESIGN),
    TRACER: (FINDER, TRACER_DESIGN),
    TRANSCRIBER: (LINES, TRANSCRIBER_DESIGN),
    PROOFREADER: (LINES, PROOFREADER_DESIGN),
}
# Farsi's networks go on from the Latin ones, which know paper, boxes and rules already.
COURSES = {
    ("latin", SCOUT): Course(steps=24000, size=400, rate=0.016),
    ("farsi", SCOUT): Course(steps=4000, size=400, rate=0.008),
    ("latin", TRACER): Course(steps=100000, size=2, rate=0.014),
    ("farsi", TRACER): Course(steps=3000, size=2, rate=0.003),
    ("latin", TRANSCRIBER): Course(steps=60000, size=900, rate=0.016),
    ("farsi", TRANSCRIBER): Course(steps=14000, size=900, rate=0.01),
    ("latin", PROOFREADER): Course(steps=80000, size=48, lots=6, rate=0.012),
    ("farsi", PROOFREADER): Course(steps=9000, size=48, lots=6, rate=0.006),
}
CALIBRATION_WINDOWS, CALIBRATION_FRAMES, CALIBRATION_PORTRAITS = 8000, 30_000, 400
CALIBRATION_TILES = 200
LOTS_OF_PASSAGES = 3  # to one of whole clips
# Users add countries, so the ranker must not know the built-in ones by heart.
SHARE_OF_INVENTED_COUNTRIES = 0.15


@dataclass(frozen=True)
class Build:
    """One model's training. Gathered rows are kept in ``cache``, so a broken run can go on.

    Attributes:
        script: ``latin`` or ``farsi``.
        scale: Multiplies the number of generated pieces.
    """

    script: str
    data: Path | None
    out: Path
    cache: Path
    scale: float = 1.0
    seed: int = 0
    jobs: int = 2

    def run(self) -> None:
        self.fit_tracer()
        self.fit_scout()
        self.fit_digits()
        self.fit_glyph_judges()
        self.fit_convnets()
        self.fit_line_judges()

    def fit_scout(self) -> None:
        ribbons = Ribbons(**self._gathered("scout", scout_rows, "train"))
        sample, _ = ribbons.exercise(Chance(self.seed), CALIBRATION_WINDOWS)
        self._fit_convnet(SCOUT, sample, [ribbons.exercise])

    def fit_digits(self) -> None:
        cut = self._gathered("glyphs", glyph_rows, "train")
        found = joined([cut, self._cached("public", self._public_glyphs)])
        penalty, blend = CAUTION[self.script]
        settings = Perceptron(
            components=128,
            hidden=(512, 160),
            epochs=12,
            penalty=penalty,
            blend=blend,
            seed=self.seed,
        )
        export_perceptron(
            settings.fit(found["rows"], found["labels"], "digits"),
            found["rows"],
            self.out,
            recipe="gradient-pca",
            classes=(*DIGITS, NOT_A_DIGIT),
            features=Gradient(),
            script=self.script,
        )

    def fit_glyph_judges(self) -> None:
        """On hands and fonts that the glyph classifier never saw, or it would seem too sure."""
        fit_judges(self._gathered("sightings", sighting_rows, "tune"), self.out / FINDER, self.seed)

    def fit_convnets(self) -> None:
        clips = Clips(**self._gathered("clips", clip_rows, "train"))
        sample, _ = clips.draw(Chance(self.seed), CALIBRATION_FRAMES)
        passages = Passages(clips)
        # Whole clips teach what passages lack: the far context, and writing that is upside down.
        sources = [clips.exercise, *LOTS_OF_PASSAGES * [passages.exercise]]
        self._fit_convnet(TRANSCRIBER, sample, sources, passages.difficulties.review)
        gallery = Gallery(clips)
        sample = gallery.draw(Chance(self.seed), CALIBRATION_PORTRAITS)
        self._fit_convnet(PROOFREADER, sample, [gallery.exercise], gallery.difficulties.review)

    def fit_tracer(self) -> None:
        tiles = Tiles(**self._gathered("tiles", tile_rows, "train"))
        sample, _ = tiles.exercise(Chance(self.seed), CALIBRATION_TILES)
        self._fit_convnet(TRACER, sample, [tiles.exercise])

    def fit_line_judges(self) -> None:
        fit_judges(self._gathered("finds", find_rows, "tune"), self.out / LINES, self.seed)

    def _fit_convnet(
        self, name: str, sample: Image, sources: Sequence[Source], report: Report | None = None
    ) -> None:
        part, design = CONVNETS[name]
        if self.script == "latin":
            network = ConvNet.untrained(design, np.random.default_rng(self.seed))
        else:
            beside = self.out.with_name("latin")
            latin = beside if (beside / part / name).is_dir() else find_model("latin")
            network = in_floats(read_folder(latin / part / name)[0], sample)
        course = COURSES[self.script, name]
        steps = math.ceil(self.scale * course.steps)
        replace(course, steps=steps, seed=self.seed, jobs=self.jobs).fit(network, sources, report)
        export_convnet(network, replace(design, script=self.script), sample, self.out / part / name)

    def _gathered(self, stage: str, gather: Callable[[Piece, Path], Rows], split: Split) -> Rows:
        with workers(self.jobs) as pool:
            makers = [
                partial(harvest, gather, *lot, self.out, pool) for lot in self._lots(stage, split)
            ]
            return joined(
                [self._cached(f"{stage}-{part}", make) for part, make in enumerate(makers)]
            )

    def _lots(self, stage: str, split: Split) -> Iterator[tuple[Mail, range]]:
        """Each kind of mail that the stage learns from, and its seeds."""
        countries = [c for c in built_in_countries() if load_country(c).model == self.script]
        countries += [c for c in FAVOURED + ALSO_FAVOURED.get(stage, ()) if c in countries]
        invented = SHARE_OF_INVENTED_COUNTRIES * (self.script == "latin")
        for part, (kinds, count) in enumerate(PIECES[stage]):
            mail = Mail(
                tuple(countries),
                split,
                self.data,
                kinds,
                share_of_invented_countries=invented,
                hardship=HARDSHIP.get(stage, 1),
                share_of_snapshots=SHARE_OF_SNAPSHOTS * (stage == "finds"),
            )
            first = ((self.seed * 10 + list(PIECES).index(stage)) * 10 + part) * 1_000_000
            yield mail, range(first, first + int(count * self.scale * SHARE_OF_PIECES[self.script]))

    def _public_glyphs(self) -> Rows:
        chance, specimens = Chance(self.seed), load_specimens(self.data, "train")
        sets = {"hoda": specimens.farsi} if self.script == "farsi" else specimens.digits
        parts = []
        for name, writers in sets.items():
            for writer in writers:
                pairs = [(glyph, int(digit)) for digit in DIGITS for glyph in writer.get(digit, [])]
                glyphs = [glyph for glyph, _ in pairs]
                copies = [distorted(glyph, chance) for glyph in glyphs * COPIES[name]]
                glyphs = glyphs * REPEATS.get(name, 1) + copies
                labels = np.resize(np.array([digit for _, digit in pairs], int), len(glyphs))
                parts.append({"rows": Gradient().extract(glyphs), "labels": labels})
        return joined(parts)

    def _cached(self, name: str, make: Callable[[], Rows]) -> Rows:
        path = self.cache / f"{self.script}-{self.seed}-{self.scale:g}-{name}.npz"
        if not path.exists():
            self.cache.mkdir(parents=True, exist_ok=True)
            unfinished = path.with_suffix(".part.npz")
            np.savez(unfinished, **make())  # type: ignore[arg-type]
            unfinished.replace(path)
        with np.load(path) as stored:
            return dict(stored)
