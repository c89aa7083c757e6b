"""The check behind a network's caution: is it of any use on the latest values?

To leave the range of the training data is no fault in itself: many networks do well
there. So a network is judged by what it does. All values here are scaled.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from forecastlib.errors import caution
from forecastlib.series import Array, is_constant

if TYPE_CHECKING:
    from forecastlib.models.networks.lagged import LagFit

RECENT = 12  # before it forecasts, a network is tried on this many of the latest values
FLAT = 0.01  # values that vary by less than this share of their usual spread are flat
WORSE = 3  # a useless network errs over this many times as much as a naive forecast


class Experience(NamedTuple):
    """What a network met in training."""

    lowest: float
    highest: float
    mean: float
    naive_error: float
    output_spread: float


def experience_of(fit: "LagFit") -> Experience | None:
    """What the network met in training, or None if that is too little to judge by."""
    inputs, targets = fit._learnt_from
    if len(targets) == 0 or is_constant(targets):
        return None  # given weights may come with next to no data
    scaled = fit._scaled(fit.train.to_numpy())
    mean = targets.mean()
    return Experience(
        lowest=scaled.min(),
        highest=scaled.max(),
        mean=mean,
        naive_error=_naive_error(scaled, len(targets), mean),
        output_spread=fit._outputs(inputs).std(),
    )


def check_use(fit: "LagFit", actual: Array, future: Array | None = None) -> None:
    """Give one caution if the network is useless on these actual values.

    `future` is its forecast from them, which must not run away.
    """
    known = fit._experience
    inputs, targets = fit._patterns(actual)
    if known is None or len(targets) == 0:
        return
    outputs = fit._outputs(inputs)
    is_flat = fit.status == "dead" or _ignores_its_inputs(inputs, outputs, known)
    # A naive forecast may be lucky on a few values, so it is held to its error in
    # training too.
    recent_naive_error = _naive_error(actual, len(targets), known.mean)
    naive_error = max(known.naive_error, recent_naive_error)
    if is_flat:
        fault = "gives almost the same output whatever its inputs"
    elif _root_mean_square(targets - outputs) > WORSE * naive_error:
        fault = f"errs over {WORSE} times as much as a naive forecast"
    elif future is not None and _runs_away(actual, future, known):
        fault = "forecasts far outside the values that it learnt from"
    else:
        return
    advice = _way_out(fit, targets, is_flat, known)
    caution(f"{fit.label} {fault}. {advice}")


def _root_mean_square(errors: Array) -> float:
    return float(np.sqrt(errors @ errors / len(errors)))


def _naive_error(actual: Array, count: int, mean: float) -> float:
    """The RMSE of the better naive forecast of the last `count` values.

    One repeats the value before, and the other always says `mean`.
    """
    targets = actual[-count:]
    values_before = actual[-count - 1 : -1]
    error_of_no_change = _root_mean_square(targets - values_before)
    error_of_mean = _root_mean_square(targets - mean)
    return min(error_of_no_change, error_of_mean)


def _ignores_its_inputs(inputs: Array, outputs: Array, known: Experience) -> bool:
    """Whether the outputs are all but the same, although the inputs vary."""
    if len(inputs) <= 2:
        return False
    widest_input_range = np.ptp(inputs, axis=0).max()
    inputs_vary = widest_input_range > FLAT * (known.highest - known.lowest)
    return bool(inputs_vary and outputs.std() < FLAT * known.output_spread)


def _runs_away(actual: Array, future: Array, known: Experience) -> bool:
    """Whether a forecast lies a whole training range beyond all that came before it.

    A steady trend does not.
    """
    path = np.concatenate([actual, future])
    before_each_forecast = slice(len(actual) - 1, -1)
    highest_so_far = np.maximum.accumulate(path)[before_each_forecast]
    lowest_so_far = np.minimum.accumulate(path)[before_each_forecast]
    above = future - highest_so_far.clip(min=known.highest)
    below = lowest_so_far.clip(max=known.lowest) - future
    overshoot = np.maximum(above, below)
    return bool(overshoot.max() > known.highest - known.lowest)


def _way_out(fit: "LagFit", targets: Array, is_flat: bool, known: Experience) -> str:
    """Advice for the likeliest cause."""
    setting = fit._better_setting(is_flat)
    is_outside = (targets < known.lowest) | (targets > known.highest)
    # A few records are to be expected, and are not a new level.
    has_moved = is_outside.sum() >= min(3, len(targets)) and is_outside.mean() > 0.1
    if fit._difference or not has_moved:
        if setting:
            return f"Try {setting}."
        return f"Try {fit._simpler_model()}."
    cause = "The series has left the range that it learnt from."
    if is_constant(np.diff(fit.train)):
        # A straight line's changes leave nothing to learn.
        return f"{cause} Try fl.Drift() in place of the network."
    if setting:
        return f"{cause} Try difference=1 in the network, and {setting}."
    return f"{cause} Try difference=1 in the network."
