"""Transforms with inverses. `fit(y)` learns whatever is needed, and the result has `apply` and `invert`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
import pandas as pd
import scipy

from forecastlib import other_libraries
from forecastlib.argument_checks import number, one_of, shown, whole_number
from forecastlib.errors import InputError, OtherNameError
from forecastlib.series import (
    Array,
    SeriesLike,
    as_series,
    is_forecast_table,
    require_length,
    require_variation,
)
from forecastlib.series.alignment import continued
from forecastlib.series.dates import has_dates


class FittedTransform(Protocol):
    def apply(self, y: Any) -> Any: ...
    def invert(self, z: Any) -> Any: ...


class Transform(Protocol):
    def fit(self, y: SeriesLike) -> FittedTransform: ...


def require_transform(name: str, value: Any) -> None:
    if isinstance(value, Difference):
        raise InputError(
            f"{name} does not take a Difference. Use ARIMA's d, or a network's difference=1."
        )
    if isinstance(value, type) or not hasattr(value, "fit"):
        raise InputError(
            f"{name} takes a transform such as fl.Log() or fl.ZScore(), not {shown(value)}."
        )


def _numbers(y: Any) -> Any:
    """Transforms work value by value, so any shape will do, a forecast table included."""
    try:
        return (
            y.astype(float)
            if isinstance(y, pd.Series | pd.DataFrame)
            else np.asarray(y, dtype=float)
        )
    except (TypeError, ValueError) as error:
        raise InputError(
            f"A transform takes numbers only ({error}). Pick the column that holds them."
        ) from error


@dataclass(frozen=True)
class Scale:
    """A learnt straight-line map: (y - origin) / unit + offset. Fitting it again changes nothing."""

    origin: float = 0.0
    unit: float = 1.0
    offset: float = 0.0

    def fit(self, y: SeriesLike) -> "Scale":
        return self

    def apply(self, y: Any) -> Any:
        """Scale values."""
        return (_numbers(y) - self.origin) / self.unit + self.offset

    def invert(self, z: Any) -> Any:
        """Bring scaled values back to the original unit."""
        return (_numbers(z) - self.offset) * self.unit + self.origin


class BaseTransform(other_libraries.Settings):
    """Answers scikit-learn's verbs with ours, and ours if the transform has yet to see the data."""

    _usage = "scaler = fl.{}(...).fit(y), then scaler.apply(y) and scaler.invert(z)"

    if not TYPE_CHECKING:  # or else editors would accept any name

        def __getattr__(self, name: str) -> Any:
            if name in (
                "apply",
                "invert",
                "transform",
                "fit_transform",
                "inverse_transform",
            ):
                raise OtherNameError(f"Use {self._usage.format(type(self).__name__)}.")
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")


@dataclass(frozen=True)
class MinMax(BaseTransform):
    """Map the smallest value to `low` and the largest to `high`.

    >>> fl.MinMax(0.1, 0.9).fit([0, 50, 100]).apply([25, 200]).round(3).tolist()
    [0.3, 1.7]
    """

    low: float = 0.0
    high: float = 1.0

    def __post_init__(self) -> None:
        if not number("low", self.low) < number("high", self.high):
            raise InputError(
                f"MinMax needs low below high, such as (0.1, 0.9), not ({self.low}, {self.high})."
            )

    def fit(self, y: SeriesLike) -> Scale:
        """Learn the range. The result has `apply` and `invert`."""
        values = as_series(y).to_numpy()
        require_variation(values, "Min-max scaling")
        return Scale(
            float(values.min()),
            float(np.ptp(values)) / (self.high - self.low),
            self.low,
        )


@dataclass(frozen=True)
class ZScore(BaseTransform):
    """Subtract the mean and divide by the sample standard deviation.

    >>> fl.ZScore().fit([1, 2, 3]).apply([4]).tolist()
    [2.0]
    """

    def fit(self, y: SeriesLike) -> Scale:
        """Learn the mean and the spread. The result has `apply` and `invert`."""
        values = as_series(y).to_numpy()
        require_variation(values, "Z-score scaling")
        return Scale(float(values.mean()), float(values.std(ddof=1)))


@dataclass(frozen=True)
class DecimalScaling(BaseTransform):
    """Divide by the smallest power of ten that brings every value inside (-1, 1).

    >>> fl.DecimalScaling().fit([250, 1000]).apply([250]).tolist()
    [0.025]
    """

    def fit(self, y: SeriesLike) -> Scale:
        """Learn the power of ten. The result has `apply` and `invert`."""
        largest = as_series(y).abs().max()
        return Scale(
            unit=float(10 ** (np.floor(np.log10(largest)) + 1)) if largest else 1.0
        )


