"""Exponential smoothing, the Theta method, and the seasonal adjustment that they use."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
import scipy
from statsmodels.tools.eval_measures import aicc
from statsmodels.tools.sm_exceptions import ConvergenceWarning
from statsmodels.tsa.forecasting.theta import ThetaModel
from statsmodels.tsa.seasonal import seasonal_decompose

from forecastlib.argument_checks import whole_number
from forecastlib.display.summary import Part
from forecastlib.models.arima.order_search import has_room_for_seasonal_terms
from forecastlib.models.base import Band, Fit, Model, WrappedFit, require_model
from forecastlib.models.smoothing_estimation import estimate, smooth
from forecastlib.series import (
    Array,
    chosen_season,
    is_constant,
    require_length,
    require_variation,
)
from forecastlib.stats.identify import autocorrelations


def is_seasonal(values: Array, period: int) -> bool:
    """The M4 competition's test: is the autocorrelation one season apart beyond its 90% limit?"""
    if period < 2 or len(values) < 3 * period or is_constant(values):
        return False
    r = autocorrelations(values, period)
    return bool(
        abs(r[-1]) > 1.645 * np.sqrt((1 + 2 * np.sum(r[:-1] ** 2)) / len(values))
    )


def repeated(pattern: Array, start: int, count: int) -> Array:
    """`count` values of a pattern that repeats for ever, from position `start` on."""
    return pattern[np.arange(start, start + count) % len(pattern)]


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
        return self.model.label + (
            ", seasonally adjusted if need be" if self.period != 1 else ""
        )

    def _fit(self, train: pd.Series) -> Fit:
        values, factors, offsets = train.to_numpy(), np.ones(1), np.zeros(1)
        period = chosen_season(train, self.period, undated=12)
        if is_seasonal(values, period) and well_above_zero(values):
            factors = seasonal_decompose(
                values, "multiplicative", period=period
            ).seasonal[:period]
        elif is_seasonal(values, period):
            offsets = seasonal_decompose(values, "additive", period=period).seasonal[
                :period
            ]
        return _DeseasonalisedFit(self, train, factors, offsets)


class _DeseasonalisedFit(WrappedFit):
    def __init__(
        self, model: Deseasonalised, train: pd.Series, factors: Array, offsets: Array
    ) -> None:
        self.factors, self.offsets = factors, offsets
        self._period = max(len(factors), len(offsets))
        super().__init__(
            model,
            train,
            model.model.fit(pd.Series(self._adjust(train.to_numpy()), train.index)),
        )

    @property
    def label(self) -> str:
        return self.inner.label + (", seasonally adjusted" if self._period > 1 else "")

    def _adjust(self, values: Array) -> Array:
        offsets = repeated(self.offsets, 0, len(values))
        factors = repeated(self.factors, 0, len(values))
        return (values - offsets) / factors

    def _restore(self, adjusted: Array, start: int) -> Array:
        offsets = repeated(self.offsets, start, len(adjusted))
        factors = repeated(self.factors, start, len(adjusted))
        return adjusted * factors + offsets

    def _one_step(self, values: Array) -> Array:
        return self._restore(self.inner._one_step(self._adjust(values)), 0)

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        band = self.inner._forecast(self._adjust(values), horizon, level)
        return self._restore_band(band, len(values))

    def _forecasts(
        self, values: Array, origins: Sequence[int], horizon: int, level: float
    ) -> list[Band]:
        bands = self.inner._forecasts(self._adjust(values), origins, horizon, level)
        return list(map(self._restore_band, bands, origins))

    def _why_not_adjusted(self) -> str:
        assert isinstance(self.model, Deseasonalised)
        period = chosen_season(self.train, self.model.period, undated=12)
        if period == 1:
            return "no season was assumed"
        if len(self.train) < 3 * period:
            return "the test for a season takes three seasons"
        return "the series did not test as seasonal"

    def _restore_band(self, band: Band, start: int) -> Band:
        return Band(*(self._restore(end, start) for end in band))

    def _details(self) -> list[Part]:
        if self._period == 1:
            return [f"Not adjusted: {self._why_not_adjusted()}.", self.inner.summary()]
        pattern = (
            {"divided by": self.factors}
            if len(self.factors) > 1
            else {"less": self.offsets}
        )
        return [
            pd.DataFrame(pattern, self.train.index[: self._period].rename("season of")),
            self.inner.summary(),
        ]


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
        periods = (
            [1, season] if has_room_for_seasonal_terms(len(train), season) else [1]
        )
        fits = [
            _EtsFit(self, train, trend, period)
            for period in periods
            for trend in ("N", "Ad", "A")
        ]
        best = min(fits, key=lambda fit: fit.aicc)
        if season not in periods:
            best.notes = [f"No season was tried: that takes {2 * season + 6} values."]
        return best


