"""Keeping part of a series: the options start and end."""

import pandas as pd

from forecastlib.errors import InputError
from forecastlib.series.dates import has_dates


def between(series: pd.Series, start: object, end: object) -> pd.Series:
    """The values from `start` to `end`, both included. A year or a month stands for all its dates."""
    index, (first, last) = series.index, (str(label).rpartition("/")[2] for label in series.index[[0, -1]])
    for name, given in (("start", start), ("end", end)):
        if given is not None:
            text = str(given).rpartition("/")[2] if isinstance(given, pd.Period) else str(given)
            try:
                if not text[:4].isdecimal():  # 01/02/2020 would be read month first
                    raise ValueError(text)
                limit = pd.Period(text).asfreq(index.freq, name) if has_dates(index) else int(text)
            except (ValueError, OverflowError):
                raise InputError(f"Write --{name} ({name}= in Python) like {first}, not {text!r}.") from None
            series = series[series.index >= limit if name == "start" else series.index <= limit]
    if series.empty:
        raise InputError(f"No value lies between --start and --end. The series runs from {first} to {last}.")
    return series
