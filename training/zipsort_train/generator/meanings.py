"""The Chinese, Japanese and Farsi titles that the transcriber learns to know by sight."""

import re
from itertools import accumulate

from zipsort.stages.by_line.alphabet import CODE_TITLE, DESTINATION, SENDER
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.words import WIDE_COLON, runs_leftwards


def _leftwards(phrase: str) -> str:
    """Its words in the order in which they are set, from the left."""
    return " ".join(reversed(phrase.split()))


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
        CODE_TITLE: {"کدپستی": 1, _leftwards("کد پستی"): 1},
    },
}
# "Address", "details" and "name" may lead a Farsi heading in.
_FARSI_LEADS = {"": 8, "آدرس": 1, "نشانی": 1, "مشخصات": 0.5, "نام": 0.5}
# A national number has ten digits, as a code has.
_LIKE_FARSI_TITLES = [
    *map(_leftwards, ("کد ملی", "صندوق پستی", "کد رهگیری", "کد مشتری", "بسته پستی")),
    *("کدملی", "نماینده", "پرونده", "راننده", "آینده"),
    *("فرشته", "فرخنده", "پیگیری", "مقصود", "مبلغ"),
]
_MEANING_OF = {
    title: meaning
    for titles in NATIVE_TITLES.values()
    for meaning, spellings in titles.items()
    for title in spellings
}
# One character alone also closes a name, so it counts only where it leads something in.
_TITLE = re.compile(
    "|".join(
        title if title[1:] else rf"^{title}(?= ?[:{WIDE_COLON}]| \S)"
        for title in sorted(_MEANING_OF, key=len, reverse=True)
    )
)


def native_title(chance: Chance, country: str, meaning: str) -> str:
    title = chance.pick(NATIVE_TITLES[country][meaning])
    if runs_leftwards(title):
        lead = chance.pick(_FARSI_LEADS) * (meaning != CODE_TITLE)
        return f"{chance.pick({':': 5, ': ': 2, '': 2})}{title} {lead}".strip()
    return title + chance.pick({WIDE_COLON: 2, ":": 2, "": 3 * bool(title[1:])})


def near_miss(chance: Chance, country: str, word: str) -> str:
    """The word with one character of a title, as a name may have, or a Farsi word like a title."""
    if runs_leftwards(word):
        return chance.choice([":", ""]) + chance.choice(_LIKE_FARSI_TITLES)
    title = chance.pick(chance.choice(list(NATIVE_TITLES[country].values())))
    form = chance.pick({"{0}{1}": 4, "{1}{0}": 1, "{1} {0}": 1, "{1[0]}{0}{1}": 1})
    return form.format(chance.choice(title), word) + chance.choice(":  ")


def meanings_of(tokens: list[str]) -> list[str | None]:
    """For each token of a run of writing, the one of MEANINGS of the title that it is part of."""
    meaning_at = {
        at: _MEANING_OF[title[0]]
        for title in _TITLE.finditer("".join(tokens))
        for at in range(*title.span())
    }
    return [meaning_at.get(end - 1) for end in accumulate(map(len, tokens))]
