"""The methods that `compare` tries, each set up from the training data alone."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from forecastlib.models.arima.automatic import differences_needed, search_arima
from forecastlib.models.arima.model import Arima
from forecastlib.models.base import Band, Fit, Model
from forecastlib.models.benchmarks import Drift, Naive, SeasonalMean
from forecastlib.models.combine import Average, Hybrid, Transformed
from forecastlib.models.networks.backprop import Backprop
from forecastlib.models.networks.rbf import Rbf
from forecastlib.models.smoothing import Deseasonalised, Ets, Theta, well_above_zero
from forecastlib.series import Array, SeriesLike, as_series, is_constant
from forecastlib.stats.identify import pacf
from forecastlib.stats.transforms import Log

# Chosen on M3 series other than the benchmark's, and checked on quarterly, annual and tourism series.
COMBINED = ("Theta", "ETS", "ARIMA", "ARIMA, airline")
NETWORK_SEEDS = 5


@dataclass(frozen=True)
class _Airline(Model):
    """Box and Jenkins's airline model, on logs for as long as the series stays well above zero."""

    period: int

    @property
    def arima(self) -> Arima:
        return Arima((0, 1, 1), (0, 1, 1, self.period) if self.period > 1 else None, self.period == 1, "exact")

    @property
    def label(self) -> str:
        return f"{self.arima.notation}, on logs if the series allows"

    def _fit(self, train: pd.Series) -> Fit:
        return _AirlineFit(self, train)


class _AirlineFit(Fit):
    def __init__(self, model: _Airline, train: pd.Series) -> None:
        super().__init__(model, train)
        self.plain = model.arima.fit(train)
        self.logged = Transformed(model.arima, Log()).fit(train) if well_above_zero(train.to_numpy()) else self.plain
        self.status = self.logged.status

    def _one_step(self, values: Array) -> Array:
        # Logs serve up to and including the first value that is not positive; its forecast does not depend on it.
        known = values[: np.argmin(np.r_[values, 0] > 0)]
        early = self.logged._one_step(np.r_[known, 1.0])[: len(values)]
        return np.r_[early, self.plain._one_step(values)[len(early) :]]

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        return (self.logged if values.min() > 0 else self.plain)._forecast(values, horizon, level)


def _telling_lags(series: pd.Series, period: int) -> list[int]:
    """Lag 1, and up to three more with the largest significant partial autocorrelations."""
    reach = min(max(period + 1, 6), len(series) // 4)
    if reach < 2 or is_constant(series.to_numpy()):
        return [1]
    table = pacf(series, reach).drop(index=1)
    return [1, *sorted(table.loc[table["significant"], "pacf"].abs().nlargest(3).index.tolist())]


def candidates(train: SeriesLike, period: int = 1, seed: int = 0) -> dict[str, Model]:
    """One model of every family, by name, with orders and lags chosen from `train`.

    >>> list(fl.candidates(fl.load("global_temperature_2013")))[:4]
    ['No change', 'Drift', 'Mean', 'ARIMA']
    """
    series = as_series(train)
    models: dict[str, Model] = {"No change": Naive(), "Drift": Drift()}
    if period > 1:
        models |= {"Seasonal no change": Naive(period), "Seasonal mean": SeasonalMean(period)}
    else:
        models["Mean"] = SeasonalMean(1)
    # A series too short to search gets a model that it is also too short for, so that the fit gives the reason.
    arima = search_arima(series, period) if len(series) >= 6 else Arima((3, 1, 0), method="exact")

    difference = min(differences_needed(series.to_numpy(), 1)[0], 1)
    lags = _telling_lags(series.diff().iloc[1:] if difference else series, period)
    epochs = min(300, max(20, 100_000 // len(series)))
    network = Backprop(lags, 3, "tanh", "linear", rate=0.02, epochs=epochs, scale=(-1, 1), difference=difference)
    rbf = Rbf(lags, 3 if len(series) < 200 else 8, spread=1, seed=seed, difference=difference)

    def averaged(model: Backprop) -> Model:
        return Average([replace(model, seed=seed + number) for number in range(NETWORK_SEEDS)])

    return models | {
        "ARIMA": arima,
        "ARIMA, airline": _Airline(period),
        # ETS estimates a starting value for every season, which is too many for weekly data.
        "ETS": Ets(period) if period <= 24 else Deseasonalised(Ets(), period),
        "Theta": Theta(period),
        "Backprop": Deseasonalised(averaged(network), period),
        "RBF": Deseasonalised(rbf, period),
        "Hybrid ARIMA-backprop": Hybrid(arima, averaged(replace(network, lags=2, difference=0))),
        "Hybrid ARIMA-RBF": Hybrid(arima, replace(rbf, lags=2, neurons=2, difference=0)),
    }
