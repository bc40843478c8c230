"""What every camera delivers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from zipsort.arrays import Image

MAX_FRAME_AGE_S = 30.0


@dataclass(frozen=True)
class Frame:
    """One exposure, valid until the next is asked for.

    Attributes:
        preview: The scene in any size that costs the camera nothing.
        full: Fetches the scene at full size, to keep. That may cost a copy.
        at: When it was exposed, in seconds on the monotonic clock; in a video, from its start.
    """

    preview: Image
    full: Callable[[], Image]
    at: float
    source: str

    @classmethod
    def of(cls, image: Image, at: float, source: str) -> "Frame":
        return cls(image, lambda: image, at, source)

    def within(self, region: tuple[float, ...]) -> "Frame":
        """The part between left, top, right and bottom, given as shares."""

        def crop(image: Image) -> Image:
            height, width = image.shape[:2]
            left, top, right, bottom = region
            rows = slice(int(top * height), round(bottom * height))
            return image[rows, int(left * width) : round(right * width)]

        return Frame(crop(self.preview), lambda: crop(self.full()), self.at, self.source)


class Camera(Protocol):
    """A source of frames.

    Attributes:
        live: Whether the frames show the present, so that their times can drive gates.
    """

    live: bool

    def capture(self) -> Frame | None:
        """The next frame, or None at the end of a recording. Raises DeviceError; never hangs."""

    def close(self) -> None: ...


def exposure_moment(now: float, age_s: float) -> float:
    """When a frame was taken, unless its driver stamps by some other clock."""
    return now - age_s if 0 <= age_s < MAX_FRAME_AGE_S else now
