"""``zipsort demo``: the bundled envelopes, through the same loop as a camera's."""

import argparse
import tempfile
from pathlib import Path

from zipsort.cli.options import Subparsers, add_reader_options, settings_from
from zipsort.cli.run import orders_by_signal

SAMPLES = Path(__file__).parents[1] / "samples"


def add_parser(subparsers: Subparsers) -> None:
    summary = "sort bundled sample envelopes; needs no camera"
    parser = subparsers.add_parser("demo", help=summary, description=summary)
    parser.add_argument(
        "--state", type=Path, metavar="DIR", help="keep the journal here, for log and desk"
    )
    add_reader_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from zipsort.config import Config, StationConfig
    from zipsort.pictures import list_pictures, load_picture
    from zipsort.station.assembly import assemble
    from zipsort.station.cameras.staged import StagedCamera

    pictures = [(path.name, load_picture(path)) for path in list_pictures(SAMPLES)]
    height, width = (max(picture.shape[axis] for _, picture in pictures) for axis in (0, 1))
    with orders_by_signal() as orders, tempfile.TemporaryDirectory() as scratch:
        settings = StationConfig(
            source="demo",
            state=args.state or Path(scratch),
            stdout="json" if args.json else "text",
        )
        # Sample mail must not reach a real station's journal, printer or gates.
        config = Config(reader=settings_from(args).reader, station=settings)
        with assemble(config, camera=StagedCamera(pictures, (width, height))) as station:
            station.run(orders)
    return 0
