"""What each estimator squares.

Every method takes the coefficients with the least sum of squared one-step errors, and
`marquardt.py` searches for them. The methods differ in how they treat the first values,
which have no past to be forecast from. With x(t) = w(t) - mean, where w is the
differenced series:

cls       Conditional least squares. The first p values serve only as a past, where p is
          the longest AR lag. Errors up to there are taken as zero.
sas-cls   SAS's conditional least squares. Every x and every error before the series is
          taken as zero, and all n errors count.
backcast  Minitab's. The model is run backwards to guess the values before the series.
          The errors of those guesses count too.
uls       Unconditional least squares. No past is assumed or guessed. Each x(t) gets the
          best forecast that x(1), ..., x(t-1) allow. Its error e(t) has the variance
          σ² v(t), where v(t) starts above 1 and falls towards 1 as the past grows. So
          the early errors count for less: S = Σ e(t)² / v(t). In matrices S = x'Ω⁻¹x,
          where σ²Ω is the covariance matrix of x.
ml        Maximum likelihood. With σ² at its best, -2 log-likelihood is a constant plus
          n log S + Σ log v(t). That is least where S × (v(1) v(2) ... v(n))^(1/n) is.
          So ULS is ML without the product of the v(t), which is the determinant of Ω.

For example, take AR(1): x(t) = φ x(t-1) + e(t). The best forecast of x(1) is 0, with
v(1) = 1 / (1 - φ²), and every later v(t) is 1. Let C = Σ (x(t) - φ x(t-1))², from t = 2
to n. Then the sums are:

cls       C
sas-cls   C + x(1)²
uls       C + (1 - φ²) x(1)²
backcast  The same as ULS, once the guesses φ x(1), φ² x(1), ... have faded. With MA
          terms, one backward run only approximates ULS.
ml        The sum of ULS, over (1 - φ²)^(1/n). This keeps φ away from -1 and 1.

So the methods part most when the series is short, a lag is long, or a root is near 1.

Below, `values` holds the coefficients, and `layout` says which is which (`terms.py`).
"""

import numpy as np

from forecastlib.models.arima.filters import conditional_filter, exact_filter, extend
from forecastlib.models.arima.terms import Layout, multiplied_out, orders
from forecastlib.models.arithmetic import exp, sum_of_logs
from forecastlib.series import Array

EXACT_METHODS = ("ml", "uls")


def errors_of(method: str, w: Array, layout: Layout, values: Array) -> Array:
    """The errors that `method` squares and adds up, at these coefficients."""
    mean, ar, ma = multiplied_out(layout, values)

    if method in EXACT_METHODS:
        errors, variances, _, _ = exact_filter(w - mean, ar, ma, keep=0)
        weighted = errors / np.sqrt(variances)  # e(t) / √v(t)
        if method == "uls":
            return weighted
        # (v(1) ... v(n))^(1/2n), which the squaring turns into the power 1/n.
        determinant_term = exp(sum_of_logs(variances) / (2 * len(w)))
        return weighted * determinant_term

    # "sas-cls" is the plain recursion. "backcast" adds to it, and "cls" skips a part.
    skip = 0
    if method == "backcast":
        past = backforecasts(w, layout, values)
        w = np.concatenate((past, w))
    elif method == "cls":
        skip, _ = orders(layout)
    errors, _ = conditional_filter(w - mean, ar, ma, skip)
    return errors[skip:]


def backforecasts(w: Array, layout: Layout, values: Array) -> Array:
    """The values before the series, oldest first, from one backward run of the model.

    A stationary series has the same autocorrelations in reverse, so the same model
    forecasts its past.
    """
    mean, ar, ma = multiplied_out(layout, values)
    ar_order, ma_order = orders(layout)
    newest_first = w[::-1] - mean
    _, state = conditional_filter(newest_first, ar, ma, skip=ar_order)

    # They stop after the MA order, or else fade at the AR rate. A fixed count keeps the
    # sum of squares smooth.
    count = ma_order
    if ar_order > 0:
        count += max(200, 20 * ar_order)
    into_the_past = extend(state, ar, count)
    return into_the_past[::-1] + mean
