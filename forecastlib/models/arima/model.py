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
    """ARIMA(p,d,q)(P,D,Q)[s], with Box and Jenkins's signs: (1 - φB)(w - mean) = (1 - θB) e.

    Args:
        order: (p, d, q). A list in place of p or q keeps those lags alone: `([1, 13, 17], 0, 0)`.
        seasonal: (P, D, Q, s). P and Q count seasons, so 1 means lag s.
        constant: Whether the differenced series w has a mean. By default it has one only if nothing is differenced.
        method: "ml" (maximum likelihood, as in R and statsmodels; "exact" is another name for it), "backcast"
            (Minitab's), "sas-cls" (SAS's default), "uls" (SAS's method=uls), or "cls" (least squares on the lags).

    >>> z = fl.Log(7.5).apply(fl.load("banyuwangi_rainfall")[:60])
    >>> fit = fl.Arima(order=([1, 13, 17], 0, 0), seasonal=(1, 0, 0, 12), method="uls").fit(z)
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
        if self.seasonal is not None and (
            not is_list(self.seasonal) or len(self.seasonal) != 4
        ):
            raise InputError(
                f"seasonal must be (P, D, Q, s), such as (0, 1, 1, 12), not {self.seasonal!r}."
            )
        whole_number("d", self.order[1], 0, most=10)
        whole_number("D", self._seasonal[1], 0, most=10)
        whole_number(
            "The season length s",
            self._seasonal[3],
            2 if self._is_seasonal else 0,
            LONGEST_LAG,
        )
        if self.constant is not None:
            true_or_false("constant", self.constant)
        self._terms()  # refuses bad lags now, not at fit

    @classmethod
    def from_terms(
        cls, names: Iterable[str], period: int = 12, method: str = "ml"
    ) -> "Arima":
        """The undifferenced model that has these coefficients, named as in `fit.coefficients`.

        >>> fl.Arima.from_terms(["mean", "ar1", "ar13", "sma12"]).notation
        'ARIMA([1,13],0,0)(0,0,1)[12]'
        """
        lags: dict[str, list[int]] = {factor: [] for factor in FACTORS}
        names = list(names)
        for name in (name for name in names if name != "mean"):
            factor = name.rstrip("0123456789")
            spacing = whole_number("period", period) if factor.startswith("s") else 1
            if (
                factor not in lags
                or factor == name
                or int(name[len(factor) :]) % spacing
            ):
                raise InputError(
                    f"{name!r} is not a term. Use names such as mean, ar1, ma2, sar{period} or sma{period}."
                )
            lags[factor].append(int(name[len(factor) :]) // spacing)
        ar, sar, ma, sma = (
            len(own) if own == list(range(1, len(own) + 1)) else own
            for own in lags.values()
        )
        return cls((ar, 0, ma), (sar, 0, sma, period), "mean" in names, method)

    @property
    def _seasonal(self) -> tuple[Lags, int, Lags, int]:
        return (0, 0, 0, 1) if self.seasonal is None else self.seasonal

    @property
    def _is_seasonal(self) -> bool:
        return any(np.any(part) for part in self._seasonal[:3])

    def _terms(self) -> Terms:
        (p, d, q), (seasonal_p, seasonal_d, seasonal_q, period) = (
            self.order,
            self._seasonal,
        )
        lags = [
            lag_list(*named)
            for named in (("p", p), ("P", seasonal_p), ("q", q), ("Q", seasonal_q))
        ]
        return Terms(
            lags,
            period,
            d + seasonal_d == 0 if self.constant is None else bool(self.constant),
        )

    @property
    def notation(self) -> str:
        """The orders alone, such as ARIMA(1,0,1)(0,1,1)[12]."""

        def orders(parts: Sequence[Lags]) -> str:
            return f"({','.join(str(np.asarray(part).tolist() or 0).replace(' ', '') for part in parts)})"

        seasonal = (
            f"{orders(self._seasonal[:3])}[{self._seasonal[3]}]"
            if self._is_seasonal
            else ""
        )
        return f"ARIMA{orders(self.order)}{seasonal}"

    @property
    def label(self) -> str:
        return f"{self.notation} {'with' if self._terms().has_mean else 'without'} constant, by {METHODS[self.method]}"

    def with_coefficients(
        self, train: SeriesLike, coefficients: Mapping[str, float] | pd.Series
    ) -> ArimaFit:
        """Use printed coefficients in place of estimating them. Names are those of `fit.coefficients`.

        >>> fit = fl.Arima(order=(1, 0, 0)).with_coefficients([95, 102, 98, 110], {"mean": 100, "ar1": 0.5})
        >>> fit.constant, fit.forecast(1)["mean"].tolist()
        (50.0, [105.0])
        """
        terms, given = (
            self._terms(),
            dict(coefficients) if hasattr(coefficients, "keys") else {},
        )
        if set(given) != set(terms.names):
            raise InputError(
                f"{self.notation} needs the coefficients {terms.names} by name; got {list(given)}."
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
        terms, differencing = self._terms(), np.ones(1)
        for lag in [1] * self.order[1] + [self._seasonal[3]] * self._seasonal[1]:
            differencing = (
                np.r_[differencing, np.zeros(lag)] - np.r_[np.zeros(lag), differencing]
            )  # times 1 - B^lag
        lost = len(differencing) - 1
        remaining = max(len(train) - lost, 0)
        needed = (
            max(len(terms.names), terms.longest_lag)
            + 2
            + (terms.ar_order if self.method == "cls" else 0)
        )
        if remaining < needed:
            raise InputError(
                f"{self.notation} needs at least {needed} values after differencing, but {remaining} of {len(train)} "
                f"remain. Give it {needed + lost} values or more, or use a smaller model."
            )
        w = np.convolve(train.to_numpy(), differencing, "valid")
        if terms.arma_count:
            require_variation(
                w, self.notation + (", after differencing," if lost else "")
            )
        method = "ml" if self.method == "exact" else self.method
        return ArimaFit(self, train, differencing, Estimate(w, terms, method, given))
