"""The Theta method."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy
from statsmodels.tools.sm_exceptions import ConvergenceWarning
from statsmodels.tsa.forecasting.theta import ThetaModel

from forecastlib.argument_checks import whole_number
from forecastlib.display.summary import Part
from forecastlib.models.base import Band, Fit, Model
from forecastlib.models.smoothing.deseasonalised import Deseasonalised
from forecastlib.series import Array, chosen_season, require_length, require_variation


@dataclass(frozen=True)
class Theta(Model):
    """The Theta method: simple exponential smoothing plus half the straight-line trend.

    The series is seasonally adjusted first. By default the season is that of the dates.

    >>> len(fl.Theta().fit(fl.load("indramayu_rainfall")).forecast(12))
    12
    """

    period: int | None = None

    def __post_init__(self) -> None:
        if self.period is not None:
            whole_number("period", self.period)

    @property
    def label(self) -> str:
        return "Theta"

    def _fit(self, train: pd.Series) -> Fit:
        season = chosen_season(train, self.period)
        if season > 1:
            return Deseasonalised(Theta(period=1), season).fit(train)
        require_length(train, 4, self.label)
        require_variation(train.to_numpy(), self.label)
        return _ThetaFit(self, train)


class _ThetaFit(Fit):
    """statsmodels estimates alpha and the trend, but cannot apply them to newer data.

    So they are applied here.
    """

    def __init__(self, model: Theta, train: pd.Series) -> None:
        super().__init__(model, train)
        standardised = (train - train.mean()) / train.std()
        values = standardised.to_numpy().round(10)  # the same digits in any unit
        with warnings.catch_warnings():
            # It is raised when alpha stops at one of its limits.
            warnings.simplefilter("ignore", ConvergenceWarning)
            parameters = ThetaModel(values, deseasonalize=False).fit().params
        self.alpha = max(float(parameters["alpha"]), 1e-6)
        trend = float(parameters["b0"] * train.std())
        self.drift = trend / 2

    def _next_values(self, values: Array) -> Array:
        """The forecast of y(t+1) that is made at each t = 1, ..., n."""
        keep = 1 - self.alpha
        # level(t) = alpha y(t) + (1 - alpha) level(t-1), from level(0) = y(1).
        # lfilter is MATLAB's filter.
        start = [keep * values[0]]
        levels, _ = scipy.signal.lfilter([self.alpha], [1, -keep], values, zi=start)
        t = np.arange(1, len(values) + 1)
        return levels + self.drift * (1 - keep**t) / self.alpha

    def _one_step(self, values: Array) -> Array:
        return np.append(np.nan, self._next_values(values)[:-1])

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        return self._forecasts(values, [len(values)], horizon, level)[0]

    def _forecasts(
        self, values: Array, origins: Sequence[int], horizon: int, level: float
    ) -> list[Band]:
        later_steps = np.arange(horizon)  # h - 1, at h steps ahead
        spread = self.sigma * np.sqrt(1 + later_steps * self.alpha**2)
        next_values = self._next_values(values)
        bands = []
        for seen in origins:
            mean = next_values[seen - 1] + self.drift * later_steps
            bands.append(Band.normal(mean, spread, level))
        return bands

    def _details(self) -> list[Part]:
        estimates = {
            "smoothing_level": self.alpha,
            "drift (half the trend)": self.drift,
        }
        table = pd.DataFrame({"estimate": estimates})
        return [table, f"RMSE in training {self.sigma:.5g}"]
