"""Which coefficients an ARMA model has, and the polynomials they make.

A model has up to four factors, each a polynomial in the backshift B:

    ar(B) sar(B^s) (w - mean) = ma(B) sma(B^s) e,  where ar(B) = 1 - φ1 B - φ2 B² - ...

The search sees the coefficients as one vector, `values`. Its `layout` has a row for
each: the factor, the lag within that factor, and the lag in the series. For
ARIMA(2,0,0)(0,0,1)[12] with a mean, the rows are:

    mean   MEAN  0   0
    ar1    AR    1   1
    ar2    AR    2   2
    sma12  SMA   1  12
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from forecastlib.models.compiling import compiled
from forecastlib.series import Array

Layout = NDArray[np.int64]

FACTORS = ("ar", "sar", "ma", "sma")
AR, SAR, MA, SMA, MEAN = range(5)
# A root this close to the unit circle is on it, for any series short enough to be in a
# thesis.
BOUNDARY_RADIUS = 1.001


class Terms:
    """A model's coefficients in order: the mean if any, then ar, sar, ma and sma.

    `lags` holds a list for each of the four factors. Seasonal lags count seasons.

    Attributes:
        names: Such as "mean", "ar1" and "sma12".
        arma_count: How many coefficients there are besides the mean.
        longest_lag: The longest lag of any one coefficient.
        ar_order: The longest AR lag once the seasonal factor is multiplied in.
    """

    def __init__(
        self, lags: Sequence[Sequence[int]], period: int, has_mean: bool
    ) -> None:
        self.has_mean = has_mean
        self.period = period
        self.lags = [sorted(factor_lags) for factor_lags in lags]

        self.names: list[str] = []
        rows = []
        if has_mean:
            self.names.append("mean")
            rows.append((MEAN, 0, 0))
        spacings = (1, period, 1, period)
        longest = [0, 0, 0, 0]
        for factor in (AR, SAR, MA, SMA):
            for lag in self.lags[factor]:
                lag_in_series = lag * spacings[factor]
                self.names.append(f"{FACTORS[factor]}{lag_in_series}")
                rows.append((factor, lag, lag_in_series))
                longest[factor] = lag_in_series
        self.layout = np.array(rows, dtype=np.int64).reshape(-1, 3)

        self.arma_count = sum(len(factor_lags) for factor_lags in lags)
        self.longest_lag = max(longest)
        self.ar_order = longest[AR] + longest[SAR]


@compiled
def orders(layout: Layout) -> tuple[int, int]:
    """The longest AR and MA lags once the seasonal factors are multiplied in."""
    ar_order = 0
    ma_order = 0
    for term in range(len(layout)):
        factor = layout[term, 0]
        lag = layout[term, 2]
        if term + 1 < len(layout) and layout[term + 1, 0] == factor:
            continue  # a factor's longest lag comes last
        if factor <= SAR:
            ar_order += lag
        else:
            ma_order += lag
    return ar_order, ma_order


def multiplied_out(layout: Layout, values: Array) -> tuple[float, Array, Array]:
    """The mean, and the AR and MA coefficients at lags 1, 2, ..., in equal lengths.

    The seasonal factors are multiplied in: (1 - φB)(1 - ΦB¹²) has φ at lag 1, Φ at lag
    12 and -φΦ at lag 13.
    """
    ar_order, ma_order = orders(layout)
    sides = np.zeros((2, max(ar_order, ma_order, 1)))
    mean = _multiply(layout, values, sides)
    return mean, sides[0], sides[1]


@compiled
def _multiply(layout: Layout, values: Array, sides: Array) -> float:
    """Fill row 0 of `sides` with the AR side and row 1 with the MA. Return the mean."""
    mean = 0.0
    for term in range(len(layout)):
        factor = layout[term, 0]
        lag = layout[term, 2]
        if factor == MEAN:
            mean = values[term]
            continue
        side = factor // 2  # AR and SAR give 0; MA and SMA give 1
        sides[side, lag - 1] += values[term]
        is_seasonal = factor % 2 == 1
        if is_seasonal:
            plain_factor = factor - 1
            for other in range(len(layout)):
                if layout[other, 0] == plain_factor:
                    joint_lag = lag + layout[other, 2]
                    sides[side, joint_lag - 1] -= values[term] * values[other]
    return mean


def is_stationary(layout: Layout, values: Array, radius: float) -> bool:
    """Whether every AR root lies beyond `radius`."""
    ar_order, _ = orders(layout)
    return _roots_beyond(layout, values, AR, radius, np.zeros((2, ar_order)))


def is_invertible(layout: Layout, values: Array, radius: float) -> bool:
    """Whether every MA root lies beyond `radius`."""
    _, ma_order = orders(layout)
    return _roots_beyond(layout, values, MA, radius, np.zeros((2, ma_order)))


@compiled
def _roots_beyond(
    layout: Layout, values: Array, plain_factor: int, radius: float, workspace: Array
) -> bool:
    """The Schur-Cohn test of a plain factor and of its seasonal one.

    1 - c1 B - ... - ck B^k has all its roots beyond 1 if |ck| < 1, and the same holds
    of the shorter polynomial with cj = (cj + ck c(k-j)) / (1 - ck²). Multiplying each
    cj by radius^j first moves the test from 1 to `radius`.

    `workspace` has a row of zeros for each of the two factors.
    """
    for row in range(2):
        c = workspace[row]
        degree = 0
        for term in range(len(layout)):
            if layout[term, 0] == plain_factor + row:
                degree = layout[term, 1]
                c[degree - 1] = values[term] * radius**degree

        for order in range(degree - 1, -1, -1):
            last = c[order]
            if not abs(last) < 1:
                return False
            shrink = 1 - last * last
            for low in range((order + 1) // 2):
                high = order - 1 - low
                new_low = (c[low] + last * c[high]) / shrink
                new_high = (c[high] + last * c[low]) / shrink
                c[low] = new_low
                c[high] = new_high
    return True