def _positive(y: Any, shift: float) -> Any:
    shifted = _numbers(y) + shift
    unusable = np.ravel(shifted) <= 0
    if unusable.any():
        first = int(unusable.argmax())
        row = int(np.unravel_index(first, np.shape(shifted) or 1)[0])
        where = (
            y.index[row]
            if isinstance(y, pd.Series | pd.DataFrame)
            else f"position {row}"
        )
        least = 0.0 - np.nanmin(y)
        raise InputError(
            f"A log or power needs positive values, but the value at {where} is {np.ravel(y)[first]:g}. "
            f"Use a shift above {least:g}, as in fl.Log(shift={np.ceil(least) + 1:.0f}), or no transform."
        )
    return shifted


@dataclass(frozen=True)
class Log(BaseTransform):
    """ln(y + shift). The shift lets a series with zeros be logged.

    >>> fl.Log(shift=7.5).apply([263]).round(6).tolist()
    [5.600272]
    """

    shift: float = 0.0
    _usage = "fl.Log().apply(y), and fl.Log().invert(z) to undo it"

    def __post_init__(self) -> None:
        number("shift", self.shift)

    def fit(self, y: SeriesLike) -> "Log":
        _positive(as_series(y), self.shift)
        return self

    def apply(self, y: Any) -> Any:
        """Take the log."""
        return np.log(_positive(y, self.shift))

    def invert(self, z: Any) -> Any:
        """Undo the log."""
        with np.errstate(
            over="ignore"
        ):  # the result is then infinite, which says as much
            return np.exp(_numbers(z)) - self.shift


@dataclass(frozen=True)
class BoxCox(BaseTransform):
    """((y + shift) ** power - 1) / power, and the log at power 0. Without a power, `fit` estimates one.

    Where (y + shift) ** power is tiny, taking 1 from it would lose its digits. `fit` then picks a `unit` to divide
    y + shift by first, which only stretches and shifts the transformed series.

    >>> fl.BoxCox(power=0.5).apply([9]).round(9).tolist()
    [4.0]
    """

    power: float | None = None
    shift: float = 0.0
    unit: float = 1.0

    def __post_init__(self) -> None:
        number("power", 0 if self.power is None else self.power)
        number("shift", self.shift)
        if number("unit", self.unit) <= 0:
            raise InputError(f"unit must be above 0, not {self.unit}.")

    def fit(self, y: SeriesLike) -> "BoxCox":
        """Estimate the power by maximum likelihood, unless one was given."""
        values = _positive(as_series(y), self.shift)
        power = float(self.interval(y)["power"]) if self.power is None else self.power
        weakest = float(
            values.max() if power < 0 else values.min()
        )  # the value with the least power
        loses_digits = power * np.log10(weakest / self.unit) < -4
        return BoxCox(power, self.shift, weakest if loses_digits else self.unit)

    def interval(self, y: SeriesLike, spread: str = "sd") -> pd.Series:
        """The power that makes `y` least spread out, with its 95% interval, searched from -5 to 5.

        `spread="sd"` is maximum likelihood. `spread="moving range"` measures the spread between neighbours, as
        control charts do.
        """
        deviance = self.deviance(y, spread)
        best = scipy.optimize.minimize_scalar(
            deviance, bounds=(-5, 5), method="bounded", options={"xatol": 1e-8}
        )
        cutoff = best.fun + scipy.stats.chi2.ppf(0.95, 1)
        lower, upper = (
            scipy.optimize.brentq(lambda at: deviance(at) - cutoff, best.x, end)
            if deviance(end) > cutoff
            else end
            for end in (-5.0, 5.0)
        )
        return pd.Series({"power": best.x, "lower": lower, "upper": upper})

    def deviance(self, y: SeriesLike, spread: str = "sd") -> Callable[[float], float]:
        """The curve that `interval` searches: 2n ln(spread), as a function of the power."""
        one_of("spread", spread, ("sd", "moving range"))
        series = as_series(y)
        require_length(series, 3, "Box-Cox")
        values = _positive(series, self.shift).to_numpy()
        require_variation(values, "Box-Cox")
        # Dividing by the geometric mean makes spreads at different powers comparable.
        values = values / scipy.stats.gmean(values)

        def deviance(power: float) -> float:
            z = scipy.special.boxcox(values, power)
            return float(
                2
                * len(z)
                * np.log(z.std() if spread == "sd" else np.abs(np.diff(z)).mean())
            )

        return deviance

    def _known_power(self) -> float:
        if self.power is None:
            raise InputError(
                "This BoxCox has no power yet. Give one, or call fit(y) first, and use the BoxCox it returns."
            )
        return self.power

    def apply(self, y: Any) -> Any:
        """Transform values."""
        values, power = _positive(y, self.shift) / self.unit, self._known_power()
        if np.size(values) and np.all(power * np.log10(np.asarray(values)) < -12):
            advice = "Call fit(y) first, and use the BoxCox it returns."
            raise InputError(
                f"A power of {power:g} would leave these values no digits. {advice}"
            )
        return scipy.special.boxcox(values, power)

    def invert(self, z: Any) -> Any:
        """Undo the transform. Beyond its range lies zero for a positive power, and infinity for a negative one."""
        power, z = self._known_power(), _numbers(z)
        # Rounding can leave a value that is on the edge a hair inside it.
        beyond, edge = 1 + power * z < 1e-14, np.inf if power < 0 else 0.0
        restored = scipy.special.inv_boxcox(z, power)
        is_table = isinstance(restored, pd.Series | pd.DataFrame)
        restored = (
            restored.mask(beyond, edge)
            if is_table
            else np.where(beyond, edge, restored)
        )
        return restored * self.unit - self.shift


