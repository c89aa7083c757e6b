"""Which coefficients an ARMA model has, and the polynomials they make."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from forecastlib.models.compiling import compiled
from forecastlib.series import Array

# One row per coefficient: its factor, its lag within that factor, and its lag in the series.
Layout = NDArray[np.int64]

FACTORS = ("ar", "sar", "ma", "sma")
AR, SAR, MA, SMA, MEAN = range(5)
# A root this close to the unit circle is on it, for any series short enough to be in a thesis.
BOUNDARY_RADIUS = 1.001


class Terms:
    """Lays a model's coefficients out as one vector: the mean if there is one, then ar, sar, ma and sma."""

    def __init__(
        self, lags: Sequence[Sequence[int]], period: int, has_mean: bool
    ) -> None:
        self.has_mean, self.period, self.lags = (
            has_mean,
            period,
            [sorted(own) for own in lags],
        )
        spacings = (1, period, 1, period)
        rows = [
            (factor, lag, lag * spacings[factor])
            for factor, own in enumerate(self.lags)
            for lag in own
        ]
        self.names = ["mean"] * has_mean + [
            f"{FACTORS[factor]}{lag}" for factor, _, lag in rows
        ]
        self.layout = np.array(
            [(MEAN, 0, 0)] * has_mean + rows, dtype=np.int64
        ).reshape(-1, 3)
        reach = [
            max(own, default=0) * spacing
            for own, spacing in zip(self.lags, spacings, strict=True)
        ]
        self.longest_lag, self.ar_order, self.arma_count = (
            max(reach),
            reach[AR] + reach[SAR],
            len(rows),
        )


@compiled
def orders(layout: Layout) -> tuple[int, int]:
    """The longest AR and MA lags once the seasonal factors are multiplied in."""
    ar_order = ma_order = 0
    for term in range(len(layout)):
        factor, lag = layout[term, 0], layout[term, 2]
        if (
            term == len(layout) - 1 or layout[term + 1, 0] != factor
        ):  # a factor's longest lag comes last
            ar_order += lag if factor <= SAR else 0
            ma_order += lag if factor > SAR else 0
    return ar_order, ma_order


def multiplied_out(layout: Layout, values: Array) -> tuple[float, Array, Array]:
    """The mean, and the AR and MA coefficients at lags 1, 2, ... with the seasonal factors multiplied in."""
    both = np.zeros((2, max(*orders(layout), 1)))
    return _multiply(layout, values, both), both[0], both[1]


@compiled
def _multiply(layout: Layout, values: Array, both: Array) -> float:
    mean = 0.0
    for term in range(len(layout)):
        factor, lag = layout[term, 0], layout[term, 2]
        if factor == MEAN:
            mean = values[term]
            continue
        both[factor // 2, lag - 1] += values[term]
        for other in range(len(layout)):
            if factor % 2 == 1 and layout[other, 0] == factor - 1:
                both[factor // 2, lag + layout[other, 2] - 1] -= (
                    values[term] * values[other]
                )
    return mean


@compiled
def _roots_beyond(
    layout: Layout, values: Array, plain: int, radius: float, coefficients: Array
) -> bool:
    """The Schur-Cohn test on 1 - c B - ... of the factor `plain` and of its seasonal one, each in a row of zeros."""
    for row in range(2):
        c, degree = coefficients[row], 0
        for term in range(len(layout)):
            if layout[term, 0] == plain + row:
                degree = layout[term, 1]
                c[degree - 1] = values[term] * radius**degree
        for order in range(degree - 1, -1, -1):
            last = c[order]
            if not abs(last) < 1:
                return False
            shrink = 1 - last * last
            for low in range((order + 1) // 2):
                high = order - 1 - low
                c[low], c[high] = (
                    (c[low] + last * c[high]) / shrink,
                    (c[high] + last * c[low]) / shrink,
                )
    return True


def is_stationary(layout: Layout, values: Array, radius: float) -> bool:
    """Whether every AR root lies beyond `radius`."""
    return _roots_beyond(layout, values, AR, radius, np.zeros((2, orders(layout)[0])))


def is_invertible(layout: Layout, values: Array, radius: float) -> bool:
    """Whether every MA root lies beyond `radius`."""
    return _roots_beyond(layout, values, MA, radius, np.zeros((2, orders(layout)[1])))
