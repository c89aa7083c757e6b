"""A smooth seasonal pattern on the square roots, for rainfall and other noisy series that come close to zero."""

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
    """The mean square root of each month (or other part of the season), smoothed with its neighbours, and squared.

    A few years of rain give twelve noisy monthly means. The square root tames the wettest months, and smoothing lets
    each month learn from the months beside it. The forecast is a typical value, a little below the mean, and neither it
    nor its interval goes below zero. There is no trend. By default the season is that of the dates, or else 12.

    >>> fit = fl.SeasonalCurve(12).fit(fl.load("indramayu_rainfall")["2012":"2013"])
    >>> bool(fit.forecast(12).loc["2014-08", "mean"] < 50)
    True
    """

    period: int | None = None

    def __post_init__(self) -> None:
        whole_number(
            "period",
            12 if self.period is None else self.period,
            least=2,
            most=LONGEST_SEASON,
        )

    @property
    def label(self) -> str:
        return f"Seasonal curve [{self.period or 'by the dates'}] on square roots"

    def fit(self, train: SeriesLike) -> "SeasonalCurveFit":
        """Find the curve. It needs a season of data and two more values, none of them negative."""
        return self._fit(as_series(train))

    def _fit(self, train: pd.Series) -> "SeasonalCurveFit":
        model = SeasonalCurve(period := chosen_season(train, self.period, undated=12))
        require_length(train, period + 2, model.label, "period")
        if train.min() < 0:
            date = train.index[train < 0][0]
            raise InputError(
                f"A square root needs values of 0 or more, but {date} has {train[date]:g}. Try fl.Ets()."
            )
        return SeasonalCurveFit(model, train, period)


class SeasonalCurveFit(Fit):
    """What `SeasonalCurve.fit` returns.

    Attributes:
        curve: One square root for each part of the season, starting where the training data start.
        smoothed: False if the pattern is so sharp and so regular that smoothing would only blur it.
        spread: The typical error of the square roots, on stretches that were left out of the fit in turn.
    """

    def __init__(self, model: SeasonalCurve, train: pd.Series, period: int) -> None:
        super().__init__(model, train)
        self.period = period
        self._roots, self._months = (
            np.sqrt(train.to_numpy()),
            np.arange(len(train)) % self.period,
        )
        # For monthly data a bend costs as much as an error. The cube gives other seasons a curve of the same shape.
        stiff, slack = (self.period / 12) ** 3, 1e-9
        # Smooth, unless the raw means miss by a quarter less.
        self.smoothed = self._left_out_error(slack) > 0.75 * self._left_out_error(stiff)
        stiffness = stiff if self.smoothed else slack
        self.curve = self._smooth(self._roots, self._months, stiffness)
        self.spread = self._left_out_error(stiffness)

    def _smooth(
        self, roots: Array, months: NDArray[np.integer], stiffness: float
    ) -> Array:
        """Whittaker's smoother round a circle: the least sum of squared errors plus stiffness × squared bends."""
        same = np.eye(self.period)
        bends = np.roll(same, 1, axis=0) - 2 * same + np.roll(same, -1, axis=0)
        counts, sums = (
            np.bincount(months, minlength=self.period),
            np.bincount(months, roots, self.period),
        )
        return np.linalg.solve(
            np.diag(counts) + stiffness * bends @ bends, sums
        ).astype(float)

    def _left_out_error(self, stiffness: float) -> float:
        """Whole stretches are left out, since the months of one wet year would give each other away."""
        errors = []
        stretches = np.clip(len(self._roots) // self.period, 4, 20)
        for out in np.array_split(np.arange(len(self._roots)), stretches):
            curve = self._smooth(
                np.delete(self._roots, out), np.delete(self._months, out), stiffness
            )
            errors.extend(self._roots[out] - curve[self._months[out]])
        return float(np.sqrt(np.mean(np.square(errors))))

    def _one_step(self, values: Array) -> Array:
        return np.resize(self.curve, len(values)).clip(min=0) ** 2

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        months = (len(values) + np.arange(horizon)) % self.period
        roots = self.curve[months]
        half_width = stdtrit(len(self.train) - 1, 0.5 + level / 200) * self.spread
        return Band(
            *(
                end.clip(min=0) ** 2
                for end in (roots, roots - half_width, roots + half_width)
            )
        )

    def _details(self) -> list[Part]:
        columns = {
            "square root": self.curve,
            "forecast": self.fitted.to_numpy()[: self.period],
        }
        how = (
            "Smoothed with the neighbouring values."
            if self.smoothed
            else "Not smoothed: the pattern is sharp."
        )
        table = pd.DataFrame(
            columns, self.train.index[: self.period].rename("season of")
        )
        return [
            table,
            f"{how} Error of the square roots {self.spread:.4g}, RMSE in training {self.sigma:.5g}",
        ]