class _EtsFit(Fit):
    def __init__(self, model: Model, train: pd.Series, trend: str, period: int) -> None:
        super().__init__(model, train)
        self.trend, self.period = trend, period
        self.notes: list[str] = []
        self.centre, self.unit = float(train.mean()), float(train.std())
        found = estimate(self._standardised(train.to_numpy()), trend, period)
        if not found.converged:
            self.status = "not converged"

        # The names and their order are those of statsmodels' ETSModel.
        alpha, beta, gamma, damping = found.weights.tolist()
        level, slope, *season = found.state.tolist()
        self.named = {"smoothing_level": alpha}
        if trend != "N":
            self.named["smoothing_trend"] = beta
        if period > 1:
            self.named["smoothing_seasonal"] = gamma
        if trend == "Ad":
            self.named["damping_trend"] = damping
        self.named["initial_level"] = level
        if trend != "N":
            self.named["initial_trend"] = slope
        if period > 1:
            for place, value in enumerate(reversed(season)):
                self.named[f"initial_seasonal.{place}"] = value
        self.parameters = np.array(list(self.named.values()))

        loglikelihood = -len(train) / 2 * (np.log(2 * np.pi * found.mean_square) + 1)
        self.aicc = aicc(loglikelihood, len(train), len(self.parameters) + 1)

    @property
    def label(self) -> str:
        return f"ETS(A,{self.trend},{'A' if self.period > 1 else 'N'})"

    def _standardised(self, values: Array) -> Array:
        return (values - self.centre) / self.unit

    def _start(self) -> tuple[Array, Array]:
        """The weights, and the state before the first value in standard deviations."""
        named = self.named
        parts = ("level", "trend", "seasonal")
        weights = [named.get(f"smoothing_{part}", 0.0) for part in parts]
        weights.append(named.get("damping_trend", 1.0))
        state = [named["initial_level"], named.get("initial_trend", 0.0)]
        for place in reversed(range(self.period)):
            state.append(named.get(f"initial_seasonal.{place}", 0.0))
        return np.array(weights), np.array(state)

    def _one_step(self, values: Array) -> Array:
        weights, state = self._start()
        errors, _ = smooth(self._standardised(values), weights, state)
        return values - errors * self.unit

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        return self._forecasts(values, [len(values)], horizon, level)[0]

    def _forecasts(
        self, values: Array, origins: Sequence[int], horizon: int, level: float
    ) -> list[Band]:
        weights, state = self._start()
        damping = self.named.get("damping_trend", 1.0)
        steps_of_trend = np.cumsum(damping ** np.arange(1, horizon + 1))
        spread = self._spread(horizon)
        bands, done = [], 0
        for seen in origins:
            _, state = smooth(self._standardised(values[done:seen]), weights, state)
            done = seen
            path = (
                state[0] + state[1] * steps_of_trend + repeated(state[2:], 0, horizon)
            )
            bands.append(Band.normal(path * self.unit + self.centre, spread, level))
        return bands

    def _spread(self, horizon: int) -> Array:
        """The standard deviation of the error at each step ahead."""
        # Hyndman and others (2008), table 6.2: how much of one shock is still felt each step later.
        steps = np.arange(1, horizon)
        trend = self.named.get("smoothing_trend", 0) * np.cumsum(
            self.named.get("damping_trend", 1.0) ** steps
        )
        season = np.where(
            steps % self.period == 0, self.named.get("smoothing_seasonal", 0), 0
        )
        felt = np.r_[1, self.named["smoothing_level"] + trend + season]
        variance = (
            self.sigma**2 * len(self.train) / (len(self.train) - len(self.parameters))
        )
        return np.sqrt(variance * np.cumsum(felt**2))

    def _details(self) -> list[Part]:
        weights = {
            name: value
            for name, value in self.named.items()
            if not name.startswith("initial")
        }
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
            warnings.simplefilter(
                "ignore", ConvergenceWarning
            )  # raised when alpha stops at one of its limits
            parameters = ThetaModel(standard, deseasonalize=False).fit().params
        self.alpha, self.drift = (
            max(float(parameters["alpha"]), 1e-6),
            float(parameters["b0"] * train.std()) / 2,
        )

    def _next_values(self, values: Array) -> Array:
        keep = 1 - self.alpha
        levels = scipy.signal.lfilter(
            [self.alpha], [1, -keep], values, zi=[keep * values[0]]
        )[0]
        return (
            levels
            + self.drift * (1 - keep ** np.arange(1, len(values) + 1)) / self.alpha
        )

    def _one_step(self, values: Array) -> Array:
        return np.r_[np.nan, self._next_values(values)[:-1]]

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        return self._forecasts(values, [len(values)], horizon, level)[0]

    def _forecasts(
        self, values: Array, origins: Sequence[int], horizon: int, level: float
    ) -> list[Band]:
        steps = np.arange(horizon)
        spread = self.sigma * np.sqrt(1 + steps * self.alpha**2)
        next_values = self._next_values(values)
        means = [next_values[seen - 1] + self.drift * steps for seen in origins]
        return [Band.normal(mean, spread, level) for mean in means]

    def _details(self) -> list[Part]:
        estimates = {
            "smoothing_level": self.alpha,
            "drift (half the trend)": self.drift,
        }
        return [
            pd.DataFrame({"estimate": estimates}),
            f"RMSE in training {self.sigma:.5g}",
        ]
