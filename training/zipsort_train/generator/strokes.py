"""Digits drawn from pen strokes: the regional shapes that the public sets lack, and stencils."""

import tomllib
from functools import cache
from pathlib import Path

import numpy as np
from scipy.interpolate import CubicSpline

from zipsort.arrays import Array
from zipsort_train.generator.chance import Chance

SHAPES: dict[str, list[str]] = tomllib.loads(
    Path(__file__).with_name("digit_shapes.toml").read_text()
)
# The Russian index is ruled along the sides and diagonals of two stacked squares.
STENCILS = {
    "0": "0,0 / 50,0 / 50,100 / 0,100 / 0,0",
    "1": "0,50 / 50,0 / 50,100",
    "2": "0,0 / 50,0 / 50,50 / 0,100 / 50,100",
    "3": "0,0 / 50,0 / 0,50 / 50,50 / 0,100",
    "4": "0,0 / 0,50 / 50,50 | 50,0 / 50,100",
    "5": "50,0 / 0,0 / 0,50 / 50,50 / 50,100 / 0,100",
    "6": "50,0 / 0,50 / 0,100 / 50,100 / 50,50 / 0,50",
    "7": "0,0 / 50,0 / 0,50 / 0,100",
    "8": "0,0 / 50,0 / 50,100 / 0,100 / 0,0 | 0,50 / 50,50",
    "9": "50,50 / 0,50 / 0,0 / 50,0 / 50,50 / 0,100",
}
_POINTS_A_STEP = 70


def trace(shape: str, chance: Chance, tremor: float) -> Array:
    """Dense points along a shape, 1 high, whose knots are shaken by ``tremor`` heights."""
    curves = []
    for stroke in shape.split("|"):
        drift = chance.arrays.normal(0, tremor * 0.6, 2)
        corner = np.zeros((0, 2))
        for part in stroke.split("/"):
            knots = _knots(part)
            knots = np.vstack(
                [corner, knots + drift + chance.arrays.normal(0, tremor, knots.shape)]
            )
            corner = knots[-1:]
            if len(knots) > 1:
                curves.append(curve_through(knots))
    return np.vstack(curves)


def curve_through(knots: Array) -> Array:
    points: Array = _spline_basis(len(knots)) @ knots
    return points


@cache
def _knots(text: str) -> Array:
    return np.array([point.split(",") for point in text.split()], float) / 100


@cache
def _spline_basis(knots: int) -> Array:
    spline = CubicSpline(np.arange(knots), np.eye(knots))
    basis: Array = spline(np.linspace(0, knots - 1, _POINTS_A_STEP * (knots - 1)))
    return basis
