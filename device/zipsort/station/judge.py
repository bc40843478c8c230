"""The reader as the station uses it: every piece gets an outcome, whatever goes wrong."""

import logging
from dataclasses import dataclass, replace
from typing import Protocol

from zipsort.arrays import Image
from zipsort.postal.plan import SortPlan
from zipsort.reading import Reading

log = logging.getLogger(__name__)


class Reads(Protocol):
    """What the station needs of a ``Reader``."""

    @property
    def plan(self) -> SortPlan: ...

    def read(self, image: Image) -> Reading: ...


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """One piece's answer, on its way from a feed to the journal and the outputs.

    Attributes:
        seen_at: When the piece passed a live camera, on the monotonic clock.
        scan: The fingerprint of a page from a watched folder.
    """

    source: str
    reading: Reading
    page: int | None = None
    failed: bool = False
    image: Image | None = None
    seen_at: float | None = None
    scan: str | None = None


@dataclass
class Judge:
    """Holds the reader, which a reload replaces."""

    reader: Reads

    def read(self, source: str, image: Image) -> Outcome:
        try:
            return Outcome(source=source, reading=self.reader.read(image), image=image)
        except Exception as error:
            # A restart would only meet the same piece again.
            log.exception(f"{source}: the reader failed; please report this with the picture")
            return replace(self.fail(source, f"the reader failed ({error!r})"), image=image)

    def reject(self, source: str, reason: str) -> Outcome:
        """The outcome of a piece of which there is no picture."""
        bin = self.reader.plan.reject_bin
        reading = Reading(status="rejected", code=None, bin=bin, confidence=0.0, reason=reason)
        return Outcome(source=source, reading=reading)

    def fail(self, source: str, message: str) -> Outcome:
        return replace(self.reject(source, message), failed=True)
