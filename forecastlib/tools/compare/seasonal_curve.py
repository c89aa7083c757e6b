"""A smooth seasonal pattern on the square roots.

It is for rainfall, and other noisy series that come close to zero.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.special import stdtrit

from forecastlib.argument_checks import whole_number
from forecastlib.display.summary import Part
from forecastlib.errors import InputError
from forecastlib.models.base import Band, Fit, Model
from forecastlib.series import (
    Array,
    SeriesLike,
    as_series,
    chosen_season,
    require_length,
)

LONGEST_SEASON = 366


@dataclass(frozen=True)
class SeasonalCurve(Model):
    """The mean square root of each month, smoothed with its neighbours, and squared.

    A few years of rain give twelve noisy monthly means. The square root tames the
    wettest months, and smoothing lets each month learn from the months beside it. The
    forecast is a typical value, a little below the mean, and neither it nor its
    interval goes below zero. There is no trend. Any other season's parts can stand
    for the months. By default the season is that of the dates, or else 12.

    >>> fit = fl.SeasonalCurve(12).fit(fl.load("indramayu_rainfall")["2012":"2013"])
    >>> bool(fit.forecast(12).loc["2014-08", "mean"] < 50)
    True
    """

    period: int | None = None

    def __post_init__(self) -> None:
        if self.period is not None:
            whole_number("period", self.period, least=2, most=LONGEST_SEASON)

    @property
    def label(self) -> str:
        if self.period is None:
            return "Seasonal curve [by the dates] on square roots"
        return f"Seasonal curve [{self.period}] on square roots"

    def fit(self, train: SeriesLike) -> "SeasonalCurveFit":
        """Find the curve. It needs a season and two more values, none negative."""
        return self._fit(as_series(train))

    def _fit(self, train: pd.Series) -> "SeasonalCurveFit":
        period = chosen_season(train, self.period, undated=12)
        model = SeasonalCurve(period)
        require_length(train, period + 2, model.label, "period")
        if train.min() < 0:
            date = train.index[train < 0][0]
            raise InputError(
                "A square root needs values of 0 or more, "
                f"but {date} has {train[date]:g}. Try fl.Ets()."
            )
        return SeasonalCurveFit(model, train, period)


class SeasonalCurveFit(Fit):
    """What `SeasonalCurve.fit` returns.

    Attributes:
        curve: One square root for each part of the season, starting where the
            training data start.
        smoothed: False if the pattern is so sharp and so regular that smoothing would
            only blur it.
        spread: The typical error of the square roots, on stretches that were left out
            of the fit in turn.
    """

    def __init__(self, model: SeasonalCurve, train: pd.Series, period: int) -> None:
        super().__init__(model, train)
        self.period = period
        self._roots = np.sqrt(train.to_numpy())
        self._months = np.arange(len(train)) % period

        # For monthly data a bend costs as much as an error. The cube gives other
        # seasons a curve of the same shape.
        stiff = (period / 12) ** 3
        slack = 1e-9
        # Smooth, unless the raw means miss by a quarter less.
        self.smoothed = self._left_out_error(slack) > 0.75 * self._left_out_error(stiff)
        stiffness = slack
        if self.smoothed:
            stiffness = stiff
        self.curve = self._smooth(self._roots, self._months, stiffness)
        self.spread = self._left_out_error(stiffness)

    def _smooth(
        self, roots: Array, months: NDArray[np.integer], stiffness: float
    ) -> Array:
        """The curve of Whittaker's smoother, round a circle.

        It has the least sum of squared errors plus stiffness × squared bends.
        """
        identity = np.eye(self.period)
        before = np.roll(identity, 1, axis=0)
        after = np.roll(identity, -1, axis=0)
        bends = before - 2 * identity + after
        counts = np.bincount(months, minlength=self.period)
        sums = np.bincount(months, weights=roots, minlength=self.period)
        # (diag(counts) + stiffness D'D) curve = sums, where D = D' gives the bends
        matrix = np.diag(counts) + stiffness * bends @ bends
        return np.linalg.solve(matrix, sums).astype(float)

    def _left_out_error(self, stiffness: float) -> float:
        """The RMSE of the square roots, on stretches that are left out in turn.

        Whole stretches go, since the months of one wet year would give each other away.
        """
        length = len(self._roots)
        stretches = np.clip(length // self.period, 4, 20)
        errors = []
        for left_out in np.array_split(np.arange(length), stretches):
            roots = np.delete(self._roots, left_out)
            months = np.delete(self._months, left_out)
            curve = self._smooth(roots, months, stiffness)
            errors.extend(self._roots[left_out] - curve[self._months[left_out]])
        return float(np.sqrt(np.mean(np.square(errors))))

    def _one_step(self, values: Array) -> Array:
        return _squared(np.resize(self.curve, len(values)))

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        months = (len(values) + np.arange(horizon)) % self.period
        roots = self.curve[months]
        t_quantile = stdtrit(len(self.train) - 1, 0.5 + level / 200)
        half_width = t_quantile * self.spread
        lower = _squared(roots - half_width)
        upper = _squared(roots + half_width)
        return Band(_squared(roots), lower, upper)

    def _details(self) -> list[Part]:
        forecasts = self.fitted.to_numpy()[: self.period]
        dates = self.train.index[: self.period].rename("season of")
        table = pd.DataFrame({"square root": self.curve, "forecast": forecasts}, dates)
        how = "Not smoothed: the pattern is sharp."
        if self.smoothed:
            how = "Smoothed with the neighbouring values."
        note = (
            f"{how} Error of the square roots {self.spread:.4g}, "
            f"RMSE in training {self.sigma:.5g}"
        )
        return [table, note]


def _squared(roots: Array) -> Array:
    """Square roots back in the series' own unit. A negative one stands for zero."""
    return roots.clip(min=0) ** 2
