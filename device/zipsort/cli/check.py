"""``zipsort check``: tests the set-up and says how to mend it."""

import argparse
import json
from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING

from zipsort.cli import EXIT_FAULT, EXIT_USAGE
from zipsort.cli.options import Subparsers
from zipsort.cli.run import add_station_options, station_settings_from
from zipsort.errors import ConfigError

if TYPE_CHECKING:
    from zipsort.station.finding import Finding


def add_parser(subparsers: Subparsers) -> None:
    summary = "test libraries, configuration, model, camera and outputs"
    parser = subparsers.add_parser("check", help=summary, description=summary)
    add_station_options(parser)
    parser.add_argument(
        "--try-outputs", action="store_true", help="also print a label and pulse each gate"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    failed = set()
    for finding in _findings(args):
        line = f"{finding.status:8} {finding.part:14} {finding.detail}"
        print(json.dumps(asdict(finding)) if args.json else line, flush=True)
        if finding.status == "failed":
            failed.add(finding.part)
    if failed & {"configuration", "reader"}:
        return EXIT_USAGE
    return EXIT_FAULT if failed else 0


def _findings(args: argparse.Namespace) -> Iterator["Finding"]:
    from zipsort.station.finding import Finding, libraries

    yield (found := libraries())
    if found.status == "failed":
        return
    try:
        config = station_settings_from(args)
    except ConfigError as error:
        yield Finding("configuration", "failed", str(error))
        return
    yield Finding("configuration", "ok", str(args.config or "no file: the defaults"))

    from zipsort.station.checkup import examine

    yield from examine(config, try_outputs=args.try_outputs)
