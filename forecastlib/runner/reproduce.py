"""Runs the notebooks. A notebook and its results are replaced only once it has run to the end."""

from __future__ import annotations

import shutil
import sys
import tempfile
import time
from collections.abc import Sequence
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from pathlib import Path
from typing import Any

import joblib
from tqdm import tqdm

from forecastlib.datasets import HOME
from forecastlib.errors import InputError
from forecastlib.runner.execute import NotebookRun, parameter_names
from forecastlib.runner.summary import front_page, write_summary

AT_ONCE = 2  # notebooks; each kernel needs about half a gigabyte
ORDER = {"extras": 0, "primers": 2}  # the studies come between


def find_notebooks(names: Sequence[str]) -> list[Path]:
    """The notebooks that the names pick, or all of them. A name is a number, or whole words of a file name.

    Audits are not among them: each follows its study.
    """
    folder = HOME / "notebooks"
    every = [
        path for pattern in ("*.ipynb", "primers/*.ipynb", "extras/*.ipynb") for path in sorted(folder.glob(pattern))
    ]
    picked = []
    for name in names:
        if name in ("primers", "extras"):
            picked += [path for path in every if path.parent.name == name]
            continue
        words = f"_{Path(name).stem.lower().replace('-', '_').removesuffix('_audit')}_"
        matches = [path for path in every if words in f"_{path.stem}_"]
        matches = [path for path in matches if path.parent == folder] or matches
        if len(matches) != 1:
            raise InputError(
                f"{name!r} does not pick one notebook. Choose from {', '.join(path.stem for path in every)}."
            )
        picked.append(matches[0])
    return list(dict.fromkeys(picked)) or every


def audit_of(study: Path) -> Path:
    return study.parent / "audits" / f"{study.stem}_audit.ipynb"


class Job:
    """A notebook, and then its audit if it has one. They share their results, and are kept or dropped together."""

    def __init__(self, notebooks: Sequence[Path], staging: Path, parameters: dict[str, Any], cores: int) -> None:
        self.staging = staging
        self.runs = [NotebookRun(path, staging, _known(parameters, path), cores) for path in notebooks]
        self.current = self.runs[0]

    def execute(self) -> float:
        """Run it, and return the seconds that it took."""
        start = time.perf_counter()
        self.runs[0].execute()
        # A study leaves no settings if it ran on a reader's own file, or is from a release that had no audits.
        if len(self.runs) > 1 and any(self.staging.glob("results/*/settings.json")):
            self.current = self.runs[1]
            self.current.execute()
        return time.perf_counter() - start

    def stop(self) -> None:
        for run in self.runs:
            run.stop()


def _known(parameters: dict[str, Any], notebook: Path) -> dict[str, Any]:
    names = parameter_names(notebook)
    return {name: value for name, value in parameters.items() if name in names}


def _place(source: Path, target: Path) -> None:
    if not target.exists() or target.read_bytes() != source.read_bytes():
        target.parent.mkdir(parents=True, exist_ok=True)
        source.replace(target)


def _keep(job: Job, out: Path) -> None:
    for path in sorted((job.staging / "results").rglob("*.*")):
        _place(path, out / path.relative_to(job.staging))
    for run in job.runs:
        if (finished := job.staging / run.notebook.name).exists():
            _place(finished, run.notebook)


def _reason(error: BaseException) -> str:
    name, message = getattr(error, "ename", type(error).__name__), getattr(error, "evalue", str(error))
    return f"{name}: {' '.join(message.split())}"


def _run_all(jobs: list[Job], out: Path) -> bool:
    runs = [run for job in jobs for run in job.runs]
    succeeded, total = True, sum(len(run.cells) for run in runs)
    with ThreadPoolExecutor(AT_ONCE) as pool, tqdm(total=total, unit="cell", leave=False, disable=None) as bar:
        # The short primers go last, so that neither core is left waiting for a long notebook.
        in_order = sorted(jobs, key=lambda job: ORDER.get(job.current.notebook.parent.name, 1))
        pending = {pool.submit(job.execute): job for job in in_order}
        try:
            while pending:
                for future in wait(pending, 0.25, FIRST_COMPLETED).done:
                    job = pending.pop(future)
                    count = f"[{len(jobs) - len(pending)}/{len(jobs)}]"
                    if error := future.exception():
                        succeeded = False
                        bar.write(f"{count} FAILED in {job.current.where}. {_reason(error)}", sys.stderr)
                    else:
                        _keep(job, out)
                        audited = "" if job.current is job.runs[0] else " and its audit"
                        bar.write(f"{count} {job.runs[0].notebook.stem}{audited}: {future.result():.0f} s")
                        sys.stdout.flush()
                bar.update(sum(run.progress for run in runs) - bar.n)
        finally:
            running = [job for future, job in pending.items() if not future.cancel()]
            for job in running:
                bar.write(f"Stopped in {job.current.where}. It and its earlier results are unchanged.", sys.stderr)
                job.stop()
    return succeeded


def _copy_in(original: Path, out: Path) -> Path:
    copy = out / original.relative_to(HOME)
    if not copy.exists():
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(original, copy)
    elif out != HOME:
        print(f"Running the copy of {copy.name} that is already there. Delete it to start afresh.")
    return copy


def reproduce(names: Sequence[str], out: Path, parameters: dict[str, Any]) -> bool:
    """Run the named notebooks in `out/notebooks`, write `out/results`, and return whether all ran to the end.

    A notebook that is already in `out` is run as it stands, so that a student's edits are never overwritten. Each
    notebook is given those of the `parameters` that it has.
    """
    originals, out = find_notebooks(names), out.resolve()
    sources = [copy if (copy := out / path.relative_to(HOME)).exists() else path for path in originals]
    known = set().union(*map(parameter_names, sources))
    if unknown := set(parameters) - known - {"quick"}:
        listed = ", ".join(source.stem for source in sources)
        raise InputError(f"There is no parameter {min(unknown)} in {listed}. Choose from {', '.join(sorted(known))}.")
    groups = [[_copy_in(path, out) for path in (first, audit_of(first)) if path.exists()] for first in originals]
    print(
        f"Running {len(groups)} notebook{'s' * (len(groups) > 1)}. The first run also compiles for a while.", flush=True
    )
    cores = max(1, joblib.cpu_count() // min(AT_ONCE, len(groups)))
    with tempfile.TemporaryDirectory(prefix=".running-", dir=out, ignore_cleanup_errors=True) as staging:
        succeeded = _run_all([Job(group, Path(staging, group[0].stem), parameters, cores) for group in groups], out)
    write_summary(out / "results")
    if succeeded and out == HOME and (readme := out / "README.md").exists():
        text = readme.read_text(encoding="utf-8")
        if (updated := front_page(text, out / "results")) != text:
            readme.write_text(updated, encoding="utf-8", newline="\n")
    return succeeded
