"""Drawings that explain a method or a contest."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import Locator, LogLocator, MaxNLocator

from forecastlib.argument_checks import as_list, is_list, lag_list
from forecastlib.display.style import INK, PALE, colour, positions, time_axis
from forecastlib.errors import InputError
from forecastlib.evaluation.contest import Contest
from forecastlib.evaluation.ratios import TIE_MARGIN
from forecastlib.models.networks.backprop import Backprop
from forecastlib.models.networks.rbf import Rbf
from forecastlib.series import Array


def draw_network(
    model: Backprop | Rbf, symbol: str = "y", axes: Axes | None = None
) -> None:
    """Draw a network's units and connections, on a new figure or on `axes`."""
    lags = lag_list("lags", model.lags)
    if isinstance(model, Backprop):
        sizes = model.sizes
        hidden_kind: str = model.activation
        output_kind: str = model.output
    else:
        sizes = [len(lags), model.neurons, 1]
        hidden_kind = model.basis
        output_kind = "linear"
    layers = len(sizes)
    widest = max(sizes)
    if axes is None:
        inches_high = min(4.5, 1.9 + 0.2 * widest)
        _, axes = plt.subplots(figsize=(8, inches_high))

    # Layer k stands at x = k, with its units one apart and centred on y = 0.
    heights = [(size - 1) / 2 - np.arange(size) for size in sizes]
    _draw_connections(axes, heights)
    _draw_units(axes, heights, colour(model.label))

    for lag, height in zip(lags, heights[0], strict=True):
        label = f"{symbol}(t−{lag})"
        axes.text(-0.07, height, label, ha="right", va="center", fontsize=9)
    axes.text(layers - 0.93, 0, f"forecast of {symbol}(t)", va="center", fontsize=9)

    layer_names = [f"inputs: {sizes[0]}"]
    for size in sizes[1:-1]:
        layer_names.append(f"{hidden_kind} units: {size}")
    layer_names.append(f"{output_kind} output")
    axes.set(xlim=(-0.4, layers - 0.4), ylim=(-widest / 2, widest / 2), yticks=[])
    axes.set_xticks(range(layers), layer_names)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.grid(False)


def _draw_connections(axes: Axes, heights: list[np.ndarray]) -> None:
    """A line from each unit to every unit of the next layer."""
    for layer, (senders, receivers) in enumerate(pairwise(heights)):
        for sender in senders:
            starts = np.full(len(receivers), sender)
            axes.plot(
                [layer, layer + 1], [starts, receivers], color=PALE, linewidth=0.7
            )


def _draw_units(axes: Axes, heights: list[np.ndarray], hidden_colour: str) -> None:
    """A circle for each unit: white for an input, and black for the output."""
    for layer, units in enumerate(heights):
        if layer == 0:
            shade = "white"
        elif layer == len(heights) - 1:
            shade = INK
        else:
            shade = hidden_colour
        across = np.full(len(units), layer)
        axes.scatter(across, units, s=130, c=shade, edgecolors=INK, zorder=3)


def draw_origins(forecasts: pd.DataFrame, y: pd.Series) -> None:
    """Draw what was known, and what was forecast, at a few origins.

    `forecasts` is a table from `fl.rolling` on `y`.
    """
    origins = forecasts["origin"].unique()
    evenly_spread = np.linspace(0, len(origins) - 1, 5).astype(int)
    _, axes = plt.subplots(figsize=(8, 2.6))
    for number in np.unique(evenly_spread):
        origin = origins[number]
        known = y.loc[:origin].index
        ahead = forecasts.loc[forecasts["origin"] == origin, "date"]
        label = f"Origin {number + 1}"
        _draw_stretch(axes, label, known[[0, -1]], PALE)
        _draw_stretch(axes, label, pd.Index([known[-1], ahead.max()]), INK)
    time_axis(axes, y.index)
    key = "Grey: what is known at the origin. Black: what is forecast from it"
    axes.set(xlabel=key, ymargin=0.15)
    axes.invert_yaxis()


def _draw_stretch(axes: Axes, label: str, ends: pd.Index, shade: str) -> None:
    """A thick line between two dates, in the row `label`."""
    row = [label, label]
    axes.plot(positions(ends), row, color=shade, linewidth=9, solid_capstyle="butt")


def _ratios_in(
    contest: Contest, pairs: Sequence[Sequence[Any]]
) -> tuple[pd.DataFrame, str]:
    """The rows of each pair's verdict by one measure, and the name of that measure."""
    if len(pairs) == 0 or not all(is_list(pair) and len(pair) == 2 for pair in pairs):
        raise InputError(
            'draw_ratios needs a list of pairs, such as [("ARIMA", "No change")]. '
            f"The methods are {list(contest.scores.index)}."
        )
    measure = contest.judges[0]
    if "MAE" in contest.judges:
        measure = "MAE"
    tables = []
    for winner, rivals in pairs:
        tests = contest.tests(winner, rivals).xs(measure)
        for rival in as_list(rivals):
            rows = tests.xs(rival)
            tables.append(rows.add_prefix(f"{winner} ÷ {rival}, ", axis=0))
    return pd.concat(tables), measure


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
        label = f"Ratio of {measure}s and 95% interval,\n"
        label += "allowing for the number of tests"
    if axes is None:
        _, axes = plt.subplots(figsize=(8, 1.5 + 0.3 * len(table)))
    if margin:
        axes.axvspan(1 - margin, 1 + margin, color=PALE, alpha=0.5, linewidth=0)
        label += " (shaded: a tie)"
    axes.axvline(1, color=INK, linewidth=0.6)

    # A log scale has no place for zero or infinity, so those are drawn at its edges.
    values = table[["lower", "error ratio", "upper"]].to_numpy(dtype=float)
    left, right = _edges(values, margin)
    lower, ratio, upper = values.clip(left, right).T
    rows = range(len(table))
    axes.hlines(rows, lower, upper, INK)
    axes.plot(ratio, rows, "o", color=INK, markersize=6, clip_on=False)

    top_down = (len(table) - 0.5, -0.5)
    axes.set(xscale="log", xlim=(left, right), xlabel=label, ylim=top_down)
    axes.xaxis.set_major_locator(_ticks_for(right / left))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.set_yticks(rows, list(table.index))
    axes.minorticks_off()


def _edges(ratios: Array, margin: float) -> tuple[float, float]:
    """The ends of a log axis that shows the ratios and the band of a tie."""
    drawable = ratios[(ratios > 0) & (ratios < np.inf)]
    in_view = np.append(drawable, [1 - margin, 1 + margin])
    least = in_view.min()
    most = in_view.max()
    room = max((most / least) ** 0.05, 1.005)  # 5% of the width, on each side
    return least / room, most * room


def _ticks_for(span: float) -> Locator:
    """Round ticks for a log axis whose right end is `span` times its left."""
    if span > 300:
        return LogLocator()
    if span > 20:
        return LogLocator(subs=(1, 2, 5))
    if span > 3:
        return LogLocator(subs=(1, 1.5, 2, 3, 5, 7))
    return MaxNLocator(6, steps=[1, 2, 5])
