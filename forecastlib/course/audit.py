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
        self.settings = json.loads((self.folder / SETTINGS).read_text(encoding="utf-8"))
        self.warning = self.settings["label"]
        self.ledger = Ledger(name, f"{self.warning}." if self.warning else "")
        if self.own_data:
            say(
                "**This audit is of the original series that you gave.** Its fixed text tells of the bundled one."
            )

    def _find_changes(self) -> dict[str, Any]:
        """An audit has no parameters of its own. It finds the study's results, and takes that run's."""
        self.own_data = (self._root / (self.name + OWN_DATA) / SETTINGS).exists()
        if not (self.folder / SETTINGS).exists():
            raise InputError(
                f"The study {self.name} has not left its results here. Run its notebook first, on the thesis's data."
            )
        return changed_parameters(self.folder)

    def _saved(self, file_name: str) -> Path:
        path = self.folder / file_name
        if not path.exists():
            tables = ", ".join(
                sorted(table.stem for table in self.folder.glob("*.csv"))
            )
            raise InputError(
                f"The study {self.name} has not saved {file_name}. Run its notebook to the end, and then this audit. "
                f"The tables that are here: {tables or 'none'}."
            )
        return path

    def load(self, bundled: str) -> pd.Series:
        """The series that the study ran on: the `bundled` one, or the original that a reader gave it."""
        if not self.own_data:
            return load(bundled)
        series = as_series(
            pd.read_csv(self._saved("series.csv"), index_col=0, encoding="utf-8-sig")
        )
        self._series_name = str(series.name)
        return series

    def read(self, name: str, index: str | list[str] | None = None) -> pd.DataFrame:
        """The table that the study saved as `name`, with the columns `index` as its row labels."""
        table = pd.read_csv(
            self._saved(f"{name}.csv"),
            index_col=index,
            encoding="utf-8-sig",
            dtype={"lags": str},
        )
        if index in ("date", "index"):
            table.index = understood(table.index.astype(str))
        return table.drop(columns="data", errors="ignore")

    def models(self) -> dict[str, Any]:
        """The models of the study's re-test, by name, each with its first seed."""
        return models_from_json(self._saved(MODELS).read_text(encoding="utf-8"))

    def judge(
        self,
        forecasts: pd.DataFrame,
        winner: str,
        rivals: Sequence[str],
        **settings: Any,
    ) -> dict[str, str]:
        """One row for a table of designs: the verdict, and the ratios of MAE and RMSE against the strongest rival."""
        contest = fl.Contest(forecasts, margin=TIE_MARGIN, **settings)
        row = {
            "verdict": contest.verdict(winner, rivals).answer,
            "origins": str(contest.origins),
        }
        tests = contest.tests(winner, rivals).reset_index().query("measure != 'MAPE'")
        for (measure, ahead), rows in tests.groupby(["measure", "ahead"], sort=False):
            worst = rows.loc[rows["error ratio"].idxmax()]
            interval = "too few"
            if pd.notna(worst["lower"]):
                interval = (
                    f"{ratio_text(worst['lower'])} to {ratio_text(worst['upper'])}"
                )
            row[f"{measure}, {ahead}"] = f"{worst['error ratio']:.2f} ({interval})"
        return row

    def robustness(self) -> None:
        """Show and save the grid behind the verdicts: both sets of models, by each measure at each horizon."""
        tests = self.read("retest_tests")
        p = tests["p"].map(
            lambda value: "p < 0.001" if value < 0.001 else f"p = {value:.3f}"
        )
        tests["cell"] = (
            tests["error ratio"].map("{:.2f}".format)
            + " ("
            + p.where(tests["p"].notna(), "too few")
            + ")"
        )
        tests["measure"] = tests["measure"].where(
            tests["judges"], tests["measure"] + " (does not judge)"
        )
        tests["pair"] = tests["winner"] + " ÷ " + tests["against"]
        # unstack(sort=False) would keep the order too, but pandas 2 then puts figures in the wrong cells.
        labels = ["models", "pair", "ahead"]
        grid = tests.pivot(index=labels, columns="measure", values="cell")
        rows = pd.MultiIndex.from_frame(tests[labels].drop_duplicates())
        grid = grid.reindex(index=rows, columns=tests["measure"].unique())
        if grid.filter(like="MAPE").empty:  # the series has a zero
            grid.insert(0, "MAPE (does not judge)", "undefined")
        self.table("robustness", grid.rename_axis(columns=None))

    def show_ledger(self) -> None:
        """Show the ledger, folded by verdict, and save it. Every claim must have been checked."""
        publish(self.ledger, self.ledger.rows(), self)
