"""What counts as a series: checking one, and continuing its dates."""

from __future__ import annotations

from collections.abc import Sequence
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecastlib.errors import InputError

Array: TypeAlias = NDArray[np.float64]
SeriesLike: TypeAlias = pd.Series | Sequence[float] | Array

_FILL_HINT = 'Fill it in, or read the file with --fill linear (fill="linear" in Python).'
# Frequency, and the range of days between neighbours that suggests it.
_SPACINGS = (("D", 1, 4), ("W", 5, 10), ("M", 28, 45), ("Q", 85, 135), ("Y", 360, 550))
_SEASONS = {"Q": 4, "M": 12, "W": 52}


def as_series(y: SeriesLike) -> pd.Series:
    """Return `y` as floats on an unbroken index, or say where it is broken."""
    if isinstance(y, pd.DataFrame):
        if y.shape[1] != 1:
            raise InputError(f"Expected one series, but got a table with columns {list(y.columns)}. Pick one column.")
        y = y.iloc[:, 0]
    try:
        series = pd.Series(y, dtype=float, copy=True)
    except (TypeError, ValueError) as error:
        raise InputError(f"A series is one row of numbers ({error}). For a file, use read_series.") from error
    if series.empty:
        raise InputError("The series is empty. Check the dates or positions that you selected.")
    series.index = _as_periods(series.index)
    _check_unbroken(series.index)
    unusable = ~np.isfinite(series.to_numpy())
    if unusable.any():
        first = int(unusable.argmax())
        problem = "missing" if np.isnan(series.iloc[first]) else "infinite"
        raise InputError(f"The value at {series.index[first]} is {problem} ({unusable.sum()} in all). {_FILL_HINT}")
    return series


def _as_periods(index: pd.Index) -> pd.Index:
    if isinstance(index, pd.PeriodIndex) or pd.api.types.is_integer_dtype(index):
        return index
    if not isinstance(index, pd.DatetimeIndex):
        try:
            index = pd.to_datetime(index.astype(str), format="ISO8601")
        except ValueError:
            return pd.RangeIndex(len(index))
    index = index.tz_localize(None)
    days = np.median(np.diff(index.sort_values()) / np.timedelta64(1, "D")) if len(index) > 1 else 1
    for frequency, shortest, longest in _SPACINGS:
        if shortest <= days <= longest:
            return index.to_period(frequency)
    raise InputError("The dates are not daily, weekly, monthly, quarterly or annual. Pass the values alone (y.values).")


def _check_unbroken(index: pd.Index) -> None:
    steps = np.diff(index.asi8 if isinstance(index, pd.PeriodIndex) else index.to_numpy(dtype=np.int64))
    if (steps <= 0).any():
        date = index[int((steps <= 0).argmax()) + 1]
        raise InputError(f"{date} is repeated or out of order. Sort the series oldest first, one value per date.")
    if (steps > 1).any() and len(_open_weekdays(index)) == 7:
        raise InputError(f"There is no value for {index[int((steps > 1).argmax())] + 1}. {_FILL_HINT}")


def _open_weekdays(index: pd.Index) -> list[int]:
    """Weekdays (Monday is 0) that have data. A daily series that skips its weekends is one of trading days."""
    if not isinstance(index, pd.PeriodIndex) or index.freqstr != "D":
        return list(range(7))
    calendar = pd.period_range(index[0], index[-1])
    had, passed = (np.bincount(days.day_of_week, minlength=7) for days in (index, calendar))
    closed = [day for day in (5, 6) if had[day] < passed[day] / 4]
    return [day for day in range(7) if day not in closed]


def future_index(index: pd.Index, horizon: int) -> pd.Index:
    """The next `horizon` dates. Trading days skip weekends; future holidays are not known."""
    if not isinstance(index, pd.PeriodIndex):
        return pd.RangeIndex(index[-1] + 1, index[-1] + 1 + horizon, name=index.name)
    weekdays = _open_weekdays(index)
    dates = pd.period_range(index[-1] + 1, periods=2 * horizon + 2, name=index.name)
    return (dates if len(weekdays) == 7 else dates[dates.day_of_week.isin(weekdays)])[:horizon]


def season_length(y: pd.Series) -> int:
    """Values per season, from the dates: 12 for months, 4 for quarters, 52 for weeks, 7 for days, otherwise 1."""
    if not isinstance(y.index, pd.PeriodIndex):
        return 1
    if y.index.freqstr == "D":
        # Holidays shift a trading series against the week, so it has no fixed season.
        return 7 if len(_open_weekdays(y.index)) == 7 else 1
    return _SEASONS.get(y.index.freqstr[0], 1)


def whole_number(name: str, value: Any, least: int = 1) -> int:
    """Check a setting that counts something."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    return int(value)


def lag_list(name: str, lags: int | Sequence[int], least: int = 0) -> tuple[int, ...]:
    """A count means every lag up to it; a list means those lags alone."""
    if not isinstance(lags, Sequence | np.ndarray) or isinstance(lags, str):
        return tuple(range(1, whole_number(name, lags, least) + 1))
    listed = tuple(whole_number(f"Each lag in {name}", lag) for lag in lags)
    if len(set(listed)) < len(listed) or len(listed) < least:
        raise InputError(f"{name} must list each lag once, such as [1, 12], not {list(listed)}.")
    return listed


def one_of(name: str, value: Any, choices: Any) -> None:
    """Check a setting that names a choice."""
    if value not in choices:
        raise InputError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")


def require_length(series: pd.Series, needed: int, label: str) -> None:
    if len(series) < needed:
        raise InputError(
            f"{label} needs at least {needed} values, but there are {len(series)}. Use more data or a smaller model."
        )


def is_constant(values: Array) -> bool:
    return bool(np.ptp(values) <= 1e-12 * np.abs(values).max())


def require_variation(values: Array, label: str) -> None:
    if is_constant(values):
        raise InputError(
            f"{label} has nothing to work on: every value is {values[0]:g}. Use Naive() or Drift() for such a series."
        )
