"""Seasonal adjustment by classical decomposition, around any other model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from statsmodels.tsa.seasonal import seasonal_decompose

from forecastlib.argument_checks import whole_number
from forecastlib.display.summary import Part
from forecastlib.models.base import Band, Fit, Model, WrappedFit, require_model
from forecastlib.series import Array, chosen_season, is_constant
from forecastlib.stats.identify import autocorrelations


def is_seasonal(values: Array, period: int) -> bool:
    """Whether the autocorrelation one season apart is beyond its 90% limit.

    This is the M4 competition's test. It takes three seasons of values.
    """
    if period < 2 or len(values) < 3 * period or is_constant(values):
        return False
    r = autocorrelations(values, period)
    # Bartlett's formula: var r(s) = (1 + 2 (r(1)² + ... + r(s-1)²)) / n
    standard_error = np.sqrt((1 + 2 * np.sum(r[:-1] ** 2)) / len(values))
    return bool(abs(r[-1]) > 1.645 * standard_error)


def repeated(pattern: Array, start: int, count: int) -> Array:
    """`count` values of a pattern that repeats for ever, from position `start` on."""
    positions = np.arange(start, start + count)
    return pattern[positions % len(pattern)]


def well_above_zero(values: Array) -> bool:
    """Whether ratios and logs are safe: near zero they magnify noise."""
    return bool(values.min() > 0.1 * values.mean() > 0)


@dataclass(frozen=True)
class Deseasonalised(Model):
    """Take out a fixed seasonal pattern, fit `model` to the rest, and put it back.

    The pattern comes from classical decomposition, and only if the series tests as
    seasonal. It multiplies a series that stays well above zero, and adds to any other.
    By default the season is that of the dates, or else 12.
    """

    model: Model
    period: int | None = None

    def __post_init__(self) -> None:
        require_model("Deseasonalised", self.model)
        if self.period is not None:
            whole_number("period", self.period)

    @property
    def label(self) -> str:
        if self.period == 1:
            return self.model.label
        return f"{self.model.label}, seasonally adjusted if need be"

    def _fit(self, train: pd.Series) -> Fit:
        values = train.to_numpy()
        period = chosen_season(train, self.period, undated=12)
        factors = np.ones(1)
        offsets = np.zeros(1)
        if is_seasonal(values, period):
            if well_above_zero(values):
                decomposed = seasonal_decompose(values, "multiplicative", period=period)
                factors = decomposed.seasonal[:period]
            else:
                decomposed = seasonal_decompose(values, "additive", period=period)
                offsets = decomposed.seasonal[:period]
        return _DeseasonalisedFit(self, train, factors, offsets)


class _DeseasonalisedFit(WrappedFit):
    """A fit to (y - offsets) / factors. The pattern not in use is a single 0 or 1."""

    def __init__(
        self, model: Deseasonalised, train: pd.Series, factors: Array, offsets: Array
    ) -> None:
        self.factors = factors
        self.offsets = offsets
        self._period = max(len(factors), len(offsets))
        adjusted = pd.Series(self._adjust(train.to_numpy()), train.index)
        inner = model.model.fit(adjusted)
        super().__init__(model, train, inner)

    @property
    def label(self) -> str:
        if self._period == 1:
            return self.inner.label
        return f"{self.inner.label}, seasonally adjusted"

    def _adjust(self, values: Array) -> Array:
        """The values without their season. They begin where the training data began."""
        offsets = repeated(self.offsets, 0, len(values))
        factors = repeated(self.factors, 0, len(values))
        return (values - offsets) / factors

    def _restore(self, adjusted: Array, start: int) -> Array:
        """The values with their season again. They begin at position `start`."""
        offsets = repeated(self.offsets, start, len(adjusted))
        factors = repeated(self.factors, start, len(adjusted))
        return adjusted * factors + offsets

    def _restore_band(self, band: Band, start: int) -> Band:
        mean = self._restore(band.mean, start)
        lower = self._restore(band.lower, start)
        upper = self._restore(band.upper, start)
        return Band(mean, lower, upper)

    def _one_step(self, values: Array) -> Array:
        forecasts = self.inner._one_step(self._adjust(values))
        return self._restore(forecasts, 0)

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        band = self.inner._forecast(self._adjust(values), horizon, level)
        return self._restore_band(band, len(values))

    def _forecasts(
        self, values: Array, origins: Sequence[int], horizon: int, level: float
    ) -> list[Band]:
        bands = self.inner._forecasts(self._adjust(values), origins, horizon, level)
        restored = []
        for band, seen in zip(bands, origins, strict=True):
            restored.append(self._restore_band(band, seen))
        return restored

    def _why_not_adjusted(self) -> str:
        assert isinstance(self.model, Deseasonalised)
        period = chosen_season(self.train, self.model.period, undated=12)
        if period == 1:
            return "no season was assumed"
        if len(self.train) < 3 * period:
            return "the test for a season takes three seasons"
        return "the series did not test as seasonal"

    def _details(self) -> list[Part]:
        if self._period == 1:
            return [f"Not adjusted: {self._why_not_adjusted()}.", self.inner.summary()]
        if len(self.factors) > 1:
            pattern = {"divided by": self.factors}
        else:
            pattern = {"less": self.offsets}
        first_season = self.train.index[: self._period].rename("season of")
        return [pd.DataFrame(pattern, first_season), self.inner.summary()]
