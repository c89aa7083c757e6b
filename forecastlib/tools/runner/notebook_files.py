"""Reading notebooks, however they were saved, and copying ours into a course folder."""

import ast
import contextlib
import hashlib
import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import nbformat
from IPython.core.inputtransformer2 import TransformerManager

from forecastlib.course.writing import write_all
from forecastlib.errors import InputError
from forecastlib.series.datasets import HOME
from forecastlib.tools.runner.links import pages_to_copy
from forecastlib.tools.templating import remark

NOTEBOOKS = (
    "notebooks/*.ipynb",
    "notebooks/primers/*.ipynb",
    "notebooks/extras/*.ipynb",
)
AUDITS = "notebooks/audits/*.ipynb"
ORIGINALS = ".originals.json"  # in a course folder: a fingerprint of each file as it was copied in
FIRST_RELEASE = "forecastlib.reports.study"  # that release kept no fingerprints, but only its notebooks import this


def read_notebook(path: Path, content: bytes | None = None) -> Any:
    """The notebook in today's format. Colab and older Jupyters save cells without the ids that it needs."""
    try:
        notebook = nbformat.reader.reads(
            (path.read_bytes() if content is None else content).decode("utf-8-sig")
        )
        notebook = nbformat.convert(notebook, 4)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        advice = "Put back a good copy. In a folder made with --out, renaming the file brings ours back."
        raise InputError(f"{path} is not a whole notebook. {advice}") from error
    notebook.nbformat_minor, taken = max(notebook.nbformat_minor, 5), set()
    for number, cell in enumerate(notebook.cells, 1):
        while not cell.get("id") or cell.id in taken:
            cell.id, number = f"cell-{number}", number + 1
        taken.add(cell.id)
    return notebook


def has_tag(cell: Any, tag: str) -> bool:
    return tag in cell.metadata.get("tags", [])


def _parameters(notebook: Any) -> dict[str, ast.expr]:
    """Each name that the parameters cell assigns, with the expression that it gets."""
    code = "\n".join(
        cell.source for cell in notebook.cells if has_tag(cell, "parameters")
    )
    found: dict[str, ast.expr] = {}
    with contextlib.suppress(SyntaxError):  # running the cell will say what is wrong
        for line in ast.walk(ast.parse(TransformerManager().transform_cell(code))):
            if isinstance(line, ast.Assign | ast.AnnAssign) and line.value:
                names = (node for node in ast.walk(line) if isinstance(node, ast.Name))
                found |= {
                    name.id: line.value
                    for name in names
                    if isinstance(name.ctx, ast.Store)
                }
    return found


def parameter_names(notebook: Path) -> set[str]:
    return set(_parameters(read_notebook(notebook)))


def own_data_file(notebook: Any) -> Any:
    """What the notebook's own parameters give as `data_file`, if that is a plain value."""
    given = _parameters(notebook).get("data_file")
    return given.value if isinstance(given, ast.Constant) else None


def _text(notebook: Path) -> str:
    cells = read_notebook(notebook).cells
    return "\n".join(
        cell.source for cell in cells if not has_tag(cell, "injected-parameters")
    )


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _fingerprint(notebook: Path) -> str:
    """It changes with the notebook's text and code, but not with its outputs."""
    return _digest(_text(notebook).encode("utf-8"))


def _read_record(out: Path) -> dict[str, str]:
    try:
        return dict(json.loads((out / ORIGINALS).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _say_which_are_there(
    originals: Sequence[Path], out: Path, record: dict[str, str]
) -> None:
    kept: list[str] = []
    older: list[str] = []
    for original in originals:
        name = original.relative_to(HOME).as_posix()
        copy = out / name
        if not copy.exists():
            continue
        today = _fingerprint(original)
        is_older = record.get(name, today) != today or FIRST_RELEASE in _text(copy)
        if is_older and _fingerprint(copy) != today:
            older.append(copy.name)
        else:
            kept.append(copy.name)
    if kept or older:
        print(remark("already_there", kept, older, out / "notebooks"))


def copy_in(originals: Sequence[Path], out: Path) -> None:
    """Copy into `out` the notebooks and pages that it lacks, and say which of the `originals` it has already.

    All are copied, whichever are to be run, because they link to each other.
    """
    if out == HOME:
        return
    record = _read_record(out)
    _say_which_are_there(originals, out, record)
    notebooks = [
        path for pattern in (*NOTEBOOKS, AUDITS) for path in HOME.glob(pattern)
    ]
    copies: dict[Path, bytes] = {}
    for original in notebooks:
        name = original.relative_to(HOME).as_posix()
        if not (out / name).exists():
            copies[out / name] = original.read_bytes()
            record[name] = _fingerprint(original)
    for name, content in pages_to_copy(HOME, notebooks).items():
        page = out / name
        is_untouched = page.is_file() and _digest(page.read_bytes()) == record.get(name)
        if (
            is_untouched or not page.exists()
        ):  # an untouched page follows the package when that is upgraded
            copies[page] = content
            record[name] = _digest(content)
    if copies:
        write_all(
            copies
            | {
                out / ORIGINALS: json.dumps(record, indent=2, sort_keys=True).encode(
                    "utf-8"
                )
            }
        )
