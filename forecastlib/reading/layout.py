"""Find the table in a grid, and the cells of one series in the table."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from forecastlib.errors import InputError
from forecastlib.reading.axis import TIME_HEADING, Axis, find_axis
from forecastlib.reading.cells import Grid
from forecastlib.reading.dates import QUARTERS, YEAR, Stamp, parse_stamp
from forecastlib.reading.numbers import is_missing, is_number
from forecastlib.reading.wording import listed, option, quoted

_TOTAL_OR_NOTE = re.compile(
    r"(?:(?:grand |sub ?)?total|jumlah|jml|sum|rata|rerata|average|avg|mean|tahunan|annual|ma[xk]s?(?:imum)?|"
    r"min(?:imum)?|tertinggi|terendah|highest|lowest|tingkat inflasi|tahun kalender|"
    r"sumber|source|catatan|notes?|keterangan)\b",
    re.IGNORECASE,
)
_ROW_NUMBER = re.compile(r"no\.?|nomor|nomer|no\.? urut|#", re.IGNORECASE)
_LIKE_A_VALUE = re.compile(rf"(?:\w{{1,8}} |\W{{1,2}})?(?!{YEAR}$)\d[\d.,]* ?\S{{0,3}}")
_OPENING = {"open", "pembukaan", "buka"}
_CLOSING = {"close", "price", "last", "close/last", "terakhir", "penutupan", "tutup"}


class Entry(NamedTuple):
    """One value as the file has it: when, the text of its date, its own text, and where it is."""

    stamp: Stamp | None
    label: str
    cell: str
    place: str


@dataclass(frozen=True)
class Column:
    """The cells of one series, and what the rest of the file can tell about them."""

    name: str
    entries: list[Entry]
    neighbours: list[str]
    notes: str
    has_calendar_shape: bool  # a slot for every month of a year, whether or not it has been published


class _Source(NamedTuple):
    """A column of the grid, with the year, month or quarter that its heading adds to each row's stamp."""

    column: int
    part: Stamp | None


