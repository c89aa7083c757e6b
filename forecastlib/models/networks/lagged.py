"""What backpropagation and RBF networks share: scaling, patterns of lags, and feeding forecasts back in."""

from abc import abstractmethod
from collections.abc import Sequence
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, TypeAlias, cast

import numpy as np
import pandas as pd

from forecastlib.argument_checks import lag_list, whole_number
from forecastlib.display.summary import Part
from forecastlib.errors import InputError, caution
from forecastlib.models.base import Band, Fit, Model
from forecastlib.series import (
    Array,
    SeriesLike,
    as_series,
    is_constant,
    require_length,
    require_variation,
)
from forecastlib.stats.transforms import (
    Difference,
    MinMax,
    Scale,
    Transform,
    add_up,
    require_transform,
)

Scaling: TypeAlias = tuple[float, float] | Transform | None

PATHS = 500  # simulated futures behind an interval
RECENT = 12  # before it forecasts, a network is tried on this many of the latest values
FLAT = 0.01  # outputs that vary by less than this share of their usual spread are all but the same
WORSE = (
    3  # a useless network errs more than this many times as much as a naive forecast
)


def patterns(y: SeriesLike, lags: int | Sequence[int]) -> pd.DataFrame:
    """The table that a network learns from: one row per target, with its lagged inputs.

    >>> fl.patterns([10, 20, 30, 40], lags=2)
       lag 1  lag 2  target
    2   20.0   10.0    30.0
    3   30.0   20.0    40.0
    """
    series = as_series(y)
    wanted = lag_list("lags", lags, 1)
    could_be_lowered = ""
    if max(wanted) > 1:
        could_be_lowered = "lags"
    require_length(
        series, max(wanted) + 1, f"A pattern with lag {max(wanted)}", could_be_lowered
    )
    inputs = pd.DataFrame({f"lag {lag}": series.shift(lag) for lag in wanted})
    return inputs.assign(target=series).dropna()


def beyond(values: Array, known: Array, share: float) -> bool:
    """Whether any value lies outside the range of `known` by more than this share of that range."""
    if not (values.size and known.size):
        return False
    return bool(
        max(values.max() - known.max(), known.min() - values.min())
        > share * np.ptp(known)
        > 0
    )


def rounded(values: Array) -> Array:
    """Keep ten decimals of the values' range. It takes no logarithm, since those differ between processors."""
    power_of_ten = Decimal(f"{np.ptp(values):.3g}").adjusted()
    kept = [round(value, 10 - power_of_ten) for value in values.ravel().tolist()]
    return np.reshape(kept, values.shape)


def _rms(errors: Array) -> float:
    return float(np.sqrt(errors @ errors / len(errors)))


class _Experience(NamedTuple):
    """What a network met in training, on the scaled data."""

    lowest: float
    highest: float
    mean: float
    naive_error: float
    output_spread: float


def _naive_error(scaled: Array, count: int, mean: float) -> float:
    """The RMSE on the last `count` values of repeating the value before, or of `mean` if that does better."""
    targets, before = scaled[-count:], scaled[-count - 1 : -1]
    return min(_rms(targets - before), _rms(targets - mean))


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
        require_transform(
            "scale, if not a range such as (0.1, 0.9) or None,", self.scale
        )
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
        return f"on {text}" + (
            f" of the lag-{self.difference} differences" if self.difference else ""
        )


