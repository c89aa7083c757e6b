"""What each estimator squares, and Marquardt's search for the least sum."""

import numpy as np

from forecastlib.models.arima.filters import conditional_filter, exact_filter, extend
from forecastlib.models.arima.terms import (
    Layout,
    is_invertible,
    is_stationary,
    multiplied_out,
    orders,
)
from forecastlib.models.arithmetic import (
    cross_products,
    dot,
    exp,
    solve,
    sum_of_logs,
    weighted_sum,
)
from forecastlib.series import Array

EXACT_METHODS = ("ml", "uls")


def backforecasts(w: Array, layout: Layout, values: Array) -> Array:
    """The series extended into the past by one backward run of the model, oldest first."""
    (mean, ar, ma), (ar_order, ma_order) = (
        multiplied_out(layout, values),
        orders(layout),
    )
    _, state = conditional_filter(w[::-1] - mean, ar, ma, ar_order)
    # They stop after the MA order, or else fade at the AR rate. A fixed count keeps the sum of squares smooth.
    count = ma_order + (max(200, 20 * ar_order) if ar_order else 0)
    return extend(state, ar, count)[::-1] + mean


def errors_of(method: str, w: Array, layout: Layout, values: Array) -> Array:
    """The errors that `method` squares. Those of "sas-cls" are the plain recursion, with nothing added or skipped."""
    mean, ar, ma = multiplied_out(layout, values)
    if method in EXACT_METHODS:
        errors, variances, _, _ = exact_filter(w - mean, ar, ma, 0)
        # With the determinant term, the least sum of squares is the exact maximum likelihood.
        determinant = (
            exp(sum_of_logs(variances) / (2 * len(w))) if method == "ml" else 1.0
        )
        return errors / np.sqrt(variances) * determinant
    if method == "backcast":
        w = np.concatenate((backforecasts(w, layout, values), w))
    skip = orders(layout)[0] if method == "cls" else 0
    return conditional_filter(w - mean, ar, ma, skip)[0][skip:]


def slopes_of(
    method: str, w: Array, layout: Layout, values: Array, errors: Array
) -> Array:
    """The errors' derivatives, one column per coefficient."""
    slopes = np.empty((len(errors), len(values)))
    for term in range(len(values)):
        nudged, step = values.copy(), 1e-7
        nudged[term] += step
        if not is_stationary(
            layout, nudged, 1.0
        ):  # the exact filter is undefined there, so step the other way
            step = -step
            nudged[term] = values[term] + step
        slopes[:, term] = (errors_of(method, w, layout, nudged) - errors) / step
    return slopes


def marquardt(
    method: str, w: Array, layout: Layout, values: Array, limits: Array
) -> tuple[Array, bool]:
    """The coefficients with the least sum of squares, and whether the search settled.

    Unlike a library's search it knows the stationary and invertible region, and never leaves it: outside, the ULS sum
    falls without limit. A coefficient that reaches its entry in `limits` waits there while the others go on.
    """
    errors, damping = errors_of(method, w, layout, values), 0.01
    for _ in range(500):
        slopes, total = (
            slopes_of(method, w, layout, values, errors),
            dot(errors, errors),
        )
        slopes[
            :, (np.abs(values) >= limits) & (weighted_sum(errors, slopes) * values < 0)
        ] = 0
        curvature, downhill = cross_products(slopes), -weighted_sum(errors, slopes)
        ridge = np.diag(curvature.diagonal() + 1e-6)
        while True:
            step = solve(curvature + damping * ridge, downhill)
            trial = np.minimum(np.maximum(values + step, -limits), limits)
            # Short steps find the nearest minimum; a leap can land in the trough along the boundary.
            if (
                dot(step, step) < 0.1
                and is_stationary(layout, trial, 1 + 1e-7)
                and is_invertible(layout, trial, 1 + 1e-7)
            ):
                trial_errors = errors_of(method, w, layout, trial)
                if dot(trial_errors, trial_errors) < total:
                    break
            damping *= 4
            if damping > 1e8:
                return values, bool(np.isfinite(step).all())
        values, errors, damping = trial, trial_errors, max(damping / 4, 1e-9)
        if total - dot(errors, errors) < 1e-11 * total:
            return values, True
    return values, False
