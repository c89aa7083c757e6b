"""The environment variables of a notebook's kernel.

They are the user's, less whatever would change or hide the notebook's output.
"""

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
    """The variables for a kernel that runs into `staging`, on so many `cores`."""
    environment = {}
    for name, value in os.environ.items():
        is_pandas_experiment = name.startswith("PANDAS_")
        if name not in LEFT_OUT and not is_pandas_experiment:
            environment[name] = value
    environment |= ONE_THREAD
    environment |= {
        HEADLESS: "1",
        "IPYTHONDIR": str(staging / "ipython"),  # keeps a user's start-up files out
        # No other backend puts figures in the notebook.
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "MATPLOTLIBRC": matplotlib.get_data_path(),  # its own defaults, not the user's
        "LOKY_MAX_CPU_COUNT": str(cores),
        # Or else a workbook's bytes depend on whether lxml is installed.
        "OPENPYXL_LXML": "False",
        # Or else an older ipykernel warns about its debugger.
        "PYDEVD_DISABLE_FILE_VALIDATION": "1",
    }
    if not INSTALLED:
        # The kernel starts in another folder, and must still find this checkout.
        folders = [str(HOME)]
        if os.environ.get("PYTHONPATH"):
            folders.append(os.environ["PYTHONPATH"])
        environment["PYTHONPATH"] = os.pathsep.join(folders)
    return environment
