"""Transforms with inverses. `fit(y)` learns whatever is needed, and the result has `apply` and `invert`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.series import SeriesLike, as_series, one_of, require_length, require_variation, whole_number


class FittedTransform(Protocol):
    def apply(self, y: Any) -> Any: ...
    def invert(self, z: Any) -> Any: ...


class Transform(Protocol):
    def fit(self, y: SeriesLike) -> FittedTransform: ...


def _numbers(y: Any) -> Any:
    return y if isinstance(y, pd.Series | pd.DataFrame) else np.asarray(y, dtype=float)


@dataclass(frozen=True)
class Scale:
    """A learnt straight-line map: (y - origin) / unit + offset. Fitting it again changes nothing."""

    origin: float = 0.0
    unit: float = 1.0
    offset: float = 0.0

    def fit(self, y: SeriesLike) -> Scale:
        return self

    def apply(self, y: Any) -> Any:
        """Scale values."""
        return (_numbers(y) - self.origin) / self.unit + self.offset

    def invert(self, z: Any) -> Any:
        """Bring scaled values back to the original unit."""
        return (_numbers(z) - self.offset) * self.unit + self.origin


@dataclass(frozen=True)
class MinMax:
    """Map the smallest value to `low` and the largest to `high`.

    >>> fl.MinMax(0.1, 0.9).fit([0, 50, 100]).apply([25, 200]).round(3).tolist()
    [0.3, 1.7]
    """

    low: float = 0.0
    high: float = 1.0

    def __post_init__(self) -> None:
        if not self.low < self.high:
            raise InputError(f"MinMax needs low below high, such as (0.1, 0.9), not ({self.low}, {self.high}).")

    def fit(self, y: SeriesLike) -> Scale:
        """Learn the range. The result has `apply` and `invert`."""
        values = as_series(y).to_numpy()
        require_variation(values, "Min-max scaling")
        return Scale(float(values.min()), float(np.ptp(values)) / (self.high - self.low), self.low)


@dataclass(frozen=True)
class ZScore:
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
class DecimalScaling:
    """Divide by the smallest power of ten that brings every value inside (-1, 1).

    >>> fl.DecimalScaling().fit([250, 1000]).apply([250]).tolist()
    [0.025]
    """

    def fit(self, y: SeriesLike) -> Scale:
        """Learn the power of ten. The result has `apply` and `invert`."""
        largest = as_series(y).abs().max()
        return Scale(unit=float(10 ** (np.floor(np.log10(largest)) + 1)) if largest else 1.0)


def _positive(y: Any, shift: float) -> Any:
    shifted = _numbers(y) + shift
    unusable = np.ravel(shifted) <= 0
    if unusable.any():
        first = int(unusable.argmax())
        where = y.index[first] if isinstance(y, pd.Series) else f"position {first}"
        raise InputError(
            f"A log or power needs positive values, but the value at {where} is {np.ravel(y)[first]:g}. "
            f"Use a shift above {0.0 - np.nanmin(y):g}, or no transform."
        )
    return shifted


@dataclass(frozen=True)
class Log:
    """ln(y + shift). The shift lets a series with zeros be logged.

    >>> fl.Log(shift=7.5).apply([263]).round(6).tolist()
    [5.600272]
    """

    shift: float = 0.0

    def fit(self, y: SeriesLike) -> Log:
        _positive(as_series(y), self.shift)
        return self

    def apply(self, y: Any) -> Any:
        """Take the log."""
        return np.log(_positive(y, self.shift))

    def invert(self, z: Any) -> Any:
        """Undo the log."""
        return np.exp(_numbers(z)) - self.shift


@dataclass(frozen=True)
class BoxCox:
    """((y + shift) ** power - 1) / power, and the log at power 0. Without a power, `fit` estimates one.

    >>> fl.BoxCox(power=0.5).apply([9]).tolist()
    [4.0]
    """

    power: float | None = None
    shift: float = 0.0

    def fit(self, y: SeriesLike) -> BoxCox:
        """Estimate the power by maximum likelihood, unless one was given."""
        _positive(as_series(y), self.shift)
        return self if self.power is not None else BoxCox(self.interval(y)["power"], self.shift)

    def interval(self, y: SeriesLike, spread: str = "sd") -> pd.Series:
        """The power that makes `y` least spread out, with its 95% interval, searched from -5 to 5.

        `spread="sd"` is maximum likelihood. `spread="moving range"` measures the spread between neighbours, as
        control charts do.
        """
        from scipy import optimize, stats

        deviance = self.deviance(y, spread)
        best = optimize.minimize_scalar(deviance, bounds=(-5, 5), method="bounded", options={"xatol": 1e-8})
        cutoff = best.fun + stats.chi2.ppf(0.95, 1)
        lower, upper = (
            optimize.brentq(lambda power: deviance(power) - cutoff, best.x, end) if deviance(end) > cutoff else end
            for end in (-5.0, 5.0)
        )
        return pd.Series({"power": best.x, "lower": lower, "upper": upper})

    def deviance(self, y: SeriesLike, spread: str = "sd") -> Callable[[float], float]:
        """The curve that `interval` searches: 2n ln(spread), as a function of the power."""
        from scipy import special, stats

        one_of("spread", spread, ("sd", "moving range"))
        series = as_series(y)
        require_length(series, 3, "Box-Cox")
        values = _positive(series, self.shift).to_numpy()
        require_variation(values, "Box-Cox")
        # Dividing by the geometric mean makes spreads at different powers comparable.
        values = values / stats.gmean(values)

        def deviance(power: float) -> float:
            z = special.boxcox(values, power)
            return float(2 * len(z) * np.log(z.std() if spread == "sd" else np.abs(np.diff(z)).mean()))

        return deviance

    def _known_power(self) -> float:
        if self.power is None:
            raise InputError("This BoxCox has no power yet. Give one, or call fit(y) first.")
        return self.power

    def apply(self, y: Any) -> Any:
        """Transform values."""
        from scipy.special import boxcox

        return boxcox(_positive(y, self.shift), self._known_power())

    def invert(self, z: Any) -> Any:
        """Undo the transform."""
        from scipy.special import inv_boxcox

        power, z = self._known_power(), _numbers(z)
        if power:
            # An interval's end can lie outside the transform's range; it then means the edge of the range.
            edge = -(1 - 1e-12) / power
            z = np.maximum(z, edge) if power > 0 else np.minimum(z, edge)
        return inv_boxcox(z, power) - self.shift


@dataclass(frozen=True)
class Difference:
    """y(t) - y(t - lag). The first `lag` values are lost, so the inverse needs them back.

    >>> changes = fl.Difference().apply([100, 101, 103])
    >>> fl.Difference().invert(changes, before=[100]).tolist()
    [101.0, 103.0]
    """

    lag: int = 1

    def __post_init__(self) -> None:
        whole_number("lag", self.lag)

    def apply(self, y: SeriesLike) -> pd.Series:
        """The changes."""
        series = as_series(y)
        require_length(series, self.lag + 1, f"A difference at lag {self.lag}")
        return series.diff(self.lag).iloc[self.lag :]

    def invert(self, changes: Any, before: SeriesLike) -> Any:
        """Add the changes up, starting from the values just before them."""
        start = np.asarray(before, dtype=float)[-self.lag :]
        if len(start) < self.lag:
            raise InputError(f"Undoing this difference needs the {self.lag} values before it; got {len(start)}.")
        levels = np.array(changes, dtype=float)
        for phase in range(self.lag):
            levels[phase :: self.lag] = start[phase] + levels[phase :: self.lag].cumsum(axis=0)
        return pd.Series(levels, changes.index, name=changes.name) if isinstance(changes, pd.Series) else levels
