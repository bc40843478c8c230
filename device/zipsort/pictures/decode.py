"""Decoding, page by page, with a cause and a cure for every picture that cannot be decoded."""

import os
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from typing import BinaryIO, TypeAlias

import cv2
import numpy as np

from zipsort.arrays import Array, Image
from zipsort.errors import PictureError
from zipsort.pictures.headers import PAGE_READERS, SIGNATURE_BYTES, CutOffError, Page, identify
from zipsort.pictures.pixels import flatten, turn_upright

PictureSource: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | Array

MAX_PIXELS = 100_000_000
# A fax's pixels are twice as high as wide; ratios outside this range are noise or nonsense.
MIN_STRETCH, MAX_STRETCH = 1.2, 4.0
_CURES = {
    "HEIC": "save it as JPEG (on an iPhone: Settings, Camera, Formats, Most Compatible)",
    "PDF": "scan to JPEG or TIFF, or convert it with pdftoppm -r 200 -png",
}


def load_pages(source: PictureSource) -> Iterator[Image]:
    """Each page of a file, of its bytes or of an array: upright, uint8, grey or BGR."""
    if isinstance(source, np.ndarray):
        yield _from_array(source)
    else:
        picture = Picture(source)
        yield from map(picture.page, range(picture.page_count))


def load_picture(source: PictureSource) -> Image:
    """The first page. A contiguous uint8 array, grey or BGR, is returned as it is."""
    return next(load_pages(source))


def numbered_pages(source: PictureSource) -> Iterator[tuple[int | None, Image | PictureError]]:
    """Each page or what is wrong with it, counted from 1; a lone page or bad file has no number."""
    try:
        picture = Picture(source)
    except PictureError as error:
        yield None, error
        return
    for index in range(picture.page_count):
        number = index + 1 if picture.page_count > 1 else None
        try:
            image = picture.page(index)
        except PictureError as error:
            yield number, error
        else:
            yield number, image


class Picture:
    """A picture file whose pages are decoded on demand, so that one bad page spoils no other."""

    def __init__(self, source: PictureSource) -> None:
        self._pages: list[Page] = []
        self._is_cut_off = False
        if isinstance(source, bytes | bytearray | memoryview):
            self._name = "picture bytes"
            self._read(BytesIO(source))
        elif isinstance(source, str | os.PathLike):
            self._name = os.fspath(source)
            try:
                with Path(source).open("rb") as file:
                    self._read(file if file.seekable() else BytesIO(file.read()))
            except OSError as error:
                raise self._error(f"{error.strerror}; check the path and permissions") from error
        else:
            raise PictureError(
                f"cannot read a {type(source).__name__}; give a path, bytes or a numpy array"
            )

    @property
    def page_count(self) -> int:
        """The number of pages; whatever is missing from a cut-off file counts as one."""
        return len(self._pages) + self._is_cut_off

    def page(self, index: int) -> Image:
        if index == len(self._pages) and self._is_cut_off:
            raise self._damaged()
        page = self._pages[index]
        self._check_size(page)
        pixels = self._decode(page)
        if pixels is None:
            raise self._damaged()
        # OpenCV drops a grey TIFF's alpha; where that held all the ink, one level is left.
        if page.has_alpha and pixels.ndim == 2 and pixels.min() == pixels.max():
            raise self._error("a transparent grey TIFF is not supported; save it as PNG")
        return _finish(pixels, page, self._format)

    def _read(self, file: BinaryIO) -> None:
        self._format = self._identify(file.read(SIGNATURE_BYTES))
        try:
            self._pages.extend(PAGE_READERS[self._format](file))
        except CutOffError:
            self._is_cut_off = True
        if self._pages and all(page.width * page.height > MAX_PIXELS for page in self._pages):
            self._check_size(self._pages[0])
        if not self._pages or (self._is_cut_off and self._format != "TIFF"):
            raise self._damaged()
        file.seek(0)
        self._content = np.frombuffer(file.read(), np.uint8)

    def _identify(self, start: bytes) -> str:
        if not start:
            raise self._error("the file is empty; copy or scan it again")
        name = identify(start)
        if name is None:
            raise self._error("not a picture; give a JPEG, PNG, TIFF, WebP or BMP file")
        if name not in PAGE_READERS:
            cure = _CURES.get(name, "save it as JPEG or PNG")
            raise self._error(f"{name} is not supported; {cure}")
        return name

    def _check_size(self, page: Page) -> None:
        if page.width * page.height > MAX_PIXELS:
            raise self._error(_too_large(page.width, page.height))

    def _decode(self, page: Page) -> Array | None:
        # ANYCOLOR makes OpenCV apply a JPEG's orientation; UNCHANGED keeps alpha and depth.
        flags = cv2.IMREAD_ANYCOLOR if self._format == "JPEG" else cv2.IMREAD_UNCHANGED
        try:
            if page.index == 0:
                return cv2.imdecode(self._content, flags)
            _, pages = cv2.imdecodemulti(self._content, flags, range=(page.index, page.index + 1))
        except cv2.error:
            return None
        return pages[0] if pages else None

    def _damaged(self) -> PictureError:
        return self._error(f"the {self._format} file is cut off or damaged; copy or scan it again")

    def _error(self, problem: str) -> PictureError:
        return PictureError(f"{self._name}: {problem}")


def _finish(pixels: Array, page: Page, format_name: str) -> Image:
    # libtiff multiplies by alpha and inverts by itself, but is only asked to for 8 bits or fewer.
    by_libtiff = format_name == "TIFF" and pixels.dtype == np.uint8
    image = flatten(pixels, premultiplied=page.premultiplied or by_libtiff)
    if page.white_is_zero and not by_libtiff:
        image = ~image
    if page.clear_grey is not None and pixels.ndim == 2:
        image[pixels == page.clear_grey] = 255
    if MIN_STRETCH <= max(page.pixel_aspect, 1 / page.pixel_aspect) <= MAX_STRETCH:
        across, down = max(1 / page.pixel_aspect, 1), max(page.pixel_aspect, 1)
        if page.width * across * page.height * down <= MAX_PIXELS:
            image = cv2.resize(image, None, fx=across, fy=down)
    return turn_upright(image, page.orientation)


def _from_array(array: Array) -> Image:
    has_picture_shape = array.ndim == 2 or (array.ndim == 3 and array.shape[2] <= 4)
    if not (has_picture_shape and array.size and array.dtype.kind in "buif"):
        raise PictureError(
            f"an array of {array.dtype} with shape {array.shape} is not a picture; "
            "give numbers shaped (height, width) or (height, width, 3)"
        )
    height, width = array.shape[:2]
    if height * width > MAX_PIXELS:
        raise PictureError(_too_large(width, height))
    return flatten(array)


def _too_large(width: int, height: int) -> str:
    return (
        f"{width}x{height} pixels is too large, over {MAX_PIXELS // 10**6} megapixels; "
        "scan at 200 to 300 dpi, or shrink it"
    )
