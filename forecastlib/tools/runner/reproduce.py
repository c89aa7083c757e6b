"""Runs the notebooks. A notebook and its results are replaced only once it has run to the end."""

import contextlib
import sys
import time
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

import joblib
from tqdm import tqdm

from forecastlib.course.results import SETTINGS
from forecastlib.course.writing import check_writable
from forecastlib.errors import InputError, NotWrittenError
from forecastlib.series.datasets import HOME
from forecastlib.tools.runner.agreement import tables_in
from forecastlib.tools.runner.closing import closing_report
from forecastlib.tools.runner.execute import NotebookRun
from forecastlib.tools.runner.notebook_files import NOTEBOOKS, copy_in, parameter_names
from forecastlib.tools.runner.saving import files_at_stake, keep
from forecastlib.tools.runner.staging import (
    remove_abandoned,
    staging_folder,
    turn_to_write,
)

AT_ONCE = 2  # notebooks; each kernel needs about half a gigabyte
SLOWEST = (
    "elsewhere",
    "5_banyuwangi_rainfall",
    "1_pemalang_rainfall",
    "across_studies",
)
# The primers' names in earlier releases, and the notebooks that they have become.
RENAMED = {
    "1_box_jenkins": ("2_identifying_arima", "3_fitting_arima"),
    "2_backpropagation": ("4_backpropagation",),
    "3_rbf_and_hybrids": ("6_rbf_and_hybrids",),
    "4_comparing_forecasts": ("5_comparing_forecasts",),
}


def find_notebooks(names: Sequence[str]) -> list[Path]:
    """The notebooks that the names pick, or all of them. A name is a number, or whole words of a file name.

    Audits are not among them: each follows its study.
    """
    folder = HOME / "notebooks"
    every = [path for pattern in NOTEBOOKS for path in sorted(HOME.glob(pattern))]
    picked = []
    for name in names:
        if name in ("primers", "extras"):
            picked += [path for path in every if path.parent.name == name]
            continue
        words = f"_{Path(name).stem.lower().replace('-', '_').removesuffix('_audit')}_"
        matches = [path for path in every if words in f"_{path.stem}_"]
        matches = [path for path in matches if path.parent == folder] or matches
        if not matches and (old := [stem for stem in RENAMED if words in f"_{stem}_"]):
            picked += [path for path in every if path.stem in RENAMED[old[0]]]
            continue
        if len(matches) != 1:
            choices = ", ".join(path.stem for path in matches or every)
            raise InputError(
                f"{name!r} does not pick one notebook. Choose from {choices}."
            )
        picked.append(matches[0])
    return list(dict.fromkeys(picked)) or every


def audit_of(study: Path) -> Path:
    return study.parent / "audits" / f"{study.stem}_audit.ipynb"


class Job:
    """A notebook, and then its audit if it has one. They share their results, and are kept or dropped together."""

    def __init__(
        self,
        notebooks: Sequence[Path],
        staging: Path,
        parameters: dict[str, Any],
        cores: int,
    ) -> None:
        self.staging = staging
        self.runs = [
            NotebookRun(path, staging, _known(parameters, path), cores)
            for path in notebooks
        ]
        self.current = self.runs[0]
        self.tables_kept: set[str] = set()

    def execute(self) -> float:
        """Run it, and return the seconds that it took."""
        start = time.perf_counter()
        self.runs[0].execute()
        # A study leaves no settings if it ran on a reader's own file, or is from a release that had no audits.
        if len(self.runs) > 1 and any(self.staging.glob(f"results/*/{SETTINGS}")):
            self.current = self.runs[1]
            self.current.execute()
        return time.perf_counter() - start

    def stop(self) -> None:
        for run in self.runs:
            run.stop()


def _known(parameters: dict[str, Any], notebook: Path) -> dict[str, Any]:
    names = parameter_names(notebook)
    return {name: value for name, value in parameters.items() if name in names}


def _reason(error: BaseException) -> str:
    name, message = (
        getattr(error, "ename", type(error).__name__),
        getattr(error, "evalue", str(error)),
    )
    if name == "SystemExit":
        return "It stopped at exit() or sys.exit(), so its results are incomplete. Take that line out."
    return f"{name}: {' '.join(message.split())}"


def _finish(job: Job, future: Future[float], out: Path) -> tuple[bool, list[str]]:
    """Keep the job's work if it ran to the end. Returns whether it was kept, and what to tell the user."""
    if error := future.exception():
        return False, [f"FAILED in {job.current.where}. {_reason(error)}"]
    name = job.runs[0].notebook.stem + (
        "" if job.current is job.runs[0] else " and its audit"
    )
    try:
        with turn_to_write(out):
            remarks = keep(job.runs, job.staging, out)
    except NotWrittenError as refusal:
        return False, [f"NOT SAVED: {name}. {refusal}"]
    job.tables_kept = tables_in(job.staging / "results")
    return True, [f"{name}: {future.result():.0f} s", *remarks]


