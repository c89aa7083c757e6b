"""Find the columns with dates written out, and those that count months or days."""

import re
from collections import Counter
from itertools import islice, pairwise
from typing import NamedTuple

from forecastlib.tools.reading.dates import (
    MONTHS,
    QUARTERS,
    Stamp,
    are_compact_dates,
    dotted_year,
    number_as_date,
    parse_stamp,
)
from forecastlib.tools.reading.headings import TIME_HEADING, TIME_WORDS
from forecastlib.tools.reading.numbers import is_number, is_text

Cells = tuple[str, ...]  # one column, from top to bottom
Numbers = dict[int, int]  # by row


class Axis(NamedTuple):
    """The stamp of each dated row, and their columns, with the main one first."""

    stamps: dict[int, Stamp]
    columns: list[int]

    @property
    def sample(self) -> Stamp:
        return next(reversed(self.stamps.values()))

    @property
    def repeats(self) -> bool:
        return len(set(self.stamps.values())) < len(self.stamps)


def is_headed(cells: Cells, pattern: str) -> bool:
    """Whether one of the first cells is such a heading.

    It may stand under a long title.
    """
    first = [cell.lower() for cell in islice(filter(None, cells), 60)]
    for position, cell in enumerate(first):
        if re.fullmatch(pattern, cell):
            # With just one month's name under it, "Bulan" is merged over Jan, Feb, ...,
            # and these are January's values.
            return len(MONTHS.keys() & first[position:]) != 1
    return False


def small_numbers(cells: Cells, largest: int) -> Numbers:
    """A column's whole numbers from 1 to `largest`, if it has few other numbers."""
    spellings = {}
    for n in range(1, largest + 1):
        for text in (f"{n}", f"{n:02}", f"{n:03}", f"{n}.0", f"{n}.00"):
            spellings[text] = n
    if largest == 4:
        spellings |= QUARTERS
    numbers = {}
    for row, cell in enumerate(cells):
        text = cell.lower().rstrip("*) ")  # a provisional quarter is IV*
        if text in spellings:
            numbers[row] = spellings[text]
    if len(numbers) > 1 and len(numbers) > 0.8 * sum(map(is_number, cells)):
        return numbers
    return {}


def counts(numbers: Numbers) -> bool:
    """Whether the numbers mostly step by one, apart from repeats and fresh starts."""
    steps = [
        abs(later - earlier)
        for earlier, later in pairwise(numbers.values())
        if later != earlier
    ]
    return 2 * steps.count(1) >= len(steps) > 0


def headed_numbers(
    columns: list[Cells], heading: str, largest: int
) -> tuple[int, Numbers] | None:
    """The first column of small numbers under such a heading, and its numbers."""
    for column, cells in enumerate(columns):
        if is_headed(cells, heading):
            numbers = small_numbers(cells, largest)
            if numbers:
                return column, numbers
    return None


def count_after(
    columns: list[Cells], axis: Axis, largest: int, heading: str = ""
) -> Numbers:
    """The numbers in the column after repeated dates, if it counts.

    It must have either this heading or none.
    """
    column = max(axis.columns) + 1
    first_row = min(axis.stamps)
    if column + 1 >= len(columns) or not axis.repeats:
        return {}
    if first_row:
        above = columns[column][first_row - 1]
        if not re.fullmatch(f"|{heading}", above, re.IGNORECASE):
            return {}
    numbers = {
        row: number
        for row, number in small_numbers(columns[column], largest).items()
        if row in axis.stamps
    }
    return numbers if counts(numbers) else {}


def stamps_in(cells: Cells) -> dict[int, Stamp]:
    """The cells that say something about time.

    Under a heading such as "Date", so do 20180131, 43131 and 2.018.
    """
    is_time = is_headed(cells, TIME_HEADING.pattern + r"|\w+[ _]date|tanggal[ _]\w+")
    is_time = is_time or are_compact_dates(
        cell for cell in cells if cell[:1].isdecimal()
    )
    is_year = is_headed(cells, TIME_WORDS["year"])
    stamps = {}
    for row, cell in enumerate(cells):
        stamp = parse_stamp(cell)
        if not stamp and is_year:
            stamp = dotted_year(cell)
        if not stamp and is_time:
            stamp = number_as_date(cell)
        if stamp:
            stamps[row] = stamp
    return stamps


def _are_years(stamps: dict[int, Stamp], cells: Cells) -> bool:
    """Whether a column's numbers are years, and not values of the same size."""
    steps = [later.year - earlier.year for earlier, later in pairwise(stamps.values())]
    steady_steps = steps.count(0) + max(steps.count(1), steps.count(-1))
    runs_like_years = steady_steps > 0.6 * len(steps)
    are_most_numbers = 2 * len(stamps) > sum(map(is_number, cells))
    if not are_most_numbers:
        return False
    return runs_like_years or is_headed(cells, TIME_HEADING.pattern)


def _column_dates(cells: Cells) -> dict[int, Stamp]:
    """The stamps of a column's commonest kind.

    There are none if they are names or values that merely look like dates.
    """
    stamps = stamps_in(cells)
    # Under "2018 Januari", a bare "Februari" is of 2018 too.
    for row, stamp in stamps.items():
        above = stamps.get(row - 1)
        if (
            above
            and above.unit == "M"
            and not above.short_year
            and stamp == Stamp(month=above.month + 1)
        ):
            stamps[row] = stamp.plus(above)
    kinds = Counter((stamp.unit, bool(stamp.year)) for stamp in stamps.values())
    unit, has_year = max(kinds, key=kinds.__getitem__, default=("", True))
    stamps = {
        row: stamp
        for row, stamp in stamps.items()
        if (stamp.unit, bool(stamp.year)) == (unit, has_year)
    }
    if not has_year:
        is_repeated_header = len(set(stamps.values())) == 1  # the same month each time
        # A few months among many words are codes.
        if is_repeated_header or sum(map(is_text, cells)) > 9 * len(stamps):
            return {}
    if unit == "Y" and not _are_years(stamps, cells):
        return {}
    return stamps


def best_written_dates(columns: list[Cells]) -> Axis | None:
    """Of the columns that are mostly dates, the one with the finest."""
    axes = []
    for column, cells in enumerate(columns):
        stamps = _column_dates(cells)
        if len(stamps) > 1:
            axes.append(Axis(stamps, [column]))
    most = max((len(axis.stamps) for axis in axes), default=0)

    def detail(axis: Axis) -> tuple[bool, int, bool, bool]:
        has_heading = is_headed(columns[axis.columns[0]], TIME_HEADING.pattern)
        return (
            2 * len(axis.stamps) > most,
            "YQMD".index(axis.sample.unit),
            bool(axis.sample.year),
            has_heading,
        )

    return max(axes, key=detail, default=None)
