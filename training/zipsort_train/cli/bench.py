"""``zipsort-train bench``: measures speed and memory, and prints them as JSON."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

PARTS = {
    "station": "the capture loop: soak, idle cost and pieces a second",
    "desk": "the desk's pages, with 100,000 pieces in the journal",
    "learning": "what adapting gains on one unusual hand",
}


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("bench", help="measure speed and memory", description=__doc__)
    instead = parser.add_mutually_exclusive_group()
    for part, meaning in PARTS.items():
        instead.add_argument(
            f"--{part}", action="store_true", help=f"instead of the reader, {meaning}"
        )
    parser.add_argument("--frames", type=int, default=300, metavar="N", help="default: 300")
    parser.add_argument("--data", type=Path, metavar="DIR", help="the public glyph sets")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from zipsort_train.bench import desk, learning, reading, station

    if args.station:
        figures = station.run()
    elif args.desk:
        figures = desk.run()
    elif args.learning:
        figures = learning.run(data=args.data)
    else:
        figures = reading.run(max(args.frames, 1), args.data)
        for peer in sorted({"tesseract", "rapidocr"} - set(figures["from_jpeg"])):
            print(f"{peer} is not installed, and was left out", file=sys.stderr)
    print(json.dumps(figures, indent=2))
    return 0
