"""The text of addresses, and of the numbers that compete with their codes."""

from dataclasses import dataclass, field

from zipsort.postal.country import Country
from zipsort_train.generator.chance import Chance
from zipsort_train.generator.numerals import numbered, phone, reference, slashed_number
from zipsort_train.generator.titles import STREET_KINDS
from zipsort_train.generator.words import WIDE_COLON, word, words

CODE = "\0"
"""Stands in a line of text where the code goes."""
SHARE_SPACED_OUT, SHARE_WITH_A_REFERENCE, SHARE_OF_WORDY_ADDRESSES = 0.05, 0.14, 0.05
SHARE_FOR_SOMEONES_ATTENTION, SHARE_WITHOUT_A_STREET = 0.02, 0.03
SHARE_WITH_A_DECOY, SHARE_OF_STREETS_IN_THE_CODES_LINE = 0.04, 0.05
SHARE_WITH_A_RUN_OF_ONES, SHARE_LOCAL = 0.06, 0.04
SHARE_FROM_ABROAD = 0.2  # Of its customs they know only where in its line the code stands.
SHARE_IN_FOREIGN_ORDER = 0.25  # Of those. They know not even that, but mostly name the country.
_FOREIGN_ORDERS = {"end": 3, "start": 1}


@dataclass(frozen=True)
class Customs:
    """How a country words its addresses.

    Attributes:
        code_lines: Where @ is the code and T a town.
        run_together: The share of codes that lack the dash of their form.
        sender_last: The share of labels that name the sender beneath the destination.
        code_first: Where the code belongs in the first line, the share that have it there.
        town_first: The share of addresses that name the street after the code and the town.
        unnumbered: The share that name a village or a landmark in the place of a street.
        region_last: The share that name a district or a state beneath the code's lines.
        slashed: The share whose house number has a slash, and would be a code if that were a 1.
        numbers: The share with a phone or another number next to the code.
    """

    code_lines: dict[str, float]
    streets: list[str] = field(default_factory=lambda: ["N W Road", "W Street N", "N W W"])
    boxes: list[str] = field(default_factory=lambda: ["PO Box", "P.O. Box"])
    scripts: dict[str, float] = field(default_factory=lambda: {"latin": 1})
    run_together: float = 0.12
    sender_last: float = 0.3
    code_first: float = 0.88
    town_first: float = 0.01
    unnumbered: float = 0.08
    region_last: float = 0.03
    slashed: float = 0.015
    numbers: float = 0.02


