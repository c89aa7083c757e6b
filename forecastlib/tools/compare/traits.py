"""Step 3: what `compare` reads off a series before it chooses.

Only the values count, never a name or a unit.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy import ndimage, stats

from forecastlib.series import Array, is_constant
from forecastlib.tools.compare.seasonal_curve import LONGEST_SEASON, SeasonalCurve
from forecastlib.tools.compare.short_series import season_and_line

LEAST_SWING = 0.25  # the standard deviation, as a share of the mean

Stretch = tuple[object, object]  # a first and a last date


@dataclass(frozen=True)
class Traits:
    """A series, and what was read off it.

    Attributes:
        like_rain: The answer of `behaves_like_rain`.
        clear_season: The answer of `has_clear_season`.
        clear_season_in_roots: Likewise for the square roots, if it is like rain.
    """

    series: pd.Series
    period: int
    like_rain: bool
    clear_season: bool
    clear_season_in_roots: bool


def read_traits(series: pd.Series, period: int) -> Traits:
    """All that the choice of models, and of the one to recommend, depends on."""
    values = series.to_numpy()
    like_rain = behaves_like_rain(series, period)
    clear_season = has_clear_season(values, period)
    clear_season_in_roots = like_rain and has_clear_season(np.sqrt(values), period)
    return Traits(series, period, like_rain, clear_season, clear_season_in_roots)


def _can_show_a_season(values: Array, period: int) -> bool:
    """Whether there is a season and a half of varying values.

    That is the least that can repeat itself.
    """
    if period <= 1 or period > LONGEST_SEASON:
        return False
    fewest = max(1.5 * period, period + 4)
    return len(values) >= fewest and not is_constant(values)


def _share_on_a_line(values: Array) -> float:
    """The share of the variance that a straight line through time explains."""
    line = stats.linregress(np.arange(len(values)), values)
    return float(line.rvalue**2)


def behaves_like_rain(series: pd.Series, period: int) -> bool:
    """Whether the series is never negative, and swings widely about a steady level."""
    values = series.to_numpy()
    if not _can_show_a_season(values, period) or values.min() < 0:
        return False
    swing = values.std() / values.mean()
    if swing <= LEAST_SWING:
        return False

    curve = SeasonalCurve(period).fit(series).fitted.to_numpy()
    departures = np.sqrt(values) - np.sqrt(curve)
    mean_square = np.mean(departures**2)
    if mean_square < 1e-12 * values.mean():  # the pattern repeats exactly
        return True

    years = np.array_split(departures, max(len(values) // period, 2))
    # With no dry season it may be noisy sales, so its level must be quite still.
    if curve.min() > 0.3 * curve.max():
        trend = stats.linregress(np.arange(len(values)), departures)
        between_years = stats.f_oneway(*years)
        if min(between_years.pvalue, trend.pvalue) < 0.02:
            return False

    # The share of the departures that lasts a whole year. A trend has nearly all of
    # them, and pure noise 1 / period.
    lasting = np.mean([year.mean() ** 2 for year in years]) / mean_square

    # Rain has wet and dry years too. These are the three ways to tell them from a
    # level that has moved for good.
    small_for_the_swing = lasting < min(0.6 * swing, 0.55)
    without_a_trend = lasting < 0.4 and _share_on_a_line(departures) < 0.05
    has_a_low = values.min() < values.mean() / 3
    dips_near_zero = has_a_low and _share_on_a_line(np.sqrt(values)) < 0.5
    one_odd_year_of_few = len(years) < 4 and dips_near_zero and lasting < 0.7
    return bool(small_for_the_swing or without_a_trend or one_odd_year_of_few)


def has_clear_season(values: Array, period: int) -> bool:
    """An F test at 0.1%: does a level for each part of the season add to a line?"""
    if not _can_show_a_season(values, period):
        return False
    standard = (values - values.mean()) / values.std()
    _, left_by_line = season_and_line(standard, 1)
    _, left_by_both = season_and_line(standard, period)
    ss_line = np.sum(left_by_line**2)
    ss_both = np.sum(left_by_both**2)

    # F = ((SS_line - SS_both) / (period - 1)) / (SS_both / df)
    df = len(values) - period - 1
    explained = (ss_line - ss_both) / (period - 1)
    unexplained = ss_both / df + 1e-12
    p = stats.f.sf(explained / unexplained, period - 1, df)
    return bool(p < 0.001)


def unusual_stretches(series: pd.Series, period: int) -> list[Stretch]:
    """The first and last date of each spike or collapse, the largest first.

    One begins or ends abruptly and lies far from the usual trend and season. It must
    do so on logs or square roots too, or else every wet month and every fast-growing
    series would have one.
    """
    if np.count_nonzero(series) < 12 or is_constant(series.to_numpy()):
        return []
    distance, jump = _distances_and_jumps(series, period)

    # A stretch is a run of values over 2.5 standard deviations out. It counts if it
    # reaches 6, and has a jump of 4.
    run_numbers, _ = ndimage.label(distance > 2.5)
    runs = []
    for (run,) in ndimage.find_objects(run_numbers):
        with_its_edges = slice(max(run.start - 1, 0), run.stop)
        if distance[run].max() > 6 and jump[with_its_edges].max() > 4:
            runs.append(run)

    def size(run: slice) -> float:
        return float(distance[run].sum())

    runs.sort(key=size, reverse=True)
    return [(series.index[run.start], series.index[run.stop - 1]) for run in runs]


def _distances_and_jumps(series: pd.Series, period: int) -> tuple[Array, Array]:
    """How far out each value lies, and how far it moves to the next.

    Both are in standard deviations, on the scale where they are least.
    """
    values = series.to_numpy()
    # Beside months that are always dry, any rain would look unusual. So only the
    # wetter ones set the standard.
    telling = values != 0
    if behaves_like_rain(series, period):
        telling &= values >= np.median(values)
    # The median of three values or fewer leaves too little to judge the rest by.
    if len(values) < 4 * period:
        period = 1

    scales = [values]
    if values.min() >= 0:
        scales.append(np.sqrt(values))
    if values.min() > 0:
        scales.append(np.log(values))

    distances = []
    jumps = []
    for scaled in scales:
        departures = _departures(scaled, period)
        distances.append(_in_spreads(departures, telling))
        jumps.append(_in_spreads(np.diff(departures), telling[1:]))
    return np.min(distances, axis=0), np.min(jumps, axis=0)


def _departures(values: Array, period: int) -> Array:
    """What is left after a line and a seasonal pattern, both made of medians."""
    values = (values - values.mean()) / values.std()
    time = np.arange(len(values))
    season = np.zeros(len(values))
    # Repeated medians compare every pair of values, so a long series is thinned.
    every = len(values) // 500 + 1
    for _ in range(2):
        adjusted = values - season
        slope, intercept = stats.siegelslopes(adjusted[::every], time[::every])
        rest = values - intercept - slope * time
        by_month = pd.Series(rest).groupby(time % period)
        season = by_month.transform("median").to_numpy()
    return rest - season


def _in_spreads(departures: Array, telling: NDArray[np.bool_]) -> Array:
    """Each departure's size in standard deviations.

    The standard deviation is judged from the median of the `telling` departures.
    """
    sizes = np.abs(departures)
    spread = np.median(sizes[telling]) / stats.norm.ppf(0.75)
    if spread > 1e-9:
        return sizes / spread
    return np.zeros(len(departures))
