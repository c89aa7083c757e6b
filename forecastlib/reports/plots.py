"""Plots of series, forecasts and scores. Each takes a title that states the finding, and returns a Figure."""

from __future__ import annotations

import calendar
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from forecastlib.display.style import GREY, INK, PALE, PUBLISHED, axis_label, canvas, colour, legend, literal, positions
from forecastlib.stats.identify import acf, pacf

_DASHES = ("-", "--", ":", "-.")


def lines(curves: Mapping[str, Any] | pd.DataFrame, title: str, unit: object, log: bool = False) -> Figure:
    """One line per named Series. A forecast table (mean, lower, upper) is drawn with its interval."""
    figure, axes = canvas(title)
    used: Counter[str] = Counter()
    for name, curve in curves.items():
        shade, x = colour(name), positions(curve.index)
        if isinstance(curve, pd.DataFrame):
            axes.fill_between(x, curve["lower"], curve["upper"], color=shade, alpha=0.15, linewidth=0)
            curve = curve["mean"]
        marker = "o" if len(curve) <= 24 else None
        dashes, width = _DASHES[used[shade] % 4], 1.5 if len(curve) < 400 else 1
        axes.plot(x, curve, dashes, color=shade, label=literal(name), linewidth=width, marker=marker, markersize=3)
        used[shade] += 1
    if isinstance(curve.index, pd.PeriodIndex):
        axes.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3, maxticks=9))
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=curve.index.freqstr == "D"))
    else:
        axes.set_xlabel(literal(curve.index.name or "position").capitalize())
        axes.xaxis.set_major_locator(MaxNLocator(integer=curve.index.dtype.kind == "i", steps=[1, 2, 5, 10]))
    axes.set(ylabel=axis_label(unit), yscale="log" if log else "linear")
    legend(axes)
    return figure


def correlograms(y: pd.Series, title: str, lags: int = 36) -> Figure:
    """The ACF and PACF side by side; bars that pass the band are dark."""
    figure, panels = canvas(title, 2, 2.9, sharey=True)
    lags = min(lags, y.count() - 2)
    for axes, table, name in zip(panels, (acf(y, lags), pacf(y, lags)), ("ACF", "PACF"), strict=True):
        axes.fill_between(table.index, -table["band"], table["band"], color=PALE, alpha=0.4, linewidth=0, step="mid")
        axes.bar(table.index, table.iloc[:, 0], 0.6, color=np.where(table["significant"], INK, "#a0a0a0"))
        axes.set(xlabel="Lag (shaded: within 2 standard errors)", ylabel=name)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 6, 10]))
    return figure


def histogram(
    values: Any, title: str, unit: object, method: str = "", marks: Mapping[str, float] | None = None
) -> Figure:
    """A distribution, such as one network's error over many seeds, with named values marked."""
    figure, axes = canvas(title, height=2.9)
    label = f"{method}, {len(values)} seeds" if method else None
    axes.hist(values, 15, color=colour(method) if method else GREY, edgecolor="white", alpha=0.7, label=label)
    for number, (name, value) in enumerate((marks or {}).items()):
        axes.axvline(
            value, color=colour(name), linestyle=_DASHES[number % 4], linewidth=2, label=f"{name}: {value:.4g}"
        )
    axes.set(xlabel=axis_label(unit), ylabel="Seeds" if method else "Count")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    legend(axes)
    return figure


def by_month(y: pd.Series, title: str) -> Figure:
    """Every value above its calendar month, with the monthly means joined."""
    figure, axes = canvas(title)
    months = np.asarray(y.index.month) if isinstance(y.index, pd.PeriodIndex) else np.arange(len(y)) % 12 + 1
    axes.scatter(months, y, 16, INK, alpha=0.6, label="One month")
    axes.plot(y.groupby(months).mean(), color=GREY, label="Monthly mean")
    axes.set_xticks(range(1, 13), calendar.month_abbr[1:])
    axes.set_ylabel(literal(y.name))
    legend(axes)
    return figure


def heatmaps(
    grids: Mapping[str, pd.DataFrame], title: str, unit: str, digits: int = 1, by_column: bool = False
) -> Figure:
    """Grids of errors side by side, darker where larger. The least in each grid, or in each column, is boxed."""
    import seaborn as sns
    from matplotlib.patches import Rectangle

    rows = max(len(grid) for grid in grids.values())
    figure, _ = canvas(title, len(grids), 1.5 + 0.27 * rows, sharey=True)
    for axes, (name, grid) in zip(figure.axes, grids.items(), strict=True):
        # A few wild cells should not wash out the rest, so shade follows rank.
        flat = pd.Series(grid.to_numpy().ravel()).rank(method="min").to_numpy().reshape(grid.shape)
        ranks = grid.rank(method="min") if by_column else pd.DataFrame(flat, grid.index, grid.columns)
        notes = grid.map(lambda value: f"{value:.{digits}f}" if value < 1000 else ">999")
        darkest = 2.2 * np.nanmax(ranks)
        sns.heatmap(
            ranks,
            annot=notes,
            fmt="",
            cmap="Greys",
            vmax=darkest,
            cbar=False,
            ax=axes,
            annot_kws={"size": 8, "color": INK},
        )
        for row, column in np.argwhere(ranks == 1):
            axes.add_patch(Rectangle((column, row), 1, 1, fill=False, edgecolor=INK, linewidth=2, clip_on=False))
        axes.set_title(axis_label(f"{name}: {unit}"), fontsize=10)
        axes.tick_params(labelrotation=0, length=0)
        axes.grid(False)
        axes.label_outer()
    return figure


def bars(scores: pd.DataFrame, title: str) -> Figure:
    """One panel of bars per column, with a row per method."""
    figure, _ = canvas(title, scores.shape[1], 1.2 + 0.28 * len(scores), sharey=True)
    for axes, (name, column) in zip(figure.axes, scores.items(), strict=True):
        drawn = axes.barh([literal(method) for method in column.index], column, color=list(map(colour, column.index)))
        axes.bar_label(drawn, fmt="%.3g" if column.max() < 1000 else "%.0f", padding=3, fontsize=8)
        axes.set_xlabel(axis_label(name))
        axes.margins(x=0.15)
    figure.axes[0].invert_yaxis()
    return figure


def ranges(table: pd.DataFrame, title: str, unit: str) -> Figure:
    """A dot with an interval for each method, from the columns mean, lower and upper."""
    figure, axes = canvas(title, height=1.2 + 0.28 * len(table))
    shades = list(map(colour, table.index))
    axes.hlines(table.index, table["lower"], table["upper"], shades, linewidth=2)
    axes.scatter(table["mean"], table.index, c=shades, zorder=3)
    axes.invert_yaxis()
    axes.set_xlabel(unit)
    return figure


def agreement(groups: Mapping[str, pd.DataFrame], title: str, unit: str) -> Figure:
    """Ours against published, from the columns published, replicated, lower and upper. Agreement is the diagonal."""
    figure, axes = canvas(title, height=4)
    for name, table in groups.items():
        axes.vlines(table["published"], table["lower"], table["upper"], colour(name), alpha=0.35)
        axes.scatter(table["published"], table["replicated"], 12, colour(name), label=name, zorder=3)
    axes.axline((table["published"].iloc[0],) * 2, slope=1, color=PUBLISHED, linewidth=1, label="Equal")
    axes.set(xlabel=f"Published {unit}", ylabel=f"Our {unit}")
    legend(axes)
    return figure
