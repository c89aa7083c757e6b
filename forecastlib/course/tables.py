"""Writing tables as CSV, HTML and Markdown. Text from a user's file stays text in each."""

import html
from pathlib import Path

import pandas as pd

from forecastlib.course.writing import write_all


def _has_labels(table: pd.DataFrame) -> bool:
    return not (
        table.index.names == [None] and pd.api.types.is_integer_dtype(table.index)
    )


def _inert(cell: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    if not (isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))):
        return cell
    return f"'{cell}" if pd.isna(pd.to_numeric(cell, errors="coerce")) else cell


def csv_bytes(table: pd.DataFrame, digits: int = 7) -> bytes:
    flat = table.reset_index() if _has_labels(table) else table
    text = (
        flat.rename(columns=_inert)
        .map(_inert)
        .to_csv(index=False, float_format=f"%.{digits}g", lineterminator="\n")
    )
    # Excel garbles curly quotes and accents unless a byte-order mark tells it that the file is UTF-8.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def write_csv(table: pd.DataFrame, path: Path, digits: int = 7) -> None:
    write_all({Path(path): csv_bytes(table, digits)})


def _column_text(column: pd.Series, digits: int) -> list[str]:
    """A column of whole or very large numbers has no decimals; any other has `digits` of them throughout."""
    values = column.tolist()
    numbers = [
        value for value in values if isinstance(value, float) and not pd.isna(value)
    ]
    digits = (
        0
        if all(value.is_integer() or abs(value) >= 10_000 for value in numbers)
        else digits
    )

    def text(value: object) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, float):
            return "–" if pd.isna(value) else f"{value:.{digits}f}"
        return str(value)

    return [text(value) for value in values]


def to_html(table: pd.DataFrame, digits: int = 3, caption: str = "") -> str:
    columns = {
        number: _column_text(column, digits)
        for number, (_, column) in enumerate(table.items())
    }
    text = pd.DataFrame(columns, table.index).set_axis(table.columns, axis=1)
    with pd.option_context("display.max_colwidth", None):
        markup = text.to_html(index=_has_labels(table), border=0)
    note = (
        f"<p><small><em>{html.escape(caption.strip())}</em></small></p>"
        if caption
        else ""
    )
    # Without these classes, Jupyter would set whatever lies between two dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto">{markup}</div>{note}'
