"""Forecasts that need no skill. A model that cannot beat them has learnt nothing useful."""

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
        return (
            "No change" if self.period == 1 else f"Seasonal no change [{self.period}]"
        )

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
        return _WalkFit(self, train, 1, slope=float(train.diff().mean()))


class _WalkFit(Fit):
    def __init__(
        self, model: Model, train: pd.Series, period: int, slope: float | None
    ) -> None:
        super().__init__(model, train)
        self.period, self.slope = period, slope

    def _one_step(self, values: Array) -> Array:
        earlier = np.r_[np.full(self.period, np.nan), values][: len(values)]
        return earlier + (self.slope or 0)

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        seasons = np.arange(horizon) // self.period + 1
        mean, variance = np.resize(values[-self.period :], horizon), seasons * 1.0
        if self.slope is not None:
            mean = mean + seasons * self.slope
            variance += seasons**2 / (
                len(self.train) - 1
            )  # the slope is an estimate, whose error grows with time
        return Band.normal(mean, self.sigma * np.sqrt(variance), level)

    def _details(self) -> list[Part]:
        slope = (
            ""
            if self.slope is None
            else f" {'-' if self.slope < 0 else '+'} {abs(self.slope):.5g}"
        )
        return [
            f"y(t) = y(t-{self.period}){slope} + e(t)",
            f"RMSE in training {self.sigma:.5g}",
        ]


@dataclass(frozen=True)
class SeasonalMean(Model):
    """The average of the same month (or other season) in the training data. `period=1` is the overall mean.

    By default the season is that of the dates, or 12 if there are none.

    >>> fl.SeasonalMean(2).fit([1, 10, 3, 20]).forecast(2)["mean"].tolist()
    [2.0, 15.0]
    """

    period: int | None = None

    def __post_init__(self) -> None:
        whole_number("period", 1 if self.period is None else self.period)

    @property
    def label(self) -> str:
        return (
            "Mean"
            if self.period == 1
            else f"Seasonal mean [{self.period or 'by the dates'}]"
        )

    def _fit(self, train: pd.Series) -> Fit:
        model = SeasonalMean(period := chosen_season(train, self.period, undated=12))
        if len(train) < 2:  # no period is small enough, so only more data will help
            require_length(train, period + 1, model.label)
        require_length(train, period + 1, model.label, "period")
        return _SeasonalMeanFit(model, train, period)


class _SeasonalMeanFit(Fit):
    def __init__(self, model: Model, train: pd.Series, period: int) -> None:
        super().__init__(model, train)
        self.means = np.array(
            [train.to_numpy()[phase::period].mean() for phase in range(period)]
        )

    def _one_step(self, values: Array) -> Array:
        return np.resize(self.means, len(values))

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        n, period = len(self.train), len(self.means)
        sd = self.sigma * np.sqrt(
            (n + period) / (n - period)
        )  # allows for the means being estimates
        phases = (len(values) + np.arange(horizon)) % period
        return Band.normal(self.means[phases], np.full(horizon, sd), level)

    def _details(self) -> list[Part]:
        means = pd.DataFrame(
            {"mean": self.means},
            self.train.index[: len(self.means)].rename("season of"),
        )
        return [means, f"RMSE in training {self.sigma:.5g}"]
