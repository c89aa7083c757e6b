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


def find_notebooks(names: Sequence[str]) -> list[Path]:
    """The notebooks that the names pick, or all of them. A name is a number, or whole words of a file name."""
    folder = HOME / "notebooks"
    every = sorted(folder.glob("*.ipynb")) + sorted(folder.glob("extras/*.ipynb"))
    picked = []
    for name in names:
        words = f"_{Path(name).stem.lower().replace('-', '_')}_"
        matches = [path for path in every if words in f"_{path.stem}_"]
        matches = [path for path in matches if path.parent == folder] or matches
        if len(matches) != 1:
            raise InputError(
                f"{name!r} does not pick one notebook. Choose from {', '.join(path.stem for path in every)}."
            )
        picked.append(matches[0])
    return list(dict.fromkeys(picked)) or every


def _place(source: Path, target: Path) -> None:
    if not target.exists() or target.read_bytes() != source.read_bytes():
        target.parent.mkdir(parents=True, exist_ok=True)
        source.replace(target)


def _keep(run: NotebookRun, out: Path) -> None:
    for path in sorted((run.staging / "results").rglob("*.*")):
        _place(path, out / path.relative_to(run.staging))
    _place(run.staging / run.notebook.name, run.notebook)


def _timed(run: NotebookRun) -> float:
    start = time.perf_counter()
    run.execute()
    return time.perf_counter() - start


def _reason(error: BaseException) -> str:
    name, message = getattr(error, "ename", type(error).__name__), getattr(error, "evalue", str(error))
    return f"{name}: {' '.join(message.split())}"


def _run_all(runs: list[NotebookRun], out: Path) -> bool:
    succeeded, total = True, sum(len(run.cells) for run in runs)
    with ThreadPoolExecutor(AT_ONCE) as pool, tqdm(total=total, unit="cell", leave=False, disable=None) as bar:
        # The extras go first, because the longest notebook is among them.
        pending = {
            pool.submit(_timed, run): run for run in sorted(runs, key=lambda run: run.notebook.parent.name != "extras")
        }
        try:
            while pending:
                for future in wait(pending, 0.25, FIRST_COMPLETED).done:
                    run = pending.pop(future)
                    count = f"[{len(runs) - len(pending)}/{len(runs)}]"
                    if error := future.exception():
                        succeeded = False
                        bar.write(f"{count} FAILED in {run.where}. {_reason(error)}", sys.stderr)
                    else:
                        _keep(run, out)
                        bar.write(f"{count} {run.notebook.stem}: {future.result():.0f} s")
                        sys.stdout.flush()
                bar.update(sum(run.progress for run in runs) - bar.n)
        finally:
            running = [run for future, run in pending.items() if not future.cancel()]
            for run in running:
                bar.write(f"Stopped in {run.where}. It and its earlier results are unchanged.", sys.stderr)
                run.stop()
    return succeeded


def reproduce(names: Sequence[str], out: Path, parameters: dict[str, Any]) -> bool:
    """Run the named notebooks in `out/notebooks`, write `out/results`, and return whether all ran to the end.

    A notebook that is already in `out` is run as it stands, so that a student's edits are never overwritten.
    """
    originals, out = find_notebooks(names), out.resolve()
    copies = [out / original.relative_to(HOME) for original in originals]
    sources = [copy if copy.exists() else original for copy, original in zip(copies, originals, strict=True)]
    for source in sources:
        if unknown := set(parameters) - (known := parameter_names(source)):
            raise InputError(f"{source.stem} has no parameter {min(unknown)}. It has {', '.join(sorted(known))}.")
    for copy, original in zip(copies, originals, strict=True):
        if not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(original, copy)
        elif out != HOME:
            print(f"Running the copy of {copy.name} that is already there. Delete it to start afresh.")
    print(
        f"Running {len(copies)} notebook{'s' * (len(copies) > 1)}. The first run also compiles for a while.", flush=True
    )
    cores = max(1, joblib.cpu_count() // min(AT_ONCE, len(copies)))
    with tempfile.TemporaryDirectory(prefix=".running-", dir=out, ignore_cleanup_errors=True) as staging:
        runs = [NotebookRun(copy, Path(staging, copy.stem), parameters, cores) for copy in copies]
        succeeded = _run_all(runs, out)
    write_summary(out / "results")
    if succeeded and out == HOME and (readme := out / "README.md").exists():
        text = readme.read_text(encoding="utf-8")
        if (updated := front_page(text, out / "results")) != text:
            readme.write_text(updated, encoding="utf-8", newline="\n")
    return succeeded
