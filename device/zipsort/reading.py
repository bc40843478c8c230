"""What the reader answers for one picture."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Literal, TypeAlias

from zipsort.arrays import Array

Box: TypeAlias = tuple[tuple[int, int], ...]
"""Four (x, y) corners in the picture, clockwise from the top left of the text as it is read."""


def as_box(corners: Array) -> Box:
    return tuple((round(x), round(y)) for x, y in corners.tolist())


class Reason(StrEnum):
    """Why a piece was rejected."""

    NO_TEXT = "no_text"
    NO_CODE = "no_code"
    NOT_DESTINATION = "not_destination"
    SEVERAL_CODES = "several_codes"
    LOW_CONFIDENCE = "low_confidence"
    NOT_IN_DIRECTORY = "not_in_directory"
    NOT_IN_PLAN = "not_in_plan"


@dataclass(frozen=True)
class Digit:
    """One digit of a candidate, with the classifier's probability for it."""

    text: str
    confidence: float
    box: Box


@dataclass(frozen=True)
class Candidate:
    """A code that may be the destination's."""

    code: str
    confidence: float
    box: Box
    digits: tuple[Digit, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The verdict on one piece of mail.

    Attributes:
        code: Digits without separators; None unless they were read with confidence.
        bin: The sort plan's bin, or its reject bin.
        confidence: The probability that the first candidate is the destination's code.
        candidates: The best guesses, best first; rejects have them too.
        box: Where the first candidate stands.
        piece: The outline of the envelope or label.
        angle: Degrees clockwise by which the text is turned in the picture, 0 to 360.
        ms: Milliseconds from decoded frame to bin.
    """

    status: Literal["sorted", "rejected"]
    code: str | None
    bin: str
    confidence: float
    reason: str | None = None
    candidates: tuple[Candidate, ...] = ()
    box: Box | None = None
    piece: Box | None = None
    angle: float = 0.0
    ms: float = 0.0

    def to_dict(self) -> dict[str, Any]:
        """The fields that ``--json`` prints."""
        return {
            "status": self.status,
            "code": self.code,
            "bin": self.bin,
            "confidence": round(self.confidence, 4),
            "reason": self.reason,
            "candidates": [
                {"code": candidate.code, "confidence": round(candidate.confidence, 4)}
                for candidate in self.candidates
            ],
            "box": [list(corner) for corner in self.box] if self.box else None,
            "angle": round(self.angle, 1),
            "ms": round(self.ms, 1),
        }
