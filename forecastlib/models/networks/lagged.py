"""What backpropagation and RBF networks share: scaling, patterns of lags, and feeding forecasts back in."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.models.base import Band, Fit, Model
from forecastlib.series import Array, SeriesLike, as_series, lag_list, require_length, require_variation, whole_number
from forecastlib.stats.transforms import Difference, MinMax, Scale, Transform

Scaling: TypeAlias = tuple[float, float] | Transform | None

PATHS = 500  # simulated futures behind an interval


def patterns(y: SeriesLike, lags: int | Sequence[int]) -> pd.DataFrame:
    """The table that a network learns from: one row per target, with its lagged inputs.

    >>> fl.patterns([10, 20, 30, 40], lags=2)
       lag 1  lag 2  target
    2   20.0   10.0    30.0
    3   30.0   20.0    40.0
    """
    series = as_series(y)
    return pd.DataFrame(
        {f"lag {lag}": series.shift(lag) for lag in lag_list("lags", lags, 1)} | {"target": series}
    ).dropna()


class LagModel(Model):
    """A model whose inputs are lags of the scaled, and perhaps differenced, series."""

    lags: int | Sequence[int]
    scale: Scaling
    difference: int
    seed: int

    def __post_init__(self) -> None:
        lag_list("lags", self.lags, 1)
        whole_number("difference", self.difference, 0)
        whole_number("seed", self.seed, 0)
        self._transform()

    def _transform(self) -> Transform:
        if self.scale is None:
            return Scale()
        if isinstance(self.scale, Sequence) and len(self.scale) == 2:
            return MinMax(*self.scale)
        if not hasattr(self.scale, "fit"):
            raise InputError(f"scale must be a range such as (0.1, 0.9), a transform or None, not {self.scale!r}.")
        return self.scale

    @property
    def _inputs_label(self) -> str:
        lags = lag_list("lags", self.lags, 1)
        text = f"lags 1-{len(lags)}" if lags == tuple(range(1, len(lags) + 1)) else f"lags {', '.join(map(str, lags))}"
        text = f"lag {lags[0]}" if len(lags) == 1 else text
        return f"on {text}" + (f" of the lag-{self.difference} differences" if self.difference else "")


class LagFit(Fit):
    """Subclasses supply `predict`, which maps rows of scaled inputs to scaled outputs."""

    def __init__(self, model: LagModel, train: pd.Series, least_patterns: int) -> None:
        super().__init__(model, train)
        self.lags = np.array(lag_list("lags", model.lags, 1))
        self._difference, self._seed = model.difference, model.seed
        require_length(train, self._difference + int(self.lags.max()) + least_patterns, model.label)
        series = Difference(self._difference).apply(train) if self._difference else train
        if least_patterns:
            require_variation(series.to_numpy(), model.label)
        self.scaler = model._transform().fit(series)

    @abstractmethod
    def predict(self, inputs: Array) -> Array:
        """The network's outputs for rows of scaled inputs."""

    def _scaled(self, values: Array) -> Array:
        lag = self._difference
        return self.scaler.apply(values[lag:] - values[:-lag] if lag else values)

    def _patterns(self, scaled: Array) -> tuple[Array, Array]:
        rows = np.arange(self.lags.max(), len(scaled))
        return scaled[rows[:, None] - self.lags], scaled[rows]

    def _training_patterns(self) -> tuple[Array, Array]:
        scaled = self._scaled(self.train.to_numpy())
        # Training can magnify the last bit of an input; rounding keeps the result the same in any unit.
        return self._patterns(scaled if self.scaler == Scale() else scaled.round(10))

    def _one_step(self, values: Array) -> Array:
        outputs = self.scaler.invert(self.predict(self._patterns(self._scaled(values))[0]))
        forecasts = np.r_[np.full(len(values) - len(outputs), np.nan), outputs]
        if self._difference:
            forecasts[self._difference :] += values[: -self._difference]
        return forecasts

    @cached_property
    def _scaled_residuals(self) -> Array:
        inputs, targets = self._patterns(self._scaled(self.train.to_numpy()))
        residuals = targets - self.predict(inputs)
        return np.r_[residuals, -residuals] if len(residuals) else np.array([np.nan])

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        """Feed each output back in. Path 0 is the forecast; the rest add resampled residuals, for the interval."""
        reach = int(self.lags.max())
        paths = np.empty((reach + horizon, 1 + PATHS))
        paths[:reach] = self._scaled(values)[-reach:, None]
        shocks = np.random.default_rng(self._seed).choice(self._scaled_residuals, (horizon, 1 + PATHS))
        shocks[:, 0] = 0
        with np.errstate(over="ignore", invalid="ignore"):  # a runaway forecast is reported below
            for step in range(horizon):
                paths[reach + step] = self.predict(paths[reach + step - self.lags].T) + shocks[step]
            future = self.scaler.invert(paths[reach:])
            if self._difference:
                future = Difference(self._difference).invert(future, before=values)
            mean, (lower, upper) = future[:, 0], np.percentile(future[:, 1:], [50 - level / 2, 50 + level / 2], axis=1)
        if not np.isfinite(mean).all():
            raise InputError(f"The forecast of {self.label} diverged. Use a shorter horizon or a smaller network.")
        return Band(mean, np.minimum(lower, mean), np.maximum(upper, mean))
