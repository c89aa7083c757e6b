"""What `compare` reads off a series before it chooses. Only the values count, never a name or a unit."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import ndimage, stats

from forecastlib.series import Array, is_constant
from forecastlib.tools.compare.seasonal_curve import LONGEST_SEASON, SeasonalCurve
from forecastlib.tools.compare.short_series import season_and_line

LEAST_SWING = 0.25  # the standard deviation, as a share of the mean


def _shows_a_season(values: Array, period: int) -> bool:
    """Whether there is a season and a half of varying values, which is the least that can repeat itself."""
    has_season = period > 1 and period <= LONGEST_SEASON
    return (
        has_season
        and len(values) >= max(1.5 * period, period + 4)
        and not is_constant(values)
    )


def _share_on_a_line(values: Array) -> float:
    """The share of the variance that a straight line through time explains."""
    return float(stats.linregress(np.arange(len(values)), values).rvalue ** 2)


def behaves_like_rain(series: pd.Series, period: int) -> bool:
    """Whether the series is never negative, and swings widely for its size about a steady level."""
    values = series.to_numpy()
    if not _shows_a_season(values, period) or values.min() < 0:
        return False
    swing = values.std() / values.mean()
    if swing <= LEAST_SWING:
        return False
    curve = SeasonalCurve(period).fit(series).fitted.to_numpy()
    departures = np.sqrt(values) - np.sqrt(curve)
    if np.mean(departures**2) < 1e-12 * values.mean():  # the pattern repeats exactly
        return True
    years = np.array_split(departures, max(len(values) // period, 2))
    # The share of the departures that lasts a whole year. A trend has nearly all of them, and pure noise 1 / period.
    lasting = np.mean([year.mean() ** 2 for year in years]) / np.mean(departures**2)
    if (
        curve.min() > 0.3 * curve.max()
    ):  # with no dry season it may be noisy sales, so its level must be quite still
        trend = stats.linregress(np.arange(len(values)), departures)
        if min(stats.f_oneway(*years).pvalue, trend.pvalue) < 0.02:
            return False

    # Rain has wet and dry years too. These are the three ways to tell them from a level that has moved for good.
    small_for_the_swing = lasting < min(0.6 * swing, 0.55)
    without_a_trend = lasting < 0.4 and _share_on_a_line(departures) < 0.05
    dips_near_zero = (
        values.min() < values.mean() / 3 and _share_on_a_line(np.sqrt(values)) < 0.5
    )
    one_odd_year_of_few = len(years) < 4 and dips_near_zero and lasting < 0.7
    return bool(small_for_the_swing or without_a_trend or one_odd_year_of_few)


def has_clear_season(values: Array, period: int) -> bool:
    """An F test at 0.1%: does a level for each part of the season add to a straight line?"""
    if not _shows_a_season(values, period):
        return False
    standard = (values - values.mean()) / values.std()
    without, within = (
        np.sum(season_and_line(standard, length)[1] ** 2) for length in (1, period)
    )
    df = len(values) - period - 1
    statistic = (without - within) / (period - 1) / (within / df + 1e-12)
    return bool(stats.f.sf(statistic, period - 1, df) < 0.001)


def _in_spreads(departures: Array, telling: NDArray[np.bool_]) -> Array:
    """Each departure's size in standard deviations, judged from the median of the `telling` ones."""
    typical = np.median(np.abs(departures[telling])) / stats.norm.ppf(0.75)
    return np.abs(departures) / typical if typical > 1e-9 else np.zeros(len(departures))


def _departures(values: Array, period: int) -> Array:
    """What is left after a line and a seasonal pattern that are both made of medians."""
    time, season = np.arange(len(values)), np.zeros(len(values))
    values = (values - values.mean()) / values.std()
    sample = slice(
        None, None, len(values) // 500 + 1
    )  # repeated medians compare every pair of values
    for _ in range(2):
        slope, intercept = stats.siegelslopes((values - season)[sample], time[sample])
        rest = values - intercept - slope * time
        season = pd.Series(rest).groupby(time % period).transform("median").to_numpy()
    return rest - season


def unusual_stretches(series: pd.Series, period: int) -> list[tuple[object, object]]:
    """The first and last date of each spike or collapse, the largest first.

    One begins or ends abruptly and lies far from the usual trend and season. It must do so on logs or square roots too,
    or else every wet month and every fast-growing series would have one.
    """
    values = series.to_numpy()
    if np.count_nonzero(values) < 12 or is_constant(values):
        return []
    # Beside months that are always dry, any rain would look unusual. So only the wetter ones set the standard.
    telling = values != 0
    if behaves_like_rain(series, period):
        telling &= values >= np.median(values)
    if (
        len(values) < 4 * period
    ):  # the median of three values or fewer leaves too little to judge the rest by
        period = 1
    scales = [values]
    if values.min() >= 0:
        scales += [np.sqrt(values)] + ([np.log(values)] if values.min() > 0 else [])
    departures = [_departures(scale, period) for scale in scales]
    distance = np.min([_in_spreads(each, telling) for each in departures], axis=0)
    jump = np.min(
        [_in_spreads(np.diff(each), telling[1:]) for each in departures], axis=0
    )
    # A stretch is a run of values over 2.5 standard deviations out. It counts if it reaches 6, and has a jump of 4.
    runs = [run for (run,) in ndimage.find_objects(ndimage.label(distance > 2.5)[0])]
    runs = [
        run
        for run in runs
        if distance[run].max() > 6 and jump[max(run.start - 1, 0) : run.stop].max() > 4
    ]
    runs.sort(key=lambda run: -distance[run].sum())
    return [(series.index[run.start], series.index[run.stop - 1]) for run in runs]
