"""Plots of series, forecasts and scores. Each takes a title that states the finding, and returns a Figure.

Draw and save them under the course's `STYLE`.
"""

import re
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from forecastlib.course.figures import DASHES
from forecastlib.display.style import (
    INK,
    PALE,
    add_title,
    colour,
    legend,
    literal,
    positions,
    time_axis,
)
from forecastlib.series.dates import has_dates
from forecastlib.stats.identify import acf, pacf
from forecastlib.tools.report.page import significant


def axis_label(text: object) -> str:
    return re.sub(r"\bMAPE\b", "MAPE (%)", literal(text))


def canvas(
    title: str, panels: int = 1, height: float = 3.3, rows: int = 1, **options: Any
) -> tuple[Figure, Any]:
    """A titled figure and its axes. It is not registered with pyplot, so nothing needs closing."""
    figure = Figure((8, height), dpi=110)
    add_title(figure, title)
    return figure, figure.subplots(rows, panels, **options)


def lines(
    curves: Mapping[str, Any] | pd.DataFrame,
    title: str,
    unit: object,
    log: bool = False,
) -> Figure:
    """One line per named Series. A forecast table (mean, lower, upper) is drawn with its interval."""
    figure, axes = canvas(title)
    used: Counter[str] = Counter()
    for name, curve in curves.items():
        shade, x = colour(name), positions(curve.index)
        if isinstance(curve, pd.DataFrame):
            axes.fill_between(
                x, curve["lower"], curve["upper"], color=shade, alpha=0.15, linewidth=0
            )
            curve = curve["mean"]
        marker = "o" if len(curve) <= 24 else None
        dashes, width = DASHES[used[shade] % 4], 1.5 if len(curve) < 400 else 1
        axes.plot(
            x,
            curve,
            dashes,
            color=shade,
            label=literal(name),
            linewidth=width,
            marker=marker,
            markersize=3,
        )
        used[shade] += 1
    time_axis(axes, curve.index)
    if not has_dates(curve.index):
        axes.set_xlabel(literal(curve.index.name or "position").capitalize())
    axes.set(ylabel=axis_label(unit), yscale="log" if log else "linear")
    if len(curves) > 1:
        legend(axes)
    return figure


def correlograms(y: pd.Series, title: str, lags: int = 36) -> Figure:
    """The ACF and PACF side by side; bars that pass the band are dark."""
    figure, panels = canvas(title, 2, 2.9, sharey=True)
    lags = min(lags, y.count() - 2)
    for axes, table, name in zip(
        panels, (acf(y, lags), pacf(y, lags)), ("ACF", "PACF"), strict=True
    ):
        axes.fill_between(
            table.index,
            -table["band"],
            table["band"],
            color=PALE,
            alpha=0.4,
            linewidth=0,
            step="mid",
        )
        shades = np.where(table["significant"], INK, "#a0a0a0")
        axes.vlines(
            table.index, 0, table.iloc[:, 0], shades, linewidth=min(140 / lags, 12)
        )
        axes.set(xlabel="Lag (shaded: within 2 standard errors)", ylabel=name)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 6, 10]))
    return figure


def bars(scores: pd.DataFrame, title: str) -> Figure:
    """One panel of bars per column, with a row per method."""
    figure, _ = canvas(title, scores.shape[1], 1.2 + 0.28 * len(scores), sharey=True)
    for axes, (name, column) in zip(figure.axes, scores.items(), strict=True):
        lengths = column.clip(
            upper=5 * column.median() or None
        )  # one wild bar must not flatten the rest
        drawn = axes.barh(
            [literal(method) for method in column.index],
            lengths,
            color=list(map(colour, column.index)),
        )
        labels = column.apply(significant, figures=3) + np.where(
            lengths < column, " (cut)", ""
        )
        axes.bar_label(drawn, labels, padding=3, fontsize=8)
        axes.set_xlabel(axis_label(name))
        axes.margins(x=0.25)
    figure.axes[0].invert_yaxis()
    return figure
