"""What counts as a series. Every public function takes its series through this module.

`dates` understands an index, `alignment` lines two series up, and `datasets` loads the bundled ones.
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
    understood,
)

Array: TypeAlias = NDArray[np.float64]
SeriesLike: TypeAlias = pd.Series | pd.DataFrame | Sequence[float] | NDArray[Any]

_SEASONS = {"Q": 4, "M": 12, "W": 52, "D": 7}


def is_forecast_table(y: Any) -> bool:
    return (
        isinstance(y, pd.DataFrame)
        and "mean" in y
        and any(str(name).startswith("lower") for name in y)
    )


def labelled(y: SeriesLike, like: pd.Index | None = None) -> pd.Series:
    """`y` as floats on periods or whole numbers, in the order given. It may still have gaps and missing values."""
    if is_forecast_table(y):
        raise InputError(
            'This is a forecast with its interval, not one series. Pick the forecast with table["mean"].'
        )
    if hasattr(type(y), "one_step"):
        raise InputError(
            "This is a fit, not a series. Use fit.check_residuals(), or pass fit.residuals, fit.one_step(y) or "
            "fit.forecast(3)."
        )
    if isinstance(y, np.ndarray) and y.ndim == 2:
        y = pd.DataFrame(y)
    if isinstance(y, pd.DataFrame):
        if y.shape[1] == 0:
            raise InputError(
                "The table is empty: it has no columns. Check the columns that you selected."
            )
        if y.shape[1] != 1:
            raise InputError(
                f"Expected one series, but got a table with columns {list(y.columns)}. Pick one column."
            )
        y = y.iloc[:, 0]
    hint = "A series is one row of numbers, such as a list or a pandas Series. For a file, use read_series."
    if not pd.api.types.is_list_like(y, allow_sets=False):
        raise InputError(f"Expected a series, but got {type(y).__name__}. {hint}")
    try:
        series = y if isinstance(y, pd.Series) else pd.Series(y)
        if series.dtype.kind in "bcmM":  # these would turn into numbers without a word
            raise TypeError(f"it holds {series.dtype}")
        values = (
            series.to_numpy()
            if series.dtype == np.float64
            else series.astype(float).to_numpy()
        )
    except (TypeError, ValueError) as error:
        raise InputError(f"These values cannot be used ({error}). {hint}") from error
    if series.empty:
        raise InputError(
            "The series is empty. Check the dates or positions that you selected."
        )
    return pd.Series(
        values, understood(series.index, like), name=series.name, copy=True
    )


def as_series(y: SeriesLike, like: pd.Index | None = None) -> pd.Series:
    """`y` as floats on an unbroken index, oldest first, or else an error that says where it is broken.

    Missing values at the very start are left out: differencing and lags use those up.
    """
    series = labelled(y, like)
    check_unbroken(series.index)
    if lost := int(np.isnan(series.to_numpy()).argmin()):
        series = series.iloc[lost:]
    unusable = ~np.isfinite(series.to_numpy())
    if unusable.any():
        first = int(unusable.argmax())
        value = f"The value at {series.index[first]}"
        if np.isinf(series.iloc[first]):
            count = np.isinf(series).sum()
            raise InputError(
                f"{value} is infinite ({count} in all). Correct it: look for a division by 0 or a log of 0."
            )
        if series.isna().all():
            raise InputError(
                f"{value} is missing, as are all the others. Check the column that you selected."
            )
        raise InputError(
            f"{value} is missing ({series.isna().sum()} in all). {FILL_HINT}"
        )
    return series


def season_length(y: SeriesLike) -> int:
    """Values per season, from the dates: 12 for months, 4 for quarters, 52 for weeks, 7 for days, otherwise 1."""
    index = labelled(y).index
    # Holidays shift a trading series against the week, so it has no fixed season.
    if not has_dates(index) or is_trading_days(index):
        return 1
    return _SEASONS.get(index.freqstr[0], 1)


def chosen_season(y: pd.Series, period: int | None, undated: int = 1) -> int:
    """`period` if it is given. By default it is the season of the dates, or `undated` if there are none."""
    if period is not None:
        return whole_number("period", period)
    season = season_length(y) if has_dates(y.index) else undated
    if (
        undated == 1 < season and len(y) < 3 * season
    ):  # a method that can do without a season may well drop it
        caution(
            f"With under three seasons of {season} values, the season may be missed. Give period= to accept that."
        )
    return season


def require_length(
    series: pd.Series, needed: int, label: str, setting: str = ""
) -> None:
    """`setting` names what the user could lower to need fewer values."""
    if len(series) < needed:
        advice = "Use more data."
        if setting and len(series) > 1:  # no setting is small enough for a single value
            advice = f"Give a smaller {setting}=, or more data."
        found = f"there are {len(series)}"
        if len(series) == 1:
            found = "there is 1"
        raise InputError(
            f"{label} needs at least {needed} values, but {found}. {advice}"
        )


def is_constant(values: Array) -> bool:
    return bool(np.ptp(values) <= 1e-12 * np.abs(values).max())


def require_variation(values: Array, label: str) -> None:
    if is_constant(values):
        raise InputError(
            f"{label} has nothing to work on: every value is {values[0]:g}. "
            "To forecast such a series, use fl.Naive() or fl.Drift()."
        )
