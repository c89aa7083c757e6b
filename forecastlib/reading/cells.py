"""The grid of text that every kind of file becomes, and the limits on its size."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

from forecastlib.errors import InputError

MAX_FILE_MB = 20
MAX_UNPACKED_MB = 50
MAX_ROWS = 200_000
MAX_COLUMNS = 16_384
MAX_CELLS = 2_000_000

Grid = list[list[str]]

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")


class StoredNumber(str):
    """A number that a workbook stores as a number, so its decimal mark is not in doubt."""


def too_large(what: str) -> InputError:
    return InputError(f"it is too large: {what}. Copy just the dates and the values to a new file.")


def tidy(text: str) -> str:
    """Drop stray spaces and invisible marks, and turn full-width digits into plain ones."""
    if isinstance(text, StoredNumber):
        return text
    if not (text.isascii() and text.isprintable()):
        # A raised footnote number must not become a digit of the value.
        text = unicodedata.normalize("NFKC", _INVISIBLE.sub("", re.sub(r"(?<=\d)[¹²³⁰-⁹]+", "*", text)))
    return " ".join(text.split())


def make_grid(rows: Iterable[Iterable[str]]) -> Grid:
    """Collect tidy rows of equal length, and stop as soon as a limit is passed."""
    grid: Grid = []
    width = cells_seen = 0
    for cells in rows:
        row = [tidy(cell) if cell else "" for cell in cells]
        cells_seen += len(row)
        while row and not row[-1]:
            row.pop()
        grid.append(row)
        width = max(width, len(row))
        if len(grid) > MAX_ROWS:
            raise too_large(f"more than {MAX_ROWS:,} rows")
        if width > MAX_COLUMNS:
            raise too_large(f"more than {MAX_COLUMNS:,} columns")
        if max(cells_seen, width * len(grid)) > MAX_CELLS:
            raise too_large(f"more than {MAX_CELLS:,} cells")
    return [row + [""] * (width - len(row)) for row in grid]
