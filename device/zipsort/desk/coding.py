"""From what an operator types to a code and a bin, by the same rules as the station's."""

import logging
import threading
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from zipsort.config import ReaderConfig
from zipsort.errors import ZipsortError
from zipsort.postal.country import load_country
from zipsort.postal.directory import load_directory
from zipsort.postal.plan import load_plan
from zipsort.station.live import read_rules

log = logging.getLogger(__name__)


class EntryError(ZipsortError, ValueError):
    """What the operator sent cannot be used; the message says what would do."""


@dataclass(frozen=True)
class Coded:
    """A keyed code, its bin, and anything the operator should know about it."""

    code: str | None
    bin: str
    notice: str | None = None


class Rules:
    """A country with its sort plan and directory."""

    def __init__(self, config: ReaderConfig) -> None:
        self.country = load_country(config.country)
        self.plan = load_plan(config.plan, self.country, config.reject_bin)
        self._directory = (
            load_directory(config.directory, self.country) if config.directory else None
        )

    def code(self, typed: str) -> Coded:
        country = self.country
        code = country.parse(typed)
        if code is None:
            restricted = ", each one allowed in its place" if country.allowed else ""
            raise EntryError(
                f"A code in {country.name} has {country.digits} digits{restricted}: {country.form}"
            )
        sort_bin = self.plan.bin_for(code)
        if sort_bin is None:
            return Coded(code, self.plan.reject_bin, "The sort plan has no bin for this code.")
        # The operator has the piece in hand, and directories lag behind, so this only warns.
        if self._directory and code not in self._directory:
            return Coded(code, sort_bin, "Not in the directory: undo if it is a slip.")
        return Coded(code, sort_bin)


class StationRules:
    """The rules that the station last loaded, so that desk and machine name the same bins.

    Args:
        configured: What holds while the station has noted none.
        overrides: Fields of ReaderConfig that hold in any case.
    """

    def __init__(self, state: Path, configured: ReaderConfig, overrides: Mapping[str, Any]) -> None:
        self._state, self._configured, self._overrides = state, configured, overrides
        self._lock = threading.Lock()
        self._noted = read_rules(state)
        self._rules = self._load()

    def current(self) -> Rules:
        with self._lock:
            if (noted := read_rules(self._state)) != self._noted:
                self._noted = noted
                try:
                    self._rules = self._load()
                except ZipsortError as error:
                    log.warning("%s; the desk keeps the rules it had", error)
            return self._rules

    def _load(self) -> Rules:
        config = self._noted.config if self._noted else self._configured
        return Rules(replace(config, **self._overrides))
