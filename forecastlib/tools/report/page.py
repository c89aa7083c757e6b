"""A chapter as a list of blocks, with numbered figures and tables that are also kept as files."""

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
    return max(figures - 1 - math.floor(math.log10(size)), 0)


def precision(series: pd.Series) -> int:
    """The decimals that the data were written with.

    Computed values have no such limit, and get three figures of their spread. Coarse ones, such as counts from 0 to 5,
    get two.
    """
    spread = float(series.std()) or float(series.abs().max())
    for decimals in range(decimals_for(spread, 6) + 1):
        if np.allclose(series, series.round(decimals), rtol=1e-12, atol=0):
            return max(decimals, decimals_for(spread, 2))
    return decimals_for(spread, 3)


def fixed(value: float, decimals: int) -> str:
    return "–" if pd.isna(value) else f"{value:z.{decimals}f}"


def significant(value: float, figures: int = 4) -> str:
    return fixed(value, decimals_for(abs(value), figures))


def p_value(p: float) -> str:
    return "<0.001" if p < 0.001 else fixed(p, 3)


def yes_no(answer: bool) -> str:
    return "yes" if answer else "no"


def listed(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


class Chapter:
    """Collects the report. Tables arrive as text, so the page and the files show the same digits."""

    def __init__(self, decimals: int) -> None:
        self.decimals = decimals
        self.blocks: list[dict[str, Any]] = []
        self.figures: dict[str, Future[bytes]] = {}
        self.tables: dict[str, tuple[str, pd.DataFrame]] = {}

    def add(self, kind: str, content: Any) -> None:
        """Add a heading, text, note, list, equation or code."""
        self.blocks.append({"kind": kind, "content": content})

    def in_units(self, table: pd.DataFrame) -> pd.DataFrame:
        """Dated values in the data's own unit, as text at the data's own precision."""
        return table.map(fixed, decimals=self.decimals).rename(index=period_label).rename_axis("Date")

    def figure(self, name: str, caption: str, figure: Figure) -> None:
        self.figures[name] = print_ready(figure)
        picture = {"name": name, "finding": figure.get_suptitle()}
        self.add("figure", picture | {"caption": f"Figure {len(self.figures)}. {caption}"})

    def table(self, name: str, caption: str, table: pd.DataFrame | Mapping[str, Mapping[str, str]]) -> None:
        """`table` is text. A mapping gives its rows, and its first column has no heading."""
        frame = table if isinstance(table, pd.DataFrame) else pd.DataFrame.from_dict(table, orient="index")
        flat = frame.rename_axis(frame.index.name or "").reset_index().fillna("–").astype(str)
        caption = f"Table {len(self.tables) + 1}. {caption}"
        self.tables[name] = caption, flat
        is_words = [flat[column].str.contains("[A-Za-z]").any() for column in flat]
        shown = {"columns": list(flat), "rows": flat.head(MOST_ROWS_SHOWN).to_numpy().tolist(), "is_words": is_words}
        self.add("table", shown | {"caption": caption})
        if len(flat) > MOST_ROWS_SHOWN:
            self.add("note", f"These are the first {MOST_ROWS_SHOWN} of {len(flat)} rows. See tables/{name}.csv.")

    @contextmanager
    def optional(self, what: str) -> Iterator[None]:
        """A part that the series is too short or too flat for is replaced by the reason."""
        try:
            yield
        except InputError as error:
            self.add("note", f"{what}: left out. {error}")
