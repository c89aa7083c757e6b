"""Looking at a series before modelling it."""

import inspect
import warnings
from collections.abc import Callable
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
import pandas as pd
import scipy

from forecastlib.argument_checks import one_of, true_or_false, whole_number
from forecastlib.errors import InputError
from forecastlib.other_libraries import naming_our_arguments
from forecastlib.series import (
    Array,
    SeriesLike,
    as_series,
    require_length,
    require_variation,
)


def usable(y: SeriesLike, needed: int, label: str, setting: str = "") -> Array:
    """The values to analyse, which must be enough, and not all the same."""
    series = as_series(y)
    require_length(series, needed, label, setting)
    require_variation(series.to_numpy(), label)
    return series.to_numpy()


def describe(y: SeriesLike) -> pd.Series:
    """Descriptive statistics. Skewness and excess kurtosis have the small-sample correction of Minitab and Excel.

    >>> fl.describe([1, 2, 3, 10])[["mean", "median"]].tolist()
    [4.0, 2.5]
    """
    statistics = as_series(y).agg(
        ["count", "mean", "median", "std", "var", "min", "max", "skew", "kurt"]
    )
    return statistics.rename(
        {"std": "sd", "var": "variance", "skew": "skewness", "kurt": "kurtosis"}
    )


def autocorrelations(values: Array, lags: int, centre: bool = True) -> Array:
    """r at lags 1 to `lags`. SAS does not centre residuals first."""
    from statsmodels.tsa.stattools import acovf

    covariances = acovf(values, demean=centre, fft=False, nlag=lags)
    return covariances[1:] / covariances[0]


def _with_lags(y: SeriesLike, lags: int | None, what: str) -> tuple[Array, int]:
    """The values, and the last lag: by default 24, or as many as a shorter series has."""
    if lags is None:
        return (values := usable(y, 2, what)), min(24, len(values) - 1)
    return usable(
        y, whole_number("lags", lags) + 1, f"{what} to lag {lags}", "lags"
    ), lags


def _with_bands(name: str, values: Array, errors: Array) -> pd.DataFrame:
    table = {
        name: values,
        "band": 2 * errors,
        "significant": np.abs(values) > 2 * errors,
    }
    return pd.DataFrame(table, pd.RangeIndex(1, len(values) + 1, name="lag"))


@naming_our_arguments
def acf(y: SeriesLike, lags: int | None = None, centre: bool = True) -> pd.DataFrame:
    """Autocorrelations with a band of two standard errors (Bartlett's, which widen with the lag).

    >>> fl.acf([1, 2, 3, 4, 5], lags=2)["acf"].round(3).tolist()
    [0.4, -0.1]
    """
    values, lags = _with_lags(y, lags, "An ACF")
    r = autocorrelations(values, lags, true_or_false("centre", centre))
    return _with_bands(
        "acf", r, np.sqrt((1 + 2 * (np.cumsum(r**2) - r**2)) / len(values))
    )


@naming_our_arguments
def pacf(y: SeriesLike, lags: int | None = None) -> pd.DataFrame:
    """Partial autocorrelations from the Yule-Walker equations, with a band of 2 / sqrt(n)."""
    from statsmodels.tsa.stattools import levinson_durbin

    values, lags = _with_lags(y, lags, "A PACF")
    partial = levinson_durbin(
        np.r_[1, autocorrelations(values, lags)], lags, isacov=True
    )[2][1:]
    return _with_bands("pacf", partial, np.full(lags, len(values) ** -0.5))


def significant_lags(table: pd.DataFrame) -> list[int]:
    """The lags that pass the band in a table from `acf` or `pacf`.

    >>> fl.significant_lags(fl.pacf(fl.load("indonesian_inflation")[:"2016-09"]))
    [1, 2, 8, 13]
    """
    if not isinstance(table, pd.DataFrame) or "significant" not in table:
        raise InputError(
            "significant_lags takes a table of autocorrelations, as in significant_lags(fl.pacf(y))."
        )
    return table.index[table["significant"]].tolist()


def as_tuple(
    function: Callable[..., Any], *values: Any, **options: Any
) -> tuple[Any, ...]:
    """Call a statsmodels test for its plain tuple. 0.15 warns unless it is asked for that, and 0.14 cannot be asked."""
    if "result_object" in inspect.signature(function).parameters:
        options["result_object"] = False
    return tuple(function(*values, **options))


def adf(y: SeriesLike) -> pd.Series:
    """Augmented Dickey-Fuller test with a constant, lags chosen by AIC. A small p says stationary."""
    from statsmodels.tools.sm_exceptions import SingularMatrixWarning
    from statsmodels.tsa.stattools import adfuller

    values = usable(y, 10, "The ADF test")
    require_variation(np.diff(values), "The ADF test, on the differences,")
    # Schwert's rule, which statsmodels follows, offers a short series so many lags that the test rejects far too often.
    most_lags = min(
        int(np.ceil(12 * (len(values) / 100) ** 0.25)), (len(values) - 8) // 6
    )
    with warnings.catch_warnings():
        warnings.simplefilter("error", SingularMatrixWarning)
        try:
            statistic, p, lags, *_ = as_tuple(
                adfuller, (values - values.mean()) / values.std(), maxlag=most_lags
            )
        except SingularMatrixWarning as error:
            raise InputError(
                "The ADF test needs noise, but this series follows its own past exactly."
            ) from error
    return pd.Series({"statistic": statistic, "p": p, "lags": lags})


def terasvirta(y: SeriesLike, lags: int = 1, form: str = "chi-square") -> pd.Series:
    """Terasvirta's test, as in R's tseries: do squares and cubes of the lags explain more? A small p says nonlinear.

    >>> round(float(fl.terasvirta(fl.load("banyuwangi_rainfall")[:60])["p"]), 4)
    0.0422
    """
    one_of("form", form, ("chi-square", "F"))
    columns = range(whole_number("lags", lags, most=24))
    products = [
        list(term)
        for degree in (2, 3)
        for term in combinations_with_replacement(columns, degree)
    ]
    needed = 2 * lags + len(products) + 3
    if lags == 1:
        values = usable(y, needed, "Terasvirta's test")
    else:
        values = usable(y, needed, f"Terasvirta's test up to lag {lags}", "lags")
    windows = np.lib.stride_tricks.sliding_window_view(
        (values - values.mean()) / values.std(), lags + 1
    )
    inputs, target = windows[:, :-1], windows[:, -1]
    linear = np.column_stack([np.ones(len(target)), inputs])
    cubic = np.column_stack(
        [linear, *(inputs[:, term].prod(axis=1) for term in products)]
    )
    before, after = (
        np.sum((target - x @ np.linalg.lstsq(x, target)[0]) ** 2)
        for x in (linear, cubic)
    )
    n, df = len(values), len(products)
    if before < 1e-20 * n:  # nothing is left to explain but rounding
        raise InputError(
            "Terasvirta's test needs noise, but this series follows its own past exactly."
        )
    if form == "F":
        statistic = (before - after) / df / (after / (n - lags - df))
        return pd.Series(
            {
                "statistic": statistic,
                "df": df,
                "p": scipy.stats.f.sf(statistic, df, n - lags - df),
            }
        )
    statistic = n * np.log(before / after)
    return pd.Series(
        {"statistic": statistic, "df": df, "p": scipy.stats.chi2.sf(statistic, df)}
    )
