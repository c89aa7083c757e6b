"""Where a notebook's data come from, and where its figures and tables go."""

import html
import inspect
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

import forecastlib as fl
from forecastlib.course.figures import keep_as_text, png
from forecastlib.course.parameter_checks import check_kinds
from forecastlib.course.parameters import (
    in_words,
    notebook_parameters,
    off_defaults,
    record_changes,
)
from forecastlib.course.tables import to_html, write_csv
from forecastlib.course.writing import write_all
from forecastlib.display.style import PUBLISHED
from forecastlib.errors import InputError
from forecastlib.series import as_series
from forecastlib.series.datasets import load

OWN_DATA = "_own_data"  # ends the name of a folder of results on a reader's own file
SETTINGS, MODELS = "settings.json", "models.json"  # what a study leaves for its audit


def say(text: str) -> None:
    """Show a sentence whose numbers come from this run."""
    display(Markdown(text))


def show(table: pd.DataFrame | pd.Series, digits: int = 3, caption: str = "") -> None:
    """Show a table, rounded and uncut. A Series is laid out as one row."""
    frame = table.to_frame("").T if isinstance(table, pd.Series) else table
    plain = frame.map(
        lambda cell: round(cell, digits) if isinstance(cell, float) else cell
    ).to_string()
    display(
        {"text/html": to_html(frame, digits, caption), "text/plain": plain}, raw=True
    )


def _read_file(data_file: str, read_options: dict[str, Any]) -> pd.Series:
    known = list(inspect.signature(fl.read_series).parameters)[1:]
    for option in read_options:
        if option not in known:
            raise InputError(
                f"The parameter read_options cannot have {option!r}. Choose from {', '.join(known)}."
            )
    series = as_series(fl.read_series(data_file, **read_options))
    return series.rename(series.name or "Value")


class Results:
    """Shows each figure and table, and saves it in `<results_dir>/<name>/`.

    Without `results_dir`, that is the folder `results` beside `notebooks`. Results on a reader's own file go to
    `<name>_own_data` there, so that they and the replication's never replace each other.

    Attributes:
        changed: The notebook's parameters that are off their defaults in this run.
    """

    def __init__(self, name: str, results_dir: str | None = None) -> None:
        self.name, self._results_dir = name, results_dir
        self.own_data, self.warning = False, ""
        self._series_name = ""  # a reader's own words, which must not be taken for ours
        self._parameters: dict[str, Any] = {}
        self.changed = self._find_changes()
        if self.changed:
            say(
                f"**This run is not the default one: it has {in_words(self.changed)}.** "
                "Whatever a cell shows comes from this run. The fixed text, from the top of the notebook on, "
                "tells of the default run, so its numbers and conclusions may not hold here."
            )

    def _find_changes(self) -> dict[str, Any]:
        self._parameters = notebook_parameters(self.name)
        check_kinds(self.name, self._parameters)
        return off_defaults(self.name, self._parameters)

    def _check_parameters(self, series: pd.Series) -> None:
        """Refuse parameters that do not suit this series. Only a study has such."""

    def _read(
        self,
        bundled: str,
        data_file: str | None,
        options: dict[str, Any] | None,
        needs: int,
        stand_in: str,
        original: bool,
    ) -> pd.Series:
        self.own_data = bool(data_file)
        if data_file:
            series = _read_file(data_file, options or {})
            self._series_name = str(series.name)
            self.warning = "" if original else "Your own data"
        else:
            series, self.warning = load(bundled), stand_in
        if (
            len(series) >= needs or "split" in self.changed
        ):  # or else the series' length is to blame
            self._check_parameters(series)
        if len(series) < needs:
            raise InputError(
                f"With these settings the notebook needs {needs} values, but there are {len(series)}. "
                "Use a longer series, or the command `forecastlib compare`, which takes a shorter one."
            )
        return series

    @property
    def _root(self) -> Path:
        if self._results_dir:
            return Path(self._results_dir)
        here = Path.cwd()
        return (
            next(
                (
                    path.parent
                    for path in (here, here.parent)
                    if path.name == "notebooks"
                ),
                here,
            )
            / "results"
        )

    @property
    def folder(self) -> Path:
        folder = self._root / (self.name + OWN_DATA if self.own_data else self.name)
        folder.mkdir(parents=True, exist_ok=True)
        if self._parameters:
            record_changes(folder, self.changed)
        return folder

    def _keep_figure(self, name: str, figure: Figure, of_data: bool) -> None:
        if self.warning and of_data:
            figure.supxlabel(
                self.warning, x=0.99, ha="right", fontsize=8, color=PUBLISHED
            )
        keep_as_text(figure, self._series_name)
        picture = png(figure)
        write_all({self.folder / f"{name}.png": picture})
        panel_title = figure.axes[0].get_title() if figure.axes else ""
        description = figure.get_suptitle() or panel_title or name.replace("_", " ")
        display(
            Image(picture, metadata={"alt": html.escape(" ".join(description.split()))})
        )

    def save(
        self, name: str, table: pd.DataFrame | pd.Series, of_data: bool = True
    ) -> None:
        """Save a table as `<name>.csv` without showing it. One that is not `of_data` needs no stand-in label."""
        frame = table.to_frame() if isinstance(table, pd.Series) else table
        write_csv(
            frame.assign(data=self.warning) if self.warning and of_data else frame,
            self.folder / f"{name}.csv",
        )

    def table(
        self,
        name: str,
        table: pd.DataFrame | pd.Series,
        digits: int = 3,
        of_data: bool = True,
    ) -> None:
        """Show a table and save it as `<name>.csv`."""
        self.save(
            name,
            table.rename("value").rename_axis("item")
            if isinstance(table, pd.Series)
            else table,
            of_data,
        )
        show(table, digits, self.warning if of_data else "")
