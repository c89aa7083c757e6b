"""Additive exponential smoothing: the choice of its form, and its forecasts.

`estimation.py` holds the recursion and the search for its weights.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from statsmodels.tools.eval_measures import aicc

from forecastlib.argument_checks import whole_number
from forecastlib.display.summary import Part
from forecastlib.models.arima.order_search import has_room_for_seasonal_terms
from forecastlib.models.base import Band, Fit, Model
from forecastlib.models.smoothing.deseasonalised import repeated
from forecastlib.models.smoothing.estimation import Estimate, estimate, smooth
from forecastlib.series import Array, chosen_season, require_length, require_variation

TRENDS = ("N", "Ad", "A")  # none, damped and straight


@dataclass(frozen=True)
class Ets(Model):
    """Additive exponential smoothing, in the form that has the least AICc.

    A form has no trend, a damped trend or a straight one, with or without a season.
    Wrap it in `Transformed(..., Log())` for a season that multiplies. By default the
    season is that of the dates.

    >>> fl.Ets(period=1).fit(fl.load("indonesian_inflation")).label
    'ETS(A,N,N)'
    """

    period: int | None = None

    def __post_init__(self) -> None:
        if self.period is not None:
            whole_number("period", self.period)

    @property
    def label(self) -> str:
        return "ETS"

    def _fit(self, train: pd.Series) -> Fit:
        require_length(train, 10, self.label)
        require_variation(train.to_numpy(), self.label)
        season = chosen_season(train, self.period)
        periods = [1]
        if has_room_for_seasonal_terms(len(train), season):
            periods.append(season)

        fits = []
        for period in periods:
            for trend in TRENDS:
                fits.append(_EtsFit(self, train, trend, period))
        best = min(fits, key=lambda fit: fit.aicc)
        if season not in periods:
            best.notes = [f"No season was tried: that takes {2 * season + 6} values."]
        return best


class _EtsFit(Fit):
    """One form of ETS, fitted to the standardised series. A period of 1 is no season.

    Attributes:
        named: The weights and the starting state, by name.
        parameters: The same numbers as an array.
    """

    def __init__(self, model: Model, train: pd.Series, trend: str, period: int) -> None:
        super().__init__(model, train)
        self.trend = trend
        self.period = period
        self.notes: list[str] = []
        self.centre = float(train.mean())
        self.unit = float(train.std())

        found = estimate(self._standardised(train.to_numpy()), trend, period)
        if not found.converged:
            self.status = "not converged"
        self.named = self._by_name(found)
        self.parameters = np.array(list(self.named.values()))

        n = len(train)
        loglikelihood = -n / 2 * (np.log(2 * np.pi * found.mean_square) + 1)
        parameter_count = len(self.parameters) + 1  # with the error variance
        self.aicc = aicc(loglikelihood, n, parameter_count)

    def _by_name(self, found: Estimate) -> dict[str, float]:
        """This form's parameters, with the names and order of statsmodels' ETSModel."""
        alpha, beta, gamma, damping = found.weights.tolist()
        level, slope, *season = found.state.tolist()
        named = {"smoothing_level": alpha}
        if self.trend != "N":
            named["smoothing_trend"] = beta
        if self.period > 1:
            named["smoothing_seasonal"] = gamma
        if self.trend == "Ad":
            named["damping_trend"] = damping
        named["initial_level"] = level
        if self.trend != "N":
            named["initial_trend"] = slope
        if self.period > 1:
            for place, value in enumerate(reversed(season)):
                named[f"initial_seasonal.{place}"] = value
        return named

    @property
    def label(self) -> str:
        if self.period > 1:
            return f"ETS(A,{self.trend},A)"
        return f"ETS(A,{self.trend},N)"

    def _standardised(self, values: Array) -> Array:
        return (values - self.centre) / self.unit

    def _weights(self) -> Array:
        """alpha, beta, gamma and the damping, whether or not this form has them all."""
        alpha = self.named["smoothing_level"]
        beta = self.named.get("smoothing_trend", 0.0)
        gamma = self.named.get("smoothing_seasonal", 0.0)
        damping = self.named.get("damping_trend", 1.0)
        return np.array([alpha, beta, gamma, damping])

    def _first_state(self) -> Array:
        """The state before the first value, in standard deviations."""
        state = [self.named["initial_level"], self.named.get("initial_trend", 0.0)]
        for place in reversed(range(self.period)):
            state.append(self.named.get(f"initial_seasonal.{place}", 0.0))
        return np.array(state)

    def _one_step(self, values: Array) -> Array:
        standardised = self._standardised(values)
        errors, _ = smooth(standardised, self._weights(), self._first_state())
        return values - errors * self.unit

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        return self._forecasts(values, [len(values)], horizon, level)[0]

    def _forecasts(
        self, values: Array, origins: Sequence[int], horizon: int, level: float
    ) -> list[Band]:
        weights = self._weights()
        state = self._first_state()
        steps_of_trend = self._steps_of_trend(horizon)
        spread = self._spread(horizon)

        bands = []
        done = 0
        for seen in origins:
            _, state = smooth(self._standardised(values[done:seen]), weights, state)
            done = seen
            trend = state[1] * steps_of_trend
            season = repeated(state[2:], 0, horizon)
            path = state[0] + trend + season
            mean = path * self.unit + self.centre
            bands.append(Band.normal(mean, spread, level))
        return bands

    def _steps_of_trend(self, horizon: int) -> Array:
        """φ + φ² + ... + φ^h at each step h ahead, where φ is the damping."""
        damping = self.named.get("damping_trend", 1.0)
        return np.cumsum(damping ** np.arange(1, horizon + 1))

    def _spread(self, horizon: int) -> Array:
        """The standard deviation of the error at each step ahead.

        Hyndman and others (2008), table 6.2: at h steps the variance is
        σ² (1 + c(1)² + ... + c(h-1)²), where c(j) is how much of one shock is still
        felt j steps later.
        """
        alpha, beta, gamma, _ = self._weights()
        steps = np.arange(1, horizon)
        through_trend = beta * self._steps_of_trend(horizon - 1)
        through_season = np.where(steps % self.period == 0, gamma, 0)
        felt = np.append(1, alpha + through_trend + through_season)

        n = len(self.train)
        variance = self.sigma**2 * n / (n - len(self.parameters))
        return np.sqrt(variance * np.cumsum(felt**2))

    def _details(self) -> list[Part]:
        weights = {}
        for name, value in self.named.items():
            if not name.startswith("initial"):
                weights[name] = value
        table = pd.DataFrame({"estimate": weights})
        how = (
            "Estimated by maximum likelihood; this form had the least AICc. "
            f"RMSE in training {self.sigma:.5g}"
        )
        return [table, how, *self.notes]
