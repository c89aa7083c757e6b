"""Checks on the settings that users give.

Each refuses what it does not understand, and never converts it.
"""

import math
import reprlib
from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.other_libraries import is_series

# Far beyond any real use, but low enough that a slip of the keyboard cannot fill the
# memory.
LONGEST_LAG = 10_000
LONGEST_FORECAST = 100_000


def shown(value: Any) -> str:
    """A wrong setting, short enough for a message."""
    if is_series(value):
        return "a series"
    return reprlib.repr(value)


def whole_number(name: str, value: Any, least: int = 1, most: float = math.inf) -> int:
    """Check a setting that counts something, and return it."""
    is_whole = isinstance(value, Integral) and not isinstance(value, bool)
    if not is_whole or int(value) < least:
        raise InputError(
            f"{name} must be a whole number of at least {least}, not {shown(value)}."
        )
    if int(value) > most:
        raise InputError(f"{name} must be at most {most}, not {value}.")
    return int(value)


def number(name: str, value: Any) -> float:
    """Check a setting that measures something, and return it."""
    is_number = isinstance(value, Real) and not isinstance(value, bool)
    if not is_number or not math.isfinite(value):
        raise InputError(f"{name} must be a number, not {shown(value)}.")
    return float(value)


def true_or_false(name: str, value: Any) -> bool:
    """Check a switch, and return it. Python would take any text for True, even "no"."""
    if not isinstance(value, Integral | np.bool_) or value not in (0, 1):
        raise InputError(f"{name} must be True or False, not {shown(value)}.")
    return bool(value)


def one_of(name: str, value: Any, choices: Iterable[str]) -> None:
    """Check a setting that names a choice."""
    choices = list(choices)
    if not choices:
        raise InputError(
            f"{name} cannot be {shown(value)}: there are none to choose from yet."
        )
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(repr(choice) for choice in choices)
        raise InputError(f"{name} must be one of {listed}, not {shown(value)}.")


def is_list(value: Any) -> bool:
    """Whether a setting holds several values in a fixed order."""
    if isinstance(value, str):
        return False
    return isinstance(value, Sequence | np.ndarray | pd.Index)


def as_list(value: Any) -> list[Any]:
    """A setting that takes one value or several, as a list."""
    if is_list(value):
        return list(value)
    return [value]


def lag_list(name: str, lags: int | Sequence[int], least: int = 0) -> tuple[int, ...]:
    """The lags meant: every lag up to a count, or those of a list alone."""
    if not is_list(lags):
        last_lag = whole_number(name, lags, least, LONGEST_LAG)
        return tuple(range(1, last_lag + 1))
    listed = []
    for lag in as_list(lags):
        listed.append(whole_number(f"Each lag in {name}", lag, most=LONGEST_LAG))
    has_repeats = len(set(listed)) < len(listed)
    if has_repeats or len(listed) < least:
        raise InputError(
            f"{name} must list each lag once, such as [1, 12], not {listed}."
        )
    return tuple(listed)


def check_level(level: Any) -> None:
    """Check an interval's level. 0.95 is refused, since it was surely meant as 95."""
    if not 1 <= number("level", level) < 100:
        raise InputError(
            f"level is a percentage from 1 to below 100, such as 95, not {level!r}."
        )


def check_workers(workers: Any) -> None:
    """Check a number of processes. A negative one counts back from all the cores."""
    if whole_number("workers", workers, least=-64, most=1024) == 0:
        raise InputError(
            "workers must be a number of processes, or -1 for one per core, not 0."
        )
