"""Drawings that explain a method or a contest."""

from collections.abc import Sequence
from itertools import pairwise

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator

from forecastlib.display.style import INK, PALE, colour, positions, time_axis
from forecastlib.evaluation.contest import Contest
from forecastlib.models.networks.backprop import Backprop
from forecastlib.models.networks.rbf import Rbf
from forecastlib.settings import lag_list


def draw_network(model: Backprop | Rbf, symbol: str = "y", axes: Axes | None = None) -> None:
    """The units and connections of a network, on a new pyplot figure unless `axes` are given."""
    lags = lag_list("lags", model.lags)
    sizes = model.sizes if isinstance(model, Backprop) else [len(lags), model.neurons, 1]
    axes = axes or plt.subplots(figsize=(8, min(4.5, 1.9 + 0.2 * max(sizes))))[1]
    hidden, output = (model.activation, model.output) if isinstance(model, Backprop) else (model.basis, "linear")
    heights = [(size - 1) / 2 - np.arange(size) for size in sizes]
    for layer, (below, above) in enumerate(pairwise(heights)):
        for start in below:
            axes.plot([layer, layer + 1], [np.full(len(above), start), above], color=PALE, linewidth=0.7)
    shades = ["white", *[colour(model.label)] * (len(sizes) - 2), INK]
    for layer, (column, shade) in enumerate(zip(heights, shades, strict=True)):
        axes.scatter(np.full(len(column), layer), column, 130, shade, edgecolors=INK, zorder=3)
    for lag, height in zip(lags, heights[0], strict=True):
        axes.text(-0.07, height, f"{symbol}(t−{lag})", ha="right", va="center", fontsize=9)
    axes.text(len(sizes) - 0.93, 0, f"forecast of {symbol}(t)", va="center", fontsize=9)
    names = [f"inputs: {sizes[0]}", *(f"{hidden} units: {size}" for size in sizes[1:-1]), f"{output} output"]
    axes.set(xlim=(-0.4, len(sizes) - 0.4), ylim=(-max(sizes) / 2, max(sizes) / 2), yticks=[])
    axes.set_xticks(range(len(sizes)), names)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.grid(False)


def draw_origins(forecasts: pd.DataFrame, y: pd.Series) -> None:
    """For a few origins of a table from `fl.rolling` on `y`: the values that were known, and those forecast."""
    origins, axes = forecasts["origin"].unique(), plt.subplots(figsize=(8, 2.6))[1]
    for number in np.unique(np.linspace(0, len(origins) - 1, 5).astype(int)):
        known, ahead = y.loc[: origins[number]].index, forecasts.loc[forecasts["origin"] == origins[number], "date"]
        row = [f"Origin {number + 1}"] * 2
        axes.plot(positions(known[[0, -1]]), row, color=PALE, linewidth=9, solid_capstyle="butt")
        axes.plot(positions(pd.Index([known[-1], ahead.max()])), row, color=INK, linewidth=9, solid_capstyle="butt")
    time_axis(axes, y.index)
    axes.set(xlabel="Grey: what is known at the origin. Black: what is forecast from it", ymargin=0.15)
    axes.invert_yaxis()


def draw_ratios(table: pd.DataFrame | Contest, pairs: Sequence[Sequence[str]] = (), axes: Axes | None = None) -> None:
    """A dot for each row's `error ratio`, on a line from `lower` to `upper`. A contest gives the MAEs of `pairs`."""
    if isinstance(table, Contest):
        tests = {f"{one} ÷ {rival}": table.tests(one, [rival]).xs("MAE").xs(rival) for one, rival in pairs}
        table = pd.concat([rows.add_prefix(f"{pair}, ", axis=0) for pair, rows in tests.items()])
    axes, rows = axes or plt.subplots(figsize=(8, 1.3 + 0.3 * len(table)))[1], range(len(table))
    axes.axvspan(0.95, 1.05, color=PALE, alpha=0.5, linewidth=0)
    axes.axvline(1, color=INK, linewidth=0.6)
    axes.hlines(rows, table["lower"], table["upper"], INK)
    axes.plot(table["error ratio"], rows, "o", color=INK, markersize=6)
    axes.set(xscale="log", xlabel="Ratio of errors and 95% interval (shaded: a tie)", ylim=(len(table) - 0.5, -0.5))
    is_wide = axes.viewLim.x1 > 3 * axes.viewLim.x0
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 5, 7)) if is_wide else MaxNLocator(6, steps=[1, 2, 5]))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_yticks(rows, list(table.index))
    axes.minorticks_off()
