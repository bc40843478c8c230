"""The sort plan: which bin takes which codes."""

import logging
import os
import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from zipsort.errors import ConfigError
from zipsort.postal.country import Country
from zipsort.table import Row, plain_number, read_table
from zipsort.textfile import TextFile, open_text

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Rule:
    """One row of a plan: the codes ``low`` to ``high``, from the prefixes ``first`` and ``last``.

    Attributes:
        numeric: Whether ``first`` was written as a plain number, which may have lost zeros.
    """

    first: str
    last: str
    low: int
    high: int
    bin: str
    line: int = 0
    numeric: bool = False

    @classmethod
    def of(
        cls, first: str, last: str, bin: str, digits: int, line: int = 0, numeric: bool = False
    ) -> "Rule":
        low, high = int(first.ljust(digits, "0")), int(last.ljust(digits, "9"))
        return cls(first, last, low, high, bin, line, numeric)

    @property
    def width(self) -> int:
        return self.high - self.low + 1

    def __str__(self) -> str:
        return self.first if self.first == self.last else f"{self.first} to {self.last}"


class SortPlan:
    """Maps a code to the bin of the narrowest rule that covers it.

    Attributes:
        bins: Every bin that the rules name, in their order.
    """

    def __init__(self, rules: Sequence[Rule], reject_bin: str = "reject") -> None:
        self.reject_bin = reject_bin
        self.bins = tuple(dict.fromkeys(rule.bin for rule in rules))
        self._edges = sorted({0, *(edge for r in rules for edge in (r.low, r.high + 1))})
        self._winners: list[Rule | None] = [None] * len(self._edges)
        for rule in sorted(rules, key=lambda rule: -rule.width):
            start, stop = (bisect_left(self._edges, edge) for edge in (rule.low, rule.high + 1))
            self._winners[start:stop] = [rule] * (stop - start)

    def bin_for(self, code: str) -> str | None:
        """The bin of a bare code, or None if no rule covers it."""
        rule = self._winners[bisect_right(self._edges, int(code)) - 1]
        return rule.bin if rule else None

    @property
    def rules_in_use(self) -> set[Rule]:
        """The rules that decide at least one code."""
        return set(filter(None, self._winners))


def load_plan(
    path: str | os.PathLike[str] | None, country: Country, reject_bin: str = "reject"
) -> SortPlan:
    """Read a table with the columns from, to and bin. Without one, the first digit is the bin."""
    if path is None:
        return SortPlan([Rule.of(d, d, d, country.digits) for d in "0123456789"], reject_bin)
    file = open_text(path, country.code)
    rules = _read_rules(file, country)
    plan = SortPlan(rules, reject_bin)
    overlaps = _overlaps(rules)
    if "0" in country.choices[0]:
        _check_leading_zeros(file, rules, plan, overlaps, country.digits)
    _check_conflicts(file, overlaps)
    _report_guessed_names(file, rules)
    return plan


def _read_rules(file: TextFile, country: Country) -> list[Rule]:
    table = read_table(file, lambda row: {"from", "bin"} <= set(row.names))
    if not table:
        raise ConfigError(f"{file.path}: no header found; start the table with the row from,to,bin")
    header, names = table[0], table[0].names
    # Without a "to" column any other might be its misspelling, and ranges would shrink unseen.
    others = [cell for cell, name in zip(header.cells, names, strict=True) if name]
    if ("to" not in names and len(others) > 2) or max(map(names.count, ("from", "to", "bin"))) > 1:
        raise ConfigError(
            f"{file.path}, line {header.line}: the columns are {', '.join(others)}; "
            "name one each from, to and bin"
        )
    rules = []
    spellings: dict[str, str] = {}
    for row in table[1:]:
        if row.cells == header.cells:
            continue
        try:
            rules.append(_rule(row, names, country, spellings))
        except ValueError as error:
            raise ConfigError(f"{file.path}, line {row.line}: {error}") from error
    if not rules:
        raise ConfigError(f"{file.path}: the plan has no rows; add one such as 100,149,New York")
    return rules


def _rule(row: Row, names: list[str], country: Country, spellings: dict[str, str]) -> Rule:
    if any(row.cells[len(names) :]):
        raise ValueError("more cells than the header has; put a name with a separator in quotes")
    cells = dict(zip(names, row.cells, strict=False))
    start, name = plain_number(cells.get("from", "")), cells.get("bin", "")
    first = _prefix(start, country)
    last = _prefix(plain_number(cells["to"]), country) if cells.get("to") else first
    if not name or not name.replace("\u200c", "").isprintable():
        raise ValueError("the bin is empty or holds control characters; name it in plain text")
    name = spellings.setdefault(name.casefold(), name)
    numeric = start.isdecimal() and (first == "0" or first[0] != "0")
    rule = Rule.of(first, last, name, country.digits, row.line, numeric)
    if rule.width < 1:
        lost_zeros = len(first) < len(last)
        cure = f"restore the leading zeros, as in {first.zfill(len(last))}"
        raise ValueError(f"{first} comes after {last}; {cure if lost_zeros else 'swap them'}")
    return rule


