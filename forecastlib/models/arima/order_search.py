"""Searches for ARIMA's orders: our own quick one, and pmdarima's. Each returns a model that is not yet fitted."""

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


def seasonal_strength(values: Array, period: int) -> float:
    """The share of the detrended variance that the season explains (Wang, Smith and Hyndman, 2006)."""
    parts = STL(values, period, seasonal=11, seasonal_deg=0).fit()
    return float(
        1
        - parts.resid.var()
        / max((parts.resid + parts.seasonal).var(), 1e-12 * values.var())
    )


def has_room_for_seasonal_terms(length: int, period: int) -> bool:
    return period > 1 and length >= 2 * period + 6


def kpss_statistic(values: Array) -> float:
    """Kwiatkowski and others' (1992) test of a steady level, with the lags of R's `ndiffs`."""
    with warnings.catch_warnings():
        warnings.simplefilter(
            "ignore", InterpolationWarning
        )  # it is about the p value, which is not used
        return float(
            as_tuple(kpss, values, nlags=int(3 * np.sqrt(len(values)) / 13))[0]
        )


def differences_needed(values: Array, period: int) -> tuple[int, int]:
    """d by repeated KPSS tests, and D = 1 if the season is strong: the rules of R's `auto.arima`."""
    if is_constant(values):
        return 0, 0
    d, seasonal_d = 0, 0
    if (
        has_room_for_seasonal_terms(len(values), period)
        and seasonal_strength(values, period) > STRONG_SEASON
    ):
        values, seasonal_d = values[period:] - values[:-period], 1
    while d + seasonal_d < 2 and len(values) > 5 and not is_constant(values):
        if kpss_statistic(values) < KPSS_AT_5_PER_CENT:
            break
        values, d = np.diff(values), d + 1
    return d, seasonal_d


class ArimaSearch(NamedTuple):
    """The model that a search chose, and every model that it tried, each with its fit or the reason for having none."""

    chosen: Arima
    tried: dict[Arima, ArimaFit | InputError]


def stepwise_search(
    series: pd.Series, period: int, clear_season: bool = False
) -> ArimaSearch:
    """The search behind `search_arima`.

    A series that is too short for seasonal terms is searched without a season, unless `clear_season` says that it has
    one. It then gets a seasonal difference.
    """
    require_length(series, FEWEST_VALUES, "An ARIMA search")
    seasonal_terms = has_room_for_seasonal_terms(len(series), period)
    if clear_season and not seasonal_terms:
        d, seasonal_d = 0, 1
    else:
        period = period if seasonal_terms else 1
        d, seasonal_d = differences_needed(series.to_numpy(), period)
    most_seasonal = 1 if seasonal_terms else 0
    most_constants = (
        1 if d + seasonal_d < 2 else 0
    )  # after two differences, a constant is a curving trend
    most = (
        3,
        3,
        most_seasonal,
        most_seasonal,
        most_constants,
    )  # each tuple of orders is p, q, P, Q and the constant
    tried: dict[Arima, ArimaFit | InputError] = {}

    def model(orders: tuple[int, ...]) -> Arima:
        p, q, seasonal_p, seasonal_q, constant = orders
        return Arima(
            (p, d, q),
            (seasonal_p, seasonal_d, seasonal_q, period),
            bool(constant),
            "exact",
        )

    @cache
    def aicc(orders: tuple[int, ...]) -> float:
        try:
            fit = tried[model(orders)] = model(orders).fit(series)
        except InputError as error:  # too many terms for this series
            tried[model(orders)] = error
            return np.inf
        return np.inf if fit.edges(NEAR_UNIT_CIRCLE) else fit.aicc

    def allowed(orders: Array) -> tuple[int, ...]:
        return tuple(np.clip(orders, 0, most).tolist())

    starts = [
        (0, 0, 0, 0, 1),
        (0, 0, 0, 0, 0),
        (1, 0, 1, 0, 1),
        (0, 1, 0, 1, 1),
        (2, 2, 1, 1, 1),
    ]
    one_at_a_time = np.eye(5, dtype=int)
    in_pairs = [[1, 1, 0, 0, 0], [1, -1, 0, 0, 0], [0, 0, 1, 1, 0], [0, 0, 1, -1, 0]]
    moves = np.vstack([one_at_a_time, in_pairs])
    best = min((allowed(np.array(start)) for start in starts), key=aicc)
    while True:
        neighbour = min((allowed(best + move) for move in [*moves, *-moves]), key=aicc)
        if aicc(neighbour) >= aicc(best):
            return ArimaSearch(model(best), tried)
        best = neighbour


@naming_our_arguments
def search_arima(train: SeriesLike, period: int | None = None) -> Arima:
    """Hyndman and Khandakar's stepwise search by AICc, on forecastlib's own likelihood, in a fraction of a second.

    It tries p and q up to 3, and P and Q up to 1, and passes over fits with a root near the unit circle. By default
    the season is that of the dates.

    >>> fl.search_arima(fl.load("global_temperature_2013")).order[1]
    1
    """
    series = as_series(train)
    return stepwise_search(series, chosen_season(series, period)).chosen


@naming_our_arguments
def auto_arima(train: SeriesLike, period: int | None = None) -> Arima:
    """The orders and constant that pmdarima's `auto_arima` picks with its defaults. Seasonal searches take seconds.

    By default the season is that of the dates, if there are three seasons of them.
    """
    import pmdarima

    series = as_series(train)
    values, season = series.to_numpy(), chosen_season(series, period)
    season = 1 if period is None and len(values) < 3 * season else season
    if is_constant(values):  # pmdarima would leave out the constant, and so forecast 0
        return Arima(constant=True, method="exact")
    # pmdarima's choice goes astray on very large or small numbers, so the decimal point is moved to a standard place.
    values = (values / 10 ** np.ceil(np.log10(series.std()))).round(10)
    try:
        with working("Searching with pmdarima"):
            chosen = pmdarima.auto_arima(
                values, m=season, seasonal=season > 1, error_action="ignore"
            )
    except (ValueError, IndexError) as error:
        require_length(series, FEWEST_VALUES, "An ARIMA search")
        problem = f"pmdarima found no model for these {len(values)} values."
        raise InputError(f"{problem} Try fl.search_arima.") from error
    seasonal = tuple(map(int, chosen.seasonal_order)) if season > 1 else None
    return Arima(
        tuple(map(int, chosen.order)), seasonal, bool(chosen.with_intercept), "exact"
    )  # type: ignore[arg-type]
