"""The methods that `compare` tries, each set up from the training data alone."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from forecastlib.display.summary import Part
from forecastlib.models.arima import order_search
from forecastlib.models.arima.model import Arima
from forecastlib.models.base import Band, Fit, Model, WrappedFit
from forecastlib.models.benchmarks import Drift, Naive, SeasonalMean
from forecastlib.models.combine import Average, Hybrid, Transformed, _TransformedFit
from forecastlib.models.networks.backprop import Backprop
from forecastlib.models.networks.rbf import Rbf
from forecastlib.models.smoothing import (
    Deseasonalised,
    Ets,
    Theta,
    is_seasonal,
    well_above_zero,
)
from forecastlib.series import Array, SeriesLike, as_series, chosen_season, is_constant
from forecastlib.stats.identify import pacf
from forecastlib.stats.transforms import Log
from forecastlib.tools.compare.bounded_rbf import BoundedRbf
from forecastlib.tools.compare.seasonal_curve import LONGEST_SEASON, SeasonalCurve
from forecastlib.tools.compare.short_series import FixedSeason
from forecastlib.tools.compare.square_root import SquareRoot
from forecastlib.tools.compare.traits import behaves_like_rain, has_clear_season

# Chosen on M3 series other than the benchmark's, and checked on quarterly, annual and tourism series.
COMBINED = ("Theta", "ETS", "ARIMA", "ARIMA, airline")
NETWORKS = ("Backprop", "RBF")
HYBRIDS = ("Hybrid ARIMA-backprop", "Hybrid ARIMA-RBF")
THESIS_METHODS = ("ARIMA", *NETWORKS, *HYBRIDS)
CURVE = "Seasonal curve"
NETWORK_SEEDS = 5


@dataclass(frozen=True)
class _Airline(Model):
    """Box and Jenkins's airline model, on logs for as long as the series stays well above zero."""

    period: int

    @property
    def arima(self) -> Arima:
        if self.period == 1:
            return Arima((0, 1, 1), constant=True, method="exact")
        return Arima((0, 1, 1), (0, 1, 1, self.period), constant=False, method="exact")

    @property
    def label(self) -> str:
        return self.arima.notation

    def _fit(self, train: pd.Series) -> Fit:
        return AirlineFit(self, train)


class AirlineFit(WrappedFit):
    """`inner` is the fit in use. `plain`, which takes no logs, steps in if a later value is zero or negative."""

    def __init__(self, model: _Airline, train: pd.Series) -> None:
        self.plain = model.arima.fit(train)
        on_logs = well_above_zero(train.to_numpy())
        super().__init__(
            model,
            train,
            Transformed(model.arima, Log()).fit(train) if on_logs else self.plain,
        )

    @property
    def label(self) -> str:
        return self.inner.label

    def _one_step(self, values: Array) -> Array:
        forecasts = self.plain._one_step(values)
        # Logs serve up to and including the first value that is not positive; its forecast does not depend on it.
        positive = values
        if values.min() <= 0:
            first_not_positive = np.flatnonzero(values <= 0)[0]
            positive = np.append(values[:first_not_positive], 1.0)
        forecasts[: len(positive)] = self.inner._one_step(positive)
        return forecasts

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        fit = self.inner if values.min() > 0 else self.plain
        return fit._forecast(values, horizon, level)

    def _details(self) -> list[Part]:
        return self.inner._details()


class _OnRoots(Transformed):
    """A model of the square roots. It answers to the model's own names, such as `order`, as on any other series."""

    def _fit(self, train: pd.Series) -> WrappedFit:
        return _OnRootsFit(self, train)

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "model"), name)


class _OnRootsFit(_TransformedFit):
    """Likewise, it answers to the inner fit's names, such as `coefficients`."""

    def __getattr__(self, name: str) -> Any:
        return getattr(object.__getattribute__(self, "inner"), name)


def arima_search(series: pd.Series, period: int) -> order_search.ArimaSearch:
    """The search for `compare`'s ARIMA. `series` is on the scale that the model will see."""
    return _search(tuple(series), period)


@lru_cache(maxsize=2)  # a comparison makes two searches, and its report shows one again
def _search(values: tuple[float, ...], period: int) -> order_search.ArimaSearch:
    return order_search.stepwise_search(
        pd.Series(values), period, has_clear_season(np.array(values), period)
    )


@dataclass(frozen=True)
class _UnchosenArima(Model):
    """Stands for ARIMA where there were too few values to choose its orders."""

    period: int

    @property
    def label(self) -> str:
        return "ARIMA"

    def _fit(self, train: pd.Series) -> Fit:
        return arima_search(train, self.period).chosen.fit(train)