def _prefix(cell: str, country: Country) -> str:
    """The digits of a code or prefix, as in ``40-0``, ``DE-107``, ``774*`` or ``774xx``."""
    text = re.sub(f"(?i)^({re.escape(country.code)}|{re.escape(country.code[:1])})[ -]*", "", cell)
    groups = re.split("[-‐-―−]", re.sub(r"(?i)[-*x]+$", "", text.replace(" ", "")))
    digits = "".join(groups)
    # A hyphen out of place, as in 10-14, is more likely a range than a separator.
    hyphens_fit = len(groups) == 1 or len(groups[0]) in country.breaks
    if not (digits.isdecimal() and all(groups) and len(digits) <= country.digits) or not (
        hyphens_fit or len(digits) == country.digits
    ):
        raise ValueError(
            f"'{cell}' is not the start of a code of the form {country.form} ({country.name}); "
            f"write 1 to {country.digits} digits, and the ends of a range under from and to"
        )
    return "".join(str(unicodedata.decimal(digit)) for digit in digits)


def _overlaps(rules: Iterable[Rule]) -> list[tuple[Rule, Rule]]:
    """Each pair of rules that share a code, the narrower first."""
    pairs: list[tuple[Rule, Rule]] = []
    open_rules: list[Rule] = []
    distinct = {(rule.low, rule.high, rule.bin): rule for rule in rules}.values()
    for rule in sorted(distinct, key=lambda rule: rule.low):
        open_rules = [other for other in open_rules if other.high >= rule.low]
        pairs += [(rule, o) if rule.width <= o.width else (o, rule) for o in open_rules]
        open_rules.append(rule)
    return pairs


def _check_conflicts(file: TextFile, overlaps: list[tuple[Rule, Rule]]) -> None:
    for narrow, wide in overlaps:
        inside = wide.low <= narrow.low and narrow.high <= wide.high
        more_specific = narrow.width < wide.width and (
            inside or len(narrow.first) > len(wide.first)
        )
        if narrow.bin != wide.bin and not more_specific:
            earlier, later = sorted((narrow, wide), key=lambda rule: rule.line)
            raise ConfigError(
                f"{file.path}, line {later.line}: {later} (bin {later.bin}) conflicts with "
                f"line {earlier.line}: {earlier} (bin {earlier.bin}); "
                "make the rows separate, or put one wholly inside the other"
            )


def _check_leading_zeros(
    file: TextFile,
    rules: list[Rule],
    plan: SortPlan,
    overlaps: list[tuple[Rule, Rule]],
    digits: int,
) -> None:
    """Speak up where 1067 may be a prefix, or 01067 as a spreadsheet saves it.

    A row that makes little sense as a prefix is refused; where other rows have kept their
    zeros, or the row makes sense either way, a warning is enough.
    """
    longest = max(len(rule.last) for rule in rules)
    zeros_kept = any(rule.first[0] == "0" and len(rule.first) > 1 for rule in rules)
    in_use = {(rule.low, rule.high) for rule in plan.rules_in_use}
    nested = {(rule.low, rule.high) for pair in overlaps for rule in pair}
    doubled = {
        (one.low, one.high)
        for one, other in overlaps
        if one.width == other.width and one.bin != other.bin and one.first != other.first
    }

    def senseless(rule: Rule) -> bool:
        span = (rule.low, rule.high)
        nearly_whole = longest == digits == len(rule.first) + 1 and span not in nested
        overruled = span not in in_use or span in doubled
        return len(rule.first) < len(rule.last) or nearly_whole or overruled

    def doubt(rule: Rule, length: int) -> str:
        return (
            f"{file.path}, line {rule.line}: {rule.first} may be {rule.first.zfill(length)} with "
            f"its leading zeros lost; write them back and save the column as text, "
            f"or write {rule.first}* if it is the start of a code"
        )

    short = [rule for rule in rules if rule.numeric and len(rule.first) < longest]
    if suspect := next(filter(senseless, short), None):
        if not zeros_kept:
            raise ConfigError(doubt(suspect, longest))
        log.warning(doubt(suspect, longest))
    elif not zeros_kept and short == rules[: len(short)]:
        # In a sorted plan, the rows that began with 0 stand first.
        top = rules[0]
        length = digits if longest == digits - 1 else longest
        if top.numeric and len(top.first) == length - 1:
            log.warning(doubt(top, length))


def _report_guessed_names(file: TextFile, rules: list[Rule]) -> None:
    rule = next((rule for rule in rules if not rule.bin.isascii()), None)
    if rule and file.guessed_code_page:
        log.warning(
            f"{file.path}, line {rule.line}: read the bin as '{rule.bin}' "
            f"({file.guessed_code_page}); if that is wrong, save the plan as CSV UTF-8"
        )
