"""Writes a comparison as one self-contained page, with its tables, figures and models as files beside it."""

import base64
from collections.abc import Sequence
from pathlib import Path

from matplotlib import rc_context

from forecastlib import __version__
from forecastlib.course.figures import STYLE
from forecastlib.course.tables import csv_bytes
from forecastlib.course.writing import write_all
from forecastlib.display.progress import working
from forecastlib.errors import InputError, collecting_cautions
from forecastlib.tools.compare.comparison import Comparison
from forecastlib.tools.reading import period_label
from forecastlib.tools.report import arima, held_back, networks, overview
from forecastlib.tools.report.figures import subject_of
from forecastlib.tools.report.page import Chapter, precision
from forecastlib.tools.report.script import DATA_FILE, script
from forecastlib.tools.report.workbook import workbook
from forecastlib.tools.templating import templates

FILES = ("accuracy.csv", "forecast.csv", "report.html")
_FIGURES = """forecast series acf_series acf_prepared acf_residuals training accuracy held_back_one_step
    held_back_first_origin forecasts_by_method"""
_TABLES = """forecast statistics stationarity arima_candidates arima_coefficients arima_checks networks
    accuracy_one_step accuracy_further_steps held_back_one_step held_back_first_origin tests_arima tests_recommended
    forecasts_by_method forecasts_of_the_rest models"""
# Every name that a report may write. A short series has fewer figures and tables.
ALL_FILES = (
    *FILES,
    "repeat.py",
    "tables.xlsx",
    DATA_FILE,
    *(f"figures/{name}.png" for name in _FIGURES.split()),
    *(f"tables/{name}.csv" for name in _TABLES.split()),
)


# `printing` lays the figures out. Hinting fits letters to a screen's pixels, which is slow and no use in print.
@rc_context(
    STYLE
    | {
        "figure.constrained_layout.use": False,
        "axes.titley": 1,
        "text.hinting": "no_hinting",
    }
)
def _chapter(result: Comparison, source: str, notices: Sequence[str]) -> Chapter:
    if not isinstance(result, Comparison):
        raise InputError(
            f"A report is made from the result of fl.compare, not from {type(result).__name__}."
        )
    chapter = Chapter(precision(result.series))
    overview.recommendation(chapter, result)
    overview.data(chapter, result, source, notices)
    arima.identification(chapter, result)
    arima.model(chapter, result)
    networks.networks(chapter, result)
    held_back.held_back(chapter, result)
    overview.every_forecast(chapter, result)
    chapter.heading("Repeating it in Python")
    chapter.add(
        "text",
        "These lines, saved as repeat.py, fit the chosen models again and print their weights too.",
    )
    chapter.add("code", script(result))
    return chapter


def _page(chapter: Chapter, result: Comparison, source: str) -> str:
    subject = subject_of(result, source)
    values = {
        "blocks": chapter.blocks,
        "result": result,
        "name": subject,
        "version": __version__,
    }
    pictures = {
        name: base64.b64encode(png.result()).decode("ascii")
        for name, png in chapter.figures.items()
    }
    return templates.get_template("report.html").render(values, pictures=pictures)


def report_files(
    result: Comparison, source: str = "", notices: Sequence[str] = ()
) -> dict[str, bytes]:
    """The contents of every file of the report, by its path within the folder. Nothing is written."""
    chapter = _chapter(result, source, notices)
    data = result.series.rename(index=period_label).rename_axis("date").rename("value")
    files = {
        "accuracy.csv": csv_bytes(result.accuracy),
        "forecast.csv": csv_bytes(
            result.forecast.rename(index=period_label).rename_axis("date"), digits=10
        ),
        "repeat.py": script(result).encode("utf-8"),
        "tables.xlsx": workbook(chapter.tables),
        "report.html": _page(chapter, result, source).encode("utf-8"),
        DATA_FILE: data.to_csv(lineterminator="\n").encode("utf-8"),
    }
    files |= {
        f"figures/{name}.png": picture.result()
        for name, picture in chapter.figures.items()
    }
    return files | {
        f"tables/{name}.csv": csv_bytes(table)
        for name, (_, table) in chapter.tables.items()
    }


@working("Writing the report")
@collecting_cautions()  # the comparison's notes hold them
def write_report(
    result: Comparison,
    folder: str | Path,
    source: str = "",
    notices: Sequence[str] = (),
) -> None:
    """Write report.html, accuracy.csv and forecast.csv into `folder`.

    Beside them go figures/, tables/ and tables.xlsx for a word processor, and repeat.py, which fits the models again.
    `source` is the name of the data's file. It gives the title if the series' own name says nothing.
    """
    # What this report lacks is deleted, since an earlier report's figure would pass for one of its own.
    files = {**dict.fromkeys(ALL_FILES), **report_files(result, source, notices)}
    write_all({Path(folder, name): content for name, content in files.items()})
