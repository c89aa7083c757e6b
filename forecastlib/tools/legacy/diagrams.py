"""The drawings that only the first release's notebooks make."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from forecastlib.course.diagrams import draw_network
from forecastlib.display.style import colour
from forecastlib.models.networks.backprop import Backprop
from forecastlib.models.networks.rbf import BASES, Rbf
from forecastlib.tools.report.plots import canvas


def network(model: Backprop | Rbf, title: str, symbol: str = "y") -> Figure:
    """The units and connections of a network, as a titled figure."""
    figure, axes = canvas(title)
    draw_network(model, symbol, axes)
    return figure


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
