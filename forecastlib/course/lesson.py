"""A study notebook's chores."""

import json
import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd

from forecastlib.argument_checks import as_list
from forecastlib.course.figures import finish, is_published, use_course_style
from forecastlib.course.parameter_checks import check_against_series
from forecastlib.course.parameters import plain
from forecastlib.course.results import MODELS, SETTINGS, Results, say, show
from forecastlib.course.saved_models import models_to_json
from forecastlib.evaluation.contest import Contest
from forecastlib.series.datasets import load, published
from forecastlib.series.dates import has_dates

_LEADS = {
    "own": "With the thesis's models, as we read them",
    "fair": "With a fair chance for each method",
}


class Page(Results):
    """Saves what a notebook draws and tabulates. On a reader's own file it leaves the thesis's figures out."""

    def __init__(self, name: str, results_dir: str | None = None) -> None:
        super().__init__(name, results_dir)
        self.about_thesis = True
        use_course_style()

    def load_series(
        self,
        bundled: str,
        data_file: str | None = None,
        read_options: dict[str, Any] | None = None,
        needs: int = 1,
    ) -> pd.Series:
        """The bundled series, or else `data_file` as `read_series` reads it. It must have `needs` values."""
        return self._read(
            bundled, data_file, read_options, needs, stand_in="", original=False
        )

    def figure(self, name: str, finding: str = "", of_data: bool = True) -> None:
        """Show the figure just drawn, and save it as `<name>.png`.

        `finding` is its title. That describes the default run on the bundled series, so in any other run a figure
        `of_data` goes without it.
        """
        if of_data and (self.own_data or self.changed):
            finding = ""
        figure = plt.gcf()
        finish(figure, finding, self.about_thesis, self._series_name)
        self._keep_figure(name, figure, of_data)
        plt.close(figure)

    def about_this_data(self, table: Any) -> Any:
        """`table`, less any row or column with "published" in its name if the run is not on the thesis's data."""
        if self.about_thesis:
            return table
        rows = table[
            [not is_published(label, self._series_name) for label in table.index]
        ]
        if rows.ndim == 1:
            return rows
        return rows.drop(
            columns=[name for name in rows if is_published(name, self._series_name)]
        )

    def save(
        self, name: str, table: pd.DataFrame | pd.Series, of_data: bool = True
    ) -> None:
        super().save(name, self.about_this_data(table), of_data)

    def table(
        self,
        name: str,
        table: pd.DataFrame | pd.Series,
        digits: int = 3,
        of_data: bool = True,
    ) -> None:
        super().table(name, self.about_this_data(table), digits, of_data)

    def show(self, table: pd.DataFrame | pd.Series, digits: int = 3) -> None:
        """Show a table without saving it."""
        show(self.about_this_data(table), digits, self.warning)


