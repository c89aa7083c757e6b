"""The layouts: the ways in which a table gives each row a date, or a part of one.

To add a layout, write a function like those below and put it in `LAYOUTS`. The tests
read the example in its docstring.
"""

import re
from itertools import pairwise

from forecastlib.tools.reading.axis import (
    Axis,
    Cells,
    Numbers,
    best_written_dates,
    count_after,
    counts,
    headed_numbers,
    is_headed,
    small_numbers,
    stamps_in,
)
from forecastlib.tools.reading.cells import Grid
from forecastlib.tools.reading.dates import YEAR, Stamp, day_of_year
from forecastlib.tools.reading.headings import TIME_HEADING, TIME_WORDS, names_months
from forecastlib.tools.reading.numbers import is_number, is_text

_QUARTERLY = re.compile(r"triwulan|kuartal|kwartal|quarter|\btw\b", re.IGNORECASE)
_ALSO_IN_FOURS = re.compile(
    r"\b(?:gol(?:ongan)?|kelas|class|grade|eselon|minggu|pekan|week)\b", re.IGNORECASE
)


def _row(columns: list[Cells], row: int) -> list[str]:
    return [cells[row] for cells in columns]


def _years_by_row(cells: Cells) -> dict[int, Stamp]:
    stamps = stamps_in(cells)
    return {row: stamp for row, stamp in stamps.items() if stamp.unit == "Y"}


def _without_workings(days: Numbers, columns: list[Cells]) -> Numbers:
    """The days that belong to a form.

    After a break, the count may start again only under the months or a year. Otherwise
    it is someone's workings.
    """
    kept = {}
    is_form = True
    for above, row in pairwise([-1, *days]):
        if row > above + 1 and days[row] <= days.get(above, 31):
            last_rows = range(above + 1, row + 1)[-7:]
            lines = [_row(columns, other) for other in last_rows]
            has_year = any(re.search(YEAR, " ".join(line)) for line in lines)
            is_form = has_year or any(map(names_months, lines[:-1]))
        if is_form:
            kept[row] = days[row]
    return kept


def days_beside_months(columns: list[Cells], written: Axis | None) -> Axis | None:
    """The rain gauge's form: days down the side, named or numbered months across.

    Tahun 2018
    Tanggal | Jan | Feb
    1       | 0   | 12.5
    2       | 4.5 | 0
    """
    filled = [column for column, cells in enumerate(columns) if any(cells)]
    for column in filled[:5]:
        days = _without_workings(small_numbers(columns[column], 31), columns)
        rows_above = range(min(days, default=0))[-4:]
        if not counts(days):
            continue
        if not any(names_months(_row(columns, row)) for row in rows_above):
            continue
        # With no heading, 31 numbered rows are days only if nothing else names them, as
        # with 31 districts or years.
        has_names = any(all(is_text(cells[row]) for row in days) for cells in columns)
        has_dates = written and days.keys() & written.stamps.keys()
        is_bare_form = len(set(days.values())) == 31 and not (has_names or has_dates)
        if is_bare_form or is_headed(columns[column], TIME_WORDS["day"] + "|date"):
            return Axis({row: Stamp(day=day) for row, day in days.items()}, [column])
    return None


def written_dates(columns: list[Cells], written: Axis | None) -> Axis | None:
    """Days, months or quarters written out in one column, with or without their years.

    Periode       | Inflasi
    Desember 2018 | 3,13
    Januari 2019  | 2,82
    """
    return written if written and written.sample.unit != "Y" else None


def numbered_months(columns: list[Cells], written: Axis | None) -> Axis | None:
    """Months or quarters as numbers. Only the heading tells them from values.

    Tahun | Bulan | Hujan
    2018  | 12    | 265
    2019  | 1     | 401
    """
    found = headed_numbers(columns, TIME_WORDS["month"], 12)
    if found:
        column, months = found
        return Axis({row: Stamp(month=n) for row, n in months.items()}, [column])
    found = headed_numbers(columns, TIME_WORDS["quarter"], 4)
    if found:
        column, quarters = found
        return Axis({row: Stamp(quarter=n) for row, n in quarters.items()}, [column])
    return None


def numbers_under_years(columns: list[Cells], written: Axis | None) -> Axis | None:
    """Each year has a row in the first column, above numbered months or quarters.

    Year / Month | Index
    2018         | 586
    11           | 576
    12           | 586
    2019         | 594
    1            | 594
    """
    filled = [column for column, cells in enumerate(columns[:-1]) if any(cells)]
    column = min(filled, default=0)
    years = set(_years_by_row(columns[column]))
    rest = tuple(
        "" if row in years else cell for row, cell in enumerate(columns[column])
    )
    numbers = small_numbers(rest, 12) or small_numbers(rest, 4)
    if (
        len(columns) < 2
        or not counts(numbers)
        or not years & {min(numbers) - 1, min(numbers) - 2}
    ):
        return None
    are_quarters = max(numbers.values()) == 4 and len(numbers) > 4
    if are_quarters:
        return Axis({row: Stamp(quarter=n) for row, n in numbers.items()}, [column])
    return Axis({row: Stamp(month=n) for row, n in numbers.items()}, [column])


