"""``zipsort-train generate``: makes labelled pictures of mail, for ``score`` or a trial run."""

import argparse
from pathlib import Path
from typing import Any


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("generate", help="make pictures of mail", description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--count", type=int, default=100, metavar="N", help="default: 100")
    parser.add_argument("--seed", type=int, default=0, help="the first picture's; default: 0")
    parser.add_argument("--country", nargs="+", metavar="CC", help="default: all")
    parser.add_argument(
        "--data", type=Path, metavar="DIR", help="the public glyph sets, for real handwriting"
    )
    parser.add_argument(
        "--split",
        choices=("train", "tune", "test"),
        default="test",
        help="whose hands and fonts; default: test, which no shipped model has seen",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from zipsort.errors import ConfigError
    from zipsort.postal.country import built_in_countries
    from zipsort_train.generator.folder import write_mail
    from zipsort_train.generator.mail import Mail

    if args.count < 1:
        raise ConfigError(f"--count is {args.count}; give 1 or more")
    if (args.folder / "labels.csv").exists():
        raise ConfigError(f"{args.folder}: it holds labelled pictures already; name a new folder")
    mail = Mail(tuple(args.country or built_in_countries()), args.split, args.data)
    write_mail(mail, range(args.seed, args.seed + args.count), args.folder)
    print(f"{args.count} pictures and labels.csv are in {args.folder}")
    return 0
