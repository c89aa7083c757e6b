"""What the benchmarks share."""

from __future__ import annotations

import os
import platform
import time
from collections.abc import Callable
from importlib.metadata import version


def seconds(*tasks: Callable[[], object], repeats: int = 5) -> list[float]:
    """Each task's best time. They take turns, so a busy moment cannot favour one."""
    best = [float("inf")] * len(tasks)
    for _ in range(repeats):
        for number, task in enumerate(tasks):
            start = time.perf_counter()
            task()
            best[number] = min(best[number], time.perf_counter() - start)
    return best


def heading(title: str, *columns: str) -> None:
    names = ("numba", "scikit-learn", "statsmodels", "pmdarima")
    libraries = ", ".join(f"{name} {version(name)}" for name in names)
    print(f"\n## {title}\n")
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}, {libraries}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)
