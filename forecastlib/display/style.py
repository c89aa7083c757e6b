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
COMBINATION = "#332288"
# The first pattern that a name matches decides its colour.
_COLOURS = (
    (r"\bpublished", PUBLISHED),
    # A hybrid's own label is its two parts, with a plus between them.
    (
        r"hybrid| \+ (rbf|backprop|ffnn|regression|arima|ets|theta|average of)\b",
        "#CC79A7",
    ),
    (r"rbf", "#009E73"),
    (r"regression", "#56B4E9"),
    (r"backprop|ffnn|network|sigmoid|tanh|relu", "#E69F00"),
    (r"(\b|_)s?arima|\bar\b", "#0072B2"),
    (r"\bets\b|theta", "#56B4E9"),
    (r"seasonal curve", "#882255"),
    # "Global mean temperature" names a series, and no method.
    (r"no change|drift|\btrend|^mean\b|\bmean($|,| \[)", GREY),
    (r"combination|recommended", COMBINATION),
)


def colour(name: object) -> str:
    """A method's colour, from its name or its label. Anything else is drawn in ink."""
    average = re.match(r"Average of \d+: (.*)", str(name))
    if average:
        shades = {colour(member) for member in average[1].split("; ")}
        if len(shades) > 1:
            return COMBINATION
    for pattern, shade in _COLOURS:
        if re.search(pattern, str(name), re.IGNORECASE):
            return shade
    return INK


def literal(text: object) -> str:
    """Stop Matplotlib from reading dollar signs in a user's text as mathematics."""
    return str(text).replace("$", r"\$")


def legend(axes: Any, title: str | None = None) -> None:
    """Put the key beside the plot, where it cannot hide data."""
    axes.legend(
        loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9, title=title
    )


def add_title(figure: Any, title: str) -> None:
    figure.suptitle(
        literal(textwrap.fill(title, 88)),
        x=0.01,
        ha="left",
        fontsize=11,
        fontweight="bold",
    )


def positions(index: pd.Index) -> Any:
    """Where each label lies on an axis. Dates become NumPy's days, since an older pandas's end in the year 2262."""
    return (
        index.asfreq("D", "start").asi8.astype("datetime64[D]")
        if has_dates(index)
        else index
    )


def time_axis(axes: Any, index: pd.Index) -> None:
    """Mark an axis on which the `positions` of `index` have been drawn."""
    if not has_dates(index):
        axes.xaxis.set_major_locator(
            MaxNLocator(integer=index.dtype.kind == "i", steps=[1, 2, 5, 10])
        )
        return
    axes.set_xlim(np.clip(axes.get_xlim(), date2num(date.min), date2num(date.max)))
    locator = AutoDateLocator(minticks=3, maxticks=9)
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(
        ConciseDateFormatter(locator, show_offset=index.freqstr == "D")
    )
