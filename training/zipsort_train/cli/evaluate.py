"""``zipsort-train evaluate``: counts a model's errors on labelled glyphs."""

import argparse
import json
from pathlib import Path
from typing import Any

from zipsort.model.backends import BACKENDS


def add_parser(subparsers: Any) -> None:
    parser = subparsers.add_parser("evaluate", help="count a model's errors", description=__doc__)
    parser.add_argument("model", metavar="NAME|DIR", help="a shipped model or a model folder")
    parser.add_argument(
        "--data", required=True, type=Path, metavar="PATH", help="glyphs in any form that fit takes"
    )
    parser.add_argument("--backend", choices=BACKENDS, help="default: onnx where it is installed")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="draw confusion.png and mistakes.png into this folder",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from zipsort.model.classifier import Classifier
    from zipsort_train.datasets import load_glyphs
    from zipsort_train.evaluation import evaluate

    result = evaluate(Classifier(args.model, args.backend), load_glyphs(args.data))
    if args.json:
        print(json.dumps(result.to_dict()))
    else:
        print(f"{result.errors} errors in {result.n} glyphs ({result.error_rate:.2%})")
        print(f'{result.false_rejects} false "not a digit" answers')
        if result.skipped:
            print(f"{result.skipped} glyphs skipped, as they are of none of the model's classes")
    if args.out:
        from zipsort_train.evaluation.drawings import draw

        draw(result, args.out)
    elif not args.json:
        print("--out DIR draws the confusion matrix and the mistakes")
    return 0
