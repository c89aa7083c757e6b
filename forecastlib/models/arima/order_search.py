"""Searches for ARIMA's orders: our own quick one, and pmdarima's.

Each returns a model that is not yet fitted.
"""

import warnings
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from statsmodels.tools.sm_exceptions import InterpolationWarning
from statsmodels.tsa.seasonal import STL
from statsmodels.tsa.stattools import kpss

from forecastlib.display.progress import working
from forecastlib.errors import InputError
from forecastlib.models.arima.fit import ArimaFit
from forecastlib.models.arima.model import Arima
from forecastlib.other_libraries import naming_our_arguments
from forecastlib.series import (
    Array,
    SeriesLike,
    as_series,
    chosen_season,
    is_constant,
    require_length,
)
from forecastlib.stats.identify import as_tuple

FEWEST_VALUES = 6
NEAR_UNIT_CIRCLE = 1.01
STRONG_SEASON = 0.64
KPSS_AT_5_PER_CENT = 0.463

# The stepwise search writes a model as five orders: p, q, P, Q, and 1 for a constant.
Orders = tuple[int, ...]
STARTS = np.array(
    [
        [0, 0, 0, 0, 1],
        [0, 0, 0, 0, 0],
        [1, 0, 1, 0, 1],
        [0, 1, 0, 1, 1],
        [2, 2, 1, 1, 1],
    ]
)
# A move changes one order, or p and q together, or P and Q together.
_MOVES_UP = np.array(
    [
        [1, 0, 0, 0, 0],
        [0, 1, 0, 0, 0],
        [0, 0, 1, 0, 0],
        [0, 0, 0, 1, 0],
        [0, 0, 0, 0, 1],
        [1, 1, 0, 0, 0],
        [1, -1, 0, 0, 0],
        [0, 0, 1, 1, 0],
        [0, 0, 1, -1, 0],
    ]
)
MOVES = np.concatenate((_MOVES_UP, -_MOVES_UP))


def seasonal_strength(values: Array, period: int) -> float:
    """The share of the detrended variance that the season explains.

    It is 1 - var(remainder) / var(remainder + season) (Wang, Smith and Hyndman, 2006).
    """
    decomposed = STL(values, period, seasonal=11, seasonal_deg=0).fit()
    remainder = decomposed.resid
    detrended = remainder + decomposed.seasonal
    detrended_variance = max(detrended.var(), 1e-12 * values.var())
    return float(1 - remainder.var() / detrended_variance)


def has_room_for_seasonal_terms(length: int, period: int) -> bool:
    """Whether there is a season, and the series holds two of them and six values."""
    return period > 1 and length >= 2 * period + 6


def kpss_statistic(values: Array) -> float:
    """Kwiatkowski and others' (1992) test of a steady level. Large says unsteady."""
    lags = int(3 * np.sqrt(len(values)) / 13)  # as in R's `ndiffs`
    with warnings.catch_warnings():
        # The warning is about the p value, which is not used.
        warnings.simplefilter("ignore", InterpolationWarning)
        statistic = as_tuple(kpss, values, nlags=lags)[0]
    return float(statistic)


def differences_needed(values: Array, period: int) -> tuple[int, int]:
    """d and D, by the rules of R's `auto.arima`.

    D is 1 if the season is strong. Then d comes from repeated KPSS tests.
    """
    if is_constant(values):
        return 0, 0

    seasonal_d = 0
    has_room = has_room_for_seasonal_terms(len(values), period)
    if has_room and seasonal_strength(values, period) > STRONG_SEASON:
        values = values[period:] - values[:-period]
        seasonal_d = 1

    d = 0
    while d + seasonal_d < 2 and len(values) > 5 and not is_constant(values):
        if kpss_statistic(values) < KPSS_AT_5_PER_CENT:
            break
        values = np.diff(values)
        d += 1
    return d, seasonal_d


class ArimaSearch(NamedTuple):
    """What a search found.

    Attributes:
        chosen: The model that it chose.
        tried: Every model that it tried, with its fit or the reason for having none.
    """

    chosen: Arima
    tried: dict[Arima, ArimaFit | InputError]


