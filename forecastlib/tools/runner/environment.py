"""The environment variables of a notebook's kernel: the user's, less whatever would change or hide its output."""

import os
from pathlib import Path

import matplotlib

from forecastlib.display.progress import HEADLESS
from forecastlib.evaluation.workers import ONE_THREAD
from forecastlib.series.datasets import HOME, INSTALLED

LEFT_OUT = (
    "PYTHONSTARTUP",  # IPython would run that file before the first cell
    "PYTHONOPTIMIZE",  # it would skip every `assert`
    "PYTHONWARNINGS",  # it can hide a caution, or turn one into a failure
    "PYTHONDEVMODE",  # these two add warnings about the libraries
    "PYTHONWARNDEFAULTENCODING",
    "PYTHONVERBOSE",  # these two print a line for every import
    "PYTHONPROFILEIMPORTTIME",
    "COLUMNS",  # the terminal's size would decide where printed text is cut
    "LINES",
)


def kernel_environment(staging: Path, cores: int) -> dict[str, str]:
    environment = {}
    for name, value in os.environ.items():
        if name not in LEFT_OUT and not name.startswith(
            "PANDAS_"
        ):  # those turn on pandas's experiments
            environment[name] = value
    environment |= ONE_THREAD
    environment |= {
        HEADLESS: "1",
        "IPYTHONDIR": str(staging / "ipython"),  # keeps a user's start-up files out
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",  # no other puts figures in the notebook
        "MATPLOTLIBRC": matplotlib.get_data_path(),  # matplotlib's own defaults, not the user's
        "LOKY_MAX_CPU_COUNT": str(cores),
        "OPENPYXL_LXML": "False",  # or else a workbook's bytes depend on whether lxml is installed
        "PYDEVD_DISABLE_FILE_VALIDATION": "1",  # or else an older ipykernel warns about its debugger
    }
    if (
        not INSTALLED
    ):  # the kernel starts in another folder, and must still find this checkout
        folders = [str(HOME), os.environ.get("PYTHONPATH")]
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, folders))
    return environment
