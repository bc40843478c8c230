"""Times the reader on generated camera frames, on one thread."""

import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from pkgutil import resolve_name
from typing import Any
from unittest.mock import patch

import cv2
import numpy as np
from tqdm import tqdm

from zipsort.arrays import Image
from zipsort.model.backends import BACKENDS, default_backend
from zipsort.pictures import load_picture, write_picture
from zipsort.reader import Reader
from zipsort_train.bench.peers import Engine, installed_peers
from zipsort_train.generator.mail import Mail
from zipsort_train.scoring.labels import Label
from zipsort_train.shipped.harvest import one_thread

FRAME = 1920, 1080
COUNTRIES = "US", "FR", "DE", "IN", "JP"
KINDS = {"envelope": 6, "label": 1}
PEER_FRAMES = 40
STAGES = {
    "grey": ["stages.viewpoints.Sheet"],
    "blobs": ["stages.survey.make_lanes", "vision.lanes._evened", "stages.survey.Ground"],
    "trace": ["vision.lanes.Lanes.answers"],
    "lines": ["stages.survey.lines_of_scores"],
    "scout": ["stages.survey.make_ribbon", "stages.survey.skim"],
    "transcribe": ["stages.by_line.looks.cut_clip", "stages.by_line.looks.transcribe"],
    "decode": ["stages.by_line.sweep.find_codes"],
    "glyphs": [
        "stages.by_line.finds.respell",
        "stages.by_line.finds.look_within",
        "stages.by_line.finds.find_sightings",
    ],
    "choose": [
        "stages.by_line.sweep.Sweep.describe",
        "stages.by_line.weighing.weighed",
        "reader.judge",
    ],
}
_FIRST_BIN = """
import re, sys, zipsort.cli
zipsort.cli.main(sys.argv[1:])
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1], flush=True)
"""

_reader = cache(Reader)


def run(frames: int = 300, data: Path | None = None) -> dict[str, Any]:
    """Milliseconds by the wall clock, unless a key says otherwise."""
    one_thread()
    mail = Mail(COUNTRIES, "test", data, KINDS, frame=FRAME)
    with tempfile.TemporaryDirectory() as folder:
        labels, hard = (
            _written(replace(mail, hardship=times), frames, Path(folder) / str(times))
            for times in (0, 1)
        )
        return {
            "frames": frames,
            "decoded_frame": {backend: _frames(labels, backend) for backend in BACKENDS},
            "with_hardships": _frames(hard, default_backend()),
            "from_jpeg": _beside_peers(labels[:PEER_FRAMES]),
            "start": {backend: _first_bin(labels[0], backend) for backend in BACKENDS},
            "ten_times_the_pixels": _scaling(labels[:10]),
            "worst_cases_ms": {
                name: _ms(partial(_reader("US").read, image)) for name, image in _worst_cases()
            },
        }


def _written(mail: Mail, frames: int, folder: Path) -> list[Label]:
    labels = []
    for seed in tqdm(range(frames), desc="generating", disable=None, leave=False):
        piece, path = mail.piece(seed), folder / f"{seed}.jpg"
        is_grey = piece.image.ndim == 2
        write_picture(
            path, cv2.cvtColor(piece.image, cv2.COLOR_GRAY2BGR) if is_grey else piece.image
        )
        labels.append(Label(path, piece.code, piece.country.code, piece.kind))
    return labels


def _ms(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return round(1000 * (time.perf_counter() - started), 1)


def _frames(labels: list[Label], backend: str) -> dict[str, Any]:
    spent: Counter[str] = Counter()

    def timed(stage: str, step: Callable[..., Any]) -> Callable[..., Any]:
        def run_step(*arguments: Any, **options: Any) -> Any:
            # Less the time of any stage within it.
            started = time.perf_counter_ns() - spent.total()
            result = step(*arguments, **options)
            spent[stage] += time.perf_counter_ns() - spent.total() - started
            return result

        return run_step

    readers = {country: Reader(country, backend=backend) for country in COUNTRIES}
    with ExitStack() as patches:
        for stage, names in STAGES.items():
            for name in names:
                step = resolve_name(f"zipsort.{name}")
                patches.enter_context(patch(f"zipsort.{name}", timed(stage, step)))
        times = [readers[label.country].read(load_picture(label.path)).ms for label in labels]
    stages = {stage: spent[stage] / 1e6 / len(labels) for stage in STAGES}
    stages["other"] = float(np.mean(times)) - sum(stages.values())
    return {
        "median_ms": round(float(np.median(times)), 1),
        "p99_ms": round(float(np.percentile(times, 99)), 1),
        "mean_ms_by_stage": {stage: round(ms, 1) for stage, ms in stages.items()},
    }


def _beside_peers(labels: list[Label]) -> dict[str, Any]:
    """The engines take turns on each file, so that all meet the same load on the machine."""
    engines: dict[str, Engine] = {"zipsort": lambda path, country: _reader(country).read(path).code}
    engines |= installed_peers()
    times: dict[str, list[float]] = {name: [] for name in engines}
    for engine in engines.values():
        engine(labels[0].path, labels[0].country)
    for label in tqdm(labels, desc="peers", disable=None, leave=False):
        _reader(label.country)
        for name, engine in engines.items():
            times[name].append(_ms(partial(engine, label.path, label.country)))
    medians = {name: float(np.median(each)) for name, each in times.items()}
    return {
        name: {"median_ms": round(ms, 1), "times_zipsort": round(ms / medians["zipsort"], 1)}
        for name, ms in medians.items()
    }


def _first_bin(label: Label, backend: str) -> dict[str, float]:
    arguments = [
        "read",
        str(label.path),
        "--country",
        label.country,
        "--backend",
        backend,
        "--json",
    ]
    started = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-c", _FIRST_BIN, *arguments], capture_output=True, check=True
    )
    seconds = time.perf_counter() - started
    peak_kb = done.stdout.splitlines()[-1]
    return {"first_bin_s": round(seconds, 2), "resident_mb": round(int(peak_kb) / 1024)}


def _scaling(labels: list[Label]) -> dict[str, float]:
    small = large = 0.0
    for label in labels:
        reader, image = _reader(label.country), load_picture(label.path)
        small += reader.read(image).ms
        large += reader.read(cv2.resize(image, None, fx=10**0.5, fy=10**0.5)).ms
    return {"times_the_time": round(large / small, 1)}


def _worst_cases() -> Iterable[tuple[str, Image]]:
    random = np.random.default_rng(0)
    yield "noise", random.integers(0, 256, (*FRAME[::-1], 3), np.uint8)
    yield "coarse noise", cv2.resize(random.integers(0, 256, (270, 480), np.uint8), FRAME)
    for name, letters in (
        ("dense text", "abcdefghiklmnoprstu  "),
        ("dense digits", "0123456789  "),
    ):
        page = np.full(FRAME[::-1], 235, np.uint8)
        for y in range(24, FRAME[1], 24):
            text = "".join(random.choice(list(letters), 200))
            cv2.putText(page, text, (5, y), cv2.FONT_HERSHEY_SIMPLEX, 0.65, 20, 1, cv2.LINE_AA)
        yield name, page
