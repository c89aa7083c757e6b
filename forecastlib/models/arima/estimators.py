"""Coefficients and standard errors by each method."""

from __future__ import annotations

import warnings
from typing import NamedTuple

import numpy as np

from forecastlib.errors import InputError
from forecastlib.models.arima import squares
from forecastlib.models.arima.terms import AR, MA, MEAN, SAR, SMA, Terms, is_invertible, is_stationary
from forecastlib.series import Array


class Estimate(NamedTuple):
    values: Array
    errors: Array
    converged: bool = True


def estimate(w: Array, terms: Terms, method: str, given: Array | None = None) -> Estimate:
    """Coefficients and standard errors for the differenced series `w`; with `given`, the standard errors of those."""
    centre = float(w.mean()) if terms.has_mean else 0.0
    if not terms.arma_count:
        size = len(terms.names)
        return Estimate(np.full(size, centre) if given is None else given, np.full(size, w.std(ddof=1) / len(w) ** 0.5))
    # Working in standard units makes the answer the same in millimetres or in rupiah. Rounding removes the last trace
    # of the unit, which could otherwise steer a search that ends on a boundary.
    spread = float(np.sqrt(np.mean((w - centre) ** 2)))
    w = ((w - centre) / spread).round(10)
    is_mean = terms.layout[:, 0] == MEAN
    unit, origin = np.where(is_mean, spread, 1.0), np.where(is_mean, centre, 0.0)
    values, converged = _minimise(w, terms, method) if given is None else ((given - origin) / unit, True)
    if method == "ml" and given is None:
        found = _statsmodels(w, terms, values)
    else:
        found = Estimate(values, _standard_errors(w, terms, values, method), converged)
    return Estimate(found.values * unit + origin if given is None else given, found.errors * unit, found.converged)


def _minimise(w: Array, terms: Terms, method: str) -> tuple[Array, bool]:
    factors = terms.layout[:, 0]
    sharing = np.bincount(factors)[factors]
    # SAS and Minitab start at 0.1 too. Many terms start lower, to be stationary.
    start = np.where(factors == MEAN, 0.0, np.minimum(0.1, 0.5 / sharing))
    limits = np.where((sharing == 1) & (factors != MEAN), 1 - 1e-5, np.inf)
    return squares.marquardt(method, w, terms.layout, start, limits)


def _standard_errors(w: Array, terms: Terms, values: Array, method: str) -> Array:
    """(J'J)⁻¹ |e|² / (n - k), as SAS and Minitab have it."""
    before = 0
    if method == "backcast":  # Minitab holds the backforecasts fixed and uses the in-sample rows
        past = squares.backforecasts(w, terms.layout, values)
        method, before, w = "from zero", len(past), np.r_[past, w]
    errors = squares.errors_of(method, w, terms.layout, values)
    slopes, errors = squares.slopes_of(method, w, terms.layout, values, errors)[:, before:], errors[before:]
    curvature = slopes @ slopes.T
    if not np.isfinite(curvature).all() or np.linalg.cond(curvature) > 1e14:
        return np.full(len(values), np.nan)
    return np.sqrt(np.diag(np.linalg.inv(curvature)) * (errors @ errors) / (len(errors) - len(values)))


def _statsmodels(w: Array, terms: Terms, start: Array) -> Estimate:
    """Maximum likelihood by statsmodels. Started cold it can stall on subset models, so it starts at our optimum."""
    from statsmodels.tools.sm_exceptions import ConvergenceWarning
    from statsmodels.tsa.statespace.sarimax import SARIMAX
    from threadpoolctl import threadpool_limits

    ar, sar, ma, sma = (lags or 0 for lags in terms.lags)
    try:
        model = SARIMAX(
            w,
            exog=np.ones(len(w)) if terms.has_mean else None,
            order=(ar, 0, ma),
            seasonal_order=(sar, 0, sma, terms.period if sar or sma else 0),
            enforce_stationarity=False,
            enforce_invertibility=False,
        )
    except ValueError as error:
        raise InputError(f'statsmodels refuses this model. {error} Use method="exact" or "uls".') from error
    # Its own constraints mishandle subset lags. Without them it would also drop the stationary start.
    model.ssm.initialize_stationary()
    model.loglikelihood_burn = 0
    # statsmodels orders the factors differently, and writes 1 + θB.
    factors = terms.layout[:, 0]
    order = np.concatenate([np.flatnonzero(factors == factor) for factor in (MEAN, AR, MA, SAR, SMA)])
    signs = np.where(np.isin(factors, (MA, SMA)), -1.0, 1.0)
    theirs = np.r_[(start * signs)[order], np.mean(squares.errors_of("uls", w, terms.layout, start) ** 2)]
    # Threads only slow such small matrices down, tenfold on a busy machine.
    with threadpool_limits(1), warnings.catch_warnings(), np.errstate(invalid="ignore"):
        # Its line search can report failure when it starts at the top; the gradient is judged below instead.
        warnings.simplefilter("ignore", ConvergenceWarning)
        result = model.fit(theirs, disp=False, maxiter=200, cov_type="approx", low_memory=True)
        values, errors = (np.asarray(row)[np.argsort(order)] for row in (result.params, result.bse))
    values = values * signs
    inside = is_stationary(terms.layout, values, 1.0) and is_invertible(terms.layout, values, 1.0)
    if not (inside and result.llf >= model.loglike(theirs) - 1e-8):
        return Estimate(start, _standard_errors(w, terms, start, "exact"))
    return Estimate(values, errors, bool(np.abs(result.mle_retvals["gopt"]).max() < 0.01))
