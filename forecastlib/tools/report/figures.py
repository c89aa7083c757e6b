"""The figures that only the report draws."""

import re
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from forecastlib.display.style import colour, legend, positions, time_axis
from forecastlib.models.networks.lagged import beyond
from forecastlib.series.dates import has_dates
from forecastlib.tools.compare.candidates import HYBRIDS, NETWORKS
from forecastlib.tools.compare.comparison import Comparison
from forecastlib.tools.report import plots
from forecastlib.tools.report.page import fixed, precision, when

FAMILIES = {"ARIMA": ("ARIMA",), "Networks": NETWORKS, "Hybrids": HYBRIDS}


# Names that say nothing about a series, such as the reader gives to a column without one.
_EMPTY_NAME = re.compile(
    r"(values?|nilai|data|series|y|x|unnamed:?)? ?(column|row)? ?\d{0,2}", re.IGNORECASE
)


def unit_of(result: Comparison) -> str:
    return "Value" if result.series.name is None else str(result.series.name)


def subject_of(result: Comparison, source: str) -> str:
    """What the report is about: the series' name or, if that says nothing, the file's."""
    name = unit_of(result).strip()
    if not _EMPTY_NAME.fullmatch(name):
        return name
    return PurePath(source).stem.replace("_", " ").strip() or "the series"


def forecast_figure(result: Comparison) -> Figure:
    recent = result.series.iloc[-max(5 * len(result.forecast), 48) :]
    last = fixed(result.forecast["mean"].iloc[-1], precision(result.series))
    title = f"The forecast for {when(result.forecast.index[-1])} is {last}, "
    title += f"with its {result.level:g}% interval shaded"
    figure = plots.lines(
        {"Actual": recent, "Recommended": result.forecast}, title, unit_of(result)
    )
    if len(result.forecast) == 1:  # one date has no area to shade
        axes = figure.axes[0]
        lower, upper = result.forecast[["lower", "upper"]].iloc[0]
        axes.vlines(
            axes.lines[-1].get_xdata(),
            lower,
            upper,
            colour("Recommended"),
            linewidth=5,
            alpha=0.3,
        )
    return figure


def by_family(
    reference: Mapping[str, pd.Series],
    curves: Mapping[str, pd.Series],
    title: str,
    unit: str,
) -> Figure:
    """A panel each for ARIMA, the networks and the hybrids, with the `reference` lines in all of them."""
    families = {
        family: [name for name in names if name in curves]
        for family, names in FAMILIES.items()
    }
    families = {family: names for family, names in families.items() if names}
    lines, sane = {**curves, **reference}, np.concatenate(list(reference.values()))
    figure, _ = plots.canvas(
        title, 1, 0.7 + 1.9 * len(families), len(families), sharex=True, sharey=True
    )
    for axes, (family, names) in zip(figure.axes, families.items(), strict=True):
        for name in reference:
            _draw(axes, name, lines[name], "-", "o" if len(lines[name]) <= 24 else "")
        for name, dashes, marker in zip(names, ("--", ":"), "s^", strict=False):
            is_wild = beyond(lines[name].to_numpy(), sane, 1.5)
            _draw(
                axes,
                name + " (off the scale)" * is_wild,
                lines[name],
                dashes,
                marker * (len(lines[name]) <= 60),
            )
            if is_wild:
                axes.set_ylim(sane.min() - np.ptp(sane), sane.max() + np.ptp(sane))
        axes.set_title(family, loc="left", fontsize=10)
        legend(axes)
    figure.supylabel(plots.axis_label(unit), fontsize=10)
    index = next(iter(lines.values())).index
    time_axis(axes, index)
    axes.set_xlabel("" if has_dates(index) else "Position")
    return figure


def _draw(axes: Any, name: str, line: pd.Series, dashes: str, marker: str) -> None:
    style = {"color": colour(name), "linewidth": 1.3, "marker": marker, "markersize": 3}
    axes.plot(positions(line.index), line, dashes, label=name, **style)
