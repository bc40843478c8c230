"""From pixels of any depth, transparency and orientation to a plain 8-bit image."""

import cv2
import numpy as np

from zipsort.arrays import Array, Image

SENSOR_BITS = (8, 10, 12, 14, 16, 32)


def flatten(pixels: Array, *, premultiplied: bool = False) -> Image:
    """Grey or BGR in 8 bits, with anything transparent laid on white paper."""
    if pixels.ndim == 2 or pixels.shape[2] == 3:
        return _eight_bits(pixels)
    colour = _eight_bits(pixels[..., :3] if pixels.shape[2] == 4 else pixels[..., 0])
    if pixels.shape[2] == 1:
        return colour
    alpha = _eight_bits(pixels[..., -1])
    # Programs that leave the fourth channel unused fill it with either extreme.
    if alpha.min() == 255 or alpha.max() == 0:
        return colour
    cover = alpha if colour.ndim == 2 else cv2.merge([alpha] * 3)
    ink = colour if premultiplied else cv2.multiply(colour, cover, scale=1 / 255)
    return cv2.add(ink, cv2.bitwise_not(cover))


def _eight_bits(pixels: Array) -> Image:
    """Scale by the depth in use, which is often less than the type holds: 12 bits in 16."""
    if pixels.dtype == np.uint8:
        return np.ascontiguousarray(pixels)
    levels = np.nan_to_num(pixels.astype(np.float32), copy=False, posinf=0, neginf=0)
    brightest = float(levels.max())
    # Filters overshoot a little, so a float picture of 0 to 1 may reach past 1.
    if pixels.dtype.kind in "fb" and brightest < 2:
        white = 1.0
    else:
        white = next((2**bits - 1 for bits in SENSOR_BITS if brightest < 2**bits), brightest)
    levels *= 255 / white
    scaled: Image = np.rint(levels, out=levels).clip(0, 255, out=levels).astype(np.uint8, order="C")
    return scaled


def turn_upright(image: Image, orientation: int) -> Image:
    """Apply an EXIF orientation; unknown values leave the image as it is."""
    if orientation in (5, 6, 7, 8):
        image = cv2.transpose(image)
    flip = {2: 1, 3: -1, 4: 0, 6: 1, 7: -1, 8: 0}.get(orientation)
    return image if flip is None else cv2.flip(image, flip)
