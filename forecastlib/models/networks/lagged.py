"""What backpropagation and RBF networks share: scaling, patterns of lags, and feeding forecasts back in."""

from abc import abstractmethod
from collections.abc import Sequence
from functools import cached_property
from typing import TypeAlias, cast

import numpy as np
import pandas as pd

from forecastlib.display.summary import Part
from forecastlib.errors import InputError, caution
from forecastlib.models.base import Band, Fit, Model
from forecastlib.series import Array, SeriesLike, as_series, require_length, require_variation
from forecastlib.settings import lag_list, whole_number
from forecastlib.stats.transforms import Difference, MinMax, Scale, Transform, add_up, require_transform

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
    wanted = lag_list("lags", lags, 1)
    require_length(series, max(wanted) + 1, f"A pattern with lag {max(wanted)}", "lags")
    inputs = pd.DataFrame({f"lag {lag}": series.shift(lag) for lag in wanted})
    return inputs.assign(target=series).dropna()


def beyond(values: Array, known: Array, share: float) -> bool:
    """Whether any value lies outside the range of `known` by more than this share of that range."""
    if not (values.size and known.size):
        return False
    return bool(max(values.max() - known.max(), known.min() - values.min()) > share * np.ptp(known) > 0)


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
        require_transform("scale, if not a range such as (0.1, 0.9) or None,", self.scale)
        return cast(Transform, self.scale)

    @property
    def _inputs_label(self) -> str:
        lags = lag_list("lags", self.lags, 1)
        if len(lags) == 1:
            text = f"lag {lags[0]}"
        elif lags == tuple(range(1, len(lags) + 1)):
            text = f"lags 1-{len(lags)}"
        else:
            text = f"lags {', '.join(map(str, lags))}"
        return f"on {text}" + (f" of the lag-{self.difference} differences" if self.difference else "")


class LagFit(Fit):
    """Subclasses supply `_outputs`, which maps rows of scaled inputs to scaled outputs."""

    _sized_by = "lags"

    def __init__(self, model: LagModel, train: pd.Series, least_patterns: int) -> None:
        super().__init__(model, train)
        self.lags = np.array(lag_list("lags", model.lags, 1))
        self._difference, self._seed = model.difference, model.seed
        require_length(train, self._difference + int(self.lags.max()) + least_patterns, model.label, self._sized_by)
        series = Difference(self._difference).apply(train) if self._difference else train
        if least_patterns:
            require_variation(series.to_numpy(), model.label)
        self.scaler = model._transform().fit(series)

    @abstractmethod
    def _outputs(self, inputs: Array) -> Array: ...

    def predict(self, inputs: Array) -> Array:
        """The network's outputs for rows of scaled inputs. To forecast, use `forecast` or `one_step`."""
        if np.shape(inputs)[1:] != (len(self.lags),):
            raise InputError(
                f"predict takes rows of {len(self.lags)} scaled inputs, not an array of shape {np.shape(inputs)}. "
                "Use fit.forecast(3) for the next three values, or fit.one_step(y)."
            )
        return self._outputs(np.asarray(inputs, dtype=float))

    def _check_alive(self, inputs: Array, targets: Array) -> None:
        if self._outputs(inputs).std() < 1e-6 * targets.std():
            self.status = "dead"

    @cached_property
    def _learnt_from(self) -> tuple[Array, Array]:
        return self._patterns(self._scaled(self.train.to_numpy()))

    def _check_range(self, inputs: Array, outputs: Array) -> None:
        """Warn of a forecast that runs away: it leaves the range of the targets by more than that whole range."""
        if beyond(outputs, self._learnt_from[1], 1):
            caution(f"{self.label} forecasts far outside the values that it learnt from. Do not trust it there.")

    def _scaling_details(self) -> list[Part]:
        scaled = self._scaled(self.train.to_numpy())
        if self.scaler == Scale() or not len(scaled):
            return ["The data are not scaled."]
        ends = np.array([scaled.min(), scaled.max()])
        low, high = self.scaler.invert(ends)
        return [f"Scaling maps {low:.5g} to {ends[0]:.3g}, and {high:.5g} to {ends[1]:.3g}."]

    def _scaled(self, values: Array) -> Array:
        lag = self._difference
        return self.scaler.apply(values[lag:] - values[:-lag] if lag else values)

    def _patterns(self, scaled: Array) -> tuple[Array, Array]:
        rows = np.arange(self.lags.max(), len(scaled))
        return scaled[rows[:, None] - self.lags], scaled[rows]

    def _training_patterns(self, series: pd.Series) -> tuple[Array, Array]:
        scaled = self._scaled(series.to_numpy())
        # Training can magnify the last bit of an input; rounding keeps the result the same in any unit.
        return self._patterns(scaled if self.scaler == Scale() else scaled.round(10))

    def _one_step(self, values: Array) -> Array:
        inputs = self._patterns(self._scaled(values))[0]
        outputs = self._outputs(inputs)
        self._check_range(inputs, outputs)
        forecasts = np.r_[np.full(len(values) - len(outputs), np.nan), self.scaler.invert(outputs)]
        if self._difference:
            forecasts[self._difference :] += values[: -self._difference]
        return forecasts

    @cached_property
    def _scaled_residuals(self) -> Array:
        inputs, targets = self._learnt_from
        residuals = targets - self._outputs(inputs)
        return np.r_[residuals, -residuals] if len(residuals) else np.array([np.nan])

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        """Feed each output back in. Path 0 is the forecast; the rest add resampled residuals, for the interval."""
        reach, count = int(self.lags.max()), PATHS if level else 0  # a level of 0 asks for no interval
        paths = np.empty((reach + horizon, 1 + count))
        paths[:reach] = self._scaled(values)[-reach:, None]
        shocks = np.random.default_rng(self._seed).choice(self._scaled_residuals, (horizon, 1 + count))
        shocks[:, 0] = 0
        with np.errstate(over="ignore", invalid="ignore"):  # a runaway forecast is reported below
            for step in range(horizon):
                paths[reach + step] = self._outputs(paths[reach + step - self.lags].T) + shocks[step]
            future = self.scaler.invert(paths[reach:])
            if self._difference:
                future = add_up(future, values[-self._difference :])
            mean, ends = future[:, 0], [50 - level / 2, 50 + level / 2]
            lower, upper = np.percentile(future[:, 1:], ends, axis=1) if level else (mean, mean)
        if not np.isfinite(mean).all():
            raise InputError(f"The forecast of {self.label} diverged. Use a shorter horizon or a smaller network.")
        self._check_range(*self._patterns(paths[:, 0]))
        return Band(mean, np.minimum(lower, mean), np.maximum(upper, mean))
