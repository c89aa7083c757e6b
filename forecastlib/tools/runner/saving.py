"""Moves a finished run from its staging folder into the course folder.

Neither the run nor anything that was there is lost.
"""

import shutil
from collections.abc import Sequence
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
    files = []
    if not run.parameters.get("data_file"):
        files.append(run.notebook)
    name = run.notebook.stem.lstrip("0123456789_")
    if run.data_file:
        name += OWN_DATA
    results = out / "results"
    for pattern in ("*.csv", "*.png", "*.html"):
        files += (results / name).rglob(pattern)
    if not run.data_file:
        files += [results / "claims.csv", results / "README.md"]
    return files


def _new_folder(out: Path, notebook: Path) -> Path:
    """A numbered folder, not yet in use, in which to set a run of `notebook` aside."""
    number = 1
    while True:
        folder = out / SET_ASIDE / f"{notebook.stem}-{number}"
        if not folder.exists():
            return folder
        number += 1


def _summary(staging: Path, out: Path) -> dict[Path, bytes]:
    """The summary's files as they will be once the run is in place.

    They are made beforehand, so that the run and the summary are written together.
    """
    preview = staging / "preview"
    for results in (out / "results", staging / "results"):
        for table in results.glob("*/*.csv"):
            if table.is_file():
                copy = preview / table.relative_to(results)
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(table, copy)
        for folder in results.glob("*"):
            if folder.is_dir():
                record_changes(preview / folder.name, changed_parameters(folder))
    write_summary(preview)
    files = {}
    for path in preview.glob("*"):
        if path.is_file():
            files[out / "results" / path.name] = path.read_bytes()
    return files


def _moved(finished: Path, old_folder: Path, new_folder: Path) -> bytes:
    """The notebook, with links that work from `new_folder`."""
    notebook = read_notebook(finished)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = relinked(cell.source, old_folder, new_folder)
    return (nbformat.writes(notebook) + "\n").encode("utf-8")


def _staged_results(staging: Path, out: Path) -> tuple[dict[Path, bytes], list[Path]]:
    """The run's files, by their paths in `staging`, and their folders in `out`."""
    contents = {}
    folders = []
    for path in sorted((staging / "results").rglob("*")):
        name = path.relative_to(staging)
        if path.is_file():
            contents[name] = path.read_bytes()
        elif path.is_dir() and path.parent.name == "results":
            folders.append(out / name)
    return contents, folders


def _own_data_folder(folders: Sequence[Path]) -> Path | None:
    """The folder of results on a reader's own file, if the run made one."""
    for folder in folders:
        if folder.name.endswith(OWN_DATA):
            return folder
    return None


def _write_or_set_aside(
    files: dict[Path, bytes | None], made: dict[Path, bytes], aside: Path
) -> None:
    """Write `files`. If that is refused, rescue what the run `made` into `aside`."""
    try:
        write_all(files)
    except NotWrittenError as error:
        try:
            write_all({aside / name: content for name, content in made.items()})
        except NotWrittenError:
            raise error from None
        message = f"{error} The finished run is kept in {aside}."
        raise NotWrittenError(message) from error


def keep(runs: Sequence[NotebookRun], staging: Path, out: Path) -> list[str]:
    """Write a study's notebooks, results and summary into `out`, all or none.

    Returns what its user should know.
    """
    made, folders = _staged_results(staging, out)
    files: dict[Path, bytes | None] = {}
    # An earlier run's settings would let the audit take these results for that run's.
    for folder in folders:
        files[folder / SETTINGS] = None
        files[folder / CHANGED] = None
    for name, content in made.items():
        files[out / name] = content

    remarks = []
    own_folder = _own_data_folder(folders)
    if own_folder:
        remarks.append(f"The results on your file are in {own_folder}.")
    else:
        try:
            files.update(_summary(staging, out))
        except (OSError, ValueError, KeyError, IndexError) as error:
            remarks.append(
                "results/README.md is not refreshed, because a table in "
                f"{out / 'results'} could not be used "
                f"({type(error).__name__}: {error}). "
                "Running its study again replaces a damaged table."
            )

    aside = _new_folder(out, runs[0].notebook)
    for run in runs:
        finished = staging / run.notebook.name
        if not finished.exists():
            continue
        content = finished.read_bytes()
        made[Path(finished.name)] = content
        if own_folder and runs[0].parameters.get("data_file"):
            # The notebook in notebooks/ keeps showing its own series.
            target = own_folder / finished.name
            files[target] = _moved(finished, run.notebook.parent, own_folder)
        elif run.was_edited:
            target = aside / finished.name
            files[target] = _moved(finished, run.notebook.parent, aside)
            remarks.append(
                f"{finished.name} was changed during the run, and is left as it is. "
                f"The run is in {target}."
            )
        else:
            files[run.notebook] = content
    _write_or_set_aside(files, made, aside)
    return remarks
