"""Checking a model's residuals."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import scipy

from forecastlib.argument_checks import as_list, true_or_false, whole_number
from forecastlib.errors import InputError
from forecastlib.other_libraries import naming_our_arguments
from forecastlib.series import SeriesLike, as_series
from forecastlib.stats.identify import acf, autocorrelations, usable

LAGS = (12, 24, 36, 48)  # where Minitab tests the residuals
# Stephens's curves for p when the mean and variance are estimated: where each piece ends, and its three coefficients.
_CRAMER = [(0.0275, -13.953, 775.5, -12542.61), (0.051, -5.903, 179.546, -1515.29)]
_CRAMER += [(0.092, 0.886, -31.62, 10.897), (1.1, 1.111, -34.242, 12.832)]
_ANDERSON = [(0.2, -13.436, 101.14, -223.73), (0.34, -8.318, 42.796, -59.938)]
_ANDERSON += [(0.6, 0.9177, -4.279, -1.38), (13, 1.2937, -5.709, 0.0186)]


@naming_our_arguments
def ljung_box(
    residuals: SeriesLike,
    lags: int | Sequence[int] = LAGS,
    terms: int = 0,
    centre: bool = True,
) -> pd.DataFrame:
    """Ljung-Box (Minitab's "modified Box-Pierce") at each lag. A small p says the residuals are not white noise.

    `terms` is the number of estimated terms to take off the degrees of freedom. Lags that the series is too short for
    are left out, and a lag with no degrees of freedom left has no p.

    >>> fl.ljung_box([1, 2, 3, 4, 5], lags=1)["Q"].round(2).tolist()
    [1.4]
    """
    wanted = [whole_number("lags", lag) for lag in as_list(lags) or [lags]]
    whole_number("terms", terms, 0)
    values = usable(
        residuals, min(wanted) + 1, f"The Ljung-Box test at lag {min(wanted)}", "lags"
    )
    n = len(values)
    shown = np.array([lag for lag in wanted if lag < n])
    r = autocorrelations(values, int(shown.max()), true_or_false("centre", centre))
    statistic = (
        n * (n + 2) * np.cumsum(r**2 / (n - np.arange(1, len(r) + 1)))[shown - 1]
    )
    table = {
        "Q": statistic,
        "df": shown - terms,
        "p": scipy.stats.chi2.sf(statistic, shown - terms),
    }
    return pd.DataFrame(table, pd.Index(shown, name="lag"))


def normality(residuals: SeriesLike) -> pd.DataFrame:
    """The four tests of SAS's PROC UNIVARIATE, with mean and variance estimated. A small p says not normal."""
    values = usable(residuals, 8, "A normality test")
    z, n = (values - values.mean()) / values.std(ddof=1), len(values)
    cramer = scipy.stats.cramervonmises(z, "norm").statistic
    # Logs of the tails, since an outlier's tail is too small to be taken from 1.
    tails = scipy.stats.norm.logcdf(np.sort(z)) + scipy.stats.norm.logsf(
        np.sort(z)[::-1]
    )
    anderson = -n - np.arange(1, 2 * n, 2) @ tails / n
    # Shapiro-Wilk's p is known up to 5000 values, so a longer series is judged on its last 5000.
    tests = {
        "Shapiro-Wilk": tuple(scipy.stats.shapiro(z[-5000:])),
        "Kolmogorov-Smirnov": _kolmogorov_smirnov(z),
        "Cramer-von Mises": (cramer, _stephens_p(cramer * (1 + 0.5 / n), _CRAMER)),
        "Anderson-Darling": (
            anderson,
            _stephens_p(anderson * (1 + 0.75 / n + 2.25 / n**2), _ANDERSON),
        ),
    }
    return pd.DataFrame(tests, index=["statistic", "p"]).T


def _kolmogorov_smirnov(values: SeriesLike) -> tuple[float, float]:
    from statsmodels.stats.diagnostic import lilliefors

    return lilliefors(values, pvalmethod="approx")


def _stephens_p(statistic: float, pieces: Sequence[Sequence[float]]) -> float:
    x = min(statistic, pieces[-1][0])  # the last curve turns upwards beyond its end
    piece = sum(x >= end for end, *_ in pieces[:-1])
    _, a, b, c = pieces[piece]
    tail = float(np.exp(a + b * x + c * x**2))
    return 1 - tail if piece < 2 else tail


@dataclass(frozen=True, repr=False)
class ResidualCheck:
    """The tables behind a residual check, and its two conclusions at the 5% level."""

    ljung_box: pd.DataFrame
    residuals: pd.Series

    def __post_init__(self) -> None:
        if self.ljung_box["p"].isna().all():
            raise InputError(
                "No lag is left to test once the model's terms are counted. Use longer lags or more data."
            )
        usable(self.residuals, 8, "A normality test")

    @cached_property
    def normality(self) -> pd.DataFrame:
        """All four tests of normality."""
        return normality(self.residuals)

    @property
    def white_noise(self) -> bool:
        """Whether Ljung-Box passes at every lag tested."""
        return bool((self.ljung_box["p"].dropna() > 0.05).all())

    @property
    def normal(self) -> bool:
        """Whether Kolmogorov-Smirnov, the test that the theses use, passes."""
        return bool(_kolmogorov_smirnov(self.residuals)[1] > 0.05)

    def plot(self) -> Any:
        """Draw the residuals, their ACF and their histogram. Returns the three axes."""
        from forecastlib.display import fit_plots

        white = "pass for white noise" if self.white_noise else "are not white noise"
        normal = "pass for normal" if self.normal else "are not normal"
        autocorrelation = acf(self.residuals, int(self.ljung_box.index.max()))["acf"]
        return fit_plots.residual_check(
            self.residuals, autocorrelation, f"The residuals {white}, and {normal}"
        )

    def __repr__(self) -> str:
        return (
            f"White noise: {'yes' if self.white_noise else 'no'} (Ljung-Box, every p above 0.05 to pass)\n"
            f"{self.ljung_box.round({'Q': 2, 'p': 3}).reset_index().to_string(index=False)}\n"
            f"Normal: {'yes' if self.normal else 'no'} "
            f"(Kolmogorov-Smirnov p = {self.normality.loc['Kolmogorov-Smirnov', 'p']:.3f})"
        )


def check_residuals(
    residuals: SeriesLike, lags: Sequence[int] = LAGS, terms: int = 0
) -> ResidualCheck:
    """White noise and normality in one call. A fit's own `check_residuals()` fills in `terms` for you."""
    return ResidualCheck(ljung_box(residuals, lags, terms), as_series(residuals))
