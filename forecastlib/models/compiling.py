"""How the inner loops are compiled, and the notice that a user gets meanwhile.

On Colab every start is a first start, so compiling must be brief. numba takes a
fraction of a second for a plain loop, but seconds for the NumPy functions that it has
to compile too. So compiled functions here only do arithmetic on arrays that they are
given, and Python makes the arrays.

Mark a function `@compiled`, or `@step` if only compiled code calls it.
"""

import sys
from typing import Any

import numba
from numba.core import event

from forecastlib.display.progress import in_a_notebook, is_watched

NOTICE = (
    "Compiling forecastlib's inner loops. "
    "This takes a few seconds, and only the first time."
)

# With NumPy's error model, to divide by zero gives inf or NaN, and is no error.
_options: dict[str, Any] = {"error_model": "numpy"}
_step_options: dict[str, Any] = {}

# Two more options only save time. numba does not document them, so a version that we
# have not tested goes without.
_TESTED_VERSIONS = tuple(f"0.{minor}." for minor in range(61, 69))
if numba.__version__.startswith(_TESTED_VERSIONS):
    # Compiled code makes no arrays, so it can do without numba's memory manager, whose
    # bookkeeping slows an ARIMA fit.
    _options["_nrt"] = False
    # Pasting a step into its caller speeds up training. The documented inline="always"
    # does so too, but takes about a second longer to compile.
    _step_options["forceinline"] = True

compiled = numba.njit(cache=True, **_options)
step = numba.njit(**_options, **_step_options)


def _show_until_the_cell_ends(shell: Any) -> None:
    """Show the notice in a notebook, and erase it so that it is not saved there."""
    from IPython.display import display

    shown = display({"text/plain": NOTICE}, raw=True, display_id=True)

    def erase(_result: Any) -> None:
        shown.update({"text/plain": ""}, raw=True)
        shell.events.unregister("post_run_cell", erase)

    shell.events.register("post_run_cell", erase)


class _Notice(event.Listener):
    """Gives the notice once, when numba first compiles a function of ours.

    numba tells it of each compilation, but not of a function found in the cache.
    """

    given = False

    def on_start(self, started: Any) -> None:
        function = started.data["dispatcher"].py_func
        is_ours = str(function.__module__).startswith("forecastlib.")
        if self.given or not is_ours or not is_watched():
            return
        self.given = True
        if in_a_notebook():
            _show_until_the_cell_ends(sys.modules["IPython"].get_ipython())
        else:
            from tqdm import tqdm

            tqdm.write(NOTICE, sys.stderr)  # above any progress bar

    def on_end(self, _ended: Any) -> None:
        pass


event.register("numba:compile", _Notice())
