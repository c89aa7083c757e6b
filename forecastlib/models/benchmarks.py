"""Forecasts that need no skill.

A model that cannot beat them has learnt nothing useful.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecastlib.argument_checks import whole_number
from forecastlib.display.summary import Part
from forecastlib.models.base import Band, Fit, Model
from forecastlib.series import Array, chosen_season, require_length


@dataclass(frozen=True)
class Naive(Model):
    """No change: the value `period` steps ago. `period=12` is "same month last year".

    >>> fl.Naive().fit([8, 9, 10]).forecast(2)["mean"].tolist()
    [10.0, 10.0]
    """

    period: int = 1

    def __post_init__(self) -> None:
        whole_number("period", self.period)

    @property
    def label(self) -> str:
        if self.period == 1:
            return "No change"
        return f"Seasonal no change [{self.period}]"

    def _fit(self, train: pd.Series) -> Fit:
        require_length(train, self.period, self.label, "period")
        return _WalkFit(self, train, self.period, slope=None)


@dataclass(frozen=True)
class Drift(Model):
    """The last value plus the average change so far.

    >>> fl.Drift().fit([2, 5, 6]).forecast(2)["mean"].tolist()
    [8.0, 10.0]
    """

    @property
    def label(self) -> str:
        return "Drift"

    def _fit(self, train: pd.Series) -> Fit:
        require_length(train, 2, self.label)
        mean_change = float(train.diff().mean())
        return _WalkFit(self, train, period=1, slope=mean_change)


class _WalkFit(Fit):
    """The random walk y(t) = y(t - period) + slope + e(t). It may have no slope."""

    def __init__(
        self, model: Model, train: pd.Series, period: int, slope: float | None
    ) -> None:
        super().__init__(model, train)
        self.period = period
        self.slope = slope

    def _one_step(self, values: Array) -> Array:
        no_past = np.full(self.period, np.nan)
        earlier = np.concatenate([no_past, values])[: len(values)]  # y(t - period)
        slope = 0.0
        if self.slope is not None:
            slope = self.slope
        return earlier + slope

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        last_season = values[-self.period :]
        mean = np.resize(last_season, horizon)  # repeats it as often as needed
        # A forecast k seasons ahead misses k errors, so its variance is k σ².
        seasons_ahead = np.arange(horizon) // self.period + 1
        variance_factor = seasons_ahead.astype(float)
        if self.slope is not None:
            mean = mean + seasons_ahead * self.slope
            # The slope is an estimate, whose error grows with time: k² σ² / (n - 1).
            variance_factor += seasons_ahead**2 / (len(self.train) - 1)
        sd = self.sigma * np.sqrt(variance_factor)
        return Band.normal(mean, sd, level)

    def _details(self) -> list[Part]:
        if self.slope is None:
            slope_term = ""
        elif self.slope < 0:
            slope_term = f" - {abs(self.slope):.5g}"
        else:
            slope_term = f" + {abs(self.slope):.5g}"
        return [
            f"y(t) = y(t-{self.period}){slope_term} + e(t)",
            f"RMSE in training {self.sigma:.5g}",
        ]


@dataclass(frozen=True)
class SeasonalMean(Model):
    """The average of the same month (or other season) in the training data.

    `period=1` is the overall mean. By default the season is that of the dates, or 12 if
    there are none.

    >>> fl.SeasonalMean(2).fit([1, 10, 3, 20]).forecast(2)["mean"].tolist()
    [2.0, 15.0]
    """

    period: int | None = None

    def __post_init__(self) -> None:
        if self.period is not None:
            whole_number("period", self.period)

    @property
    def label(self) -> str:
        if self.period is None:
            return "Seasonal mean [by the dates]"
        if self.period == 1:
            return "Mean"
        return f"Seasonal mean [{self.period}]"

    def _fit(self, train: pd.Series) -> Fit:
        period = chosen_season(train, self.period, undated=12)
        model = SeasonalMean(period)
        if len(train) < 2:  # no period is small enough, so only more data will help
            require_length(train, period + 1, model.label)
        require_length(train, period + 1, model.label, "period")
        return _SeasonalMeanFit(model, train, period)


class _SeasonalMeanFit(Fit):
    """Holds one of `means` for each season, starting with that of the first value."""

    def __init__(self, model: Model, train: pd.Series, period: int) -> None:
        super().__init__(model, train)
        values = train.to_numpy()
        means = []
        for season in range(period):
            same_season = values[season::period]  # every period-th value from there
            means.append(same_season.mean())
        self.means = np.array(means)

    def _one_step(self, values: Array) -> Array:
        return np.resize(self.means, len(values))  # repeats them as often as needed

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        n = len(self.train)
        period = len(self.means)
        # The root widens the interval, to allow for the means being estimates.
        sd = self.sigma * np.sqrt((n + period) / (n - period))
        positions = len(values) + np.arange(horizon)
        seasons = positions % period
        return Band.normal(self.means[seasons], np.full(horizon, sd), level)

    def _details(self) -> list[Part]:
        first_dates = self.train.index[: len(self.means)]
        means = pd.DataFrame({"mean": self.means}, first_dates.rename("season of"))
        return [means, f"RMSE in training {self.sigma:.5g}"]
