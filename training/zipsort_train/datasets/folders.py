"""Reads a folder that holds one folder of pictures for each class."""

import unicodedata
from pathlib import Path

import cv2
import numpy as np

from zipsort.errors import ConfigError
from zipsort.pictures import list_pictures, load_picture
from zipsort_train.datasets.glyph_set import GlyphSet
from zipsort_train.datasets.polarity import bright_on_black


def read_class_folders(folder: Path) -> GlyphSet:
    """Each subfolder's name labels the pictures in it. Other files are passed over."""
    files = [
        (unicodedata.normalize("NFC", class_folder.name.strip()), path)
        for class_folder in sorted(folder.iterdir())
        if class_folder.is_dir() and not class_folder.name.startswith((".", "__MACOSX"))
        for path in list_pictures(class_folder)
    ]
    if not files:
        raise ConfigError(
            f"{folder}: no pictures in class folders; lay them out as {folder / '7' / 'a.png'}, "
            "or name a data file"
        )
    pictures = [load_picture(path) for _, path in files]
    greys = [cv2.cvtColor(p, cv2.COLOR_BGR2GRAY) if p.ndim == 3 else p for p in pictures]
    return GlyphSet(bright_on_black(greys), np.array([label for label, _ in files]))
