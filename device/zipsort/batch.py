"""Reads many files and folders, with one outcome a page, whatever is wrong with any of them."""

import logging
import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from zipsort.arrays import Image
from zipsort.errors import PictureError
from zipsort.pictures import list_pictures, numbered_pages
from zipsort.reader import Reader
from zipsort.reading import Reading

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Judged:
    """A page and its reading. ``page`` counts from 1, and is None in a file of one page."""

    source: str
    page: int | None
    image: Image
    reading: Reading

    def to_dict(self) -> dict[str, Any]:
        return {"source": self.source, "page": self.page, **self.reading.to_dict()}


@dataclass(frozen=True)
class Failed:
    """A file or page that could not be decoded."""

    source: str
    page: int | None
    reason: str

    def to_dict(self) -> dict[str, Any]:
        """The same fields as a reading has, so that every line of output has one shape."""
        blank = Reading(status="rejected", code=None, bin="", confidence=0.0).to_dict()
        failure = {"status": "error", "bin": None, "reason": self.reason}
        return {"source": self.source, "page": self.page, **blank, **failure}


def read_paths(reader: Reader, paths: Iterable[str]) -> Iterator[Judged | Failed]:
    for path in paths:
        try:
            sources = _files_at(path)
        except PictureError as error:
            yield _failed(path, None, error)
        else:
            for source in sources:
                yield from _read_file(reader, source)


def _files_at(path: str) -> list[str]:
    if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a forbidden path.
        return [path]
    pictures = list_pictures(Path(path))
    if not pictures:
        log.warning("%s: no pictures in this folder (subfolders are not searched)", path)
    return [str(picture) for picture in pictures]


def _read_file(reader: Reader, source: str) -> Iterator[Judged | Failed]:
    for page, image in numbered_pages(source):
        if isinstance(image, PictureError):
            yield _failed(source, page, image)
        else:
            yield Judged(source, page, image, reader.read(image))


def _failed(source: str, page: int | None, error: PictureError) -> Failed:
    return Failed(source, page, str(error).removeprefix(f"{source}: "))
