"""An ARIMA fit's equation in HTML.

That needs no fonts or scripts, and pastes into Word.
"""

from forecastlib.models.arima.fit import ArimaFit
from forecastlib.models.arima.model import Arima
from forecastlib.tools.report.page import significant

Term = tuple[float, str]  # a coefficient and its symbol, which a constant lacks


def _power(base: str, exponent: int) -> str:
    if exponent == 1:
        return base
    return f"{base}<sup>{exponent}</sup>"


def _shift(lag: int) -> str:
    """The backshift operator B, to the power `lag`."""
    return _power("<i>B</i>", lag)


def _variable(name: str) -> str:
    """From "y(t-12)" to y with the subscript t−12."""
    letter, _, lag = name.removesuffix(")").partition("(t")
    return f"<i>{letter}</i><sub><i>t</i>{lag.replace('-', '−')}</sub>"


def _product(size: float, symbol: str) -> str:
    """A coefficient beside its symbol. A 1 is written only if it stands alone."""
    if size == 1 and symbol:
        return symbol
    if size == 1:
        return "1"
    if not symbol:
        return significant(size)
    return f"{significant(size)}&#8239;{symbol}"  # a narrow space that does not break


def _sum(terms: list[Term]) -> str:
    """The terms with their signs. A line may break before a sign, but not after it."""
    text = ""
    for value, symbol in terms:
        if text and value < 0:
            text += " −&nbsp;"
        elif text:
            text += " +&nbsp;"
        elif value < 0:
            text += "−"
        text += _product(abs(value), symbol)
    return text


def _factor(fit: ArimaFit, kind: str) -> str:
    """One of the four polynomials: "ar", "sar", "ma" or "sma"."""
    terms: list[Term] = []
    for name, value in fit.coefficients["estimate"].items():
        lag = str(name).removeprefix(kind)
        if lag.isdecimal():
            terms.append((-value, _shift(int(lag))))
    if not terms:
        return ""
    return f"({_sum([(1, ''), *terms])})"


def _difference(lag: int, times: int) -> str:
    """The factor (1 − B^lag)^times."""
    if times == 0:
        return ""
    return _power(f"(1 −&nbsp;{_shift(lag)})", times)


def _in_factors(fit: ArimaFit) -> str:
    """The equation as Box and Jenkins write it, in polynomials of B."""
    assert isinstance(fit.model, Arima)
    left = _factor(fit, "ar") + _factor(fit, "sar")
    left += _difference(1, fit.model.order[1])
    if fit.model.seasonal:
        _, seasonal_d, _, period = fit.model.seasonal
        left += _difference(period, seasonal_d)
    errors = _factor(fit, "ma") + _factor(fit, "sma") + _variable("e(t)")
    right: list[Term] = [(1, errors)]
    if fit.constant:
        right.insert(0, (fit.constant, ""))
    return f"{left}{_variable('y(t)')} = {_sum(right)}"


def _multiplied_out(fit: ArimaFit) -> str:
    """The equation with y(t) alone on the left."""
    terms: list[Term] = []
    for name, value in fit.expanded.items():
        if name == "constant":
            terms.append((value, ""))
        else:
            terms.append((value, _variable(str(name))))
    return f"{_variable('y(t)')} = {_sum(terms)}"


def equation_lines(fit: ArimaFit) -> list[str]:
    """The equation in factors, and then multiplied out if that reads differently."""
    in_factors = _in_factors(fit)
    multiplied_out = _multiplied_out(fit)
    if multiplied_out == in_factors:
        return [in_factors]
    return [in_factors, multiplied_out]
