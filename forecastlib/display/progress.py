"""Shows that long work is going on. Work that ends within two seconds shows nothing."""

import contextlib
import multiprocessing
import os
import sys
import threading
import time
from collections.abc import Iterator
from typing import Any

PATIENCE = 2.0  # seconds
HEADLESS = (
    "FORECASTLIB_HEADLESS"  # the environment variable that says nobody is watching
)
_line_in_use = threading.Lock()  # only the outermost piece of work reports


def is_watched() -> bool:
    """Nobody reads what a worker process prints, and `reproduce` has a progress bar of its own."""
    return not os.environ.get(HEADLESS) and multiprocessing.parent_process() is None


def in_a_notebook() -> bool:
    return "IPython" in sys.modules and hasattr(
        sys.modules["IPython"].get_ipython(), "kernel"
    )


def progress_bar(*steps: Any, **options: Any) -> Any:
    """A bar drawn in text. A widget would be an error in a notebook that is reopened."""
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
    """Show `what` with a running clock. Use it in a `with` statement, or as a decorator."""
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
    start = time.monotonic()
    if finished.wait(PATIENCE):
        return
    if not (in_a_notebook() or (sys.stderr and sys.stderr.isatty())):
        print(
            f"{what}...", file=sys.stderr, flush=True
        )  # a log file has no use for a clock
        return
    with progress_bar(desc=what, bar_format="{desc}") as line:
        while not finished.is_set():
            line.set_description_str(f"{what}: {time.monotonic() - start:.0f} s")
            finished.wait(1)