def _turn(job: Job) -> tuple[int, bool]:
    """The slowest go first and the short primers last, so that neither core is left waiting at the end."""
    notebook = job.current.notebook
    return (*SLOWEST, notebook.stem).index(
        notebook.stem
    ), notebook.parent.name == "primers"


def _run_all(jobs: list[Job], out: Path) -> bool:
    runs = [run for job in jobs for run in job.runs]
    succeeded, total = True, sum(len(run.cells) for run in runs)
    with (
        ThreadPoolExecutor(AT_ONCE) as pool,
        tqdm(total=total, unit="cell", leave=False, disable=None) as bar,
    ):
        in_order = sorted(jobs, key=_turn)
        pending = {pool.submit(job.execute): job for job in in_order}
        try:
            while pending:
                for future in wait(pending, 0.25, FIRST_COMPLETED).done:
                    job = pending.pop(future)
                    count = f"[{len(jobs) - len(pending)}/{len(jobs)}]"
                    is_kept, lines = _finish(job, future, out)
                    succeeded &= is_kept
                    bar.write(
                        f"{count} " + "\n".join(lines),
                        sys.stdout if is_kept else sys.stderr,
                    )
                    sys.stdout.flush()
                bar.update(sum(run.progress for run in runs) - bar.n)
        finally:
            running = [job for future, job in pending.items() if not future.cancel()]
            for job in running:
                bar.write(
                    f"Stopped in {job.current.where}. It and its earlier results are unchanged.",
                    sys.stderr,
                )
                job.stop()
    return succeeded


def _check_parameter_names(
    parameters: dict[str, Any], originals: Sequence[Path], out: Path
) -> None:
    known: set[str] = set()
    for original in originals:
        copy = out / original.relative_to(HOME)
        known |= parameter_names(copy if copy.exists() else original)
    unknown = set(parameters) - known - {"quick"}
    if not unknown:
        return
    choices = sorted(known - {"results_dir"})  # --out sets that one
    advice = f"Choose from {', '.join(choices)}."
    if not choices:
        advice = "There are none to set, so leave out --set."
    listed = ", ".join(original.stem for original in originals)
    raise InputError(f"There is no parameter {min(unknown)} in {listed}. {advice}")


def _copied_in(originals: Sequence[Path], out: Path) -> list[list[Path]]:
    """Fill the course folder, and return the notebooks to run there: each in a list with its audit, if it has one."""
    groups = [
        [path for path in (first, audit_of(first)) if path.exists()]
        for first in originals
    ]
    with turn_to_write(out):
        remove_abandoned(out)
        copy_in([path for group in groups for path in group], out)
    for (
        old,
        new,
    ) in (
        RENAMED.items()
    ):  # a course folder may hold a student's copy under the old name
        if (out / f"notebooks/primers/{old}.ipynb").exists() and any(
            path.stem in new for path in originals
        ):
            groups.append([HOME / f"notebooks/primers/{old}.ipynb"])
    return [[out / path.relative_to(HOME) for path in group] for group in groups]


def reproduce(names: Sequence[str], out: Path, parameters: dict[str, Any]) -> bool:
    """Run the named notebooks in `out/notebooks`, write `out/results`, and return whether all ran to the end.

    A notebook that is already in `out` is run as it stands, so that a student's edits are never overwritten. Each
    notebook is given those of the `parameters` that it has.
    """
    originals, out = find_notebooks(names), out.resolve()
    _check_parameter_names(parameters, originals, out)
    groups = _copied_in(originals, out)
    cores = max(1, joblib.cpu_count() // min(AT_ONCE, len(groups)))
    with contextlib.ExitStack() as folders:
        jobs = []
        with turn_to_write(
            out
        ):  # of two runs that start together, one gets all its notebooks
            for group in groups:
                staging = folders.enter_context(staging_folder(out, group[0].stem))
                jobs.append(Job(group, staging, parameters, cores))
        check_writable(
            path for job in jobs for path in files_at_stake(job.runs[0], out)
        )
        print(
            f"Running {len(jobs)} notebook{'s' * (len(jobs) > 1)}. The first run also compiles briefly.",
            flush=True,
        )
        succeeded = _run_all(jobs, out)
    if succeeded:
        place = out / "results"
        if out == HOME:
            place = Path("results")
        print(f"Done. The results are in {place}.")
    made = {table for job in jobs for table in job.tables_kept}
    if succeeded or made:
        print(closing_report(out / "results", made))
    return succeeded
