"""Reads TOML tables into dataclasses whose fields are annotated with the kind of value they take.

Names may be in any letter case, and every complaint gives the line.
"""

import difflib
import logging
import os
import re
import tomllib
from collections.abc import Callable, Iterable, Mapping
from dataclasses import MISSING, dataclass, fields
from pathlib import Path
from typing import Any

from zipsort.errors import ConfigError
from zipsort.textfile import open_text

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Kind:
    """What a key accepts.

    Attributes:
        wanted: Completes the advice "give ...".
        convert: From a fitting value and the file's folder to the field's value.
    """

    wanted: str
    fits: Callable[[Any], bool]
    convert: Callable[[Any, Path], Any] = lambda value, folder: value


def number(low: float, high: float) -> Kind:
    return Kind(
        f"a number from {low:g} to {high:.0f}, without quotes",
        lambda value: type(value) in (int, float) and low <= value <= high,
        lambda value, _: float(value),
    )


def whole(low: int, high: int) -> Kind:
    return Kind(
        f"a whole number from {low} to {high}, without quotes",
        lambda value: type(value) is int and low <= value <= high,
    )


def one_of(*choices: str | int) -> Kind:
    by_spelling = {str(choice): choice for choice in choices}
    return Kind(
        f"one of {', '.join(by_spelling)}",
        lambda value: str(value).lower() in by_spelling,
        lambda value, _: by_spelling[str(value).lower()],
    )


def matching(pattern: str, wanted: str) -> Kind:
    return Kind(wanted, lambda value: _is_text(value) and bool(re.fullmatch(pattern, value)))


def name_or_path(*names: str) -> Kind:
    """One of the names, or else a path."""
    return Kind(
        f"{', '.join(names)} or a path, in quotes",
        _is_text,
        lambda value, folder: value.lower() if value.lower() in names else str(_at(value, folder)),
    )


def _is_text(value: Any) -> bool:
    return isinstance(value, str) and bool(value.strip()) and value.isprintable()


def _at(value: str, folder: Path) -> Path:
    return folder / os.path.expanduser(value)  # noqa: PTH111 - Path's raises for unknown users


def _path_if_it_is_one(value: str, folder: Path) -> str:
    is_path = "/" in value or value.endswith(".toml") or os.path.lexists(folder / value)
    return str(_at(value, folder)) if is_path else value


def _is_list(value: Any, length: int, item: Kind) -> bool:
    return isinstance(value, list) and len(value) == length and all(map(item.fits, value))


PATH = Kind("a path in quotes", _is_text, _at)
NAME_OR_PATH = Kind("a name or a path, in quotes", _is_text, _path_if_it_is_one)
LABEL = Kind(
    "a name in quotes",
    lambda value: _is_text(value) or type(value) is int,
    lambda value, _: str(value).strip(),
)
HOST = matching(
    r"([\w-]{1,63}\.)*[\w-]{1,63}\.?|[0-9a-fA-F.]*(:[0-9a-fA-F.]*){2,}",
    "a host name or address in quotes, without a scheme or port",
)
SWITCH = Kind("true or false, without quotes", lambda value: isinstance(value, bool))
SIZE = Kind(
    "[width, height] in pixels, each from 64 to 10000",
    lambda value: _is_list(value, 2, whole(64, 10_000)),
    lambda value, _: tuple(value),
)
AREA = Kind(
    "[left, top, right, bottom], each from 0 to 1, at least 0.05 wide and high",
    lambda value: (
        _is_list(value, 4, number(0, 1)) and min(value[2] - value[0], value[3] - value[1]) > 0.049
    ),
    lambda value, _: tuple(map(float, value)),
)


