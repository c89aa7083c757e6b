"""How the inner loops are compiled, and the notice that a user gets meanwhile.

On Colab every start is a first start, so compiling must be brief. numba takes a fraction of a second for a plain loop,
but seconds for the NumPy functions that it has to compile too. So compiled functions here only do arithmetic on arrays
that they are given, and Python makes the arrays.
"""

import sys
from typing import Any

import numba
from numba.core import event

from forecastlib.display.progress import in_a_notebook, is_watched

NOTICE = "Compiling forecastlib's inner loops. This takes a few seconds, and only the first time."

# These options only save time. numba does not document them, so a version that we have not tested goes without.
_IS_TESTED = numba.__version__.startswith(
    tuple(f"0.{minor}." for minor in range(61, 69))
)
# No memory is allocated in compiled code, so numba need not compile its memory manager ("_nrt") either.
_LEAN: dict[str, Any] = {"no_cfunc_wrapper": True, "_nrt": False} if _IS_TESTED else {}
# For a step that only compiled code calls. Pasting it into its caller is what makes the loop fast.
_PASTED: dict[str, Any] = (
    {"forceinline": True, "no_cpython_wrapper": True} if _IS_TESTED else {}
)
compiled = numba.njit(cache=True, error_model="numpy", **_LEAN)
step = numba.njit(error_model="numpy", **_LEAN, **_PASTED)


def _show_until_the_cell_ends(shell: Any) -> None:
    from IPython.display import display

    shown = display({"text/plain": NOTICE}, raw=True, display_id=True)

    def erase(_result: Any) -> None:
        shown.update({"text/plain": ""}, raw=True)
        shell.events.unregister("post_run_cell", erase)

    shell.events.register("post_run_cell", erase)


class _Notice(event.Listener):
    """numba tells this whenever it compiles a function, but not when it finds one in its cache."""

    given = False

    def on_start(self, started: Any) -> None:
        is_ours = str(started.data["dispatcher"].py_func.__module__).startswith(
            "forecastlib."
        )
        if self.given or not (is_ours and is_watched()):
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
