"""The report's tables as one Excel workbook, which opens the same in any language and pastes into Word as tables."""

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
_LEFT, _RIGHT = (
    Alignment(wrap_text=True, horizontal=side) for side in ("left", "right")
)
_NO_DATE = datetime(1980, 1, 1)  # the same report must give the same bytes


def _fill(cell: Any, text: str) -> None:
    if number := _NUMBER.fullmatch(text):
        cell.value = float(text)
        cell.number_format = (
            "0." + "0" * len(number["decimals"]) if number["decimals"] else "0"
        )
    else:
        cell.value = ILLEGAL_CHARACTERS_RE.sub("", text)
        cell.data_type = "s"  # never a formula
        cell.alignment = _LEFT if re.search("[A-Za-z]", text) else _RIGHT


def workbook(tables: Mapping[str, tuple[str, pd.DataFrame]]) -> bytes:
    """One sheet for each table: its caption, and then the table with rules above and below."""
    book, rule = Workbook(), Side("thin")
    book.remove(book.active)
    for name, (caption, table) in tables.items():
        sheet = book.create_sheet(name)
        sheet["A1"] = caption
        for column, (heading, texts) in enumerate(table.items(), 1):
            for row, text in enumerate([heading, *texts], 2):
                _fill(cell := sheet.cell(row, column), text)
            cell.border = Border(bottom=rule)
            sheet.cell(2, column).font, sheet.cell(2, column).border = (
                Font(bold=True),
                Border(top=rule, bottom=rule),
            )
            sheet.column_dimensions[cell.column_letter].width = min(
                max(map(len, [heading, *texts])) + 3, 45
            )
    book.properties.created = book.properties.modified = _NO_DATE
    dated, undated = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(undated, "w") as target:
        for name in source.namelist():
            target.writestr(
                zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED
            )
    return undated.getvalue()
