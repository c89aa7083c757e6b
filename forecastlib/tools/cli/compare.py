"""Compare every method on a file of your own, and write a forecast and a report."""

import argparse
import sys
from pathlib import Path

from forecastlib.course.writing import check_writable
from forecastlib.errors import InputError
from forecastlib.tools.cli import read


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--horizon",
        type=int,
        required=True,
        metavar="H",
        help="steps to forecast, at most 10000",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("comparison"),
        metavar="DIR",
        help="default: comparison",
    )
    parser.add_argument(
        "--period",
        type=int,
        metavar="N",
        help="values per season, at most 366 (default: from the dates)",
    )
    parser.add_argument(
        "--level",
        type=float,
        default=95,
        help="level of the intervals, in per cent (default: 95)",
    )
    parser.add_argument(
        "--seed",
        type=int,
        default=0,
        help="seed of the networks' starting weights (default: 0)",
    )
    read.add_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    """Read the file, compare the methods, and write the report."""
    reading = read.read_from(arguments)
    source = Path(arguments.file)
    out = arguments.out
    for notice in reading.notices:
        print(notice, file=sys.stderr)

    from forecastlib.tools.compare.comparison import compare
    from forecastlib.tools.report.html import ALL_FILES, FILES, write_report

    if out.exists() and not out.is_dir():
        raise InputError(f"{out} is a file. Give a folder for --out.")
    for name in ALL_FILES:
        target = out / name
        if target.exists() and target.samefile(source):
            raise InputError(
                f"The results would overwrite {source.name} itself. "
                "Choose another folder with --out."
            )
    check_writable(out / name for name in FILES)
    result = compare(
        reading.series,
        arguments.horizon,
        arguments.period,
        arguments.level,
        arguments.seed,
    )
    write_report(result, out, source.name, reading.notices)
    print(repr(result))
    written = ", ".join(FILES)
    print(f"Wrote {written} in {out}, with the figures, the tables and repeat.py.")
    return 0
