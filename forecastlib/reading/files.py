"""Open a file and tell its format from its content."""

from __future__ import annotations

from pathlib import Path

from forecastlib.errors import InputError
from forecastlib.reading.cells import MAX_FILE_MB, Grid, too_large
from forecastlib.reading.numbers import is_number
from forecastlib.reading.text import decode, split_text
from forecastlib.reading.wording import option
from forecastlib.reading.workbooks import XLS_START, XLSX_START, read_workbook


def _content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise InputError("it is a folder. Name the file inside it.")
        with path.open("rb") as file:
            content = file.read(MAX_FILE_MB * 2**20 + 1)
    except FileNotFoundError:
        raise InputError("there is no such file. Check its folder, its name and its extension.") from None
    except OSError as error:
        raise InputError(f"it cannot be opened ({error.strerror}). Check the name, and close it in Excel.") from None
    if len(content) > MAX_FILE_MB * 2**20:
        raise too_large(f"more than {MAX_FILE_MB} MB")
    return content


def load_grid(
    path: Path, sheet: str | int | None, encoding: str | None, decimal: str | None, notices: list[str]
) -> tuple[Grid, str]:
    """Return the cells of a file, and their separator if the file is text."""
    content = _content(path)
    if content.startswith((XLSX_START, XLS_START)):
        grid, separator = read_workbook(content, sheet, notices), ""
    elif sheet is not None:
        raise InputError(f"it is a text file and has no sheets. Leave out {option('sheet', 'NAME')}.")
    else:
        grid, separator = split_text(decode(content, encoding, notices), decimal)
    if not any(cell.strip(",;") for row in grid for cell in row):
        raise InputError("it is empty. Download or save it again.")
    if len(grid[0]) == 1 and not any(is_number(row[0]) for row in grid):
        # Excel puts whole lines in column A when it opens a CSV file that has another country's separator.
        return split_text("\n".join(row[0] for row in grid), decimal)
    return grid, separator
