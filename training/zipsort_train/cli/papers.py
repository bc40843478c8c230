"""``zipsort-train papers``: reruns the papers' tables, and compares the recipes."""

import argparse
import importlib
from pathlib import Path
from typing import Any

from zipsort.errors import ConfigError

PAPERS = ("guu", "mozaffari", "lacrama", "miciak", "subbuthai", "comparison")


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("papers", help="rerun the papers' tables", description=__doc__)
    parser.add_argument(
        "papers", nargs="*", metavar="PAPER", help=f"{', '.join(PAPERS)} (default: all)"
    )
    parser.add_argument(
        "--data",
        type=Path,
        default=Path("../shared/data"),
        metavar="DIR",
        help="the folder of usps-train.npz and the other sets (default: %(default)s)",
    )
    parser.add_argument("--quick", action="store_true", help="tiny samples, to try the set-up")
    parser.add_argument("--plot", type=Path, metavar="FILE", help="draw the comparison as a PNG")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    if unknown := [name for name in args.papers if name not in PAPERS]:
        raise ConfigError(f"{unknown[0]}: no such paper; choose from {', '.join(PAPERS)}")
    if args.plot and args.plot.suffix.lower() != ".png":
        raise ConfigError(f"{args.plot}: the plot is a PNG; end its name in .png")

    from threadpoolctl import threadpool_limits

    from zipsort_train.papers.study import Study

    study = Study(args.data, args.quick, args.plot)
    with threadpool_limits(1):
        for name in args.papers or PAPERS:
            for table in importlib.import_module(f"zipsort_train.papers.{name}").tables(study):
                print(table, end="\n\n", flush=True)
    return 0
