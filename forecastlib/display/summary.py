"""A fit's summary: plain text in a terminal, and tables in Jupyter."""

import html
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import pandas as pd

Part: TypeAlias = "str | pd.DataFrame | Summary"

_FORMATS = {"t": "{:.2f}", "p": "{:.4f}"}
_MOST_ROWS = 60
_MOST_COLUMNS = 30


@dataclass(frozen=True, repr=False, eq=False)
class Summary:
    """What `fit.summary()` returns.

    Attributes:
        title: The model's name, the size of its data, and any warning.
        parts: Sentences, tables, and the summaries of any fits inside this one.
    """

    title: str
    parts: Sequence[Part]

    def __repr__(self) -> str:
        blocks = [self.title]
        for part in self.parts:
            if isinstance(part, pd.DataFrame):
                blocks.append(part.to_string(line_width=100, **_layout(part)))
            elif isinstance(part, Summary):
                blocks.append(textwrap.indent(repr(part), "  "))
            else:
                blocks.append(part)
        return "\n".join(blocks)

    def _repr_html_(self) -> str:
        blocks = [f"<p><strong>{html.escape(self.title)}</strong></p>"]
        for part in self.parts:
            if isinstance(part, pd.DataFrame):
                table = part.to_html(border=0, **_layout(part))
                blocks.append(f'<div style="overflow-x: auto">{table}</div>')
            elif isinstance(part, Summary):
                inner = part._repr_html_()
                blocks.append(f'<div style="margin-left: 2em">{inner}</div>')
            else:
                blocks.append(f"<p>{html.escape(part)}</p>")
        return "\n".join(blocks)


def _layout(table: pd.DataFrame) -> dict[str, Any]:
    """The options with which pandas writes a table, as text or as HTML."""
    formatters = {}
    for column in table.select_dtypes("number").columns:
        pattern = _FORMATS.get(column, "{:.5g}")
        formatters[column] = pattern.format
    return {
        "formatters": formatters,
        "na_rep": "-",
        "max_rows": _MOST_ROWS,
        "max_cols": _MOST_COLUMNS,
    }
