"""Uses an installed zipsort as its user would. The argument is the folder of evaluation data."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

EXPECTED = {
    ("letter-fr-2.jpg", "FR"): ("sorted", "77403", "7"),
    ("letter-in-3.jpg", "IN"): ("sorted", "462003", "4"),
    ("none-in-2.jpg", "IN"): ("rejected", None, "reject"),
}


def zipsort(*arguments: str) -> list[dict[str, Any]]:
    command = [str(Path(sys.executable).with_name("zipsort")), *arguments, "--json"]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout
    return [json.loads(line) for line in output.splitlines()]


def main(shared: Path) -> None:
    if not any(piece["status"] == "sorted" for piece in zipsort("demo")):
        sys.exit("the demo sorted nothing")
    for (name, country), expected in EXPECTED.items():
        (piece,) = zipsort("read", str(shared / "mail" / name), "--country", country)
        found = piece["status"], piece["code"], piece["bin"]
        print(name, *found)
        if found != expected:
            sys.exit(f"{name}: expected {expected}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
