"""The ``zipsort-train`` command. Each module here adds one subcommand.

The modules import the training libraries only when they run, so that ``--help`` is quick and
works without the ``train`` extra.
"""

import argparse
import os
import sys
from collections.abc import Sequence

from zipsort.errors import ConfigError, ZipsortError
from zipsort_train.cli import adapt, bench, evaluate, fit, generate, models, papers, score

COMMANDS = (fit, evaluate, score, generate, models, papers, adapt, bench)
_INTERRUPTED, _OUTPUT_CLOSED = 130, 141


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand, and give its exit status."""
    parser = argparse.ArgumentParser(
        prog="zipsort-train", description="Trains, exports and measures zipsort's models."
    )
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in COMMANDS:
        command.add_parser(subparsers)
    args = parser.parse_args(argv)
    try:
        return int(args.run(args))
    except ZipsortError as error:
        print(f"zipsort-train: {error}", file=sys.stderr)
        return 2 if isinstance(error, ConfigError) else 1
    except ModuleNotFoundError as error:
        print(f"zipsort-train: {error}; install zipsort with its [train] extra", file=sys.stderr)
        return 2
    except BrokenPipeError:
        # Python flushes standard output once more at exit, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _OUTPUT_CLOSED
    except KeyboardInterrupt:
        return _INTERRUPTED
