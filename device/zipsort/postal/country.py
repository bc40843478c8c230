"""A country's code: its form, and where it stands in the address and on the piece."""

import os
import re
import tomllib
import unicodedata
from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path
from typing import Any, TypeAlias

from zipsort.errors import ConfigError
from zipsort.textfile import read_text

BUILT_IN = Path(__file__).parent / "countries"
ALL_DIGITS = "0123456789"
MIN_DIGITS, MAX_DIGITS = 3, 12

Area: TypeAlias = tuple[float, float, float, float]
"""Left, top, right and bottom, as shares of the upright piece."""


@dataclass(frozen=True, kw_only=True)
class Country:
    """The keys of a country file; ``docs/countries.md`` explains each."""

    code: str
    name: str
    form: str
    extension: int = 0
    allowed: tuple[str, ...] = ()
    all_zeros: bool = True
    model: str = "latin"
    line: str = "last"
    place: str = "any"
    destination: Area = (0.15, 0.35, 1.0, 1.0)
    sender: Area = (0.0, 0.0, 0.45, 0.33)
    boxes: Area | None = None

    @property
    def digits(self) -> int:
        return self.form.count("#")

    @cached_property
    def choices(self) -> tuple[str, ...]:
        """The digits that may stand in each position."""
        return self.allowed + (ALL_DIGITS,) * (self.digits - len(self.allowed))

    @cached_property
    def breaks(self) -> frozenset[int]:
        """After how many digits a separator is customary."""
        return frozenset(self.form[: m.start()].count("#") for m in re.finditer("[ -]", self.form))

    def admits(self, code: str) -> bool:
        """Whether a reading may stand. Empty boxes with round corners read as zeros."""
        return self.all_zeros or set(code) != {"0"}

    def parse(self, text: str) -> str | None:
        """The bare code in typed text such as ``DE-10719``, or None if it does not fit."""
        bare = re.sub(r"[\s\-‐-―−.]", "", text)
        bare = re.sub(f"(?i)^({re.escape(self.code)}|{re.escape(self.code[:1])})", "", bare)
        if not bare.isdecimal() or len(bare) not in (self.digits, self.digits + self.extension):
            return None
        code = "".join(str(unicodedata.decimal(digit)) for digit in bare[: self.digits])
        return code if all(map(str.__contains__, self.choices, code)) else None

    def display(self, code: str) -> str:
        """A bare code with its customary separators."""
        return self.form.replace("#", "{}").format(*code)


def built_in_countries() -> list[str]:
    return sorted(path.stem.upper() for path in BUILT_IN.glob("*.toml"))


def load_country(country: str | os.PathLike[str]) -> Country:
    """A built-in country by its two letters, or the user's own by the path of its file."""
    name = os.fspath(country).strip()
    path = BUILT_IN / f"{name.lower()}.toml" if name.upper() in built_in_countries() else Path(name)
    if not path.suffix and not path.is_file():
        raise ConfigError(
            f"unknown country '{name}'; use one of {', '.join(built_in_countries())}, "
            "or the path of a country file"
        )
    try:
        table = tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise ConfigError(f"{path}: {error}; write one key = value a line") from error
    values = {key.lower(): _checked(path, key.lower(), value) for key, value in table.items()}
    if "form" not in values:
        raise ConfigError(f'{path}: the form is missing; add a line such as form = "##-###"')
    if len(values.get("allowed", ())) > values["form"].count("#"):
        raise ConfigError(f"{path}: allowed has more entries than the form has digits; drop some")
    return Country(**{"code": path.stem.upper(), "name": path.stem, **values})


def _checked(path: Path, key: str, value: Any) -> Any:
    match key:
        case "name" | "model":
            fits, cure = isinstance(value, str), "text in quotes"
        case "form":
            fits = isinstance(value, str) and bool(re.fullmatch("#+([ -]#+)*", value))
            fits = fits and MIN_DIGITS <= value.count("#") <= MAX_DIGITS
            cure = f'a # for each of {MIN_DIGITS} to {MAX_DIGITS} digits, such as "##-###"'
        case "extension":
            fits, cure = type(value) is int and 0 <= value <= MAX_DIGITS, "a count of digits"
        case "allowed":
            fits = isinstance(value, list) and all(
                isinstance(digits, str) and re.fullmatch("[0-9]+", digits) for digits in value
            )
            cure = 'the digits of each leading position, such as ["123456789"]'
        case "all_zeros":
            fits, cure = isinstance(value, bool), "true or false, without quotes"
        case "line" | "place":
            words = ("first", "last", "any") if key == "line" else ("start", "end", "any")
            value = str(value).lower()
            fits, cure = value in words, f"one of {', '.join(words)}"
        case "destination" | "sender" | "boxes":
            fits, cure = _is_area(value), "[left, top, right, bottom], each from 0 to 1"
        case _:
            known = ", ".join(field.name for field in fields(Country) if field.name != "code")
            raise ConfigError(f"{path}: unknown key '{key}'; the keys are {known}")
    if not fits:
        raise ConfigError(f"{path}: {key} = {value!r} is not valid; give {cure}")
    return tuple(value) if isinstance(value, list) else value


def _is_area(value: Any) -> bool:
    if not isinstance(value, list) or [type(side) in (int, float) for side in value] != [True] * 4:
        return False
    left, top, right, bottom = value
    return bool(0 <= left < right <= 1 and 0 <= top < bottom <= 1)
