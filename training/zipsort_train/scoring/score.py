"""Reads labelled pictures, and counts right, wrong and rejected."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from tqdm import tqdm

from zipsort.annotate import annotate
from zipsort.model.reading_model import ReadingModel
from zipsort.pictures import load_picture, write_picture
from zipsort.reader import Reader
from zipsort.reading import Reading
from zipsort_train.scoring.diagnosis import stage_lost
from zipsort_train.scoring.labels import Label

CONFIDENCE_STEPS = (0.0, 0.5, 0.8, 0.9, 0.97, 0.99, 0.997, 1.0)


@dataclass(frozen=True)
class Outcome:
    """One picture's reading; ``stage`` is where its code was lost, if it was."""

    label: Label
    reading: Reading
    stage: str | None

    @property
    def verdict(self) -> str:
        """Any sorted code but the labelled one is wrong, even if its bin is the same."""
        if self.reading.status != "sorted":
            return "rejected"
        return "right" if self.reading.code == self.label.code else "wrong"

    @property
    def guess(self) -> str | None:
        return self.reading.candidates[0].code if self.reading.candidates else None


def read_all(labels: list[Label], misses: Path | None = None, **options: Any) -> list[Outcome]:
    """``options`` go to the Reader. Annotated pictures of the misses go into ``misses``."""

    @cache
    def reader_for(country: str) -> tuple[Reader, ReadingModel]:
        reader = Reader(country, **options)
        model = options.get("model") or reader.country.model
        return reader, ReadingModel(model, options.get("backend"))

    outcomes = []
    for label in tqdm(labels, desc="reading", disable=None, leave=False):
        (reader, model), image = reader_for(label.country), load_picture(label.path)
        reading, stage = reader.read(image), None
        if label.code and reading.code != label.code:
            stage = stage_lost(image, label.code, label.place, reading, reader.country, model)
        if misses and reading.code != label.code:
            write_picture(misses / f"{label.path.name}.jpg", annotate(image, reading))
        outcomes.append(Outcome(label, reading, stage))
    return outcomes


def summary(outcomes: list[Outcome]) -> dict[str, Any]:
    kinds = sorted({outcome.label.kind for outcome in outcomes})
    return {
        **_counts(outcomes),
        "kinds": {kind: _counts(o for o in outcomes if o.label.kind == kind) for kind in kinds},
        "lost": dict(Counter(outcome.stage for outcome in outcomes if outcome.stage)),
        "calibration": list(_calibration(outcomes)),
        "misses": [
            {
                "file": outcome.label.path.name,
                "code": outcome.label.code,
                "verdict": outcome.verdict,
                "guess": outcome.guess,
                "confidence": round(outcome.reading.confidence, 4),
                "reason": outcome.reading.reason,
                "stage": outcome.stage,
            }
            for outcome in outcomes
            if outcome.reading.code != outcome.label.code
        ],
    }


def _counts(outcomes: Iterable[Outcome]) -> dict[str, int]:
    counts = dict.fromkeys(("n", "with_code", "right", "wrong", "rejected"), 0)
    for outcome in outcomes:
        counts["n"] += 1
        counts["with_code"] += outcome.label.code is not None
        counts[outcome.verdict] += 1
    return counts


def _calibration(outcomes: list[Outcome]) -> Iterable[dict[str, float]]:
    """In each band of confidence, how often the first candidate was right."""
    for low, high in pairwise(CONFIDENCE_STEPS):
        band = [o for o in outcomes if o.guess and low < o.reading.confidence <= high]
        if band:
            yield {
                "from": low,
                "to": high,
                "n": len(band),
                "claimed": round(sum(o.reading.confidence for o in band) / len(band), 4),
                "right": sum(o.guess == o.label.code for o in band),
            }
