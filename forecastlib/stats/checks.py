"""Checking a model's residuals."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from forecastlib.errors import InputError
from forecastlib.series import SeriesLike, as_series
from forecastlib.settings import as_list, true_or_false, whole_number
from forecastlib.stats.identify import acf, autocorrelations, usable

LAGS = (12, 24, 36, 48)  # where Minitab tests the residuals


def ljung_box(
    residuals: SeriesLike, lags: int | Sequence[int] = LAGS, terms: int = 0, centre: bool = True
) -> pd.DataFrame:
    """Ljung-Box (Minitab's "modified Box-Pierce") at each lag. A small p says the residuals are not white noise.

    `terms` is the number of estimated terms to take off the degrees of freedom. Lags that the series is too short for
    are left out, and a lag with no degrees of freedom left has no p.

    >>> fl.ljung_box([1, 2, 3, 4, 5], lags=1)["Q"].round(2).tolist()
    [1.4]
    """
    from scipy import stats

    wanted = [whole_number("lags", lag) for lag in as_list(lags) or [lags]]
    whole_number("terms", terms, 0)
    values = usable(residuals, min(wanted) + 1, "The Ljung-Box test")
    n = len(values)
    shown = np.array([lag for lag in wanted if lag < n])
    r = autocorrelations(values, int(shown.max()), true_or_false("centre", centre))
    statistic = n * (n + 2) * np.cumsum(r**2 / (n - np.arange(1, len(r) + 1)))[shown - 1]
    table = {"Q": statistic, "df": shown - terms, "p": stats.chi2.sf(statistic, shown - terms)}
    return pd.DataFrame(table, pd.Index(shown, name="lag"))


def normality(residuals: SeriesLike) -> pd.DataFrame:
    """The four tests of SAS's PROC UNIVARIATE, with mean and variance estimated. A small p says not normal."""
    from scipy import stats
    from statsmodels.stats.diagnostic import lilliefors, normal_ad

    values = usable(residuals, 8, "A normality test")
    z, n = (values - values.mean()) / values.std(ddof=1), len(values)
    cramer = stats.cramervonmises(z, "norm").statistic
    # Shapiro-Wilk's p is known up to 5000 values, so a longer series is judged on its last 5000.
    tests = {
        "Shapiro-Wilk": tuple(stats.shapiro(z[-5000:])),
        "Kolmogorov-Smirnov": tuple(lilliefors(z, pvalmethod="approx"))[:2],
        "Cramer-von Mises": (cramer, _cramer_p(cramer * (1 + 0.5 / n))),
    }
    with np.errstate(divide="ignore"):  # an extreme outlier makes this statistic infinite, and its p zero
        tests["Anderson-Darling"] = tuple(normal_ad(z))[:2]
    return pd.DataFrame(tests, index=["statistic", "p"]).T


def _cramer_p(w: float) -> float:
    """Stephens's approximation for estimated parameters; SciPy's p assumes they are known."""
    if w < 0.0275:
        return float(1 - np.exp(-13.953 + 775.5 * w - 12542.61 * w**2))
    if w < 0.051:
        return float(1 - np.exp(-5.903 + 179.546 * w - 1515.29 * w**2))
    if w < 0.092:
        return float(np.exp(0.886 - 31.62 * w + 10.897 * w**2))
    w = min(w, 1.1)  # the curve turns upwards beyond this
    return float(np.exp(1.111 - 34.242 * w + 12.832 * w**2))


@dataclass(frozen=True, repr=False)
class ResidualCheck:
    """The tables behind a residual check, and its two conclusions at the 5% level."""

    ljung_box: pd.DataFrame
    normality: pd.DataFrame
    residuals: pd.Series

    @property
    def white_noise(self) -> bool:
        """Whether Ljung-Box passes at every lag tested."""
        return bool((self.ljung_box["p"].dropna() > 0.05).all())

    @property
    def normal(self) -> bool:
        """Whether Kolmogorov-Smirnov, the test that the theses use, passes."""
        return bool(self.normality.loc["Kolmogorov-Smirnov", "p"] > 0.05)

    def plot(self) -> Any:
        """Draw the residuals, their ACF and their histogram. Returns the three axes."""
        from forecastlib.display import fit_plots

        white = "pass for white noise" if self.white_noise else "are not white noise"
        normal = "pass for normal" if self.normal else "are not normal"
        autocorrelation = acf(self.residuals, int(self.ljung_box.index.max()))["acf"]
        return fit_plots.residual_check(self.residuals, autocorrelation, f"The residuals {white}, and {normal}")

    def __repr__(self) -> str:
        return (
            f"White noise: {'yes' if self.white_noise else 'no'} (Ljung-Box, every p above 0.05 to pass)\n"
            f"{self.ljung_box.round({'Q': 2, 'p': 3}).reset_index().to_string(index=False)}\n"
            f"Normal: {'yes' if self.normal else 'no'} "
            f"(Kolmogorov-Smirnov p = {self.normality.loc['Kolmogorov-Smirnov', 'p']:.3f})"
        )


def check_residuals(residuals: SeriesLike, lags: Sequence[int] = LAGS, terms: int = 0) -> ResidualCheck:
    """White noise and normality in one call. A fit's own `check_residuals()` fills in `terms` for you."""
    return residual_check(ljung_box(residuals, lags, terms), residuals)


def residual_check(portmanteau: pd.DataFrame, residuals: SeriesLike) -> ResidualCheck:
    if portmanteau["p"].isna().all():
        raise InputError("No lag is left to test once the model's terms are counted. Use longer lags or more data.")
    return ResidualCheck(portmanteau, normality(residuals), as_series(residuals))
