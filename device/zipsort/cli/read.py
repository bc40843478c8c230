"""``zipsort read``: pictures or folders in, one line a page out."""

import argparse
import itertools
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from zipsort.cli.options import Subparsers, add_reader_options, settings_from
from zipsort.errors import ConfigError, PictureError

if TYPE_CHECKING:
    from zipsort.batch import Failed, Judged

MAX_STEM_CHARACTERS = 55  # At four bytes each, with a suffix, within a file name's 255.


def add_parser(subparsers: Subparsers) -> None:
    summary = "read pictures or folders and print each piece's bin"
    parser = subparsers.add_parser("read", help=summary, description=summary)
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a picture, or a folder of them")
    parser.add_argument(
        "--annotate", type=Path, metavar="DIR", help="also draw what was found, into this folder"
    )
    add_reader_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from zipsort.batch import Failed, read_paths

    reader = settings_from(args).reader.open()
    annotations = _AnnotationFolder(args.annotate) if args.annotate else None
    all_well = True
    for outcome in read_paths(reader, args.paths):
        print(json.dumps(outcome.to_dict()) if args.json else _line(outcome), flush=True)
        if isinstance(outcome, Failed):
            all_well = False
        elif annotations:
            try:
                annotations.add(outcome)
            except PictureError as error:
                print(f"zipsort: {error}", file=sys.stderr)
                all_well = False
    return 0 if all_well else 1


def _line(outcome: "Judged | Failed") -> str:
    fields = outcome.to_dict()
    name = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in outcome.source)
    if outcome.page:
        name += f" page {outcome.page}"
    verdict = {
        "sorted": "{code}  bin {bin}  confidence {confidence:.3f}",
        "rejected": "rejected  bin {bin}  {reason}",
        "error": "error  {reason}",
    }[fields["status"]]
    return f"{name}: {verdict.format(**fields)}"


class _AnnotationFolder:
    """Names each annotated picture after its source, and never two alike."""

    def __init__(self, folder: Path) -> None:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise ConfigError(f"{folder}: {error.strerror}; give --annotate a folder") from error
        self._folder = folder
        self._taken: set[str] = set()

    def add(self, judged: "Judged") -> None:
        from zipsort.annotate import annotate
        from zipsort.pictures import write_picture

        stem = Path(judged.source).stem[:MAX_STEM_CHARACTERS]
        if judged.page:
            stem += f"-page{judged.page}"
        names = itertools.chain([stem], (f"{stem}-{n}" for n in itertools.count(2)))
        name = next(name for name in names if name.casefold() not in self._taken)
        self._taken.add(name.casefold())
        picture = annotate(judged.image, judged.reading)
        write_picture(self._folder / f"{name}.annotated.jpg", picture)
