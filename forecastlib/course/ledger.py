"""The claims ledger: every published figure beside ours, with a computed verdict."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
import scipy
from IPython.display import display

from forecastlib.argument_checks import one_of
from forecastlib.course.results import Results
from forecastlib.course.tables import to_html, write_csv
from forecastlib.errors import InputError
from forecastlib.series import Array
from forecastlib.series.datasets import published

COLUMNS = [
    "study",
    "where",
    "claim",
    "published",
    "replicated",
    "tolerance",
    "verdict",
    "note",
    "evidence",
]
VERDICTS = ["reproduced", "plausible", "differs", "untestable"]
RANDOM = (
    "central 90%"  # how the tolerance of a figure that depends on random starts begins
)
_LEFT_OUT = "This run's settings leave out the model that the claim is about."


def rounding_effect(
    function: Callable[[Array], Any], printed: Array, half_unit: float
) -> Any:
    """How far `function` could move because its inputs were rounded for printing (to first order, at worst)."""
    here = np.asarray(function(printed))
    return sum(
        np.abs(np.asarray(function(printed + half_unit * unit)) - here)
        for unit in np.eye(len(printed))
    )


def _words(outcome: object) -> str:
    return (
        ("yes" if outcome else "no")
        if isinstance(outcome, bool | np.bool_)
        else str(outcome)
    )


class Ledger:
    """One study's rows. The claims and their printed values come from `data/published/claims.csv`.

    `ledger[key]` is a published number. `untestable`, if given, is the reason that results on this data cannot be
    compared with the thesis; a claim that needs no data is recorded with `needs_data=False`.
    """

    def __init__(self, study: str, untestable: str = "") -> None:
        claims = published("claims", dtype=str, keep_default_na=False)
        self.study, self.untestable = study, untestable
        self.claims = claims[claims["study"] == study].set_index("key")
        self.details: dict[str, pd.DataFrame] = {}
        self._rows: dict[str, dict[str, str]] = {}

    def printed(self, key: str) -> str:
        one_of("The claim", key, list(self.claims.index))
        return str(self.claims.loc[key, "published"])

    def __getitem__(self, key: str) -> float:
        return float(self.printed(key))

    def half_unit(self, key: str) -> float:
        """Half of the last printed digit."""
        return 0.5 * 10.0 ** int(Decimal(self.printed(key)).as_tuple().exponent)

    def figure(
        self,
        key: str,
        ours: float,
        note: str = "",
        allow: float = 0,
        needs_data: bool = True,
    ) -> None:
        """A number. It must agree to the printed digits, plus `allow`, which the note should justify."""
        tolerance = self.half_unit(key) + allow
        agrees = abs(ours - self[key]) <= tolerance * (1 + 1e-9)
        self._add(
            key,
            f"{ours:.7g}",
            f"{tolerance:.2g}",
            "reproduced" if agrees else "differs",
            note,
            needs_data,
        )

    def random(self, key: str, runs: Any, note: str = "") -> None:
        """A number that depends on random starts. Ours is the median of the runs."""
        if not len(runs):
            return self.cannot_test(key, "", _LEFT_OUT)
        lower, middle, upper = (
            np.nanpercentile(runs, [5, 50, 95])
            if np.isfinite(runs).any()
            else [np.nan] * 3
        )
        verdict = "plausible" if lower <= self[key] <= upper else "differs"
        self._add(
            key,
            f"{middle:.4g}",
            f"{RANDOM} of {len(runs)} runs: {lower:.4g} to {upper:.4g}",
            verdict,
            note,
        )

    def statement(
        self, key: str, ours: object, note: str = "", needs_data: bool = True
    ) -> None:
        """A conclusion. Ours, in the same words, must be the same; True and False stand for yes and no."""
        text = _words(ours)
        self._add(
            key,
            text,
            "same words",
            "reproduced" if text == self.printed(key) else "differs",
            note,
            needs_data,
        )

    def choice(self, key: str, runs: Any, note: str = "") -> None:
        """A conclusion that depends on random starts: plausible if at least one run in ten reaches it."""
        if not len(runs):
            return self.cannot_test(key, "", _LEFT_OUT)
        outcomes = pd.Series(runs).map(_words)
        hits = int((outcomes == self.printed(key)).sum())
        verdict = "plausible" if hits >= 0.1 * len(outcomes) else "differs"
        note = f"{note} Our commonest outcome: {outcomes.mode()[0]}.".strip()
        self._add(
            key,
            f"the same in {hits} of {len(outcomes)} runs",
            f"{RANDOM}: at least 1 run in 10",
            verdict,
            note,
        )

    def table(
        self,
        key: str,
        printed: Any,
        ours: Any,
        tolerance: Any,
        note: str = "",
        needs_data: bool = True,
    ) -> None:
        """A table of numbers, all of which must agree. The comparison is saved as `claim_<key>.csv`."""
        rows = pd.DataFrame(
            {"published": printed, "replicated": ours, "tolerance": tolerance}
        )
        rows["agrees"] = (rows["published"] - rows["replicated"]).abs() <= rows[
            "tolerance"
        ] * (1 + 1e-9)
        verdict = "reproduced" if rows["agrees"].all() else "differs"
        limit = f"{'up to ' * (np.ndim(tolerance) > 0)}{rows['tolerance'].max():.2g}"
        self._add_table(key, rows, limit, verdict, note, needs_data)

    def random_table(
        self, key: str, printed: pd.Series, runs: pd.DataFrame, note: str = ""
    ) -> pd.DataFrame:
        """A table of random results; `runs` has one column per seed. One in ten should fall outside our central 90%."""
        ends = {
            name: runs.quantile(q, axis=1)
            for name, q in {"replicated": 0.5, "lower": 0.05, "upper": 0.95}.items()
        }
        rows = pd.DataFrame({"published": printed, **ends})
        rows["agrees"] = rows["published"].between(rows["lower"], rows["upper"])
        needed = int(scipy.stats.binom.ppf(0.05, len(rows), 0.9))
        verdict = "plausible" if rows["agrees"].sum() >= needed else "differs"
        self._add_table(
            key,
            rows,
            f"{RANDOM} of {runs.shape[1]} runs, for at least {needed}",
            verdict,
            note,
            True,
        )
        return rows

    def together(self, *keys: str) -> None:
        """Judge figures that one run gave as one: none of them is plausible unless all are."""
        missed = [
            self._rows[key]["claim"]
            for key in keys
            if self._rows[key]["verdict"] == "differs"
        ]
        for row in (self._rows[key] for key in keys):
            if missed and row["verdict"] == "plausible":
                row["verdict"] = "differs"
                row["note"] = (
                    f"Inside our range, but the same run gave “{missed[0]}”, which is not. {row['note']}".strip()
                )

    def cannot_test(self, key: str, ours: object, reason: str) -> None:
        """A claim whose data or chapter is missing. Our figure is shown all the same."""
        self._add(
            key,
            f"{ours:.7g}" if isinstance(ours, float) else str(ours),
            "",
            "untestable",
            reason,
            False,
        )

    def _add_table(
        self,
        key: str,
        rows: pd.DataFrame,
        limit: str,
        verdict: str,
        note: str,
        needs_data: bool,
    ) -> None:
        self.details[f"claim_{key}"] = rows
        note = f"{note} See {self.study}/claim_{key}.csv.".strip()
        self._add(
            key,
            f"{rows['agrees'].sum()} of {len(rows)} agree",
            limit,
            verdict,
            note,
            needs_data,
        )

    def _add(
        self,
        key: str,
        ours: str,
        tolerance: str,
        verdict: str,
        note: str,
        needs_data: bool = True,
    ) -> None:
        printed = self.printed(key)
        if self.untestable and needs_data:
            verdict, note = "untestable", self.untestable
        if verdict == "differs" and not note:
            note = "No other reading was tried."
        where, claim, evidence = self.claims.loc[key, ["where", "claim", "evidence"]]
        cells = [
            self.study,
            where,
            claim,
            printed,
            ours,
            tolerance,
            verdict,
            note,
            evidence,
        ]
        self._rows[key] = dict(zip(COLUMNS, cells, strict=True))

    def rows(self, complete: bool = True) -> pd.DataFrame:
        """The finished rows, in the thesis's order. If `complete`, every claim must have been checked."""
        unchecked = [key for key in self.claims.index if key not in self._rows]
        if unchecked and (complete or not self._rows):
            raise InputError(
                f"These claims have not been checked: {', '.join(unchecked)}. Run the cells above first."
            )
        return pd.DataFrame(
            [self._rows[key] for key in self.claims.index if key in self._rows],
            columns=COLUMNS,
        )


def publish(ledger: Ledger, rows: pd.DataFrame, results: Results) -> None:
    """Save a ledger's rows and their tables, and show the rows folded by verdict."""
    write_csv(rows, results.folder / "claims.csv")
    for name, table in ledger.details.items():
        results.save(name, table)
    folds = ""
    counts = rows["verdict"].value_counts().reindex(VERDICTS).dropna().astype(int)
    for verdict in VERDICTS:
        group = (
            rows[rows["verdict"] == verdict]
            .drop(columns=["study", "verdict"])
            .reset_index(drop=True)
        )
        if len(group):
            opened = " open" if verdict == "differs" else ""
            folds += f"<details{opened}><summary><b>{verdict}: {len(group)}</b></summary>{to_html(group)}</details>"
    display({"text/html": folds, "text/plain": counts.to_string()}, raw=True)
