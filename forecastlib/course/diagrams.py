"""Drawings that explain a method."""

from itertools import pairwise

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from forecastlib.display.style import INK, PALE, colour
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