@dataclass(frozen=True)
class Difference(BaseTransform):
    """y(t) - y(t - lag). The first `lag` values are lost, so the inverse needs them back.

    >>> changes = fl.Difference().apply([100, 101, 103])
    >>> fl.Difference().invert(changes, before=[100]).tolist()
    [101.0, 103.0]
    """

    lag: int = 1
    _usage = "fl.Difference().apply(y)"

    def __post_init__(self) -> None:
        whole_number("lag", self.lag)

    def apply(self, y: SeriesLike) -> pd.Series:
        """The changes."""
        series = as_series(y)
        require_length(series, self.lag + 1, f"A difference at lag {self.lag}", "lag")
        return series.diff(self.lag).iloc[self.lag :]

    def invert(self, changes: SeriesLike, before: SeriesLike) -> Any:
        """Add the changes up, starting from the values just before them."""
        if is_forecast_table(changes):
            raise InputError(
                "The ends of an interval cannot be added up like changes. Let the model difference the series, with "
                "ARIMA's d or a network's difference=1; or undo table[\"mean\"] alone."
            )
        if np.ndim(changes) == 2 and isinstance(
            changes, np.ndarray
        ):  # several paths, one in each column
            return add_up(changes, self._start(as_series(before)))
        series = as_series(changes)
        if series.name in ("one-step", "fitted"):
            raise InputError(
                "One-step forecasts of changes must not be added to each other. "
                f"Add each to the actual value before it: forecasts + y.shift({self.lag})."
            )
        earlier = as_series(before, like=series.index)
        if has_dates(series.index) and has_dates(earlier.index):
            earlier = continued(earlier, series).iloc[: -len(series)]
        elif isinstance(before, pd.Series | pd.DataFrame) and _runs_into(
            earlier.index, series.index, self.lag
        ):
            raise InputError(
                "`before` runs on into the changes, and there are no dates to cut it by. End it earlier."
            )
        levels = add_up(series.to_numpy(), self._start(earlier))
        is_table = isinstance(changes, pd.Series | pd.DataFrame)
        return pd.Series(levels, series.index, name=series.name) if is_table else levels

    def _start(self, before: pd.Series) -> Array:
        if len(before) < self.lag:
            raise InputError(
                f"Undoing this difference needs the {self.lag} values before it; got {len(before)}."
            )
        return before.to_numpy()[-self.lag :]


def _runs_into(before: pd.Index, changes: pd.Index, lag: int) -> bool:
    """Whether two numbered pieces overlap by more than the `lag` places that np.diff would shift one by."""
    return before.dtype == changes.dtype and before[0] < changes[0] <= before[-1] - lag


def add_up(changes: Array, start: Array) -> Array:
    """Undo a difference at the lag len(start), down each column."""
    levels = np.array(changes, dtype=float)
    for phase, value in enumerate(start):
        levels[phase :: len(start)] = value + levels[phase :: len(start)].cumsum(axis=0)
    return levels
