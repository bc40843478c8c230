import pytest

from desk.desk_kit import PLAN, note_rules
from zipsort.config import ReaderConfig
from zipsort.station.journal import Journal


@pytest.fixture
def state(tmp_path):
    """The state folder of a Polish station that has seen no mail yet."""
    folder = tmp_path / "state"
    folder.mkdir()
    (tmp_path / "plan.csv").write_text(PLAN)
    Journal(folder, create=True).close()
    note_rules(folder, ReaderConfig(country="PL", plan=tmp_path / "plan.csv"))
    return folder


@pytest.fixture
def client_with(state):
    from zipsort.desk.app import create_app
    from zipsort.desk.coding import StationRules
    from zipsort.desk.guard import Guard

    def make(**guard_options):
        rules = StationRules(state, ReaderConfig(), {})
        return create_app(state, rules, Guard(**guard_options)).test_client()

    return make


@pytest.fixture
def client(client_with):
    return client_with()
