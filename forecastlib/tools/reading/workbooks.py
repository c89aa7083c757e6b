"""Excel workbooks, new (.xlsx) and old (.xls)."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, nullcontext
from decimal import Decimal
from typing import Any

from forecastlib.errors import InputError
from forecastlib.tools.reading.cells import (
    MAX_CELLS,
    UNSAVED_FORMULA,
    Grid,
    as_text,
    make_grid,
    too_large,
)
from forecastlib.tools.reading.wording import listed, option, quoted

MAX_UNPACKED_MB = 50
XLSX_START = b"PK\x03\x04"
XLS_START = b"\xd0\xcf\x11\xe0"

# Only a cell or a row whose successor states its own place can go without moving that.
_EMPTY_CELL = re.compile(rb'<c r="[^<>]*(?:/>|></c>)(?=<c r=|</row>)')
_EMPTY_ROW = re.compile(rb'<row r="[^<>]*(?:/>|></row>)(?=<row r=|</sheetData>)')

Sheets = Mapping[str, Iterable[Iterable[str]]]
NamedGrids = list[tuple[str, Grid]]


def _as_shown(value: object, number_format: str | None) -> str:
    if (
        type(value) in (int, float)
        and number_format
        and "%" in re.sub(r'"[^"]*"|\\.', "", number_format)
    ):
        # Excel shows 0.0347 as 3.47%, and saves it so in a CSV file.
        value = float(Decimal(repr(value)) * 100)
    return as_text(value)


def _grids(sheets: Sheets, wanted: str | int | None) -> NamedGrids:
    names = list(sheets)
    if wanted is not None:
        by_number = {str(number): name for number, name in enumerate(names, 1)}
        by_name = {name.strip().casefold(): name for name in names}
        name = (by_number | by_name).get(str(wanted).strip().casefold())
        if name is None:
            choices = f"{listed(map(quoted, names))}. Pick one with {option('sheet')}."
            raise InputError(f"it has no sheet {quoted(str(wanted))}, only {choices}")
        return [(name, make_grid(sheets[name]))]
    grids = []
    size = 0
    for name in names:
        grid = make_grid(sheets[name])
        grids.append((name, grid))
        size += sum(len(row) + 1 for row in grid)
        if size > MAX_CELLS:
            raise too_large(
                f"more than {MAX_CELLS:,} cells on all its sheets ({option('sheet')} "
                "reads one)"
            )
    return grids


def _xlsx_rows(sheet: Any) -> Iterator[Any]:
    # The size that a sheet declares is often wrong, and can be enormous.
    sheet.reset_dimensions()
    yield from sheet.iter_rows()


def _xlsx_texts(values: Any, formulas: Any) -> Iterator[Iterable[str]]:
    """The texts of each row of a sheet.

    Either the stored values or the formulas can be had from openpyxl, so a sheet with
    formulas comes twice.
    """
    formula_rows = _xlsx_rows(formulas) if formulas else None
    for row in _xlsx_rows(values):
        texts = [
            "" if cell.value is None else _as_shown(cell.value, cell.number_format)
            for cell in row
        ]
        for i, formula in enumerate(next(formula_rows) if formula_rows else []):
            if (
                formula.data_type == "f"
                and row[i].value is None
                and row[i].data_type != "str"
            ):
                texts[i] = UNSAVED_FORMULA
        yield texts


def _without_empty_cells(archive: zipfile.ZipFile) -> bytes:
    """A copy of a workbook without the cells that have only a format.

    openpyxl would visit every place up to the furthest of them, and there are billions.
    """
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for name in set(archive.namelist()):
            member = archive.read(name)
            if "worksheets/" in name:
                member = _EMPTY_CELL.sub(b"", member)
                member = _EMPTY_ROW.sub(b"", member)
            copy.writestr(name, member)
    return content.getvalue()


def _read_xlsx(content: bytes, sheet: str | int | None) -> NamedGrids:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than the size that a member declares.
        size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNPACKED_MB * 2**20:
            raise too_large(f"it unpacks to more than {MAX_UNPACKED_MB} MB")
        names = archive.namelist()
        if not any(re.search(r"workbook\d*\.xml$", name) for name in names):
            raise InputError(
                "it is a zip archive or a document, not an Excel workbook. "
                "Save the table as CSV or .xlsx."
            )
        has_formulas = any(
            re.search(rb"</(?:\w+:)?f>", archive.read(name)) for name in names
        )
        content = _without_empty_cells(archive)

    def opened(data_only: bool) -> Any:
        file = io.BytesIO(content)
        book = openpyxl.load_workbook(file, read_only=True, data_only=data_only)
        return closing(book)

    with warnings.catch_warnings():
        # These are about styles and features that openpyxl could not save again, and
        # nothing is saved here.
        warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")
        with (
            opened(data_only=True) as values,
            opened(data_only=False) if has_formulas else nullcontext() as formulas,
        ):
            sheets = {
                page.title: _xlsx_texts(page, formulas and formulas[page.title])
                for page in values.worksheets
            }
            return _grids(sheets, sheet)


def _read_xls(content: bytes, sheet: str | int | None) -> NamedGrids:
    import xlrd

    def text(cell: Any) -> str:
        if cell.ctype == xlrd.XL_CELL_DATE:
            return as_text(xlrd.xldate_as_datetime(cell.value, book.datemode))
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code[cell.value])
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        value = bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
        return _as_shown(value, style and style.format_str)

    def rows(name: str) -> Iterator[Iterable[str]]:
        page = book.sheet_by_name(name)
        for row in range(page.nrows):
            values = page.row_values(row)
            while values and values[-1] == "":  # cells that have only a format
                values.pop()
            yield map(text, page.row_slice(row, 0, len(values)))

    with xlrd.open_workbook(
        file_contents=content,
        logfile=io.StringIO(),
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
    ) as book:
        return _grids({name: rows(name) for name in book.sheet_names()}, sheet)


def read_workbook(content: bytes, sheet: str | int | None) -> NamedGrids:
    """The name and cells of the sheet that is asked for, or else of every sheet."""
    read = _read_xls if content.startswith(XLS_START) else _read_xlsx
    try:
        return read(content, sheet)
    except InputError:
        raise
    except Exception as error:
        # Both libraries fail on a damaged file with errors of almost any type.
        raise InputError(
            "it is not a workbook that can be opened: it may be damaged or have a "
            "password. Download it again, or open it in Excel and save a copy as "
            ".xlsx."
        ) from error
