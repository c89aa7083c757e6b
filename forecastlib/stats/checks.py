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
from forecastlib.series import Array, SeriesLike, as_series
from forecastlib.stats.identify import acf, autocorrelations, usable

LAGS = (12, 24, 36, 48)  # where Minitab tests the residuals

# Stephens's curves for p, when the mean and variance are estimated. Each has four
# pieces. A row holds where a piece ends, and the a, b and c of exp(a + b x + c x²).
_CRAMER = [
    (0.0275, -13.953, 775.5, -12542.61),
    (0.051, -5.903, 179.546, -1515.29),
    (0.092, 0.886, -31.62, 10.897),
    (1.1, 1.111, -34.242, 12.832),
]
_ANDERSON = [
    (0.2, -13.436, 101.14, -223.73),
    (0.34, -8.318, 42.796, -59.938),
    (0.6, 0.9177, -4.279, -1.38),
    (13, 1.2937, -5.709, 0.0186),
]


@naming_our_arguments
def ljung_box(
    residuals: SeriesLike,
    lags: int | Sequence[int] = LAGS,
    terms: int = 0,
    centre: bool = True,
) -> pd.DataFrame:
    """Ljung-Box (Minitab's "modified Box-Pierce"): Q, df and p at each lag.

    A small p says the residuals are not white noise. `terms` is the number of estimated
    terms to take off the degrees of freedom. Lags that the series is too short for are
    left out, and a lag with no degrees of freedom left has no p.

    >>> fl.ljung_box([1, 2, 3, 4, 5], lags=1)["Q"].round(2).tolist()
    [1.4]
    """
    listed = as_list(lags)
    if not listed:  # an empty list is refused below, as any other wrong lag is
        listed = [lags]
    wanted = [whole_number("lags", lag) for lag in listed]
    whole_number("terms", terms, 0)
    shortest = min(wanted)
    label = f"The Ljung-Box test at lag {shortest}"
    values = usable(residuals, shortest + 1, label, "lags")
    centre = true_or_false("centre", centre)

    n = len(values)
    tested = np.array([lag for lag in wanted if lag < n])
    r = autocorrelations(values, int(tested.max()), centre)
    # Q(K) = n (n + 2) Σ r(k)² / (n - k), summed over k = 1, ..., K
    k = np.arange(1, len(r) + 1)
    sums = np.cumsum(r**2 / (n - k))
    statistic = n * (n + 2) * sums[tested - 1]
    df = tested - terms
    p = scipy.stats.chi2.sf(statistic, df)
    index = pd.Index(tested, name="lag")
    return pd.DataFrame({"Q": statistic, "df": df, "p": p}, index)


def normality(residuals: SeriesLike) -> pd.DataFrame:
    """The statistic and p of the four tests of SAS's PROC UNIVARIATE.

    The mean and variance are estimated. A small p says not normal.
    """
    values = usable(residuals, 8, "A normality test")
    z = (values - values.mean()) / values.std(ddof=1)
    tests = {
        # Shapiro-Wilk's p is known up to 5000 values, so a longer series is judged on
        # its last 5000.
        "Shapiro-Wilk": tuple(scipy.stats.shapiro(z[-5000:])),
        "Kolmogorov-Smirnov": _kolmogorov_smirnov(z),
        "Cramer-von Mises": _cramer_von_mises(z),
        "Anderson-Darling": _anderson_darling(z),
    }
    return pd.DataFrame(tests, index=["statistic", "p"]).T


# In the three tests below, F is the normal distribution function, and z(i) is the i-th
# smallest of the n standardised values.


def _kolmogorov_smirnov(values: SeriesLike) -> tuple[float, float]:
    """D, the largest gap between F and the sample's own curve, and Lilliefors's p."""
    from statsmodels.stats.diagnostic import lilliefors

    return lilliefors(values, pvalmethod="approx")


