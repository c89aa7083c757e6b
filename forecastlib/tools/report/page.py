"""A chapter as a list of blocks.

Its figures and tables are numbered, and are also kept as files.
"""

import math
from collections.abc import Iterator, Mapping
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from forecastlib.errors import InputError
from forecastlib.tools.reading import period_label
from forecastlib.tools.report.printing import print_ready

MOST_ROWS_SHOWN = 60


def decimals_for(size: float, figures: int) -> int:
    """The decimals that show a number of this size to so many significant figures."""
    if size == 0 or not math.isfinite(size):
        return 0
    power_of_ten = math.floor(math.log10(size))
    return max(figures - 1 - power_of_ten, 0)


def precision(series: pd.Series) -> int:
    """The decimals that the data were written with.

    Computed values have no such limit, and get three figures of their spread. Coarse
    ones, such as counts from 0 to 5, get two.
    """
    spread = float(series.std())
    if spread == 0:
        spread = float(series.abs().max())
    for decimals in range(decimals_for(spread, 6) + 1):
        if np.allclose(series, series.round(decimals), rtol=1e-12, atol=0):
            return max(decimals, decimals_for(spread, 2))
    return decimals_for(spread, 3)


def fixed(value: float, decimals: int) -> str:
    """The value to so many decimals, never as -0. A missing one is a dash."""
    if pd.isna(value):
        return "–"
    return f"{value:z.{decimals}f}"


def significant(value: float, figures: int = 4) -> str:
    """The value to so many significant figures, or all those before the point."""
    return fixed(value, decimals_for(abs(value), figures))


def p_value(p: float) -> str:
    if p < 0.001:
        return "<0.001"
    return fixed(p, 3)


def yes_no(answer: bool) -> str:
    if answer:
        return "yes"
    return "no"


def when(label: object) -> str:
    """A date, or an undated value's position, as it reads in a sentence."""
    if isinstance(label, pd.Period):
        return period_label(label)
    return f"position {label}"


def _why_left_out(error: InputError) -> str:
    """The cause alone. The error's advice is about settings that a report lacks."""
    if "has nothing to work on" in str(error):
        return "The values do not vary."
    cause = str(error).split(". ")[0].removesuffix(".")
    _, needs, amount = cause.partition(" needs ")
    if needs:
        return f"It needs {amount}."
    return f"{cause}."


def _kind_of(cells: pd.Series) -> str:
    """What a column holds, which decides how it is aligned and how wide it is."""
    if not cells.str.contains("[A-Za-z]").any():
        return "numbers"
    if cells.str.len().max() > 30:
        return "long"
    return "words"


class Chapter:
    """Collects the report.

    Tables arrive as text, so the page and the files show the same digits.
    """

    def __init__(self, decimals: int) -> None:
        self.decimals = decimals
        self.blocks: list[dict[str, Any]] = []
        self.figures: dict[str, Future[bytes]] = {}
        self.tables: dict[str, tuple[str, pd.DataFrame]] = {}

    def add(self, kind: str, content: Any) -> None:
        """Add a subheading, text, note, list, equation or code."""
        if content:
            self.blocks.append({"kind": kind, "content": content})

    def heading(self, title: str) -> None:
        """Start the next numbered section."""
        earlier = [block for block in self.blocks if block["kind"] == "heading"]
        self.add("heading", f"{len(earlier) + 1}. {title}")

    def in_units(self, table: pd.DataFrame) -> pd.DataFrame:
        """Dated values in the data's own unit, as text at the data's own precision."""
        text = table.map(fixed, decimals=self.decimals)
        return text.rename(index=period_label).rename_axis("Date")

    def figure(self, name: str, caption: str, figure: Figure) -> None:
        """Add the next numbered figure. `name` is that of its file."""
        self.figures[name] = print_ready(figure)
        content = {
            "name": name,
            "finding": figure.get_suptitle(),
            "caption": f"Figure {len(self.figures)}. {caption}",
        }
        self.add("figure", content)

    def table(
        self,
        name: str,
        caption: str,
        table: pd.DataFrame | Mapping[str, Mapping[str, str]],
    ) -> None:
        """Add the next numbered table, whose cells are text.

        A mapping gives its rows, and its first column has no heading.
        """
        if not isinstance(table, pd.DataFrame):
            table = pd.DataFrame.from_dict(table, orient="index")
        if table.index.name is None:
            table = table.rename_axis("")
        flat = table.reset_index().fillna("–").astype(str)
        caption = f"Table {len(self.tables) + 1}. {caption}"
        self.tables[name] = caption, flat

        content = {
            "caption": caption,
            "columns": list(flat),
            "rows": flat.head(MOST_ROWS_SHOWN).to_numpy().tolist(),
            "kinds": [_kind_of(cells) for _, cells in flat.items()],
        }
        self.add("table", content)
        if len(flat) > MOST_ROWS_SHOWN:
            shown = f"the first {MOST_ROWS_SHOWN} of {len(flat)} rows"
            self.add("note", f"These are {shown}. See tables/{name}.csv.")

    @contextmanager
    def optional(self, what: str) -> Iterator[None]:
        """Where the series is too short or too flat for a part, say so instead."""
        try:
            yield
        except InputError as error:
            self.add("note", f"{what}: left out. {_why_left_out(error)}")
