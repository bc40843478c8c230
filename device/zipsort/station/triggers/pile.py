"""What lies under the camera: tells a new piece from a hand, a shadow, a nudge and a known one."""

from collections import deque
from enum import Enum, auto

import cv2
import numpy as np

from zipsort.station.triggers.movement import Movement, find_movement
from zipsort.station.triggers.scene import (
    SIDE_PX,
    SLACK_PX,
    STROKE_PX,
    WRITING_PX,
    Mask,
    Scene,
    area,
    as_mask,
    grow,
    is_trace,
    is_writing,
    share,
    shrink,
)
from zipsort.station.triggers.table import Sight, Table, rim

REMEMBERED_PIECES = 8
MAX_NUDGE_DEGREES = 24
FAR_PX = SIDE_PX / 8
# A piece has left when no more than these shares of its paper and its ink are in their place.
LEFT_PAPER, LEFT_INK = 0.15, 0.15
LIGHTS_OUT = 0.4
SAME_PAPER = 0.12
EDGE_PX = 150
HIDDEN_INK = 0.6
LOOK_ALIKE_SHARE = 0.03


class Change(Enum):
    NONE = auto()
    PERHAPS = auto()
    """Something may be new, but only a new code would prove a new piece."""
    NEW = auto()


class Pile:
    """The sights of the pieces that have been answered for and have not left, newest last."""

    def __init__(self) -> None:
        self._table = Table()
        self._sights: deque[Sight] = deque(maxlen=REMEMBERED_PIECES)
        self._farthest_px = 0.0

    def __bool__(self) -> bool:
        return bool(self._sights)

    def look(self, scene: Scene) -> Sight:
        return self._table.look(scene)

    def add(self, sight: Sight) -> None:
        self._sights.append(sight)

    def clear(self) -> None:
        self._sights.clear()
        self._farthest_px = 0.0

    def remember_table(self, sight: Sight) -> None:
        self._table.remember(sight.scene)

    def has_left(self, sight: Sight) -> bool:
        """Whether the table shows where the top piece lay. One frame of that is enough."""
        top = self._sights[-1]
        # A piece that fills the view gives no level for the table.
        if share(~top.things, top.ink) < 0.5:
            table_level = np.median(rim(top.scene.ground))
            if sight.scene.ground.max() < LIGHTS_OUT * table_level:
                return False
        place = top.things | grow(top.ink, STROKE_PX)
        return (
            share(sight.things, place) <= LEFT_PAPER
            and share(grow(sight.ink, SLACK_PX), top.ink) <= LEFT_INK
        )

    def follow(self, sight: Sight) -> None:
        """In a moving frame, note how far off the top piece's writing, or its twin's, shows."""
        top = self._sights[-1]
        gained = _gained(top, sight)
        if is_writing(gained) and (movement := find_movement(top.ink, gained)):
            self._farthest_px = max(self._farthest_px, movement.distance)

    def assess(self, sight: Sight) -> Change:
        """What a scene that has come to rest means."""
        if not self._sights:
            if sight.has_outline or is_writing(sight.ink):
                return Change.NEW
            return Change.PERHAPS if is_trace(sight.ink) else Change.NONE
        farthest_px, self._farthest_px = self._farthest_px, 0.0
        top = self._sights[-1]
        if not is_trace(_gained(top, sight)):
            # Writing that was far away and is now just where it was belongs to a twin.
            is_twin = farthest_px > FAR_PX and not is_writing(_lost(top, sight))
            if is_twin or _is_covered_by_blank(top, sight):
                return Change.NEW
            # Bulk mail may differ in one digit, which is too fine for the preview.
            looks_the_same = sight.scene.change_from(top.scene) <= LOOK_ALIKE_SHARE
            return Change.PERHAPS if looks_the_same else Change.NONE
        if self._uncover(sight):
            return Change.NONE
        if movement := find_movement(top.ink, sight.ink, MAX_NUDGE_DEGREES):
            is_twin = farthest_px > movement.distance + FAR_PX or _stayed(top, sight, movement)
            if not is_twin:
                self._sights[-1] = sight
            return Change.NEW if is_twin else Change.PERHAPS
        if _is_another(top, sight):
            return Change.NEW
        if not is_writing(_lost(top, sight)) and area(sight.ink) > area(top.ink):
            self._sights[-1] = sight  # The same piece, in focus or with the hand off it.
        return Change.PERHAPS

    def _uncover(self, sight: Sight) -> bool:
        """Take pieces off the pile if an earlier one shows again, exactly where it lay."""
        for depth, earlier in enumerate(reversed(self._sights)):
            if not is_trace(_gained(earlier, sight)) and not is_writing(_lost(earlier, sight)):
                for _ in range(depth):
                    self._sights.pop()
                return True
        return False


def _gained(before: Sight, after: Sight) -> Mask:
    return after.ink & ~before.scene.near_ink


def _lost(before: Sight, after: Sight) -> Mask:
    return _gained(after, before)


def _is_another(top: Sight, sight: Sight) -> bool:
    """A hand that comes only hides writing, and one that goes only shows more of it."""
    gained, lost = _gained(top, sight), _lost(top, sight)
    if is_writing(gained) and is_writing(lost):
        return True
    if not (top.reaches_out or sight.reaches_out) and min(area(gained), area(lost)) >= WRITING_PX:
        return True
    return _has_grown(top, sight) and (is_writing(gained) or _is_covered_by_blank(top, sight))


def _has_grown(top: Sight, sight: Sight) -> bool:
    """Whether more of the table is covered, with no arm in view to account for it."""
    return not sight.reaches_out and area(sight.things & ~grow(top.things, SLACK_PX)) >= EDGE_PX


def _is_covered_by_blank(top: Sight, sight: Sight) -> bool:
    hidden = _lost(top, sight) & _same_paper(top, sight)
    return share(hidden, top.ink) >= HIDDEN_INK and _has_grown(top, sight)


def _stayed(top: Sight, sight: Sight, movement: Movement) -> bool:
    """Whether paper still lies where a piece that moved so would have left the table bare."""
    vacated = shrink(top.things, SLACK_PX) & ~grow(movement.apply(top.things), SLACK_PX + 2)
    still_there = sight.things & _same_paper(top, sight)
    return area(vacated) >= EDGE_PX and share(still_there, vacated) > 0.5


def _same_paper(before: Sight, after: Sight) -> Mask:
    difference = cv2.absdiff(before.scene.ground, after.scene.ground)
    return as_mask(difference <= cv2.convertScaleAbs(before.scene.ground, alpha=SAME_PAPER))
