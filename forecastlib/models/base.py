"""The verbs that every model and every fit share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.series import Array, SeriesLike, as_series, future_index, whole_number
from forecastlib.stats.checks import ResidualCheck, check_residuals


class Band(NamedTuple):
    """Forecasts with the ends of their intervals."""

    mean: Array
    lower: Array
    upper: Array

    @classmethod
    def normal(cls, mean: Array, sd: Array, level: float) -> Band:
        half_width = normal_quantile(level) * sd
        return cls(mean, mean - half_width, mean + half_width)


def normal_quantile(level: float) -> float:
    return NormalDist().inv_cdf(0.5 + level / 200)


def check_level(level: float) -> None:
    if not 1 <= level < 100:
        raise InputError(f"level is a percentage from 1 to below 100, such as 95, not {level!r}.")


class Model(ABC):
    """Settings for one method."""

    @property
    @abstractmethod
    def label(self) -> str:
        """The model's name in the field's notation."""

    @abstractmethod
    def _fit(self, train: pd.Series) -> Fit: ...

    def fit(self, train: SeriesLike) -> Fit:
        """Learn from a Series, list or array. The model itself does not change."""
        return self._fit(as_series(train))

    def __str__(self) -> str:
        return self.label


class Fit(ABC):
    """A model with its parameters learnt.

    Attributes:
        model: The settings.
        train: The series it learnt from.
        status: "ok", or "boundary" or "not converged" for a fit to be wary of.
    """

    status = "ok"

    def __init__(self, model: Model, train: pd.Series) -> None:
        self.model, self.train = model, train

    # Both take values that begin where the training data began.
    @abstractmethod
    def _one_step(self, values: Array) -> Array: ...

    @abstractmethod
    def _forecast(self, values: Array, horizon: int, level: float) -> Band: ...

    @property
    def label(self) -> str:
        """The model's name in the field's notation."""
        return self.model.label

    @cached_property
    def fitted(self) -> pd.Series:
        """One-step forecasts of the training data, missing where there is no past to use."""
        return pd.Series(self._one_step(self.train.to_numpy()), self.train.index, name="fitted")

    @cached_property
    def residuals(self) -> pd.Series:
        """The training data less `fitted`."""
        return (self.train - self.fitted).rename("residual")

    @cached_property
    def sigma(self) -> float:
        """The typical size of a one-step error."""
        return float(np.sqrt(np.nanmean(self.residuals.to_numpy() ** 2)))

    def one_step(self, y: SeriesLike) -> pd.Series:
        """Forecast each value of `y` from the actual values before it, without learning anything new.

        `y` begins where the training data began. If it has dates, it may also begin later, up to the first date after
        the training data.
        """
        series = as_series(y)
        forecasts = self._one_step(self._from_start(series).to_numpy())
        return pd.Series(forecasts[-len(series) :], series.index, name="one-step")

    def forecast(self, horizon: int, level: float = 95, after: SeriesLike | None = None) -> pd.DataFrame:
        """Forecast `horizon` steps past the training data, or past the end of the longer series `after`.

        Returns the columns mean, lower and upper; the last two bound a `level` per cent prediction interval.
        """
        whole_number("horizon", horizon)
        check_level(level)
        history = self.train if after is None else self._from_start(as_series(after))
        if len(history) < len(self.train):
            raise InputError("`after` ends before the training data do. Fit on the shorter series instead.")
        band = self._forecast(history.to_numpy(), horizon, level)
        return pd.DataFrame(band._asdict(), future_index(history.index, horizon))

    def check_residuals(self, lags: Sequence[int] = (12, 24, 36, 48)) -> ResidualCheck:
        """Test the residuals for white noise and normality."""
        return check_residuals(self.residuals, lags)

    def _from_start(self, series: pd.Series) -> pd.Series:
        if series.index.dtype != self.train.index.dtype:
            return series  # one of the two has no dates, so they are matched by position
        first, start = series.index[0], self.train.index[0]
        if first < start and isinstance(series.index, pd.PeriodIndex):
            raise InputError(f"This series begins at {first}, before the training data. Begin it at {start}.")
        if first <= start:
            return series
        if first > future_index(self.train.index, 1)[0] + 5 * (getattr(first, "freqstr", "") == "D"):  # holidays
            raise InputError(f"The values between {self.train.index[-1]} and {first} are needed too. Pass them all.")
        return as_series(pd.concat([self.train[self.train.index < first], series]))

    def __repr__(self) -> str:
        warning = "" if self.status == "ok" else f" ({self.status})"
        return f"{self.label}, fitted to {len(self.train)} values{warning}"
