"""Exponential smoothing and the Theta method, both estimated by statsmodels, and the seasonal adjustment they use."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy
from statsmodels.tools.eval_measures import aicc
from statsmodels.tools.sm_exceptions import ConvergenceWarning
from statsmodels.tsa.exponential_smoothing.ets import ETSModel
from statsmodels.tsa.forecasting.theta import ThetaModel
from statsmodels.tsa.seasonal import seasonal_decompose

from forecastlib.display.summary import Part
from forecastlib.models.base import Band, Fit, Model, WrappedFit, require_model
from forecastlib.series import Array, chosen_season, is_constant, require_length, require_variation
from forecastlib.settings import whole_number
from forecastlib.stats.identify import autocorrelations
from forecastlib.tools.compare.order_search import has_room_for_seasonal_terms


def is_seasonal(values: Array, period: int) -> bool:
    """The M4 competition's test: is the autocorrelation one season apart beyond its 90% limit?"""
    if period < 2 or len(values) < 3 * period or is_constant(values):
        return False
    r = autocorrelations(values, period)
    return bool(abs(r[-1]) > 1.645 * np.sqrt((1 + 2 * np.sum(r[:-1] ** 2)) / len(values)))


def well_above_zero(values: Array) -> bool:
    """Whether ratios and logs are safe: near zero they magnify noise."""
    return bool(values.min() > 0.1 * values.mean() > 0)


@dataclass(frozen=True)
class Deseasonalised(Model):
    """Take out a fixed seasonal pattern, fit `model` to what is left, and put the pattern back.

    The pattern comes from classical decomposition, and only if the series tests as seasonal. It multiplies a series
    that stays well above zero, and adds to any other. By default the season is that of the dates, or else 12.
    """

    model: Model
    period: int | None = None

    def __post_init__(self) -> None:
        require_model("Deseasonalised", self.model)
        whole_number("period", 1 if self.period is None else self.period)

    @property
    def label(self) -> str:
        return self.model.label + (", seasonally adjusted if need be" if self.period != 1 else "")

    def _fit(self, train: pd.Series) -> Fit:
        values, factors, offsets = train.to_numpy(), np.ones(1), np.zeros(1)
        period = chosen_season(train, self.period, undated=12)
        if is_seasonal(values, period) and well_above_zero(values):
            factors = seasonal_decompose(values, "multiplicative", period=period).seasonal[:period]
        elif is_seasonal(values, period):
            offsets = seasonal_decompose(values, "additive", period=period).seasonal[:period]
        return _DeseasonalisedFit(self, train, factors, offsets)


class _DeseasonalisedFit(WrappedFit):
    def __init__(self, model: Deseasonalised, train: pd.Series, factors: Array, offsets: Array) -> None:
        self.factors, self.offsets = factors, offsets
        self._period = max(len(factors), len(offsets))
        super().__init__(model, train, model.model.fit(pd.Series(self._adjust(train.to_numpy()), train.index)))

    @property
    def label(self) -> str:
        return self.inner.label + (", seasonally adjusted" if self._period > 1 else "")

    def _adjust(self, values: Array) -> Array:
        return (values - np.resize(self.offsets, len(values))) / np.resize(self.factors, len(values))

    def _restore(self, adjusted: Array, start: int) -> Array:
        end = start + len(adjusted)
        return adjusted * np.resize(self.factors, end)[start:] + np.resize(self.offsets, end)[start:]

    def _one_step(self, values: Array) -> Array:
        return self._restore(self.inner._one_step(self._adjust(values)), 0)

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        band = self.inner._forecast(self._adjust(values), horizon, level)
        return Band(*(self._restore(end, len(values)) for end in band))

    def _details(self) -> list[Part]:
        if self._period == 1:
            return [
                "Not adjusted: the series did not test as seasonal, which takes three seasons.",
                self.inner.summary(),
            ]
        pattern = {"divided by": self.factors} if len(self.factors) > 1 else {"less": self.offsets}
        return [pd.DataFrame(pattern, self.train.index[: self._period].rename("season of")), self.inner.summary()]


@dataclass(frozen=True)
class _Smoother(Model):
    period: int | None = None

    def __post_init__(self) -> None:
        whole_number("period", 1 if self.period is None else self.period)


class Ets(_Smoother):
    """Additive exponential smoothing, with no trend, a damped trend or a straight one, and with or without a season.

    The form with the least AICc is kept. Wrap it in `Transformed(..., Log())` for a season that multiplies. By default
    the season is that of the dates.

    >>> fl.Ets(period=1).fit(fl.load("indonesian_inflation")).label
    'ETS(A,N,N)'
    """

    @property
    def label(self) -> str:
        return "ETS"

    def _fit(self, train: pd.Series) -> Fit:
        require_length(train, 10, self.label)
        require_variation(train.to_numpy(), self.label)
        season = chosen_season(train, self.period)
        periods = [1, season] if has_room_for_seasonal_terms(len(train), season) else [1]
        fits = [_EtsFit(self, train, trend, period) for period in periods for trend in ("N", "Ad", "A")]
        best = min(fits, key=lambda fit: fit.aicc)
        if season not in periods:
            best.notes = [f"No season was tried: that takes {2 * season + 6} values."]
        return best


