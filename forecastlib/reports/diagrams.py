"""Drawings that explain a method."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from forecastlib.display.style import INK, PALE, canvas, colour
from forecastlib.models.networks.backprop import Backprop
from forecastlib.models.networks.rbf import BASES, Rbf
from forecastlib.settings import lag_list


def network(model: Backprop | Rbf, title: str, symbol: str = "y") -> Figure:
    """The units and connections of a network, as a titled figure."""
    figure, axes = canvas(title, height=_height(model))
    _draw(model, symbol, axes)
    return figure


def draw_network(model: Backprop | Rbf, symbol: str = "y") -> None:
    """The same, on a new pyplot figure."""
    import matplotlib.pyplot as plt

    _draw(model, symbol, plt.subplots(figsize=(8, _height(model)))[1])


def _sizes(model: Backprop | Rbf) -> list[int]:
    return model.sizes if isinstance(model, Backprop) else [len(lag_list("lags", model.lags)), model.neurons, 1]


def _height(model: Backprop | Rbf) -> float:
    return min(4.5, 1.9 + 0.2 * max(_sizes(model)))


def _draw(model: Backprop | Rbf, symbol: str, axes: Axes) -> None:
    lags, sizes = lag_list("lags", model.lags), _sizes(model)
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


def activations(names: Sequence[str], title: str) -> Figure:
    """Activation functions, drawn by passing values through a real one-unit network."""
    figure, _ = canvas(title, len(names), 2.5)
    net = np.linspace(-4, 4, 161)
    for axes, name in zip(figure.axes, names, strict=True):
        unit = Backprop(1, 1, name, "linear", scale=None).with_weights([0], [[[0], [1]], [[0], [1]]])
        axes.plot(net, unit.predict(net[:, None]), color=colour("Backprop"), linewidth=2)
        axes.set_title(name, fontsize=10)
        axes.set_xlabel("Weighted sum")
    figure.axes[0].set_ylabel("Unit's output")
    return figure


def basis_functions(title: str) -> Figure:
    """The four radial basis functions."""
    figure, panels = canvas(title, len(BASES), 2.5)
    distance = np.linspace(-2.5, 2.5, 161)
    for axes, (name, basis) in zip(panels, BASES.items(), strict=True):
        axes.plot(distance, basis(distance**2), color=colour("RBF"), linewidth=2)
        axes.set_title(name, fontsize=10)
        axes.set_xlabel("Distance, in spreads")
    panels[0].set_ylabel("Unit's output")
    return figure
