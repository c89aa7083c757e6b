"""Compiled ARMA recursions. Time and memory grow in step with the series: there is no n × n matrix.

The model is x(t) = ar[0] x(t-1) + ... + e(t) - ma[0] e(t-1) - ..., with `ar` and `ma` multiplied out to one length.
The state holds what the past contributes to each coming value, so state[0] is the next forecast.
"""

from __future__ import annotations

import numpy as np
from numba import njit

from forecastlib.series import Array


@njit(cache=True)
def psi_weights(ar: Array, ma: Array, count: int) -> Array:
    """The effect of one shock after 0, 1, 2, ... steps."""
    psi = np.ones(count)
    for step in range(1, count):
        psi[step] = -ma[step - 1] if step <= len(ma) else 0.0
        for lag in range(min(step, len(ar))):
            psi[step] += ar[lag] * psi[step - 1 - lag]
    return psi


@njit(cache=True)
def conditional_filter(x: Array, ar: Array, ma: Array, skip: int) -> tuple[Array, Array]:
    """Errors and final state, taking everything before the series, and the first `skip` errors, as zero."""
    errors, state = np.zeros(len(x)), np.zeros(len(ar) + 1)
    for t in range(len(x)):
        if t >= skip:
            errors[t] = x[t] - state[0]
        for i in range(len(ar)):
            state[i] = state[i + 1] + ar[i] * x[t] - ma[i] * errors[t]
    return errors, state


@njit(cache=True)
def extend(state: Array, ar: Array, count: int) -> Array:
    """Forecasts from a final state."""
    state, forecasts = state.copy(), np.zeros(count)
    for t in range(count):
        forecasts[t] = state[0]
        for i in range(len(ar)):
            state[i] = state[i + 1] + ar[i] * forecasts[t]
    return forecasts


@njit(cache=True)
def _state_covariances(ar: Array, ma: Array) -> Array:
    """The covariance of each state element with x, for shocks of variance 1. The first is the variance of x."""
    size, order = len(ar), 0
    for lag in range(size):
        if ar[lag] != 0:
            order = lag + 1
    psi, covariances = psi_weights(ar, ma, size + 1), np.zeros(size + 2)
    covariances[0] = 1.0
    for i in range(size + 1):
        for lag in range(max(i, 1), size + 1):
            covariances[i] -= ma[lag - 1] * psi[lag - i]
    yule_walker = np.eye(order + 1)
    for i in range(order + 1):
        for lag in range(1, order + 1):
            yule_walker[i, abs(i - lag)] -= ar[lag - 1]
    gamma = np.linalg.solve(yule_walker, covariances[: order + 1].copy())
    for i in range(order):
        for lag in range(i + 1, order + 1):
            covariances[i] += ar[lag - 1] * gamma[lag - i]
    return covariances


@njit(cache=True, error_model="numpy")
def exact_filter(x: Array, ar: Array, ma: Array, keep: int) -> tuple[Array, Array, Array, Array]:
    """Exact one-step errors of a stationary series, their variances over σ², the final state, and some MA terms.

    This is the Kalman filter in its fast form (Morf, Sidhu and Kailath, 1974). With Ω = HH' the covariance matrix of
    x over σ², the variances are diag(H)² and errors / sqrt(variances) is H⁻¹x.

    With a finite past, each error enters later values by MA terms of its own, which tend to `ma`. Those of the last
    `keep` errors are returned, one row each.
    """
    size, covariances = len(ar), _state_covariances(ar, ma)
    errors, variances, state = np.zeros(len(x)), np.zeros(len(x)), np.zeros(size + 1)
    variance, gain = covariances[0], np.zeros(size + 1)
    for i in range(size):
        gain[i] = covariances[i + 1] + ar[i] * variance
    change, settled, own_ma = gain.copy(), False, np.zeros((keep, size))
    for t in range(len(x)):
        errors[t], variances[t] = x[t] - state[0], variance
        forecast, surprise = state[0], errors[t] / variance
        for i in range(size):
            state[i] = state[i + 1] + ar[i] * forecast + gain[i] * surprise
        if t >= len(x) - keep:
            for i in range(size):
                own_ma[t - len(x) + keep, i] = ar[i] - gain[i] / variance
        if not settled:
            lead, largest = change[0], 0.0
            ratio = lead / variance
            for i in range(size):
                moved = change[i + 1] + ar[i] * lead
                change[i] = moved - ratio * gain[i]
                gain[i] -= ratio * moved
                largest = max(largest, abs(change[i]))
            variance -= ratio * lead
            settled = largest < 1e-12
    return errors, variances, state, own_ma
