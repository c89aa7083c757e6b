"""Run the notebooks, and write every figure and table."""

import argparse
import signal
from pathlib import Path

from forecastlib.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "studies",
        nargs="*",
        metavar="STUDY",
        help="a number or name, such as 5 or gold (default: all)",
    )
    parser.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="folder for notebooks/ and results/ "
        "(default: the checkout, or ./forecasting-theses once installed)",
    )
    parser.add_argument(
        "--quick", action="store_true", help="use fewer seeds and networks"
    )
    parser.add_argument(
        "--set",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="change a notebook parameter, "
        "such as seed=1, splits=60,80 or data_file=rain.xlsx",
    )


def run(arguments: argparse.Namespace) -> int:
    """Check the options, and run the notebooks."""
    from forecastlib.series.datasets import HOME, INSTALLED
    from forecastlib.tools.cli.set_option import check_settings, read_setting
    from forecastlib.tools.runner.reproduce import reproduce

    parameters = dict(read_setting(text) for text in arguments.set)
    if arguments.quick:
        if not parameters.get("quick", True):
            raise InputError(
                "--quick and --set quick=False contradict each other. Leave one out."
            )
        parameters["quick"] = True
    if arguments.out:
        out = arguments.out
    elif INSTALLED:
        out = Path("forecasting-theses")
    else:
        out = HOME
    if parameters and out.resolve() == HOME:
        raise InputError(
            "--quick and --set would overwrite the project's own results. "
            "Add --out DIR."
        )
    check_settings(arguments.studies, out, parameters)
    # Being told to end then tidies up just as Ctrl-C does.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if not reproduce(arguments.studies, out, parameters):
        raise InputError(
            "A notebook failed or could not be saved. "
            "It and its earlier results are unchanged."
        )
    return 0
