"""Reads the data sets that come as files: npz, MNIST's IDX and USPS text."""

import bz2
import codecs
import gzip
import io
import math
import zlib
from pathlib import Path

import cv2
import numpy as np

from zipsort.arrays import Array
from zipsort.errors import ConfigError
from zipsort_train.datasets.glyph_set import GlyphSet
from zipsort_train.datasets.polarity import bright_on_black

_IDX_UINT8 = b"\0\0\x08"
_USPS_SIDE = 16
_FORMATS = "give an .npz, a folder of class folders, an IDX images file or USPS text"
# Resampling overshoots, so values meant for 0..1 may pass 1 a little.
_LARGEST_UNIT_VALUE = 1.5


def unpacked(path: Path) -> bytes:
    """The file's bytes, out of gzip or bzip2 if it is packed."""
    content = path.read_bytes()
    try:
        if content.startswith(b"\x1f\x8b"):
            return gzip.decompress(content)
        return bz2.decompress(content) if content.startswith(b"BZh") else content
    except (OSError, EOFError, ValueError, zlib.error) as error:
        raise ConfigError(f"{path}: cut off or damaged ({error}); copy it again") from error


def read_npz(path: Path, content: bytes) -> GlyphSet:
    """Arrays named ``images``, ``labels`` and, if known, ``writers``. Nothing is unpickled."""
    try:
        with np.load(io.BytesIO(content), allow_pickle=False) as archive:
            names = list(archive.files)
            arrays = {key: archive[key] for key in ("images", "labels", "writers") if key in names}
    except Exception as error:  # zipfile and numpy's header parser raise a dozen kinds.
        if "allow_pickle" in str(error):
            raise ConfigError(
                f"{path}: holds Python objects, which are never loaded; save plain arrays, "
                "such as labels.astype(str)"
            ) from error
        raise ConfigError(f"{path}: cut off or damaged ({error}); copy it again") from error
    if not {"images", "labels"} <= arrays.keys():
        raise ConfigError(
            f"{path}: holds {', '.join(names[:6]) or 'nothing'}; name the arrays 'images' and "
            "'labels' (or unpack it, if it is a zip of pictures)"
        )
    return _glyph_set(path, **{key: np.asarray(array) for key, array in arrays.items()})


def read_idx(path: Path, content: bytes) -> GlyphSet:
    """An IDX images file. Its labels stand beside it, named as in MNIST."""
    images = _idx_array(path, content)
    if images.ndim == 1:
        raise ConfigError(f"{path}: holds labels; give the images file that stands beside it")
    name = path.name.lower().removesuffix(".gz").replace("images", "labels").replace("idx3", "idx1")
    for other in sorted(path.parent.iterdir()):
        if other != path and other.name.lower().removesuffix(".gz") == name:
            return _glyph_set(path, images, _idx_array(other, unpacked(other)))
    raise ConfigError(
        f"{path}: its labels are not beside it; name the pair as MNIST does, like "
        "train-images-idx3-ubyte and train-labels-idx1-ubyte"
    )


def read_usps(path: Path, content: bytes) -> GlyphSet:
    """Lines of a digit and its 256 grey values, as in ``zip.train``."""
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = content.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace")
    rows = []
    for number, line in enumerate(text.splitlines(), start=1):
        words = line.translate(str.maketrans(',;"', "   ")).split()
        if not words:
            continue
        try:
            rows.append(np.array(words, np.float32).reshape(1 + _USPS_SIDE**2))
        except ValueError as error:
            cure = "mend or remove that line" if rows else _FORMATS
            raise ConfigError(
                f"{path}, line {number}: not a label and {_USPS_SIDE**2} numbers; {cure}"
            ) from error
    if not rows:
        raise ConfigError(f"{path}: the file is empty; {_FORMATS}")
    table = np.array(rows)
    return _glyph_set(path, table[:, 1:], table[:, 0])


def _idx_array(path: Path, content: bytes) -> Array:
    if len(content) < 4 or not content.startswith(_IDX_UINT8) or not 1 <= content[3] <= 3:
        raise ConfigError(f"{path}: not an IDX file of bytes; {_FORMATS}")
    start = 4 + 4 * content[3]
    shape = [int.from_bytes(content[at : at + 4]) for at in range(4, start, 4)]
    if len(content) != start + math.prod(shape) or not all(shape):
        raise ConfigError(f"{path}: cut off, or not the size its header states; copy it again")
    return np.frombuffer(content, np.uint8, offset=start).reshape(shape)


def _glyph_set(path: Path, images: Array, labels: Array, writers: Array | None = None) -> GlyphSet:
    greys = _grey_levels(path, _grey_planes(path, images))
    for name, array in (("labels", labels), ("writers", writers)):
        if array is not None and array.shape not in ((len(greys),), (len(greys), 1)):
            raise ConfigError(
                f"{path}: {len(greys)} images, but {name} of shape {array.shape}; give one an image"
            )
    return GlyphSet(
        bright_on_black(list(greys)),
        _label_texts(path, labels.ravel()),
        None if writers is None else writers.ravel(),
    )


def _grey_planes(path: Path, images: Array) -> Array:
    """(count, height, width), from that or from flattened squares, one channel or RGB."""
    shape = images.shape
    if images.size and images.dtype.kind in "buif":
        if len(shape) == 2 and (side := math.isqrt(shape[1])) ** 2 == shape[1]:
            return images.reshape(-1, side, side)
        if len(shape) == 4 and 1 in (shape[1], shape[3]):
            return images[:, 0] if shape[1] == 1 else images[..., 0]
        if len(shape) == 4 and shape[3] == 3 and images.dtype == np.uint8:
            greys = cv2.cvtColor(images.reshape(-1, shape[2], 3), cv2.COLOR_RGB2GRAY)
            return greys.reshape(shape[:3])
        if len(shape) == 3:
            return images
    raise ConfigError(
        f"{path}: the images are {images.dtype} of shape {shape}; give numbers of shape "
        "(count, height, width)"
    )


def _grey_levels(path: Path, images: Array) -> Array:
    """uint8, from 0..255, 0..1, -1..1 or a deeper range."""
    if not np.isfinite(images).all():
        raise ConfigError(f"{path}: the images hold NaN or infinity; remove those images")
    darkest, lightest = min(float(images.min()), 0), float(images.max())
    if images.dtype == np.uint8 and lightest > _LARGEST_UNIT_VALUE:
        return np.ascontiguousarray(images)
    full = 1 if lightest <= _LARGEST_UNIT_VALUE else max(lightest, 255)
    levels = (images.astype(np.float32) - darkest) * (255 / (full - darkest))
    greys: Array = np.rint(np.minimum(levels, 255)).astype(np.uint8, order="C")
    return greys


def _label_texts(path: Path, labels: Array) -> Array:
    if labels.dtype.kind == "f":
        if not np.isfinite(labels).all() or (labels != np.rint(labels)).any():
            raise ConfigError(f"{path}: some labels are fractions; give whole numbers or text")
        return np.array([str(int(label)) for label in labels])
    if labels.dtype.kind == "S":
        labels = np.char.decode(labels, "utf-8", "replace")
    return np.array([str(label).strip() for label in labels.tolist()])