def stepwise_search(
    series: pd.Series, period: int, clear_season: bool = False
) -> ArimaSearch:
    """The search behind `search_arima`: move to the best neighbour while AICc falls.

    A series that is too short for seasonal terms is searched without a season, unless
    `clear_season` says that it has one. It then gets a seasonal difference.
    """
    require_length(series, FEWEST_VALUES, "An ARIMA search")
    most_seasonal = 0
    if has_room_for_seasonal_terms(len(series), period):
        most_seasonal = 1
        d, seasonal_d = differences_needed(series.to_numpy(), period)
    elif clear_season:
        d = 0
        seasonal_d = 1
    else:
        period = 1
        d, seasonal_d = differences_needed(series.to_numpy(), period)

    most_constants = 1
    if d + seasonal_d >= 2:
        most_constants = 0  # after two differences, a constant is a curving trend
    highest_orders = (3, 3, most_seasonal, most_seasonal, most_constants)
    tried: dict[Arima, ArimaFit | InputError] = {}

    def model_of(orders: Orders) -> Arima:
        p, q, seasonal_p, seasonal_q, constant = orders
        seasonal = (seasonal_p, seasonal_d, seasonal_q, period)
        return Arima((p, d, q), seasonal, bool(constant), "exact")

    @cache  # so that no model is fitted twice
    def aicc_of(orders: Orders) -> float:
        """The model's AICc, or infinity if it is not to be chosen."""
        model = model_of(orders)
        try:
            fit = model.fit(series)
        except InputError as error:  # too many terms for this series
            tried[model] = error
            return np.inf
        tried[model] = fit
        if fit.edges(NEAR_UNIT_CIRCLE):
            return np.inf
        return fit.aicc

    def best_of(rows: Array) -> Orders:
        """The row of orders with the least AICc, once each is held within limits."""
        allowed = np.clip(rows, 0, highest_orders)
        candidates = [tuple(row) for row in allowed.tolist()]
        return min(candidates, key=aicc_of)

    best = best_of(STARTS)
    while True:
        neighbour = best_of(np.array(best) + MOVES)
        if aicc_of(neighbour) >= aicc_of(best):
            return ArimaSearch(model_of(best), tried)
        best = neighbour


@naming_our_arguments
def search_arima(train: SeriesLike, period: int | None = None) -> Arima:
    """The model that Hyndman and Khandakar's stepwise search by AICc picks.

    It uses forecastlib's own likelihood, and takes a fraction of a second. It tries p
    and q up to 3, and P and Q up to 1, and passes over fits with a root near the unit
    circle. By default the season is that of the dates.

    >>> fl.search_arima(fl.load("global_temperature_2013")).order[1]
    1
    """
    series = as_series(train)
    season = chosen_season(series, period)
    return stepwise_search(series, season).chosen


@naming_our_arguments
def auto_arima(train: SeriesLike, period: int | None = None) -> Arima:
    """The orders and constant that pmdarima's `auto_arima` picks with its defaults.

    Seasonal searches take seconds. By default the season is that of the dates, if there
    are three seasons of them.
    """
    import pmdarima

    series = as_series(train)
    values = series.to_numpy()
    season = chosen_season(series, period)
    if period is None and len(values) < 3 * season:
        season = 1
    if is_constant(values):  # pmdarima would leave out the constant, and so forecast 0
        return Arima(constant=True, method="exact")

    # pmdarima's choice goes astray on very large or small numbers, so the decimal point
    # is moved to a standard place.
    power_of_ten = 10 ** np.ceil(np.log10(series.std()))
    values = (values / power_of_ten).round(10)
    try:
        with working("Searching with pmdarima"):
            chosen = pmdarima.auto_arima(
                values, m=season, seasonal=season > 1, error_action="ignore"
            )
    except (ValueError, IndexError) as error:
        require_length(series, FEWEST_VALUES, "An ARIMA search")
        problem = f"pmdarima found no model for these {len(values)} values."
        raise InputError(f"{problem} Try fl.search_arima.") from error

    p, d, q = map(int, chosen.order)
    seasonal = None
    if season > 1:
        seasonal_p, seasonal_d, seasonal_q, season = map(int, chosen.seasonal_order)
        seasonal = (seasonal_p, seasonal_d, seasonal_q, season)
    return Arima((p, d, q), seasonal, bool(chosen.with_intercept), "exact")
