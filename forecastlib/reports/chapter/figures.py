"""The figures that only the report draws."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from forecastlib.dates import has_dates
from forecastlib.display.style import axis_label, canvas, colour, legend, positions
from forecastlib.evaluation.candidates import HYBRIDS, NETWORKS
from forecastlib.evaluation.compare import Comparison
from forecastlib.reading import period_label
from forecastlib.reports import plots
from forecastlib.reports.chapter.page import fixed, precision

FAMILIES = {"ARIMA": ("ARIMA",), "Networks": NETWORKS, "Hybrids": HYBRIDS}


def unit_of(result: Comparison) -> str:
    return "Value" if result.series.name is None else str(result.series.name)


def drawable(curves: Mapping[str, Any]) -> Mapping[str, Any]:
    """Dates that a time axis cannot hold become years with fractions."""
    indexes = [curve.index for curve in curves.values()]
    if not has_dates(indexes[0]) or all(index[0].year > 1700 and index[-1].year < 2200 for index in indexes):
        return curves
    first_days = [index.asfreq("D", how="start") for index in indexes]
    years = [(days.year + (days.day_of_year - 1) / 366).rename("year") for days in first_days]
    return {name: curve.set_axis(axis) for (name, curve), axis in zip(curves.items(), years, strict=True)}


def forecast_figure(result: Comparison) -> Figure:
    recent = result.series.iloc[-max(5 * len(result.forecast), 48) :]
    last = fixed(result.forecast["mean"].iloc[-1], precision(result.series))
    title = f"The forecast for {period_label(result.forecast.index[-1])} is {last}, "
    title += f"with its {result.level:g}% interval shaded"
    figure = plots.lines(drawable({"Actual": recent, "Recommended": result.forecast}), title, unit_of(result))
    if len(result.forecast) == 1:  # one date has no area to shade
        axes = figure.axes[0]
        lower, upper = result.forecast[["lower", "upper"]].iloc[0]
        axes.vlines(axes.lines[-1].get_xdata(), lower, upper, colour("Recommended"), linewidth=5, alpha=0.3)
    return figure


def by_family(reference: Mapping[str, pd.Series], curves: Mapping[str, pd.Series], title: str, unit: str) -> Figure:
    """A panel each for ARIMA, the networks and the hybrids, with the `reference` lines in all of them."""
    families = {family: [name for name in names if name in curves] for family, names in FAMILIES.items()}
    families = {family: names for family, names in families.items() if names}
    lines = drawable({**curves, **reference})
    figure, single = canvas(title, height=0.7 + 1.9 * len(families))
    single.remove()
    panels = figure.subplots(len(families), sharex=True, sharey=True, squeeze=False)[:, 0]
    for axes, (family, names) in zip(panels, families.items(), strict=True):
        for name in reference:
            _draw(axes, name, lines[name], "-", "o" if len(lines[name]) <= 24 else "")
        for name, dashes, marker in zip(names, ("--", ":"), "s^", strict=False):
            _draw(axes, name, lines[name], dashes, marker if len(lines[name]) <= 60 else "")
        axes.set_title(family, loc="left", fontsize=10)
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=9)
        axes.grid(color="#eeeeee")
        legend(axes)
    figure.supylabel(axis_label(unit), fontsize=10)
    index = next(iter(lines.values())).index
    if has_dates(index):
        axes.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3, maxticks=9))
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))
    else:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.set_xlabel("Year" if index.name == "year" else "Position")
    return figure


def _draw(axes: Any, name: str, line: pd.Series, dashes: str, marker: str) -> None:
    style = {"color": colour(name), "linewidth": 1.3, "marker": marker, "markersize": 3}
    axes.plot(positions(line.index), line, dashes, label=name, **style)
