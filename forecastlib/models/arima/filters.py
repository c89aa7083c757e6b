"""The ARMA recursions, which give one-step errors and forecasts.

The model is x(t) = ar[0] x(t-1) + ... + e(t) - ma[0] e(t-1) - ..., with `ar` and `ma`
multiplied out to one length. The state holds what the past contributes to each coming
value, so state[0] is the next forecast.

Time and memory grow in step with the series: there is no n × n matrix. Each function
makes the arrays, and the compiled loop below it fills them in (see `compiling.py`).
"""

import math
from collections.abc import Sequence

import numpy as np

from forecastlib.models.arithmetic import solve
from forecastlib.models.compiling import compiled
from forecastlib.series import Array


def conditional_filter(
    x: Array, ar: Array, ma: Array, skip: int
) -> tuple[Array, Array]:
    """The one-step errors and the final state, from a past of zeros.

    Everything before the series is taken as zero, and so are the first `skip` errors.
    """
    errors = np.zeros(len(x))
    state = np.zeros(len(ar) + 1)
    _conditional_loop(x, ar, ma, skip, errors, state)
    return errors, state


def conditional_states(
    x: Array, ar: Array, ma: Array, skip: int, counts: Sequence[int]
) -> list[Array]:
    """The state of `conditional_filter` after each of these rising counts of values."""
    errors = np.zeros(len(x))
    state = np.zeros(len(ar) + 1)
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
        error = 0.0
        if t >= skip:
            error = value - state[0]
        errors[t] = error
        for i in range(len(ar)):
            state[i] = state[i + 1] + ar[i] * value - ma[i] * error


def exact_filter(
    x: Array, ar: Array, ma: Array, keep: int
) -> tuple[Array, Array, Array, Array]:
    """The errors of the best forecasts of a stationary x from its own values alone.

    This is the Kalman filter in its fast form (Morf, Sidhu and Kailath, 1974). With
    Ω = HH' the covariance matrix of x over σ², the variances are diag(H)² and
    errors / sqrt(variances) is H⁻¹x.

    Returns:
        errors: e(t), which is x(t) less its forecast from x(1), ..., x(t-1).
        variances: v(t), the variance of e(t) over σ².
        states: The state just before each of the last `keep` errors, one row each.
        own_ma: The MA terms of those same errors. With a finite past, each error enters
            later values by MA terms of its own, which tend to `ma`.

    Estimation needs only the first two. The others are for forecasting.
    """
    size = len(ar)
    errors = np.empty(len(x))
    variances = np.empty(len(x))
    states = np.zeros((keep, size + 1))
    own_ma = np.zeros((keep, size))
    gain = np.zeros(size + 1)
    change = np.zeros(size + 1)
    state = np.zeros(size + 1)
    covariances = _state_covariances(ar, ma)
    _exact_loop(
        x, ar, covariances, gain, change, state, errors, variances, states, own_ma
    )
    return errors, variances, states, own_ma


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
    """Forecast each value, learn from the error, and then update gain and variance.

    `gain` is the covariance of the next state with the error. The fast form never holds
    the state's covariance matrix, but only `change`: the matrix shrinks at each step by
    change × change' / variance. T moves a vector on one step: (Ts)[i] is
    s[i+1] + ar[i] s[0]. With lead = change[0], and the old values on the right:

        variance = variance - lead² / variance
        gain     = gain - (lead / variance) T change
        change   = T change - (lead / variance) gain
    """
    size = len(ar)
    first_kept = len(x) - len(own_ma)

    # With no past, the forecast is 0 and the error is as variable as x itself.
    variance = covariances[0]
    for i in range(size):
        gain[i] = covariances[i + 1] + ar[i] * variance
        change[i] = gain[i]
    settled = False

    for t in range(len(x)):
        forecast = state[0]
        error = x[t] - forecast
        errors[t] = error
        variances[t] = variance
        if t >= first_kept:
            row = t - first_kept
            for i in range(size):
                states[row, i] = state[i]
                own_ma[row, i] = ar[i] - gain[i] / variance

        # state = T state + gain × error / variance
        surprise = error / variance
        for i in range(size):
            state[i] = state[i + 1] + ar[i] * forecast + gain[i] * surprise

        # Once `change` has faded, a longer past no longer alters gain or variance.
        if not settled:
            lead = change[0]
            ratio = lead / variance
            settled = True
            for i in range(size):
                moved = change[i + 1] + ar[i] * lead  # T change
                change[i] = moved - ratio * gain[i]
                gain[i] -= ratio * moved
                settled &= abs(change[i]) < 1e-12  # true only if it is for every i
            variance -= ratio * lead


