"""Rewrites the README's two tables and draws its figure, from `results/`.

`make reproduce` runs this last.
"""

import re
from pathlib import Path

import pandas as pd
from matplotlib import rc_context
from matplotlib.figure import Figure

from forecastlib.course import draw_ratios
from forecastlib.course.figures import STYLE, png
from forecastlib.course.writing import write_all
from forecastlib.display.style import add_title
from forecastlib.tools.runner.summary import studies_in

ROOT = Path(__file__).resolve().parents[1]
# The ledger's and the verdicts' words, for a reader who has not met them.
CHECKS = {
    "reproduced": "match",
    "plausible": "are within the luck of a seed",
    "differs": "differ",
}
ANSWERS = {
    "holds": "Yes",
    "does not hold": "No",
    "a tie": "A tie",
    "cannot tell": "Cannot tell",
    "depends on the measure": "By some measures",
    "depends on the horizon": "At some horizons",
}


def comparisons(results: Path, study: dict) -> pd.DataFrame:
    """A study's four ratios with their verdicts.

    Against several rivals, the ratio is that to the strongest.
    """
    tests = pd.read_csv(results / study["study"] / "retest_tests.csv")
    tests = tests.query("measure == 'MAE' and ahead == '1 step'")
    own = tests.loc[tests.groupby("models", sort=False)["error ratio"].idxmax()]
    verdict = study["verdict"][0]
    own["verdict"] = [verdict["verdict with its own models"], verdict["verdict"]]
    summary = pd.read_csv(results / "elsewhere/summary.csv")
    elsewhere = summary[summary["study"] == study["study"]]
    elsewhere = elsewhere[elsewhere["against"] != "Naive"]
    names = [
        "Its series, its models",
        "Its series, both tuned",
        "Elsewhere, its models",
        "Elsewhere, both tuned",
    ]
    return pd.concat([own, elsewhere]).set_axis(names)


def reproduces(study: dict) -> str:
    found = [
        row["verdict"] for row in study["claims"] if row["evidence"] == "recomputed"
    ]
    counts = []
    for verdict, words in CHECKS.items():
        if verdict in found:
            counts.append(f"{found.count(verdict)} {words}")
    text = study["reproduces"]
    if counts:
        text += ". Of the claims that we could check independently, "
        text += ", ".join(counts)
    return text


def answers(rows: pd.DataFrame) -> str:
    own, fair = (
        f"**{ANSWERS[row['verdict']]}** ({row['error ratio']:.2f})"
        for _, row in rows.iterrows()
    )
    return f"{own} with its models. {fair} with both tuned"


def across_the_panels(results: Path) -> str:
    summary = pd.read_csv(results / "elsewhere/summary.csv")
    panels = summary.drop_duplicates("study")
    misled = panels["picked the later loser"].sum()
    series = panels["series"].sum()
    beats_naive = summary.query("against == 'Naive'")["verdict"] == "holds"
    return (
        "Elsewhere, a test as short as the thesis's picked the method that later lost "
        f"in **{misled} of {series}** series.\n"
        "The theses' winners, tuned or not, clearly beat a naive forecast "
        f"in **{beats_naive.sum()} of {len(beats_naive)}** comparisons."
    )


def findings_table(results: Path) -> str:
    lines = [
        "| The thesis concluded | What reproduces "
        "| Is it so on its series? | And elsewhere, later? |",
        "| --- | --- | --- | --- |",
    ]
    for study in studies_in(results):
        rows = comparisons(results, study)
        claim = f"**{study['title']}:** {study['verdict'][0]['claim']}"
        own = answers(rows[:2])
        count = rows["series"].iloc[2]
        elsewhere = f"In {count:.0f} {study['panel']}: {answers(rows[2:])}"
        lines.append(f"| {claim} | {reproduces(study)} | {own} | {elsewhere} |")
    return "\n".join([*lines, "", across_the_panels(results)])


@rc_context(STYLE)
def ratios_picture(results: Path) -> bytes:
    studies = studies_in(results)
    figure = Figure((8, 6.6))
    title = (
        "The error of each thesis's winner, divided by its rival's: "
        "left of 1 favours the thesis"
    )
    add_title(figure, title)
    panels = figure.subplots(len(studies), sharex=True)
    for axes, study in zip(panels, studies, strict=True):
        draw_ratios(comparisons(results, study), axes=axes)
        claim = study["verdict"][0]["claim"]
        axes.set_title(f"{study['title']}: {claim}", loc="left", fontsize=10)
        axes.label_outer()
    axes.set_xticks([0.33, 0.5, 0.67, 1, 1.5, 2, 3])
    # The panels share one scale, which must hold the intervals of them all.
    every = pd.concat([comparisons(results, study) for study in studies])
    axes.set_xlim(every["lower"].min() / 1.1, every["upper"].max() * 1.1)
    return png(figure)


def front_page(readme: str, results: Path) -> str:
    """The README with its two tables, between marker comments, brought up to date."""
    summary = (results / "README.md").read_text("utf-8")
    headline = re.search(r"^\| Study \| Method .*?(?=\n\n)", summary, re.M | re.S)
    tables = {"headline": headline[0], "verdicts": findings_table(results)}
    for marker, table in tables.items():
        start = f"<!-- {marker} -->"
        end = f"<!-- /{marker} -->"
        block = f"{start}\n\n{table}\n\n{end}".replace("\\", "\\\\")
        readme = re.sub(f"{start}.*?{end}", block, readme, flags=re.DOTALL)
    return readme


if __name__ == "__main__":
    old_readme = (ROOT / "README.md").read_text(encoding="utf-8")
    readme = front_page(old_readme, ROOT / "results").encode("utf-8")
    picture = ratios_picture(ROOT / "results")
    write_all({ROOT / "README.md": readme, ROOT / "docs/ratios.png": picture})
