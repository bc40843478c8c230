"""Where the two addresses stand on an envelope."""

from typing import NamedTuple

from zipsort.postal.country import Area, Country
from zipsort_train.generator.chance import Chance

SHARE_AGAINST_CUSTOM = 0.1
SHARE_OF_LOW_WINDOWS, SHARE_IN_WESTERN_ORDER = 0.1, 0.1  # of typed pieces, and of Chinese ones
_TOP_LEFT: Area = (0.0, 0.0, 0.45, 0.3)
TOP_RIGHT: Area = (0.55, 0.0, 1.0, 0.32)
_FOOT_LEFT: Area = (0.0, 0.76, 0.55, 1.0)
_FOOT_RIGHT: Area = (0.55, 0.7, 1.0, 1.0)
_FOOT: Area = (0.0, 0.76, 1.0, 1.0)
_WESTERN = {(0.3, 0.36, 0.97, 0.93): 6, (0.2, 0.33, 0.85, 0.78): 4, (0.06, 0.4, 0.6, 0.92): 1.2}
_HIGH_WINDOW: Area = (0.06, 0.16, 0.62, 0.72)
_HIGH_MIDDLE: Area = (0.15, 0.18, 0.75, 0.68)


class Placement(NamedTuple):
    """The two areas, and how the sender is told from the destination.

    Attributes:
        headed, in_one_line: The shares of such senders.
        largest: The sender's size at most, in the destination's.
    """

    destination: Area
    sender: Area
    headed: float = 0.25
    in_one_line: float = 0.12
    largest: float = 1.0


_OF_FIRMS = {
    Placement(destination, sender, headed=0.5, in_one_line=0.6): weight
    for destination, weight in ((_HIGH_WINDOW, 2), ((0.4, 0.3, 0.95, 0.72), 1))
    for sender in (_FOOT_LEFT, _FOOT)
}
# Window envelopes are much the same the world over, wherever the country puts its senders.
_LOW_WINDOWS = {
    Placement(window, _TOP_LEFT, largest=0.9): weight
    for window, weight in (((0.05, 0.48, 0.55, 0.95), 2), ((0.45, 0.48, 0.97, 0.95), 1))
}
_WESTERN_ORDER = Placement((0.25, 0.36, 0.9, 0.85), _TOP_LEFT, largest=0.8)
# Whoever goes against custom mostly says who is who, or keeps the sender small.
_AGAINST_CUSTOM = {
    Placement((0.38, 0.2, 0.97, 0.75), (0.0, 0.6, 0.38, 1.0), headed=0.6): 4,
    Placement(_HIGH_MIDDLE, _FOOT, in_one_line=1, largest=0.8): 1.5,
    Placement(_HIGH_MIDDLE, _FOOT_RIGHT, headed=1): 1.5,
    Placement(_HIGH_MIDDLE, _FOOT_RIGHT, headed=0, largest=0.8): 2,
    Placement((0.12, 0.4, 0.75, 0.93), TOP_RIGHT, headed=0.7, largest=0.9): 1,
}
# Those that are nearly as usual as the one in the country's file, each with its share.
_ALSO_USUAL = {
    "IN": {Placement((0.36, 0.3, 0.98, 0.95), _TOP_LEFT): 0.5},
    "IR": {Placement((0.08, 0.4, 0.75, 0.93), TOP_RIGHT): 0.4},
    "JP": {
        Placement((0.2, 0.36, 0.97, 0.9), _TOP_LEFT): 0.2,
        Placement((0.05, 0.1, 0.75, 0.62), (0.35, 0.66, 1.0, 1.0), headed=0.05): 0.3,
    },
}


def pick_placement(chance: Chance, country: Country, has_boxes: bool, is_typed: bool) -> Placement:
    aside = chance.aside("placement")
    if is_typed and not has_boxes and aside.maybe(SHARE_OF_LOW_WINDOWS):
        return aside.pick(_LOW_WINDOWS)
    if country.code == "CN" and not has_boxes and aside.maybe(SHARE_IN_WESTERN_ORDER):
        return _WESTERN_ORDER
    if is_typed and not has_boxes and chance.maybe(0.05 if country.code == "US" else 0.17):
        return chance.pick(_OF_FIRMS)
    if not has_boxes and country.line != "first" and chance.maybe(SHARE_AGAINST_CUSTOM):
        return chance.pick(_AGAINST_CUSTOM)
    others = _ALSO_USUAL.get(country.code, {})
    usual = Placement(_usual_area(chance, country, has_boxes), country.sender)
    return chance.pick({usual: 1 - sum(others.values()), **others})


def _usual_area(chance: Chance, country: Country, has_boxes: bool) -> Area:
    if country.line == "first":
        return (0.08, 0.3, 0.9, 0.7) if has_boxes else (0.08, 0.1, 0.88, 0.68)
    if country.sender[1] > 0.5:
        return chance.pick({(0.36, 0.28, 0.98, 0.95): 3, (0.25, 0.3, 0.9, 0.7): 1})
    return chance.pick(_WESTERN)
