"""Write a random series in each layout, and read it back.

The encoding, the separator and the spelling are random too.
"""

import csv
import random

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reading_helpers import MONTHS, save_xls, save_xlsx

from forecastlib.errors import InputError
from forecastlib.tools.reading import read_file

MONTH_SPELLINGS = [
    MONTHS.split(","),
    [
        "JAN",
        "FEB",
        "MAR",
        "APR",
        "MAY",
        "JUN",
        "JUL",
        "AUG",
        "SEP",
        "OCT",
        "NOV",
        "DEC",
    ],
    list(range(1, 13)),
]
DAY_SPELLINGS = [
    "%Y-%m-%d",
    "%d/%m/%Y",
    "%m/%d/%Y",
    "%d-%b-%y",
    "%d/ %m/ %Y",
    "%d/%m/%Y 16.00.00",
    "%Y%m%d",
    "serial",
]
LAYOUTS = []


def layout(frequency, years=(2, 5), name="data", **options):
    """Register a writer. It returns rows, or rows by sheet."""
    return lambda write: LAYOUTS.append(
        pytest.param(write, frequency, years, name, options, id=write.__name__)
    )


class Style:
    def __init__(self, chance):
        self.months = chance.choice(MONTH_SPELLINGS)
        self.days = chance.choice(DAY_SPELLINGS)
        self.no_such_day = chance.choice(["", "-", 0])

    def month(self, period):
        return self.months[period.month - 1]

    def day(self, period):
        day = period.to_timestamp()
        return (
            (day - pd.Timestamp("1899-12-30")).days
            if self.days == "serial"
            else day.strftime(self.days)
        )


def by_year(y):
    return [(int(year), part) for year, part in y.groupby(y.index.year)]


def form(y, style):
    cells = {(day.day, day.month): value for day, value in y.items()}
    rows = [
        [day, *(cells.get((day, month), style.no_such_day) for month in range(1, 13))]
        for day in range(1, 32)
    ]
    return [["Tanggal", *style.months], *rows, ["Hari hujan", *[9] * 12]]


@layout("D", years=(1, 1))
def dates_down(y, style):
    return [
        ["Tanggal", "Suhu °C"],
        *([style.day(day), value] for day, value in y.items()),
    ]


@layout("M", column="Beras")
def dates_across(y, style):
    style.days = "%d/ %m/ %Y"
    days = [style.day(month.asfreq("D", "end")) for month in y.index]
    return [
        ["No", "Komoditas (Rp)", *days],
        ["I", "Beras", *y],
        ["II", "Gula", *(y + 1)],
    ]


@layout("D", years=(1, 1))
def three_header_rows(y, style):
    header = [
        ["Price", "Close", "Open"],
        ["Ticker", "AB.JK", "AB.JK"],
        ["Date", "", ""],
    ]
    return header + [[style.day(day), value, 1.5] for day, value in y.items()]


@layout("M")
def year_and_month(y, style):
    return [
        ["Tahun", "Bulan", "x"],
        *([p.year if p.month == 1 else "", style.month(p), v] for p, v in y.items()),
    ]


@layout("M", column="Index")
def months_under_year_rows(y, style):
    rows = [
        row for year, part in by_year(y) for row in ([year, 1.5], *enumerate(part, 1))
    ]
    return [["Year / Month", "Index"], *rows]


@layout("Q")
def quarters_under_year_rows(y, style):
    return [
        ["Periode", "PDB"],
        *(
            row
            for year, part in by_year(y)
            for row in ([year, ""], *enumerate(part, 1))
        ),
    ]


@layout("M", monthly="mean")
def twice_in_some_months(y, style):
    days = [
        (month.asfreq("D", "start") + day, value)
        for month, value in y.items()
        for day in (13, 24)[: month.month]
    ]
    return [
        ["Tanggal", "Suku bunga"],
        *([style.day(day), value] for day, value in days[:2] + days[3:]),
    ]


@layout("D", years=(1, 2))
def forms_with_workings(y, style):
    workings = [[day, *[1] * 12] for day in range(1, 9)]
    return {str(year): [*form(part, style), [], *workings] for year, part in by_year(y)}


@layout("M", column=3)
def year_and_month_without_header(y, style):
    return [[month.year, month.month, value, 1.5] for month, value in y.items()]


@layout("Q")
def year_and_quarter_without_header(y, style):
    return [[quarter.year, quarter.quarter, value] for quarter, value in y.items()]


@layout("D", years=(1, 2))
def year_month_day_without_header(y, style):
    return [[day.year, day.month, day.day, value] for day, value in y.items()]


@layout("D", years=(1, 2))
def year_and_day_of_year(y, style):
    return [
        ["-END HEADER-"],
        ["YEAR", "DOY", "T2M"],
        *([day.year, day.day_of_year, v] for day, v in y.items()),
    ]


