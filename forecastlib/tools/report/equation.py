"""An ARIMA model's equation, typeset in HTML so that it needs no fonts or scripts and pastes into a word processor."""

from markupsafe import Markup

from forecastlib.models.arima.fit import ArimaFit
from forecastlib.models.arima.model import Arima
from forecastlib.tools.report.page import significant

_THIN_SPACE = "&#8239;"


def _shift(lag: int) -> str:
    return "<i>B</i>" if lag == 1 else f"<i>B</i><sup>{lag}</sup>"


def _variable(name: str) -> str:
    """From y(t-12) to y with the subscript t−12."""
    letter, _, time = name.rstrip(")").partition("(")
    return f"<i>{letter}</i><sub><i>t</i>{time[1:].replace('-', '−')}</sub>"


def _sum(terms: list[tuple[float, str]]) -> str:
    """Add up coefficient × symbol, with proper signs and no coefficient of 1."""
    text = ""
    for value, symbol in terms:
        if abs(value) == 1:
            term = symbol or "1"
        elif symbol:
            term = f"{significant(abs(value))}{_THIN_SPACE}{symbol}"
        else:
            term = significant(abs(value))
        if text:
            text += f" {'−' if value < 0 else '+'}&nbsp;{term}"
        else:
            text = f"−{term}" if value < 0 else term
    return text


def _factor(fit: ArimaFit, kind: str) -> str:
    """One of the four polynomials: ar, sar, ma or sma."""
    estimates = fit.coefficients["estimate"]
    terms = [(-value, _shift(int(name[len(kind) :]))) for name, value in estimates.items() if _kind(name) == kind]
    return f"({_sum([(1, ''), *terms])})" if terms else ""


def _kind(name: object) -> str:
    return str(name).rstrip("0123456789")


def with_backshift(fit: ArimaFit) -> Markup:
    assert isinstance(fit.model, Arima)
    _, seasonal_d, _, period = fit.model.seasonal or (0, 0, 0, 1)
    differences = ""
    for lag, times in ((1, fit.model.order[1]), (period, seasonal_d)):
        if times:
            differences += f"(1 − {_shift(lag)})" + (f"<sup>{times}</sup>" if times > 1 else "")
    left = _factor(fit, "ar") + _factor(fit, "sar") + differences + _variable("y(t)")
    right = [(fit.constant, "")] if fit.constant else []
    right.append((1, _factor(fit, "ma") + _factor(fit, "sma") + _variable("e(t)")))
    return Markup(f"{left} = {_sum(right)}")


def multiplied_out(fit: ArimaFit) -> Markup:
    terms = [(value, "" if name == "constant" else _variable(str(name))) for name, value in fit.expanded.items()]
    return Markup(f"{_variable('y(t)')} = {_sum(terms)}")
