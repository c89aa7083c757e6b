"""Maximum likelihood for additive exponential smoothing.

statsmodels searches over the weights and the starting state together, and stops early
at a place that depends on the processor. So it only finds the peak's neighbourhood
here. The errors are linear in the starting state, so least squares gives that exactly,
and a search over the four weights or fewer then climbs to the very top.

The weights are alpha, beta, gamma and the damping. The state is the level, the trend
and then one value for each part of the season, starting with the part that comes next.
"""

import warnings
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from statsmodels.tools.sm_exceptions import ConvergenceWarning
from statsmodels.tsa.exponential_smoothing.ets import ETSModel

from forecastlib.models.compiling import compiled
from forecastlib.series import Array

# The search is over alpha, beta / alpha, gamma / (1 - alpha) and the damping. These are
# statsmodels' own start and limits.
START = np.array([0.1, 0.1, 0.01 / 0.9, 0.98])
LIMITS = np.array([[1e-4, 0.9999], [1e-4, 0.9999], [1e-4, 0.9999], [0.8, 0.98]])
ROUGH_ROUNDS = 25
MOST_ROUNDS = 200
# The values have a variance of 1. Below this mean square a fit counts as exact, so that
# rounding cannot choose between two exact fits.
EXACT = 1e-14
NUDGE = 1e-6  # the step of the numerical derivatives


class Estimate(NamedTuple):
    """The best weights and starting state, and the mean square of their errors."""

    weights: Array
    state: Array
    mean_square: float
    converged: bool


def smooth(values: Array, weights: Array, state: Array) -> tuple[Array, Array]:
    """Holt and Winters's recursion. Returns the one-step errors and the last state."""
    errors = np.empty(len(values))
    state = state.copy()
    _smoothing_loop(values, weights, state, errors)
    season = state[2:]
    next_part = len(values) % len(season)
    state[2:] = np.concatenate([season[next_part:], season[:next_part]])
    return errors, state


@compiled
def _smoothing_loop(values: Array, weights: Array, state: Array, errors: Array) -> None:
    """Fill in `errors`, and move `state` on to the end of the values.

    error  = y - (level + damping × trend + season)
    level  = level + damping × trend + alpha × error
    trend  = damping × trend + beta × error
    season = season + gamma × error
    """
    alpha = weights[0]
    beta = weights[1]
    gamma = weights[2]
    damping = weights[3]
    level = state[0]
    trend = state[1]
    place = 2  # where the state holds this part of the season
    for t in range(len(values)):
        trend *= damping
        error = values[t] - (level + trend + state[place])
        level += trend + alpha * error
        trend += beta * error
        state[place] += gamma * error
        errors[t] = error
        place += 1
        if place == len(state):
            place = 2
    state[0] = level
    state[1] = trend


class _Likelihood:
    """How well one form of ETS fits, at any point of the search."""

    def __init__(self, values: Array, trend: str, period: int) -> None:
        self.values = values
        self.period = period
        has_trend = trend != "N"
        # Which of alpha, beta, gamma and the damping this form has.
        self.searched = np.array([True, has_trend, period > 1, trend == "Ad"])
        # The first part of the season stays 0, since the level can stand in for it.
        is_free = [True, has_trend, False] + [True] * (period - 1)
        # One row for each free element of the state: that element 1, and the rest 0.
        self.unit_states = np.eye(2 + period)[is_free]

    def weights(self, point: Array) -> Array:
        """alpha, beta, gamma and the damping at this point of the search."""
        shares = np.array([0.0, 0.0, 0.0, 1.0])  # no trend, season or damping
        shares[self.searched] = point
        alpha = shares[0]
        return shares * [1, alpha, 1 - alpha, 1]

    def best_state(self, weights: Array) -> Array | None:
        """The best starting state, or None if these weights make errors explode."""
        zeros = np.zeros(len(self.values))
        effects = []  # of each element of the starting state on the errors
        for state in self.unit_states:
            effect, _ = smooth(zeros, weights, state)
            effects.append(effect)
        # Without learning, a starting trend of 1 adds 1 at each step. More is unstable.
        if not np.abs(effects).max() <= 2 * len(self.values):
            return None
        errors, _ = smooth(self.values, weights, np.zeros(2 + self.period))
        # The amounts of those effects that best cancel the errors from a state of 0.
        amounts = np.linalg.lstsq(np.transpose(effects), -errors)[0]
        return amounts @ self.unit_states

    def mean_square(self, point: Array, state: Array) -> float:
        """The mean squared one-step error, which is never less than `EXACT`."""
        errors, _ = smooth(self.values, self.weights(point), state)
        return float(errors @ errors) / len(errors) + EXACT

    def cost_and_slopes(self, point: Array) -> tuple[float, Array]:
        """The log of the least mean square at this point, and its derivatives."""
        slopes = np.zeros(len(point))
        state = self.best_state(self.weights(point))
        if state is None:
            return 10.0, slopes  # far worse than the mean, so the search turns back
        # The state is at its best, so to first order it need not move with the weights.
        for place, nudge in enumerate(NUDGE * np.eye(len(point))):
            above = self.mean_square(point + nudge, state)
            below = self.mean_square(point - nudge, state)
            slopes[place] = (above - below) / (2 * NUDGE)
        mean_square = self.mean_square(point, state)
        return np.log(mean_square), slopes / mean_square


def _rough_point(values: Array, trend: str, period: int) -> Array:
    """Where statsmodels' search stands after its first rounds."""
    form: dict[str, object] = {}
    if trend != "N":
        form["trend"] = "add"
        form["damped_trend"] = trend == "Ad"
    if period > 1:
        form["seasonal"] = "add"
        form["seasonal_periods"] = period
    model = ETSModel(values.round(10), **form)  # the same digits in any unit
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # it is stopped on purpose
        found = model.fit(disp=False, maxiter=ROUGH_ROUNDS, return_params=True)
    named = dict(zip(model.param_names, found, strict=True))
    alpha = named["smoothing_level"]
    beta = named.get("smoothing_trend", 0)
    gamma = named.get("smoothing_seasonal", 0)
    damping = named.get("damping_trend", 1)
    return np.array([alpha, beta / alpha, gamma / (1 - alpha), damping])


def estimate(values: Array, trend: str, period: int) -> Estimate:
    """Fit standardised values. `trend` is "N" (none), "A" or "Ad" (damped)."""
    likelihood = _Likelihood(values, trend, period)
    start = _rough_point(values, trend, period)[likelihood.searched]
    if likelihood.best_state(likelihood.weights(start)) is None:
        start = START[likelihood.searched]
    found = minimize(
        likelihood.cost_and_slopes,
        start,
        method="L-BFGS-B",
        jac=True,
        bounds=LIMITS[likelihood.searched],
        options={"ftol": 1e-14, "gtol": 1e-8, "maxiter": MOST_ROUNDS},
    )
    weights = likelihood.weights(found.x)
    state = likelihood.best_state(weights)
    if state is None:  # unstable from the start, so another form will be chosen
        return Estimate(weights, np.zeros(2 + period), np.inf, False)
    mean_square = likelihood.mean_square(found.x, state)
    converged = found.nit < MOST_ROUNDS
    return Estimate(weights, state, mean_square, converged)