@layout("M", years=(1, 5))
def years_by_months(y, style):
    return [
        ["Tahun", *style.months, "Jumlah"],
        *([year, *part, 1.5] for year, part in by_year(y)),
    ]


@layout("M")
def months_by_years(y, style):
    return list(
        zip(
            ["Bulan", *style.months],
            *([year, *part] for year, part in by_year(y)),
            strict=True,
        )
    )


@layout("D", years=(1, 2))
def months_by_days(y, style):
    rows = [
        [m.year, style.month(m), *part, *[""] * (31 - len(part))]
        for m, part in y.groupby(y.index.asfreq("M"))
    ]
    return [["Tahun", "Bulan", *range(1, 32)], *rows]


@layout("D", years=(1, 1), column="Cirébon")
def stacked_regions(y, style):
    rows = [
        [name, style.day(day), v + more]
        for name, more in (("Bogor", 1), ("Cirébon", 0))
        for day, v in y.items()
    ]
    return [["Wilayah", "Tanggal", "Jumlah"], *rows]


@layout("M", column="T2M")
def stacked_parameters(y, style):
    rows = [
        [name, year, *(part + more), 1.5]
        for name, more in (("RH", 1), ("T2M", 0))
        for year, part in by_year(y)
    ]
    return [["-END HEADER-"], ["PARAMETER", "YEAR", *style.months, "ANN"], *rows]


@layout("M", years=(1, 1), name="Wisatawan, {year}", column="Bogor")
def year_in_the_file_name(y, style):
    return [
        ["Wilayah", *style.months, "Tahunan"],
        ["Bogor", *y, 1.5],
        ["Garut", *(y + 1), 1.5],
    ]


@layout("D", years=(1, 3))
def forms_under_titles(y, style):
    return [
        row
        for year, part in by_year(y)
        for row in (["Tahun", ":", year], [], *form(part, style), [])
    ]


@layout("D", years=(1, 3))
def a_form_on_each_sheet(y, style):
    return {str(year): form(part, style) for year, part in by_year(y)}


def save(rows, file, chance):
    if isinstance(rows, dict) or chance.random() < 0.25:
        return chance.choice([save_xlsx, save_xls])(
            file, rows if isinstance(rows, dict) else {"Data": rows}
        )
    separator, mark = chance.choice([",.", ",,", ";,", ";.", "\t.", "\t,", "|."])
    with file.open(
        "w",
        encoding=chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
        newline="",
    ) as text:
        cells = (
            [
                str(cell).replace(".", mark) if isinstance(cell, float) else cell
                for cell in row
            ]
            for row in rows
        )
        csv.writer(text, delimiter=separator).writerows(cells)
    return file


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("write", "frequency", "years", "name", "options"), LAYOUTS)
def test_what_is_written_is_read_back(
    tmp_path, write, frequency, years, name, options, seed
):
    chance = random.Random(f"{write.__name__} {seed}")
    year = chance.randrange(1960, 2030)
    index = pd.period_range(
        f"{year}-01-01",
        f"{year + chance.randint(*years) - 1}-12-31",
        freq=frequency,
        name="date",
    )
    largest = chance.choice([10, 400, 3000])
    y = pd.Series([round(chance.uniform(0, largest), 2) for _ in index], index)
    file = save(
        write(y, Style(chance)), tmp_path / f"{name.format(year=year)}.csv", chance
    )
    pd.testing.assert_series_equal(
        read_file(file, **options).series, y, check_names=False, check_exact=True
    )


# Awkward on purpose: 1.234 may be thousands, 2018 a year, and 1 to 12 months.
VALUES = st.integers(-(10**7), 10**7).map(lambda n: n / 1000) | st.sampled_from(
    [0.0, 1.0, 12.0, 1.234, 2018.0, 0.5]
)


@pytest.mark.parametrize(("write", "frequency", "years", "name", "options"), LAYOUTS)
@settings(max_examples=6, derandomize=True, deadline=None, database=None)
@given(
    chance=st.randoms(use_true_random=False),
    year=st.integers(1960, 2030),
    values=st.lists(VALUES, min_size=1),
)
def test_any_series_reads_back_equal_or_is_refused(
    tmp_path_factory, write, frequency, years, name, options, chance, year, values
):
    index = pd.period_range(
        f"{year}-01-01", f"{year + years[0] - 1}-12-31", freq=frequency, name="date"
    )
    y = pd.Series((values * len(index))[: len(index)], index)
    file = save(
        write(y, Style(chance)),
        tmp_path_factory.mktemp("any") / f"{name.format(year=year)}.csv",
        chance,
    )
    try:
        series = read_file(file, missing="none", **options).series
    except InputError:
        return
    pd.testing.assert_series_equal(series, y, check_names=False, check_exact=True)
