"""The ARIMA model's settings."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
import pandas as pd

from forecastlib.argument_checks import (
    LONGEST_LAG,
    is_list,
    lag_list,
    number,
    one_of,
    shown,
    true_or_false,
    whole_number,
)
from forecastlib.errors import InputError
from forecastlib.models.arima.estimators import Estimate
from forecastlib.models.arima.fit import ArimaFit
from forecastlib.models.arima.terms import FACTORS, Terms, is_stationary
from forecastlib.models.base import Model
from forecastlib.series import Array, SeriesLike, as_series, require_variation

Lags: TypeAlias = int | Sequence[int]

METHODS = {
    "ml": "maximum likelihood",
    "exact": "exact maximum likelihood",
    "uls": "unconditional least squares",
    "cls": "conditional least squares",
    "sas-cls": "conditional least squares from a zero past",
    "backcast": "least squares with backforecasts",
}


@dataclass(frozen=True)
class Arima(Model):
    """ARIMA(p,d,q)(P,D,Q)[s], with Box and Jenkins's signs.

    For ARMA(1,1) that is (1 - φB)(w - mean) = (1 - θB) e, where w is the differenced
    series.

    Args:
        order: (p, d, q). A list in place of p or q keeps those lags alone:
            `([1, 13, 17], 0, 0)`.
        seasonal: (P, D, Q, s). P and Q count seasons, so 1 means lag s.
        constant: Whether w has a mean. By default it has one only if nothing is
            differenced.
        method: "ml" (maximum likelihood, as in R and statsmodels; "exact" is another
            name for it), "backcast" (Minitab's), "sas-cls" (SAS's default), "uls"
            (SAS's method=uls), or "cls" (least squares on the lags). `squares.py`
            sets them side by side.

    >>> z = fl.Log(7.5).apply(fl.load("banyuwangi_rainfall")[:60])
    >>> model = fl.Arima(([1, 13, 17], 0, 0), seasonal=(1, 0, 0, 12), method="uls")
    >>> fit = model.fit(z)
    >>> fit.coefficients["estimate"].round(2).to_dict()
    {'mean': 4.37, 'ar1': 0.35, 'ar13': 0.27, 'ar17': -0.46, 'sar12': 0.45}
    """

    order: tuple[Lags, int, Lags] = (0, 0, 0)
    seasonal: tuple[Lags, int, Lags, int] | None = None
    constant: bool | None = None
    method: str = "ml"
    _usage = "fl.Arima(order=...).fit(y)"

    def __post_init__(self) -> None:
        one_of("method", self.method, METHODS)
        if not is_list(self.order) or len(self.order) != 3:
            raise InputError(
                f"order must be (p, d, q), such as (1, 0, 1), not {shown(self.order)}."
            )
        if not is_list(self._seasonal) or len(self._seasonal) != 4:
            raise InputError(
                "seasonal must be (P, D, Q, s), such as (0, 1, 1, 12), "
                f"not {self.seasonal!r}."
            )
        d = self.order[1]
        seasonal_d = self._seasonal[1]
        period = self._seasonal[3]
        whole_number("d", d, 0, most=10)
        whole_number("D", seasonal_d, 0, most=10)
        shortest_season = 0
        if self._is_seasonal:
            shortest_season = 2
        whole_number("The season length s", period, shortest_season, LONGEST_LAG)
        if self.constant is not None:
            true_or_false("constant", self.constant)
        self._terms()  # refuses bad lags now, not at fit

    @classmethod
    def from_terms(
        cls, names: Iterable[str], period: int = 12, method: str = "ml"
    ) -> "Arima":
        """The undifferenced model with these terms, named as in `fit.coefficients`.

        >>> fl.Arima.from_terms(["mean", "ar1", "ar13", "sma12"]).notation
        'ARIMA([1,13],0,0)(0,0,1)[12]'
        """
        lags: dict[str, list[int]] = {factor: [] for factor in FACTORS}
        has_mean = False
        for name in names:
            if name == "mean":
                has_mean = True
            else:
                factor, lag = _factor_and_lag(name, period)
                lags[factor].append(lag)
        order = (_as_order(lags["ar"]), 0, _as_order(lags["ma"]))
        seasonal = (_as_order(lags["sar"]), 0, _as_order(lags["sma"]), period)
        return cls(order, seasonal, has_mean, method)

    @property
    def _seasonal(self) -> tuple[Lags, int, Lags, int]:
        """(P, D, Q, s), even for a model without a season."""
        if self.seasonal is None:
            return (0, 0, 0, 1)
        return self.seasonal

    @property
    def _is_seasonal(self) -> bool:
        return any(np.any(order) for order in self._seasonal[:3])

    def _terms(self) -> Terms:
        """The coefficients that this model has."""
        p, d, q = self.order
        seasonal_p, seasonal_d, seasonal_q, period = self._seasonal
        lags = [
            lag_list("p", p),
            lag_list("P", seasonal_p),
            lag_list("q", q),
            lag_list("Q", seasonal_q),
        ]
        if self.constant is None:
            has_mean = d + seasonal_d == 0
        else:
            has_mean = bool(self.constant)
        return Terms(lags, period, has_mean)

    def _differencing(self) -> Array:
        """The coefficients of (1 - B)^d (1 - B^s)^D, at lags 0, 1, 2, ..."""
        _, d, _ = self.order
        _, seasonal_d, _, period = self._seasonal
        lags = [1] * d + [period] * seasonal_d
        polynomial = np.ones(1)
        for lag in lags:  # times 1 - B^lag
            padded = np.concatenate((polynomial, np.zeros(lag)))
            shifted = np.concatenate((np.zeros(lag), polynomial))
            polynomial = padded - shifted
        return polynomial

    @property
    def notation(self) -> str:
        """The orders alone, such as ARIMA(1,0,1)(0,1,1)[12]."""
        text = f"ARIMA({_orders_text(self.order)})"
        if self._is_seasonal:
            period = self._seasonal[3]
            text += f"({_orders_text(self._seasonal[:3])})[{period}]"
        return text

    @property
    def label(self) -> str:
        method = METHODS[self.method]
        if self._terms().has_mean:
            return f"{self.notation} with constant, by {method}"
        return f"{self.notation} without constant, by {method}"

    def with_coefficients(
        self, train: SeriesLike, coefficients: Mapping[str, float] | pd.Series
    ) -> ArimaFit:
        """Use printed coefficients in place of estimating them.

        Their names are those of `fit.coefficients`.

        >>> printed = {"mean": 100, "ar1": 0.5}
        >>> fit = fl.Arima((1, 0, 0)).with_coefficients([95, 102, 98, 110], printed)
        >>> fit.constant, fit.forecast(1)["mean"].tolist()
        (50.0, [105.0])
        """
        terms = self._terms()
        given = {}
        if hasattr(coefficients, "keys"):
            given = dict(coefficients)
        if set(given) != set(terms.names):
            raise InputError(
                f"{self.notation} needs the coefficients {terms.names} by name; "
                f"got {list(given)}."
            )
        values = np.array([number(name, given[name]) for name in terms.names])
        if not is_stationary(terms.layout, values, 1.0):
            raise InputError(
                "These coefficients are not stationary. Check their signs, or raise d."
            )
        return self._fit(as_series(train), values)

    def fit(self, train: SeriesLike) -> ArimaFit:
        """Estimate the coefficients from a Series, list or array."""
        return self._fit(as_series(train))

    def _fit(self, train: pd.Series, given: Array | None = None) -> ArimaFit:
        terms = self._terms()
        differencing = self._differencing()
        lost = len(differencing) - 1
        self._require_enough_values(len(train), lost, terms)

        w = np.convolve(train.to_numpy(), differencing, "valid")
        if terms.arma_count > 0:
            subject = self.notation
            if lost > 0:
                subject += ", after differencing,"
            require_variation(w, subject)

        method = self.method
        if method == "exact":
            method = "ml"
        found = Estimate(w, terms, method, given)
        return ArimaFit(self, train, differencing, found)

    def _require_enough_values(self, length: int, lost: int, terms: Terms) -> None:
        """Refuse a series that is too short once differencing has taken `lost`."""
        needed = max(len(terms.names), terms.longest_lag) + 2
        if self.method == "cls":
            needed += terms.ar_order  # these serve only as a past
        remaining = max(length - lost, 0)
        if remaining < needed:
            raise InputError(
                f"{self.notation} needs at least {needed} values after differencing, "
                f"but {remaining} of {length} remain. "
                f"Give it {needed + lost} values or more, or use a smaller model."
            )


def _factor_and_lag(name: str, period: int) -> tuple[str, int]:
    """A term's factor and its lag within it: monthly "sma24" gives ("sma", 2)."""
    factor = name.rstrip("0123456789")
    digits = name.removeprefix(factor)
    spacing = 1
    if factor.startswith("s"):
        spacing = whole_number("period", period)
    if factor not in FACTORS or not digits or int(digits) % spacing != 0:
        raise InputError(
            f"{name!r} is not a term. "
            f"Use names such as mean, ar1, ma2, sar{period} or sma{period}."
        )
    return factor, int(digits) // spacing


def _as_order(lags: list[int]) -> Lags:
    """The count of the lags if they run 1, 2, 3, ..., or else the list itself."""
    if lags == list(range(1, len(lags) + 1)):
        return len(lags)
    return lags


def _orders_text(orders: Sequence[Lags]) -> str:
    """Three orders as the notation writes them, such as [1,13],0,0."""
    texts = []
    for order in orders:
        count_or_list = np.asarray(order).tolist()
        if count_or_list:
            texts.append(str(count_or_list).replace(" ", ""))
        else:
            texts.append("0")
    return ",".join(texts)
