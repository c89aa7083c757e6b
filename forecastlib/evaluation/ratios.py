"""The ratio of two methods' errors. One statistic gives its p, interval and word."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import scipy

from forecastlib.evaluation.significance import fewest_origins, p_of, standard_error
from forecastlib.series import Array

SIGNIFICANCE = 0.05
# In the course, errors within 5% of each other are as good as equal. A `Contest` has
# no margin unless it is given one.
TIE_MARGIN = 0.05

BETTER = "better"
WORSE = "worse"
TIE = "a tie"
UNCLEAR = "no clear difference"
UNTESTED = "too few forecasts to tell"

TEST_COLUMNS = ["error ratio", "p", "outcome", "lower", "upper"]


def outcome_of(
    lower: float,
    lower_90: float,
    upper_90: float,
    upper: float,
    margin: float = TIE_MARGIN,
) -> str:
    """The word for a ratio of errors, from its interval and its 90% interval.

    >>> outcome_of(0.80, 0.82, 0.96, 0.98)
    'better'
    >>> outcome_of(0.95, 0.96, 0.98, 0.99)
    'a tie'
    """
    if np.isnan(lower):
        return UNTESTED
    if 1 - margin < lower_90 and upper_90 < 1 + margin:
        return TIE
    if upper < 1:
        return BETTER
    if lower > 1:
        return WORSE
    return UNCLEAR


class Ratio(NamedTuple):
    """A ratio of errors, and the t test of its log.

    Attributes:
        se: The standard error of the log of `value`.
        df: Its degrees of freedom.
        p: For the hypothesis that the true ratio is 1. NaN with too few origins.
    """

    value: float
    se: float
    df: int
    p: float

    def interval(self, risk: float) -> tuple[float, float]:
        """The 95% interval, if `risk` is 0.05. It excludes 1 exactly when p < risk."""
        if np.isnan(self.p):
            return np.nan, np.nan
        if self.value in (0, np.inf):
            if self.p < risk:
                return self.value, self.value
            return 0, np.inf
        # log(value) ± t × se, so the ends are value ÷ factor and value × factor.
        quantile = scipy.special.stdtrit(self.df, 1 - risk / 2)
        with np.errstate(over="ignore"):  # an interval may have no end
            factor = np.exp(quantile * self.se)
            return self.value / factor, self.value * factor


def ratio_of(
    loss: Array, rival_loss: Array, overlap: int, variance: str, power: float = 1
) -> Ratio:
    """The ratio (Σ loss / Σ rival_loss) ^ power, and its test.

    Each method has one loss for each origin. `power` is 0.5 for an RMSE. `overlap` and
    `variance` are as in `standard_error`.
    """
    total = loss.sum()
    rival_total = rival_loss.sum()
    value = 1.0
    if total != rival_total:
        with np.errstate(divide="ignore"):  # a rival may make no error at all
            value = (total / rival_total) ** power

    count = len(loss)
    if count < fewest_origins(overlap):
        return Ratio(value, se=np.nan, df=1, p=np.nan)
    if np.array_equal(loss, rival_loss):
        return Ratio(value, se=0, df=1, p=1)
    if not np.isfinite([total, rival_total]).all():
        return Ratio(value, se=np.inf, df=1, p=1)
    if total == 0 or rival_total == 0:
        # Zero has no log. Ask instead whether the other method's loss is clearly more.
        gaps = loss - rival_loss
        se, df = standard_error(gaps, overlap, variance)
        p = p_of(gaps.mean(), se, df)
        return Ratio(value, se=np.inf, df=df, p=p)

    # The jackknife: leave out each origin in turn, and see how far the log moves.
    rest = total - loss
    rival_rest = rival_total - rival_loss
    if not (rest.all() and rival_rest.all()):  # one origin holds all of an error
        return Ratio(value, se=np.inf, df=1, p=1)
    logs = power * np.log(rest / rival_rest)
    # Tukey's pseudo-values are count × log(value) - (count - 1) × logs. The constant
    # and the sign do not alter their standard error.
    se, df = standard_error((count - 1) * logs, overlap, variance)
    p = p_of(np.log(value), se, df)
    return Ratio(value, se, df, p)


def allowing_for_number(plain_p: Sequence[float]) -> tuple[Array, float]:
    """Adjusted p values, and the risk at which the intervals agree with them.

    The p values are Benjamini and Hochberg's, and the risk is Benjamini and
    Yekutieli's: 5%, times the share of the tests that find a gap (one at least).

    >>> adjusted, risk = allowing_for_number([0.01, 0.04, 0.30, 0.80])
    >>> adjusted.round(2).tolist(), risk
    ([0.04, 0.08, 0.4, 0.8], 0.0125)
    """
    adjusted = np.array(plain_p, dtype=float)
    is_tested = ~np.isnan(adjusted)
    if not is_tested.any():
        return adjusted, SIGNIFICANCE
    adjusted[is_tested] = scipy.stats.false_discovery_control(adjusted[is_tested])
    gaps_found = int(np.sum(adjusted < SIGNIFICANCE))
    risk = SIGNIFICANCE * max(gaps_found, 1) / is_tested.sum()
    return adjusted, float(risk)


def judged(
    ratios: Sequence[Ratio], winner: str, margin: float = 0, together: bool = True
) -> pd.DataFrame:
    """A row for each ratio, with its p, its intervals and the word that they give.

    If the ratios are judged `together`, p and the 95% interval both allow for their
    number. The 90% interval need not, since a verdict is a tie only if every test is.
    """
    p_values = [ratio.p for ratio in ratios]
    risk = SIGNIFICANCE
    if together:
        adjusted, risk = allowing_for_number(p_values)
        p_values = list(adjusted)
    rows = []
    for ratio, p in zip(ratios, p_values, strict=True):
        lower, upper = ratio.interval(risk)
        lower_90, upper_90 = ratio.interval(0.10)
        outcome = outcome_of(lower, lower_90, upper_90, upper, margin)
        if outcome in (BETTER, WORSE):
            outcome = f"{winner} is {outcome}"
        rows.append((ratio.value, p, outcome, lower, upper, lower_90, upper_90))
    return pd.DataFrame(rows, columns=[*TEST_COLUMNS, "lower 90", "upper 90"])


def clear_gaps(tests: pd.DataFrame) -> tuple[pd.Series, pd.Series]:
    """Which tests show the winner clearly better, and which clearly worse.

    A tie is neither.
    """
    is_better = tests["outcome"].str.endswith(BETTER)
    is_worse = tests["outcome"].str.endswith(WORSE)
    return is_better, is_worse


def ratio_text(value: float) -> str:
    """Two decimals, or as many as show that a ratio is neither 1 nor 0.

    >>> [ratio_text(value) for value in (0.756, 0.9981, 0.00123)]
    ['0.76', '0.998', '0.0012']
    """
    if value == np.inf:
        return "infinity"
    if 0 < value < 0.01 or value >= 1e6:
        return f"{value:.2g}"
    decimals = 2
    while round(value, decimals) == 1 and value != 1:
        decimals += 1
    return f"{value:.{decimals}f}"
