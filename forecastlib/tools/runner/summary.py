"""Gathers the studies' results into `results/claims.csv` and `results/README.md`."""

from pathlib import Path
from typing import Any

import pandas as pd

from forecastlib.course.ledger import COLUMNS, VERDICTS
from forecastlib.course.parameters import DEFAULTS, changed_parameters, in_words
from forecastlib.course.tables import write_csv
from forecastlib.series.datasets import published
from forecastlib.tools.prose import templates


def rows_of(path: Path) -> list[dict[str, str]]:
    """A saved table's rows, as text. There are none if it has not been made."""
    if not path.exists():
        return []
    return pd.read_csv(path, dtype=str, keep_default_na=False, encoding="utf-8-sig").to_dict("records")


def studies_in(results: Path) -> list[dict[str, Any]]:
    """The studies that have been run, each with the rows of its tables.

    A title says so if the data are a stand-in, or the run was off the defaults.
    """
    studies = published("studies").to_dict("records")
    for study in studies:
        study |= {name: rows_of(results / study["study"] / f"{name}.csv") for name in ("headline", "verdict", "claims")}
        if study["headline"] and (label := study["headline"][0].get("data")):
            study["title"] += f" ({label.partition(':')[0].lower()})"
        study["changed"] = changed_parameters(results / study["study"])
        if study["changed"]:
            study["title"] += " (not the default run)"
    return [study for study in studies if study["headline"]]


def changes_in(results: Path) -> dict[str, str]:
    """For each study or extra that was last run off its defaults, the parameters that were changed."""
    changes = {name: changed_parameters(results / name) for name in DEFAULTS}
    return {name: in_words(changed) for name, changed in changes.items() if changed}


def write_summary(results: Path) -> None:
    if studies := studies_in(results):
        claims = pd.DataFrame([row for study in studies for row in study["claims"]], columns=COLUMNS)
        write_csv(claims, results / "claims.csv")
        template = templates.get_template("results.md.jinja")
        page = template.render(studies=studies, verdicts=VERDICTS, changes=changes_in(results))
        (results / "README.md").write_text(page, encoding="utf-8", newline="\n")