_BY_PLACE = {
    "start": Customs({"@ T": 8, "@": 1}),
    "end": Customs({"T @": 8, "T - @": 1, "T, @": 1, "@": 1}),
    "any": Customs({"T @": 4, "@ T": 4, "@": 2}),
}
_CUSTOMS = {
    "US": Customs(
        {"T, S @": 8, "T S @": 6, "St. T, S @": 0.4, "T, T @": 2, "T, S\n@": 2, "T, S @ USA": 0.4}
        | {"T, W. @": 1, "T, D.C. @": 0.4},
        ["N W K", "N W K Apt N", "N W W K", "L W K", "L N. W K, Suite N"],
        sender_last=0.06,
    ),
    "FR": Customs(
        {"@ T": 8, "@ T Cedex": 1.5, "@ T Cedex N": 1, "F-@ T": 0.5, "@\nT": 0.5}
        | {"CS L - @ T": 0.4, "T (@)": 0.2, "T @": 0.8},
        ["N rue W", "N, avenue de W W", "N bis bd W"],
        ["BP", "CS", "B.P.", "TSA"],
    ),
    "DE": Customs(
        {"@ T": 8, "D-@ T": 1, "DE-@ T": 1, "DE - @ T": 0.6, "T @": 0.5},
        ["Wstraße N", "Wweg N", "W Str. Na"],
        ["Postfach"],
    ),
    "PL": Customs(
        {"@ T": 8, "PL-@ T": 0.5, "T @": 0.5},
        ["ul. W N/N", "W N", "al. W N m. N"],
        town_first=0.08,
        slashed=0.1,
    ),
    "HU": Customs(
        {"@ T": 7, "T\nW utca N.\n@": 4, "H-@ T": 1, "T @": 0.6}
        | {"T\nW utca N.\nH-@": 0.8, "T\nPf. N\n@": 0.4},
        ["W utca N.", "W út N", "W W u. N. II/N."],
        ["Pf."],
        town_first=0.4,
    ),
    "IN": Customs(
        {"T - @": 4, "T @": 3, "T,@": 1, "T-@": 2, "T\nPIN @": 1.5, "T\nPin Code: @": 1.5}
        | {"T @, T": 2.5, "T, T, Pincode @,": 1, "T\n@": 1.5, "T, T, @": 1.5}
        | {"T\nPIN No. @": 0.8, "T (@)": 0.5, "@ T": 0.3, "T - @\nT": 2}
        | {"T, Sector N @": 0.3, "T N - @": 0.3, "T @ T": 1.2},
        ["N, W Nagar", "A-N, W W", "Plot No. N, Sector-N", "Flat N W W"],
        scripts={"latin": 8, "devanagari": 1, "tamil": 1},
        sender_last=0.8,
        unnumbered=0.4,
        region_last=0.3,
        slashed=0.15,
    ),
    "CN": Customs(
        {"@": 5, "@ T": 1, "T @": 1, "T (@)": 0.5, "W: @": 0.5, "T 邮编:@": 0.5}
        | {f"邮编{WIDE_COLON}@": 2, "邮编 @": 0.5, "邮政编码: @": 1},
        ["W W N W", "W N W N W", "N W Road"],
        scripts={"chinese-simplified": 4, "latin": 1},
        sender_last=0.8,
        code_first=0.6,
    ),
    "JP": Customs(
        {"〒@": 3, "〒 @": 1, "〒@ T": 0.7, "@": 2, "T@": 0.5, "@ T": 0.7},
        ["W N-N-N"],
        scripts={"japanese": 4, "latin": 1},
        sender_last=0.9,
    ),
    "RU": Customs(
        {"T\n@": 4, "T, @": 3, "@, T": 2, "@ T": 1, "T\nW: @": 1},
        ["W W, N-N"],
        scripts={"cyrillic": 4, "latin": 1},
        town_first=0.25,
    ),
    "SG": Customs(
        {"Singapore @": 8, "S(@)": 2.5, "S@": 0.7, "Singapore (@)": 0.7, "#N-N Singapore @": 1}
        | {"#N-N S@": 0.5, "N W Road S@": 0.5, "N W Road, @": 0.5, "#N-N S(@)": 0.7}
        | {"(S)@": 0.3, "S @": 0.5, "S( @ )": 0.4},
        ["Blk N W Ave N\n#N-N", "N Jalan W W", "N W Drive #N-N"],
        sender_last=0.5,
    ),
    "MY": Customs(
        {"@ T": 5, "@ T, T": 3, "@ T\nT": 3, "T @\nT": 0.6},
        ["N, Jalan W N/N", "Lot N, Taman W"],
        sender_last=0.5,
    ),
    "BR": Customs(
        {"@ T - S": 4, "T - S\n@": 3, "T S\nCEP @": 2, "T/S CEP: @": 1},
        ["Rua W W, N"],
        sender_last=0.8,
    ),
    "IR": Customs(
        {"@": 2, "@ T": 2.5, "@ :W": 1.5, "T @": 1, "@ :کدپستی": 2, "@ :پستی کد": 2.5}
        | {"@ پستی کد": 1, "@ :رقمی ده پستی کد": 0.5, "@ :پستی کد W W": 1},
        ["N W W W", "W W N W"],
        ["W"],
        {"arabic": 5, "latin": 1},
        run_together=0.6,
        numbers=0.4,
    ),
}
# A house number can be as long as a code, and stand where one would, in any country.
_ANY_STREETS = ["L W K", "L W K", "L W W K", "L W W", "W K L", "N W W", "N W K", "L K W"]
_ANY_STREETS += ["L, W K", "L, W W"]
_FORMS = {"####": 5, "#####": 4, "### ##": 3, "######": 2, "####-###": 1, "###": 1, "#######": 1}
# Where {0} is a word that the reader does not know, {1} a short one, {2} initials, {3} the number.
_DECOYS = {"{0} {3}": 5, "{0}: {3}": 2, "{1}. {3}": 2, "{0} #{3}": 1, "{0}# {3}": 0.5, "#{3}": 0.7}
_DECOYS |= {"{1} {0} {3}": 1.5, "{2} {3}": 0.5, "{2}/{3}": 0.3, "{0} {3} {1}": 0.5}


def customs_of(country: Country) -> Customs:
    return _CUSTOMS.get(country.code, _BY_PLACE[country.place])


def invented_country(chance: Chance) -> Country:
    """One that a user might describe in a file, mostly leaving the defaults as they are."""
    return Country(
        code="XX",
        name=word(chance),
        form=chance.pick(_FORMS),
        line=chance.pick({"last": 8, "any": 1}),
        place=chance.choice(["start", "end", "any"]),
        boxes=chance.pick({None: 3, (0.45, 0.7, 0.97, 0.95): 1}),
    )


