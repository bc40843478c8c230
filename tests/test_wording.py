"""Known words are told from others in a transcript's letters."""

import random
import string

import numpy as np
import pytest

from zipsort.stages.by_line.alphabet import ANSWERS, CHARACTERS, MEANINGS
from zipsort.stages.by_line.context import _street
from zipsort.stages.by_line.openings import Opening
from zipsort.stages.by_line.titles import title_before
from zipsort.stages.by_line.transcripts import as_transcripts
from zipsort.stages.by_line.wording import Vocabulary, Wording, sureness
from zipsort.vision.tape import FRAME_PX, GAP_PX, ROWS, Clip


def wording_of(text, kind=Wording, margin_in_frames=8, second_thoughts="", meanings=(), **known):
    """As if a sure transcriber had read the text, giving each second thought one chance in 50.

    Small letters are those that it more likely takes for nothing.
    """
    answers = np.zeros((10 * len(text) + margin_in_frames, len(ANSWERS)))
    answers[:, : len(CHARACTERS)], answers[:, ANSWERS.index("width")] = -20, -0.3
    answers[:, -len(MEANINGS) :] = -20
    for place, meaning in enumerate(meanings):
        if meaning:
            answers[10 * place + 5, ANSWERS.index(meaning)] = 5
    for place, character in enumerate(text):
        answers[10 * place + 5, ANSWERS.index(character.upper())] = (
            -0.4 if character.islower() else 9
        )
    for place, character in enumerate(second_thoughts):
        answers[10 * place + 5, ANSWERS.index(character)] += 0 if character == text[place] else 25
    clip = Clip(np.zeros((ROWS, FRAME_PX * len(answers)), np.uint8), np.eye(2, 3))
    return kind(*as_transcripts([clip], answers), **known)


def test_each_clip_of_a_tape_gets_its_own_marks():
    texts, answers = ["12", "", "345"], np.full((3, 26, len(ANSWERS)), -20.0)
    answers[..., len(CHARACTERS) :] = 0
    for own, text in zip(answers, texts, strict=True):
        own[np.arange(len(text)) * 9, [ANSWERS.index(each) for each in text]] = 9
    clip = Clip(np.zeros((ROWS, 26 * FRAME_PX - GAP_PX), np.uint8), np.eye(2, 3))
    for transcript, text in zip(as_transcripts([clip] * 3, np.vstack(answers)), texts, strict=True):
        assert "".join(map(str, transcript.glyphs.argmax(axis=1))) == text
        assert [mark.x for mark in transcript.marks] == pytest.approx(
            0.5 + 18 * np.arange(len(text))
        )


@pytest.mark.parametrize("seed", range(40))
def test_a_word_is_known_where_it_stands_and_nowhere_else(seed):
    chance = random.Random(seed)
    word = "".join(chance.sample(string.ascii_uppercase[:13], chance.randint(2, 12)))
    before, after = (
        "".join(chance.choices(string.ascii_uppercase[13:] + "123", k=chance.randint(0, 20)))
        for _ in range(2)
    )
    known, wording = Vocabulary(word), wording_of(f"{before} {word} {after}")
    start, end = len(before), len(before) + len(word)
    assert sureness(wording.ending(known, end)) == 1
    assert sureness(wording.within(known, slice(start, None))) == 1
    assert wording.letters_before(end) == len(word)
    assert sureness(wording.ending(known, start)) == 0
    assert sureness(wording.within(known, slice(end, None))) == 0


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("KD-NR. 21863", (0, 1)),
        ("BEST.NR 21863", (0, 1)),
        ("G.P.O.BOX 21863", (0, 1)),
        ("RECHNUNGSNR. 21863", (0, 1)),
        ("PUNE-PIN 41100", (1, 0)),
        ("PIN NUMBER 41100", (1, 0)),
        ("BAY SHORE 11706", (0, 0)),
        ("TICKET 02554", (0, 1)),
        ("CKET 02554", (0, 0)),
        ("KTENZEICHEN 48213", (0, 1)),
        ("ENDOR CODE 41100", (0, 1)),
        ("PIN-NO 41100", (1, 0)),
        ("CODE 41100", (1, 0)),
        ("POSTAL CODE 41100", (1, 0)),
        ("TARIFF CODE 41100", (0, 0)),
        ("VENDOR CODE 41100", (0, 1)),
        ("RENO 89501", (0, 0)),
        ("SURAT 39501", (0, 0)),
        ("PETI SURAT 11724", (0, 1)),
        ("CURITIBA-PR 80010", (0, 0)),
    ],
)
def test_a_title_may_end_a_compound_but_not_a_town(text, title):
    wording = wording_of(text)
    assert title_before(wording, len(wording.marks) - 5) == title


