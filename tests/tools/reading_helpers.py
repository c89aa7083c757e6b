"""What the tests of reading files share: sample tables, and ways to save them."""

import math
from datetime import datetime
from pathlib import Path

import openpyxl
import pandas as pd
import xlwt

from forecastlib.tools.reading import (
    period_label,
)

INPUTS = Path(__file__).parents[1] / "inputs"
MONTHS = (
    "Januari,Februari,Maret,April,Mei,Juni,Juli,Agustus,September,Oktober,November,"
    "Desember"
)


def values(reading):
    return {
        period_label(period): None if math.isnan(value) else value
        for period, value in reading.series.items()
    }


def said(reading):
    return "\n".join(reading.notices)


def daily(start, end, frequency="D", changed=None):
    cells = dict.fromkeys(
        pd.date_range(start, end, freq=frequency).strftime("%Y-%m-%d"), 1
    ) | (changed or {})
    return "date,rain\n" + "".join(
        f"{day},{cell}\n" for day, cell in cells.items() if cell is not None
    )


NAMES = MONTHS.split(",")


def form(year, dry="0", absent="-", months=NAMES):
    """A rain gauge's form, with rain on each 10th: the month's number, in mm."""
    rows = [["Tanggal", *months]]
    for day in range(1, 32):
        lengths = [pd.Period(f"{year}-{month}").days_in_month for month in range(1, 13)]
        rows.append(
            [
                day,
                *(
                    absent if day > n else month if day == 10 else dry
                    for month, n in enumerate(lengths, 1)
                ),
            ]
        )
    return [*rows, ["Hujan (1-15)", *range(1, 13)], ["Hari hujan", *[1] * 12]]


def text_of(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


TWO_YEARS = {
    f"{year}-{month:02}": year % 100 * 20 + month + 0.5
    for year in (2018, 2019)
    for month in range(1, 13)
}
YEAR_ROWS = [
    [year, *(value for key, value in TWO_YEARS.items() if key[:4] == year)]
    for year in ("2018", "2019")
]
YEARS = [["Tahun", "x"], [2018, 1.234], [2019, 2.5]]


def save_xlsx(file, sheets, number_format="General"):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in (
            cell
            for row in sheet.iter_rows()
            for cell in row
            if isinstance(cell.value, float)
        ):
            cell.number_format = number_format
    book.save(file)
    return file


def save_xls(file, sheets, number_format="General"):
    styles = {
        datetime: xlwt.easyxf(num_format_str="DD/MM/YYYY"),
        float: xlwt.easyxf(num_format_str=number_format),
    }
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for i, row in enumerate(rows):
            for j, value in enumerate(row):
                sheet.write(
                    i, j, value, styles.get(type(value), xlwt.Style.default_style)
                )
    book.save(str(file))
    return file
