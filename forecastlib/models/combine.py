"""Models made of other models."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.models.base import Band, Fit, Model, normal_quantile
from forecastlib.series import Array
from forecastlib.stats.transforms import Transform


def _worst_status(fits: Sequence[Fit]) -> str:
    return next((fit.status for fit in fits if fit.status != "ok"), "ok")


@dataclass(frozen=True)
class Hybrid(Model):
    """Zhang's (2003) hybrid: a network learns the linear model's residuals, and the two forecasts are added.

    The fit keeps its two parts as `linear` and `network`. Its interval is the linear model's, resized by the ratio of
    the two training errors.

    >>> model = fl.Hybrid(fl.Arima(order=(2, 1, 0)), fl.Rbf(lags=2, neurons=1, spread=2))
    >>> fit = model.fit(fl.load("indonesian_inflation"))
    >>> int(fit.fitted.isna().sum())  # one value lost to differencing, two to the lags
    3
    """

    linear: Model
    network: Model

    def __post_init__(self) -> None:
        if not (isinstance(self.linear, Model) and isinstance(self.network, Model)):
            raise InputError("Hybrid takes two models that are not yet fitted, such as Hybrid(Arima(...), Rbf(...)).")

    @property
    def label(self) -> str:
        return f"{self.linear.label} + {self.network.label}"

    def _fit(self, train: pd.Series) -> HybridFit:
        linear = self.linear.fit(train)
        return HybridFit(linear, self.network.fit(linear.residuals.dropna()))


class HybridFit(Fit):
    """A hybrid of two fits: `network` must have been fitted to the residuals of `linear`."""

    def __init__(self, linear: Fit, network: Fit) -> None:
        super().__init__(Hybrid(linear.model, network.model), linear.train)
        self.linear, self.network, self.status = linear, network, _worst_status([linear, network])
        self._lost = int(linear.residuals.isna().sum())

    def _one_step(self, values: Array) -> Array:
        forecasts = self.linear._one_step(values)
        forecasts[self._lost :] += self.network._one_step((values - forecasts)[self._lost :])
        return forecasts

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        linear = self.linear._forecast(values, horizon, level)
        residuals = (values - self.linear._one_step(values))[self._lost :]
        mean = linear.mean + self.network._forecast(residuals, horizon, level).mean
        ratio = self.sigma / self.linear.sigma
        return Band(*(mean + ratio * (end - linear.mean) for end in linear))


@dataclass(frozen=True)
class Average(Model):
    """The mean of several models' forecasts. Its interval allows for each one's error and for their disagreement.

    >>> fl.Average([fl.Naive(), fl.Drift()]).fit([2, 4, 6]).forecast(1)["mean"].tolist()
    [7.0]
    """

    models: Sequence[Model]

    def __post_init__(self) -> None:
        if not self.models or not all(isinstance(model, Model) for model in self.models):
            raise InputError("Average takes a list of one or more models that are not yet fitted.")

    @property
    def label(self) -> str:
        return f"Average of {len(self.models)}: {'; '.join(dict.fromkeys(model.label for model in self.models))}"

    def _fit(self, train: pd.Series) -> Fit:
        return AverageFit([model.fit(train) for model in self.models])


def average_band(bands: Sequence[Band], level: float) -> Band:
    means, lowers, uppers = np.array(bands).transpose(1, 0, 2)
    mean, disagreement = means.mean(axis=0), normal_quantile(level) ** 2 * means.var(axis=0)
    below, above = (np.sqrt(np.mean((ends - means) ** 2, axis=0) + disagreement) for ends in (lowers, uppers))
    return Band(mean, mean - below, mean + above)


class AverageFit(Fit):
    """The average of fits that learnt from the same series."""

    def __init__(self, members: Sequence[Fit]) -> None:
        super().__init__(Average([member.model for member in members]), members[0].train)
        self.members, self.status = members, _worst_status(members)

    def _one_step(self, values: Array) -> Array:
        return np.mean([member._one_step(values) for member in self.members], axis=0)

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        return average_band([member._forecast(values, horizon, level) for member in self.members], level)


@dataclass(frozen=True)
class Transformed(Model):
    """Fit a model to the transformed series, and give its forecasts back in the original unit.

    After a log or a power the forecast is a median, not a mean. The fit keeps the model's own fit as `inner`.

    >>> fl.Transformed(fl.Drift(), fl.Log()).fit([1, 10, 100]).forecast(1)["mean"].round().tolist()
    [1000.0]
    """

    model: Model
    transform: Transform

    @property
    def label(self) -> str:
        return f"{self.model.label}, after {type(self.transform).__name__}"

    def _fit(self, train: pd.Series) -> Fit:
        return _TransformedFit(self, train)


class _TransformedFit(Fit):
    def __init__(self, model: Transformed, train: pd.Series) -> None:
        super().__init__(model, train)
        self.transform = model.transform.fit(train)
        self.inner = model.model.fit(self.transform.apply(train))
        self.status = self.inner.status

    def _from_start(self, series: pd.Series) -> pd.Series:
        self.transform.apply(series)  # while the values still have dates, so that an error can name one
        return super()._from_start(series)

    def _one_step(self, values: Array) -> Array:
        return self.transform.invert(self.inner._one_step(self.transform.apply(values)))

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        return Band(*map(self.transform.invert, self.inner._forecast(self.transform.apply(values), horizon, level)))
