"""The command line.

Each subcommand is a module with `add_arguments(parser)` and `run(arguments)`.
"""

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
    """Reports a mistake in one line, without the whole usage."""

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see '{self.prog} --help')\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="forecastlib",
        description="Reproduce five forecasting theses, or forecast your own series.",
    )
    version = f"forecastlib {__version__}"
    parser.add_argument("--version", action="version", version=version)
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, module in COMMANDS.items():
        purpose = module.__doc__
        command = commands.add_parser(name, help=purpose, description=purpose)
        module.add_arguments(command)
    return parser


def _file_trouble(error: OSError) -> str:
    """What went wrong with a file, in the user's terms."""
    file = error.filename or "a file"
    message = f"cannot use {file}: {error.strerror}."
    if isinstance(error, PermissionError):
        message += " Close it in any other program, or choose another folder."
    return message


def main(argv: Sequence[str] | None = None) -> int:
    """Run one subcommand and return the exit status."""
    if argv is None:  # the program is ours, not a caller's
        # Loading the libraries makes many objects, and no garbage to look for. Nor
        # is there any use in looking when the program ends.
        gc.set_threshold(1_000_000)
        atexit.register(gc.freeze)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A Windows code page cannot show every character of a user's file.
            stream.reconfigure(errors="backslashreplace")

    arguments = _parser().parse_args(argv)
    command = COMMANDS[arguments.command]
    try:
        return int(command.run(arguments))
    except InputError as error:
        one_line = " ".join(str(error).split())
        print(f"forecastlib: {one_line}", file=sys.stderr)
    except BrokenPipeError:
        # The reader (`| head`) has gone, and Python would complain again at exit.
        sys.stderr.close()
    except OSError as error:
        print(f"forecastlib: {_file_trouble(error)}", file=sys.stderr)
    except KeyboardInterrupt:
        print("forecastlib: interrupted.", file=sys.stderr)
        return 130
    return 1
