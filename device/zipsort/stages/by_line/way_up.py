"""Which way up the writing is that some looks show."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean

from zipsort.stages.by_line.looks import Look
from zipsort.stages.evidence import probability_of
from zipsort.stages.zones import Run


def upside_down(looks: Sequence[Look]) -> dict[Look, float]:
    """The probability for each.

    The transcriber leans to "upright", and the more so for a hand that is strange to it, so 2929
    may pass both as it is and as 6262. Where a zone was read both ways, that lean cancels out.
    """
    by_side: dict[tuple[Run, bool], list[float]] = defaultdict(list)
    for look in looks:
        if look.shows_writing:
            by_side[look.zone.run, look.reverse].append(look.log_odds_upside_down)

    def compared(look: Look) -> float:
        own, other = (by_side[look.zone.run, way] for way in (look.reverse, not look.reverse))
        return probability_of(fmean(own) - fmean(other)) if own and other else look.upside_down

    return {look: compared(look) for look in looks}
