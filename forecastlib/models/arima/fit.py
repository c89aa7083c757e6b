"""A fitted ARIMA model: its table, equation, diagnostics and forecasts."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import pandas as pd
from scipy.special import stdtr

from forecastlib.display.summary import Part
from forecastlib.models.arima.estimators import Estimate
from forecastlib.models.arima.filters import (
    conditional_filter,
    conditional_states,
    exact_filter,
    extend,
    psi_weights,
)
from forecastlib.models.arima.squares import EXACT_METHODS, backforecasts
from forecastlib.models.arima.terms import (
    BOUNDARY_RADIUS,
    is_invertible,
    is_stationary,
    multiplied_out,
)
from forecastlib.models.base import Band, Fit, Model
from forecastlib.series import Array
from forecastlib.stats.checks import LAGS, ResidualCheck, ljung_box

# The filter changes too little after this many future steps to be worth following.
_FILTER_STEPS = 500


class ArimaFit(Fit):
    """What `Arima.fit` returns. Printing it shows the table and the equation.

    Attributes:
        mean: The mean of the differenced series, which SAS calls MU.
        constant: The constant in the equation, which Minitab prints: mean × (1 - sum of AR terms).
        ss: The residual sum of squares, without backforecasts.
        df: Residuals less coefficients.
        ms: ss / df.
        boundary: A sentence if the fit ended on the stationarity or invertibility boundary, or else empty.
    """

    def __init__(
        self, model: Model, train: pd.Series, differencing: Array, found: Estimate
    ) -> None:
        super().__init__(model, train)
        method, terms = found.method, found.terms
        self.method, self._terms, self._differencing, self._found = (
            method,
            terms,
            differencing,
            found,
        )
        self._terms_tested = (
            len(terms.names) if method == "backcast" else terms.arma_count
        )
        self.mean, self._ar, self._ma = multiplied_out(terms.layout, found.values)
        self._ar_with_differences = -np.convolve(np.r_[1, -self._ar], differencing)[1:]
        self.constant = float(self.mean * (1 - self._ar.sum()))
        w = self._differenced(train.to_numpy())
        self._past = (
            backforecasts(w, terms.layout, found.values)
            if method == "backcast"
            else np.empty(0)
        )
        errors, self._variances = self._filter(w)
        self._whitened = errors / np.sqrt(self._variances)
        self.ss = float(self._whitened @ self._whitened)
        self.df = len(errors) - len(terms.names)
        self.ms = self.ss / self.df
        edges = " and ".join(self.edges())
        self.boundary = (
            f"The fit ended on the {edges} boundary: do not trust its standard errors."
            if edges
            else ""
        )
        if edges or not found.converged:
            self.status = "boundary" if edges else "not converged"

    def edges(self, radius: float = BOUNDARY_RADIUS) -> list[str]:
        """Which of "stationarity" and "invertibility" have a root within `radius`."""
        tests = {"stationarity": is_stationary, "invertibility": is_invertible}
        return [
            name
            for name, clear in tests.items()
            if not clear(self._terms.layout, self._found.values, radius)
        ]

    def _differenced(self, values: Array) -> Array:
        enough = len(values) >= len(self._differencing)
        return (
            np.convolve(values, self._differencing, "valid") if enough else np.empty(0)
        )

    @property
    def _skipped(self) -> int:
        """How many of the first errors a conditional method takes as zero."""
        if self.method == "cls":
            return self._terms.ar_order
        return 0

    def _filter(self, w: Array) -> tuple[Array, Array]:
        """One-step errors where they are defined, and their relative variances."""
        if self.method in EXACT_METHODS:
            return exact_filter(w - self.mean, self._ar, self._ma, 0)[:2]
        x = np.r_[self._past, w] - self.mean
        errors, _ = conditional_filter(x, self._ar, self._ma, self._skipped)
        errors = errors[self._skipped + len(self._past) :]
        return errors, np.ones(len(errors))

    def _one_step(self, values: Array) -> Array:
        errors = self._filter(self._differenced(values))[0]
        return values - np.r_[np.full(len(values) - len(errors), np.nan), errors]

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        return self._forecasts(values, [len(values)], horizon, level)[0]

    def _forecasts(
        self, values: Array, origins: Sequence[int], horizon: int, level: float
    ) -> list[Band]:
        lost = len(self._differencing) - 1
        counts = [seen - lost for seen in origins]
        outlooks = self._outlooks(self._differenced(values), counts, horizon)
        shock_variance = self.ms
        if self.method == "ml":
            shock_variance = self.ss / len(self._whitened)
        bands = []
        for seen, (state, growth) in zip(origins, outlooks, strict=True):
            changes = extend(state, self._ar, horizon) + self.mean
            path = np.r_[values[seen - lost : seen], changes]
            for step in range(horizon):
                path[lost + step] -= (
                    self._differencing[:0:-1] @ path[step : lost + step]
                )
            sd = np.sqrt(shock_variance * growth)
            bands.append(Band.normal(path[lost:], sd, level))
        return bands

    def _outlooks(
        self, w: Array, counts: Sequence[int], horizon: int
    ) -> list[tuple[Array, Array]]:
        """The state and the `_growth` after each count of values, from one pass."""
        if self.method not in EXACT_METHODS:
            x = np.r_[self._past, w] - self.mean
            ends = [len(self._past) + count for count in counts]
            passed = conditional_states(x, self._ar, self._ma, self._skipped, ends)
            growth = self._growth(np.ones(1), self._ma[None], horizon)
            return [(state, growth) for state in passed]

        # A finite past leaves earlier shocks uncertain, so the coming errors are larger
        # than the shocks alone. Their sizes do not depend on the values, so zeros serve.
        steps = min(horizon, _FILTER_STEPS)
        x = np.r_[w - self.mean, np.zeros(steps)]
        first = counts[0]
        _, variances, states, own_ma = exact_filter(
            x, self._ar, self._ma, len(x) - first
        )
        variances = variances[first:]
        outlooks = []
        for count in counts:
            row = count - first
            coming = slice(row, row + steps)
            growth = self._growth(variances[coming], own_ma[coming], horizon)
            outlooks.append((states[row], growth))
        return outlooks

    def _growth(self, variances: Array, own_ma: Array, horizon: int) -> Array:
        """Each step's error variance over σ²: the sum of the squared effects of the errors still to come."""
        growth = np.zeros(horizon)
        for step, (variance, ma) in enumerate(zip(variances, own_ma, strict=True)):
            effects = (
                variance
                * psi_weights(self._ar_with_differences, ma, horizon - step) ** 2
            )
            is_last = step == len(variances) - 1  # it stands for all later errors too
            growth[step:] += np.cumsum(effects) if is_last else effects
        return growth

    @cached_property
    def coefficients(self) -> pd.DataFrame:
        """Estimate, standard error, t and p for each term."""
        estimates, errors = self._found.values, self._found.errors
        with np.errstate(
            divide="ignore", invalid="ignore"
        ):  # a series without noise has no error
            t = estimates / errors
        table = {
            "estimate": estimates,
            "se": errors,
            "t": t,
            "p": 2 * stdtr(self.df, -np.abs(t)),
        }
        return pd.DataFrame(table, self._terms.names)

    @property
    def significant(self) -> bool:
        """Whether every AR and MA term has p below 0.05."""
        return bool((self.coefficients["p"].drop("mean", errors="ignore") < 0.05).all())

    @property
    def loglikelihood(self) -> float:
        """The Gaussian log-likelihood at the estimates. It is conditional for the two CLS methods.

        For "backcast" it is Minitab's: the exact one, with MS as the error variance.
        """
        if self.ss == 0:
            return np.inf
        whitened, variances, shock_variance = (
            self._whitened,
            self._variances,
            self.ss / len(self._whitened),
        )
        if self.method == "backcast":
            w = self._differenced(self.train.to_numpy())
            errors, variances, _, _ = exact_filter(w - self.mean, self._ar, self._ma, 0)
            whitened, shock_variance = errors / np.sqrt(variances), self.ms
        return float(
            -np.sum(
                np.log(2 * np.pi * shock_variance * variances)
                + whitened**2 / shock_variance
            )
            / 2
        )

    @property
    def _parameter_count(self) -> int:
        return len(self._terms.names) + 1

    @property
    def aic(self) -> float:
        """-2 log-likelihood + 2k, with k counting the error variance too, as R, Minitab and statsmodels do."""
        return -2 * self.loglikelihood + 2 * self._parameter_count

    @property
    def aicc(self) -> float:
        """AIC + 2k(k + 1) / (n - k - 1), for short series. n counts the residuals."""
        n, k = len(self._whitened), self._parameter_count
        return self.aic + 2 * k * (k + 1) / (n - k - 1) if n > k + 1 else np.inf

    @property
    def bic(self) -> float:
        """-2 log-likelihood + k ln n, which charges more for each term than AIC does."""
        return float(
            -2 * self.loglikelihood
            + self._parameter_count * np.log(len(self._whitened))
        )

    @property
    def whitened(self) -> pd.Series:
        """The residuals whose squares are summed. Exact methods shrink the early ones, which had less past to use."""
        return pd.Series(
            self._whitened,
            self.train.index[-len(self._whitened) :],
            name="whitened residual",
        )

    @property
    def expanded(self) -> pd.Series:
        """The coefficients of `equation`, by the names "constant", "y(t-1)", "e(t)", "e(t-1)" and so on."""
        parts = {"constant": self.constant}
        parts |= {
            f"y(t-{lag})": value
            for lag, value in enumerate(self._ar_with_differences, 1)
        }
        parts |= {"e(t)": 1.0} | {
            f"e(t-{lag})": -value for lag, value in enumerate(self._ma, 1)
        }
        return pd.Series({name: value for name, value in parts.items() if value})

    @property
    def equation(self) -> str:
        """The model multiplied out, ready to forecast with by hand."""
        text = ""
        for name, value in self.expanded.items():
            term = f"{abs(value):.4g}"
            if name != "constant":
                term = name if abs(value) == 1 else f"{term} {name}"
            text += f" {'-' if value < 0 else '+'} {term}"
        return "y(t) = " + (text[3:] if text.startswith(" +") else f"-{text[3:]}")

    def ljung_box(self, lags: Sequence[int] = LAGS) -> pd.DataFrame:
        """Ljung-Box as the method's own tool has it: SAS does not centre, and Minitab counts the constant."""
        return ljung_box(
            self._whitened,
            lags,
            self._terms_tested,
            centre=self.method not in ("uls", "sas-cls"),
        )

    def check_residuals(self, lags: Sequence[int] = LAGS) -> ResidualCheck:
        return ResidualCheck(self.ljung_box(lags), self.residuals.dropna())

    def _details(self) -> list[Part]:
        parts: list[Part] = [self.coefficients] if self._terms.names else []
        if self._terms.has_mean:
            parts.append(f"mean {self.mean:.5g}, constant {self.constant:.5g}")
        parts.append(
            f"SS {self.ss:.6g}, MS {self.ms:.5g}, DF {self.df}, AIC {self.aic:.2f}, BIC {self.bic:.2f}"
        )
        parts.append(self.equation)
        return [*parts, self.boundary] if self.boundary else parts
