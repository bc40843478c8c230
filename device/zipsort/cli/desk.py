"""``zipsort desk``: the operator's web page, and the export of what was keyed in there."""

import argparse
import signal
import sys
from dataclasses import replace
from importlib.util import find_spec
from pathlib import Path

from zipsort.cli.options import Subparsers, given_flags
from zipsort.errors import ConfigError

MAX_PORT = 65535


def add_parser(subparsers: Subparsers) -> None:
    summary = "serve the operator's page: key in rejects, watch the line, aim the camera"
    parser = subparsers.add_parser("desk", help=summary, description=summary)
    add = parser.add_argument
    add("--state", type=Path, metavar="DIR", help="the state folder of zipsort run")
    add("--port", type=_port, metavar="N", help="default: 8080; 0 takes any free port")
    add("--host", metavar="ADDRESS", help="default: 127.0.0.1; any other needs a password")
    add("--password-file", type=Path, metavar="FILE", help="a file that holds the password")
    add("--country", metavar="CC", help="default: the station's")
    add("--plan", type=Path, metavar="FILE", help="default: the station's")
    add("--config", type=Path, metavar="FILE", help="configuration file; flags override it")
    add("--export", type=Path, metavar="DIR", help="write the keyed pieces as a data set and end")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from zipsort.config import load_config
    from zipsort.desk.coding import StationRules
    from zipsort.desk.export import export_folder

    config = load_config(args.config)
    state = args.state or config.station.state
    if state is None:
        raise ConfigError("no state folder; name that of zipsort run with --state")
    if not state.is_dir():
        raise ConfigError(f"{state}: no such folder; name the state folder of zipsort run")
    rules = StationRules(state, config.reader, given_flags(args, "country", "plan"))
    if args.export:
        count = export_folder(state, rules.current().country, args.export)
        print(f"{args.export}: {count} keyed pieces")
        return 0

    if not (find_spec("flask") and find_spec("waitress")):
        raise ConfigError("the desk needs its extra; in the checkout, run: pip install '.[desk]'")
    from zipsort.desk.server import DeskServer

    listening = replace(config.desk, **given_flags(args, "host", "port", "password_file"))
    server = DeskServer(state, rules, listening)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    print(f"The desk is at {server.url}", flush=True)
    server.serve()
    return 0


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > MAX_PORT:
        raise argparse.ArgumentTypeError(f"'{text}' is not a port from 0 to {MAX_PORT}")
    return int(text)
