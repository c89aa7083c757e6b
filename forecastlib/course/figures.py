"""Gives figures that a notebook draws with matplotlib, pandas or seaborn the course's look."""

from __future__ import annotations

import textwrap
import warnings
from collections import Counter

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.container import BarContainer
from matplotlib.figure import Figure

from forecastlib.display.style import GREY, INK, colour, literal

_DASHES = ("-", "--", ":", "-.")


def use_course_style() -> None:
    """Set matplotlib's defaults: one size, light grids, and colours that colour-blind readers can tell apart."""
    plt.rcParams.update(
        {
            "figure.figsize": (8, 3.4),
            "figure.dpi": 100,
            "figure.constrained_layout.use": True,
            "axes.prop_cycle": plt.cycler(color=[INK, "#0072B2", "#E69F00", "#009E73", "#CC79A7", GREY, "#56B4E9"]),
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.grid": True,
            "axes.axisbelow": True,
            "axes.titlesize": 11,
            "grid.color": "#eeeeee",
            "legend.frameon": False,
            "legend.fontsize": 9,
            "lines.markersize": 4,
            "xtick.labelsize": 9,
            "ytick.labelsize": 9,
        }
    )
    # statsmodels 0.15 asks for an argument that 0.14, which Colab has, refuses. The notebooks' calls suit both.
    warnings.filterwarnings("ignore", "adfuller currently returns a plain tuple", FutureWarning)


def is_published(label: object) -> bool:
    return "published" in str(label).lower()


def finish(figure: Figure, title: str, keep_published: bool) -> None:
    """Colour each method as everywhere else, put the key beside the plot, and add the title."""
    for axes in figure.axes:
        if not keep_published:
            for artist in [*axes.lines, *axes.collections]:
                if is_published(artist.get_label()):
                    artist.remove()
        _colour_methods(axes)
        _move_legend(axes)
    if title:
        figure.suptitle(literal(textwrap.fill(title, 88)), x=0.01, ha="left", fontsize=11, fontweight="bold")


def _colour_methods(axes: Axes) -> None:
    """A line or a bar that is named after a method gets its colour. Lines that share one get different dashes."""
    used: Counter[str] = Counter()
    for line in axes.lines:
        shade = colour(line.get_label())
        if shade != INK:
            line.set_color(shade)
            if line.get_linestyle() == "-":
                line.set_linestyle(_DASHES[used[shade] % len(_DASHES)])  # type: ignore[arg-type]
            used[shade] += 1
    names = [label.get_text() for label in axes.get_yticklabels()]
    for bars in axes.containers:
        if isinstance(bars, BarContainer) and bars.orientation == "horizontal" and len(bars) == len(names):
            for bar, name in zip(bars, names, strict=True):
                bar.set_facecolor(colour(name))
    if any(type(artist).__name__ == "QuadMesh" for artist in axes.collections):  # a heat map
        axes.grid(False)
        axes.tick_params(labelrotation=0)


def _move_legend(axes: Axes) -> None:
    legend = axes.get_legend()
    if legend is not None:
        title = legend.get_title().get_text()
        legend.remove()
        if axes.get_legend_handles_labels()[0]:
            axes.legend(loc="upper left", bbox_to_anchor=(1, 1), title=title)
