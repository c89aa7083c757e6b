"""The layouts: the ways in which a table gives each row a date, or a part of one.

To add a layout, write a function like those below and put it in `LAYOUTS`. The tests read the example in its docstring.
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


def _without_workings(days: Numbers, columns: list[Cells]) -> Numbers:
    """After a break, the count may start again only under the months or a year. Otherwise it is someone's workings."""
    kept, is_form = {}, True
    for above, row in pairwise([-1, *days]):
        if row > above + 1 and days[row] <= days.get(above, 31):
            lines = [
                [cells[other] for cells in columns]
                for other in range(above + 1, row + 1)[-7:]
            ]
            is_form = any(map(names_months, lines[:-1])) or any(
                re.search(YEAR, " ".join(line)) for line in lines
            )
        if is_form:
            kept[row] = days[row]
    return kept


def days_beside_months(columns: list[Cells], written: Axis | None) -> Axis | None:
    """A row for each day and a column for each month, named or numbered: the rain gauge's form.

    Tahun 2018
    Tanggal | Jan | Feb
    1       | 0   | 12.5
    2       | 4.5 | 0
    """
    filled = [column for column, cells in enumerate(columns) if any(cells)]
    for column in filled[:5]:
        days = _without_workings(small_numbers(columns[column], 31), columns)
        rows_above = range(min(days, default=0))[-4:]
        if not counts(days) or not any(
            names_months([cells[row] for cells in columns]) for row in rows_above
        ):
            continue
        # With no heading, 31 numbered rows are days only if nothing else names them, as with 31 districts or years.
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
    if found := headed_numbers(columns, TIME_WORDS["month"], 12):
        return Axis(
            {row: Stamp(month=number) for row, number in found[1].items()}, [found[0]]
        )
    if found := headed_numbers(columns, TIME_WORDS["quarter"], 4):
        return Axis(
            {row: Stamp(quarter=number) for row, number in found[1].items()}, [found[0]]
        )
    return None


def numbers_under_years(columns: list[Cells], written: Axis | None) -> Axis | None:
    """In the first column, each year has a row of its own, above its numbered months or quarters.

    Year / Month | Index
    2018         | 586
    11           | 576
    12           | 586
    2019         | 594
    1            | 594
    """
    column = next(
        (column for column, cells in enumerate(columns[:-1]) if any(cells)), 0
    )
    years = {
        row for row, stamp in stamps_in(columns[column]).items() if stamp.unit == "Y"
    }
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
    are_quarters = max(numbers.values()) == 4 < len(numbers)
    return Axis(
        {
            row: Stamp(quarter=n) if are_quarters else Stamp(month=n)
            for row, n in numbers.items()
        },
        [column],
    )


def year_and_day_of_year(columns: list[Cells], written: Axis | None) -> Axis | None:
    """The year, and the day of the year, as NASA POWER has them.

    YEAR | DOY | T2M
    2019 | 365 | 27.7
    2020 | 1   | 26.3
    2020 | 2   | 26.9
    """
    if not (
        written
        and written.repeats
        and (found := headed_numbers(columns, "doy|day.?of.?year", 366))
    ):
        return None
    column, days = found
    stamps = {
        row: day_of_year(stamp.year, days[row])
        for row, stamp in written.stamps.items()
        if row in days
    }
    return Axis(stamps, [column, *written.columns]) if stamps else None


def years_then_a_count(columns: list[Cells], written: Axis | None) -> Axis | None:
    """No header, but each year is repeated and the next column counts to 12 (months) or to 4 (quarters).

    1990 | 11 | 352.8
    1990 | 12 | 354.2
    1991 | 1  | 354.7
    """
    numbers = (
        count_after(columns, written, 12, "(period|bulan|month).*") if written else {}
    )
    if not written or (largest := max(numbers.values(), default=0)) not in (12, 4):
        return None
    parts = {
        row: Stamp(month=n) if largest == 12 else Stamp(quarter=n)
        for row, n in numbers.items()
    }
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
    """Whether the numbers have a heading of their own, as "Wilayah" is beside "Tahun"."""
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
        # Where each has a name beside it, they merely number the sectors or the regions.
        names = (
            {cells[row] for row in numbers}
            for cells in columns
            if cells is not columns[column]
        )
        if any(len(texts) >= 4 and all(map(_is_name, texts)) for texts in names):
            continue
        bare = Axis(
            {row: Stamp(quarter=number) for row, number in numbers.items()}, [column]
        )
        axis = add_years(bare, columns)
        if not _count_to_four(list(axis.stamps.values())) or _has_another_heading(
            axis, columns
        ):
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
    has_heading = any(is_headed(cells, TIME_HEADING.pattern) for cells in columns)
    # Prices such as 1850, 1851, 1852 with nothing beside them are not years.
    others = (
        cells
        for column, cells in enumerate(columns)
        if written and column not in written.columns
    )
    return (
        written
        if has_heading or any(is_number(cell) for cells in others for cell in cells)
        else None
    )


