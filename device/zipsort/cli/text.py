"""``zipsort text``: prints a picture's line of printed capitals and digits."""

import argparse
import sys

from zipsort.cli.options import Subparsers


def add_parser(subparsers: Subparsers) -> None:
    summary = "read a line of printed capitals and digits"
    parser = subparsers.add_parser("text", help=summary, description=summary)
    parser.add_argument("picture", metavar="PICTURE", help="cropped to the text, which is level")
    parser.add_argument("--model", default="print", metavar="NAME|DIR", help="default: print")
    parser.add_argument("--backend", metavar="onnx|numpy", help="default: onnx where installed")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from zipsort.model.classifier import Classifier
    from zipsort.pictures import load_picture
    from zipsort.text import MIN_HEIGHT_PX, read_print

    lines = read_print(load_picture(args.picture), Classifier(args.model, args.backend))
    for line in lines:
        print(line)
    if not lines:
        print(
            f"zipsort: {args.picture}: no text found; it must be {MIN_HEIGHT_PX} pixels high "
            "or more",
            file=sys.stderr,
        )
    return 0
