"""Is one method's smaller error more than luck?"""

import numpy as np
import pandas as pd
import scipy

from forecastlib.argument_checks import one_of, whole_number
from forecastlib.errors import InputError, caution
from forecastlib.evaluation.rounding import ROUNDING
from forecastlib.other_libraries import naming_our_arguments
from forecastlib.series import Array, SeriesLike, as_series
from forecastlib.series.alignment import paired

VARIANCES = ("textbook", "cosine")


def fewest_origins(overlap: int) -> int:
    """With fewer origins than this, no variance can be trusted."""
    return max(8, 3 * overlap)


@naming_our_arguments
def diebold_mariano(
    loss: SeriesLike,
    rival_loss: SeriesLike,
    horizon: int = 1,
    variance: str = "textbook",
) -> pd.Series:
    """The two-sided Diebold-Mariano test. A negative statistic favours `loss`.

    Give each method's loss (squared or absolute error, say) at the same origins.
    `horizon` is how many neighbouring origins share a forecast period. With fewer than
    8 origins, or three horizons' worth, the statistic and p are NaN.

    The "textbook" variance has the correction of Harvey, Leybourne and Newbold (1997),
    as in R. With overlapping forecasts it finds too many gaps. The "cosine" one
    (Lazarus, Lewis, Stock and Watson, 2018) does not.

    If the textbook variance comes out negative, a caution says so, and Bartlett's
    weights are used. R's `dm.test` advises them, but itself goes on with `horizon=1`.

    >>> test = fl.diebold_mariano([1, 2, 1, 2, 1, 2, 1, 2], [2, 4, 2, 4, 2, 4, 2, 4])
    >>> test.round(3).to_dict()
    {'statistic': -7.937, 'p': 0.0, 'n': 8.0}
    """
    one_of("variance", variance, VARIANCES)
    losses, rival_losses = paired(loss, rival_loss)
    if min(losses.min(), rival_losses.min()) < 0:
        raise InputError(
            "The test takes losses, which are never negative. "
            "Pass errors**2 or abs(errors), not errors."
        )
    whole_number("horizon", horizon)

    gaps = _gaps(losses, rival_losses)
    error, df = standard_error(gaps, horizon, variance)
    if variance == "textbook" and error > 0 and _long_run_variance(gaps, horizon) <= 0:
        caution(
            "The variance of the gaps came out negative, so Bartlett's weights were "
            'used, as by R\'s dm.test with varestimator="bartlett". By default R goes '
            "on with a horizon of 1 instead. For that result, pass horizon=1."
        )
    statistic = _statistic(gaps.mean(), error)
    p = p_of(gaps.mean(), error, df)
    return pd.Series({"statistic": statistic, "p": p, "n": len(gaps)})


def _gaps(losses: pd.Series, rival_losses: pd.Series) -> Array:
    """Each loss less the rival's, in the order of their dates."""
    gaps = losses - rival_losses
    # Two routes to the same forecast differ in the last digit, which is no gap.
    rounding = np.maximum(1e-10 * losses.median(), ROUNDING * losses)
    gaps = gaps.mask(gaps.abs() < rounding, 0)
    gaps = gaps.sort_index(kind="stable")
    # The values are checked without their dates, since origins need not be neighbours.
    checked = as_series(gaps.to_numpy())
    return checked.to_numpy()


def _statistic(estimate: float, error: float) -> float:
    """t = estimate / standard error, where 0 / 0 is taken as 0."""
    if estimate == 0 and error == 0:
        return 0.0
    with np.errstate(divide="ignore"):  # a gap that never varies is infinitely clear
        return float(np.divide(estimate, error))


def p_of(estimate: float, error: float, df: int) -> float:
    """The two-sided p of Student's t, for an estimate and its standard error."""
    statistic = _statistic(estimate, error)
    return float(2 * scipy.special.stdtr(df, -abs(statistic)))


def _long_run_variance(gaps: Array, overlap: int, bartlett: bool = False) -> float:
    """The variance of the gaps, plus twice their covariances with their neighbours."""
    n = len(gaps)
    centred = gaps - gaps.mean()
    total = centred @ centred / n
    for lag in range(1, overlap):
        covariance = centred[lag:] @ centred[:-lag] / n
        if bartlett:
            covariance *= 1 - lag / overlap
        total += 2 * covariance
    return float(total)


def standard_error(gaps: Array, overlap: int, variance: str) -> tuple[float, int]:
    """The standard error of the mean of `gaps`, and its degrees of freedom.

    Neighbouring gaps are alike, since `overlap` origins share a forecast period.
    `variance` is one of `VARIANCES`, which `diebold_mariano` explains.
    """
    n = len(gaps)
    centred = gaps - gaps.mean()
    if n < fewest_origins(overlap):
        return np.nan, 1

    if variance == "cosine":
        # A mean's variance comes from the spectrum at frequency 0. So take the mean
        # square of the slowest waves in the discrete cosine transform (dct): 0.8
        # n^(2/3) of them, or 0.4 n^(2/3) if the forecasts overlap.
        factor = 0.8
        if overlap > 1:
            factor = 0.4
        wave_count = max(round(factor * n ** (2 / 3)), 2)
        all_waves = scipy.fft.dct(centred, norm="ortho")
        waves = all_waves[1 : wave_count + 1]  # wave 0 is the mean itself
        return np.sqrt(np.mean(waves**2) / n), wave_count

    long_run = _long_run_variance(gaps, overlap)
    if long_run <= 0:  # Bartlett's weights cannot give a negative variance
        long_run = _long_run_variance(gaps, overlap, bartlett=True)
    # Harvey, Leybourne and Newbold put n + 1 - 2h + h(h - 1)/n in the place of n.
    corrected_n = n + 1 - 2 * overlap + overlap * (overlap - 1) / n
    return np.sqrt(max(long_run, 0) / corrected_n), n - 1
