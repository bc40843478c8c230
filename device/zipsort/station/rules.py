"""The station's note of the country, plan and directory it sorts by, for the desk to follow."""

import json
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from zipsort.config import ReaderConfig
from zipsort.postal.country import built_in_countries
from zipsort.station.state import write_private

RULES = "rules.json"


@dataclass(frozen=True)
class NotedRules:
    """``loaded`` differs after each reload, when the same files may hold other rows."""

    config: ReaderConfig
    loaded: float


def note_rules(state: Path, config: ReaderConfig) -> None:
    """Call once the rules have loaded. A failed write must not stop sorting, so it is ignored."""
    is_built_in = config.country.strip().upper() in built_in_countries()
    note = {
        "country": config.country if is_built_in else Path(config.country).absolute(),
        "plan": config.plan and config.plan.absolute(),
        "directory": config.directory and config.directory.absolute(),
        "reject_bin": config.reject_bin,
        "loaded": time.time(),
    }
    with suppress(OSError):
        write_private(state / RULES, json.dumps(note, default=str).encode())


def read_rules(state: Path) -> NotedRules | None:
    try:
        note = json.loads((state / RULES).read_bytes())
        config = ReaderConfig(
            country=note["country"],
            plan=note["plan"] and Path(note["plan"]),
            directory=note["directory"] and Path(note["directory"]),
            reject_bin=note["reject_bin"],
        )
        return NotedRules(config, note["loaded"])
    except (OSError, ValueError, LookupError, TypeError):
        return None
