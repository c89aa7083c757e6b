"""What particular publishers do that their tables alone do not show."""

from __future__ import annotations

import re

import pandas as pd

from forecastlib.reading.layout import Column

_BMKG_NAMES = {"rr", "tn", "tx", "tavg", "rh_avg", "ss", "ff_x", "ff_avg", "ddd_x"}


def is_from_bmkg(column: Column) -> bool:
    return column.name.lower() in _BMKG_NAMES or bool(re.search(r"ID WMO|BMKG|\b(?:8888|9999) ?[:=]", column.notes))


def correct_for_source(series: pd.Series, column: Column, notices: list[str]) -> pd.Series:
    """Undo the hundredths of a GISS text table, and drop Bank Indonesia's placeholder row."""
    if "in 0.01 degrees" in column.notes.lower() and (series.dropna() % 1 == 0).all():
        notices.append("The file is in hundredths of a degree, so the values are divided by 100.")
        return series / 100
    if "infla" in column.name.lower() and str(series.index[0]) == "2002-12" and series.iloc[0] == 0:
        notices.append("Dropped 2002-12: its 0 % is Bank Indonesia's placeholder, not a measurement.")
        return series.iloc[1:]
    return series