def _cramer_von_mises(z: Array) -> tuple[float, float]:
    """W² = 1 / (12n) + Σ (F(z(i)) - (2i - 1) / (2n))², and its p."""
    n = len(z)
    statistic = scipy.stats.cramervonmises(z, "norm").statistic
    modified = statistic * (1 + 0.5 / n)
    return statistic, _stephens_p(modified, _CRAMER)


def _anderson_darling(z: Array) -> tuple[float, float]:
    """A² = -n - Σ (2i - 1) (ln F(z(i)) + ln(1 - F(z(n + 1 - i)))) / n, and its p."""
    n = len(z)
    ascending = np.sort(z)
    descending = ascending[::-1]
    # Logs of the tails, since an outlier's tail is too small to be taken from 1.
    lower_tails = scipy.stats.norm.logcdf(ascending)
    upper_tails = scipy.stats.norm.logsf(descending)
    weights = np.arange(1, 2 * n, 2)  # 2i - 1
    weighted_sum = weights @ (lower_tails + upper_tails)
    statistic = -n - weighted_sum / n
    modified = statistic * (1 + 0.75 / n + 2.25 / n**2)
    return statistic, _stephens_p(modified, _ANDERSON)


def _stephens_p(statistic: float, pieces: Sequence[Sequence[float]]) -> float:
    """The p of a statistic that has been modified for the size of the sample."""
    ends = [piece[0] for piece in pieces]
    x = min(statistic, ends[-1])  # the last curve turns upwards beyond its end
    ends_passed = sum(x >= end for end in ends[:-1])
    _, a, b, c = pieces[ends_passed]
    tail = float(np.exp(a + b * x + c * x**2))
    if ends_passed < 2:  # the first two pieces give the lower tail
        return 1 - tail
    return tail


@dataclass(frozen=True, repr=False)
class ResidualCheck:
    """The tables behind a residual check, and its two conclusions at the 5% level."""

    ljung_box: pd.DataFrame
    residuals: pd.Series

    def __post_init__(self) -> None:
        if self.ljung_box["p"].isna().all():
            raise InputError(
                "No lag is left to test once the model's terms are counted. "
                "Use longer lags or more data."
            )
        usable(self.residuals, 8, "A normality test")

    @cached_property
    def normality(self) -> pd.DataFrame:
        """All four tests of normality."""
        return normality(self.residuals)

    @property
    def white_noise(self) -> bool:
        """Whether Ljung-Box passes at every lag tested."""
        p = self.ljung_box["p"].dropna()
        return bool((p > 0.05).all())

    @property
    def normal(self) -> bool:
        """Whether Kolmogorov-Smirnov, the test that the theses use, passes."""
        _, p = _kolmogorov_smirnov(self.residuals)
        return bool(p > 0.05)

    def plot(self) -> Any:
        """Draw the residuals, their ACF and their histogram. Returns the three axes."""
        from forecastlib.display import fit_plots

        on_noise = "are not white noise"
        if self.white_noise:
            on_noise = "pass for white noise"
        on_normality = "are not normal"
        if self.normal:
            on_normality = "pass for normal"
        title = f"The residuals {on_noise}, and {on_normality}"
        last_lag = int(self.ljung_box.index.max())
        r = acf(self.residuals, last_lag)["acf"]
        return fit_plots.residual_check(self.residuals, r, title)

    def __repr__(self) -> str:
        answers = {True: "yes", False: "no"}
        table = self.ljung_box.round({"Q": 2, "p": 3}).reset_index()
        p = self.normality.loc["Kolmogorov-Smirnov", "p"]
        return (
            f"White noise: {answers[self.white_noise]} "
            "(Ljung-Box, every p above 0.05 to pass)\n"
            f"{table.to_string(index=False)}\n"
            f"Normal: {answers[self.normal]} (Kolmogorov-Smirnov p = {p:.3f})"
        )


def check_residuals(
    residuals: SeriesLike, lags: Sequence[int] = LAGS, terms: int = 0
) -> ResidualCheck:
    """White noise and normality in one call.

    A fit's own `check_residuals()` fills in `terms` for you.
    """
    return ResidualCheck(ljung_box(residuals, lags, terms), as_series(residuals))
