"""Calls that statsmodels, scikit-learn and R teach, each with the message that names ours."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from forecastlib.errors import InputError, OtherNameError

Call = TypeVar("Call", bound=Callable[..., Any])

_OUR_CALLS = {
    "predict get_forecast get_prediction": "fit.forecast(3) for the next three values, or fit.one_step(y)",
    "predict_in_sample fittedvalues": "fit.fitted",
    "params coef coef_ bse pvalues tvalues": "fit.coefficients for ARIMA, fit.weights for a network, or fit.summary()",
    "resid": "fit.residuals",
    "llf loglik": "fit.loglikelihood, which an ARIMA fit has",
    "conf_int": "the columns lower and upper of fit.forecast(3, level=95)",
    "plot_predict autoplot": "fit.plot()",
    "plot_residuals": "fit.plot_diagnostics()",
    "checkresiduals test_serial_correlation": "fit.check_residuals()",
    "append extend apply update": "fit.forecast(3, after=y) or fit.one_step(y), with the longer series y",
    "score accuracy": "fl.accuracy(actual, forecast)",
    "fit": "fit.model.fit(y) to learn again",
}
OUR_CALLS = {name: ours for names, ours in _OUR_CALLS.items() for name in names.split()}
_NEED_A_FIT = {"forecast", "one_step", "summary", "plot", "plot_diagnostics", "check_residuals", "fitted", "residuals"}
_OUR_ARGUMENTS = {
    **dict.fromkeys(("steps", "h", "n_periods"), "horizon, as in fit.forecast(3)"),
    "alpha": "level, a percentage, as in fit.forecast(3, level=95)",
    "seasonal_order": "seasonal, as in fl.Arima(order=(0, 1, 1), seasonal=(0, 1, 1, 12))",
    "trend": "constant=True or constant=False",
}


def naming_our_arguments(call: Call) -> Call:
    """Make `call` answer another library's argument with ours, where Python would only say that it is unexpected."""

    @wraps(call)
    def checked(self: object, /, *values: Any, **named: Any) -> Any:
        if values and "order" in named:
            raise InputError("A model holds settings only, and the series goes to fit: fl.Arima(order=...).fit(y).")
        for name in named:
            if name in _OUR_ARGUMENTS:
                raise InputError(f"forecastlib has no argument {name}. Use {_OUR_ARGUMENTS[name]}.")
        return call(self, *values, **named)

    return cast(Call, checked)


def missing_from_model(model: object, name: str) -> AttributeError:
    if name in OUR_CALLS or name in _NEED_A_FIT:
        ours = OUR_CALLS.get(name, f"fit.{name}")
        return OtherNameError(
            f"A model holds settings only. Keep what it learns with fit = model.fit(y), then use {ours}."
        )
    return AttributeError(f"{type(model).__name__!r} object has no attribute {name!r}")


def missing_from_fit(fit: object, name: str) -> AttributeError:
    if not name.startswith("_"):
        for part in ("inner", "linear", "network"):
            if hasattr(vars(fit).get(part), name):
                return OtherNameError(f"This fit is built on another, which has that. Use fit.{part}.{name}.")
    if name in OUR_CALLS:
        return OtherNameError(f"forecastlib has no {name}. Use {OUR_CALLS[name]}.")
    return AttributeError(f"{type(fit).__name__!r} object has no attribute {name!r}")


def missing_from_scaling(scaling: object, name: str) -> AttributeError:
    if name in ("apply", "invert", "transform", "fit_transform", "inverse_transform"):
        return OtherNameError(
            f"Learn the scaling first, with scaler = fl.{scaling}.fit(y). Then use scaler.apply and scaler.invert."
        )
    return AttributeError(f"{type(scaling).__name__!r} object has no attribute {name!r}")
