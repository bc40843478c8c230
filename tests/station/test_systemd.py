"""The units, by systemd's own tools, and the installer, with the system's commands recorded."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from zipsort.cli import EXIT_USAGE

SYSTEMD = Path(__file__).parents[2] / "systemd"


def settings(unit):
    lines = (SYSTEMD / unit).read_text().splitlines()
    return dict(line.split("=", 1) for line in lines if "=" in line and line[0] != "#")


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="needs the program systemd-analyze")
@pytest.mark.parametrize("unit", ["zipsort.service", "zipsort-desk.service"])
def test_a_unit_is_valid_and_its_exposure_is_at_most_3(unit, tmp_path):
    path = tmp_path / unit
    path.write_text((SYSTEMD / unit).read_text().replace("/opt/zipsort/bin/zipsort", "/bin/true"))
    for words in (["verify"], ["security", "--offline=true", "--threshold=30"]):
        result = subprocess.run(["systemd-analyze", *words, path], capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
        assert unit not in result.stderr


def test_the_service_reaches_its_devices_and_stays_down_on_a_wrong_configuration():
    unit = settings("zipsort.service")
    assert not unit.keys() & {"PrivateDevices", "DeviceAllow", "DevicePolicy", "ProtectClock"}
    assert {"video", "gpio", "lp", "dialout"} <= set(unit["SupplementaryGroups"].split())
    assert {"AF_UNIX", "AF_NETLINK"} <= set(unit["RestrictAddressFamilies"].split())
    assert unit["RestartPreventExitStatus"] == str(EXIT_USAGE)


FAKE_COMMAND = """#!/bin/sh
echo "${0##*/} $*" >> "$ZIPSORT_ROOT/calls"
case "${0##*/} $*" in
    "id -u") echo 0 ;;
    "id zipsort") grep -q ^useradd "$ZIPSORT_ROOT/calls" ;;
    *numpy.__version__*) echo 1.24.2 ;;
    *python%d*) echo python3.11 ;;
    *"-m venv"*) mkdir -p "$5/bin" "$5/lib/python3.11/site-packages/pip"; cp "$0" "$5/bin/python" ;;
esac
"""


def test_the_installer_pins_numpy_and_a_second_run_keeps_the_configuration(tmp_path):
    commands = tmp_path / "usr/bin"
    commands.mkdir(parents=True)
    for name in ("id", "apt-get", "useradd", "usermod", "groupadd", "systemctl", "python3"):
        (commands / name).write_text(FAKE_COMMAND)
        (commands / name).chmod(0o755)
    environment = {"ZIPSORT_ROOT": tmp_path, "PATH": f"{commands}:{os.environ['PATH']}"}
    config = tmp_path / "etc/zipsort/zipsort.toml"

    subprocess.run([SYSTEMD / "install.sh"], env=environment, check=True)
    assert config.read_text() == (SYSTEMD / "zipsort.toml").read_text()
    config.write_text("# mine")
    subprocess.run([SYSTEMD / "install.sh"], env=environment, check=True)

    calls = (tmp_path / "calls").read_text()
    assert config.read_text() == "# mine"
    assert (calls.count("useradd"), calls.count("--system-site-packages")) == (1, 1)
    assert calls.count("numpy==1.24.2") == calls.count("systemctl restart zipsort") == 2
    assert (tmp_path / "etc/systemd/system/zipsort.service").exists()
