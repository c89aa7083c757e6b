"""An audit notebook's chores: reading what its study saved, and showing the ledger."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

import forecastlib as fl
from forecastlib.course.ledger import Ledger, publish
from forecastlib.course.lesson import Page
from forecastlib.course.parameters import changed_parameters
from forecastlib.course.results import MODELS, OWN_DATA, SETTINGS, say
from forecastlib.course.saved_models import models_from_json
from forecastlib.errors import InputError
from forecastlib.evaluation.ratios import TIE_MARGIN, ratio_text
from forecastlib.series import as_series
from forecastlib.series.datasets import load
from forecastlib.series.dates import understood


class Audit(Page):
    """The audit of one study, which must have been run.

    Attributes:
        settings: The study's parameters in that run.
        ledger: The thesis's claims, to be checked one by one.
    """

    def __init__(self, name: str, results_dir: str | None = None) -> None:
        super().__init__(name, results_dir)
        saved_settings = (self.folder / SETTINGS).read_text(encoding="utf-8")
        self.settings = json.loads(saved_settings)
        self.warning = self.settings["label"]
        why_untestable = ""
        if self.warning:
            why_untestable = f"{self.warning}."
        self.ledger = Ledger(name, why_untestable)
        if self.own_data:
            say(
                "**This audit is of the original series that you gave.** "
                "Its fixed text tells of the bundled one."
            )

    def _find_changes(self) -> dict[str, Any]:
        """Find the study's results, and return the parameters that its run changed.

        An audit has no parameters of its own.
        """
        own_data_folder = self._root / (self.name + OWN_DATA)
        self.own_data = (own_data_folder / SETTINGS).exists()
        if not (self.folder / SETTINGS).exists():
            raise InputError(
                f"The study {self.name} has not left its results here. "
                "Run its notebook first, on the thesis's data."
            )
        return changed_parameters(self.folder)

    def _saved(self, file_name: str) -> Path:
        """The path of a file that the study must have saved."""
        path = self.folder / file_name
        if path.exists():
            return path
        tables = sorted(table.stem for table in self.folder.glob("*.csv"))
        if not tables:
            tables = ["none"]
        raise InputError(
            f"The study {self.name} has not saved {file_name}. "
            "Run its notebook to the end, and then this audit. "
            f"The tables that are here: {', '.join(tables)}."
        )

    def load(self, bundled: str) -> pd.Series:
        """The study's series: the `bundled` one, or the original that a reader gave."""
        if not self.own_data:
            return load(bundled)
        path = self._saved("series.csv")
        table = pd.read_csv(path, index_col=0, encoding="utf-8-sig")
        series = as_series(table)
        self._series_name = str(series.name)
        return series

    def read(self, name: str, index: str | list[str] | None = None) -> pd.DataFrame:
        """The table that the study saved as `name`, labelled by its columns `index`."""
        path = self._saved(f"{name}.csv")
        table = pd.read_csv(
            path, index_col=index, encoding="utf-8-sig", dtype={"lags": str}
        )
        if index in ("date", "index"):
            table.index = understood(table.index.astype(str))
        return table.drop(columns="data", errors="ignore")

    def models(self) -> dict[str, Any]:
        """The models of the study's re-test, by name, each with its first seed."""
        text = self._saved(MODELS).read_text(encoding="utf-8")
        return models_from_json(text)

    def judge(
        self,
        forecasts: pd.DataFrame,
        winner: str,
        rivals: Sequence[str],
        **settings: Any,
    ) -> dict[str, str]:
        """One row for a table of designs.

        It has the verdict, and the ratios of MAE and RMSE against the strongest rival.
        """
        contest = fl.Contest(forecasts, margin=TIE_MARGIN, **settings)
        verdict = contest.verdict(winner, rivals)
        row = {"verdict": verdict.answer, "origins": str(contest.origins)}
        tests = contest.tests(winner, rivals).reset_index()
        tests = tests[tests["measure"] != "MAPE"]
        for (measure, ahead), rows in tests.groupby(["measure", "ahead"], sort=False):
            strongest_rival = rows["error ratio"].idxmax()
            row[f"{measure}, {ahead}"] = _ratio_with_interval(rows.loc[strongest_rival])
        return row

    def robustness(self) -> None:
        """Show and save the grid behind the verdicts.

        It has both sets of models, by each measure at each horizon.
        """
        tests = self.read("retest_tests")
        tests["cell"] = tests.apply(_ratio_with_p, axis=1)
        tests.loc[~tests["judges"], "measure"] += " (does not judge)"
        tests["pair"] = tests["winner"] + " ÷ " + tests["against"]

        # pivot sorts, so the order is put back. unstack(sort=False) would keep the
        # order too, but pandas 2 then puts figures in the wrong cells.
        labels = ["models", "pair", "ahead"]
        grid = tests.pivot(index=labels, columns="measure", values="cell")
        rows = pd.MultiIndex.from_frame(tests[labels].drop_duplicates())
        grid = grid.reindex(index=rows, columns=tests["measure"].unique())

        if grid.filter(like="MAPE").empty:  # the series has a zero
            grid.insert(0, "MAPE (does not judge)", "undefined")
        self.table("robustness", grid.rename_axis(columns=None))

    def show_ledger(self) -> None:
        """Show the ledger, folded by verdict, and save it.

        Every claim must have been checked.
        """
        publish(self.ledger, self.ledger.rows(), self)


def _ratio_with_interval(test: pd.Series) -> str:
    """A test as text, such as "0.91 (0.85 to 0.97)"."""
    interval = "too few"
    if pd.notna(test["lower"]):
        interval = f"{ratio_text(test['lower'])} to {ratio_text(test['upper'])}"
    return f"{test['error ratio']:.2f} ({interval})"


def _ratio_with_p(test: pd.Series) -> str:
    """A test as text, such as "0.91 (p = 0.012)"."""
    if pd.isna(test["p"]):
        p = "too few"
    elif test["p"] < 0.001:
        p = "p < 0.001"
    else:
        p = f"p = {test['p']:.3f}"
    return f"{test['error ratio']:.2f} ({p})"
