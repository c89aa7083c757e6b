"""The square-root transform.

Unlike a log or Box-Cox, it takes the zeros of a dry month.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from forecastlib.series import SeriesLike, as_series
from forecastlib.stats.transforms import BaseTransform, _numbers


@dataclass(frozen=True)
class SquareRoot(BaseTransform):
    """The square root.

    A negative value keeps its sign, so a lower limit can come back below zero.

    >>> fl.SquareRoot().apply([0, 9, -4]).tolist()
    [0.0, 3.0, -2.0]
    """

    def fit(self, y: SeriesLike) -> "SquareRoot":
        """Learn nothing, but refuse a broken series as every transform does."""
        as_series(y)
        return self

    def apply(self, y: Any) -> Any:
        """Take the square root."""
        values = _numbers(y)
        return np.sign(values) * np.sqrt(np.abs(values))

    def invert(self, z: Any) -> Any:
        """Undo the square root."""
        roots = _numbers(z)
        return np.sign(roots) * roots**2