@pytest.mark.parametrize(
    ("text", "is_known"),
    [("TO", True), ("TOM", False), ("AUTO", False), ("SENOER", True), ("SENDE", True), ("", False)],
)
def test_a_long_word_may_be_flawed_or_cut_but_a_short_one_may_not(text, is_known):
    log_odds = wording_of(text).within(Vocabulary("TO", "SENDER"), slice(None))
    assert sureness(log_odds) == is_known


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("SHIP TO", "destination"),
        ("SHIP FROM", "sender"),
        ("SENDER", "sender"),
        ("SHIP", None),
        ("SHIP BY DATE", None),
        ("RETURN CO", None),
        ("RETURN TO", "sender"),
        ("F UNDELIVERED", "sender"),
        ("ELIVERY ADDRESS", "destination"),
        ("SENDUNGSNR", None),
        ("DESTINATION", None),
        ("SHIPPED ON", None),
        ("TO PAY", None),
        ("VENDOR", None),
        ("ADRESSE", None),
        ("ADRESAT", "destination"),
        ("CUSTOMER NO 48213", None),
        ("CUSTOMER ADDRESS", "destination"),
    ],
)
def test_a_word_that_begins_like_a_heading_is_none(text, kind):
    heading = wording_of(text, Opening).heading
    assert (heading and heading.kind) == kind


@pytest.mark.parametrize(
    ("text", "second_thoughts", "kind"),
    [("10 MILL LANE", "TO", None), ("B 10 MILL LANE", "B TO", None), ("FR0M", "", "sender")],
)
def test_a_digit_may_stand_for_its_lookalike_but_a_number_is_no_heading(
    text, second_thoughts, kind
):
    heading = wording_of(text, Opening, second_thoughts=second_thoughts).heading
    assert (heading and heading.kind) == kind


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("TO600003", None),
        ("ITO600003", None),
        ("TO 600003", "destination"),
        ("TO#600003", "destination"),
        ("FROM12 MILL LANE", "sender"),
    ],
)
def test_two_letters_that_run_on_into_a_number_are_no_heading(text, kind):
    heading = wording_of(text, Opening).heading
    assert (heading and heading.kind) == kind


@pytest.mark.parametrize(
    ("text", "marks"), [("SHIpPER", 7), ("SHIP x TO", 6), ("xTO", 2), ("TOx", 2), ("12x34", 4)]
)
def test_a_doubtful_letter_counts_only_where_it_fills_a_hole_in_a_word(text, marks):
    assert len(wording_of(text).marks) == marks


@pytest.mark.parametrize("name", ["MILLER", "MULLER", "SANDOR", "MENDES"])
def test_a_short_name_that_is_two_letters_off_a_heading_is_none(name):
    assert wording_of(name, Opening).heading is None


def test_frau_is_no_sender_even_where_two_letters_are_in_doubt():
    assert wording_of("FRAU", Opening, second_thoughts="FROM").heading is None
    assert wording_of("FROM", Opening, second_thoughts="FRAU").heading.kind == "sender"


