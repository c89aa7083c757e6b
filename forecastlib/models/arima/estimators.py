"""Coefficients and standard errors by each method."""

from functools import cached_property

import numpy as np

from forecastlib.models.arima import squares
from forecastlib.models.arima.terms import BOUNDARY_RADIUS, MEAN, Terms, is_stationary
from forecastlib.series import Array


class Estimate:
    """The coefficients of the differenced series `w`: found by `method`, or else `given`."""

    def __init__(
        self, w: Array, terms: Terms, method: str, given: Array | None = None
    ) -> None:
        self.terms, self.method, self.converged, self._was_given = (
            terms,
            method,
            True,
            given is not None,
        )
        # Working in standard units makes the answer the same in millimetres or in rupiah. Rounding removes the last
        # trace of the unit, which could otherwise steer a search that ends on a boundary.
        centre = float(w.mean()) if terms.has_mean else 0.0
        self._spread = float(np.sqrt(np.mean((w - centre) ** 2)))
        self._w = ((w - centre) / (self._spread or 1)).round(10)
        is_mean = terms.layout[:, 0] == MEAN
        self._unit, origin = (
            np.where(is_mean, self._spread or 1, 1.0),
            np.where(is_mean, centre, 0.0),
        )
        if given is not None:
            self._standard = (given - origin) / self._unit
        elif terms.arma_count:
            self._standard, self.converged = _minimise(self._w, terms, method)
        else:
            self._standard = np.zeros(len(terms.names))
        self.values = self._standard * self._unit + origin if given is None else given

    @cached_property
    def errors(self) -> Array:
        """Standard errors. A search among many models never asks for them, so they wait until they are needed."""
        if not self.terms.arma_count:
            return np.full(len(self.values), self._spread / np.sqrt(len(self._w) - 1))
        covariance = _least_squares_covariance(
            self._w, self.terms, self._standard, self.method
        )
        if (
            self.method == "ml"
            and not self._was_given
            and np.isfinite(covariance).all()
        ):
            covariance = _likelihood_covariance(
                self._w, self.terms, self._standard, covariance
            )
        return np.sqrt(np.diag(covariance)) * self._unit


def _minimise(w: Array, terms: Terms, method: str) -> tuple[Array, bool]:
    factors = terms.layout[:, 0]
    sharing = np.bincount(factors)[factors]
    # SAS and Minitab start at 0.1 too. Many terms start lower, to be stationary.
    start = np.where(factors == MEAN, 0.0, np.minimum(0.1, 0.5 / sharing))
    limits = np.where((sharing == 1) & (factors != MEAN), 1 - 1e-5, np.inf)
    found = [squares.marquardt(method, w, terms.layout, start, limits)]
    if method == "cls" and not is_stationary(
        terms.layout, found[0][0], BOUNDARY_RADIUS
    ):
        # On the boundary the mean drops out of this sum, which traps the search. The likelihood keeps clear of it.
        found.append(
            squares.marquardt(
                method, w, terms.layout, _minimise(w, terms, "ml")[0], limits
            )
        )
    return min(
        found,
        key=lambda each: np.sum(
            squares.errors_of(method, w, terms.layout, each[0]) ** 2
        ),
    )


def _least_squares_covariance(
    w: Array, terms: Terms, values: Array, method: str
) -> Array:
    """(J'J)⁻¹ |e|² / (n - k), as SAS and Minitab have it."""
    before = 0
    if (
        method == "backcast"
    ):  # Minitab holds the backforecasts fixed and uses the in-sample rows
        past = squares.backforecasts(w, terms.layout, values)
        method, before, w = "sas-cls", len(past), np.r_[past, w]
    errors = squares.errors_of(method, w, terms.layout, values)
    slopes, errors = (
        squares.slopes_of(method, w, terms.layout, values, errors)[before:],
        errors[before:],
    )
    curvature = slopes.T @ slopes
    if not np.isfinite(curvature).all() or np.linalg.cond(curvature) > 1e14:
        return np.full(curvature.shape, np.nan)
    return np.linalg.inv(curvature) * (errors @ errors) / (len(errors) - len(values))


def _likelihood_covariance(
    w: Array, terms: Terms, values: Array, rough: Array
) -> Array:
    """From the curvature of the log-likelihood, as R has it. Where that is not a peak, `rough` has to do."""

    def fall(nudge: Array) -> float:
        """The log-likelihood's fall on one side plus that on the other, which is nudge' × curvature × nudge."""
        sums = []
        for nudged in (values + nudge, values - nudge):
            if not is_stationary(terms.layout, nudged, 1.0):
                return np.nan
            sums.append(np.sum(squares.errors_of("ml", w, terms.layout, nudged) ** 2))
        return float(len(w) / 2 * np.log(sums[0] / least * sums[1] / least))

    least = np.sum(squares.errors_of("ml", w, terms.layout, values) ** 2)
    # Nudging along the rough ellipse's own axes keeps the digits when two coefficients are nearly interchangeable.
    variances, axes = np.linalg.eigh(rough)
    nudges = (axes * np.sqrt(np.abs(variances)).clip(max=1)).T / 1000
    curvature = np.diag([fall(nudge) for nudge in nudges])
    for i, j in zip(*np.triu_indices(len(values), 1), strict=True):
        curvature[i, j] = curvature[j, i] = (
            fall(nudges[i] + nudges[j]) - curvature[i, i] - curvature[j, j]
        ) / 2
    if not np.isfinite(curvature).all() or np.linalg.eigvalsh(curvature).min() <= 0:
        return rough
    return nudges.T @ np.linalg.inv(curvature) @ nudges
