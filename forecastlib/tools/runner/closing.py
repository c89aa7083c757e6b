"""The end of `reproduce`: published beside ours, and whether the run agrees."""

import textwrap
from collections.abc import Collection
from pathlib import Path

from forecastlib.course.parameters import changed_parameters
from forecastlib.course.results import OWN_DATA
from forecastlib.series.datasets import published
from forecastlib.tools.runner import agreement
from forecastlib.tools.runner.summary import studies_in

WIDTH = 79
_LINE = "  {method:28} {measure:9} {published:>9} {ours:>8}  {sample}"


def closing_report(results: Path, made: Collection[str]) -> str:
    """The report on a run that `made` these tables, such as gold_price/grid.csv."""
    folders = sorted({table.partition("/")[0] for table in made})
    paragraphs = []
    if not folders:
        paragraphs.append("This run saved no table, so there is none to compare.")

    comparable = []
    set_apart: dict[str, list[str]] = {}  # the other folders, by the reason
    for folder in folders:
        reason = _why_not_comparable(results / folder)
        if reason:
            set_apart.setdefault(reason, []).append(folder)
        else:
            comparable.append(folder)
    for reason, names in set_apart.items():
        paragraphs.append(
            f"Not compared with the reference results: {', '.join(names)}. {reason}"
        )
    if comparable:
        paragraphs += _on_agreement(results, made, comparable)

    parts = [_wrapped(paragraph) for paragraph in paragraphs]
    table = _published_beside_ours(results, folders)
    if table:
        parts.insert(0, table)
    return "\n" + "\n\n".join(parts)


def _wrapped(paragraph: str) -> str:
    lines = []
    for line in paragraph.splitlines():
        indent = ""
        if line.startswith("- "):
            indent = "  "
        lines += textwrap.wrap(
            line, WIDTH, subsequent_indent=indent, break_long_words=False
        )
    return "\n".join(lines)


def _published_beside_ours(results: Path, folders: list[str]) -> str:
    """The MAPE table of the studies whose results are in `folders`."""
    lines = []
    for study in studies_in(results, folders):
        lines.append(study["title"])
        for row in study["beside_published"]:
            lines.append(_LINE.format(**row))
    if not lines:
        return ""
    heading = _LINE.format(
        method="",
        measure="Measure",
        published="Published",
        ours="Ours",
        sample="Our figure is",
    )
    # Not every Windows console can show a long dash.
    return "\n".join([heading, *lines]).replace("–", "-")


def _why_not_comparable(folder: Path) -> str:
    if folder.name.endswith(OWN_DATA):
        return "The run used a file of your own."
    changed = changed_parameters(folder)
    if changed:
        settings = ", ".join(f"{name}={value!r}" for name, value in changed.items())
        return (
            f"The reference is of the default parameters, and this run had {settings}."
        )
    if not (agreement.REFERENCE / folder.name).is_dir():
        return "The reference has no results of that name."
    return ""


def _on_agreement(
    results: Path, made: Collection[str], folders: list[str]
) -> list[str]:
    def is_compared(table: str) -> bool:
        return table.partition("/")[0] in folders

    made_here = set(filter(is_compared, made))
    expected = set(filter(is_compared, agreement.tables_in(agreement.REFERENCE)))
    # The ledger of all the claims is whole only if every study has been run.
    if set(published("studies")["study"]) <= set(folders):
        made_here.add("claims.csv")
        expected.add("claims.csv")
    found = agreement.differences(results, made_here, expected, agreement.REFERENCE)
    count = len(made_here | expected)
    tolerance = f"{100 * agreement.TOLERANCE:g}%"
    for table, room in agreement.MORE_ROOM.items():
        if table in expected:
            tolerance += f" ({100 * room:g}% in {table})"
    if not found:
        return [
            f"This run AGREES with the reference results. In all {count} tables the "
            f"words are the same, and the numbers are within {tolerance}. If git shows "
            "changed results, figures or notebook outputs, that is only this "
            "computer's rounding and drawing, and changes no finding."
        ]
    listed = "\n".join(f"- {table}: {account}" for table, account in found)
    return [
        f"This run DIFFERS from the reference results in {len(found)} of {count} "
        f"tables, in words or by more than {tolerance}:\n{listed}",
        "That is more than rounding, so check any finding that you take from these "
        "tables. It is to be expected if you edited a notebook, or kept one from an "
        "older release. If not, install the versions in requirements.lock and run "
        "again.",
    ]