class LagFit(Fit):
    """Subclasses supply `_outputs`, which maps rows of scaled inputs to scaled outputs."""

    _sized_by = "lags"

    def __init__(self, model: LagModel, train: pd.Series, least_patterns: int) -> None:
        super().__init__(model, train)
        self.lags = np.array(lag_list("lags", model.lags, 1))
        self._difference, self._seed = model.difference, model.seed
        require_length(
            train,
            self._difference + int(self.lags.max()) + least_patterns,
            model.label,
            self._sized_by,
        )
        series = (
            Difference(self._difference).apply(train) if self._difference else train
        )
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
        # A scaled network on noise is right to vary very little. An unscaled one that does so is stuck.
        least_share = 1e-6
        if self.scaler == Scale():
            least_share = FLAT
        if self._outputs(inputs).std() < least_share * targets.std():
            self.status = "dead"

    @cached_property
    def _learnt_from(self) -> tuple[Array, Array]:
        return self._patterns(self._scaled(self.train.to_numpy()))

    @cached_property
    def _experience(self) -> _Experience | None:
        inputs, targets = self._learnt_from
        if not len(targets) or is_constant(targets):
            return None  # given weights may come with next to no data
        scaled, mean = self._scaled(self.train.to_numpy()), targets.mean()
        naive_error = _naive_error(scaled, len(targets), mean)
        return _Experience(
            scaled.min(), scaled.max(), mean, naive_error, self._outputs(inputs).std()
        )

    def _check_use(self, scaled: Array, future: Array | None = None) -> None:
        """Give one caution if the network is useless on these actual values, or if its forecast runs away from them.

        To leave the range of the training data is no fault in itself: many networks do well there.
        """
        known = self._experience
        inputs, targets = self._patterns(scaled)
        if known is None or not len(targets):
            return
        outputs = self._outputs(inputs)
        inputs_vary = len(inputs) > 2 and np.ptp(inputs, axis=0).max() > FLAT * (
            known.highest - known.lowest
        )
        is_flat = self.status == "dead" or bool(
            inputs_vary and outputs.std() < FLAT * known.output_spread
        )
        # A naive forecast may be lucky on a few values, so it is held to its error in training too.
        naive_error = max(
            known.naive_error, _naive_error(scaled, len(targets), known.mean)
        )
        if is_flat:
            fault = "gives almost the same output whatever its inputs"
        elif _rms(targets - outputs) > WORSE * naive_error:
            fault = f"errs over {WORSE} times as much as a naive forecast"
        elif future is not None and self._runs_away(scaled, future, known):
            fault = "forecasts far outside the values that it learnt from"
        else:
            return
        caution(f"{self.label} {fault}. {self._way_out(targets, is_flat, known)}")

    def _runs_away(self, scaled: Array, future: Array, known: _Experience) -> bool:
        """Whether a forecast lies a whole training range beyond all that came before it. A steady trend does not."""
        path = np.r_[scaled, future]
        highest = np.maximum.accumulate(path)[len(scaled) - 1 : -1].clip(
            min=known.highest
        )
        lowest = np.minimum.accumulate(path)[len(scaled) - 1 : -1].clip(
            max=known.lowest
        )
        overshoot = np.maximum(future - highest, lowest - future)
        return bool(overshoot.max() > known.highest - known.lowest)

    def _way_out(self, targets: Array, is_flat: bool, known: _Experience) -> str:
        """Advice for the likeliest cause."""
        setting = self._better_setting(is_flat)
        is_outside = (targets < known.lowest) | (targets > known.highest)
        # A few records are to be expected, and are not a new level.
        has_moved = is_outside.sum() >= min(3, len(targets)) and is_outside.mean() > 0.1
        if self._difference or not has_moved:
            return f"Try {setting or self._simpler_model()}."
        cause = "The series has left the range that it learnt from."
        if is_constant(
            np.diff(self.train)
        ):  # a straight line's changes leave nothing to learn
            return f"{cause} Try fl.Drift() in place of the network."
        if setting:
            return f"{cause} Try difference=1 in the network, and {setting}."
        return f"{cause} Try difference=1 in the network."

    def _better_setting(self, is_flat: bool) -> str:
        """What to use in place of a setting that is plainly at fault, if there is one."""
        return ""

    def _simpler_model(self) -> str:
        """What to try when no one setting is at fault."""
        return "fl.regression_like(network), a straight line on the same inputs"

    def _scaling_details(self) -> list[Part]:
        scaled = self._scaled(self.train.to_numpy())
        if self.scaler == Scale() or not len(scaled):
            return ["The data are not scaled."]
        ends = np.array([scaled.min(), scaled.max()])
        low, high = self.scaler.invert(ends)
        return [
            f"Scaling maps {low:.5g} to {ends[0]:.3g}, and {high:.5g} to {ends[1]:.3g}."
        ]

    def _scaled(self, values: Array) -> Array:
        lag = self._difference
        return self.scaler.apply(values[lag:] - values[:-lag] if lag else values)

    def _patterns(self, scaled: Array) -> tuple[Array, Array]:
        rows = np.arange(self.lags.max(), len(scaled))
        return scaled[rows[:, None] - self.lags], scaled[rows]

    def _training_patterns(self, series: pd.Series) -> tuple[Array, Array]:
        scaled = self._scaled(series.to_numpy())
        # Training can magnify the last bit of an input; rounding keeps the result the same in any unit.
        if self.scaler == Scale():
            return self._patterns(rounded(scaled))
        return self._patterns(scaled.round(10))

    def _scaled_end(self, values: Array, count: int) -> Array:
        """What the last `count` patterns need, scaled. The cost does not grow with the history."""
        needed = count + int(self.lags.max()) + self._difference
        try:
            return self._scaled(values[-needed:])
        except InputError:
            return self._scaled(
                values
            )  # fails too, and names the value's true position

    def _one_step(self, values: Array) -> Array:
        outputs = self._outputs(self._patterns(self._scaled(values))[0])
        if len(values) > len(self.train):
            self._check_use(self._scaled_end(values, len(values) - len(self.train)))
        forecasts = np.r_[
            np.full(len(values) - len(outputs), np.nan), self.scaler.invert(outputs)
        ]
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
        reach, count = (
            int(self.lags.max()),
            PATHS if level else 0,
        )  # a level of 0 asks for no interval
        paths = np.empty((reach + horizon, 1 + count))
        recent = self._scaled_end(values, RECENT)
        paths[:reach] = recent[-reach:, None]
        shocks = np.random.default_rng(self._seed).choice(
            self._scaled_residuals, (horizon, 1 + count)
        )
        shocks[:, 0] = 0
        with np.errstate(
            over="ignore", invalid="ignore"
        ):  # a runaway forecast is reported below
            for step in range(horizon):
                paths[reach + step] = (
                    self._outputs(paths[reach + step - self.lags].T) + shocks[step]
                )
            future = self.scaler.invert(paths[reach:])
            if self._difference:
                future = add_up(future, values[-self._difference :])
            mean, ends = future[:, 0], [50 - level / 2, 50 + level / 2]
            lower, upper = (
                np.percentile(future[:, 1:], ends, axis=1) if level else (mean, mean)
            )
        if not np.isfinite(mean).all():
            raise InputError(
                f"The forecast of {self.label} diverged. Use a shorter horizon."
            )
        self._check_use(recent, future=paths[reach:, 0])
        return Band(mean, np.minimum(lower, mean), np.maximum(upper, mean))
