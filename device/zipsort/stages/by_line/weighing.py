"""Ranks the finds of ever wider sweeps, and checks the digits of those that may win."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from zipsort.model.classifier import Classifier
from zipsort.model.reading_model import ReadingModel
from zipsort.stages.appraisal import Appraisal
from zipsort.stages.by_line.captions import UNCAPTIONED
from zipsort.stages.by_line.context import IS_READ
from zipsort.stages.by_line.finds import Find, proofread, scrutinised
from zipsort.stages.by_line.headings import ARE_SOUGHT
from zipsort.stages.by_line.legibility import legibility
from zipsort.stages.by_line.looks import Eye
from zipsort.stages.by_line.sweep import Sweep
from zipsort.stages.evidence import Evidence, weighed
from zipsort.stages.survey import Survey
from zipsort.stages.zones import MAX_ZONES, MAX_ZONES_WITHOUT_HEADINGS

ODDS_TO_STOP_AT_A_GLANCE, ODDS_TO_GO_ON_WITH_A_RETRY = 25, 5
ODDS_TO_LOOK_NO_FURTHER = 1
MAX_LINES_TO_READ_WHOLE = 4  # With more, it would take long and seldom pay.
HOPELESS_ODDS = 0.05  # No heading lifts them to even.
MIN_ODDS_TO_PEEK = 0.005  # A "To" can lift a find that seemed a sender's a hundredfold.
ODDS_TO_NEED_NO_WORDS, ODDS_TO_NEED_NO_HEADINGS = 40, 50
ODDS_IF_DECEPTIVE, ODDS_ON_A_LABEL = 200, 1000
ODDS_TO_NEED_NO_PROOF, ODDS_TO_TRUST_THE_DIGITS = 1000, 25
MIN_SHARE_TO_READ_AROUND, MIN_SHARE_TO_CHECK = 0.04, 0.3


@dataclass(frozen=True)
class _Ranking:
    """A sweep, and the evidence for each of its finds."""

    ranker: Classifier
    sweep: Sweep
    evidence: list[Evidence]

    @classmethod
    def of(cls, ranker: Classifier, sweep: Sweep) -> "_Ranking":
        return cls(ranker, sweep, list(map(sweep.describe, sweep.finds))).with_captions()

    @cached_property
    def odds(self) -> list[float]:
        return weighed(self.ranker, self.evidence)

    @property
    def shares(self) -> list[float]:
        """The probability that each find, and no other, is the destination's code."""
        return [own / (1 + sum(self.odds)) for own in self.odds]

    def is_settled(self, odds: float) -> bool:
        return max(self.shares, default=0) > odds / (1 + odds)

    def or_else(self, another: Callable[[], Sweep]) -> "_Ranking":
        """Where it has likelier found no code than one, the better of it and another sweep."""
        if sum(self.odds) >= ODDS_TO_LOOK_NO_FURTHER:
            return self
        return max(self, _Ranking.of(self.ranker, another()), key=lambda each: sum(each.odds))

    def with_captions(self) -> "_Ranking":
        if not UNCAPTIONED.keys() <= set(self.ranker.network.input_names):
            return self
        evidence = [
            known | self.sweep.caption_of(find) if odds > MIN_ODDS_TO_PEEK else known
            for find, known, odds in zip(self.sweep.finds, self.evidence, self.odds, strict=True)
        ]
        return self if evidence == self.evidence else _Ranking(self.ranker, self.sweep, evidence)

    def with_context(self) -> "_Ranking":
        """With the words around each find that has a chance, or gains one as others lose theirs."""
        unread = [
            (share, index)
            for index, share in enumerate(self.shares)
            if share > MIN_SHARE_TO_READ_AROUND and not self.evidence[index][IS_READ]
        ]
        if not unread or IS_READ not in self.ranker.network.input_names:
            return self
        (_, index), evidence = max(unread), self.evidence.copy()
        if self.is_settled(self._odds_to_need_no_words(evidence[index])):
            return self
        evidence[index] = evidence[index] | self.sweep.context_of(self.sweep.finds[index])
        return _Ranking(self.ranker, self.sweep, evidence).with_context()

    def with_headings(self) -> "_Ranking":
        # On a label, no caption has been read.
        is_label = self.sweep.survey.is_label
        least = MIN_ODDS_TO_PEEK if is_label else HOPELESS_ODDS
        enough = ODDS_ON_A_LABEL if is_label else ODDS_TO_NEED_NO_HEADINGS
        is_open = self.is_settled(least) and not self.is_settled(enough)
        if not is_open or not _knows_headings(self.ranker):
            return self
        pairs = zip(self.sweep.finds, self.evidence, strict=True)
        evidence = [known | self.sweep.headings_of(find) for find, known in pairs]
        return _Ranking(self.ranker, self.sweep, evidence).with_context()

    def _odds_to_need_no_words(self, known: Evidence) -> float:
        if self.sweep.survey.is_label:
            return ODDS_ON_A_LABEL
        # Above further lines it may be a house number. Whether "No." or "Code" makes it a code
        # depends on the word before.
        may_deceive = known["lines_below"] or known["other_title"] or known["code_title"]
        return ODDS_IF_DECEPTIVE if may_deceive else ODDS_TO_NEED_NO_WORDS


