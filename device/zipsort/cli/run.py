"""``zipsort run``: the scanner that stays on."""

import argparse
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from zipsort.cli.options import Subparsers, add_reader_options, settings_from

if TYPE_CHECKING:
    from zipsort.config import Config
    from zipsort.station.loop import Orders


def add_parser(subparsers: Subparsers) -> None:
    summary = "sort from a camera, a video or a watched folder, and keep a journal"
    parser = subparsers.add_parser("run", help=summary, description=summary)
    add_station_options(parser)
    parser.set_defaults(run=run)


def add_station_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--source",
        metavar="SRC",
        help="picamera2 (the default), a camera such as /dev/video0, a video file or a folder",
    )
    parser.add_argument("--state", type=Path, metavar="DIR", help="folder of the journal")
    add_reader_options(parser)


def station_settings_from(args: argparse.Namespace) -> "Config":
    """The configuration file, with the reader's and the station's flags laid over it."""
    config = settings_from(args)
    station = replace(
        config.station,
        source=args.source or config.station.source,
        state=args.state or config.station.state,
        stdout="json" if args.json else config.station.stdout,
    )
    return replace(config, station=station)


def run(args: argparse.Namespace) -> int:
    from zipsort.station.assembly import assemble

    with orders_by_signal() as orders:
        config = station_settings_from(args)
        with assemble(config, reread=lambda: settings_from(args)) as station:
            station.run(orders)
    return 0


@contextmanager
def orders_by_signal() -> Iterator["Orders"]:
    """SIGTERM and SIGINT stop the station between two frames, and SIGHUP reloads it."""
    from zipsort.station.loop import Orders

    orders = Orders()

    def obey(number: int, _frame: object) -> None:
        if number == signal.SIGHUP:
            orders.reload = True
        else:
            orders.stop = True

    before = {n: signal.signal(n, obey) for n in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP)}
    try:
        yield orders
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
