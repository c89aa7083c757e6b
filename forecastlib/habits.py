"""Calls that statsmodels, scikit-learn and R teach, each with the message that names ours."""

from collections.abc import Callable, Iterable
from functools import wraps
from typing import TYPE_CHECKING, Any, TypeVar, cast

from forecastlib.errors import OtherNameError

Call = TypeVar("Call", bound=Callable[..., Any])

_HABITS = {
    # Names that are asked of the package.
    "ARIMA SARIMA SARIMAX AutoReg arima": "fl.Arima(order=(1, 1, 1)).fit(y)",
    "HoltWinters Holt ExponentialSmoothing SimpleExpSmoothing ETSModel ETS ets": "fl.Ets().fit(y)",
    "MLP MLPRegressor FFNN NeuralNetwork nnetar": "fl.Backprop(lags=12, hidden=3).fit(y)",
    "RBF RBFNN newrb": "fl.Rbf(lags=4, neurons=5).fit(y)",
    "adfuller acorr_ljungbox dm_test": "fl.adf(y), fl.ljung_box(residuals) or fl.diebold_mariano(loss, rival_loss)",
    "read_csv read_excel": 'fl.read_series("your file")',
    # Names that are asked of a fit.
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
    # Arguments.
    "steps= h= n_periods= n_ahead=": "horizon, as in fit.forecast(3)",
    "alpha=": "level, a percentage, as in fit.forecast(3, level=95)",
    "p= d= q=": "order, as in fl.Arima(order=(p, d, q))",
    "seasonal_order= P= D= Q=": "seasonal, as in fl.Arima(order=(0, 1, 1), seasonal=(0, 1, 1, 12))",
    "m= s= sp= seasonal_periods= season_length= frequency=": "period=12, or in fl.Arima, seasonal=(P, D, Q, 12)",
    "trend= with_intercept= include_mean=": "constant=True or constant=False in fl.Arima; fl.Ets finds its own trend",
    "nlags= lag_max= n_lags= look_back=": "lags, as in fl.acf(y, lags=12)",
    "learning_rate= learning_rate_init= lr=": "rate, as in fl.Backprop(rate=0.1)",
    "hidden_layer_sizes= units= size=": "hidden in fl.Backprop, or neurons in fl.Rbf",
    "max_iter= maxiter=": "epochs, as in fl.Backprop(epochs=1000)",
    "random_state=": "seed",
}
OURS = {name: ours for names, ours in _HABITS.items() for name in names.split()}


def unknown(name: str, owner: str) -> AttributeError:
    """The error for a name that `owner` does not have."""
    if name in OURS:
        return OtherNameError(f"forecastlib has no {name}. Use {OURS[name]}.")
    return AttributeError(f"{owner} has no attribute {name!r}")


def _check_arguments(names: Iterable[str]) -> None:
    for name in names:
        if f"{name}=" in OURS:
            raise OtherNameError(f"forecastlib has no argument {name}. Use {OURS[f'{name}=']}.")


def naming_our_arguments(call: Call) -> Call:
    """Make `call` answer another library's argument with ours, where Python would only say that it is unexpected."""

    @wraps(call)
    def checked(*values: Any, **named: Any) -> Any:
        _check_arguments(named)
        return call(*values, **named)

    return cast(Call, checked)


class Settings:
    """What models and transforms share: they take settings only, and say so when they are given a series."""

    _usage = "fl.{}(...).fit(y)"

    if not TYPE_CHECKING:  # or else editors would accept any argument

        def __new__(cls, *values: Any, **named: Any) -> Any:
            if values and (is_series(values[0]) or "order" in named):
                usage = cls._usage.format(cls.__name__)
                raise OtherNameError(f"fl.{cls.__name__} takes settings only. The series comes afterwards: {usage}.")
            _check_arguments(named)
            return super().__new__(cls)


def is_series(value: Any) -> bool:
    """Whether what was given for a setting is plainly data. A list of whole numbers may be lags."""
    is_list = isinstance(value, list) or getattr(value, "ndim", 0) == 1
    return hasattr(value, "iloc") or (is_list and len(value) > 4 and any(isinstance(item, float) for item in value))