def random_code(chance: Chance, country: Country) -> str:
    """Any valid code. Real ones are rich in zeros, and those of capitals in ones."""
    zeros = chance.choice([0, 0, 0.15, 0.5])
    code = "".join(
        "0" if position and "0" in allowed and chance.maybe(zeros) else chance.choice(allowed)
        for position, allowed in enumerate(country.choices)
    )
    if (aside := chance.aside("ones")).maybe(SHARE_WITH_A_RUN_OF_ONES):
        ones = min(aside.pick({2: 6, 3: 1.5, 5: 1}), len(code))
        at = aside.choice([0, aside.randint(0, len(code) - ones)])
        code = code[:at] + "1" * ones + code[at + ones :]
    return code if country.admits(code) else random_code(chance, country)


def senders_code(chance: Chance, country: Country, destination: str | None) -> str:
    """On local mail it is the destination's."""
    other = random_code(chance, country)
    return destination if destination and chance.aside("local").maybe(SHARE_LOCAL) else other


def spell_code(chance: Chance, country: Country, code: str, follows_state: bool = False) -> str:
    """With or without its separators and extension, which lacks its dash only behind a state."""
    spelt = country.display(code)
    if chance.maybe(0.7 if " " in spelt else customs_of(country).run_together):
        spelt = spelt.replace(" ", "").replace("-", chance.choice(["", " "]))
    elif not country.breaks and not country.extension and chance.maybe(0.05):
        spelt = f"{code[:-3]} {code[-3:]}"
    elif chance.maybe(SHARE_SPACED_OUT):
        dash = chance.aside("dash").choice([" - ", " - ", "  -  "])
        spelt = spelt.replace("-", dash) if "-" in spelt else " ".join(code)
    if country.extension and chance.maybe(0.25):
        dash = chance.pick({"-": 8, " - ": 1, " ": 0.5, "": 1.0 * follows_state})
        spelt += dash + chance.digits(country.extension)
    return spelt


def slip(chance: Chance, country: Country) -> str:
    """What stands in the place of a missing code: mostly nothing, else a digit too few or many."""
    return chance.digits(country.digits + chance.choice([-1, 1, 1])) if chance.maybe(0.3) else ""


def address(chance: Chance, country: Country, *, extras: bool = True) -> list[str]:
    """The lines of an address, with CODE once among them."""
    is_from_abroad = chance.maybe(SHARE_FROM_ABROAD)
    is_foreign = is_from_abroad and (aside := chance.aside("order")).maybe(SHARE_IN_FOREIGN_ORDER)
    place = aside.pick(_FOREIGN_ORDERS) if is_foreign else country.place
    customs = _BY_PLACE[place] if is_from_abroad else customs_of(country)
    script = chance.pick(customs.scripts)
    lines = [words(chance, 2, 3, script) for _ in range(chance.pick({1: 6, 2: 3}))]
    box = f"{chance.choice(customs.boxes)} {chance.digits(chance.choice([3, 4, country.digits]))}"
    street = chance.choice(_ANY_STREETS if chance.maybe(0.15) else customs.streets)
    if (aside := chance.aside("village")).maybe(customs.unnumbered):
        street = aside.choice(["W", "W W", "W, W W"])
    if (aside := chance.aside("slash")).maybe(customs.slashed):
        street = aside.choice(["{}, W W", "{} W K", "W W {}"]).format(
            slashed_number(aside, country)
        )
    lines += chance.pick({(street,): 7, (box,): 1, (street, box): 1, (street, "W W"): 1.5})
    filled = [_fill(chance, line, script, country) for line in lines[-2:]]
    lines = "\n".join(lines[:-2] + filled).split("\n")
    if chance.aside("street").maybe(SHARE_WITHOUT_A_STREET):
        lines = lines[:1]  # A large firm or a village needs none.
    code_lines = _fill(chance, chance.pick(customs.code_lines), script, country).split("\n")
    if country.line == "first" and chance.maybe(0.25 if is_from_abroad else customs.code_first):
        lines = code_lines + lines[::-1]
    elif len(code_lines) == 1 and chance.maybe(customs.town_first):
        lines[-1:] = chance.choice([", ", "\n"]).join([*code_lines, lines[-1]]).split("\n")
    elif (aside := chance.aside("joined")).maybe(SHARE_OF_STREETS_IN_THE_CODES_LINE):
        lines[-1:] = [lines[-1] + aside.choice([", ", " "]) + code_lines[0], *code_lines[1:]]
    else:
        lines += code_lines
    if (aside := chance.aside("region")).maybe(customs.region_last):
        lines.append(words(aside, 1, 2, script))
    if extras:
        lines += _last_lines(chance, country, script, is_foreign)
    if extras and chance.maybe(SHARE_WITH_A_REFERENCE):
        lines.insert(chance.pick({0: 2, len(lines): 1}), reference(chance, country))
    if extras and (aside := chance.aside("numbers")).maybe(customs.numbers):
        lines = with_other_numbers(aside, country, lines)
    if extras and (aside := chance.aside("decoy")).maybe(SHARE_WITH_A_DECOY):
        lines = _with_a_decoy(aside, country, lines, script)
    return [line.upper() for line in lines] if chance.maybe(0.35) else lines


