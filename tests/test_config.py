import random
import re
import tomllib
from dataclasses import fields
from pathlib import Path

import pytest

from zipsort import ConfigError
from zipsort.config import Config, GateConfig, load_config

ROOT = Path(__file__).parents[1]
EXAMPLE = (ROOT / "systemd/zipsort.toml").read_text()
EVERYTHING = re.sub(r"(?m)^#(?=\S)", "", EXAMPLE)


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "z.toml").write_bytes(text.encode(encoding))
        return load_config(tmp_path / "z.toml")

    return load


def test_no_file_and_an_empty_file_give_the_defaults(load):
    assert load_config(None) == load("") == Config()


def test_the_example_and_the_manual_name_every_key(load):
    config, tables = load(EVERYTHING), tomllib.loads(EVERYTHING)
    tables["gates"] = tables.pop("gate")[0]
    manual = (ROOT / "docs/configuration.md").read_text()
    for name, table in (vars(config) | {"gates": config.gates[0]}).items():
        keys = {field.name for field in fields(table)}
        assert keys == tables[name].keys()
        assert [key for key in keys if f"`{key}`" not in manual] == []


def test_paths_start_at_the_files_folder_and_names_stay_names(load, tmp_path):
    (tmp_path / "mine").mkdir()
    config = load("[reader]\nplan = 'p.csv'\nmodel = 'mine'\ncountry = 'fr'\n[station]\nsource='s'")
    assert (config.reader.plan, config.reader.country) == (tmp_path / "p.csv", "fr")
    assert config.reader.model == str(tmp_path / "mine")
    assert config.station.source == str(tmp_path / "s")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding_line_end_and_letter_case_gives_the_same(load, encoding, caplog):
    config = load("[[GATE]]\r\nBin = 'Köln'\r\nPIN = 4\r\nActive = 'LOW'\r\n", encoding)
    assert config.gates == (GateConfig(bin="Köln", pin=4, active="low"),)
    assert ("line 2: read bin as 'Köln'" in caplog.text) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n[camra]", "line 2: unknown table [camra]; did you mean camera?"),
        ("[camera]\n\nfocuss = 1", "line 3: unknown key 'focuss'; did you mean focus?"),
        ("country = 'FR'", "line 1: unknown key 'country'; put it under [reader]"),
        ("[journal]\npin = 4", "put it under [barrier] or [gate]"),
        ("[camera]\nfps = '15'", "line 2: fps = '15' is not valid; give a number"),
        ("[camera]\nfps = nan", "from 1 to 120"),
        ("[camera]\nregion = [0.9, 0, 0.1, 1]", "[left, top, right, bottom]"),
        ("[camera]\nfps = 1\nFPS = 2", "stands twice"),
        ("[mqtt]\nhost = 'mqtt://a:1883'", "without a scheme or port"),
        ("[mqtt]\nhost = 'a'\nca_file = 'b'", "line 3: ca_file needs TLS"),
        ("[mqtt]\nhost = 'a'\npassword_file = 'b'", "add a username"),
        ("\n\n[printer]", "line 3: [printer] lacks device"),
        ("[[printer]]\ndevice = 'a'", "write [printer] once"),
        ("[[gate]]\nbin=1\npin=4\n[[gate]]\nbin=2\npin=4", "line 6: pin 4 is taken"),
        ('[reader]\nplan = "C:\\plans\\a.csv"', "line 2"),
        ('[reader]\nplan = "new\\table.csv"', "line 2: plan"),
    ],
)
def test_a_mistake_is_named_with_its_line_and_cure(load, text, message):
    with pytest.raises(ConfigError, match=rf"z\.toml.*{re.escape(message)}"):
        load(text)


def test_a_mangled_file_loads_or_is_refused_by_name(load):
    values = [
        "true",
        "-1",
        "1e400",
        "''",
        "[]",
        "[1, 'a']",
        "{}",
        "[{}]",
        "1979-05-27",
        "'~nobody9'",
    ]
    chance, refused = random.Random(4), 0
    for _ in range(400):
        lines = EVERYTHING.splitlines()
        at = chance.randrange(len(lines))
        name = lines[at].partition("=")[0].strip("[] ")
        lines[at] = chance.choice([f"{name} = {chance.choice(values)}", "", chance.choice(lines)])
        try:
            load("\n".join(lines))
        except ConfigError as error:
            assert "z.toml" in str(error)
            refused += 1
    assert 50 < refused < 400
