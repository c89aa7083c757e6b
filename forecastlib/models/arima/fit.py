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
        constant: The constant in the equation, which Minitab prints:
            mean × (1 - sum of AR terms).
        ss: The residual sum of squares, without backforecasts.
        df: Residuals less coefficients.
        ms: ss / df.
        boundary: A sentence if the fit ended on the stationarity or invertibility
            boundary, or else empty.
    """

    def __init__(
        self, model: Model, train: pd.Series, differencing: Array, found: Estimate
    ) -> None:
        super().__init__(model, train)
        terms = found.terms
        self.method = found.method
        self._terms = terms
        self._differencing = differencing  # a polynomial in B: [1, -1] is 1 - B
        self._found = found

        self.mean, self._ar, self._ma = multiplied_out(terms.layout, found.values)
        self.constant = float(self.mean * (1 - self._ar.sum()))
        # Convolving two polynomials multiplies them.
        ar_polynomial = np.append(1, -self._ar)
        self._ar_with_differences = -np.convolve(ar_polynomial, differencing)[1:]

        w = self._differenced(train.to_numpy())
        self._past = np.empty(0)
        self._terms_tested = terms.arma_count
        if self.method == "backcast":
            self._past = backforecasts(w, terms.layout, found.values)
            self._terms_tested = len(terms.names)  # Minitab counts the constant too

        errors, self._variances = self._filter(w)
        self._whitened = errors / np.sqrt(self._variances)
        self.ss = float(self._whitened @ self._whitened)
        self.df = len(errors) - len(terms.names)
        self.ms = self.ss / self.df

        self.boundary = ""
        edges = " and ".join(self.edges())
        if edges:
            self.status = "boundary"
            self.boundary = (
                f"The fit ended on the {edges} boundary: "
                "do not trust its standard errors."
            )
        elif not found.converged:
            self.status = "not converged"

    def edges(self, radius: float = BOUNDARY_RADIUS) -> list[str]:
        """Which of "stationarity" and "invertibility" have a root within `radius`."""
        edges = []
        if not is_stationary(self._terms.layout, self._found.values, radius):
            edges.append("stationarity")
        if not is_invertible(self._terms.layout, self._found.values, radius):
            edges.append("invertibility")
        return edges

    def _differenced(self, values: Array) -> Array:
        """The series w, which is empty if there are too few values to difference."""
        if len(values) < len(self._differencing):
            return np.empty(0)
        return np.convolve(values, self._differencing, "valid")

    @property
    def _skipped(self) -> int:
        """How many of the first errors a conditional method takes as zero."""
        if self.method == "cls":
            return self._terms.ar_order
        return 0

    def _filter(self, w: Array) -> tuple[Array, Array]:
        """One-step errors where they are defined, and their relative variances."""
        if self.method in EXACT_METHODS:
            errors, variances, _, _ = exact_filter(w - self.mean, self._ar, self._ma, 0)
            return errors, variances
        x = np.concatenate((self._past, w)) - self.mean
        errors, _ = conditional_filter(x, self._ar, self._ma, self._skipped)
        errors = errors[self._skipped + len(self._past) :]
        return errors, np.ones(len(errors))

    def _one_step(self, values: Array) -> Array:
        errors, _ = self._filter(self._differenced(values))
        undefined = np.full(len(values) - len(errors), np.nan)
        return values - np.concatenate((undefined, errors))

    def _forecast(self, values: Array, horizon: int, level: float) -> Band:
        return self._forecasts(values, [len(values)], horizon, level)[0]

    def _forecasts(
        self, values: Array, origins: Sequence[int], horizon: int, level: float
    ) -> list[Band]:
        w = self._differenced(values)
        lost = len(self._differencing) - 1
        counts = [seen - lost for seen in origins]
        if self.method in EXACT_METHODS:
            outlooks = self._exact_outlooks(w, counts, horizon)
        else:
            outlooks = self._conditional_outlooks(w, counts, horizon)

        shock_variance = self.ms
        if self.method == "ml":
            shock_variance = self.ss / len(self._whitened)

        bands = []
        for seen, (state, growth) in zip(origins, outlooks, strict=True):
            future_w = extend(state, self._ar, horizon) + self.mean
            mean = self._undifferenced(values[seen - lost : seen], future_w)
            sd = np.sqrt(shock_variance * growth)
            bands.append(Band.normal(mean, sd, level))
        return bands

    def _undifferenced(self, last_values: Array, future_w: Array) -> Array:
        """Forecasts of y from those of w. With one difference, y(t) = w(t) + y(t-1)."""
        lost = len(last_values)
        weights = self._differencing[:0:-1]  # of y(t-lost), ..., y(t-1) in w(t)
        path = np.concatenate((last_values, future_w))
        for step in range(len(future_w)):
            path[lost + step] -= weights @ path[step : lost + step]
        return path[lost:]

    def _conditional_outlooks(
        self, w: Array, counts: Sequence[int], horizon: int
    ) -> list[tuple[Array, Array]]:
        """The state and the `_growth` after each count of values, from one pass."""
        x = np.concatenate((self._past, w)) - self.mean
        ends = [len(self._past) + count for count in counts]
        states = conditional_states(x, self._ar, self._ma, self._skipped, ends)
        # Every coming error is a plain shock, so one row stands for them all.
        growth = self._growth(np.ones(1), np.array([self._ma]), horizon)
        return [(state, growth) for state in states]

    def _exact_outlooks(
        self, w: Array, counts: Sequence[int], horizon: int
    ) -> list[tuple[Array, Array]]:
        """The state and the `_growth` after each count of values, from one pass.

        A finite past leaves earlier shocks uncertain, so the coming errors are larger
        than the shocks alone. Their sizes do not depend on the values, so zeros serve.
        """
        steps = min(horizon, _FILTER_STEPS)
        x = np.concatenate((w - self.mean, np.zeros(steps)))
        first = counts[0]
        keep = len(x) - first
        _, variances, states, own_ma = exact_filter(x, self._ar, self._ma, keep)
        variances = variances[first:]

        outlooks = []
        for count in counts:
            row = count - first
            coming = slice(row, row + steps)
            growth = self._growth(variances[coming], own_ma[coming], horizon)
            outlooks.append((states[row], growth))
        return outlooks

    def _growth(self, variances: Array, own_ma: Array, horizon: int) -> Array:
        """The variance of the forecast's error at each step ahead, over σ².

        It is the sum of the squared effects of the errors still to come. For plain
        shocks that is 1 + ψ(1)² + ... + ψ(h-1)² at h steps. Each coming error has an
        entry in `variances` and a row in `own_ma`.
        """
        growth = np.zeros(horizon)
        last_step = len(variances) - 1
        for step, variance in enumerate(variances):
            psi = psi_weights(self._ar_with_differences, own_ma[step], horizon - step)
            effects = variance * psi**2
            if step == last_step:  # it stands for all later errors too
                effects = np.cumsum(effects)
            growth[step:] += effects
        return growth

    @cached_property
    def coefficients(self) -> pd.DataFrame:
        """Estimate, standard error, t and p for each term."""
        estimates = self._found.values
        errors = self._found.standard_errors
        # A series without noise has no error.
        with np.errstate(divide="ignore", invalid="ignore"):
            t = estimates / errors
        p = 2 * stdtr(self.df, -np.abs(t))  # both tails of Student's t
        columns = {"estimate": estimates, "se": errors, "t": t, "p": p}
        return pd.DataFrame(columns, self._terms.names)

    @property
    def significant(self) -> bool:
        """Whether every AR and MA term has p below 0.05."""
        p = self.coefficients["p"].drop("mean", errors="ignore")
        return bool((p < 0.05).all())

    @property
    def loglikelihood(self) -> float:
        """The Gaussian log-likelihood at the estimates.

        It is conditional for the two CLS methods. For "backcast" it is Minitab's: the
        exact one, with MS as the error variance.
        """
        if self.ss == 0:
            return np.inf
        if self.method == "backcast":
            w = self._differenced(self.train.to_numpy())
            errors, variances, _, _ = exact_filter(w - self.mean, self._ar, self._ma, 0)
            whitened = errors / np.sqrt(variances)
            shock_variance = self.ms
        else:
            variances = self._variances
            whitened = self._whitened
            shock_variance = self.ss / len(whitened)
        # -½ Σ (log(2π σ² v(t)) + e(t)² / (σ² v(t)))
        logs = np.log(2 * np.pi * shock_variance * variances)
        squares = whitened**2 / shock_variance
        return float(-np.sum(logs + squares) / 2)

    @property
    def _parameter_count(self) -> int:
        return len(self._terms.names) + 1

    @property
    def aic(self) -> float:
        """-2 log-likelihood + 2k.

        k counts the error variance too, as in R, Minitab and statsmodels.
        """
        return -2 * self.loglikelihood + 2 * self._parameter_count

    @property
    def aicc(self) -> float:
        """AIC + 2k(k + 1) / (n - k - 1), for short series. n counts the residuals."""
        n = len(self._whitened)
        k = self._parameter_count
        if n <= k + 1:
            return np.inf
        return self.aic + 2 * k * (k + 1) / (n - k - 1)

    @property
    def bic(self) -> float:
        """-2 log-likelihood + k ln n, which charges more for a term than AIC does."""
        n = len(self._whitened)
        k = self._parameter_count
        return float(-2 * self.loglikelihood + k * np.log(n))

    @property
    def whitened(self) -> pd.Series:
        """The residuals whose squares are summed.

        Exact methods shrink the early ones, which had less past to use.
        """
        dates = self.train.index[-len(self._whitened) :]
        return pd.Series(self._whitened, dates, name="whitened residual")

    @property
    def expanded(self) -> pd.Series:
        """The coefficients of `equation`, without those that are zero.

        Their names are "constant", "y(t-1)", "e(t)", "e(t-1)" and so on.
        """
        terms = {"constant": self.constant}
        for lag, value in enumerate(self._ar_with_differences, start=1):
            terms[f"y(t-{lag})"] = value
        terms["e(t)"] = 1.0
        for lag, value in enumerate(self._ma, start=1):
            terms[f"e(t-{lag})"] = -value
        return pd.Series({name: value for name, value in terms.items() if value != 0})

    @property
    def equation(self) -> str:
        """The model multiplied out, ready to forecast with by hand."""
        right_side = ""
        for name, value in self.expanded.items():
            if name == "constant":
                term = f"{abs(value):.4g}"
            elif abs(value) == 1:
                term = name
            else:
                term = f"{abs(value):.4g} {name}"

            if right_side and value < 0:
                right_side += " - "
            elif right_side:
                right_side += " + "
            elif value < 0:
                right_side += "-"
            right_side += term
        return f"y(t) = {right_side}"

    def ljung_box(self, lags: Sequence[int] = LAGS) -> pd.DataFrame:
        """The Ljung-Box table, as the method's own tool has it.

        SAS does not centre the residuals, and Minitab counts the constant.
        """
        is_sas = self.method in ("uls", "sas-cls")
        return ljung_box(self._whitened, lags, self._terms_tested, centre=not is_sas)

    def check_residuals(self, lags: Sequence[int] = LAGS) -> ResidualCheck:
        return ResidualCheck(self.ljung_box(lags), self.residuals.dropna())

    def _details(self) -> list[Part]:
        parts: list[Part] = []
        if self._terms.names:
            parts.append(self.coefficients)
        if self._terms.has_mean:
            parts.append(f"mean {self.mean:.5g}, constant {self.constant:.5g}")
        parts.append(
            f"SS {self.ss:.6g}, MS {self.ms:.5g}, DF {self.df}, "
            f"AIC {self.aic:.2f}, BIC {self.bic:.2f}"
        )
        parts.append(self.equation)
        if self.boundary:
            parts.append(self.boundary)
        return parts
