"""Moves a finished run from its staging folder into the course folder, without losing it or anything there."""

import shutil
from collections.abc import Sequence
from itertools import count
from pathlib import Path

import nbformat

from forecastlib.course.parameters import CHANGED, changed_parameters, record_changes
from forecastlib.course.results import OWN_DATA, SETTINGS
from forecastlib.course.writing import write_all
from forecastlib.errors import NotWrittenError
from forecastlib.tools.runner.execute import NotebookRun
from forecastlib.tools.runner.links import relinked
from forecastlib.tools.runner.notebook_files import read_notebook
from forecastlib.tools.runner.summary import write_summary

SET_ASIDE = "set-aside"  # the folder for what could not go to its usual place


def files_at_stake(run: NotebookRun, out: Path) -> list[Path]:
    """The files in `out` that a study's run is likely to replace."""
    name = run.notebook.stem.lstrip("0123456789_") + (OWN_DATA if run.data_file else "")
    results = [
        path
        for kind in ("csv", "png", "html")
        for path in (out / "results" / name).rglob(f"*.{kind}")
    ]
    notebook = [] if run.parameters.get("data_file") else [run.notebook]
    return [
        *notebook,
        *results,
        *(
            []
            if run.data_file
            else [out / "results/claims.csv", out / "results/README.md"]
        ),
    ]


def _new_folder(out: Path, notebook: Path) -> Path:
    return next(
        folder
        for number in count(1)
        if not (folder := out / SET_ASIDE / f"{notebook.stem}-{number}").exists()
    )


def _summary(staging: Path, out: Path) -> dict[Path, bytes]:
    """The summary as it will be once the run is in place, so that both can be written together."""
    preview = staging / "preview"
    for results in (out / "results", staging / "results"):
        for table in filter(Path.is_file, results.glob("*/*.csv")):
            (preview / table.parent.name).mkdir(parents=True, exist_ok=True)
            shutil.copyfile(table, preview / table.parent.name / table.name)
        for folder in filter(Path.is_dir, results.glob("*")):
            record_changes(preview / folder.name, changed_parameters(folder))
    write_summary(preview)
    return {
        out / "results" / path.name: path.read_bytes()
        for path in preview.glob("*")
        if path.is_file()
    }


def _moved(finished: Path, old_folder: Path, new_folder: Path) -> bytes:
    """The notebook, with links that work from `new_folder`."""
    notebook = read_notebook(finished)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = relinked(cell.source, old_folder, new_folder)
    return (nbformat.writes(notebook) + "\n").encode("utf-8")


def keep(runs: Sequence[NotebookRun], staging: Path, out: Path) -> list[str]:
    """Write a study's notebooks, results and summary into `out`, all or none, and return what its user should know."""
    staged = sorted((staging / "results").rglob("*"))
    made = {
        path.relative_to(staging): path.read_bytes()
        for path in staged
        if path.is_file()
    }
    folders = [
        out / path.relative_to(staging)
        for path in staged
        if path.parent.name == "results" and path.is_dir()
    ]
    own_folder = next(
        (folder for folder in folders if folder.name.endswith(OWN_DATA)), None
    )
    # An earlier run's settings would let the audit take these results for that run's.
    files: dict[Path, bytes | None] = {}
    for folder in folders:
        files[folder / SETTINGS] = None
        files[folder / CHANGED] = None
    files |= {out / name: content for name, content in made.items()}
    remarks = [f"The results on your file are in {own_folder}."] if own_folder else []
    try:
        files |= {} if own_folder else _summary(staging, out)
    except (OSError, ValueError, KeyError, IndexError) as error:
        remarks.append(
            f"results/README.md is not refreshed, because a table in {out / 'results'} could not be used "
            f"({type(error).__name__}: {error}). Running its study again replaces a damaged table."
        )

    aside = _new_folder(out, runs[0].notebook)
    for run in runs:
        if not (finished := staging / run.notebook.name).exists():
            continue
        content = made[Path(finished.name)] = finished.read_bytes()
        if own_folder and runs[0].parameters.get("data_file"):
            target = (
                own_folder / finished.name
            )  # the notebook in notebooks/ keeps showing its own series
            content = _moved(finished, run.notebook.parent, own_folder)
        elif run.was_edited:
            target = aside / finished.name
            content = _moved(finished, run.notebook.parent, aside)
            remarks.append(
                f"{finished.name} was changed during the run, and is left as it is. The run is in {target}."
            )
        else:
            target = run.notebook
        files[target] = content
    try:
        write_all(files)
    except NotWrittenError as error:
        try:
            write_all({aside / name: content for name, content in made.items()})
        except NotWrittenError:
            raise error from None
        raise NotWrittenError(
            f"{error} The finished run is kept in {aside}."
        ) from error
    return remarks
