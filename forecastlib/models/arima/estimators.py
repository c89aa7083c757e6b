"""Estimation from start to end: standardise the series, search, and restore the units.

`squares.py` says what each method minimises, and `marquardt.py` how the search goes.
"""

from functools import cached_property

import numpy as np

from forecastlib.models.arima.marquardt import marquardt
from forecastlib.models.arima.squares import errors_of
from forecastlib.models.arima.standard_errors import (
    least_squares_covariance,
    likelihood_covariance,
)
from forecastlib.models.arima.terms import (
    BOUNDARY_RADIUS,
    MEAN,
    Layout,
    Terms,
    is_stationary,
)
from forecastlib.series import Array


class Estimate:
    """The coefficients of the differenced series `w`, found by `method` or `given`.

    Attributes:
        values: The coefficients, in the order of `terms.names`.
        converged: Whether the search settled.
    """

    def __init__(
        self, w: Array, terms: Terms, method: str, given: Array | None = None
    ) -> None:
        self.terms = terms
        self.method = method
        self.converged = True
        self._was_given = given is not None

        # Working in standard units makes the answer the same in millimetres or in
        # rupiah. Rounding removes the last trace of the unit, which could otherwise
        # steer a search that ends on a boundary.
        centre = 0.0
        if terms.has_mean:
            centre = float(w.mean())
        self._spread = float(np.sqrt(np.mean((w - centre) ** 2)))
        unit = self._spread
        if unit == 0:
            unit = 1.0
        self._w = ((w - centre) / unit).round(10)

        # coefficient = standard × unit + origin. Only the mean has a unit of its own.
        is_mean = terms.layout[:, 0] == MEAN
        self._unit = np.where(is_mean, unit, 1.0)
        origin = np.where(is_mean, centre, 0.0)

        if given is not None:
            self._standard = (given - origin) / self._unit
            self.values = given
            return
        if terms.arma_count > 0:
            self._standard, self.converged = _minimise(self.method, self._w, terms)
        else:
            self._standard = np.zeros(len(terms.names))
        self.values = self._standard * self._unit + origin

    @cached_property
    def standard_errors(self) -> Array:
        """The standard errors of `values`.

        A search among many models never asks for them, so they wait until needed.
        """
        w = self._w
        if self.terms.arma_count == 0:
            error_of_mean = self._spread / np.sqrt(len(w) - 1)
            return np.full(len(self.values), error_of_mean)

        layout = self.terms.layout
        covariance = least_squares_covariance(self.method, w, layout, self._standard)
        is_likelihood_peak = self.method == "ml" and not self._was_given
        if is_likelihood_peak and np.isfinite(covariance).all():
            covariance = likelihood_covariance(w, layout, self._standard, covariance)
        return np.sqrt(np.diag(covariance)) * self._unit


def _minimise(method: str, w: Array, terms: Terms) -> tuple[Array, bool]:
    """The best coefficients of a standardised `w`, and whether the search settled."""
    layout = terms.layout
    start, limits = _start_and_limits(layout)
    values, settled = marquardt(method, w, layout, start, limits)

    if method == "cls" and not is_stationary(layout, values, BOUNDARY_RADIUS):
        # On the boundary the mean drops out of this sum, which traps the search. The
        # likelihood keeps clear of it, so search again from the likelihood's peak.
        peak, _ = marquardt("ml", w, layout, start, limits)
        second_values, second_settled = marquardt(method, w, layout, peak, limits)
        total = np.sum(errors_of(method, w, layout, values) ** 2)
        second_total = np.sum(errors_of(method, w, layout, second_values) ** 2)
        if second_total < total:
            return second_values, second_settled
    return values, settled


def _start_and_limits(layout: Layout) -> tuple[Array, Array]:
    """Where each coefficient starts the search, and how far from zero it may go."""
    factors = layout[:, 0]
    is_mean = factors == MEAN
    # For each coefficient, how many share its polynomial: ar1, ar2, sma12 give 2, 2, 1.
    terms_in_factor = np.bincount(factors)[factors]

    # SAS and Minitab start at 0.1 too. Many terms start lower, to be stationary.
    start = np.minimum(0.1, 0.5 / terms_in_factor)
    start[is_mean] = 0.0

    # A factor with one term, such as 1 - φB, meets its boundary at φ = -1 and φ = 1.
    limits = np.where(terms_in_factor == 1, 1 - 1e-5, np.inf)
    limits[is_mean] = np.inf
    return start, limits
