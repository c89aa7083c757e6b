"""The lines of Python that repeat a comparison's final models."""

import dataclasses
import re
from typing import Any

import forecastlib
from forecastlib.models.base import Model, WrappedFit
from forecastlib.models.combine import Average, Transformed
from forecastlib.models.networks.lagged import LagModel
from forecastlib.tools.compare.backtest import COMBINATION
from forecastlib.tools.compare.candidates import COMBINED, THESIS_METHODS, AirlineFit
from forecastlib.tools.compare.comparison import Comparison
from forecastlib.tools.compare.inner_fits import is_on_roots, parts
from forecastlib.tools.templating import templates

DATA_FILE = "tables/data.csv"
_WIDTH = 110


class _Source:
    """Writes each model as the call that makes it, and by its name once it has one."""

    def __init__(self) -> None:
        self.imports: set[str] = set()
        self.lines: list[str] = []
        self.names: dict[int, str] = {}

    def define(self, name: str, model: Model) -> None:
        function, arguments = self._call(model)
        line = f"{name} = {function}({', '.join(arguments)})"
        if len(line) > _WIDTH:
            line = f"{name} = {function}(\n    {', '.join(arguments)}\n)"
        self.lines.append(line)
        self.names[id(model)] = name

    def _text(self, value: Any) -> str:
        if id(value) in self.names:
            return self.names[id(value)]
        if isinstance(value, list):
            return f"[{', '.join(map(self._text, value))}]"
        if dataclasses.is_dataclass(value):
            function, arguments = self._call(value)
            return f"{function}({', '.join(arguments)})"
        return f'"{value}"' if isinstance(value, str) else repr(value)

    def _call(self, value: Any) -> tuple[str, list[str]]:
        kind = Transformed if isinstance(value, Transformed) else type(value)
        function = f"fl.{kind.__name__}"
        if not hasattr(forecastlib, kind.__name__):
            function = kind.__name__
            self.imports.add(f"from {kind.__module__} import {function}")
        if isinstance(value, Average) and isinstance(value.models[0], LagModel):
            return function, [
                f"{self._text(value.models[0])}.with_seeds({len(value.models)})"
            ]
        arguments = []
        for field in dataclasses.fields(value):
            setting = getattr(value, field.name)
            if field.default is dataclasses.MISSING:
                arguments.append(self._text(setting))
            elif setting != field.default or field.name in (
                "order",
                "period",
                "lags",
                "hidden",
                "neurons",
            ):
                arguments.append(f"{field.name}={self._text(setting)}")
        return function, arguments


def _variable(method: str) -> str:
    return re.sub(r"\W+", "_", method.lower())


def script(result: Comparison) -> str:
    members = COMBINED if result.recommended == COMBINATION else ()
    methods = [
        name
        for name in dict.fromkeys([*members, *THESIS_METHODS, result.recommended])
        if name in result.fits
    ]
    source = _Source()
    for method in methods:
        fit, name = result.fits[method], _variable(method)
        if isinstance(fit, AirlineFit):
            source.define(name, fit.inner.model)
            source.names[id(fit.model)] = name
            continue
        if method == "ARIMA" and isinstance(fit, WrappedFit) and is_on_roots(fit):
            source.define("arima_of_roots", fit.inner.model)
        if networks := [
            part.model for part in parts(fit) if isinstance(part.model, LagModel)
        ]:
            source.define(
                f"{name.replace('hybrid_arima', 'residual')}_network", networks[0]
            )
        source.define(name, fit.model)

    shown = dict.fromkeys(
        [
            result.recommended,
            *(method for method in methods if method in THESIS_METHODS),
        ]
    )
    template = templates.get_template("repeat.py.jinja")
    return template.render(
        imports=sorted(source.imports),
        data_file=DATA_FILE,
        frequency=getattr(result.series.index, "freqstr", ""),
        definitions=source.lines,
        models=", ".join(map(_variable, shown)),
        horizon=len(result.forecast),
        level=f"{result.level:g}",
        is_cut_at_zero=result.series.min() >= 0,
    )