def test_a_vendor_is_no_sender_even_where_two_letters_are_in_doubt():
    assert wording_of("VENDOR", Opening, second_thoughts="SENDER").heading is None
    assert wording_of("WENDUR", Opening, second_thoughts="SENDER").heading.kind == "sender"


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("RECIVER", "destination"),
        ("DELVERY ADDRESS", "destination"),
        ("DESTNATAIRE#JO SMITH", "destination"),
        ("ABSNDER", "sender"),
        ("RETRN ADDRESS", "sender"),
        ("SEDER", None),
        ("SHIPER AND SONS", None),
        ("ADRESSE", None),
    ],
)
def test_a_long_heading_may_lack_a_letter(text, kind):
    heading = wording_of(text, Opening).heading
    assert (heading and heading.kind) == kind


def test_a_heading_with_a_wrong_letter_counts_only_where_no_word_follows():
    assert wording_of("SEMDER#JO SMITH", Opening).heading.kind == "sender"
    assert wording_of("SENDER JO SMITH", Opening).heading.kind == "sender"
    assert wording_of("BENDER AND SONS", Opening).heading is None


def test_a_clip_that_ends_in_a_space_does_not_close_a_word():
    assert wording_of("SEMDER", Opening).heading.kind == "sender"
    assert wording_of("SEMDER", Opening, is_cut=True, margin_in_frames=5).heading is None
    assert wording_of("SEMDER", Opening, is_cut=True, margin_in_frames=20).heading.kind == "sender"


@pytest.mark.parametrize(("text", "kind"), [("SHIPPIR", "destination"), ("SHIPPERI", "sender")])
def test_half_a_letter_at_the_end_of_a_clip_does_not_decide_a_heading(text, kind):
    assert wording_of(text, Opening, margin_in_frames=0).heading.kind == kind


@pytest.mark.parametrize("text", ["SHIPPEI", "CONSIGNI", "ADDRESSI", "CUSTOMERI"])
def test_a_cut_word_that_may_go_on_in_two_ways_is_undecided(text):
    assert wording_of(text, Opening, margin_in_frames=0).is_undecided


@pytest.mark.parametrize(
    ("text", "is_street"),
    [("42000 ST ETIENNE", False), ("42000 MAIN ST", True), ("42000 ST JOHN ROAD", True)],
)
def test_a_saint_behind_a_code_is_no_street_either(text, is_street):
    assert _street(wording_of(text), slice(5, None)) == is_street


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("VON ROLL GMBH", None),
        ("ABS BREMSEN", None),
        ("RETURN CENTER", None),
        ("SELLER SUPPORT", None),
        ("AN DER ALSTER", None),
        ("PARA", None),
        ("VON", "sender"),
        ("VON# MAX BERG", "sender"),
        ("ABS. MAX BERG", "sender"),
        ("RETURN TO MAX", "sender"),
        ("AN", "destination"),
    ],
)
def test_a_word_that_may_begin_a_name_is_a_heading_only_where_it_is_closed(text, kind):
    heading = wording_of(text, Opening).heading
    assert (heading and heading.kind) == kind


@pytest.mark.parametrize(
    ("text", "is_street"),
    [("67000 STRASBOURG", False), ("32055 LAKE CITY", False), ("32055 LAKE LANE", True)],
)
def test_a_town_that_resembles_a_street_word_is_no_street(text, is_street):
    assert (_street(wording_of(text), slice(5, None)) > 0) == is_street


@pytest.mark.parametrize(
    ("text", "end"),
    [("1051 BUDAPEST.HOLD UTCA", 12), ("1051 N.MAIN ST", 11), ("1051 ST.JOHN ROAD.APT", 14)],
)
def test_a_clause_ends_at_a_comma_and_not_at_an_abbreviation(text, end):
    assert wording_of(text).end_of_clause(4) == end


@pytest.mark.parametrize("meaning", ["destination", "sender"])
def test_a_chinese_heading_counts_at_the_start_of_a_line_and_not_behind_a_name(meaning):
    assert wording_of("???#??", Opening, meanings=[meaning] * 3).heading == (meaning, 1)
    assert wording_of("??? ?", Opening, meanings=[None] * 4 + [meaning]).heading is None


def test_a_chinese_title_names_only_the_number_just_behind_it():
    wording = wording_of("??#100080 ?? 123456", meanings=["code_title"] * 2)
    assert [title_before(wording, place) for place in (2, 10)] == [(1, 0), (0, 0)]
