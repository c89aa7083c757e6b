"""Drawings that explain a method or a contest."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, MaxNLocator

from forecastlib.argument_checks import as_list, is_list, lag_list
from forecastlib.display.style import INK, PALE, colour, positions, time_axis
from forecastlib.errors import InputError
from forecastlib.evaluation.contest import Contest
from forecastlib.evaluation.ratios import TIE_MARGIN
from forecastlib.models.networks.backprop import Backprop
from forecastlib.models.networks.rbf import Rbf


def draw_network(
    model: Backprop | Rbf, symbol: str = "y", axes: Axes | None = None
) -> None:
    """The units and connections of a network, on a new pyplot figure unless `axes` are given."""
    lags = lag_list("lags", model.lags)
    sizes = (
        model.sizes if isinstance(model, Backprop) else [len(lags), model.neurons, 1]
    )
    axes = axes or plt.subplots(figsize=(8, min(4.5, 1.9 + 0.2 * max(sizes))))[1]
    hidden, output = (
        (model.activation, model.output)
        if isinstance(model, Backprop)
        else (model.basis, "linear")
    )
    heights = [(size - 1) / 2 - np.arange(size) for size in sizes]
    for layer, (below, above) in enumerate(pairwise(heights)):
        for start in below:
            axes.plot(
                [layer, layer + 1],
                [np.full(len(above), start), above],
                color=PALE,
                linewidth=0.7,
            )
    shades = ["white", *[colour(model.label)] * (len(sizes) - 2), INK]
    for layer, (column, shade) in enumerate(zip(heights, shades, strict=True)):
        axes.scatter(
            np.full(len(column), layer), column, 130, shade, edgecolors=INK, zorder=3
        )
    for lag, height in zip(lags, heights[0], strict=True):
        axes.text(
            -0.07, height, f"{symbol}(t−{lag})", ha="right", va="center", fontsize=9
        )
    axes.text(len(sizes) - 0.93, 0, f"forecast of {symbol}(t)", va="center", fontsize=9)
    names = [
        f"inputs: {sizes[0]}",
        *(f"{hidden} units: {size}" for size in sizes[1:-1]),
        f"{output} output",
    ]
    axes.set(
        xlim=(-0.4, len(sizes) - 0.4), ylim=(-max(sizes) / 2, max(sizes) / 2), yticks=[]
    )
    axes.set_xticks(range(len(sizes)), names)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.grid(False)


def draw_origins(forecasts: pd.DataFrame, y: pd.Series) -> None:
    """For a few origins of a table from `fl.rolling` on `y`: the values that were known, and those forecast."""
    origins, axes = forecasts["origin"].unique(), plt.subplots(figsize=(8, 2.6))[1]
    for number in np.unique(np.linspace(0, len(origins) - 1, 5).astype(int)):
        known, ahead = (
            y.loc[: origins[number]].index,
            forecasts.loc[forecasts["origin"] == origins[number], "date"],
        )
        row = [f"Origin {number + 1}"] * 2
        axes.plot(
            positions(known[[0, -1]]),
            row,
            color=PALE,
            linewidth=9,
            solid_capstyle="butt",
        )
        axes.plot(
            positions(pd.Index([known[-1], ahead.max()])),
            row,
            color=INK,
            linewidth=9,
            solid_capstyle="butt",
        )
    time_axis(axes, y.index)
    axes.set(
        xlabel="Grey: what is known at the origin. Black: what is forecast from it",
        ymargin=0.15,
    )
    axes.invert_yaxis()


def _ratios_in(
    contest: Contest, pairs: Sequence[Sequence[Any]]
) -> tuple[pd.DataFrame, str]:
    """The rows of each pair's verdict by one measure, and the name of that measure."""
    if not len(pairs) or not all(is_list(pair) and len(pair) == 2 for pair in pairs):
        raise InputError(
            'draw_ratios needs a list of pairs, such as [("ARIMA", "No change")]. '
            f"The methods are {list(contest.scores.index)}."
        )
    measure = contest.judges[0]
    if "MAE" in contest.judges:
        measure = "MAE"
    parts = []
    for winner, rivals in pairs:
        tests = contest.tests(winner, rivals).xs(measure)
        for rival in as_list(rivals):
            parts.append(tests.xs(rival).add_prefix(f"{winner} ÷ {rival}, ", axis=0))
    return pd.concat(parts), measure


def draw_ratios(
    table: pd.DataFrame | Contest,
    pairs: Sequence[Sequence[Any]] = (),
    axes: Axes | None = None,
) -> None:
    """A dot for each row's `error ratio`, on a line from `lower` to `upper`.

    A contest gives the MAEs of `pairs`. Each pair is a method and its rival, or its
    list of rivals, and gets the intervals that `contest.verdict` gives for the same.
    """
    margin = TIE_MARGIN
    label = "Ratio of errors and 95% interval"
    if isinstance(table, Contest):
        margin = table.margin
        table, measure = _ratios_in(table, pairs)
        label = (
            f"Ratio of {measure}s and 95% interval,\nallowing for the number of tests"
        )
    axes = axes or plt.subplots(figsize=(8, 1.5 + 0.3 * len(table)))[1]
    rows = range(len(table))
    if margin:
        axes.axvspan(1 - margin, 1 + margin, color=PALE, alpha=0.5, linewidth=0)
        label += " (shaded: a tie)"
    axes.axvline(1, color=INK, linewidth=0.6)

    # A log scale has no place for zero or infinity, so those are drawn at its edges.
    values = table[["lower", "error ratio", "upper"]].to_numpy(dtype=float)
    in_view = np.r_[values[(values > 0) & (values < np.inf)], 1 - margin, 1 + margin]
    room = max((in_view.max() / in_view.min()) ** 0.05, 1.005)
    edges = in_view.min() / room, in_view.max() * room
    lower, ratio, upper = values.clip(*edges).T
    axes.hlines(rows, lower, upper, INK)
    axes.plot(ratio, rows, "o", color=INK, markersize=6, clip_on=False)
    axes.set(xscale="log", xlim=edges, xlabel=label, ylim=(len(table) - 0.5, -0.5))
    span = edges[1] / edges[0]
    if span > 300:
        axes.xaxis.set_major_locator(LogLocator())
    elif span > 20:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    elif span > 3:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 5, 7)))
    else:
        axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5]))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_yticks(rows, list(table.index))
    axes.minorticks_off()
