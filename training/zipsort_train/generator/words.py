"""Words, mostly made up, in the scripts that mail is written in."""

import re
import unicodedata
from functools import cache
from itertools import product

from zipsort_train.generator.chance import Chance

WIDE_COLON = "\uff1a"
_ONSETS = [
    *"bcdfghjklmnprstvwzblmnrstp",
    *("br", "ch", "sh", "st", "tr", "gr", "pl", "qu", "th", "fr", "pr"),
]
_VOWELS = [*"aeiouaeioaeyéü", "ou", "ai", "ee", "oo", "ia"]
_CODAS = [*"----nrlstmx", "ng", "ll", "rt", "ck", "tt"]
_ALPHABETS = {
    "cyrillic": "абвгдежзиклмнопрстухцчшяаеиоаеоск",
    "arabic": "ابپتجچحخدرزسشصطعفقکگلمنوهیاانریم",
    "devanagari": "कखगचजटडतदनपबमयरलवशसहािीेो",
    "tamil": "கஙசடணதநபமயரலவழளறனாிு",
    "chinese-simplified": (
        "北京上海市区路街号省县东西南山中大学公司收寄人民道町村田川本都广州江苏浙湖河福建津重庆成"
        "深圳安宁镇乡楼室单元层栋花园新城有限科技王李张刘陈杨黄先生女士邮政编码电话地址一二三五八"
    ),
    "japanese": "京都府市区町村田川本山中大北南丁目番地会社一二三四五六七八九十"
    "のさくらみなとあおいゆりかもめアイウエカコサシスタツトハビマルロン",
}
_SCRIPT_OF_NAME = {name.split("-")[0].upper(): name for name in _ALPHABETS} | {
    **dict.fromkeys(("CJK", "FULLWIDTH"), "chinese-simplified"),
    "EXTENDED": "arabic",
    **dict.fromkeys(("HIRAGANA", "KATAKANA", "POSTAL"), "japanese"),  # The last is the mark 〒.
}
# Farsi headings are known by sight, so they must be told from many other words, and real ones.
_WORDS_A_SCRIPT, _MADE_UP_FARSI_WORDS = 150, 900
SHARE_OF_REAL_FARSI_WORDS = 0.4
_REAL_FARSI_WORDS = """
خیابان کوچه پلاک میدان بلوار بزرگراه جاده چهارراه نبش جنب روبروی بعد از انتهای ابتدای طبقه واحد
ساختمان مجتمع برج بلوک شهرک روستای استان شهرستان شهر منطقه بخش شمالی جنوبی شرقی غربی اول دوم سوم
تهران مشهد اصفهان شیراز تبریز کرج قم اهواز رشت یزد کرمان کرمانشاه ارومیه زاهدان همدان گرگان گیلان
فارس مازندران خراسان سنندج بندرعباس آزادی انقلاب ولیعصر شهید امام فردوسی سعدی حافظ گلستان فرهنگ
آقای خانم دکتر مهندس محمد علی رضا حسین فاطمه زهرا مریم احمدی کریمی حسینی رضایی فرهادی گودرزی
شرکت اداره بانک دانشگاه فروشگاه دفتر تلفن همراه شماره تاریخ وزن سفارش نام آدرس نشانی پست ایران
""".split()  # noqa: SIM905
_IDEOGRAPHIC = "chinese-simplified", "japanese"
SHARE_OF_RARER_IDEOGRAPHS = 0.4
# These rows of GB 2312 hold the characters of everyday Chinese.
_COMMON_IDEOGRAPHS = "".join(
    bytes(pair).decode("gb2312") for pair in product(range(0xB0, 0xD7), range(0xA1, 0xFF))
)


def word(chance: Chance, script: str = "latin") -> str:
    if script in _IDEOGRAPHIC:
        pools = {_ALPHABETS[script]: 1 - SHARE_OF_RARER_IDEOGRAPHS}
        pools[_COMMON_IDEOGRAPHS] = SHARE_OF_RARER_IDEOGRAPHS
        return "".join(chance.choice(chance.pick(pools)) for _ in range(chance.randint(2, 7)))
    if script == "arabic" and chance.maybe(SHARE_OF_REAL_FARSI_WORDS):
        return chance.choice(_REAL_FARSI_WORDS)
    if script != "latin":
        return chance.choice(_vocabulary(script))
    syllables = (
        chance.choice(_ONSETS) + chance.choice(_VOWELS) + chance.choice(_CODAS)
        for _ in range(chance.pick({1: 3, 2: 5, 3: 2}))
    )
    return "".join(syllables).replace("-", "")[chance.maybe(0.15) :].capitalize()


def words(chance: Chance, fewest: int, most: int, script: str = "latin") -> str:
    return " ".join(word(chance, script) for _ in range(chance.randint(fewest, most)))


def tokens(text: str) -> list[str]:
    """Single characters, but whole words in the scripts whose letters join."""
    return re.findall("[\u0600-\u06ef\u0900-\u0bff]+|.", text)


def runs_leftwards(text: str) -> bool:
    return any(unicodedata.bidirectional(character) == "AL" for character in text)


def leftwards(phrase: str) -> str:
    """Its words in the order in which they are set, from the left."""
    return " ".join(reversed(phrase.split()))


def led_in(title: str, text: str, between: str = " ") -> str:
    """Lines are set from the left, so a title that is read leftwards comes last."""
    return between.join((text, title) if runs_leftwards(title) else (title, text))


@cache
def script_of(token: str) -> str:
    script = _SCRIPT_OF_NAME.get(unicodedata.name(token[0]).split()[0], "latin")
    # Chinese fonts lack the forms that only Japan writes.
    is_kanji = script == "chinese-simplified" and not token.encode("gb2312", "ignore")
    return "japanese" if is_kanji else script


@cache
def _vocabulary(script: str) -> list[str]:
    """A fixed list, so that each word is drawn once a font and then remembered."""
    chance, letters = Chance(script), _ALPHABETS[script]
    longest = 9 if script == "cyrillic" else 6
    return [
        chance.choice(letters[:15]).upper()
        + "".join(chance.choices(letters, k=chance.randint(1, longest)))
        for _ in range(_MADE_UP_FARSI_WORDS if script == "arabic" else _WORDS_A_SCRIPT)
    ]
