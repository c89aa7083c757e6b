"""Excel workbooks, new (.xlsx) and old (.xls)."""

from __future__ import annotations

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import closing
from datetime import date
from decimal import Decimal
from typing import Any

from forecastlib.errors import InputError
from forecastlib.reading.cells import MAX_CELLS, MAX_UNPACKED_MB, Grid, StoredNumber, make_grid, too_large
from forecastlib.reading.numbers import is_number
from forecastlib.reading.wording import listed, option, quoted

XLSX_START, XLS_START = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"

Sheets = dict[str, Iterable[Iterable[str]]]


def _as_text(value: object, number_format: str | None) -> str:
    if isinstance(value, date):
        return value.isoformat()[:10]
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    if number_format and "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        value = float(Decimal(repr(value)) * 100)  # Excel shows 0.0347 as 3.47%, and saves it so in a CSV file
    return StoredNumber(repr(value).removesuffix(".0"))


def _choose(sheets: Sheets, wanted: str | int | None, notices: list[str]) -> Grid:
    names = list(sheets)
    choices = f"{listed(map(quoted, names))}. Pick one with {option('sheet', 'NAME')}."
    if wanted is not None:
        by_number = {str(number): name for number, name in enumerate(names, 1)}
        name = (by_number | {name.strip().casefold(): name for name in names}).get(str(wanted).strip().casefold())
        if name is None:
            raise InputError(f"it has no sheet {quoted(str(wanted))}, only {choices}")
        return make_grid(sheets[name])
    chosen: Grid = []
    has_numbers = False
    size = 0
    for name in names:
        grid = make_grid(sheets[name])
        size += sum(len(row) + 1 for row in grid)
        if size > MAX_CELLS:
            raise too_large(f"more than {MAX_CELLS:,} cells")
        if sum(is_number(cell) for row in grid[:1000] for cell in row) >= 3:
            if has_numbers:
                raise InputError(f"more than one sheet has numbers. Its sheets are {choices}")
            chosen, has_numbers = grid, True
            if len(names) > 1:
                notices.append(f"The sheet is {quoted(name)}. The others have no table of numbers.")
        elif not any(map(any, chosen)):
            chosen = grid
    return chosen


def _xlsx_rows(sheet: Any) -> Iterator[Iterable[str]]:
    sheet.reset_dimensions()  # the size that a sheet declares is often wrong, and can be enormous
    for row in sheet.iter_rows():
        yield ["" if cell.value is None else _as_text(cell.value, cell.number_format) for cell in row]


def _read_xlsx(content: bytes, sheet: str | int | None, notices: list[str]) -> Grid:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than the size that a member declares.
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MB * 2**20:
            raise too_large(f"it unpacks to more than {MAX_UNPACKED_MB} MB")
        if not any(re.search(r"workbook\d*\.xml$", name) for name in archive.namelist()):
            raise InputError(
                "it is a zip archive or a document, not an Excel workbook. Save the table as CSV or .xlsx."
            )
    with warnings.catch_warnings():
        # These are about styles and features that openpyxl could not save again, and nothing is saved here.
        warnings.filterwarnings("ignore", ".*(no default style|no stylesheet|not supported)", UserWarning, "openpyxl")
        with closing(openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)) as book:
            return _choose({page.title: _xlsx_rows(page) for page in book.worksheets}, sheet, notices)


def _read_xls(content: bytes, sheet: str | int | None, notices: list[str]) -> Grid:
    import xlrd

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return _as_text(xlrd.xldate_as_datetime(cell.value, book.datemode), None)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        return _as_text(
            bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value, style and style.format_str
        )

    def rows(name: str) -> Iterator[Iterable[str]]:
        yield from (map(text, row) for row in book.sheet_by_name(name).get_rows())

    with xlrd.open_workbook(
        file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    ) as book:
        return _choose({name: rows(name) for name in book.sheet_names()}, sheet, notices)


def read_workbook(content: bytes, sheet: str | int | None, notices: list[str]) -> Grid:
    """Return the cells of the sheet that is asked for, or of the only one with numbers."""
    read = _read_xls if content.startswith(XLS_START) else _read_xlsx
    try:
        return read(content, sheet, notices)
    except InputError:
        raise
    except Exception as error:  # both libraries fail on a damaged file with errors of almost any type
        raise InputError(
            "it is not a workbook that can be opened: it may be damaged or have a password. "
            "Download it again, or open it in Excel and save a copy as .xlsx."
        ) from error
