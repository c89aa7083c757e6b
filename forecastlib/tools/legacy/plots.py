"""The plots that only the first release's notebooks draw.

Each takes a title, and returns a Figure.
"""

import calendar
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator
from scipy.stats import rankdata

from forecastlib.course.diagrams import draw_network
from forecastlib.course.figures import DASHES
from forecastlib.display.style import GREY, INK, PUBLISHED, colour, legend, literal
from forecastlib.models.networks.backprop import Backprop
from forecastlib.models.networks.rbf import BASES, Rbf
from forecastlib.tools.report.plots import axis_label, canvas


def histogram(
    values: Any,
    title: str,
    unit: object,
    method: str = "",
    marks: Mapping[str, float] | None = None,
) -> Figure:
    """A distribution, such as a network's error by seed, with named values marked."""
    figure, axes = canvas(title, height=2.9)
    label = f"{method}, {len(values)} seeds" if method else None
    axes.hist(
        values,
        15,
        color=colour(method) if method else GREY,
        edgecolor="white",
        alpha=0.7,
        label=label,
    )
    for number, (name, value) in enumerate((marks or {}).items()):
        axes.axvline(
            value,
            color=colour(name),
            linestyle=DASHES[number % 4],
            linewidth=2,
            label=f"{name}: {value:.4g}",
        )
    axes.set(xlabel=axis_label(unit), ylabel="Seeds" if method else "Count")
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    if marks:
        legend(axes)
    return figure


def by_month(y: pd.Series, title: str) -> Figure:
    """Every value above its calendar month, with the monthly means joined."""
    figure, axes = canvas(title)
    months = (
        np.asarray(y.index.month)
        if isinstance(y.index, pd.PeriodIndex)
        else np.arange(len(y)) % 12 + 1
    )
    axes.scatter(months, y, 16, INK, alpha=0.6, label="One month")
    axes.plot(y.groupby(months).mean(), color=GREY, label="Monthly mean")
    axes.set_xticks(range(1, 13), calendar.month_abbr[1:])
    axes.set_ylabel(literal(y.name))
    legend(axes)
    return figure


def heatmaps(
    grids: Mapping[str, pd.DataFrame],
    title: str,
    unit: str,
    digits: int = 1,
    by_column: bool = False,
) -> Figure:
    """Grids of errors side by side, darker where larger.

    The least in each grid, or in each column, is boxed.
    """
    figure, _ = canvas(
        title, len(grids), 1.5 + 0.27 * max(map(len, grids.values())), sharey=True
    )
    for axes, (name, grid) in zip(figure.axes, grids.items(), strict=True):
        # A few wild cells should not wash out the rest, so shade follows rank.
        flat = rankdata(grid, "min", axis=0 if by_column else None, nan_policy="omit")
        ranks = pd.DataFrame(flat.reshape(grid.shape), grid.index, grid.columns)
        notes = {
            "annot": grid.map(
                lambda value: f"{value:.{digits}f}" if value < 1000 else ">999"
            ),
            "fmt": "",
        }
        sns.heatmap(
            ranks,
            vmax=2.2 * np.nanmax(ranks),
            cmap="Greys",
            cbar=False,
            ax=axes,
            **notes,
        )
        for row, column in np.argwhere(ranks == 1):
            axes.add_patch(
                Rectangle(
                    (column, row),
                    1,
                    1,
                    fill=False,
                    edgecolor=INK,
                    linewidth=2,
                    clip_on=False,
                )
            )
        axes.set_title(axis_label(f"{name}: {unit}"), fontsize=10)
        axes.tick_params(labelrotation=0, length=0)
        axes.grid(False)
        axes.label_outer()
    return figure


def ranges(table: pd.DataFrame, title: str, unit: str) -> Figure:
    """A dot and an interval for each method, from the columns mean, lower and upper."""
    figure, axes = canvas(title, height=1.2 + 0.28 * len(table))
    shades = list(map(colour, table.index))
    axes.hlines(table.index, table["lower"], table["upper"], shades, linewidth=2)
    axes.scatter(table["mean"], table.index, c=shades, zorder=3)
    axes.invert_yaxis()
    axes.set_xlabel(unit)
    return figure


def agreement(groups: Mapping[str, pd.DataFrame], title: str, unit: str) -> Figure:
    """Ours against published, from the columns published, replicated, lower and upper.

    Agreement is the diagonal.
    """
    figure, axes = canvas(title, height=4)
    for name, table in groups.items():
        axes.vlines(
            table["published"], table["lower"], table["upper"], colour(name), alpha=0.35
        )
        axes.scatter(
            table["published"],
            table["replicated"],
            12,
            colour(name),
            label=name,
            zorder=3,
        )
    axes.axline(
        (table["published"].iloc[0],) * 2,
        slope=1,
        color=PUBLISHED,
        linewidth=1,
        label="Equal",
    )
    axes.set(xlabel=f"Published {unit}", ylabel=f"Our {unit}")
    legend(axes)
    return figure


def network(model: Backprop | Rbf, title: str, symbol: str = "y") -> Figure:
    """The units and connections of a network, as a titled figure."""
    figure, axes = canvas(title)
    draw_network(model, symbol, axes)
    return figure


def _curves(
    outputs: Mapping[str, Any], x: Any, label: str, method: str, title: str
) -> Figure:
    figure, _ = canvas(title, len(outputs), 2.5)
    for axes, (name, output) in zip(figure.axes, outputs.items(), strict=True):
        axes.plot(x, output, color=colour(method), linewidth=2)
        axes.set(
            title=name,
            xlabel=label,
            ylabel="Unit's output" if axes is figure.axes[0] else "",
        )
    return figure


def activations(names: Sequence[str], title: str) -> Figure:
    """Activation functions, drawn by passing values through a real one-unit network."""
    net, weights = np.linspace(-4, 4, 161)[:, None], [[[0], [1]], [[0], [1]]]
    units = {
        name: Backprop(1, 1, name, "linear", scale=None).with_weights([0], weights)
        for name in names
    }
    return _curves(
        {name: unit.predict(net) for name, unit in units.items()},
        net,
        "Weighted sum",
        "Backprop",
        title,
    )


def basis_functions(title: str) -> Figure:
    """The four radial basis functions."""
    x = np.linspace(-2.5, 2.5, 161)
    return _curves(
        {name: basis(x**2) for name, basis in BASES.items()},
        x,
        "Distance, in spreads",
        "RBF",
        title,
    )
