"""Compiled ARMA recursions. Time and memory grow in step with the series: there is no n × n matrix.

The model is x(t) = ar[0] x(t-1) + ... + e(t) - ma[0] e(t-1) - ..., with `ar` and `ma` multiplied out to one length.
The state holds what the past contributes to each coming value, so state[0] is the next forecast.
"""

import math
from collections.abc import Sequence

import numpy as np

from forecastlib.models.arithmetic import solve
from forecastlib.models.compiling import compiled
from forecastlib.series import Array


def psi_weights(ar: Array, ma: Array, count: int) -> Array:
    """The effect of one shock after 0, 1, 2, ... steps."""
    psi = np.empty(count)
    _psi_loop(ar, ma, psi)
    return psi


@compiled
def _psi_loop(ar: Array, ma: Array, psi: Array) -> None:
    for step in range(len(psi)):
        psi[step] = 1.0 if step == 0 else -ma[step - 1] if step <= len(ma) else 0.0
        for lag in range(step if step < len(ar) else len(ar)):
            psi[step] += ar[lag] * psi[step - 1 - lag]


def conditional_filter(
    x: Array, ar: Array, ma: Array, skip: int
) -> tuple[Array, Array]:
    """Errors and final state, taking everything before the series, and the first `skip` errors, as zero."""
    errors, state = np.zeros(len(x)), np.zeros(len(ar) + 1)
    _conditional_loop(x, ar, ma, skip, errors, state)
    return errors, state


def conditional_states(
    x: Array, ar: Array, ma: Array, skip: int, counts: Sequence[int]
) -> list[Array]:
    """The state of `conditional_filter` after each of these rising counts of values."""
    errors, state = np.zeros(len(x)), np.zeros(len(ar) + 1)
    states = []
    start = 0
    for end in counts:
        _conditional_loop(x[start:end], ar, ma, skip - start, errors[start:end], state)
        states.append(state.copy())
        start = end
    return states


@compiled
def _conditional_loop(
    x: Array, ar: Array, ma: Array, skip: int, errors: Array, state: Array
) -> None:
    for t in range(len(x)):
        value = x[t]
        errors[t] = error = value - state[0] if t >= skip else 0.0
        for i in range(len(ar)):
            state[i] = state[i + 1] + ar[i] * value - ma[i] * error


def extend(state: Array, ar: Array, count: int) -> Array:
    """Forecasts from a final state."""
    forecasts = np.empty(count)
    _extend_loop(state.copy(), ar, forecasts)
    return forecasts


@compiled
def _extend_loop(state: Array, ar: Array, forecasts: Array) -> None:
    for t in range(len(forecasts)):
        forecasts[t] = forecast = state[0]
        for i in range(len(ar)):
            state[i] = state[i + 1] + ar[i] * forecast


@compiled
def _last_lag(ar: Array) -> int:
    lag = len(ar)
    while lag > 0 and ar[lag - 1] == 0:
        lag -= 1
    return lag


def _state_covariances(ar: Array, ma: Array) -> Array:
    """The covariance of each state element with x, for shocks of variance 1. The first is the variance of x."""
    covariances, order = np.zeros(len(ar) + 2), _last_lag(ar)
    equations = np.zeros((order + 1, order + 1))
    _yule_walker_loop(ar, ma, np.empty(len(ar) + 1), equations, covariances)
    if order:
        autocovariances = solve(equations, covariances[: order + 1])
        if not math.isfinite(autocovariances[0]):
            raise np.linalg.LinAlgError("The AR terms are not stationary.")
        _add_ar_part(ar, autocovariances, covariances)
    return covariances


@compiled
def _yule_walker_loop(
    ar: Array, ma: Array, psi: Array, equations: Array, covariances: Array
) -> None:
    """The equations for the autocovariances. Their right side is the part of `covariances` that the shocks make."""
    _psi_loop(ar, ma, psi)
    covariances[0] = 1.0
    for i in range(len(ma) + 1):
        for lag in range(i if i else 1, len(ma) + 1):
            covariances[i] -= ma[lag - 1] * psi[lag - i]
    for i in range(len(equations)):
        equations[i, i] = 1.0
        for lag in range(1, len(equations)):
            equations[i, abs(i - lag)] -= ar[lag - 1]


@compiled
def _add_ar_part(ar: Array, autocovariances: Array, covariances: Array) -> None:
    for i in range(len(autocovariances)):
        for lag in range(i + 1, len(autocovariances)):
            covariances[i] += ar[lag - 1] * autocovariances[lag - i]


def exact_filter(
    x: Array, ar: Array, ma: Array, keep: int
) -> tuple[Array, Array, Array, Array]:
    """Exact one-step errors of a stationary series, their variances over σ², some states and MA terms.

    This is the Kalman filter in its fast form (Morf, Sidhu and Kailath, 1974). With Ω = HH' the covariance matrix of
    x over σ², the variances are diag(H)² and errors / sqrt(variances) is H⁻¹x.

    With a finite past, each error enters later values by MA terms of its own, which tend to `ma`. Those of the last
    `keep` errors are returned, one row each, and so is the state just before each.
    """
    size = len(ar)
    results = (
        np.empty(len(x)),
        np.empty(len(x)),
        np.zeros((keep, size + 1)),
        np.zeros((keep, size)),
    )
    gain, change, state = np.zeros(size + 1), np.zeros(size + 1), np.zeros(size + 1)
    _exact_loop(x, ar, _state_covariances(ar, ma), gain, change, state, *results)
    return results


@compiled
def _exact_loop(
    x: Array,
    ar: Array,
    covariances: Array,
    gain: Array,
    change: Array,
    state: Array,
    errors: Array,
    variances: Array,
    states: Array,
    own_ma: Array,
) -> None:
    size, first_kept = len(ar), len(x) - len(own_ma)
    variance, settled = covariances[0], False
    for i in range(size):
        gain[i] = change[i] = covariances[i + 1] + ar[i] * variance
    for t in range(len(x)):
        errors[t], variances[t] = x[t] - state[0], variance
        forecast, surprise = state[0], errors[t] / variance
        if t >= first_kept:
            for i in range(size):
                states[t - first_kept, i] = state[i]
                own_ma[t - first_kept, i] = ar[i] - gain[i] / variance
        for i in range(size):
            state[i] = state[i + 1] + ar[i] * forecast + gain[i] * surprise
        if not settled:
            lead, settled = change[0], True
            ratio = lead / variance
            for i in range(size):
                moved = change[i + 1] + ar[i] * lead
                change[i] = moved - ratio * gain[i]
                gain[i] -= ratio * moved
                settled &= abs(change[i]) < 1e-12
            variance -= ratio * lead