class _EtsFit(Fit):
    def __init__(self, model: Model, train: pd.Series, trend: str, period: int) -> None:
        super().__init__(model, train)
        self.trend, self.period = trend, period
        self.notes: list[str] = []
        self.centre, self.unit = float(train.mean()), float(train.std())  # its optimiser is sensitive to units
        smoother, rounds = self._smoother(train.to_numpy()), list[Array]()
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # kept in `status` instead
            # The parameters alone, since their standard errors would take a third of the time.
            self.parameters = smoother.fit(disp=False, maxiter=200, callback=rounds.append, return_params=True)
        self.status = "not converged" if len(rounds) >= 200 else "ok"
        self.aicc = aicc(smoother.loglike(self.parameters), len(train), len(self.parameters) + 1)
        self.named = dict(zip(smoother.param_names, self.parameters.tolist(), strict=True))

    @property
    def label(self) -> str:
        return f"ETS(A,{self.trend},{'A' if self.period > 1 else 'N'})"

    def _smoother(self, values: Array) -> Any:
        return ETSModel(
            ((values - self.centre) / self.unit).round(10),
            trend=None if self.trend == "N" else "add",
            damped_trend=self.trend == "Ad",
            seasonal="add" if self.period > 1 else None,
            seasonal_periods=self.period if self.period > 1 else None,
        )

    def _run(self, values: Array, horizon: int) -> Array:
        """Holt and Winters's recursion: the one-step forecasts of `values`, and then those of the further steps."""
        alpha, beta, gamma = (self.named.get(f"smoothing_{part}", 0.0) for part in ("level", "trend", "seasonal"))
        level, trend = self.named["initial_level"], self.named.get("initial_trend", 0.0)
        season = [self.named.get(f"initial_seasonal.{place}", 0.0) for place in reversed(range(self.period))]
        damping, forecasts = self.named.get("damping_trend", 1.0), []
        for t, value in enumerate([*((values - self.centre) / self.unit).round(10).tolist(), *[None] * horizon]):
            trend *= damping
            forecasts.append(level + trend + season[t % self.period])
            error = 0.0 if value is None else value - forecasts[-1]
            level, trend = level + trend + alpha * error, trend + beta * error
            season[t % self.period] += gamma * error
        return np.array(forecasts) * self.unit + self.centre

    def _one_step(self, values: Array) -> Array:
        return self._run(values, 0)

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        # Hyndman and others (2008), table 6.2: how much of one shock is still felt each step later.
        steps = np.arange(1, horizon)
        trend = self.named.get("smoothing_trend", 0) * np.cumsum(self.named.get("damping_trend", 1.0) ** steps)
        season = np.where(steps % self.period == 0, self.named.get("smoothing_seasonal", 0), 0)
        felt = np.r_[1, self.named["smoothing_level"] + trend + season]
        variance = self.sigma**2 * len(self.train) / (len(self.train) - len(self.parameters))
        return Band.normal(self._run(values, horizon)[-horizon:], np.sqrt(variance * np.cumsum(felt**2)), level)

    def _details(self) -> list[Part]:
        weights = {name: value for name, value in self.named.items() if not name.startswith("initial")}
        how = f"Estimated by maximum likelihood; this form had the least AICc. RMSE in training {self.sigma:.5g}"
        return [pd.DataFrame({"estimate": weights}), how, *self.notes]


class Theta(_Smoother):
    """The Theta method: simple exponential smoothing plus half the straight-line trend, after seasonal adjustment.

    By default the season is that of the dates.

    >>> len(fl.Theta().fit(fl.load("indramayu_rainfall")).forecast(12))
    12
    """

    @property
    def label(self) -> str:
        return "Theta"

    def _fit(self, train: pd.Series) -> Fit:
        if (season := chosen_season(train, self.period)) > 1:
            return Deseasonalised(Theta(1), season).fit(train)
        require_length(train, 4, self.label)
        require_variation(train.to_numpy(), self.label)
        return _ThetaFit(self, train)


class _ThetaFit(Fit):
    """statsmodels cannot apply a Theta fit to newer data, so its two parameters are applied here."""

    def __init__(self, model: Theta, train: pd.Series) -> None:
        super().__init__(model, train)
        standard = ((train - train.mean()) / train.std()).to_numpy().round(10)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", ConvergenceWarning)  # raised when alpha stops at one of its limits
            parameters = ThetaModel(standard, deseasonalize=False).fit().params
        self.alpha, self.drift = max(float(parameters["alpha"]), 1e-6), float(parameters["b0"] * train.std()) / 2

    def _next_values(self, values: Array) -> Array:
        keep = 1 - self.alpha
        levels = scipy.signal.lfilter([self.alpha], [1, -keep], values, zi=[keep * values[0]])[0]
        return levels + self.drift * (1 - keep ** np.arange(1, len(values) + 1)) / self.alpha

    def _one_step(self, values: Array) -> Array:
        return np.r_[np.nan, self._next_values(values)[:-1]]

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        steps = np.arange(horizon)
        mean = self._next_values(values)[-1] + self.drift * steps
        return Band.normal(mean, self.sigma * np.sqrt(1 + steps * self.alpha**2), level)

    def _details(self) -> list[Part]:
        estimates = {"smoothing_level": self.alpha, "drift (half the trend)": self.drift}
        return [pd.DataFrame({"estimate": estimates}), f"RMSE in training {self.sigma:.5g}"]
