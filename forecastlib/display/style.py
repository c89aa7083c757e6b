"""One look for every figure: a colour per method, from Okabe and Ito's palette for colour-blind readers."""

import re
import textwrap
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.ticker import MaxNLocator

from forecastlib.series.dates import has_dates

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


def legend(axes: Any, title: str | None = None) -> None:
    """Put the key beside the plot, where it cannot hide data."""
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9, title=title)


def add_title(figure: Any, title: str) -> None:
    figure.suptitle(literal(textwrap.fill(title, 88)), x=0.01, ha="left", fontsize=11, fontweight="bold")


def positions(index: pd.Index) -> Any:
    """Where each label lies on an axis. Dates become NumPy's days, since an older pandas's end in the year 2262."""
    return index.asfreq("D", "start").asi8.astype("datetime64[D]") if has_dates(index) else index


def time_axis(axes: Any, index: pd.Index) -> None:
    """Mark an axis on which the `positions` of `index` have been drawn."""
    if not has_dates(index):
        axes.xaxis.set_major_locator(MaxNLocator(integer=index.dtype.kind == "i", steps=[1, 2, 5, 10]))
        return
    axes.set_xlim(np.clip(axes.get_xlim(), date2num(date.min), date2num(date.max)))
    locator = AutoDateLocator(minticks=3, maxticks=9)
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=index.freqstr == "D"))
