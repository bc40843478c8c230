"""Which parts of the station are at fault, said once each time that changes."""

import logging

log = logging.getLogger(__name__)


class Health:
    """Any thread may report."""

    def __init__(self) -> None:
        self._parts: dict[str, str | None] = {}

    def report(self, part: str, fault: str | None) -> None:
        """Give a part's fault with its cure, or None if it works."""
        if fault != self._parts.get(part):
            log.warning(f"WARNING: {part}: {fault}" if fault else f"{part}: working again")
        self._parts[part] = fault

    @property
    def parts(self) -> dict[str, str | None]:
        return self._parts.copy()
