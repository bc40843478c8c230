"""General OCR engines, each followed by the rule "take the lowest text of the country's form"."""

import os
import re
import shutil
import subprocess
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from zipsort.postal.country import load_country

type Engine = Callable[[Path, str], str | None]
"""From a picture file and a country to a code."""


def installed_peers() -> dict[str, Engine]:
    """Debian's ``tesseract-ocr`` and PyPI's ``rapidocr``, where they are installed."""
    peers: dict[str, Engine] = {}
    if shutil.which("tesseract"):
        peers["tesseract"] = _tesseract
    if find_spec("rapidocr"):
        from rapidocr import RapidOCR

        threads = {
            f"EngineConfig.onnxruntime.{kind}_op_num_threads": 1 for kind in ("intra", "inter")
        }
        peers["rapidocr"] = partial(
            _rapidocr, RapidOCR(params=threads | {"Global.log_level": "error"})
        )
    return peers


def _tesseract(path: Path, country: str) -> str | None:
    one_thread = os.environ | {"OMP_THREAD_LIMIT": "1"}
    done = subprocess.run(
        ["tesseract", path, "-"], capture_output=True, text=True, env=one_thread, check=True
    )
    return _lowest_code(done.stdout.splitlines(), country)


def _rapidocr(engine: Any, path: Path, country: str) -> str | None:
    return _lowest_code(list(engine(path).txts or ()), country)


def _lowest_code(lines_from_top: list[str], country: str) -> str | None:
    form = re.sub("[ -]", "[ -]?", load_country(country).form).replace("#", r"\d")
    found = re.findall(rf"(?<!\d){form}(?!\d)", "\n".join(lines_from_top))
    return re.sub(r"\D", "", found[-1]) if found else None
