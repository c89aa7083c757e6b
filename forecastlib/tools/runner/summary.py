"""Gathers the studies' results into `results/claims.csv` and `results/README.md`."""

from pathlib import Path
from typing import Any

import pandas as pd

from forecastlib.course.ledger import COLUMNS, VERDICTS
from forecastlib.course.tables import write_csv
from forecastlib.series.datasets import published
from forecastlib.tools.prose import templates


def rows_of(path: Path) -> list[dict[str, str]]:
    """A saved table's rows, as text. There are none if it has not been made."""
    if not path.exists():
        return []
    return pd.read_csv(path, dtype=str, keep_default_na=False, encoding="utf-8-sig").to_dict("records")


def studies_in(results: Path) -> list[dict[str, Any]]:
    """The studies that have been run, each with the rows of its tables. A title says so if the data are a stand-in."""
    studies = published("studies").to_dict("records")
    for study in studies:
        study |= {name: rows_of(results / study["study"] / f"{name}.csv") for name in ("headline", "verdict", "claims")}
        if study["headline"] and (label := study["headline"][0].get("data")):
            study["title"] += f" ({label.partition(':')[0].lower()})"
    return [study for study in studies if study["headline"]]


def write_summary(results: Path) -> None:
    if studies := studies_in(results):
        claims = pd.DataFrame([row for study in studies for row in study["claims"]], columns=COLUMNS)
        write_csv(claims, results / "claims.csv")
        page = templates.get_template("results.md.jinja").render(studies=studies, verdicts=VERDICTS)
        (results / "README.md").write_text(page, encoding="utf-8", newline="\n")
