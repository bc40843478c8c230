"""On a table: reads each piece once it has come to rest and is sharp."""

from dataclasses import dataclass

from zipsort.arrays import Image
from zipsort.reading import Reading
from zipsort.station.cameras.base import Frame
from zipsort.station.judge import Judge, Outcome
from zipsort.station.quality import SHARP_FOCUS, focus
from zipsort.station.triggers.base import Tries
from zipsort.station.triggers.pile import Change, Pile
from zipsort.station.triggers.scene import Scene, area, is_writing
from zipsort.station.triggers.table import Sight

# Shares of the pixels: below the first a scene comes to rest, above the second it wakes again.
MOVING_SHARE, CHANGED_SHARE = 0.003, 0.0001
REST_S = 0.12
PATIENCE_S = 1.5
PARTLY_IN_VIEW_MERIT = 0.5


@dataclass(frozen=True)
class _Snapshot:
    """A frame that is kept in case no better one comes."""

    source: str
    image: Image
    at: float
    merit: float


class _Visit:
    """A piece that has arrived and has no answer yet."""

    def __init__(self, change: Change, at: float) -> None:
        self.is_certain = change is Change.NEW
        self.tries = Tries(at)
        self.blurred: _Snapshot | None = None
        self.last_tried: Sight | None = None


class MotionTrigger:
    """Watches the preview; the full frame is fetched only for a piece."""

    def __init__(self) -> None:
        self._pile = Pile()
        self._resting: Scene | None = None
        self._resting_since = 0.0
        self._assessed: Sight | None = None
        self._visit: _Visit | None = None
        self._passer: _Snapshot | None = None
        self._was_clear = True
        self._answer: Reading | None = None

    def see(self, frame: Frame, judge: Judge) -> list[Outcome]:
        scene = Scene(frame.preview)
        limit = CHANGED_SHARE if self._assessed else MOVING_SHARE
        if self._resting is None or scene.change_from(self._resting) > limit:
            self._resting, self._resting_since, self._assessed = scene, frame.at, None
            return self._see_movement(self._pile.look(scene), frame, judge)
        if frame.at - self._resting_since < REST_S:
            return []
        outcomes = []
        if self._assessed is None:
            self._resting, self._assessed = scene, self._pile.look(scene)
            outcomes = self._see_rest(self._assessed, frame, judge)
        return outcomes + self._try(self._assessed, frame, judge)

    def finish(self, judge: Judge) -> list[Outcome]:
        return self._conclude(judge) + self._read_passer(judge)

    def close(self) -> None:
        """There is nothing to release."""

    def _see_movement(self, sight: Sight, frame: Frame, judge: Judge) -> list[Outcome]:
        outcomes = []
        if self._pile and self._pile.has_left(sight):
            outcomes = self._conclude(judge)
            self._pile.clear()
            self._answer, self._was_clear = None, False
        if self._pile:
            self._pile.follow(sight)
            return []
        return outcomes + self._watch_passer(sight, frame, judge)

    def _watch_passer(self, sight: Sight, frame: Frame, judge: Judge) -> list[Outcome]:
        """Keep the best frame of a piece that may go by without ever resting."""
        if not is_writing(sight.ink):
            self._was_clear = True
            return [] if area(sight.things) else self._read_passer(judge)
        merit = area(sight.ink) * (PARTLY_IN_VIEW_MERIT if sight.reaches_out else 1)
        # Until the view has been clear, the writing may be that of the piece that is leaving.
        if self._was_clear and (self._passer is None or merit > self._passer.merit):
            self._passer = _Snapshot(frame.source, frame.full(), frame.at, merit)
        return []

    def _read_passer(self, judge: Judge) -> list[Outcome]:
        passer, self._passer = self._passer, None
        if passer is None:
            return []
        tries = Tries(passer.at)
        tries.add(judge, passer.source, passer.image)
        return [tries.best] if tries.best else []

    def _see_rest(self, sight: Sight, frame: Frame, judge: Judge) -> list[Outcome]:
        change = self._pile.assess(sight)
        outcomes = []
        if change is Change.NEW:
            self._passer = None
            outcomes = self._conclude(judge)
            self._pile.add(sight)
            self._visit = _Visit(change, frame.at)
        elif change is Change.PERHAPS:
            self._visit = self._visit or _Visit(change, frame.at)
        elif not self._pile:
            self._pile.remember_table(sight)
            outcomes = self._read_passer(judge)
        return outcomes

    def _try(self, sight: Sight, frame: Frame, judge: Judge) -> list[Outcome]:
        visit = self._visit
        if visit is None:
            return []
        is_patient = frame.at - visit.tries.seen_at < PATIENCE_S
        # The rest of the piece may yet come into view, or the hand on it may go.
        if is_patient and sight.reaches_out and visit.last_tried is sight:
            return []
        image = frame.full()
        sharpness = focus(image) if is_patient else None
        if sharpness is not None and sharpness < SHARP_FOCUS:
            if visit.blurred is None or sharpness > visit.blurred.merit:
                visit.blurred = _Snapshot(frame.source, image, frame.at, sharpness)
            return []
        visit.last_tried = sight
        visit.tries.add(judge, frame.source, image)
        if visit.is_certain:
            return self._conclude(judge) if visit.tries.are_over else []
        outcomes = self._conclude(judge)
        if outcomes:
            self._passer = None
            self._pile.add(sight)
        elif not self._pile:
            self._pile.remember_table(sight)
        return outcomes

    def _conclude(self, judge: Judge) -> list[Outcome]:
        visit, self._visit = self._visit, None
        if visit and visit.blurred and not visit.tries.count:
            visit.tries.add(judge, visit.blurred.source, visit.blurred.image)
        if visit is None or visit.tries.best is None:
            return []
        reading = visit.tries.best.reading
        if not visit.is_certain and not self._is_new_code(reading):
            return []
        self._answer = reading
        return [visit.tries.best]

    def _is_new_code(self, reading: Reading) -> bool:
        answer = self._answer
        if answer is None:
            return reading.code is not None
        # A reject's guesses may hold the code that shows once a finger is off it.
        known = [answer.code] if answer.code else [guess.code for guess in answer.candidates]
        return reading.code not in (None, *known)
