"""The pipeline: from a picture to a sort bin."""

import math
import os
import time
from itertools import chain
from pathlib import Path

from zipsort.arrays import Glyph, Image
from zipsort.errors import ConfigError
from zipsort.memory import keep_freed_memory
from zipsort.model.reading_model import ReadingModel
from zipsort.pictures import load_picture
from zipsort.postal.country import load_country
from zipsort.postal.directory import load_directory
from zipsort.postal.plan import load_plan
from zipsort.reading import Reading, Reason, as_box
from zipsort.stages.appraisal import Place
from zipsort.stages.by_glyph.alignment import align
from zipsort.stages.by_glyph.sightings import look_closely
from zipsort.stages.survey import Survey
from zipsort.stages.verdict import best_view, judge
from zipsort.stages.viewpoints import surveys
from zipsort.vision.piece import corners_of

DEFAULT_MIN_CONFIDENCE = 0.9


class Reader:
    """Reads one country's mail. It keeps no state from one picture to the next.

    Args:
        country: Two letters, or the path of a country file.
        plan: A sort plan; without one, the bin is the code's first digit.
        directory: The valid codes. It settles doubtful digits, and rejects unlisted codes.
        model: A shipped model's name or a model folder; by default, the country's.
        backend: ``onnx`` or ``numpy``; by default ONNX where onnxruntime is installed.
        min_confidence: Pieces below this are rejected; 0.9 by default.
        reject_bin: The bin of rejected pieces.

    Raises:
        ConfigError: One of these is wrong. The message says how to mend it.
    """

    def __init__(
        self,
        country: str | Path = "US",
        *,
        plan: str | Path | None = None,
        directory: str | Path | None = None,
        model: str | Path | None = None,
        backend: str | None = None,
        min_confidence: float | None = None,
        reject_bin: str = "reject",
    ) -> None:
        self.min_confidence = DEFAULT_MIN_CONFIDENCE if min_confidence is None else min_confidence
        if not 0 <= self.min_confidence <= 1:
            raise ConfigError(f"the minimum confidence is {min_confidence}; give one from 0 to 1")
        self.country = load_country(country)
        self.plan = load_plan(plan, self.country, reject_bin)
        self._directory = None if directory is None else load_directory(directory, self.country)
        self._model = ReadingModel(model or self.country.model, backend)
        keep_freed_memory()

    def read(self, image: str | os.PathLike[str] | bytes | Image) -> Reading:
        """Judge a file, its bytes, or a grey or B, G, R array; of several pages, the first.

        Raises:
            PictureError: The picture cannot be decoded.
        """
        picture = load_picture(image)
        started = time.perf_counter()
        text, codes = best_view(picture, self.country, self._model)
        verdict = judge(codes, self._directory)

        best = verdict.candidates[0] if verdict.candidates else None
        code = sort_bin = None
        reason: Reason | None = verdict.objection if text.text or codes else Reason.NO_TEXT
        if best and best.confidence >= self.min_confidence and self._is_listed(best.code):
            code, sort_bin = best.code, self.plan.bin_for(best.code)
            reason = Reason.NOT_IN_PLAN if sort_bin is None else None
        angle = verdict.best.angle if verdict.best else text.angle
        return Reading(
            status="rejected" if reason else "sorted",
            code=code,
            bin=sort_bin or self.plan.reject_bin,
            confidence=best.confidence if best else 0.0,
            reason=reason and reason.value,
            candidates=verdict.candidates,
            box=best.box if best else None,
            piece=as_box(corners_of(_outline(text, verdict.best), angle)) if text.text else None,
            angle=math.degrees(angle) % 360,
            ms=1000 * (time.perf_counter() - started),
        )

    def glyphs_of(
        self, image: str | os.PathLike[str] | bytes | Image, code: str
    ) -> list[Glyph] | None:
        """The glyphs that spell a known code, for training; not part of the public interface."""
        texts = surveys(load_picture(image), self._model.finder)
        closeups = (look_closely(text, self.country, self._model.digits) for text in texts)
        return align(chain.from_iterable(closeups), code)

    def _is_listed(self, code: str) -> bool:
        return self._directory is None or code in self._directory


def _outline(text: Survey, code: Place | None) -> list[complex]:
    return text.piece_with(code.middle) if code else text.piece
