"""``zipsort-train adapt``: teaches a model the pieces that were keyed in at the desk."""

import argparse
import json
from dataclasses import asdict
from pathlib import Path
from typing import Any

from zipsort.errors import ZipsortError


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("adapt", help="learn from keyed pieces", description=__doc__)
    add = parser.add_argument
    add("model", metavar="NAME|DIR", help="the model to start from, such as latin")
    add("--data", type=Path, required=True, metavar="FOLDER", help="pictures and labels.csv")
    add("--out", type=Path, required=True, metavar="DIR", help="a new folder for the model")
    add("--country", default="US", metavar="CC", help="for rows that name none")
    add("--seed", type=int, default=0, help="default: 0")
    add("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from zipsort_train.adapt import adapt
    from zipsort_train.scoring.labels import load_labels

    result = adapt(args.model, load_labels(args.data, args.country), args.out, abs(args.seed))
    if args.json:
        print(json.dumps(asdict(result) | {"refusal": result.refusal}))
    else:
        print(f"learnt from {result.learnt} pieces; on {result.not_found} the code was not found")
        print("held back   right   wrong  rejected")
        for name, tally in (("old", result.old), ("new", result.new)):
            print(f"{name:9}{tally.right:8}{tally.wrong:8}{tally.rejected:10}")
        print(f"ordinary glyphs now read otherwise: {result.forgotten:.2%}")
    if result.refusal:
        raise ZipsortError(
            f"{args.out}: not written, as {result.refusal}; look for slips in labels.csv, "
            "or key in more pieces"
        )
    if not args.json:
        print(f"use it with: zipsort run --model {args.out}")
    return 0