def _state_covariances(ar: Array, ma: Array) -> Array:
    """The covariance of each state element with x, for shocks of variance 1.

    The first is the variance of x. Each is a part that the shocks make, plus a part
    that earlier values make through the AR terms.
    """
    ar_order = _last_lag(ar)
    psi = np.empty(len(ar) + 1)
    equations = np.zeros((ar_order + 1, ar_order + 1))
    covariances = np.zeros(len(ar) + 2)
    _yule_walker_loop(ar, ma, psi, equations, covariances)
    if ar_order > 0:
        autocovariances = solve(equations, covariances[: ar_order + 1])
        if not math.isfinite(autocovariances[0]):
            raise np.linalg.LinAlgError("The AR terms are not stationary.")
        _add_ar_part(ar, autocovariances, covariances)
    return covariances


@compiled
def _last_lag(ar: Array) -> int:
    """The longest lag whose coefficient is not zero."""
    lag = len(ar)
    while lag > 0 and ar[lag - 1] == 0:
        lag -= 1
    return lag


@compiled
def _yule_walker_loop(
    ar: Array, ma: Array, psi: Array, equations: Array, covariances: Array
) -> None:
    """Fill in the equations for the autocovariances γ. With θ(0) = -1, equation i is

        γ(i) - Σ φ(lag) γ(|i - lag|) = -Σ θ(lag) ψ(lag - i),  for lag ≥ i on the right.

    The right side goes into `covariances`, and is the part that the shocks make.
    """
    _psi_loop(ar, ma, psi)
    covariances[0] = 1.0  # -θ(0) ψ(0)
    for lag in range(1, len(ma) + 1):
        for i in range(lag + 1):
            covariances[i] -= ma[lag - 1] * psi[lag - i]
    for i in range(len(equations)):
        equations[i, i] = 1.0
        for lag in range(1, len(equations)):
            equations[i, abs(i - lag)] -= ar[lag - 1]


@compiled
def _add_ar_part(ar: Array, autocovariances: Array, covariances: Array) -> None:
    """Add Σ φ(lag) γ(lag - i), over lag > i, to each covariance i."""
    for i in range(len(autocovariances)):
        for lag in range(i + 1, len(autocovariances)):
            covariances[i] += ar[lag - 1] * autocovariances[lag - i]


def extend(state: Array, ar: Array, count: int) -> Array:
    """`count` forecasts from a final state, with every future error taken as zero."""
    forecasts = np.empty(count)
    _extend_loop(state.copy(), ar, forecasts)
    return forecasts


@compiled
def _extend_loop(state: Array, ar: Array, forecasts: Array) -> None:
    for t in range(len(forecasts)):
        forecast = state[0]
        forecasts[t] = forecast
        for i in range(len(ar)):
            state[i] = state[i + 1] + ar[i] * forecast


def psi_weights(ar: Array, ma: Array, count: int) -> Array:
    """The effect ψ of one shock after 0, 1, 2, ... steps."""
    psi = np.empty(count)
    _psi_loop(ar, ma, psi)
    return psi


@compiled
def _psi_loop(ar: Array, ma: Array, psi: Array) -> None:
    """ψ(0) = 1, and ψ(j) = -θ(j) + φ(1) ψ(j-1) + φ(2) ψ(j-2) + ..."""
    for step in range(len(psi)):
        if step == 0:
            psi[step] = 1.0
        elif step <= len(ma):
            psi[step] = -ma[step - 1]
        else:
            psi[step] = 0.0
        for i in range(len(ar)):
            if i == step:  # there is no effect before the shock
                break
            psi[step] += ar[i] * psi[step - 1 - i]
