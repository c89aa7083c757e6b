"""Two wrappers for short series: one keeps their season, one widens their intervals."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecastlib.display.summary import Part
from forecastlib.models.base import Band, Fit, Model, WrappedFit
from forecastlib.models.smoothing import (
    Deseasonalised,
    _DeseasonalisedFit,
    well_above_zero,
)
from forecastlib.series import Array, chosen_season, require_length


def widening(length: int, period: int) -> float:
    """How much wider the combination's interval is made.

    A few decades of years or quarters hide their own risks.
    """
    if period > 4:
        return 1.0
    return round(1 + 6 / length, 2)


def stretched(band: Band, factor: float) -> Band:
    """The band with each end `factor` times as far from the mean."""
    mean, lower, upper = band
    return Band(mean, mean - factor * (mean - lower), mean + factor * (upper - mean))


def season_and_line(values: Array, period: int) -> tuple[Array, Array]:
    """Least squares on a straight line and one level for each part of the season.

    Returns the seasonal pattern, centred on zero, and the residuals.
    """
    time = np.arange(len(values))
    dummies = np.eye(period)[time % period]
    design = np.column_stack([dummies, time / len(values)])
    weights = np.linalg.lstsq(design, values)[0]
    levels = weights[:period]
    residuals = values - design @ weights
    return levels - levels.mean(), residuals


@dataclass(frozen=True)
class FixedSeason(Deseasonalised):
    """`Deseasonalised` without its test, which needs three seasons or more.

    The pattern comes from a regression.
    """

    @property
    def label(self) -> str:
        return f"{self.model.label}, seasonally adjusted"

    def _fit(self, train: pd.Series) -> Fit:
        period = chosen_season(train, self.period, undated=12)
        require_length(train, period + 3, self.label)
        values = train.to_numpy()
        factors = np.ones(1)
        offsets = np.zeros(1)
        if well_above_zero(values):
            pattern_of_logs, _ = season_and_line(np.log(values), period)
            factors = np.exp(pattern_of_logs)
        else:
            offsets, _ = season_and_line(values, period)
        return _FixedSeasonFit(self, train, factors, offsets)


class _FixedSeasonFit(_DeseasonalisedFit):
    def _restore_band(self, band: Band, start: int) -> Band:
        # The pattern has soaked up part of the past noise, and will add that part to
        # every future error.
        n = len(self.train)
        factor = np.sqrt((n + self._period) / (n - self._period))
        return stretched(super()._restore_band(band, start), factor)


@dataclass(frozen=True)
class Widened(Model):
    """`model`, with its intervals made `factor` times as wide."""

    model: Model
    factor: float

    @property
    def label(self) -> str:
        return self.model.label

    def _fit(self, train: pd.Series) -> Fit:
        return WidenedFit(self.model.fit(train), self.factor)


class WidenedFit(WrappedFit):
    """The fit `inner`, with its intervals made `factor` times as wide."""

    def __init__(self, inner: Fit, factor: float) -> None:
        super().__init__(Widened(inner.model, factor), inner.train, inner)
        self.factor = factor

    @property
    def label(self) -> str:
        return self.inner.label

    def _one_step(self, values: Array) -> Array:
        return self.inner._one_step(values)

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        band = self.inner._forecast(values, horizon, level)
        return stretched(band, self.factor)

    def _details(self) -> list[Part]:
        note = f"The intervals are widened by a factor of {self.factor:.3g}."
        return [*self.inner._details(), note]
