"""Gathers the studies' results into `results/claims.csv` and `results/README.md`."""

import re
from pathlib import Path

import pandas as pd

from forecastlib.course.ledger import COLUMNS, EVIDENCE, VERDICTS
from forecastlib.course.tables import to_markdown, write_csv
from forecastlib.series.datasets import published

_OWN, _FAIR = "With its own models", "With a fair chance for each"

_VERDICT_RULES = """\
Every method forecasts from the same rolling origins, using the past alone. Each conclusion is judged twice: with the \
thesis's own models, and with every method's settings chosen from the data before the first origin.

Diebold-Mariano tests at the 5% level compare the errors by MAPE, MAE and RMSE, one step ahead and further on. MAPE \
does not judge a series that comes near zero. Each study's `robustness.csv` holds the grid of tests.

- **holds**: clearly better in every test.
- **depends on the measure**, or **on the horizon**: clearly better in some tests only.
- **cannot tell**: no gap is clear.
- **does not hold**: clearly worse than some rival in a test, and clearly better than it in none."""

_LEDGER_RULES = """\
- `reproduced`: within a tolerance that the printed digits or the original tool's stopping rule justify.
- `plausible`: depends on random starts, and lies within the central 90% of ours. Figures from one run are plausible \
only if all of them are.
- `differs`: neither; the note says what was tried.
- `untestable`: the data or the chapter is missing; our figure is shown all the same."""


def read_text_table(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False, encoding="utf-8-sig")


def _gather(results: Path, name: str, columns: list[str]) -> pd.DataFrame:
    """One table from every study that has been run. Any of `columns` that an earlier release did not write is blank."""
    parts = [pd.DataFrame(columns=["study", *columns], dtype=str)]
    for study in published("studies")["study"]:
        if (path := results / study / f"{name}.csv").exists():
            parts.append(read_text_table(path).assign(study=study))
    return pd.concat(parts, ignore_index=True).fillna("")


def _studies(results: Path) -> pd.DataFrame:
    """The studies that have been run. A title says so if the data are a stand-in."""
    first_rows = _gather(results, "headline", ["scored_on", "data"]).groupby("study", sort=False).first()
    studies = first_rows[["scored_on", "data"]].join(published("studies", index_col="study"))
    kind = studies["data"].str.split(":").str[0].str.lower()
    return studies.assign(title=studies["title"].mask(kind != "", studies["title"] + " (" + kind + ")"))


def _bold(words: pd.Series) -> pd.Series:
    return ("**" + words + "**").where(words != "", "–")


def _tally(verdicts: pd.Series) -> str:
    counts = verdicts.value_counts()
    return ", ".join(f"{counts[verdict]} {verdict}" for verdict in VERDICTS if verdict in counts).replace(
        "differs", "differ"
    )


def overview_table(results: Path) -> str:
    """A row for each study: what reproduces, and what the re-test finds."""
    studies = _studies(results)
    recomputed = _gather(results, "claims", COLUMNS[1:]).query("evidence == 'recomputed'")
    verdicts = _gather(results, "verdict", ["claim", "verdict", "verdict with its own models"]).set_index("study")
    table = pd.DataFrame({"Study": studies["title"], "What reproduces": studies["reproduces"]})
    table["Claims recomputed from the series"] = recomputed.groupby("study")["verdict"].agg(_tally)
    table["Conclusion"] = verdicts["claim"]
    table[_OWN], table[_FAIR] = _bold(verdicts["verdict with its own models"]), _bold(verdicts["verdict"])
    return to_markdown(table.fillna("–"))


def headline_table(results: Path) -> str:
    """The published errors beside ours."""
    numbers = ["MAPE published", "MAPE ours", "RMSE published", "RMSE ours"]
    rows = _gather(results, "headline", ["method", "sample", *numbers])
    by_mape = rows["MAPE ours"] != ""
    table = pd.DataFrame({"Study": rows["study"].map(_studies(results)["title"]), "Method": rows["method"]})
    table["Study"] = table["Study"].mask(rows["study"].duplicated(), "")
    table["Measure"] = by_mape.map({True: "MAPE (%)", False: "RMSE"})
    for source in ("published", "ours"):
        figures = rows[f"MAPE {source}"].where(by_mape, rows[f"RMSE {source}"])
        table[source.capitalize()] = figures.map(lambda text: f"{float(text):#.4g}" if text else "–")
    table["Our figure is"] = rows["sample"].replace("", "–")
    return to_markdown(table)


def _evidence_for_verdicts(results: Path) -> str:
    columns = ["claim", "verdict", "evidence", "verdict with its own models", "evidence with its own models"]
    titles, sections = _studies(results)["title"], []
    for _, row in _gather(results, "verdict", [*columns, "against the best benchmark"]).iterrows():
        lines = [f"### {titles.get(row['study'], row['study'])}", "", f"“{row['claim']}.”", ""]
        for lead, suffix in ((_OWN, " with its own models"), (_FAIR, "")):
            if row[f"verdict{suffix}"]:
                lines.append(f"- {lead}: **{row[f'verdict{suffix}']}**. {row[f'evidence{suffix}']}")
        sections.append("\n".join([*lines, f"- Against the best naive forecast: {row['against the best benchmark']}"]))
    return "\n\n".join(sections)


def _counts_by_evidence(claims: pd.DataFrame, titles: pd.Series) -> str:
    sections = []
    for evidence, meaning in EVIDENCE.items():
        some = claims[claims["evidence"] == evidence]
        if len(some):
            counts = some.groupby("study", sort=False)["verdict"].value_counts().unstack(fill_value=0)
            counts = counts.reindex(some["study"].unique(), columns=VERDICTS, fill_value=0).rename(index=titles)
            table = to_markdown(counts.rename_axis("Study").reset_index())
            sections.append(f"### {evidence.capitalize()}\n\n{meaning[0].upper()}{meaning[1:]}.\n\n{table}")
    return "\n\n".join(sections)


def write_summary(results: Path) -> None:
    claims, studies = _gather(results, "claims", COLUMNS[1:]), _studies(results)
    if studies.empty:
        return
    write_csv(claims[COLUMNS], results / "claims.csv")
    notes = [
        f"- **[{row.title}]({row.Index}/)** is scored on {row.scored_on}. {row.limit}" for row in studies.itertuples()
    ]
    lines = [
        "# Results",
        "`forecastlib reproduce` writes this page and everything beside it.",
        overview_table(results),
        "## Published beside replicated",
        "A dash means not published. A network's figure is the median over seeds. A figure that is *in sample*, or "
        "*chosen on the test*, comes from a model that had seen the period that scores it.",
        headline_table(results),
        "\n".join(notes),
        "## Does the winner still win?",
        _VERDICT_RULES,
        _evidence_for_verdicts(results),
        "## The claims ledger",
        "[claims.csv](claims.csv) has a row for each published figure, table or conclusion, with a computed verdict.",
        _LEDGER_RULES,
        "Its column `evidence` says how much an agreement shows, so the four kinds are counted apart. Only the first "
        "is a replication in the full sense.",
        _counts_by_evidence(claims, studies["title"]),
    ]
    (results / "README.md").write_text("\n\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def front_page(readme: str, results: Path) -> str:
    """The project's README with its two tables, which sit between marker comments, brought up to date."""
    for marker, table in (("headline", headline_table(results)), ("verdicts", overview_table(results))):
        block = f"<!-- {marker} -->\n\n{table}\n\n<!-- /{marker} -->".replace("\\", "\\\\")
        readme = re.sub(f"<!-- {marker} -->.*?<!-- /{marker} -->", block, readme, flags=re.DOTALL)
    return readme
