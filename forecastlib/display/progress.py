"""Shows that long work is going on. Work of under two seconds shows nothing."""

import contextlib
import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Iterator
from typing import Any

PATIENCE = 2.0  # seconds
# The environment variable that says nobody is watching.
HEADLESS = "FORECASTLIB_HEADLESS"
_line_in_use = threading.Lock()  # only the outermost piece of work reports


def is_watched() -> bool:
    """Whether anyone would read a report of progress."""
    if os.environ.get(HEADLESS):  # `reproduce` has a progress bar of its own
        return False
    # Nobody reads what a worker process prints.
    return multiprocessing.parent_process() is None


def in_a_notebook() -> bool:
    """Whether a notebook's kernel is running this, rather than a terminal."""
    if "IPython" not in sys.modules:
        return False
    shell = sys.modules["IPython"].get_ipython()
    return hasattr(shell, "kernel")


def progress_bar(*steps: Any, **options: Any) -> Any:
    """A bar drawn in text. A widget would be an error in a reopened notebook."""
    from tqdm import tqdm

    stream = sys.stderr
    if in_a_notebook():
        stream = sys.stdout  # Jupyter shows the other one in red
    return tqdm(*steps, leave=False, file=stream, **options)


@contextlib.contextmanager
def hushed() -> Iterator[bool]:
    """Keep the work inside from reporting, and tell whether this is the outermost."""
    is_outermost = _line_in_use.acquire(blocking=False)
    try:
        yield is_outermost
    finally:
        if is_outermost:
            _line_in_use.release()


@contextlib.contextmanager
def working(what: str) -> Iterator[None]:
    """Show `what` with a running clock, in a `with` statement or as a decorator."""
    with hushed() as is_outermost:
        if not (is_outermost and is_watched()):
            yield
            return
        finished = threading.Event()
        clock = threading.Thread(target=_show_clock, args=(what, finished), daemon=True)
        clock.start()
        try:
            yield
        finally:
            finished.set()
            clock.join()


def _show_clock(what: str, finished: threading.Event) -> None:
    """Wait a little, and then count the seconds until the work has `finished`."""
    start = time.monotonic()
    if finished.wait(PATIENCE):
        return
    in_a_terminal = sys.stderr and sys.stderr.isatty()
    if not in_a_notebook() and not in_a_terminal:
        # A log file has no use for a clock.
        print(f"{what}...", file=sys.stderr, flush=True)
        return
    with progress_bar(desc=what, bar_format="{desc}") as line:
        while not finished.is_set():
            seconds = time.monotonic() - start
            line.set_description_str(f"{what}: {seconds:.0f} s")
            finished.wait(1)