# The first that fits is used. Each gets the columns, and the best column of dates that are written out.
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
    """With no dates down the side, a header that counts to 12 over named rows is one of months.

    Tahun 2018
    Wilayah | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9 | 10 | 11 | 12
    Bogor   | 9 | 8 | 8 | 6 | 5 | 2 | 0 | 1 | 3 | 5  | 7  | 8
    """
    top = next((row for row, cells in enumerate(grid) if any(cells)), 0)
    for row, (cells, below) in enumerate(pairwise(grid[top : top + 60]), top):
        months = small_numbers(tuple(cells), 12)
        if (
            months
            and list(months.values()) == list(range(1, 13)) * (len(months) // 12)
            and any(below[: min(months)])
        ):
            axis = Axis(
                {column: Stamp(month=month) for column, month in months.items()}, [row]
            )
            return add_years(axis, [tuple(cells) for cells in grid])
    return None


def _gives_years(
    column: int, cells: Cells, years: dict[int, Stamp], axis: Axis
) -> bool:
    """Whether the years found in a column are those of the dated rows."""
    beside = [row for row in axis.stamps if cells[row] and column not in axis.columns]
    if (
        not beside
    ):  # each has a row to itself, above its months; but above a form, it is the title
        return column <= axis.columns[0] and not axis.sample.lacks_month
    if (
        min(axis.stamps) - 1 in years
    ):  # a year heads the column, so it holds that year's values
        return False
    if is_headed(cells, TIME_WORDS["year"]):
        return any(row in years for row in beside)
    return (
        all(row in years for row in beside)
        and len({years[row] for row in beside}) <= len(axis.stamps) / 4 + 1
    )


def add_years(axis: Axis, columns: list[Cells]) -> Axis:
    """Years in a column of their own. Each may be written only once, beside its first month or above it.

    Tahun | Bulan    | Hujan
    2018  | November | 170.5
          | Desember | 265
    2019  | Januari  | 401
    """
    for column, cells in enumerate(columns):
        found = {
            row: stamp for row, stamp in stamps_in(cells).items() if stamp.unit == "Y"
        }
        if found and _gives_years(column, cells, found, axis):
            stamps, year = {}, Stamp()
            for row in range(len(cells)):
                # Text that is no year ends the run, so a mistyped year cannot inherit the one above it.
                is_mistyped = (
                    cells[row] and row in axis.stamps and column not in axis.columns
                )
                year = found.get(row, Stamp() if is_mistyped else year)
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
    column, days = headed_numbers(columns, TIME_WORDS["day"], 31) or (
        max(axis.columns) + 1,
        unheaded,
    )
    if len(set(axis.stamps.values())) == len(
        days
    ):  # one row a month: "hari" counts days, as in days of rain
        return axis
    stamps, month = {}, None
    for row, label in enumerate(columns[axis.columns[0]]):
        month = axis.stamps.get(row) if label else month
        if month and row in days:
            stamps[row] = month._replace(day=days[row])
    return Axis(stamps, [column, *axis.columns]) if stamps else axis


def find_axis(grid: Grid, month: Stamp | None = None) -> Axis | None:
    """Return the dates that run down the grid, if any do. `month` is for a sheet that holds just one."""
    columns = list(zip(*grid, strict=True))
    written = best_written_dates(columns)
    axis = next(filter(None, (layout(columns, written) for layout in LAYOUTS)), None)
    if not axis and month and (found := headed_numbers(columns, TIME_WORDS["day"], 31)):
        axis = Axis(
            {row: month._replace(day=day) for row, day in found[1].items()}, [found[0]]
        )
    if not axis:
        return None
    if not axis.sample.year:
        axis = add_years(axis, columns)
    if axis.sample.unit == "M":
        axis = add_days(axis, columns)

    # A date that stands alone above or below the table, such as that of the download, is not one of its rows.
    rows = list(axis.stamps)
    for end, neighbour in (
        ((rows[0], rows[1]), (rows[-1], rows[-2])) if len(rows) > 2 else ()
    ):
        if abs(end - neighbour) > 1 and sum(map(bool, grid[end])) == 1:
            del axis.stamps[end]
    return axis
