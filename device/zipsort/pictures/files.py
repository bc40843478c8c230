"""Finding the pictures in a folder, and writing pictures."""

import os
from pathlib import Path

import cv2

from zipsort.arrays import Image
from zipsort.errors import PictureError
from zipsort.pictures.headers import SIGNATURE_BYTES, identify

# Formats that cannot be decoded are listed too, so that they get an error instead of silence.
PICTURE_SUFFIXES = frozenset(
    {".jpg", ".jpeg", ".jpe", ".jfif", ".png", ".tif", ".tiff", ".webp", ".bmp", ".dib"}
    | {".pbm", ".pgm", ".ppm", ".pnm", ".heic", ".heif", ".avif", ".gif", ".jp2", ".jxl"}
)


def is_picture_name(path: str | os.PathLike[str]) -> bool:
    """Whether the name is a picture's. Hidden files, such as macOS's ``._a.jpg``, are not."""
    path = Path(path)
    return path.suffix.lower() in PICTURE_SUFFIXES and not path.name.startswith(".")


def list_pictures(folder: str | os.PathLike[str]) -> list[Path]:
    """A folder's own files that are pictures by name or by content, in order of name."""
    try:
        files = [path for path in sorted(Path(folder).iterdir()) if path.is_file()]
    except OSError as error:
        raise PictureError(f"{folder}: {error.strerror}; check the path and permissions") from error
    return [path for path in files if is_picture_name(path) or _has_picture_content(path)]


def _has_picture_content(path: Path) -> bool:
    if path.name.startswith("."):
        return False
    try:
        with path.open("rb") as file:
            return identify(file.read(SIGNATURE_BYTES)) not in (None, "PDF")
    except OSError:
        return False


def encode_picture(image: Image, suffix: str = ".jpg") -> bytes:
    """The bytes of a file in the format that the suffix names."""
    try:
        succeeded, content = cv2.imencode(suffix, image)
    except cv2.error:
        succeeded = False
    if not succeeded:
        raise PictureError(f"cannot encode this picture as '{suffix}'; use .png")
    return content.tobytes()


def write_picture(path: str | os.PathLike[str], image: Image) -> None:
    """Write in the format of the name's suffix, creating the folder if need be."""
    path = Path(path)
    content = encode_picture(image, path.suffix if is_picture_name(path) else ".png")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError as error:
        raise PictureError(f"{path}: {error.strerror}; choose a writable folder") from error
