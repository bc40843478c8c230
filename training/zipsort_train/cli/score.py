"""``zipsort-train score``: reads a folder of pictures, and compares with its labels.csv."""

import argparse
import json
from pathlib import Path
from typing import Any

from zipsort.model.backends import BACKENDS


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("score", help="count right and wrong bins", description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--country", default="US", metavar="CC", help="for rows that name none")
    parser.add_argument("--model", metavar="NAME|DIR", help="default: each country's")
    parser.add_argument("--directory", type=Path, metavar="FILE", help="the valid codes")
    parser.add_argument("--backend", choices=BACKENDS)
    parser.add_argument("--min-confidence", type=float, metavar="P")
    parser.add_argument("--annotate", type=Path, metavar="DIR", help="draw the misses there")
    parser.add_argument("--plot", type=Path, metavar="PNG", help="read rate against wrong-bin rate")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from zipsort_train.scoring.labels import load_labels
    from zipsort_train.scoring.plot import plot_tradeoff
    from zipsort_train.scoring.score import read_all, summary

    outcomes = read_all(
        load_labels(args.folder, args.country),
        args.annotate,
        model=args.model,
        directory=args.directory,
        backend=args.backend,
        min_confidence=args.min_confidence,
    )
    if args.json:
        print(json.dumps(summary(outcomes)))
    else:
        _print(summary(outcomes))
    if args.plot:
        plot_tradeoff(outcomes, args.plot)
    return 0


def _print(found: dict[str, Any]) -> None:
    from zipsort_train.scoring.diagnosis import STAGES

    for miss in found["misses"]:
        print(
            f"{miss['file']}: {miss['verdict']}; {miss['code'] or 'no code'} read as "
            f"{miss['guess'] or 'nothing'} ({miss['confidence']:.2f})"
            + (f", lost at {miss['stage']}" if miss["stage"] else "")
        )
    print(f"\n{'kind':16}pictures  with code   right   wrong  rejected  read rate  wrong bin")
    for kind, count in (found["kinds"] | {"all": found}).items():
        rate = f"{count['right'] / count['with_code']:.1%}" if count["with_code"] else "-"
        print(
            f"{kind:16}{count['n']:8}{count['with_code']:11}{count['right']:8}{count['wrong']:8}"
            f"{count['rejected']:10}{rate:>11}{count['wrong'] / count['n']:11.2%}"
        )
    print("\nlost at")
    for stage, meaning in STAGES.items():
        print(f"{stage:8}{found['lost'].get(stage, 0):6}  {meaning}")
    print("\nconfidence      reads  claimed    right")
    for band in found["calibration"]:
        print(
            f"{band['from']:<5} to {band['to']:<5}{band['n']:7}{band['claimed']:9.1%}"
            f"{band['right'] / band['n']:9.1%}"
        )
