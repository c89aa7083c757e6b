"""The grid of text that every file becomes, ranges of its cells, and its limits."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from numbers import Real

import pandas as pd

from forecastlib.errors import InputError
from forecastlib.tools.reading.wording import quoted

MAX_ROWS = 200_000
MAX_COLUMNS = 16_384
MAX_CELLS = 2_000_000

Grid = list[list[str]]
UNSAVED_FORMULA = "#FORMULA"  # stands in a cell whose formula has never been worked out

_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]"
)
_WITH_EXPONENT = re.compile(r"([1-9])[.,](\d+)[eE]\+?(\d{1,3})")


class StoredNumber(str):
    """A number that a workbook stores as one, so its decimal mark is not in doubt."""


@dataclass(frozen=True)
class Sheet:
    """A grid, and where it comes from.

    A text file and a DataFrame are one sheet each.
    """

    grid: Grid
    separator: str = ""
    name: str = ""
    file_name: str = ""
    is_joined: bool = False  # other sheets hold the other years or months
    rows_above: int = 0  # if the grid is one of several tables on its sheet


def cell_range(text: str | None) -> tuple[range, range]:
    """The rows and the columns of "B5:M16", "B:M" or "5:16", counted from 0.

    With no text, all of them.
    """
    left = top = right = bottom = None
    if text is not None:
        from openpyxl.utils import range_boundaries

        try:
            left, top, right, bottom = range_boundaries(str(text).replace(" ", ""))
        except ValueError:
            fault = f"{quoted(str(text))} is not a range of cells."
            raise InputError(f"{fault} Name two corners, as in B5:M16.") from None
    if left and right and left > right:
        left, right = right, left
    if top and bottom and top > bottom:
        top, bottom = bottom, top
    rows = range((top or 1) - 1, bottom or MAX_ROWS + 1)
    columns = range((left or 1) - 1, right or MAX_COLUMNS)
    return rows, columns


def as_text(value: object) -> str:
    """The cell for a value that a workbook or a DataFrame stores."""
    if pd.isna(value) is True:
        return ""
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, pd.Period):
        return str(value).rpartition("/")[2]
    if isinstance(value, Real) and not isinstance(value, bool):
        return StoredNumber(str(value).removesuffix(".0"))
    return str(value)


def too_large(what: str) -> InputError:
    return InputError(
        f"it is too large: {what}. Copy just the dates and the values to a new file."
    )


def too_many_rows(filled_row: int) -> InputError:
    return too_large(f"more than {MAX_ROWS:,} rows (row {filled_row:,} is not empty)")


def _without_exponent(text: str) -> str:
    """Write 2.018E+03 as 2018, since MATLAB saves even years and months so.

    2.02E+03 stays as it is: it may be any year from 2015 to 2024, rounded.
    """
    found = _WITH_EXPONENT.fullmatch(text)
    if not found:
        return text
    first_digit, decimals, exponent = found.groups()
    places = int(exponent)
    if len(decimals) < places or decimals[places:].strip("0"):
        return text
    return first_digit + decimals[:places]


def tidy(text: str) -> str:
    """Drop stray spaces and invisible marks; write digits and whole numbers plainly."""
    if isinstance(text, StoredNumber):
        return text
    if not (text.isascii() and text.isprintable()):
        # A raised footnote number must not become a digit of the value.
        text = re.sub(r"(?<=\d)[¹²³⁰-⁹]+", "*", text)
        text = unicodedata.normalize("NFKC", _INVISIBLE.sub("", text))
    return _without_exponent(" ".join(text.split()))


def spread(cells: list[str]) -> list[str]:
    """A merged cell's text is stored only in the first of its cells.

    Give it to the empty ones that follow.
    """
    filled = cells[:1]
    for cell in cells[1:]:
        filled.append(cell or filled[-1])
    return filled


def make_grid(rows: Iterable[Iterable[str]]) -> Grid:
    """Collect tidy rows of equal length, and stop as soon as a limit is passed.

    Empty rows at the bottom and empty columns at the right are no part of the grid.
    """
    grid: Grid = []
    width = 0
    cells_seen = 0
    for number, cells in enumerate(rows, 1):
        row = [tidy(cell) if cell else "" for cell in cells]
        cells_seen += max(len(row), 1)  # so that even empty rows cannot go on for ever
        while row and not row[-1]:
            row.pop()
        if row:
            if number > MAX_ROWS:
                raise too_many_rows(number)
            grid += [[]] * (number - 1 - len(grid))
            grid.append(row)
            width = max(width, len(row))
        if width > MAX_COLUMNS:
            raise too_large(f"more than {MAX_COLUMNS:,} columns")
        if max(cells_seen, width * len(grid)) > MAX_CELLS:
            raise too_large(f"more than {MAX_CELLS:,} cells")
    return [row + [""] * (width - len(row)) for row in grid]
