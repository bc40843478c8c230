"""What ``adapt`` gains on a hand that a model reads badly, and what it costs on other hands."""

import tempfile
from dataclasses import asdict
from pathlib import Path
from typing import Any

from zipsort.model.classifier import Classifier
from zipsort.pictures import write_picture
from zipsort.postal.country import load_country
from zipsort_train.adapt import adapt
from zipsort_train.datasets import load_glyphs
from zipsort_train.evaluation import evaluate
from zipsort_train.generator import camera, strokes
from zipsort_train.generator.addresses import random_code
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.excerpts import address_alone
from zipsort_train.generator.habits import Habits
from zipsort_train.generator.pens import DIGIT_PX, Hand
from zipsort_train.generator.scribe import Scribe
from zipsort_train.generator.specimens import Specimens
from zipsort_train.scoring.labels import Label

BLUR_FOR_DIGITS_PX = 16
# An invented hand, in the generator's stroke notation. No model is trained on the odd shapes:
# a slashed 0, a 1 like a J, a looped 4, a 5 like a long s, an open 8 and a 9 like a g.
ODD_SHAPES = {digit: shapes[0] for digit, shapes in strokes.SHAPES.items()} | {
    "0": "34,0 8,22 2,62 26,100 56,76 62,30 36,0 | 72,-6 32,50 -8,106",
    "1": "8,22 26,12 40,0 / 40,50 34,90 14,100 0,84",
    "4": "0,100 34,58 54,22 32,0 10,22 30,58 64,100",
    "5": "72,10 54,0 38,18 34,60 24,96 0,92",
    "8": "0,0 22,36 50,76 30,100 10,76 38,36 62,0",
    "9": "52,8 24,0 6,20 22,38 50,20 / 50,60 34,100 8,90 30,66 70,52",
}


def run(model: str | Path = "latin", data: Path | None = None, pieces: int = 300) -> dict[str, Any]:
    """Adapt to generated addresses in one hand. ``data`` is the folder of the public test sets."""
    with tempfile.TemporaryDirectory() as scratch:
        adapted = Path(scratch) / "adapted"
        result = adapt(model, write_addresses(Path(scratch), pieces), adapted)
        figures = asdict(result) | {"refusal": result.refusal}
        if data and not result.refusal:
            for name in ("usps-test", "mnist-test"):
                glyphs = load_glyphs(data / f"{name}.npz")
                figures[name] = {
                    f"{age}_error": round(evaluate(Classifier(each), glyphs).error_rate, 4)
                    for age, each in (("old", model), ("new", adapted))
                }
    return figures


def write_addresses(folder: Path, count: int) -> list[Label]:
    """Address blocks with the digits of ODD_SHAPES. Size, ink, paper and light vary."""
    labels, country = [], load_country("US")
    for seed in range(count):
        chance = Chance(f"one hand {seed}")
        hand, code = _odd_hand(chance), random_code(chance, country)
        page = address_alone(Scribe(chance, country, "test", Specimens()), code, hand)
        path = folder / f"{seed}.jpg"
        write_picture(path, camera.exposed(chance, page.image, BLUR_FOR_DIGITS_PX))
        labels.append(Label(path, code, country.code, "hand"))
    return labels


def _odd_hand(chance: Chance) -> Hand:
    hand = Hand(chance, "test", Specimens())
    hand.source, hand.shapes = "strokes", ODD_SHAPES
    hand.slant, hand.stretch, hand.zero_size, hand.unrest = 0.15, 1.0, 1.0, 0.6
    hand.radius, hand.fading, hand.gap, hand.joins = 0.045 * DIGIT_PX, 0.06, 0.22, 0.0
    hand.habits = Habits(chance.aside())  # Drawn anew for each piece, they would make many hands.
    return hand
