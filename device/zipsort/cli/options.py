"""The options that every command with a reader shares."""

import argparse
import math
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from zipsort.config import Config

Subparsers: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"

_READER_FLAGS = ("country", "plan", "directory", "model", "backend", "min_confidence")


def add_reader_options(parser: argparse.ArgumentParser) -> None:
    """Add the reader's flags, ``--config`` and ``--json``."""
    add = parser.add_argument
    add("--country", metavar="CC", help="two letters, or a country file (default: US)")
    add("--plan", type=Path, metavar="FILE", help="sort plan (default: bin by first digit)")
    add("--directory", type=Path, metavar="FILE", help="list of the codes that exist")
    add("--model", metavar="NAME|DIR", help="shipped model or folder (default: the country's)")
    add(
        "--backend",
        type=str.lower,
        choices=("onnx", "numpy"),
        help="what runs the model (default: onnx where onnxruntime is installed)",
    )
    add("--min-confidence", type=_probability, metavar="P", help="reject below this, 0 to 1")
    add("--config", type=Path, metavar="FILE", help="configuration file; flags override it")
    add("--json", action="store_true", help="print one JSON object a line")


def settings_from(args: argparse.Namespace) -> "Config":
    """The configuration file, with the reader's flags laid over it."""
    from zipsort.config import load_config

    config = load_config(args.config)
    return replace(config, reader=replace(config.reader, **given_flags(args, *_READER_FLAGS)))


def given_flags(args: argparse.Namespace, *names: str) -> dict[str, Any]:
    """Those of the named options that are on the command line."""
    return {name: value for name in names if (value := getattr(args, name, None)) is not None}


def _probability(text: str) -> float:
    try:
        value = float(text.replace(",", "."))
    except ValueError:
        value = math.nan
    if not 0 <= value <= 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a number from 0 to 1, such as 0.95")
    return value
