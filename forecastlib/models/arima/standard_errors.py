"""The coefficients' covariance matrix. The roots of its diagonal are their errors."""

import numpy as np

from forecastlib.models.arima.marquardt import slopes_of
from forecastlib.models.arima.squares import backforecasts, errors_of
from forecastlib.models.arima.terms import Layout, is_stationary
from forecastlib.series import Array


def least_squares_covariance(
    method: str, w: Array, layout: Layout, values: Array
) -> Array:
    """(J'J)⁻¹ e'e / (n - k), as SAS and Minitab have it. NaN if J'J has no inverse.

    e holds the n errors, and J their derivatives by the k coefficients.
    """
    first_row = 0
    if method == "backcast":
        # Minitab holds the backforecasts fixed and uses the in-sample rows.
        past = backforecasts(w, layout, values)
        w = np.concatenate((past, w))
        first_row = len(past)
        method = "sas-cls"
    errors = errors_of(method, w, layout, values)
    slopes = slopes_of(method, w, layout, values, errors)
    errors = errors[first_row:]
    slopes = slopes[first_row:]

    curvature = slopes.T @ slopes
    if not np.isfinite(curvature).all() or np.linalg.cond(curvature) > 1e14:
        return np.full(curvature.shape, np.nan)
    degrees_of_freedom = len(errors) - len(values)
    return np.linalg.inv(curvature) * (errors @ errors) / degrees_of_freedom


def likelihood_covariance(
    w: Array, layout: Layout, values: Array, rough: Array
) -> Array:
    """The inverse of the log-likelihood's curvature at `values`, as R has it.

    `rough` is the least-squares covariance. Where `values` is not a peak, it has to do.
    """
    least = _ml_sum(w, layout, values)

    def fall(nudge: Array) -> float:
        """The log-likelihood's fall on one side plus that on the other.

        That is nudge' × curvature × nudge. Each fall is n/2 × log(sum / least sum).
        """
        above = _ml_sum(w, layout, values + nudge)
        below = _ml_sum(w, layout, values - nudge)
        return float(len(w) / 2 * np.log(above / least * below / least))

    # Nudging along the rough ellipse's own axes keeps the digits when two coefficients
    # are nearly interchangeable. Each row of `nudges` is one nudge.
    variances, axes = np.linalg.eigh(rough)
    lengths = np.sqrt(np.abs(variances)).clip(max=1)
    nudges = (axes * lengths).T / 1000

    # (a + b)'C(a + b) = a'Ca + b'Cb + 2 a'Cb gives the entries off the diagonal.
    curvature = np.diag([fall(nudge) for nudge in nudges])
    for i in range(len(values)):
        for j in range(i + 1, len(values)):
            joint_fall = fall(nudges[i] + nudges[j])
            curvature[i, j] = (joint_fall - curvature[i, i] - curvature[j, j]) / 2
            curvature[j, i] = curvature[i, j]

    if not np.isfinite(curvature).all() or np.linalg.eigvalsh(curvature).min() <= 0:
        return rough
    return nudges.T @ np.linalg.inv(curvature) @ nudges


def _ml_sum(w: Array, layout: Layout, values: Array) -> float:
    """The sum of squares that "ml" minimises, or NaN outside the stationary region."""
    if not is_stationary(layout, values, 1.0):
        return np.nan
    return np.sum(errors_of("ml", w, layout, values) ** 2)