class SettingsFile:
    """A parsed file, and the dataclass for each table that it may hold."""

    def __init__(self, path: Path, schema: Mapping[str, type]) -> None:
        self._path, self._schema = path, schema
        file = open_text(path)
        self._lines, self._guessed_code_page = file.text.split("\n"), file.guessed_code_page
        try:
            parsed = tomllib.loads(file.text)
        except tomllib.TOMLDecodeError as error:
            raise ConfigError(
                f"{path}: {error}; write each key = value once, on a line of its own, with text "
                'in straight "quotes" and / in paths'
            ) from error
        self._tables = self._lowered(parsed, None, 0)
        for name, content in self._tables.items():
            if name not in schema:
                is_table = isinstance(content, dict) or self._line(name, None, 0)
                raise self._unknown_table(name) if is_table else self._unknown_key(None, name, 0)

    @property
    def names(self) -> list[str]:
        """The tables that are present."""
        return list(self._tables)

    def table(self, name: str) -> Any:
        """A ``[table]`` as its dataclass."""
        return self._build(name, self._tables[name], 0)

    def repeated(self, name: str) -> tuple[Any, ...]:
        """Each ``[[table]]`` of a name as its dataclass."""
        content = self._tables.get(name, [])
        tables = content if isinstance(content, list) else [content]
        return tuple(self._build(name, table, index) for index, table in enumerate(tables))

    def place(self, table: str | None, key: str | None = None, index: int = 0) -> str:
        """The file and line of a key, or of its table, to begin a message with."""
        line = self._line(table, key, index) or self._line(table, None, index)
        line = line or self._line(None, table, 0)
        return f"{self._path}, line {line}" if line else str(self._path)

    def _line(self, table: str | None, key: str | None, index: int) -> int | None:
        # tomllib keeps no positions.
        headers: list[str] = []
        for number, line in enumerate(self._lines, 1):
            header = re.match(r"\s*\[+\s*([\w-]+)\s*\]", line)
            if header:
                headers.append(header[1].lower())
            if table is None:
                inside = not headers
            else:
                inside = headers[-1:] == [table] and headers.count(table) == index + 1
            wanted = key and re.match(rf"""(?i)\s*["']?{re.escape(key)}["']?\s*[=.]""", line)
            if inside and (wanted if key else header):
                return number
        return None

    def _build(self, name: str, content: Any, index: int) -> Any:
        if not isinstance(content, dict):
            raise ConfigError(f"{self.place(name)}: {name} is a table; write [{name}] once")
        known = {field.name: field for field in fields(self._schema[name])}
        values = {}
        for key, value in self._lowered(content, name, index).items():
            if key not in known:
                raise self._unknown_key(name, key, index)
            kind: Kind = known[key].type.__metadata__[0]  # type: ignore[union-attr]
            if not kind.fits(value):
                place = self.place(name, key, index)
                raise ConfigError(f"{place}: {key} = {value!r} is not valid; give {kind.wanted}")
            if self._guessed_code_page and not str(value).isascii():
                log.warning(
                    f"{self.place(name, key, index)}: read {key} as '{value}' "
                    f"({self._guessed_code_page}); if that is wrong, save the file as UTF-8"
                )
            values[key] = kind.convert(value, self._path.parent)
        for key, field in known.items():
            if key not in values and field.default is field.default_factory is MISSING:
                raise ConfigError(f"{self.place(name, None, index)}: [{name}] lacks {key}; add it")
        return self._schema[name](**values)

    def _lowered(self, content: dict[str, Any], table: str | None, index: int) -> dict[str, Any]:
        lowered: dict[str, Any] = {}
        for key, value in content.items():
            if key.lower() in lowered:
                place = self.place(table, key.lower(), index)
                raise ConfigError(f"{place}: '{key}' stands twice, in two spellings; keep one")
            lowered[key.lower()] = value
        return lowered

    def _keys(self, table: str) -> list[str]:
        return [field.name for field in fields(self._schema[table])]

    def _unknown_table(self, name: str) -> ConfigError:
        cure = _suggest(name, self._schema)
        return ConfigError(f"{self.place(name)}: unknown table [{name}]; {cure}")

    def _unknown_key(self, table: str | None, key: str, index: int) -> ConfigError:
        homes = [f"[{name}]" for name in self._schema if key in self._keys(name)]
        if homes:
            cure = f"put it under {' or '.join(homes)}"
        elif table:
            cure = _suggest(key, self._keys(table))
        else:
            cure = f"keys stand in the tables {', '.join(self._schema)}"
        return ConfigError(f"{self.place(table, key, index)}: unknown key '{key}'; {cure}")


def _suggest(word: str, known: Iterable[str]) -> str:
    close = difflib.get_close_matches(word, list(known), n=1)
    return f"did you mean {close[0]}?" if close else f"use one of {', '.join(known)}"
