"""The titles that the transcriber learns to know by sight.

It names no Chinese, Japanese or Farsi characters, and cannot spell every scrawled "From".
"""

import re
from itertools import accumulate

from zipsort.stages.by_line.alphabet import CODE_TITLE, DESTINATION, SENDER
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.words import WIDE_COLON, leftwards, runs_leftwards, word

# By country and meaning, each with how often it is written.
NATIVE_TITLES: dict[str, dict[str, dict[str, float]]] = {
    "CN": {
        DESTINATION: {"收件人": 4, "收货人": 2, "收信人": 1, "收件": 1, "收方": 1, "收": 2},
        SENDER: {"寄件人": 4, "发件人": 1, "发货人": 1, "寄信人": 1, "寄件": 1, "寄方": 1, "寄": 2},
        CODE_TITLE: {"邮编": 1, "邮政编码": 1},
    },
    "JP": {
        DESTINATION: {"お届け先": 4, "お届先": 1, "宛先": 1, "送付先": 1, "受取人": 1},
        SENDER: {"ご依頼主": 3, "依頼主": 1, "差出人": 3, "発送元": 1, "送り主": 1},
        CODE_TITLE: {"郵便番号": 1},
    },
    "IR": {
        DESTINATION: {"گیرنده": 9, "مقصد": 1, "خریدار": 0.5},
        SENDER: {"فرستنده": 9, "مبدا": 1, "فروشنده": 0.5},
        CODE_TITLE: {"کدپستی": 1, leftwards("کد پستی"): 1},
    },
}
# "Address", "details" and "name" may lead a Farsi heading in.
_FARSI_LEADS = {"": 8, "آدرس": 1, "نشانی": 1, "مشخصات": 0.5, "نام": 0.5}
# "Of ten digits" may follow a code's title.
_FARSI_TAILS = {"": 6, leftwards("ده رقمی"): 1}
# A national number has ten digits, as a code has.
_LIKE_FARSI_TITLES = [
    *map(leftwards, ("کد ملی", "صندوق پستی", "کد رهگیری", "کد مشتری", "بسته پستی")),
    *("کدملی", "نماینده", "پرونده", "راننده", "آینده"),
    *("فرشته", "فرخنده", "پیگیری", "مقصود", "مبلغ"),
]
_LATIN_HEADINGS: dict[str, dict[str, float]] = {
    DESTINATION: {"To": 4},
    SENDER: {"From": 5, "Exp": 1, "Abs": 1},
}
_LIKE_LATIN_HEADINGS = """
Tom Toni Tor Tomas Town Too Top Total Jo Joe Te Ta Tu Ti Lo Po Do Co Fo Tel Tc Io 10 70 20 Dr Mr
Frau Fran Frank Fred Frog Front Frost Frères Farm Form Firm Firma Fam Prem Prof Prom Brom Trom Ram
Rom Roma Room Iron Aron Eran Tram Eva Esp Exo Expo Export Eup Abe Abt Alb Als Abbas Abel
""".split()  # noqa: SIM905
_STARTS_OF_LATIN_HEADINGS = "To", "To", "T", "Fr", "Fr", "Fro", "Fo", "F", "Pro", "Ex", "Ab"
_MEANING_OF = {
    title: meaning
    for titles in (*NATIVE_TITLES.values(), _LATIN_HEADINGS)
    for meaning, spellings in titles.items()
    for spelling in spellings
    for title in (spelling, spelling.upper())
}


def _pattern_of(title: str) -> str:
    if title.isascii():
        # An abbreviation may also be a firm's name.
        end = "(?= ?[.:]|$)" if title.upper() in ("EXP", "ABS") else r"(?!\w)"
        return rf"(?<!\w){title}{end}"
    # One character alone also closes a name, so it counts only where it leads something in.
    return title if title[1:] else rf"^{title}(?= ?[:{WIDE_COLON}]| \S)"


_TITLE = re.compile("|".join(map(_pattern_of, sorted(_MEANING_OF, key=len, reverse=True))))


def latin_heading(chance: Chance, is_near_miss: bool) -> str:
    """One of those that are known by sight, or a word much like one, and how it ends."""
    headings = {title: often for of in _LATIN_HEADINGS.values() for title, often in of.items()}
    title = chance.pick(headings)
    if is_near_miss:
        begun = chance.choice(_STARTS_OF_LATIN_HEADINGS) + word(chance).lower()[chance.maybe(0.6) :]
        title = chance.choice([begun, begun, chance.choice(_LIKE_LATIN_HEADINGS)])
    title += chance.pick({"": 4, ",": 3, ":": 3, ".": 1, ":-": 0.5, " :": 0.5, " -": 0.3})
    return title.upper() if chance.maybe(0.25) else title


def native_title(chance: Chance, country: str, meaning: str) -> str:
    title = chance.pick(NATIVE_TITLES[country][meaning])
    if runs_leftwards(title):
        lead = chance.pick(_FARSI_LEADS) * (meaning != CODE_TITLE)
        tail = chance.pick(_FARSI_TAILS) * (meaning == CODE_TITLE)
        return chance.pick({":": 5, ": ": 2, "": 2}) + f"{tail} {title} {lead}".strip()
    return title + chance.pick({WIDE_COLON: 2, ":": 2, "": 3 * bool(title[1:])})


def near_miss(chance: Chance, country: str, name: str) -> str:
    """The name with one character of a title, as a name may have, or a Farsi word like a title."""
    if runs_leftwards(name):
        return chance.choice([":", ""]) + chance.choice(_LIKE_FARSI_TITLES)
    title = chance.pick(chance.choice(list(NATIVE_TITLES[country].values())))
    form = chance.pick({"{0}{1}": 4, "{1}{0}": 1, "{1} {0}": 1, "{1[0]}{0}{1}": 1})
    return form.format(chance.choice(title), name) + chance.choice(":  ")


def meanings_of(tokens: list[str]) -> list[str | None]:
    """For each token of a run of writing, the one of MEANINGS of the title that it is part of."""
    meaning_at = {
        at: _MEANING_OF[title[0]]
        for title in _TITLE.finditer("".join(tokens))
        for at in range(*title.span())
    }
    return [meaning_at.get(end - 1) for end in accumulate(map(len, tokens))]
