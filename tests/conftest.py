import os
from pathlib import Path

import pytest

os.environ["ORT_DISABLE_TELEMETRY"] = "1"

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    """The evaluation data beside the checkout. It belongs to others, so it may be absent."""
    if not (SHARED / "mail").is_dir():
        give_up = pytest.fail if os.environ.get("CI") else pytest.skip
        give_up("needs the evaluation data in ../shared")
    return SHARED


def pytest_collection_modifyitems(items):
    """Or one worker would still be at a slow test long after the other had finished."""
    items.sort(key=lambda item: item.get_closest_marker("slow") is None)
