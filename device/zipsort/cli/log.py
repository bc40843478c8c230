"""``zipsort log``: lists, exports and sums up the journal."""

import argparse
import io
import json
import sys
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from zipsort.cli.options import Subparsers
from zipsort.errors import ConfigError

if TYPE_CHECKING:
    from zipsort.station.records import Piece, Summary


def add_parser(subparsers: Subparsers) -> None:
    summary = "list, export or sum up the journal"
    parser = subparsers.add_parser("log", help=summary, description=summary)
    add = parser.add_argument
    add("--state", type=Path, metavar="DIR", help="folder of the journal")
    add("--config", type=Path, metavar="FILE", help="take the state folder from this file")
    add("--since", type=_day, default=date.min, metavar="DAY", help="today, or as 2026-01-31")
    add("--summary", action="store_true", help="count by bin and reason, with the read rate")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--json", action="store_true", help="print one JSON object a line")
    form.add_argument("--csv", action="store_true", help="print a table for a spreadsheet")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from zipsort.config import load_config
    from zipsort.station.journal import Journal

    state = args.state or load_config(args.config).station.state
    if state is None:
        raise ConfigError("no state folder is named; give --state DIR, such as /var/lib/zipsort")
    with Journal(state) as journal:
        if args.csv:
            _begin_csv(journal.summary(since=args.since).bins)
        if args.summary:
            _print_summary(journal.summary(since=args.since), args)
        else:
            _print_pieces(journal.pieces(since=args.since), args)
    return 0


def _begin_csv(bins: Iterable[str]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    # Excel needs the mark to show accents; other readers are better off without it.
    if not all(map(str.isascii, bins)):
        print("\ufeff", end="")


def _print_pieces(pieces: Iterable["Piece"], args: argparse.Namespace) -> None:
    from zipsort.station.outputs.stdout import escaped, text_line
    from zipsort.station.spreadsheet import write_pieces

    if args.csv:
        write_pieces(pieces, sys.stdout)
        return
    for piece in pieces:
        decision = piece.decision
        if args.json:
            print(json.dumps(piece.to_dict() | {"decision": decision and decision.to_dict()}))
        else:
            line = f"{piece.time:%Y-%m-%d %H:%M:%S}  {text_line(piece)}"
            if decision:
                words = (decision.action, decision.code, decision.bin and f"bin {decision.bin}")
                line += escaped(f"  (operator: {' '.join(filter(None, words))})")
            print(line)


def _print_summary(summary: "Summary", args: argparse.Namespace) -> None:
    from zipsort.station.spreadsheet import write_summary

    fields = summary.to_dict()
    if args.csv:
        write_summary(summary, sys.stdout)
    elif args.json:
        print(json.dumps(fields))
    else:
        counts = "{pieces} pieces: {sorted} sorted, {rejected} rejected, {error} in error"
        rate = "" if summary.read_rate is None else f"; read rate {summary.read_rate:.1%}"
        print(counts.format(**fields) + rate)
        for group, word in (("bins", "bin"), ("reasons", "reason")):
            for name, count in fields[group].items():
                print(f"{count:8}  {word} {name}")


def _day(text: str) -> date:
    try:
        return date.today() if text.lower() == "today" else date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"'{text}' is not today or as 2026-01-31") from None
