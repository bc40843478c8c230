"""A camera that is acted: pictures of mail slide over a dark table, rest, and slide off."""

from collections.abc import Iterable, Iterator
from functools import partial

import cv2
import numpy as np

from zipsort.arrays import Image
from zipsort.station.cameras.base import Frame

FPS = 15
TABLE_GREY = 45
MARGIN = 0.08
# Where the piece is in each frame, in widths of the view from its middle.
PATH = (1.0, 0.5, 0.1, *[0.0] * 8, -0.1, -0.5, *[-1.0] * 4)


class StagedCamera:
    """Shows each (name, picture) in turn, in frames of the given size.

    The preview has a margin of table besides, as the pictures bring backgrounds of their own.
    """

    live = False

    def __init__(self, pictures: Iterable[tuple[str, Image]], size: tuple[int, int]) -> None:
        self._frames = self._act(pictures, size)

    def capture(self) -> Frame | None:
        return next(self._frames, None)

    def close(self) -> None:
        self._frames = iter(())

    @staticmethod
    def _act(pictures: Iterable[tuple[str, Image]], size: tuple[int, int]) -> Iterator[Frame]:
        width, height = (round(side * (1 + 2 * MARGIN)) for side in size)
        table = np.full((height, width, 3), TABLE_GREY, np.uint8)
        for index, (name, picture) in enumerate(pictures):
            for count, place in enumerate(PATH, index * len(PATH)):
                right = round(place * width)
                full = partial(lay, table[: size[1], : size[0]], picture, right)
                yield Frame(lay(table, picture, right), full, count / FPS, name)


def lay(table: Image, picture: Image, right: int = 0, down: int = 0) -> Image:
    """A colour view with a picture on it, so many pixels from its middle."""
    if picture.ndim == 2:
        picture = cv2.cvtColor(picture, cv2.COLOR_GRAY2BGR)
    top = (table.shape[0] - picture.shape[0]) // 2 + down
    left = (table.shape[1] - picture.shape[1]) // 2 + right
    view = table.copy()
    shown = picture[max(0, -top) :, max(0, -left) :]
    covered = view[max(0, top) :, max(0, left) :][: shown.shape[0], : shown.shape[1]]
    covered[:] = shown[: covered.shape[0], : covered.shape[1]]
    return view
