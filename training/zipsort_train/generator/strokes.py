"""Digits drawn from pen strokes: the regional shapes that the public sets lack."""

import tomllib
from functools import cache
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline

from zipsort.arrays import Array, as_pairs
from zipsort_train.generator.chance import Chance

SHAPES: dict[str, list[str]] = tomllib.loads(
    Path(__file__).with_name("digit_shapes.toml").read_text()
)
MARKS = {
    ".": ["0,97 2,99", "0,92 5,98", "4,88 0,100", "0,78 3,81", "0,104 4,106"],
    ",": ["12,88 0,118", "6,84 8,100 0,112"],
    "-": ["0,55 40,53", "0,58 70,54", "0,50 24,50", "0,66 50,62", "0,72 22,52 48,36"],
    "_": ["0,96 70,92", "0,60 90,56 170,56", "0,84 130,80"],
    "(": ["26,-14 4,24 2,72 26,116", "34,-8 4,30 6,84 36,110", "20,-22 0,48 16,122"],
    ")": ["2,-14 24,26 24,74 0,116", "4,-8 32,24 32,78 0,110", "4,-22 20,52 0,122"],
    "/": ["40,-14 0,114", "56,-20 26,50 0,122", "26,-10 0,116", "60,-4 0,108"],
    ":": ["2,40 3,43 | 0,92 2,95", "6,30 4,36 | 2,80 0,86"],
    "=": ["0,40 45,38 | 0,66 48,64", "0,16 55,12 | 4,44 55,40"],
}
_POINTS_A_STEP = 70
_CURL_RADIANS = 2.8


def trace(shape: str, chance: Chance, tremor: float, flourish: float = 0) -> Array:
    """Dense points along a shape, 1 high, whose knots are shaken by ``tremor`` heights.

    ``flourish`` is the share of strokes that start or stop early, end in a hook, drag on, or
    swing round their corners.
    """
    curves: list[Array] = []
    for stroke in shape.split("|"):
        is_swung = chance.maybe(flourish / 3)
        points = _stroke(stroke.replace("/", " ") if is_swung else stroke, chance, tremor)
        if curves and chance.maybe(flourish / 3):
            curves.append(curve_through(np.array([curves[-1][-1], points[0]])))
        for _ in ("start", "end"):
            points = points[::-1]
            if chance.maybe(flourish / 2):
                points = _hooked(points, chance)
            elif chance.maybe(flourish / 2):
                points = points[: int(len(points) * chance.uniform(0.92, 1))]
        curves.append(points)
    return np.vstack(curves)


def curled(points: Array, length: float) -> Array:
    """The pen goes on for so many heights, and turns ever more tightly the way it was turning."""
    earlier, before, end = points[[-_POINTS_A_STEP, -_POINTS_A_STEP // 4, -1]] @ (1, 1j)
    heading, steps = np.angle(end - before), np.linspace(0, 1, _POINTS_A_STEP)
    side = np.sign(np.sin(heading - np.angle(before - earlier)))
    moves = length / len(steps) * np.exp(1j * (heading + side * _CURL_RADIANS * steps**1.3))
    return np.vstack([points, as_pairs(end + moves.cumsum())])


def _stroke(stroke: str, chance: Chance, tremor: float) -> Array:
    curves, corner, drift = [], np.zeros((0, 2)), chance.arrays.normal(0, tremor * 0.6, 2)
    for part in stroke.split("/"):
        knots = _knots(part)
        knots = np.vstack([corner, knots + drift + chance.arrays.normal(0, tremor, knots.shape)])
        corner = knots[-1:]
        if len(knots) > 1:
            curves.append(curve_through(knots))
    return np.vstack(curves)


def _hooked(points: Array, chance: Chance) -> Array:
    """The pen goes on a little, and veers off as it lifts."""
    heading = points[-1] - points[-8]
    heading *= chance.uniform(0.03, 0.12) / (np.linalg.norm(heading) + 1e-6)
    knots = np.cumsum([points[-1], heading, chance.arrays.normal(0, 0.07, 2)], axis=0)
    return np.vstack([points, curve_through(knots)])


def curve_through(knots: Array) -> Array:
    points: Array = _spline_basis(len(knots)) @ knots
    return points


@cache
def _knots(text: str) -> Array:
    knots: Array = np.array([point.split(",") for point in text.split()], float) / 100
    return knots


@cache
def _spline_basis(knots: int) -> Array:
    spline = CubicSpline(np.arange(knots), np.eye(knots))
    basis: Array = spline(np.linspace(0, knots - 1, _POINTS_A_STEP * (knots - 1)))
    return basis
