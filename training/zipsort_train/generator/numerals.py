"""The numbers on mail that are no codes: phones, references, prices and dates."""

import re
import string

from zipsort.postal.country import Country
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.titles import PHONE_TITLES
from zipsort_train.generator.words import led_in, leftwards, word

SHARE_OF_BARE_PHONES, SHARE_OF_IRANIAN_FORMS = 0.15, 0.75
_PHONES = [
    *("##########", "### ### ####", "(###) ###-####", "+## ##########", "## ## ## ## ##"),
    *("###-#######", "##### #####", "#### ####", "+## ### ### ###", "####-######"),
    *("##-####-####", "###-####-####", "###-###-####"),
    *("# ### ###-##-##", "(##) #####-####", "+# (###) ###-##-##", "#### ######"),
]
_REFERENCES = [
    *("Ref @", "No. @#", "Order @##", "@/##", "AA@A##", "AA ### ### ### AA", "############"),
    *("#### #### #### #### ##", "##.##.####", "#A ### ### #### #", "AAA########"),
    *("##/##/## ##:##", "##:##", "#.## kg", "A## AA ###", "@####", "AAAAAA @####"),
    *("Invoice @", "Acct: @", "Order ID @", "Permit No. @"),
    *("SKU @", "Item @  Qty #", "Order @####", "Order No. @", "Ref No. @"),
    *("Account @", "Customer @", "Kunden-Nr. @", "Suite @", "Lot @", "Policy @", "Total @"),
    *("$", "$", "Rs. $", "COD: $", "$ EUR", "Amount $", "RM $"),
    # Else only a label's tracking number has a code amid digits, and that one is right.
    *("@/####", "###/@/####", "A @/#### ##/##/####", "@.####.###", "AA @/##/###### #/#"),
    *("##/##/#### ##/##/####", "####### A @/#### @/####", "## @ ####/##"),
]
# A mobile number without its 0, which is a mere dot, is as long as a code. So is a national number.
_IRANIAN_PHONES = {"09#########": 6, "09## ### ####": 1, "09##-#######": 1, "0##-########": 2}
_IRANIAN_PHONE_TITLES = ["تلفن", "همراه", "موبایل", "شماره تماس", "تلفن همراه", "تماس"]
_IRANIAN_REFERENCES: dict[tuple[str, str], float] = {
    ("کد ملی", "@"): 6,
    ("شناسه پرداخت", "@"): 1,
    ("شماره سفارش", "@"): 1,
    ("شماره اشتراک", "########"): 1,
    ("کد رهگیری", "@##########"): 1,
    ("صندوق پستی", "#####-###"): 1,
    ("تاریخ", "13##/##/##"): 2,
    ("تاریخ", "14##/##/##"): 1,
}


def phone(chance: Chance, country: Country) -> str:
    if _is_iranian(chance, country):
        number = numbered(chance, chance.pick(_IRANIAN_PHONES))
        titled = _left_of(chance, chance.choice(_IRANIAN_PHONE_TITLES), number)
    else:
        titles = [word(chance, "arabic")] if country.model == "farsi" else PHONE_TITLES
        title, number = chance.choice(titles), numbered(chance, chance.choice(_PHONES))
        titled = f"{title} {number}"
    return number if chance.aside("phone").maybe(SHARE_OF_BARE_PHONES) else titled


def reference(chance: Chance, country: Country) -> str:
    """A customer, order or tracking number or a price, at times just as long as a code."""
    if _is_iranian(chance, country):
        title, form = chance.pick(_IRANIAN_REFERENCES)
        return _left_of(chance, title, numbered(chance, form.replace("@", "#" * country.digits)))
    price = "#" * (country.digits - 2) + chance.pick({".": 3, ",": 1}) + "##"
    form = chance.choice(_REFERENCES).replace("@", "#" * country.digits).replace("$", price)
    return numbered(chance, form)


def slashed_number(chance: Chance, country: Country) -> str:
    """A house and its flat, which are as long as a code if the slash is taken for a 1."""
    digits = str(chance.randint(1, 9)) + chance.digits(min(country.digits, 7) - 2)
    at = chance.randint(1, len(digits) - 1)
    return digits[:at] + chance.pick({"/": 3, " / ": 1}) + digits[at:]


def numbered(chance: Chance, form: str) -> str:
    """Fill each # with a digit, and each A that begins no word with a capital."""
    pools = {"#": string.digits, "A": string.ascii_uppercase}
    parts = re.findall("A[a-z]|.", form, re.DOTALL)
    return "".join(part if part[1:] else chance.choice(pools.get(part, part)) for part in parts)


def _is_iranian(chance: Chance, country: Country) -> bool:
    return country.code == "IR" and chance.maybe(SHARE_OF_IRANIAN_FORMS)


def _left_of(chance: Chance, title: str, number: str) -> str:
    return led_in(leftwards(title), number, chance.pick({" :": 5, " : ": 2, " ": 3}))
