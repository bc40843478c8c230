"""What a picture file says of itself, read without decoding a pixel."""

import os
import re
import struct
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from typing import Any, BinaryIO

SIGNATURE_BYTES = 32
_SIGNATURES = {
    "JPEG": rb"\xff\xd8\xff",
    "PNG": rb"\x89PNG\r\n\x1a\n",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "WebP": rb"RIFF....WEBP",
    "BMP": rb"BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0",
    "PNM": rb"P[1-6]\s+(#|\d+\s+\d+\s)",
    "AVIF": rb"....ftypavi[fs]",
    "HEIC": rb"....ftyp(hei[cxms]|hev[cx]|m[is]f1)",
    "GIF": rb"GIF8[79]a",
    "JPEG 2000": rb"\0\0\0\x0cjP  ",
    "JPEG XL": rb"\0\0\0\x0cJXL |\xff\x0a",
    "PDF": rb"%PDF-",
}
_JPEG_FRAMES = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
_TIFF_TAGS = {
    254: "subfile_type",
    256: "width",
    257: "height",
    262: "photometric",
    273: "offsets",
    274: "orientation",
    279: "byte_counts",
    282: "x_resolution",
    283: "y_resolution",
    324: "offsets",
    325: "byte_counts",
    338: "extra_samples",
}
_TIFF_TYPES = {1: "B", 3: "H", 4: "I", 5: "II", 16: "Q"}


class CutOffError(Exception):
    """The file ends before its header says it should."""


@dataclass(frozen=True)
class Page:
    """A page's size, and whatever OpenCV leaves for its caller to apply.

    Attributes:
        index: Its place in the file, counting thumbnails.
        orientation: The EXIF value, 1 to 8.
        pixel_aspect: A pixel's height over its width; about 2 in a fax.
        clear_grey: The level that stands for "transparent" in a grey PNG.
    """

    width: int
    height: int
    index: int = 0
    orientation: int = 1
    pixel_aspect: float = 1.0
    clear_grey: int | None = None
    white_is_zero: bool = False
    has_alpha: bool = False
    premultiplied: bool = False


def identify(start: bytes) -> str | None:
    """The format whose signature a file's first bytes have."""
    matches = (name for name, sign in _SIGNATURES.items() if re.match(sign, start, re.DOTALL))
    return next(matches, None)


def _length(file: BinaryIO) -> int:
    return file.seek(0, os.SEEK_END)


def _unpack(file: BinaryIO, offset: int, layout: str) -> tuple[Any, ...]:
    size = struct.calcsize(layout)
    if offset + size > _length(file):
        raise CutOffError
    file.seek(offset)
    return struct.unpack(layout, file.read(size))


def _jpeg(file: BinaryIO) -> Iterator[Page]:
    offset = 2
    while True:
        lead, marker, length = _unpack(file, offset, ">BBH")
        if lead != 0xFF or marker in (0x00, 0x01, 0xFF) or 0xD0 <= marker <= 0xD8:
            offset += 1  # Padding, which libjpeg skips too.
        elif marker in _JPEG_FRAMES:
            height, width = _unpack(file, offset + 5, ">HH")
            yield Page(width, height)
            return
        else:
            offset += 2 + length


def _png(file: BinaryIO) -> Iterator[Page]:
    width, height, bits, colour_type = _unpack(file, 16, ">IIBB")
    offset, kind, orientation, clear_grey = 8, b"", 1, None
    try:
        while kind != b"IEND":
            length, kind = _unpack(file, offset, ">I4s")
            if kind == b"eXIf":
                orientation = _exif_orientation(*_unpack(file, offset + 8, f"{length}s"))
            elif kind == b"tRNS" and colour_type == 0 and bits:
                (level,) = _unpack(file, offset + 8, ">H")
                clear_grey = level if bits == 16 else level * 255 // (2**bits - 1)
            offset += length + 12
    except CutOffError:
        yield Page(width, height)  # Being too large is the more useful thing to say.
        raise
    yield Page(width, height, orientation=orientation, clear_grey=clear_grey)


