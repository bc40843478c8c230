"""Loads labelled glyphs in the forms that users have them."""

from pathlib import Path

from zipsort.errors import ConfigError
from zipsort_train.datasets.archives import read_idx, read_npz, read_usps, unpacked
from zipsort_train.datasets.folders import read_class_folders
from zipsort_train.datasets.glyph_set import GlyphSet, join

__all__ = ["GlyphSet", "join", "load_glyphs"]

_ZIP_MAGIC, _NPY_MAGIC, _IDX_MAGIC = b"PK", b"\x93NUMPY", b"\0\0"


def load_glyphs(path: str | Path) -> GlyphSet:
    """Read an ``.npz``, a folder of class folders, an IDX images file or USPS text."""
    path = Path(path)
    try:
        if path.is_dir():
            return read_class_folders(path)
        content = unpacked(path)
        if content.startswith(_NPY_MAGIC):
            raise ConfigError(
                f"{path}: holds one array; save both with np.savez(images=..., labels=...)"
            )
        if content.startswith(_ZIP_MAGIC):
            return read_npz(path, content)
        if content.startswith(_IDX_MAGIC):
            return read_idx(path, content)
        return read_usps(path, content)
    except OSError as error:
        raise ConfigError(f"{error.filename or path}: {error.strerror}; check --data") from error
