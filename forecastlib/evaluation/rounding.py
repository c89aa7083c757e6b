"""Keeps the computer's rounding from deciding which of two numbers is smaller."""

import numpy as np
import pandas as pd

ROUNDING = 1e-12  # the share of a value that arithmetic may have changed


def rounding_of(actual: pd.Series) -> pd.Series:
    """How far rounding alone may move the forecast of each value."""
    sizes = np.abs(actual.to_numpy())
    # The forecast of a zero is worked out from other values, and has their rounding.
    above_zero = sizes[sizes > 0]
    if len(above_zero) > 0:
        sizes = np.maximum(sizes, np.median(above_zero))
    return pd.Series(ROUNDING * sizes, actual.index)


def errors_of(actual: pd.Series, forecast: pd.Series) -> pd.Series:
    """Actual less forecast. An error that is only rounding is zero."""
    errors = actual - forecast
    is_rounding = errors.abs() <= rounding_of(actual)
    return errors.mask(is_rounding, 0.0)


def leading_digits(scores: pd.Series) -> pd.Series:
    """Scores to nine digits, so that the first of two equal ones is always chosen.

    >>> int(leading_digits(pd.Series([0.1 * 3, 0.3])).idxmin())
    0
    """
    return scores.map(_to_nine_digits)


def _to_nine_digits(score: float) -> float:
    return float(f"{score:.9g}")
