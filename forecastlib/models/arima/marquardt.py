"""Marquardt's search for the coefficients with the least sum of squares.

It is the same for every method: only the errors e, from `squares.py`, differ. A round:

1. Nudge each coefficient to find J, the derivatives of the errors.
2. Solve (J'J + damping × diag(J'J)) step = -J'e. With little damping this is the
   Gauss-Newton step, a regression of -e on J. With much, it is a short step downhill.
3. If the step is too long, leaves the stationary and invertible region, or does not
   lower the sum, multiply the damping by 4 and go back to 2.
4. Take the step, and divide the damping by 4.

The search ends when the sum has all but stopped falling, or when no step lowers it.

Unlike a library's search, this one knows the stationary and invertible region, and
never leaves it: outside, the ULS sum can be small, or even negative, for a bad fit.
"""

import numpy as np

from forecastlib.models.arima.squares import errors_of
from forecastlib.models.arima.terms import Layout, is_invertible, is_stationary
from forecastlib.models.arithmetic import cross_products, dot, solve, weighted_sum
from forecastlib.series import Array

MOST_ROUNDS = 500
FIRST_DAMPING = 0.01
LEAST_DAMPING = 1e-9
MOST_DAMPING = 1e8
SMALLEST_FALL = 1e-11  # as a share of the sum of squares
LONGEST_SQUARED_STEP = 0.1
NEAREST_ROOT = 1 + 1e-7
NUDGE = 1e-7


def marquardt(
    method: str, w: Array, layout: Layout, start: Array, limits: Array
) -> tuple[Array, bool]:
    """The coefficients with the least sum of squares, and whether the search settled.

    Each coefficient stays between minus and plus its entry in `limits`. One that
    reaches its limit waits there while the others go on.
    """
    values = start
    errors = errors_of(method, w, layout, values)
    total = dot(errors, errors)
    damping = FIRST_DAMPING

    for _ in range(MOST_ROUNDS):
        slopes = slopes_of(method, w, layout, values, errors)  # J
        # `weighted_sum` gives J'e, and downhill is -J'e. If that points past the limit
        # of a coefficient, a column of zeros in J makes the coefficient stay put.
        is_at_limit = np.abs(values) >= limits
        is_pulled_outwards = weighted_sum(errors, slopes) * values < 0
        slopes[:, is_at_limit & is_pulled_outwards] = 0

        curvature = cross_products(slopes)  # J'J
        downhill = -weighted_sum(errors, slopes)  # -J'e
        # The 1e-6 keeps the equations solvable when a column of J is zero.
        ridge = np.diag(curvature.diagonal() + 1e-6)

        while True:
            step = solve(curvature + damping * ridge, downhill)
            trial = np.minimum(np.maximum(values + step, -limits), limits)
            if _is_allowed(step, layout, trial):
                trial_errors = errors_of(method, w, layout, trial)
                trial_total = dot(trial_errors, trial_errors)
                if trial_total < total:
                    break
            damping *= 4
            if damping > MOST_DAMPING:
                # No step helps. This is the minimum, unless the arithmetic broke down.
                return values, bool(np.isfinite(step).all())

        if total - trial_total < SMALLEST_FALL * total:
            return trial, True
        values = trial
        errors = trial_errors
        total = trial_total
        damping = max(damping / 4, LEAST_DAMPING)

    return values, False


def _is_allowed(step: Array, layout: Layout, trial: Array) -> bool:
    """Whether the step is short, and ends at a stationary and invertible `trial`.

    Short steps find the nearest minimum; a leap can land in the trough along the
    boundary.
    """
    return (
        dot(step, step) < LONGEST_SQUARED_STEP
        and is_stationary(layout, trial, NEAREST_ROOT)
        and is_invertible(layout, trial, NEAREST_ROOT)
    )


def slopes_of(
    method: str, w: Array, layout: Layout, values: Array, errors: Array
) -> Array:
    """J: the errors' derivatives, one row per error and one column per coefficient."""
    slopes = np.empty((len(errors), len(values)))
    for term in range(len(values)):
        nudge = NUDGE
        nudged = values.copy()
        nudged[term] = values[term] + nudge
        if not is_stationary(layout, nudged, 1.0):
            # The exact filter is undefined there, so nudge the other way.
            nudge = -NUDGE
            nudged[term] = values[term] + nudge
        nudged_errors = errors_of(method, w, layout, nudged)
        slopes[:, term] = (nudged_errors - errors) / nudge
    return slopes
