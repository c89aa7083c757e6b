"""Is one method's smaller error more than luck, and how much smaller is it?"""

import numpy as np
import pandas as pd
import scipy

from forecastlib.errors import InputError
from forecastlib.habits import naming_our_arguments
from forecastlib.series import Array, SeriesLike, as_series
from forecastlib.series.alignment import paired
from forecastlib.settings import one_of, whole_number

VARIANCES = ("textbook", "cosine")


def fewest_origins(overlap: int) -> int:
    """With fewer origins than this, no variance can be trusted."""
    return max(8, 3 * overlap)


@naming_our_arguments
def diebold_mariano(
    loss: SeriesLike, rival_loss: SeriesLike, horizon: int = 1, variance: str = "textbook"
) -> pd.Series:
    """The two-sided Diebold-Mariano test. A negative statistic favours the first method.

    Give each method's loss (squared or absolute error, say) at the same origins. `horizon` is how many neighbouring
    origins share a forecast period. With fewer than 8 origins, or three horizons' worth, the statistic and p are NaN.

    The "textbook" variance has the correction of Harvey, Leybourne and Newbold (1997), as in R. With overlapping
    forecasts it finds too many gaps. The "cosine" one (Lazarus, Lewis, Stock and Watson, 2018) does not.

    >>> fl.diebold_mariano([1, 2, 1, 2, 1, 2, 1, 2], [2, 4, 2, 4, 2, 4, 2, 4]).round(3).to_dict()
    {'statistic': -7.937, 'p': 0.0, 'n': 8.0}
    """
    one_of("variance", variance, VARIANCES)
    ours, theirs = paired(loss, rival_loss)
    if min(ours.min(), theirs.min()) < 0:
        raise InputError("The test takes losses, which are never negative. Pass errors**2 or abs(errors), not errors.")
    # Two routes to the same forecast differ in the last digit, which must not count as a gap.
    differences = (ours - theirs).mask((ours - theirs).abs() < 1e-10 * ours.median(), 0).sort_index(kind="stable")
    gaps = as_series(differences.to_numpy()).to_numpy()  # origins need not be neighbouring dates
    error, df = standard_error(gaps, whole_number("horizon", horizon), variance)
    with np.errstate(divide="ignore", invalid="ignore"):  # a gap that never varies is infinitely clear
        statistic = gaps.mean() / error if gaps.mean() or error else 0.0
    return pd.Series({"statistic": statistic, "p": 2 * scipy.special.stdtr(df, -abs(statistic)), "n": len(gaps)})


def standard_error(gaps: Array, overlap: int, variance: str) -> tuple[float, int]:
    """The standard error of the mean of `gaps`, whose neighbours are alike, and its degrees of freedom."""
    n, centred = len(gaps), gaps - gaps.mean()
    if n < fewest_origins(overlap):
        return np.nan, 1
    if variance == "cosine":
        # Only slow waves move a mean, so measure the slowest few. Forecasts that do not overlap allow twice as many.
        count = max(round((0.4 if overlap > 1 else 0.8) * n ** (2 / 3)), 2)
        waves = np.cos(np.pi * np.outer(np.arange(1, count + 1), np.arange(n) + 0.5) / n)
        return np.sqrt(2 * np.mean((waves @ centred) ** 2)) / n, count
    covariances = np.array([centred[lag:] @ centred[: n - lag] for lag in range(overlap)]) / n
    total = 2 * covariances.sum() - covariances[0]
    if total <= 0:  # Bartlett's weights cannot give a negative variance
        total = 2 * covariances @ (1 - np.arange(overlap) / overlap) - covariances[0]
    return np.sqrt(max(total, 0) / (n + 1 - 2 * overlap + overlap * (overlap - 1) / n)), n - 1


def ratio_limits(loss: Array, rival_loss: Array, overlap: int, variance: str) -> Array:
    """What to multiply the ratio of two mean losses by for the ends of its 95% interval, and then of its 90% one."""
    if not (loss.any() and rival_loss.any()):
        return np.full(4, np.nan)
    error, df = standard_error(loss / loss.mean() - rival_loss / rival_loss.mean(), overlap, variance)
    return np.exp(scipy.special.stdtrit(df, np.array([0.025, 0.975, 0.05, 0.95])) * error)
