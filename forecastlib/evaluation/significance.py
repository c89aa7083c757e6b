"""Is one method's smaller error more than luck?"""

from __future__ import annotations

import numpy as np
import pandas as pd

from forecastlib.series import SeriesLike, as_series
from forecastlib.series.alignment import paired
from forecastlib.settings import whole_number


def diebold_mariano(loss: SeriesLike, rival_loss: SeriesLike, horizon: int = 1) -> pd.Series:
    """The two-sided Diebold-Mariano test, with the small-sample correction of Harvey, Leybourne and Newbold (1997).

    Give each method's loss (squared or absolute error, say) at the same origins. `horizon` is how many neighbouring
    origins share a forecast period. A negative statistic favours the first method. With fewer than 8 origins, or fewer
    than three horizons' worth, there are too few forecasts to tell, and the statistic and p are NaN.

    >>> fl.diebold_mariano([1, 2, 1, 2, 1, 2, 1, 2], [2, 4, 2, 4, 2, 4, 2, 4]).round(3).to_dict()
    {'statistic': -7.937, 'p': 0.0, 'n': 8.0}
    """
    from scipy import stats

    ours, theirs = paired(loss, rival_loss)
    # Two routes to the same forecast differ in the last digit, which must not count as a gap.
    differences = (ours - theirs).mask((ours - theirs).abs() < 1e-10 * ours.abs().median(), 0)
    if not differences.index.is_monotonic_increasing:
        differences = differences.sort_index()
    gaps = as_series(differences.to_numpy()).to_numpy()  # origins need not be neighbouring dates
    n = len(gaps)
    if n < max(8, 3 * whole_number("horizon", horizon)):
        return pd.Series({"statistic": np.nan, "p": np.nan, "n": n})
    centred = gaps - gaps.mean()
    covariances = np.array([centred[lag:] @ centred[: n - lag] for lag in range(horizon)]) / n
    variance = 2 * covariances.sum() - covariances[0]
    if variance <= 0:  # Bartlett's weights cannot give a negative variance
        variance = 2 * covariances @ (1 - np.arange(horizon) / horizon) - covariances[0]
    correction = np.sqrt((n + 1 - 2 * horizon + horizon * (horizon - 1) / n) / n)
    if variance > 0:
        statistic = correction * gaps.mean() / np.sqrt(variance / n)
    else:
        statistic = np.copysign(np.inf, gaps.mean()) if gaps.mean() else 0.0
    return pd.Series({"statistic": statistic, "p": 2 * stats.t.sf(abs(statistic), n - 1), "n": n})


def holm(p: pd.Series) -> pd.Series:
    """Holm's correction of p values for their number. A missing one stays missing, and is not counted.

    statsmodels' version collects the garbage at every call, which takes longer than all the tests of a verdict.
    """
    ordered = p.dropna().sort_values()
    return (ordered * np.arange(len(ordered), 0, -1)).cummax().clip(upper=1).reindex(p.index)