def _arima(series: pd.Series, period: int) -> Model:
    if len(series) < order_search.FEWEST_VALUES:
        return _UnchosenArima(period)
    return arima_search(series, period).chosen


def _benchmarks(series: pd.Series, period: int) -> dict[str, Model]:
    models: dict[str, Model] = {"No change": Naive(), "Drift": Drift()}
    if period == 1:
        return models | {"Mean": SeasonalMean(1)}
    models |= {
        "Seasonal no change": Naive(period),
        "Seasonal mean": SeasonalMean(period),
    }
    if series.min() >= 0 and period <= LONGEST_SEASON:
        models[CURVE] = SeasonalCurve(period)
    return models


def _telling_lags(series: pd.Series, period: int) -> list[int]:
    """Lag 1, and up to three more with the largest significant partial autocorrelations."""
    past_one_season = max(period + 1, 6)
    reach = min(past_one_season, len(series) // 4)
    if reach < 2 or is_constant(series.to_numpy()):
        return [1]
    table = pacf(series, reach).drop(index=1)
    strongest = table.loc[table["significant"], "pacf"].abs().nlargest(3)
    return [1, *sorted(strongest.index.tolist())]


def _networks(series: pd.Series, period: int, seed: int) -> tuple[Backprop, Rbf]:
    d, _ = order_search.differences_needed(series.to_numpy(), period=1)
    difference = min(d, 1)
    lags = _telling_lags(series.diff().iloc[1:] if difference else series, period)
    epochs = int(
        np.clip(100_000 // len(series), 20, 300)
    )  # a long series makes many updates in each epoch
    backprop = Backprop(
        lags,
        3,
        "tanh",
        "linear",
        rate=0.02,
        epochs=epochs,
        seed=seed,
        scale=(-1, 1),
        difference=difference,
    )
    return backprop, BoundedRbf(
        lags, 3 if len(series) < 200 else 8, spread=1, seed=seed, difference=difference
    )


def _season_is_missed(series: pd.Series, period: int) -> bool:
    """The usual test for a season, which Theta uses too, misses even a strong one in a few years of data."""
    return has_clear_season(series.to_numpy(), period) and not is_seasonal(
        series.to_numpy(), period
    )


def _smoothers(series: pd.Series, period: int) -> dict[str, Model]:
    missed = _season_is_missed(series, period)
    # ETS estimates a starting value for each part of the season: too many for weekly data, or for two years of months.
    ets: Model = Ets(period)
    if missed and (
        period > 24 or not order_search.has_room_for_seasonal_terms(len(series), period)
    ):
        ets = FixedSeason(Ets(1), period)
    elif period > 24:
        ets = Deseasonalised(Ets(1), period)
    return {
        "ETS": ets,
        "Theta": FixedSeason(Theta(1), period) if missed else Theta(period),
    }


def _thesis_methods(series: pd.Series, period: int, seed: int) -> dict[str, Model]:
    arima = _arima(series, period)
    backprop, rbf = _networks(series, period, seed)
    backprop_on_residuals = replace(backprop, lags=2, difference=0)
    adjusted = FixedSeason if _season_is_missed(series, period) else Deseasonalised
    return {
        "ARIMA": arima,
        "Backprop": adjusted(Average(backprop.with_seeds(NETWORK_SEEDS)), period),
        "RBF": adjusted(rbf, period),
        "Hybrid ARIMA-backprop": Hybrid(
            arima, Average(backprop_on_residuals.with_seeds(NETWORK_SEEDS))
        ),
        "Hybrid ARIMA-RBF": Hybrid(
            arima, replace(rbf, lags=2, neurons=2, difference=0)
        ),
    }


def candidates(
    train: SeriesLike, period: int | None = None, seed: int = 0
) -> dict[str, Model]:
    """One model of every family, by name, with orders and lags chosen from `train`, and by default its season.

    If the series behaves like rain, ARIMA, the networks and the hybrids all work on its square roots.

    >>> list(fl.candidates(fl.load("global_temperature_2013")))[:4]
    ['No change', 'Drift', 'Mean', 'ARIMA']
    """
    series = as_series(train)
    period = chosen_season(series, period)
    if behaves_like_rain(series, period):
        of_roots = _thesis_methods(SquareRoot().apply(series), period, seed)
        methods: dict[str, Model] = {
            name: _OnRoots(model, SquareRoot()) for name, model in of_roots.items()
        }
    else:
        methods = _thesis_methods(series, period, seed)
    arimas = {"ARIMA": methods.pop("ARIMA"), "ARIMA, airline": _Airline(period)}
    return _benchmarks(series, period) | arimas | _smoothers(series, period) | methods
