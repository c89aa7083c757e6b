"""The plots that every fit can draw.

They use pyplot, so they show in a notebook and after `plt.show()`.
"""

import textwrap
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from scipy.stats import norm

from forecastlib.display.style import (
    GREY,
    INK,
    PALE,
    add_title,
    colour,
    legend,
    literal,
    positions,
    time_axis,
)


def forecast(
    y: pd.Series,
    fitted: pd.Series,
    ahead: pd.DataFrame,
    later: pd.Series,
    label: str,
    levels: list[float],
    ax: Any,
) -> Axes:
    """Draw the data, their one-step forecasts and the forecast. Returns the axes.

    `ahead` has a lower and an upper column for each level.
    """
    if ax is None:
        _, ax = plt.subplots(figsize=(8, 3.6), layout="constrained")
    shade = colour(label)
    if shade == INK:  # ink is for the data
        shade = GREY
    marker = None
    if len(ahead) <= 24:
        marker = "."

    past = positions(y.index)
    future = positions(ahead.index)
    ax.plot(past, y, color=INK, linewidth=1.2, label="Actual")
    ax.plot(
        past, fitted, color=shade, linewidth=1, linestyle="--", label="One step ahead"
    )
    ax.plot(
        future, ahead["mean"], color=shade, linewidth=2, marker=marker, label="Forecast"
    )
    if len(later) > 0:
        since = positions(later.index)
        ax.plot(
            since, later, color=INK, linewidth=1.2, linestyle=":", label="What happened"
        )
    _draw_intervals(ax, y, ahead, levels, shade)

    time_axis(ax, y.index)
    if isinstance(y.name, str):
        ax.set_ylabel(literal(y.name))
    else:
        ax.set_ylabel("Value")
    title = literal(textwrap.fill(label, 80))
    ax.set_title(title, loc="left", fontsize=11)
    legend(ax)
    return ax


def _draw_intervals(
    ax: Any, y: pd.Series, ahead: pd.DataFrame, levels: list[float], shade: str
) -> None:
    """A band for each level, the narrowest darkest. A single forecast gets bars."""
    future = positions(ahead.index)
    lower_ends = ahead.filter(like="lower")
    upper_ends = ahead.filter(like="upper")
    # An unbounded end is drawn to the edge of everything else.
    everything = np.append(y, ahead.to_numpy())
    finite = everything[np.isfinite(everything)]
    bottom = finite.min()
    top = finite.max()

    for column, level in enumerate(levels):
        lower = lower_ends.iloc[:, column].clip(bottom, top)
        upper = upper_ends.iloc[:, column].clip(bottom, top)
        wider_bands = sum(other > level for other in levels)
        style = {
            "color": shade,
            "alpha": 0.15 + 0.12 * wider_bands,
            "label": f"{level:g}% interval",
        }
        if len(ahead) == 1:
            ax.vlines(future, lower, upper, linewidth=6, **style)
        else:
            ax.fill_between(future, lower, upper, linewidth=0, **style)


def residual_check(residuals: pd.Series, acf: pd.Series, title: str) -> Any:
    """Draw the residuals, their ACF and their histogram. Returns the three axes."""
    figure, panels = plt.subplot_mosaic(
        [["time", "time"], ["acf", "histogram"]], figsize=(8, 5), layout="constrained"
    )
    add_title(figure, title)

    ax = panels["time"]
    ax.plot(positions(residuals.index), residuals, color=INK, linewidth=1)
    ax.axhline(0, color=GREY, linewidth=0.8)
    ax.set_ylabel("Residual")
    time_axis(ax, residuals.index)

    ax = panels["acf"]
    band = 2 / np.sqrt(len(residuals))
    ax.axhspan(-band, band, color=PALE, alpha=0.5, linewidth=0)
    ax.bar(acf.index, acf, width=0.6, color=INK)
    ax.set(xlabel="Lag (shaded: within 2/√n of zero)", ylabel="ACF")
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 6, 10]))

    ax = panels["histogram"]
    grid = np.linspace(residuals.min(), residuals.max(), 100)
    normal_curve = norm.pdf(grid, residuals.mean(), residuals.std())
    ax.hist(residuals, bins="sturges", density=True, color=PALE, edgecolor="white")
    ax.plot(grid, normal_curve, color=INK)
    ax.set(xlabel="Residual (line: a normal distribution)", ylabel="Density")

    return np.array(list(panels.values()))