def year_and_day_of_year(columns: list[Cells], written: Axis | None) -> Axis | None:
    """The year, and the day of the year, as NASA POWER has them.

    YEAR | DOY | T2M
    2019 | 365 | 27.7
    2020 | 1   | 26.3
    2020 | 2   | 26.9
    """
    if not (written and written.repeats):
        return None
    found = headed_numbers(columns, "doy|day.?of.?year", 366)
    if not found:
        return None
    column, days = found
    stamps = {
        row: day_of_year(stamp.year, days[row])
        for row, stamp in written.stamps.items()
        if row in days
    }
    return Axis(stamps, [column, *written.columns]) if stamps else None


def years_then_a_count(columns: list[Cells], written: Axis | None) -> Axis | None:
    """No header, but years repeat beside a count to 12 (months) or to 4 (quarters).

    1990 | 11 | 352.8
    1990 | 12 | 354.2
    1991 | 1  | 354.7
    """
    if not written:
        return None
    numbers = count_after(columns, written, 12, "(period|bulan|month).*")
    largest = max(numbers.values(), default=0)
    if largest == 12:
        parts = {row: Stamp(month=n) for row, n in numbers.items()}
    elif largest == 4:
        parts = {row: Stamp(quarter=n) for row, n in numbers.items()}
    else:
        return None
    stamps = {row: written.stamps[row].plus(part) for row, part in parts.items()}
    return Axis(stamps, [written.columns[0] + 1, *written.columns])


def _count_to_four(stamps: list[Stamp]) -> bool:
    """Whether some year has its four quarters in a row, in either order."""
    for start, first in enumerate(stamps):
        four = [(stamp.year, stamp.quarter) for stamp in stamps[start : start + 4]]
        whole_year = [(first.year, quarter) for quarter in (1, 2, 3, 4)]
        if four in (whole_year, whole_year[::-1]):
            return True
    return False


def _is_name(cell: str) -> bool:
    return is_text(cell) and any(map(str.isalpha, cell))


def _has_another_heading(axis: Axis, columns: list[Cells]) -> bool:
    """Whether the numbers have their own heading, as "Wilayah" is beside "Tahun"."""
    above = min(axis.stamps) - 1
    headings = [columns[column][above] for column in axis.columns]
    if above < 0 or len(set(headings)) < 2 or not all(headings):
        return False
    return not (TIME_HEADING.fullmatch(headings[0]) or _QUARTERLY.search(headings[0]))


def unheaded_quarters(columns: list[Cells], written: Axis | None) -> Axis | None:
    """Quarters as I to IV or 1 to 4, with their years or a title to tell what they are.

    Lapangan Usaha | 2021 |     |     |     |       | 2022
                   | I    | II  | III | IV  | Total | I
    Konstruksi     | 145  | 152 | 153 | 161 | 611   | 151
    """
    filled = [column for column, cells in enumerate(columns) if any(cells)]
    for column in filled[:10]:
        numbers = small_numbers(columns[column], 4)
        if (
            len(set(numbers.values())) < 4
            or not counts(numbers)
            or column == filled[-1]
        ):
            continue
        # Where each has a name beside it, they merely number the sectors or the
        # regions.
        names = (
            {cells[row] for row in numbers}
            for cells in columns
            if cells is not columns[column]
        )
        if any(len(texts) >= 4 and all(map(_is_name, texts)) for texts in names):
            continue
        bare = Axis({row: Stamp(quarter=n) for row, n in numbers.items()}, [column])
        axis = add_years(bare, columns)
        if not _count_to_four(list(axis.stamps.values())):
            continue
        if _has_another_heading(axis, columns):
            continue
        words = " ".join(cell for cells in columns for cell in cells if is_text(cell))
        is_roman = not is_number(columns[column][min(numbers)])
        if (
            axis.sample.year
            and not _ALSO_IN_FOURS.search(words)
            and (is_roman or bare.repeats)
        ):
            return axis
        if _QUARTERLY.search(words) and (is_roman or axis.sample.year):
            return axis
    return None


def years(columns: list[Cells], written: Axis | None) -> Axis | None:
    """A row for each year. The headings may add months or quarters.

    Tahun | Jan   | Feb
    2018  | 312.5 | 280
    2019  | 401   | 233.5
    """
    if not written:
        return None
    if any(is_headed(cells, TIME_HEADING.pattern) for cells in columns):
        return written
    # Prices such as 1850, 1851, 1852 with nothing beside them are not years.
    for column, cells in enumerate(columns):
        if column not in written.columns and any(map(is_number, cells)):
            return written
    return None