def _webp(file: BinaryIO) -> Iterator[Page]:
    end, first_chunk = _unpack(file, 4, "<I4x4s")
    if first_chunk == b"VP8X":
        width, height = (int.from_bytes(n, "little") + 1 for n in _unpack(file, 24, "3s3s"))
    elif first_chunk == b"VP8L":
        (packed,) = _unpack(file, 21, "<I")
        width, height = (packed & 0x3FFF) + 1, (packed >> 14 & 0x3FFF) + 1
    else:
        width, height = (side & 0x3FFF for side in _unpack(file, 26, "<HH"))
    if end + 8 > _length(file):
        raise CutOffError
    offset, orientation = 12, 1
    while offset < end:
        kind, length = _unpack(file, offset, "<4sI")
        if kind == b"EXIF":
            orientation = _exif_orientation(*_unpack(file, offset + 8, f"{length}s"))
        offset += 8 + length + length % 2
    yield Page(width, height, orientation=orientation)


def _bmp(file: BinaryIO) -> Iterator[Page]:
    (header_size,) = _unpack(file, 14, "<I")
    width, height = _unpack(file, 18, "<HH" if header_size == 12 else "<ii")
    yield Page(abs(width), abs(height))


def _pnm(file: BinaryIO) -> Iterator[Page]:
    file.seek(2)
    sides = re.match(rb"\s*(\d{1,10})\s+(\d{1,10})\s", re.sub(rb"#.*", b"", file.read(4096)))
    if not sides:
        raise CutOffError
    yield Page(int(sides[1]), int(sides[2]))


def _tiff(file: BinaryIO) -> Iterator[Page]:
    for index, tags in enumerate(_tiff_directories(file)):
        first = {name: values[0] for name, values in tags.items()}
        if index and first.get("subfile_type", 0) & 1:
            continue  # A thumbnail of another page.
        ends = map(sum, zip(tags.get("offsets", ()), tags.get("byte_counts", ()), strict=False))
        if max(ends, default=0) > _length(file):
            raise CutOffError
        across, down = (_fraction(tags.get(f"{axis}_resolution", ())) for axis in "xy")
        aspect = across / down if across and down else 1.0
        is_turned = first.get("orientation", 1) > 4  # OpenCV turns a TIFF itself.
        yield Page(
            first.get("width", 0),
            first.get("height", 0),
            index,
            pixel_aspect=1 / aspect if is_turned else aspect,
            white_is_zero=first.get("photometric") == 0,
            has_alpha="extra_samples" in first,
            premultiplied=first.get("extra_samples") == 1,
        )


def _fraction(values: tuple[int, ...]) -> float:
    return values[0] / values[1] if len(values) == 2 and values[1] else 0.0


def _tiff_directories(file: BinaryIO) -> Iterator[dict[str, tuple[int, ...]]]:
    order = "<" if _unpack(file, 0, "2s") == (b"II",) else ">"
    is_big = _unpack(file, 2, f"{order}H") == (43,)
    count_type, word_type, word = ("Q", "Q", 8) if is_big else ("H", "I", 4)
    (offset,) = _unpack(file, word, order + word_type)
    seen = set()
    while offset and offset not in seen:
        seen.add(offset)
        (count,) = _unpack(file, offset, order + count_type)
        offset += struct.calcsize(count_type)
        tags = {}
        for _ in range(count):
            tag, kind, length, place = _unpack(file, offset, f"{order}HH2{word_type}")
            if tag in _TIFF_TAGS and kind in _TIFF_TYPES and 0 < length <= _length(file):
                layout = f"{order}{length * len(_TIFF_TYPES[kind])}{_TIFF_TYPES[kind][0]}"
                is_inline = struct.calcsize(layout) <= word
                tags[_TIFF_TAGS[tag]] = _unpack(
                    file, offset + 4 + word if is_inline else place, layout
                )
            offset += 4 + 2 * word
        yield tags
        (offset,) = _unpack(file, offset, order + word_type)


def _exif_orientation(exif: bytes) -> int:
    with suppress(CutOffError):
        for tags in _tiff_directories(BytesIO(exif.removeprefix(b"Exif\0\0"))):
            return tags.get("orientation", (1,))[0]
    return 1


PAGE_READERS: dict[str, Callable[[BinaryIO], Iterator[Page]]] = {
    "JPEG": _jpeg,
    "PNG": _png,
    "TIFF": _tiff,
    "WebP": _webp,
    "BMP": _bmp,
    "PNM": _pnm,
}
"""The formats that can be decoded. Each reader may raise CutOffError after some pages."""
