"""A notebook's chores: loading its data, and showing and saving what it makes."""

from __future__ import annotations

import html
from pathlib import Path
from typing import Any

import pandas as pd
from IPython.display import Image, Markdown, display
from matplotlib.figure import Figure

from forecastlib.datasets import load
from forecastlib.display.style import PUBLISHED, png
from forecastlib.errors import InputError
from forecastlib.evaluation.retest import Retest, clear_gaps
from forecastlib.reading import read_series
from forecastlib.reports.ledger import VERDICTS, Ledger
from forecastlib.reports.tables import to_html, write_csv
from forecastlib.series import as_series


def say(text: str) -> None:
    """Show a sentence whose numbers come from this run."""
    display(Markdown(text))


def show(table: pd.DataFrame | pd.Series, digits: int = 3, caption: str = "") -> None:
    """Show a table, rounded and uncut. A Series is laid out as one row."""
    frame = table.to_frame("").T if isinstance(table, pd.Series) else table
    plain = frame.round(digits).to_string()
    display({"text/html": to_html(frame, digits, caption), "text/plain": plain}, raw=True)


class Study:
    """Shows each figure and table, and saves it in `<results_dir>/<name>/`.

    Without `results_dir`, that is the folder `results` beside `notebooks`. Results on a reader's own file go to
    `<name>_own_data` there, so that they never replace the replication's.
    """

    def __init__(self, name: str, results_dir: str | None = None) -> None:
        self.name, self._results_dir = name, results_dir
        self.own_data, self.warning = False, ""
        self.ledger = Ledger(name)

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

        `stand_in` is the label for every result if the bundled series is not the thesis's own. A file's results are
        labelled too, and its claims are untestable, unless it is the `original`.
        """
        self.own_data = bool(data_file)
        if data_file:
            series = as_series(read_series(data_file, **(read_options or {})))
            series, self.warning = series.rename(series.name or "Value"), "" if original else "Your own data"
            say("**This run uses your file.** The fixed text and figure titles still describe the bundled series.")
        else:
            series, self.warning = load(bundled), stand_in
        if len(series) < needs:
            raise InputError(
                f"With these settings the notebook needs {needs} values, but there are {len(series)}. "
                "Use a longer series, or the notebook your_own_series."
            )
        self.ledger.untestable = f"{self.warning}." if self.warning else ""
        return series

    @property
    def folder(self) -> Path:
        if self._results_dir:
            folder = Path(self._results_dir) / self.name
        else:
            here = Path.cwd()
            home = next((path.parent for path in (here, here.parent) if path.name == "notebooks"), here)
            folder = home / "results" / (f"{self.name}_own_data" if self.own_data else self.name)
        folder.mkdir(parents=True, exist_ok=True)
        return folder

    def figure(self, name: str, figure: Figure, of_data: bool = True) -> None:
        """Show a figure and save it as `<name>.png`. One that is not `of_data` needs no stand-in label."""
        if self.warning and of_data:
            figure.supxlabel(self.warning, x=0.99, ha="right", fontsize=8, color=PUBLISHED)
        picture = png(figure)
        (self.folder / f"{name}.png").write_bytes(picture)
        display(Image(picture, alt=html.escape(" ".join(figure.get_suptitle().split()))))

    def save(self, name: str, table: pd.DataFrame | pd.Series, of_data: bool = True) -> None:
        """Save a table as `<name>.csv` without showing it."""
        frame = table.to_frame() if isinstance(table, pd.Series) else table
        write_csv(frame.assign(data=self.warning) if self.warning and of_data else frame, self.folder / f"{name}.csv")

    def table(self, name: str, table: pd.DataFrame | pd.Series, digits: int = 3, of_data: bool = True) -> None:
        """Show a table and save it as `<name>.csv`."""
        self.save(name, table.rename("value").rename_axis("item") if isinstance(table, pd.Series) else table, of_data)
        show(table, digits, self.warning if of_data else "")

    def headline(self, scored_on: str, rows: dict[str, dict[str, float]]) -> None:
        """Published beside replicated, for the summary. Each method gives MAPE or RMSE, "published" and "ours"."""
        table = pd.DataFrame(rows).T.rename_axis("method")
        self.save("headline", table.assign(scored_on=scored_on))
        show(table, 3, f"Scored on {scored_on}. {self.warning}")

    def claims(self) -> None:
        """Show this study's rows of the ledger, folded by verdict, and save them."""
        rows = self.ledger.rows(complete=False)  # the notebook may be older than some of the claims
        write_csv(rows, self.folder / "claims.csv")
        for name, table in self.ledger.details.items():
            self.save(name, table)
        groups = {verdict: rows[rows["verdict"] == verdict] for verdict in VERDICTS if verdict in set(rows["verdict"])}
        folds = "".join(
            f"<details{' open' * (verdict == 'differs')}><summary><b>{verdict}: {len(group)}</b></summary>"
            f"{to_html(group.drop(columns=['study', 'verdict']).reset_index(drop=True))}</details>"
            for verdict, group in groups.items()
        )
        display({"text/html": folds, "text/plain": rows["verdict"].value_counts().to_string()}, raw=True)

    def retest(self, retest: Retest) -> None:
        """Show and save a re-test's scores, and save the forecasts' error by step."""
        self.save("retest_by_step", retest.by_step)
        self.table("retest_scores", retest.scores, 2 if retest.scores.iloc[:, 0].median() < 10 else 1)
        failed = f" Another {retest.left_out} are left out, because a fit failed there." if retest.left_out else ""
        say(f"Every method forecast from the same {retest.origins} origins.{failed}")

    def verdict(self, claim: str, verdict: str, retest: Retest, winner: str, benchmarks: list[str]) -> None:
        """State and save the verdict on a thesis's conclusion, with how its winner did against the best benchmark."""
        facts = []
        for ahead, tests in retest.tests(winner, benchmarks).reset_index().groupby("ahead", sort=False):
            row = tests["error ratio"].idxmax()
            better, worse = clear_gaps(tests)
            best, outcome = tests.loc[row], tests.loc[row, "outcome"]
            if better[row] or worse[row]:
                outcome = "clearly better" if better[row] else "clearly worse"
            facts.append(f"{best['error ratio']:.2f} times that of “{best['against']}” at {ahead} ({outcome})")
        naive = f"{winner}'s {retest.measure} is {', and '.join(facts)}."
        self.save("verdict", pd.DataFrame([{"claim": claim, "verdict": verdict, "against the best benchmark": naive}]))
        say(f"> **{claim}: {verdict}.** {naive}" + (f" *({self.warning}.)*" if self.warning else ""))
