"""The ``zipsort`` command: parses arguments and prints.

Each command is a module with ``add_parser(subparsers)``, which sets ``run`` to a function from
the parsed arguments to the exit status. Heavy imports belong inside that function.
"""

import argparse
import importlib
import io
import logging
import os
import signal
import sys
from collections.abc import Sequence

from zipsort.errors import ConfigError, ZipsortError

COMMANDS = ("demo", "read", "run", "check", "log", "desk", "text")
EXIT_FAULT, EXIT_USAGE = 1, 2
_EXIT_BY_SIGNAL = 128


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    # OpenCV's remarks on odd files would only repeat, less clearly, what the error line says.
    os.environ.setdefault("OPENCV_LOG_LEVEL", "SILENT")
    logging.basicConfig(format="zipsort: %(message)s", level=logging.WARNING)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # File and bin names may hold what the terminal's encoding does not.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status: int = args.run(args)
        sys.stdout.flush()
    except BrokenPipeError:
        # Otherwise Python's own flush at exit would fail again, aloud.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _EXIT_BY_SIGNAL + signal.SIGPIPE
    except KeyboardInterrupt:
        return _EXIT_BY_SIGNAL + signal.SIGINT
    except (ZipsortError, OSError) as error:
        print(f"zipsort: {error}", file=sys.stderr)
        return EXIT_USAGE if isinstance(error, ConfigError) else EXIT_FAULT
    return status


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="zipsort",
        description="Read the destination postal code on mail and name its sort bin.",
        epilog="Try `zipsort demo` first; `zipsort COMMAND --help` lists a command's options.",
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in COMMANDS:
        importlib.import_module(f"zipsort.cli.{name}").add_parser(subparsers)
    return parser


class _ShowVersion(argparse.Action):
    """Looks the version up only when asked, as that takes longer than reading a picture."""

    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"zipsort {version('zipsort')}")
        parser.exit()