class Lesson(Page):
    """One study. `settings` are those of its parameters that its audit needs.

    Attributes:
        published: The thesis's printed numbers, by their keys in `data/published/claims.csv`.
        measure: "MAPE", or "RMSE" if the series has a zero.
    """

    def __init__(
        self, name: str, results_dir: str | None = None, **settings: Any
    ) -> None:
        super().__init__(name, results_dir)
        claims = published("claims", dtype=str).query("study == @name").set_index("key")
        self.published = pd.to_numeric(claims["published"], errors="coerce").dropna()
        self.measure = "MAPE"
        self._settings = settings
        self._verdict: dict[str, str] = {}
        self._tests: dict[str, pd.DataFrame] = {}

    def _check_parameters(self, series: pd.Series) -> None:
        if self._parameters:
            check_against_series(self.name, self._parameters, series)

    def load(
        self,
        bundled: str,
        data_file: str | None = None,
        read_options: dict[str, Any] | None = None,
        needs: int = 1,
        stand_in: str = "",
        original: bool = False,
    ) -> pd.Series:
        """The bundled series, or else `data_file` as `read_series` reads it. It must have `needs` values.

        `stand_in` is the label for every result if the bundled series is not the thesis's own. With a file, the
        thesis's figures are left out and there is no audit, unless the file is the `original`.
        """
        series = self._read(bundled, data_file, read_options, needs, stand_in, original)
        self.about_thesis = original or not self.own_data
        if self.own_data:
            say(
                "**This run uses your file.** Whatever a cell shows is about your series. "
                "The fixed text between the cells tells of the thesis, and of the bundled series where it says so."
            )
        if (series == 0).any():
            self.measure = "RMSE"
            if self.own_data:
                say(
                    "This series has a zero, so MAPE is undefined, and the notebook measures errors by RMSE."
                )
        if self.about_thesis and published("studies")["study"].eq(self.name).any():
            text = json.dumps(
                {**plain(self._settings), "label": self.warning}, indent=2
            )
            (self.folder / SETTINGS).write_text(
                text + "\n", encoding="utf-8", newline="\n"
            )
            if self.own_data:
                self.save("series", series)
        else:
            (self.folder / SETTINGS).unlink(missing_ok=True)
        return series

    def split_off_later(
        self, series: pd.Series, thesis_ends: str, or_last: int, newer: str = ""
    ) -> tuple[pd.Series, pd.Series]:
        """The values that the thesis had, and those that came later, perhaps from the `newer` bundled series.

        A reader's own file has no such date, so its last `or_last` values play the part of the later ones.
        """
        if self.own_data:
            return series.iloc[:-or_last], series.iloc[-or_last:]
        known, whole = series[:thesis_ends], load(newer) if newer else series
        return known, whole[whole.index > known.index[-1]]

    def every_day(self, series: pd.Series) -> pd.Index:
        """Every date from the first to the last, the days on which a market was shut among them."""
        dates = series.index
        return pd.period_range(dates[0], dates[-1]) if has_dates(dates) else dates

    def months_of(self, series: pd.Series) -> list[int]:
        """Each value's month, from 1 to 12. Without dates, the first value counts as January."""
        return (
            list(series.index.month)
            if has_dates(series.index)
            else [place % 12 + 1 for place in range(len(series))]
        )

    def printed(self, *keys: str | None) -> list[float]:
        """Several of the thesis's printed numbers. None leaves a blank."""
        return [math.nan if key is None else self.published[key] for key in keys]

    @property
    def measure_label(self) -> str:
        """`measure` with its unit, for an axis."""
        return "MAPE (%)" if self.measure == "MAPE" else self.measure

    def headline(self, table: pd.DataFrame, scored_on: str) -> None:
        """Show and save published beside ours: a row per method, and columns such as "MAPE ours" and "sample"."""
        first = [name for name in table if is_published(name)]
        table = table[
            first + [name for name in table if name not in first]
        ].rename_axis("method")
        if self.own_data:
            scored_on = "the part of your series that plays this role"
        elif "split" in self.changed:
            scored_on = f"the part that split = {self.changed['split']} sets aside"
        self.save("headline", table.assign(scored_on=scored_on))
        show(self.about_this_data(table), 3, f"Scored on {scored_on}. {self.warning}")

    def choices(self, models: dict[str, Any], show: bool = True) -> None:
        """Save the settings of each model that was chosen for the re-test: in words, and for `Audit.models`."""
        firsts = {name: as_list(entry)[0] for name, entry in models.items()}
        described = pd.DataFrame(
            {"settings": {name: model.description for name, model in firsts.items()}}
        )
        (self.table if show else self.save)("choices", described.rename_axis("method"))
        (self.folder / MODELS).write_text(models_to_json(firsts), "utf-8", newline="\n")

    def scores(self, contest: Contest, show: bool = True) -> None:
        """Save a re-test's scores and the error at each step, and show the scores."""
        by = self.measure if self.measure in contest.retests else "RMSE"
        self.save("retest_by_step", contest.retests[by].by_step)
        self.save("retest_scores", contest.scores)
        if not show:
            return
        errors = contest.scores.drop(columns=contest.scores.filter(like="Held").columns)
        self.show(
            errors,
            3 if errors.min().min() < 0.5 else 2 if errors.min().min() < 10 else 1,
        )
        text = f"Every method forecast from the same {contest.origins} origins."
        if contest.left_out:
            text += (
                f" Another {contest.left_out} are left out, because a fit failed there."
            )
        if "MAPE" not in contest.judges:
            text += " MAPE does not count towards a verdict, because values at or near zero would rule it."
        say(text)

    def verdict(
        self,
        models: str,
        claim: str,
        contest: Contest,
        winner: str,
        rivals: Sequence[str],
    ) -> None:
        """Show and save the verdict on `claim`. `models` is "own" for the thesis's models, or "fair"."""
        answer, evidence = contest.verdict(winner, rivals)
        self._tests[models] = contest.tests(winner, rivals).assign(
            models=models, winner=winner
        )
        suffix = {"own": " with its own models", "fair": ""}[models]
        self._verdict |= {
            "claim": claim,
            f"verdict{suffix}": answer,
            f"evidence{suffix}": evidence,
        }
        self._save_verdict()
        lead = _LEADS[models]
        label = f" *({self.warning}.)*" if self.warning else ""
        say(
            f"> **“{claim}.” {lead}: {answer}.**{label}"
            + re.sub("(The error of|Of the net)", r"\n> - \1", evidence)
        )

    def against_naive(
        self, contest: Contest, winner: str, benchmarks: Iterable[str]
    ) -> None:
        """Show and save how `winner` does against whichever of the naive `benchmarks` did best."""
        best = (
            contest.scores.loc[list(benchmarks)]
            .filter(like="MAE")
            .mean(axis=1)
            .idxmin()
        )
        answer, evidence = contest.verdict(winner, [best])
        self._verdict |= {
            "against the best benchmark": evidence,
            "beats the best benchmark": answer,
        }
        self._save_verdict()
        say(
            f"> **Our own question: does “{winner}” beat the naive forecast? Verdict: {answer}.**\n> - {evidence}"
        )

    def _save_verdict(self) -> None:
        order = ["claim", "verdict", "against the best benchmark"]
        self.save("verdict", pd.DataFrame([dict.fromkeys(order, "") | self._verdict]))
        if self._tests:
            tests = pd.concat(self._tests.values()).reset_index()
            self.save(
                "retest_tests",
                tests[["against", "ahead", *tests.columns.drop(["against", "ahead"])]],
            )
