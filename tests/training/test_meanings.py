"""The generator knows which characters belong to a Chinese, Japanese or Farsi title."""

from unittest.mock import Mock

import pytest

from zipsort.model.classifier import find_model
from zipsort.postal.country import load_country
from zipsort.stages.by_line.alphabet import CHARACTERS, FOREIGN, MEANINGS
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.fields import Cell
from zipsort_train.generator.mail import Mail
from zipsort_train.generator.meanings import meanings_of
from zipsort_train.generator.parties import Parties
from zipsort_train.generator.words import led_in, script_of, tokens
from zipsort_train.shipped.examples import clip_rows
from zipsort_train.shipped.harvest import joined


@pytest.mark.parametrize(
    ("text", "initials"),
    [
        ("收件人地址:", "ddd..."),
        ("北京 邮政编码 100080", "...cccc......."),
        ("ご依頼主", "ssss"),
        ("寄: 王", "s..."),
        ("收 王", "d.."),
        ("王 收", "..."),
        ("收", "."),
        ("寄居町", "..."),
        ("رضا :گیرنده آدرس", "...d.."),
        ("12 :پستی کد", "....ccc"),
        ("12 پستی صندوق", "......"),
        ("To, Tom", "dd....."),
        ("FROM:", "ssss."),
        ("Frome", "....."),
        ("Abs. Max", "sss....."),
        ("ABS AG", "......"),
    ],
)
def test_only_the_characters_of_a_title_have_its_meaning(text, initials):
    assert "".join((each or ".")[0] for each in meanings_of(tokens(text))) == initials


def test_a_character_that_only_japan_writes_is_set_in_a_japanese_font():
    assert list(map(script_of, "郵邮")) == ["japanese", "chinese-simplified"]


def test_a_title_leads_its_line_in_from_the_side_where_reading_begins():
    assert [led_in(title, "12") for title in ("To:", ":گیرنده")] == ["To: 12", "12 :گیرنده"]


@pytest.mark.parametrize("seed", range(4))
def test_a_farsi_heading_stands_at_the_right_of_the_small_print(monkeypatch, seed):
    monkeypatch.setattr("zipsort_train.generator.parties.heading", lambda *_: ":فرستنده")
    fields = Mock(chance=Chance(seed), country=load_country("IR"), size=20)
    Parties(fields, frozenset()).small_print(Cell(0, 0, 600))
    [first_line, *_], *_ = fields.put.call_args.args
    assert first_line.endswith(":فرستنده")


def test_the_transcriber_is_taught_each_meaning_and_on_its_own_characters_alone():
    mail = Mail(("CN", "JP"), kinds={"numbers": 1}, hardship=0)
    rows = joined([clip_rows(mail.piece(seed), find_model("latin")) for seed in range(24)])
    for meaning, letters in zip(MEANINGS, ("TO", "FROMEXPABS", ""), strict=True):
        meant = rows["targets"][rows["targets"][meaning] == 1]
        assert {CHARACTERS[each] for each in meant["character"]} - set(letters) == {FOREIGN}
