"""The generator's national envelopes, waybills and labels, and the ways that their writing runs."""

import numpy as np
import pytest

from zipsort.postal.country import load_country
from zipsort_train.generator.addresses import CODE
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.label import label
from zipsort_train.generator.scribe import Scribe
from zipsort_train.generator.specimens import Specimens
from zipsort_train.generator.stationery import NATIONAL_ENVELOPES
from zipsort_train.generator.waybill import waybill

LAYOUTS = [
    *NATIONAL_ENVELOPES.items(),
    ("JP", lambda scribe, _long_side, code, pen: waybill(scribe, code, pen)),
    *((country, label) for country in ("DE", "IN", "US")),
]


def scribe_of(country, seed):
    return Scribe(Chance(seed), load_country(country), "train", Specimens())


@pytest.mark.parametrize(("country", "lay_out"), LAYOUTS)
@pytest.mark.parametrize("seed", range(4))
def test_a_layout_marks_the_destinations_code_and_no_other(country, lay_out, seed):
    for code in ("9876543219"[: load_country(country).digits], None):
        scribe = scribe_of(country, seed)
        pen = scribe.pen(by_hand=bool(seed % 2))
        page = lay_out(scribe, 1200, code, pen)
        marked = {"".join(page.tokens[at].text for at in digits) for digits in page.codes}
        assert marked == {code} - {None}


def test_columns_run_downwards_from_the_right():
    scribe = scribe_of("JP", 0)
    runs = scribe.columns(["ABC", "DE"], scribe.pen(by_hand=False)).runs
    a, b, c, d, e = sorted(runs, key=lambda run: run.writing.tokens)
    assert a.x == b.x == c.x > d.x == e.x
    assert a.y < b.y < c.y


def test_a_farsi_address_is_flush_right_and_a_latin_one_flush_left():
    scribe = scribe_of("IR", 0)
    pen = scribe.pen(by_hand=False)
    farsi = scribe.block(["خیابان بهار کوچه سوم", CODE], "1968743815", pen)
    latin = scribe.block(["Bahar Street, third lane", CODE], "1968743815", pen)
    assert np.allclose([run.end for run in farsi.runs], farsi.width)
    assert [run.x for run in latin.runs] == [0, 0]