# The first that fits is used. Each gets the columns, and the best column of dates that
# are written out.
LAYOUTS = (
    days_beside_months,
    written_dates,
    numbered_months,
    numbers_under_years,
    year_and_day_of_year,
    years_then_a_count,
    unheaded_quarters,
    years,
)


def numbered_months_across(grid: Grid) -> Axis | None:
    """Months as a header that counts to 12, over named rows that have no dates.

    Tahun 2018
    Wilayah | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12
    Bogor   | 9 | 8 | 8 | 6 | 5 | 2 | 0 | 1 | 3 | 5  | 7  | 8
    """
    filled = (row for row, cells in enumerate(grid) if any(cells))
    top = next(filled, 0)
    for row, (cells, below) in enumerate(pairwise(grid[top : top + 60]), top):
        months = small_numbers(tuple(cells), 12)
        if (
            months
            and list(months.values()) == list(range(1, 13)) * (len(months) // 12)
            and any(below[: min(months)])
        ):
            stamps = {column: Stamp(month=n) for column, n in months.items()}
            axis = Axis(stamps, [row])
            return add_years(axis, [tuple(cells) for cells in grid])
    return None


def _gives_years(
    column: int, cells: Cells, years: dict[int, Stamp], axis: Axis
) -> bool:
    """Whether the years found in a column are those of the dated rows."""
    beside = [row for row in axis.stamps if cells[row] and column not in axis.columns]
    if not beside:
        # Each has a row to itself, above its months; but above a form, it is the title.
        return column <= axis.columns[0] and not axis.sample.lacks_month
    if min(axis.stamps) - 1 in years:
        return False  # a year heads the column, so it holds that year's values
    if is_headed(cells, TIME_WORDS["year"]):
        return any(row in years for row in beside)
    return (
        all(row in years for row in beside)
        and len({years[row] for row in beside}) <= len(axis.stamps) / 4 + 1
    )


def add_years(axis: Axis, columns: list[Cells]) -> Axis:
    """Years in a column of their own.

    Each may be written only once, beside its first month or above it.

    Tahun | Bulan    | Hujan
    2018  | November | 170.5
          | Desember | 265
    2019  | Januari  | 401
    """
    for column, cells in enumerate(columns):
        found = _years_by_row(cells)
        if found and _gives_years(column, cells, found, axis):
            stamps = {}
            year = Stamp()
            for row in range(len(cells)):
                if row in found:
                    year = found[row]
                elif cells[row] and row in axis.stamps and column not in axis.columns:
                    # Text that is no year ends the run, so a mistyped year cannot
                    # inherit the one above it.
                    year = Stamp()
                if row in axis.stamps:
                    stamps[row] = axis.stamps[row]._replace(
                        year=year.year, split_year=year.split_year
                    )
            return Axis(stamps, [*axis.columns, column])
    return axis


def add_days(axis: Axis, columns: list[Cells]) -> Axis:
    """Day numbers in a column of their own. Each month may be written only once.

    Bulan    | Tanggal | Hujan
    Jan 2018 | 30      | 4.5
             | 31      | 0
    Feb 2018 | 1       | 12
    """
    unheaded = count_after(columns, axis, 31)
    if max(unheaded.values(), default=0) < 28:  # it counts weeks or ten-day periods
        unheaded = {}
    found = headed_numbers(columns, TIME_WORDS["day"], 31)
    if found:
        column, days = found
    else:
        column = max(axis.columns) + 1
        days = unheaded
    if len(set(axis.stamps.values())) == len(days):
        return axis  # one row a month: "hari" counts days, as in days of rain
    stamps = {}
    month = None
    for row, label in enumerate(columns[axis.columns[0]]):
        if label:
            month = axis.stamps.get(row)
        if month and row in days:
            stamps[row] = month._replace(day=days[row])
    return Axis(stamps, [column, *axis.columns]) if stamps else axis


def find_axis(grid: Grid, month: Stamp | None = None) -> Axis | None:
    """Return the dates that run down the grid, if any do.

    `month` is for a sheet that holds just one.
    """
    columns = list(zip(*grid, strict=True))
    written = best_written_dates(columns)
    for layout in LAYOUTS:
        axis = layout(columns, written)
        if axis:
            break
    if not axis and month:
        found = headed_numbers(columns, TIME_WORDS["day"], 31)
        if found:
            column, days = found
            stamps = {row: month._replace(day=day) for row, day in days.items()}
            axis = Axis(stamps, [column])
    if not axis:
        return None
    if not axis.sample.year:
        axis = add_years(axis, columns)
    if axis.sample.unit == "M":
        axis = add_days(axis, columns)

    # A date that stands alone above or below the table, such as that of the download,
    # is not one of its rows.
    rows = list(axis.stamps)
    if len(rows) <= 2:
        return axis
    for end, neighbour in ((rows[0], rows[1]), (rows[-1], rows[-2])):
        if abs(end - neighbour) > 1 and sum(map(bool, grid[end])) == 1:
            del axis.stamps[end]
    return axis
