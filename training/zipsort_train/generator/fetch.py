"""Fetches the generator's fonts with npm, and says which Debian packages hold the others."""

import shutil
import subprocess

from zipsort.errors import ConfigError
from zipsort_train.generator.fonts import CATALOGUE, FONT_HOME, missing_fonts


def fetch_fonts() -> None:
    families = set(missing_fonts()) & {
        *CATALOGUE["fontsource"]["hand"],
        *CATALOGUE["fontsource"]["print"],
    }
    if families:
        if not shutil.which("npm"):
            raise ConfigError("fetching the fonts needs npm; install Node.js 26, which brings it")
        FONT_HOME.mkdir(parents=True, exist_ok=True)
        options = ["--no-audit", "--no-fund", "--ignore-scripts", "--prefix", str(FONT_HOME)]
        packages = [f"@fontsource/{family}" for family in sorted(families)]
        if subprocess.run(["npm", "install", *options, *packages], check=False).returncode:
            raise ConfigError(f"{FONT_HOME}: npm could not fetch the fonts; see its message above")
    if missing := missing_fonts():
        raise ConfigError(
            f"{len(missing)} fonts are missing, such as {missing[0]}; run: "
            f"sudo apt-get install {' '.join(CATALOGUE['debian']['packages'])}"
        )