class _Table:
    """Dated rows under a header. A table whose dates run across the page is turned on its side first."""

    def __init__(self, grid: Grid, axis: Axis | None, turned: bool) -> None:
        self.grid, self.turned = grid, turned
        self.row_word, self.column_word = ("column", "row") if turned else ("row", "column")
        self.stamps = axis.stamps if axis else {}
        self.time_columns = axis.columns if axis else []
        self.rows = list(self.stamps) or self._undated_rows()
        self.columns = [column for column in range(len(grid[0])) if column not in self.time_columns]
        self.header = self._header_rows()
        self.headings = self._headings()

    def _undated_rows(self) -> list[int]:
        totals = {row for row, cells in enumerate(self.grid) if any(map(_TOTAL_OR_NOTE.match, cells))}
        rows = [row for row, cells in enumerate(self.grid) if any(map(is_number, cells)) and row not in totals]
        if not rows:
            raise InputError("no numbers were found in it. It needs a column of values, with or without dates.")
        # A missing or mistyped value at either end must not pass as a heading or a note.
        marked = {
            row
            for row, cells in enumerate(self.grid)
            if any(cell and (is_missing(cell) or _LIKE_A_VALUE.fullmatch(cell)) for cell in cells)
        }
        first, last = rows[0], rows[-1]
        while first - 1 in marked:
            first -= 1
        while last + 1 in marked:
            last += 1
        # An empty line among bare values is how Excel saves a missing one, so it stays.
        return [row for row in range(first, last + 1) if row not in totals]

    def label(self, row: int) -> str:
        return " ".join(self.grid[row][column] for column in sorted(set(self.time_columns))).strip()

    def _header_rows(self) -> list[int]:
        above = [row for row in range(self.rows[0]) if any(self.grid[row][column] for column in self.columns)]
        above = [row for row in above if not (parse_stamp(self.label(row)) and self._is_total(row))]
        if self.turned:
            return above[-6:]
        header: list[int] = []
        for row in reversed(above[-6:]):
            is_labelled = self.label(row) or not self.time_columns
            top_reached = any(self.label(lower) or not self.time_columns for lower in header)
            if header and (row + 1 != header[0] or (top_reached and is_labelled and not self._names_time(row))):
                break
            header.insert(0, row)
        return header

    def _names_time(self, row: int) -> bool:
        return any(TIME_HEADING.fullmatch(self.grid[row][column]) for column in self.time_columns)

    def _headings(self) -> dict[int, list[str]]:
        # BPS numbers its columns (1), (2), ... on a row of their own.
        lines = [["" if re.fullmatch(r"\(\d+\)", cell) else cell for cell in self.grid[row]] for row in self.header]
        lines = [[line[column] for column in self.columns] for line in lines if any(line)]
        # A heading that is merged over several columns is stored in the first of them.
        for line in lines[:-1]:
            for i in range(1, len(line)):
                line[i] = line[i] or line[i - 1]
        return {column: [line[i] for line in lines if line[i]] for i, column in enumerate(self.columns)}

    def _has_month_numbers(self) -> bool:
        return {"1", "2", "11", "12"} <= {text.lstrip("0") for texts in self.headings.values() for text in texts}

    def _miscounted_rows(self, column: int) -> list[int]:
        """The rows at which a column stops counting up by one."""
        cells = {row: self.grid[row][column].rstrip(".") for row in self.rows if any(self.grid[row])}
        start = 0 if cells[self.rows[0]] == "0" else 1
        return [row for number, (row, cell) in enumerate(cells.items(), start) if cell != str(number)]

    def _is_row_number(self, column: int) -> bool:
        if any(map(_ROW_NUMBER.fullmatch, self.headings[column])):
            return True
        filled = [other for other, cell in enumerate(self.grid[self.rows[0]]) if cell]
        return len(filled) > 1 and column == filled[0] and not self._miscounted_rows(column)

    def _split_heading(self, column: int, month_numbers: bool) -> tuple[Stamp | None, list[str]]:
        """Separate the part of a heading that completes the rows' dates from the part that names a series."""
        texts, stamp = self.headings[column], self.stamps.get(self.rows[-1])
        for i, text in enumerate(texts):
            others = texts[:i] + texts[i + 1 :]
            if stamp and not stamp.year and len(years := re.findall(rf"\b{YEAR}\b", text)) == 1:
                return Stamp(int(years[0])), others + (
                    [] if parse_stamp(text) else [text.replace(years[0], "").strip()]
                )
            if stamp and stamp.unit == "Y":
                if (part := parse_stamp(text)) and not part.year:
                    return part, others
                if text.isalpha() and text.lower() in QUARTERS:
                    return Stamp(quarter=QUARTERS[text.lower()]), others
                if month_numbers and re.fullmatch(r"0?[1-9]|1[0-2]", text):
                    return Stamp(month=int(text)), others
        return None, texts

    def find_series(self) -> dict[str, list[_Source]]:
        """Every series in the table, by name."""
        month_numbers = self._has_month_numbers()
        series: dict[str, list[_Source]] = {}
        for column in self.columns:
            part, texts = self._split_heading(column, month_numbers)
            if part or (
                any(is_number(self.grid[row][column]) for row in self.rows) and not self._is_row_number(column)
            ):
                name = " ".join(text for text in texts if text) or ("value" if part else "")
                if not name or (name in series and not (part and series[name][0].part)):
                    name = f"{name} {self.column_word} {column + 1}".strip()
                series.setdefault(name, []).append(_Source(column, part))
        return series

    def choose(self, series: dict[str, list[_Source]], wanted: str | int | None) -> str:
        """The series that is asked for, or the only one that the file can mean."""
        names = list(series)
        if not names:
            raise InputError(
                f"it has dates from {self.row_word} {self.rows[0] + 1} on, but no numbers beside them. "
                "Check that the values were saved."
            )
        if wanted is None:
            crossed = [name for name in names if series[name][0].part]
            for name in names if crossed and not self.stamps[self.rows[-1]].year else []:
                if name not in crossed and re.search(r"\d", name) and not _TOTAL_OR_NOTE.match(name):
                    place = f"{self.column_word} {series[name][0].column + 1}"
                    raise InputError(f"{place} has values but no year as its heading. Correct it, or delete it.")
            names = [name for name in crossed if not _TOTAL_OR_NOTE.fullmatch(name)] or crossed or names
            lowered = {name.lower() for name in names}
            usual = _CLOSING if lowered & _OPENING else set() if crossed else {"value"}
            matches = [name for name in names if name.lower() in usual] or names
            problem = "it has more than one series:"
        else:
            key = " ".join(str(wanted).casefold().split())
            matches = (
                [name for name in names if name.casefold() == key]
                or [name for name in names if key in map(str.casefold, self.headings[series[name][0].column])]
                or [name for name in names if key == str(series[name][0].column + 1)]
                or [name for name in names if re.search(rf"(?<!\w){re.escape(key)}(?!\w)", name.casefold())]
            )
            problem = f"{quoted(str(wanted))} fits " + ("more than one series:" if matches else "no series. It has")
        if len(matches) != 1:
            raise InputError(
                f"{problem} {listed(map(quoted, matches or names))}. Pick one with {option('column', 'NAME')}."
            )
        return matches[0]

    def _is_total(self, row: int) -> bool:
        """Whether a row is a total or a note, or a year that heads the months below it."""
        stamp = parse_stamp(self.label(row))
        is_year = len(self.time_columns) > 1 and stamp is not None and stamp.unit == "Y"
        return is_year or any(map(_TOTAL_OR_NOTE.match, self.grid[row]))

    def _faulty_date(self, row: int) -> InputError:
        label = self.label(row)
        what = f"{quoted(label)} is not a date like the others" if label else "there is a value but no date"
        return InputError(f"in {self.row_word} {row + 1}, {what}. Correct it, or delete that {self.row_word}.")

    def check_header(self) -> None:
        """A first row of data whose date is mistyped must not pass as part of the header."""
        for row in self.header if self.stamps and not self.turned else []:
            numbers = [cell for column in self.columns if is_number(cell := self.grid[row][column])]
            are_headings = self._has_month_numbers() or all(map(parse_stamp, numbers))
            if row == self.header[-1] and not (are_headings or self._names_time(row) or self._is_total(row)):
                raise self._faulty_date(row)

    def skipped_rows(self, sources: list[_Source]) -> list[int]:
        """Return the rows that are left out, and refuse if one of them looks like data with a faulty date."""
        first, last, used = self.rows[0], self.rows[-1], {*self.rows, *self.header}
        header = [self.grid[row] for row in self.header]
        skipped = [row for row, cells in enumerate(self.grid) if row not in used and any(cells)]
        for row in skipped:
            label = self.label(row)
            has_value = any(is_number(self.grid[row][source.column]) for source in sources)
            like_a_date = bool(re.match(r"\d{1,4}[-/]\d", label))
            if first < row <= last + 1:
                suspect = has_value or like_a_date or (row < last and self._names_time(row))
            else:
                suspect = has_value and (like_a_date or (row > last and bool(re.fullmatch(rf"[^:]*{YEAR}", label))))
            if suspect and self.grid[row] not in header and not self._is_total(row):
                raise self._faulty_date(row)
        return skipped

    def check_undated(self) -> None:
        """Values beside dates that were not understood must not pass as a bare column: they may be newest first."""
        if len(self.rows) == 1:
            raise InputError(f"only {self.row_word} {self.rows[0] + 1} has a value. A series needs at least two.")
        for column in self.columns:
            cells = {row: cell for row in self.rows if (cell := self.grid[row][column])}
            unread = [row for row, cell in cells.items() if re.search(r"\d", cell) and not is_number(cell)]
            if self._is_row_number(column):
                if cells and (wrong := self._miscounted_rows(column)):
                    raise InputError(
                        f"it has no dates, and its numbering breaks at {self.row_word} {wrong[0] + 1}. "
                        "Number the values 1, 2, 3, ... from the oldest, and write - for a missing one."
                    )
            elif cells and (any(map(TIME_HEADING.fullmatch, self.headings[column])) or 2 * len(unread) > len(cells)):
                row = next(iter(unread or cells))
                raise InputError(
                    f"{quoted(cells[row])} in {self.row_word} {row + 1} is not a date that can be read. "
                    "Write dates as 2018-01-31, 2018-01, 2018Q1 or 2018, give them a date format in Excel, "
                    f"or delete that {self.column_word}."
                )

    def check_one_table(self, source: _Source) -> None:
        """Values in a second table, to the right of the first, must not get the dates of the first."""
        cells = self.grid[self.rows[0]]
        for column in range(max(self.time_columns, default=source.column) + 2, source.column):
            stamp = parse_stamp(cells[column])
            is_date = stamp and (stamp.unit != "Y" or any(map(TIME_HEADING.fullmatch, self.headings[column])))
            if is_date and cells[column] not in (cells[time_column] for time_column in self.time_columns):
                raise InputError(
                    f"{self.column_word} {column + 1} starts a second table with its own dates. "
                    "Join the two into one table, or move one to another file."
                )

    def check_no_split_numbers(self) -> None:
        """In a comma-separated file, 312,5 without quotes falls into two cells."""
        named = [column for row in self.header for column, cell in enumerate(self.grid[row]) if cell]
        width = max([*named, *self.time_columns]) + 1 if named else len(self.grid[0])
        for row in self.rows:
            if any(map(is_number, self.grid[row][width:])):
                raise InputError(
                    f"row {row + 1} has more cells than the header, perhaps from a comma inside a number. "
                    "Put such numbers in quotes, or separate the cells with semicolons."
                )

    def entries(self, sources: list[_Source], title_year: int) -> list[Entry]:
        found = []
        for row in self.rows:
            for column, part in sources:
                place = f"{self.row_word} {row + 1}"
                if part:
                    place = f"row {column + 1} {place}" if self.turned else f"{place} column {column + 1}"
                stamp = self.stamps.get(row)
                if stamp and part:
                    stamp = Stamp(
                        stamp.year or part.year, stamp.quarter or part.quarter, stamp.month or part.month, stamp.day
                    )
                if stamp and not (stamp := stamp._replace(year=stamp.year or title_year)).year:
                    raise InputError(f"{quoted(self.label(row))} in {place} has no year. Write the year beside it.")
                found.append(Entry(stamp, self.label(row), self.grid[row][column], place))
        return found


