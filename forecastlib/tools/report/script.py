"""The lines of Python that repeat a comparison's final models."""

import dataclasses
import re
from typing import Any

import forecastlib
from forecastlib.models.base import Fit, Model, WrappedFit
from forecastlib.models.combine import Average, Transformed
from forecastlib.models.networks.lagged import LagModel
from forecastlib.tools.compare.candidates import (
    COMBINATION,
    COMBINED,
    THESIS_METHODS,
    AirlineFit,
)
from forecastlib.tools.compare.comparison import Comparison
from forecastlib.tools.compare.inner_fits import is_on_roots, parts
from forecastlib.tools.templating import templates

DATA_FILE = "tables/data.csv"
_WIDTH = 88
# Settings that are written out even where they have their default values.
_ALWAYS_SHOWN = ("order", "period", "lags", "hidden", "neurons")


def _folded(opening: str, items: list[str], closing: str) -> str:
    """The items between their brackets: on one line if they fit, or else one a line."""
    line = opening + ", ".join(items) + closing
    if len(line) <= _WIDTH:
        return line
    rows = [f"    {item}," for item in items]
    return "\n".join([opening, *rows, closing])


class _Source:
    """Writes each model as the call that makes it, and by its name once it has one."""

    def __init__(self) -> None:
        self.imports: set[str] = set()
        self.lines: list[str] = []
        self.names: dict[int, str] = {}

    def define(self, name: str, model: Model) -> None:
        """Add the line `name = ...` that makes the model."""
        function, arguments = self._call(model)
        self.lines.append(_folded(f"{name} = {function}(", arguments, ")"))
        self.names[id(model)] = name

    def _text(self, value: Any) -> str:
        """The Python for a model, or for one of its settings."""
        if id(value) in self.names:
            return self.names[id(value)]
        if isinstance(value, list):
            items = [self._text(item) for item in value]
            return f"[{', '.join(items)}]"
        if dataclasses.is_dataclass(value):
            function, arguments = self._call(value)
            return f"{function}({', '.join(arguments)})"
        if isinstance(value, str):
            return f'"{value}"'
        return repr(value)

    def _call(self, value: Any) -> tuple[str, list[str]]:
        """The function that makes `value`, and its arguments."""
        kind = type(value)
        if isinstance(value, Transformed):
            kind = Transformed  # and not `compare`'s private kind of it
        function = f"fl.{kind.__name__}"
        if not hasattr(forecastlib, kind.__name__):
            function = kind.__name__
            self.imports.add(f"from {kind.__module__} import {function}")

        if isinstance(value, Average) and isinstance(value.models[0], LagModel):
            network = self._text(value.models[0])
            return function, [f"{network}.with_seeds({len(value.models)})"]
        arguments = []
        for field in dataclasses.fields(value):
            setting = getattr(value, field.name)
            if field.default is dataclasses.MISSING:
                arguments.append(self._text(setting))
            elif setting != field.default or field.name in _ALWAYS_SHOWN:
                arguments.append(f"{field.name}={self._text(setting)}")
        return function, arguments


def _variable(method: str) -> str:
    """From "ARIMA, airline" to arima_airline."""
    return re.sub(r"\W+", "_", method.lower())


def _define_method(source: _Source, method: str, fit: Fit) -> None:
    """Add the lines for one method. The models inside it get lines of their own."""
    name = _variable(method)
    if isinstance(fit, AirlineFit):
        source.define(name, fit.inner.model)
        source.names[id(fit.model)] = name
        return
    if method == "ARIMA" and isinstance(fit, WrappedFit) and is_on_roots(fit):
        source.define("arima_of_roots", fit.inner.model)
    for inner in parts(fit):
        if isinstance(inner.model, LagModel):
            role = name.replace("hybrid_arima", "residual")
            source.define(f"{role}_network", inner.model)
            break  # any others differ only in their seeds
    source.define(name, fit.model)


def script(result: Comparison) -> str:
    """The text of repeat.py, which fits the recommended and the theses' methods."""
    needed = [*THESIS_METHODS, result.recommended]
    if result.recommended == COMBINATION:
        needed = [*COMBINED, *needed]
    source = _Source()
    shown = [result.recommended]
    for method in dict.fromkeys(needed):
        if method not in result.fits:
            continue
        _define_method(source, method, result.fits[method])
        if method in THESIS_METHODS and method not in shown:
            shown.append(method)

    variables = [_variable(method) for method in shown]
    template = templates.get_template("repeat.py.jinja")
    return template.render(
        imports=sorted(source.imports),
        data_file=DATA_FILE,
        frequency=getattr(result.series.index, "freqstr", ""),
        definitions=source.lines,
        loop_line=_folded("for model in [", variables, "]:"),
        horizon=len(result.forecast),
        level=f"{result.level:g}",
        is_cut_at_zero=result.series.min() >= 0,
    )
