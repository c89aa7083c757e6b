"""One look for every figure.

Each method has a colour, from Okabe and Ito's palette for colour-blind readers.
"""

import re
import textwrap
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter, date2num
from matplotlib.ticker import MaxNLocator

from forecastlib.series.dates import has_dates

INK = "#1a1a1a"
GREY = "#777777"
PALE = "#c8c8c8"
PUBLISHED = "#D55E00"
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
    """A method's colour, from its name or its label. Anything else is in ink."""
    average = re.match(r"Average of \d+: (.*)", str(name))
    if average:
        members = average[1].split("; ")
        shades = {colour(member) for member in members}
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
    """Put a title at the top left of the figure, on several lines if it is long."""
    text = literal(textwrap.fill(title, 88))
    figure.suptitle(text, x=0.01, ha="left", fontsize=11, fontweight="bold")


def positions(index: pd.Index) -> Any:
    """Where each label lies on an axis: a number at itself, a period at its start."""
    if not has_dates(index):
        return index
    first_days = index.asfreq("D", "start")
    # NumPy's days, since an older pandas's dates end in the year 2262.
    return first_days.asi8.astype("datetime64[D]")


def time_axis(axes: Any, index: pd.Index) -> None:
    """Mark an axis on which the `positions` of `index` have been drawn."""
    if not has_dates(index):
        is_whole = index.dtype.kind == "i"
        axes.xaxis.set_major_locator(MaxNLocator(integer=is_whole, steps=[1, 2, 5, 10]))
        return
    # The margins must not reach beyond the years 1 to 9999, where dates end.
    limits = np.clip(axes.get_xlim(), date2num(date.min), date2num(date.max))
    axes.set_xlim(limits)
    locator = AutoDateLocator(minticks=3, maxticks=9)
    is_daily = index.freqstr == "D"
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=is_daily))
