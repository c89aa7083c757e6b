"""One look for every figure: a colour per method, from Okabe and Ito's palette for colour-blind readers."""

from __future__ import annotations

import io
import re
import textwrap
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

INK, GREY, PALE, PUBLISHED = "#1a1a1a", "#777777", "#c8c8c8", "#D55E00"
# The first pattern that a name matches decides its colour.
_COLOURS = (
    (r"\bpublished", PUBLISHED),
    (r"hybrid", "#CC79A7"),
    (r"rbf", "#009E73"),
    (r"regression", "#56B4E9"),
    (r"backprop|ffnn|network|sigmoid|tanh|relu", "#E69F00"),
    (r"arima|\bar\b", "#0072B2"),
    (r"no change|drift|mean\b|trend", GREY),
    (r"^ets|theta", "#56B4E9"),
    (r"combination|recommended", "#332288"),
)


def colour(name: object) -> str:
    return next((value for pattern, value in _COLOURS if re.search(pattern, str(name), re.IGNORECASE)), INK)


def literal(text: object) -> str:
    """Stop Matplotlib from reading dollar signs in a user's text as mathematics."""
    return str(text).replace("$", r"\$")


def axis_label(text: object) -> str:
    return re.sub(r"\bMAPE\b", "MAPE (%)", literal(text))


def canvas(title: str, panels: int = 1, height: float = 3.3, **options: Any) -> tuple[Figure, Any]:
    """A titled figure and its axes. It is not registered with pyplot, so nothing needs closing."""
    figure = Figure((8, height), dpi=110, layout="constrained")
    figure.suptitle(literal(textwrap.fill(title, 88)), x=0.01, ha="left", fontsize=11, fontweight="bold")
    axes = figure.subplots(1, panels, **options)
    for panel in figure.axes:
        panel.spines[["top", "right"]].set_visible(False)
        panel.tick_params(labelsize=9)
        panel.grid(color="#eeeeee")
        panel.set_axisbelow(True)
    return figure, axes


def legend(axes: Any) -> None:
    """Put the key beside the plot, where it cannot hide data."""
    if len(axes.get_legend_handles_labels()[1]) > 1:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9)


def positions(index: pd.Index) -> Any:
    return index.to_timestamp() if isinstance(index, pd.PeriodIndex) else index


def png(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", metadata={"Software": None})
    return buffer.getvalue()
