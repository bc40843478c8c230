"""What a piece lies on: a tray, a table or a parcel, which may be rough or patterned."""

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.materials import any_colour, grey, vary

_COARSE, _FINE = 8, 3  # A ground is made this many times smaller.


def ground(chance: Chance, frame: tuple[int, int], share_busy: float) -> Image:
    tray, table = grey(chance.uniform(15, 110)), grey(chance.uniform(150, 240))
    parcel = 80, 135, 185
    colour = vary(chance, chance.pick({tray: 6, table: 1.5, parcel: 1.5, any_colour(chance): 1}), 8)
    shade = _plain(chance, _shape(frame, _COARSE if chance.maybe(0.75) else _FINE))
    if (aside := chance.aside()).maybe(share_busy):
        texture = aside.choice([_carpet, _wood, _weave, _print])(aside, _shape(frame, _FINE))
        colour = vary(aside, aside.choice([grey(130), table, parcel, any_colour(aside)]), 15)
        shade = (1 - aside.uniform(0.25, 0.8) * texture.clip(0, 1)).astype(np.float32)
    small = cv2.merge([cv2.convertScaleAbs(shade, alpha=channel) for channel in colour])
    return cv2.resize(small, frame)


def _shape(frame: tuple[int, int], shrink: int) -> tuple[int, int]:
    return frame[1] // shrink + 1, frame[0] // shrink + 1


def _plain(chance: Chance, shape: tuple[int, int]) -> Array:
    texture = chance.clouds(shape, chance.scale(1, 30))
    if chance.maybe(0.15):
        texture = 2 * np.sign(texture)
    return 1 + chance.scale(0.02, 0.22) * texture


def _carpet(chance: Chance, shape: tuple[int, int]) -> Array:
    pitch = chance.scale(1.5, 12)
    tufts: Array = chance.clouds(shape, pitch) + 0.6 * chance.clouds(shape, 3 * pitch)
    return 1 - 1.5 * np.abs(tufts) if chance.maybe(0.5) else 0.4 + 0.5 * tufts


def _wood(chance: Chance, shape: tuple[int, int]) -> Array:
    fibres = chance.clouds((shape[0], shape[1] // chance.randint(6, 30) + 2), chance.scale(1.2, 4))
    return 0.25 + 0.35 * cv2.resize(fibres, shape[::-1])


def _weave(chance: Chance, shape: tuple[int, int]) -> Array:
    """Cloth, tiles, a mesh or the ribs of a belt."""
    down, across = np.indices(shape) + chance.scale(0.1, 2) * chance.clouds(shape, 20)
    turn, waves = chance.gauss(0, 0.4), []
    for angle in (turn, turn + np.pi / 2):
        waves.append(np.sin((across * np.cos(angle) + down * np.sin(angle)) / chance.scale(0.6, 6)))
    weave: Array = 2 * (chance.choice([np.maximum, np.minimum, np.multiply])(*waves) - 0.2)
    return weave


def _print(chance: Chance, shape: tuple[int, int]) -> Array:
    """The blots and tendrils of a tablecloth or wrapping paper."""
    relief = chance.clouds(shape, chance.scale(3, 25))
    shapes = 0.3 - np.abs(relief) if chance.maybe(0.5) else relief - chance.uniform(0.3, 1.2)
    return 5 * shapes * (1 + 0.3 * chance.clouds(shape, 30))
