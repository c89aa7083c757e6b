"""Gathers the studies' results into `results/claims.csv` and `results/README.md`."""

from __future__ import annotations

import re
from pathlib import Path

import pandas as pd

from forecastlib.datasets import published
from forecastlib.reports.ledger import VERDICTS
from forecastlib.reports.tables import to_markdown, write_csv

_MEASURES = ["MAPE published", "MAPE ours", "RMSE published", "RMSE ours"]


def read_text_table(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, dtype=str, keep_default_na=False, encoding="utf-8")


def _gather(results: Path, name: str) -> pd.DataFrame:
    """One table from every study that has been run, with the study's title and any warning about its data."""
    parts = []
    for study, title in published("studies")[["study", "title"]].to_numpy():
        if (path := results / study / f"{name}.csv").exists():
            part = read_text_table(path)
            warning = part["data"].iloc[0] if "data" in part else ""
            parts.append(part.assign(Study=f"{title} ({warning.split(':')[0].lower()})" if warning else title))
    return pd.concat(parts, ignore_index=True).fillna("") if parts else pd.DataFrame()


def _once(table: pd.DataFrame, column: str) -> pd.Series:
    return table[column].mask(table["Study"].duplicated(), "")


def headline_table(results: Path) -> str:
    table = _gather(results, "headline")
    numbers = table.reindex(columns=_MEASURES, fill_value="").map(lambda text: f"{float(text):#.4g}" if text else "–")
    labels = {"Study": _once(table, "Study"), "Method": table["method"]}
    return to_markdown(pd.DataFrame(labels).join(numbers))


def verdict_table(results: Path, columns: int = 4) -> str:
    table = _gather(results, "verdict")
    table = table[["Study", "claim", "verdict", "against the best benchmark"]].assign(
        verdict="**" + table["verdict"] + "**"
    )
    table.columns = ["Study", "The thesis's conclusion", "In a fair re-test", "Against the best naive forecast"]
    return to_markdown(table.iloc[:, :columns])


def write_summary(results: Path) -> None:
    claims = _gather(results, "claims")
    if claims.empty:
        return
    write_csv(claims.drop(columns="Study"), results / "claims.csv")
    periods = _gather(results, "headline").groupby("Study", sort=False)["scored_on"].first()
    claims["Study"] = claims["study"].map(dict(zip(claims["study"].unique(), periods.index, strict=True)))
    counts = pd.crosstab(claims["Study"], claims["verdict"]).reindex(
        claims["Study"].unique(), columns=VERDICTS, fill_value=0
    )
    studies = published("studies").set_index("study").loc[claims["study"].unique()]
    lines = [
        "# Results",
        "`forecastlib reproduce` writes this page and everything beside it.",
        "## Published beside replicated",
        "MAPE is in per cent. A dash means not published, or undefined. A network's figure is the median over seeds.",
        headline_table(results),
        "\n".join(
            f"- **[{title}]({study}/)** is scored on {period}. {limit}"
            for (title, period), (study, limit) in zip(periods.items(), studies["limit"].items(), strict=True)
        ),
        "## Does the winner still win?",
        "Every method forecasts from the same rolling origins, using the past alone. A verdict rests on "
        "Diebold-Mariano tests at the 5% level; each study's `retest_tests.csv` holds them.",
        verdict_table(results),
        "## The claims ledger",
        "[claims.csv](claims.csv) has a row for each published figure, table or conclusion.",
        to_markdown(counts.rename_axis("Study").reset_index()),
        "- `reproduced`: within a tolerance that the printed digits or the original tool's stopping rule justify.\n"
        "- `plausible`: depends on random starts, and lies within the central 90% of ours.\n"
        "- `differs`: neither; the note says what was tried.\n"
        "- `untestable`: the data or the chapter is missing; our figure is shown all the same.",
    ]
    (results / "README.md").write_text("\n\n".join(lines) + "\n", encoding="utf-8", newline="\n")


def front_page(readme: str, results: Path) -> str:
    """The project's README with its two tables, which sit between marker comments, brought up to date."""
    for marker, table in (("headline", headline_table(results)), ("verdicts", verdict_table(results, columns=3))):
        block = f"<!-- {marker} -->\n\n{table}\n\n<!-- /{marker} -->".replace("\\", "\\\\")
        readme = re.sub(f"<!-- {marker} -->.*?<!-- /{marker} -->", block, readme, flags=re.DOTALL)
    return readme