def _find_table(grid: Grid) -> _Table:
    turned = [list(cells) for cells in zip(*grid, strict=True)]
    down = find_axis(grid)
    # Dates across the page cannot outnumber the columns.
    across = find_axis(turned) if not down or len(down.stamps) < len(turned) else None
    if across and down:
        stamp = list(across.stamps.values())[-1]
        if len(across.stamps) <= len(down.stamps) or not stamp.year or stamp.unit == "Y":
            across = None
    if across or (not down and sum(map(any, grid)) == 1):
        return _Table(turned, across, turned=True)
    return _Table(grid, down, turned=False)


def _ranges(rows: list[int]) -> list[str]:
    runs = [[row + 1 for _, row in run] for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0])]
    return [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]


def find_column(grid: Grid, separator: str, wanted: str | int | None, notices: list[str]) -> Column:
    """Pick one series out of a grid, and say what was left out."""
    table = _find_table(grid)
    table.check_header()
    if not table.stamps:
        table.check_undated()
    if separator == "," and not table.turned:
        table.check_no_split_numbers()
    series = table.find_series()
    name = table.choose(series, wanted)
    sources = series[name]
    table.check_one_table(sources[-1])
    skipped = table.skipped_rows(sources)
    notes = " ".join(cell for row in skipped + table.header for cell in table.grid[row] if cell)

    title = " ".join(cell for row in skipped if row < table.rows[0] for cell in table.grid[row])
    title_years = set(re.findall(rf"\b{YEAR}\b", title))
    needs_year = table.stamps and not sources[0].part and not any(stamp.year for stamp in table.stamps.values())
    title_year = int(title_years.pop()) if needs_year and len(title_years) == 1 else 0
    if title_year:
        notices.append(f"The year, {title_year}, is taken from the title.")
    if skipped:
        notices.append(f"Skipped as titles, notes or totals: {table.row_word} {listed(_ranges(skipped))}.")
    if len(series) > 1:
        others = listed(quoted(other) for other in series if other != name)
        notices.append(f"Not read: {others}. To read one of them, use {option('column', 'NAME')}.")
    neighbours = [table.grid[row][column] for row in table.rows for group in series.values() for column, _ in group]
    is_unnamed = not table.headings[sources[0].column]
    entries = table.entries(sources, title_year)
    return Column("value" if is_unnamed else name, entries, neighbours, notes, table.turned or bool(sources[0].part))
