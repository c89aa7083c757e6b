"""The plots that every fit can draw. They use pyplot, so they show in a notebook and after `plt.show()`."""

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
    """The data, the one-step forecasts of it, and the forecast. `ahead` has a lower and upper column per level."""
    if ax is None:
        ax = plt.subplots(figsize=(8, 3.6), layout="constrained")[1]
    shade = colour(label) if colour(label) != INK else GREY
    past, future = positions(y.index), positions(ahead.index)
    ax.plot(past, y, color=INK, linewidth=1.2, label="Actual")
    ax.plot(
        past, fitted, color=shade, linewidth=1, linestyle="--", label="One step ahead"
    )
    ax.plot(
        future,
        ahead["mean"],
        color=shade,
        linewidth=2,
        marker="." if len(ahead) <= 24 else None,
        label="Forecast",
    )
    if len(later):
        ax.plot(
            positions(later.index),
            later,
            color=INK,
            linewidth=1.2,
            linestyle=":",
            label="What happened",
        )
    finite = np.r_[y, ahead.to_numpy().ravel()]
    finite = finite[np.isfinite(finite)]
    lowers, uppers = ahead.filter(like="lower"), ahead.filter(like="upper")
    for place, level in enumerate(levels):
        # An unbounded limit is drawn to the edge of everything else.
        lower, upper = (
            ends.iloc[:, place].clip(finite.min(), finite.max())
            for ends in (lowers, uppers)
        )
        style = {
            "color": shade,
            "alpha": 0.15 + 0.12 * sum(level < other for other in levels),
        }
        if len(ahead) == 1:
            ax.vlines(
                future, lower, upper, linewidth=6, label=f"{level:g}% interval", **style
            )
        else:
            ax.fill_between(
                future, lower, upper, linewidth=0, label=f"{level:g}% interval", **style
            )
    time_axis(ax, y.index)
    ax.set_ylabel(literal(y.name) if isinstance(y.name, str) else "Value")
    ax.set_title(literal(textwrap.fill(label, 80)), loc="left", fontsize=11)
    legend(ax)
    return ax


def residual_check(residuals: pd.Series, acf: pd.Series, title: str) -> Any:
    """The residuals through time, their autocorrelations, and their histogram beside a normal curve."""
    figure, panels = plt.subplot_mosaic(
        [["time", "time"], ["acf", "histogram"]], figsize=(8, 5), layout="constrained"
    )
    add_title(figure, title)

    panels["time"].plot(positions(residuals.index), residuals, color=INK, linewidth=1)
    panels["time"].axhline(0, color=GREY, linewidth=0.8)
    panels["time"].set_ylabel("Residual")
    time_axis(panels["time"], residuals.index)

    band = 2 / np.sqrt(len(residuals))
    panels["acf"].axhspan(-band, band, color=PALE, alpha=0.5, linewidth=0)
    panels["acf"].bar(acf.index, acf, 0.6, color=INK)
    panels["acf"].set(xlabel="Lag (shaded: within 2/√n of zero)", ylabel="ACF")
    panels["acf"].xaxis.set_major_locator(
        MaxNLocator(integer=True, steps=[1, 2, 6, 10])
    )

    grid = np.linspace(residuals.min(), residuals.max(), 100)
    panels["histogram"].hist(
        residuals, "sturges", density=True, color=PALE, edgecolor="white"
    )
    panels["histogram"].plot(
        grid, norm.pdf(grid, residuals.mean(), residuals.std()), color=INK
    )
    panels["histogram"].set(
        xlabel="Residual (line: a normal distribution)", ylabel="Density"
    )
    return np.array(list(panels.values()))
