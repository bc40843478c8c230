"""``zipsort-train models``: rebuilds the shipped models from the public glyph sets."""

import argparse
import os
import tempfile
from pathlib import Path
from typing import Any

NAMES = ("latin", "farsi", "print")


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("models", help="rebuild the shipped models", description=__doc__)
    parser.add_argument(
        "--data", required=True, type=Path, metavar="DIR", help="the public glyph sets"
    )
    parser.add_argument(
        "--out", type=Path, default=Path("models"), metavar="DIR", help="default: models"
    )
    parser.add_argument("--only", nargs="+", choices=NAMES, default=NAMES, help="default: all")
    parser.add_argument(
        "--fetch-fonts", action="store_true", help="download missing fonts with npm"
    )
    parser.add_argument(
        "--cache",
        type=Path,
        metavar="DIR",
        help="keep gathered examples there, and go on from them",
    )
    parser.add_argument(
        "--scale", type=float, default=1.0, help="times the usual amount of generated mail"
    )
    parser.add_argument("--seed", type=int, default=0)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from zipsort.errors import ConfigError
    from zipsort_train.generator.fetch import fetch_fonts
    from zipsort_train.generator.fonts import missing_fonts
    from zipsort_train.generator.specimens import load_specimens
    from zipsort_train.printed import build_print_model
    from zipsort_train.shipped.build import MIN_SCALE, Build

    if not args.scale >= MIN_SCALE:
        raise ConfigError(f"--scale is {args.scale}; give at least {MIN_SCALE}")
    if args.fetch_fonts:
        fetch_fonts()
    if missing := missing_fonts():
        raise ConfigError(
            f"{len(missing)} fonts are missing, such as {missing[0]}; add --fetch-fonts"
        )
    load_specimens(args.data, "train")  # A missing set should stop the run now, not later.
    with tempfile.TemporaryDirectory() as scratch:
        for name in args.only:
            out, cache = args.out / name, args.cache or Path(scratch)
            if name == "print":
                build_print_model(out, args.seed)
            else:
                Build(name, args.data, out, cache, args.scale, args.seed, os.cpu_count() or 1).run()
            print(f"wrote {out}")
    return 0
