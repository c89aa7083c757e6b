"""The report's tables as one Excel workbook.

It opens the same in any language, and pastes into Word as tables.
"""

import io
import re
import zipfile
from collections.abc import Mapping
from datetime import datetime
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.writer.excel import ExcelWriter

_NUMBER = re.compile(r"-?\d+(\.(?P<decimals>\d+))?")
_LEFT = Alignment(wrap_text=True, horizontal="left")
_RIGHT = Alignment(wrap_text=True, horizontal="right")
_RULE = Side("thin")
_NO_DATE = datetime(1980, 1, 1)


def workbook(tables: Mapping[str, tuple[str, pd.DataFrame]]) -> bytes:
    """The file's contents: a sheet for each table, with its caption above it."""
    book = Workbook()
    book.remove(book.active)
    for name, (caption, table) in tables.items():
        sheet = book.create_sheet(name)
        sheet["A1"] = caption
        for column, (heading, texts) in enumerate(table.items(), start=1):
            _write_column(sheet, column, [heading, *texts])
    return _undated_bytes(book)


def _write_column(sheet: Any, column: int, texts: list[str]) -> None:
    """Write a heading and its cells from row 2 down, with rules above and below."""
    for row, text in enumerate(texts, start=2):
        _fill(sheet.cell(row, column), text)
    last = sheet.cell(len(texts) + 1, column)
    last.border = Border(bottom=_RULE)
    heading = sheet.cell(2, column)
    heading.font = Font(bold=True)
    heading.border = Border(top=_RULE, bottom=_RULE)
    longest = max(len(text) for text in texts)
    sheet.column_dimensions[heading.column_letter].width = min(longest + 3, 45)


def _fill(cell: Any, text: str) -> None:
    """Store a number as a number that shows the same digits, and the rest as text."""
    number = _NUMBER.fullmatch(text)
    if number:
        number_format = "0"
        if number["decimals"]:
            number_format = "0." + "0" * len(number["decimals"])
        cell.value = float(text)
        cell.number_format = number_format
        return
    cell.value = ILLEGAL_CHARACTERS_RE.sub("", text)
    cell.data_type = "s"  # never a formula
    if re.search("[A-Za-z]", text):
        cell.alignment = _LEFT
    else:
        cell.alignment = _RIGHT


def _undated_bytes(book: Workbook) -> bytes:
    """The book as a file without today's date, so one report has the same bytes."""
    book.properties.created = _NO_DATE
    book.properties.modified = _NO_DATE
    dated = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()

    # The file is a zip archive, whose members have dates too.
    undated = io.BytesIO()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(undated, "w") as target:
        for name in source.namelist():
            contents = source.read(name)
            target.writestr(zipfile.ZipInfo(name), contents, zipfile.ZIP_DEFLATED)
    return undated.getvalue()