def with_other_numbers(chance: Chance, country: Country, lines: list[str]) -> list[str]:
    """With a phone number, a reference or both above the code's line, beneath it or within it."""
    for _ in range(chance.pick({1: 3, 2: 1})):
        at = next((at for at, line in enumerate(lines) if CODE in line), len(lines) - 1)
        own, other = lines[at], chance.choice([phone, reference])(chance, country)
        pair = chance.pick({(own, other): 3, (other, own): 2})
        lines = [*lines[:at], *chance.pick({pair: 5, ("   ".join(pair),): 1}), *lines[at + 1 :]]
    return lines


def without_code(lines: list[str]) -> list[str]:
    return [line for line in lines if CODE not in line]


def run_on(chance: Chance, lines: list[str]) -> str:
    """An address as one line, with or without the name."""
    comma = chance.pick({", ": 4, " ,": 1, ",": 1, " ": 1.5})
    return comma.join(lines if CODE in lines[0] else lines[chance.randint(0, 1) :])


def _last_lines(chance: Chance, country: Country, script: str, is_foreign: bool) -> list[str]:
    """Any of a region, the country, a phone number and a remark."""
    is_wordy = chance.maybe(SHARE_OF_WORDY_ADDRESSES)
    lines = [words(chance, 1, 2, script)] * is_wordy
    if chance.maybe(0.85 if is_foreign else 0.7 if is_wordy else 0.13):
        lines.append(country.name if script == "latin" else word(chance, script))
    if chance.maybe(0.6 if is_wordy else 0.13):
        lines.append(phone(chance, country))
    if chance.aside().maybe(SHARE_FOR_SOMEONES_ATTENTION):
        lines.append(f"Attn: {words(chance, 1, 3)}")
    if chance.maybe(0.05):
        number = chance.digits(chance.randint(2, 3))
        lines.append(f"{word(chance, script)}: {number} {word(chance, script)}")
    return lines


def _with_a_decoy(chance: Chance, country: Country, lines: list[str], script: str) -> list[str]:
    """A case, room or customer number that would pass for a code, but for its place."""
    title, number = word(chance, script), random_code(chance, country)
    short = word(chance, script)[: chance.randint(2, 4)]
    decoy = chance.pick(_DECOYS).format(title, short, numbered(chance, "AA"), number)
    at = chance.randint(0, len(lines))
    if at < len(lines) and not any(CODE in line for line in lines[: at + 1]):
        # Only before the code's line can a number do without a title, or end another line.
        if chance.maybe(0.15):
            suffix = chance.choice([" {}", " #{}", " ({})", ", {}"]).format(number)
            return [*lines[:at], lines[at] + suffix, *lines[at + 1 :]]
        decoy = number if not at and country.line == "last" and chance.maybe(0.25) else decoy
    return [*lines[:at], decoy, *lines[at:]]


def _fill(chance: Chance, pattern: str, script: str, country: Country) -> str:
    """Replace the lone capitals.

    W is a word, T a town, S a state, K a kind of street, and N and L a short and a long number.
    """
    filled = []
    for before, letter, after in zip(f" {pattern}", pattern, f"{pattern[1:]} ", strict=False):
        lone = not before.isalpha() and not after.isalpha() and after not in "(@"
        if letter == "W" and (lone or pattern.startswith(("Wstr", "Wweg"))):
            filled.append(word(chance, script))
        elif letter == "T" and (lone or after == "@"):
            filled.append(words(chance, 1, chance.choice([1, 1, 2]), script))
        elif letter == "S" and lone:
            filled.append(numbered(chance, "AA"))
        elif letter == "K" and lone:
            filled.append(chance.choice(STREET_KINDS))
        elif letter == "N" and (lone or pattern.endswith("Na")):
            filled.append(str(int(chance.scale(1, 2000))))
        elif letter == "L" and lone:
            filled.append(chance.digits(chance.choice([4, country.digits])))
        else:
            filled.append(CODE if letter == "@" else letter)
    return "".join(filled)
