"""What counts as a series. Every public function takes its series through here.

`labels` reads an index, `dates` checks and continues it, `alignment` lines two series
up, and `datasets` loads the bundled ones.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from forecastlib.argument_checks import whole_number
from forecastlib.errors import InputError, caution
from forecastlib.series.dates import (
    FILL_HINT,
    check_unbroken,
    has_dates,
    is_trading_days,
)
from forecastlib.series.labels import understood

Array: TypeAlias = NDArray[np.float64]
SeriesLike: TypeAlias = pd.Series | pd.DataFrame | Sequence[float] | NDArray[Any]

_SEASONS = {"Q": 4, "M": 12, "W": 52, "D": 7}
_SERIES_HINT = (
    "A series is one row of numbers, such as a list or a pandas Series. "
    "For a file, use read_series."
)


def is_forecast_table(y: Any) -> bool:
    """Whether `y` is a table of forecasts with the ends of their interval."""
    if not isinstance(y, pd.DataFrame) or "mean" not in y:
        return False
    return any(str(name).startswith("lower") for name in y)


def labelled(y: SeriesLike, like: pd.Index | None = None) -> pd.Series:
    """`y` as floats on periods or whole numbers, in the order given.

    It may still have gaps and missing values.
    """
    y = _one_column(y)
    try:
        if isinstance(y, pd.Series):
            series = y
        else:
            series = pd.Series(y)
        # Booleans, complex numbers, durations and dates would turn into numbers
        # without a word.
        if series.dtype.kind in "bcmM":
            raise TypeError(f"it holds {series.dtype}")
        if series.dtype != np.float64:
            series = series.astype(float)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"These values cannot be used ({error}). {_SERIES_HINT}"
        ) from error
    if series.empty:
        raise InputError(
            "The series is empty. Check the dates or positions that you selected."
        )
    index = understood(series.index, like)
    return pd.Series(series.to_numpy(), index, name=series.name, copy=True)


def _one_column(y: SeriesLike) -> SeriesLike:
    """`y` itself, or the only column of a table. Whatever is no series is refused."""
    if is_forecast_table(y):
        raise InputError(
            "This is a forecast with its interval, not one series. "
            'Pick the forecast with table["mean"].'
        )
    if hasattr(type(y), "one_step"):
        raise InputError(
            "This is a fit, not a series. Use fit.check_residuals(), "
            "or pass fit.residuals, fit.one_step(y) or fit.forecast(3)."
        )
    if isinstance(y, np.ndarray) and y.ndim == 2:
        y = pd.DataFrame(y)
    if isinstance(y, pd.DataFrame):
        if len(y.columns) == 0:
            raise InputError(
                "The table is empty: it has no columns. "
                "Check the columns that you selected."
            )
        if len(y.columns) > 1:
            raise InputError(
                f"Expected one series, but got a table with columns {list(y.columns)}. "
                "Pick one column."
            )
        return y.iloc[:, 0]
    if not pd.api.types.is_list_like(y, allow_sets=False):
        raise InputError(
            f"Expected a series, but got {type(y).__name__}. {_SERIES_HINT}"
        )
    return y


def as_series(y: SeriesLike, like: pd.Index | None = None) -> pd.Series:
    """`y` as floats on an unbroken index, oldest first.

    Otherwise an error says where it is broken. Missing values at the very start are
    left out: differencing and lags use those up.
    """
    series = labelled(y, like)
    check_unbroken(series.index)
    is_missing = np.isnan(series.to_numpy())
    first_present = int(is_missing.argmin())
    if first_present > 0:
        series = series.iloc[first_present:]
    _require_finite(series)
    return series


def _require_finite(series: pd.Series) -> None:
    """Refuse the first value that is missing or infinite."""
    unusable = ~np.isfinite(series.to_numpy())
    if not unusable.any():
        return
    first = int(unusable.argmax())
    date = series.index[first]
    if np.isinf(series.iloc[first]):
        count = np.isinf(series).sum()
        raise InputError(
            f"The value at {date} is infinite ({count} in all). "
            "Correct it: look for a division by 0 or a log of 0."
        )
    count = series.isna().sum()
    if count == len(series):
        raise InputError(
            f"The value at {date} is missing, as are all the others. "
            "Check the column that you selected."
        )
    raise InputError(f"The value at {date} is missing ({count} in all). {FILL_HINT}")


def season_length(y: SeriesLike) -> int:
    """The number of values in a season, from the dates.

    It is 12 for months, 4 for quarters, 52 for weeks, 7 for days, and otherwise 1.
    """
    index = labelled(y).index
    # Holidays shift a trading series against the week, so it has no fixed season.
    if not has_dates(index) or is_trading_days(index):
        return 1
    return _SEASONS.get(index.freqstr[0], 1)


def chosen_season(y: pd.Series, period: int | None, undated: int = 1) -> int:
    """`period` if given, else the season of the dates, or `undated` without dates."""
    if period is not None:
        return whole_number("period", period)
    if not has_dates(y.index):
        return undated
    season = season_length(y)
    # A method that can do without a season may well drop it.
    season_is_optional = undated == 1
    if season_is_optional and season > 1 and len(y) < 3 * season:
        caution(
            f"With under three seasons of {season} values, the season may be missed. "
            "Give period= to accept that."
        )
    return season


def require_length(
    series: pd.Series, needed: int, label: str, setting: str = ""
) -> None:
    """Refuse a series that is too short for the method called `label`.

    `setting` names what the user could lower to need fewer values.
    """
    if len(series) >= needed:
        return
    advice = "Use more data."
    if setting and len(series) > 1:  # no setting is small enough for a single value
        advice = f"Give a smaller {setting}=, or more data."
    found = f"there are {len(series)}"
    if len(series) == 1:
        found = "there is 1"
    raise InputError(f"{label} needs at least {needed} values, but {found}. {advice}")


def is_constant(values: Array) -> bool:
    """Whether the values differ by no more than rounding."""
    spread = np.ptp(values)  # the largest less the smallest
    return bool(spread <= 1e-12 * np.abs(values).max())


def require_variation(values: Array, label: str) -> None:
    """Refuse values that are all the same, for the method called `label`."""
    if is_constant(values):
        raise InputError(
            f"{label} has nothing to work on: every value is {values[0]:g}. "
            "To forecast such a series, use fl.Naive() or fl.Drift()."
        )
