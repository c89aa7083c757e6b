"""Step 1: refuse at once what would otherwise fail after all the fitting."""

import pandas as pd

from forecastlib.argument_checks import check_level, check_workers, whole_number
from forecastlib.errors import InputError, collecting_cautions
from forecastlib.series import (
    SeriesLike,
    as_series,
    labelled,
    require_length,
    season_length,
)
from forecastlib.series.dates import future_index
from forecastlib.tools.compare.seasonal_curve import LONGEST_SEASON
from forecastlib.tools.date_range import between

LONGEST_HORIZON = 10_000
LARGEST_VALUE = 1e100  # squares of squares are taken, and must not overflow


def series_to_use(
    y: SeriesLike, start: object, end: object
) -> tuple[pd.Series, list[str]]:
    """The values from `start` to `end`, and any cautions about their dates."""
    with collecting_cautions() as about_dates:
        kept = between(labelled(y), start, end)
        series = as_series(kept)
    return series, about_dates


def period_to_use(series: pd.Series, period: int | None) -> int:
    """The length of the season: the one given, or else that of the dates."""
    if period is None:
        return season_length(series)
    return whole_number("period", period, most=LONGEST_SEASON)


def check_inputs(
    series: pd.Series, horizon: int, level: float, seed: int, workers: int
) -> None:
    """Raise an `InputError` for a setting or a series that cannot be worked with."""
    check_level(level)
    whole_number("seed", seed, least=0, most=2**32 - 1)
    check_workers(workers)
    steps = whole_number("horizon", horizon, most=LONGEST_HORIZON)
    future_index(series.index, steps)  # refuses dates past the year 9999
    require_length(series, 4, "A comparison")
    size = series.abs().max()
    too_small = size != 0 and size < 1 / LARGEST_VALUE
    if too_small or size > LARGEST_VALUE:
        raise InputError(
            "The largest value must be between 1e-100 and 1e100 in size, "
            f"not {size:g}. Change the unit."
        )
