"""Writes a comparison as two CSV files and one self-contained page."""

from __future__ import annotations

import base64
import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader
from markupsafe import Markup
from matplotlib.figure import Figure

from forecastlib import __version__
from forecastlib.display.style import png
from forecastlib.errors import InputError
from forecastlib.evaluation.compare import Comparison
from forecastlib.reading import period_label
from forecastlib.reports import plots
from forecastlib.reports.tables import to_html, write_csv
from forecastlib.stats.identify import adf, describe, terasvirta

FILES = ("accuracy.csv", "forecast.csv", "report.html")


def _picture(figure: Figure) -> Markup:
    source = base64.b64encode(png(figure)).decode("ascii")
    return Markup('<img alt="{}" src="data:image/png;base64,{}">').format(figure.get_suptitle(), source)


def _table(table: pd.DataFrame | pd.Series, in_units: bool = True) -> Markup:
    frame = table.to_frame("").T if isinstance(table, pd.Series) else table
    # A series of very small numbers needs more decimals than the usual three.
    smallest = frame.abs().max().loc[lambda sizes: sizes > 0].min() if in_units else 1
    digits = max(3, 2 - math.floor(math.log10(smallest))) if smallest > 0 else 3
    return Markup(to_html(frame.rename_axis(index=None), min(digits, 12)))


def _attempt(make: Callable[[], Any]) -> Any:
    """A part that the series is too short or too flat for is replaced by the reason."""
    try:
        return make()
    except InputError as error:
        return Markup("<p class='note'>Left out. {}</p>").format(error)


def forecast_figure(result: Comparison) -> Figure:
    recent = result.series.iloc[-max(5 * len(result.forecast), 48) :]
    title = f"The forecast for {period_label(result.forecast.index[-1])} is {result.forecast['mean'].iloc[-1]:,.6g}, "
    title += f"with its {result.level:g}% interval shaded"
    return plots.lines({"Actual": recent, "Recommended": result.forecast}, title, result.series.name or "Value")


def render(result: Comparison, source: str = "", notices: Sequence[str] = ()) -> str:
    y, arima, lags = result.series, result.fits.get("ARIMA"), max(24, 2 * result.period)
    name, scored = y.name or "Value", result.accuracy.drop(columns="note").dropna(how="all")
    errors = scored.filter(regex="^MASE" if scored.filter(regex="^MASE").notna().all(axis=None) else "^MAE")

    def tests() -> Markup:
        rows = {
            "Augmented Dickey-Fuller (small p: stationary)": adf(y),
            "Terasvirta (small p: nonlinear)": terasvirta(y),
        }
        return _table(pd.DataFrame(rows).T[["statistic", "p"]], in_units=False)

    parts = {
        "forecast_plot": lambda: _picture(forecast_figure(result)),
        "forecast": lambda: _table(result.forecast.rename(index=period_label)),
        "series_plot": lambda: _picture(plots.lines({"Actual": y}, f"{name}, {y.index[0]} to {y.index[-1]}", name)),
        "statistics": lambda: _table(describe(y)),
        "correlograms": lambda: _picture(plots.correlograms(y, "Autocorrelations of the series", lags)),
        "tests": tests,
        "accuracy_plot": lambda: _picture(plots.bars(errors, f"{errors.index[0]} had the least error on past data")),
        "accuracy": lambda: _table(scored),
    }
    if arima is not None:
        title = "Autocorrelations left in the ARIMA residuals"
        parts["residual_plot"] = lambda: _picture(plots.correlograms(arima.residuals, title, lags))
        parts["checks"] = lambda: Markup("<pre>{}</pre>").format(repr(arima.check_residuals((6, 12, 24, 36))))
    template = Environment(loader=PackageLoader("forecastlib.reports"), autoescape=True).get_template("report.html")
    return template.render(
        {key: _attempt(make) for key, make in parts.items()},
        result=result,
        name=name,
        source=source,
        notices=notices,
        arima=arima and repr(arima),
        remarks=result.accuracy.loc[result.accuracy["note"] != "", "note"].to_dict(),
        version=__version__,
    )


def write_report(result: Comparison, folder: str | Path, source: str = "", notices: Sequence[str] = ()) -> None:
    """Write accuracy.csv, forecast.csv and report.html into `folder`."""
    page, (accuracy, forecast, report) = render(result, source, notices), (Path(folder, name) for name in FILES)
    Path(folder).mkdir(parents=True, exist_ok=True)
    write_csv(result.accuracy, accuracy)
    write_csv(result.forecast.rename(index=period_label).rename_axis("date"), forecast, digits=10)
    report.write_text(page, encoding="utf-8", newline="\n")
