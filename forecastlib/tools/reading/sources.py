"""What particular publishers do that their tables alone do not show."""

import re

import pandas as pd

from forecastlib.tools.reading.entries import Column
from forecastlib.tools.reading.wording import Log

_BMKG_NAMES = {"rr", "tn", "tx", "tavg", "rh_avg", "ss", "ff_x", "ff_avg", "ddd_x"}
_RAIN = re.compile(r"hujan|rain|prec[it]|\b(?:rr|ch|prcp)\b", re.IGNORECASE)
_INDONESIAN = re.compile(
    r"\b(?:tahun|thn|bulan|bln|tanggal|tgl|periode|waktu|harga|jumlah|nilai|rp)\b",
    re.IGNORECASE,
)


def declared_codes(column: Column) -> set[float]:
    """The codes for a missing value: BMKG's, and those that a note about them names."""
    codes = set()
    notes_are_bmkg = re.search(r"ID WMO|BMKG|\b(?:8888|9999) ?[:=]", column.notes)
    if column.labels & _BMKG_NAMES or notes_are_bmkg:
        codes |= {8888.0, 9999.0}
    if "missing" in column.notes.lower():
        codes |= set(map(float, re.findall(r"-99+(?:\.9+)?", column.notes)))
    return codes


def has_three_decimals(column: Column) -> bool:
    """Whether 140.107 is as FRED writes it.

    That is in an English, comma-separated file, in every value, and not round.
    """
    cells = [entry.cell for entry in column.entries if re.search(r"\d", entry.cell)]
    if (
        column.separator != ","
        or _INDONESIAN.search(column.notes)
        or not all("." in cell for cell in cells)
    ):
        return False
    return 2 * sum(cell.endswith("0") for cell in cells) < len(cells)


def is_rain(daily: pd.Series, column: Column) -> bool:
    """Whether daily values are called rain, or come in bursts as rain does."""
    description = column.notes if column.is_form else column.name
    if _RAIN.search(description):
        return True
    return bool(daily.min() >= 0 and not daily.std() < 0.6 * daily.mean())


def correct_for_source(series: pd.Series, column: Column, log: Log) -> pd.Series:
    """Undo a GISS text table's hundredths; drop Bank Indonesia's placeholder row."""
    if "in 0.01 degrees" in column.notes.lower() and (series.dropna() % 1 == 0).all():
        log.note(
            "The file is in hundredths of a degree, so the values are divided by 100."
        )
        return series / 100
    if (
        "infla" in column.name.lower()
        and str(series.index[0]) == "2002-12"
        and series.iloc[0] == 0
    ):
        log.note(
            "Dropped 2002-12: its 0 % is Bank Indonesia's placeholder, "
            "not a measurement."
        )
        return series.iloc[1:]
    return series