def weigh_lines(
    survey: Survey, eye: Eye, model: ReadingModel, *, is_retry: bool = False
) -> list[Appraisal]:
    """A retry gives up unless a glance shows a likely code, or each reject would take double."""
    ranker = model.judges.ranker
    zones = MAX_ZONES if _knows_headings(ranker) else MAX_ZONES_WITHOUT_HEADINGS
    sweep = Sweep.at_a_glance(survey, eye, zones)
    if is_retry and not _Ranking.of(ranker, sweep).is_settled(ODDS_TO_GO_ON_WITH_A_RETRY):
        return []
    ranking = _search(sweep, ranker)
    appraisals = []
    for find, odds, share, legible in zip(
        ranking.sweep.finds,
        ranking.odds,
        ranking.shares,
        weighed(model.judges.confidence, ranking.evidence),
        strict=True,
    ):
        if share > MIN_SHARE_TO_CHECK:
            find, legible = _checked(find, legible, eye, model)
        right = legible / (1 + legible)
        appraisals.append(
            Appraisal(find.place, find.spellings, find.digits, find.stretch.boxes, odds, right)
        )
    return appraisals


def _checked(find: Find, legible: float, eye: Eye, model: ReadingModel) -> tuple[Find, float]:
    """With as many second opinions as it needs, and the new odds that its digits are right."""
    if model.proofreader and legible < ODDS_TO_NEED_NO_PROOF:
        find = proofread(find, model.proofreader)
        [legible] = weighed(model.judges.confidence, [legibility(find)])
    if legible < ODDS_TO_TRUST_THE_DIGITS:
        find = scrutinised(find, eye, model.digits, model.proofreader)
        [legible] = weighed(model.judges.confidence, [legibility(find)])
    return find, legible


def _search(sweep: Sweep, ranker: Classifier) -> _Ranking:
    survey = sweep.survey
    # On a label the sender can look just like the destination, until headings are sought.
    if not (survey.is_label and _knows_headings(ranker)):
        glance = _Ranking.of(ranker, sweep)
        if glance.is_settled(ODDS_TO_STOP_AT_A_GLANCE):
            glance = glance.with_context()
        if glance.is_settled(ODDS_TO_STOP_AT_A_GLANCE):
            return glance
    ranking = _Ranking.of(ranker, sweep.completed())
    if len(survey.plain_text) <= MAX_LINES_TO_READ_WHOLE:
        ranking = ranking.or_else(sweep.afresh)
    return ranking.with_context().with_headings()


def _knows_headings(ranker: Classifier) -> bool:
    return ARE_SOUGHT in ranker.network.input_names
