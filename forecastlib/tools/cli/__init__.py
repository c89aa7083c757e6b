"""The command line. Each subcommand is a module with `add_arguments(parser)` and `run(arguments)`."""

import argparse
import atexit
import gc
import io
import sys
from collections.abc import Sequence
from typing import NoReturn

from forecastlib import __version__
from forecastlib.errors import InputError
from forecastlib.tools.cli import compare, read, reproduce

COMMANDS = {"reproduce": reproduce, "read": read, "compare": compare}


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see '{self.prog} --help')\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand and return the exit status."""
    if argv is None:  # the program is ours, not a caller's
        gc.set_threshold(
            1_000_000
        )  # loading the libraries makes many objects, and no garbage to look for
        atexit.register(
            gc.freeze
        )  # nor is there any use in looking when the program ends
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page cannot show every character of a user's file.
            stream.reconfigure(errors="backslashreplace")
    parser = _Parser(
        prog="forecastlib",
        description="Reproduce five forecasting theses, or forecast your own series.",
    )
    parser.add_argument(
        "--version", action="version", version=f"forecastlib {__version__}"
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        module.add_arguments(
            commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        )
    arguments = parser.parse_args(argv)
    try:
        return int(COMMANDS[arguments.command].run(arguments))
    except InputError as error:
        print(f"forecastlib: {' '.join(str(error).split())}", file=sys.stderr)
    except BrokenPipeError:
        sys.stderr.close()  # the reader (`| head`) has gone, and Python would complain again at exit
    except OSError as error:
        hint = (
            " Close it in any other program, or choose another folder."
            if isinstance(error, PermissionError)
            else ""
        )
        print(
            f"forecastlib: cannot use {error.filename or 'a file'}: {error.strerror}.{hint}",
            file=sys.stderr,
        )
    except KeyboardInterrupt:
        print("forecastlib: interrupted.", file=sys.stderr)
        return 130
    return 1
