"""Checks on the settings that users give. Each refuses what it does not understand, and never converts it."""

import math
import reprlib
from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.other_libraries import is_series

# Far beyond any real use, but low enough that a slip of the keyboard cannot fill the memory.
LONGEST_LAG = 10_000
LONGEST_FORECAST = 100_000


def shown(value: Any) -> str:
    """A wrong setting, short enough for a message."""
    return "a series" if is_series(value) else reprlib.repr(value)


def whole_number(name: str, value: Any, least: int = 1, most: float = math.inf) -> int:
    """Check a setting that counts something."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(
            f"{name} must be a whole number of at least {least}, not {shown(value)}."
        )
    if int(value) > most:
        raise InputError(f"{name} must be at most {most}, not {value}.")
    return int(value)


def number(name: str, value: Any) -> float:
    """Check a setting that measures something."""
    if (
        isinstance(value, bool)
        or not isinstance(value, Real)
        or not math.isfinite(value)
    ):
        raise InputError(f"{name} must be a number, not {shown(value)}.")
    return float(value)


def true_or_false(name: str, value: Any) -> bool:
    """Check a switch. Python would take any text for True, even "no"."""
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
        raise InputError(
            f"{name} must be one of {', '.join(map(repr, choices))}, not {shown(value)}."
        )


def is_list(value: Any) -> bool:
    """Whether a setting holds several values in a fixed order."""
    return isinstance(value, Sequence | np.ndarray | pd.Index) and not isinstance(
        value, str
    )


def as_list(value: Any) -> list[Any]:
    """A setting that takes one value or several, as a list."""
    return list(value) if is_list(value) else [value]


def lag_list(name: str, lags: int | Sequence[int], least: int = 0) -> tuple[int, ...]:
    """A count means every lag up to it; a list means those lags alone."""
    if not is_list(lags):
        return tuple(range(1, whole_number(name, lags, least, LONGEST_LAG) + 1))
    listed = tuple(
        whole_number(f"Each lag in {name}", lag, most=LONGEST_LAG)
        for lag in as_list(lags)
    )
    if len(set(listed)) < len(listed) or len(listed) < least:
        raise InputError(
            f"{name} must list each lag once, such as [1, 12], not {list(listed)}."
        )
    return listed


def check_level(level: Any) -> None:
    if not 1 <= number("level", level) < 100:
        raise InputError(
            f"level is a percentage from 1 to below 100, such as 95, not {level!r}."
        )


def check_workers(workers: Any) -> None:
    if whole_number("workers", workers, least=-64, most=1024) == 0:
        raise InputError(
            "workers must be a number of processes, or -1 for one per core, not 0."
        )
