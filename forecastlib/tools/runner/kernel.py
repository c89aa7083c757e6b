"""The kernel that the runner starts for each notebook."""

import contextlib
import gc
import os
import sys
from typing import Any

import psutil
from ipykernel.ipkernel import IPythonKernel

# Or Python would search the libraries' many objects for garbage again and again.
gc.set_threshold(200_000)


class Kernel(IPythonKernel):
    """Tidies up and leaves at once.

    ipykernel's own way waits seconds for a sweep's helper process, which ignores it,
    and then stops its event loops with their tasks unfinished. Python may then print
    "Task was destroyed but it is pending".
    """

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        # IPython's exit() ends the kernel a moment later, and a later cell would get
        # the blame.
        self.shell.ask_exit = sys.exit  # type: ignore[union-attr]

    def do_shutdown(self, restart: bool) -> Any:
        workers = sys.modules.get("forecastlib.evaluation.workers")
        if workers is not None:  # or else the notebook started none
            workers.end_workers()
        if self.shell:
            self.shell.user_ns.clear()  # closes any file that the notebook left open
        gc.collect()  # gives the workers' locks back to the system
        for child in psutil.Process().children(recursive=True):
            with contextlib.suppress(psutil.NoSuchProcess):
                child.kill()
        os._exit(0)
