"""Pieces from a camera, with the views for aiming it."""

from collections.abc import Iterator
from dataclasses import replace

from zipsort.reading import Reading
from zipsort.station.cameras.base import Camera, Frame
from zipsort.station.judge import Judge, Outcome
from zipsort.station.live import Publisher
from zipsort.station.quality import measure
from zipsort.station.triggers.barrier import BarrierTrigger
from zipsort.station.triggers.base import Trigger

VIEW_EVERY_S = 1.0


class CameraFeed:
    def __init__(
        self, camera: Camera, trigger: Trigger, region: tuple[float, ...], publisher: Publisher
    ) -> None:
        self._camera, self._trigger = camera, trigger
        self._region, self._publisher = region, publisher
        self._viewed_at = float("-inf")
        self._last: Reading | None = None

    def outcomes(self, judge: Judge) -> Iterator[Outcome | None]:
        while frame := self._camera.capture():
            yield from self._timed(self._trigger.see(frame.within(self._region), judge))
            if frame.at - self._viewed_at >= VIEW_EVERY_S:
                self._viewed_at = frame.at
                self._serve_view(frame, judge)
            yield None

    def finish(self, judge: Judge) -> list[Outcome]:
        return self._timed(self._trigger.finish(judge))

    def _timed(self, outcomes: list[Outcome]) -> list[Outcome]:
        if outcomes:
            self._last = outcomes[-1].reading
        return outcomes if self._camera.live else [replace(o, seen_at=None) for o in outcomes]

    def _serve_view(self, frame: Frame, judge: Judge) -> None:
        if self._publisher.view_is_wanted():
            image = frame.within(self._region).full()
            # A belt does not wait for an extra reading.
            on_belt = isinstance(self._trigger, BarrierTrigger)
            reading = self._last if on_belt else judge.read(frame.source, image).reading
            self._publisher.publish_view(frame.full(), self._region, measure(image, reading))
