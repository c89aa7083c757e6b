"""Reading notebooks, however they were saved, and copying ours to a course folder."""

import ast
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
# In a course folder: a fingerprint of each file as it was copied in.
ORIGINALS = ".originals.json"
# The first release kept no fingerprints, but only its notebooks import this.
FIRST_RELEASE = "forecastlib.reports.study"


def read_notebook(path: Path, content: bytes | None = None) -> Any:
    """The notebook in today's format. Give its `content` if that has been read."""
    try:
        if content is None:
            content = path.read_bytes()
        notebook = nbformat.reader.reads(content.decode("utf-8-sig"))
        notebook = nbformat.convert(notebook, 4)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise InputError(
            f"{path} is not a whole notebook. Put back a good copy. "
            "In a folder made with --out, renaming the file brings ours back."
        ) from error
    _give_ids(notebook)
    return notebook


def _give_ids(notebook: Any) -> None:
    """Give each cell an id of its own. Colab and older Jupyters save them without."""
    notebook.nbformat_minor = max(notebook.nbformat_minor, 5)  # 4.5 brought in ids
    taken = set()
    for number, cell in enumerate(notebook.cells, 1):
        while not cell.get("id") or cell.id in taken:
            cell.id = f"cell-{number}"
            number += 1
        taken.add(cell.id)


def has_tag(cell: Any, tag: str) -> bool:
    return tag in cell.metadata.get("tags", [])


def _parameters(notebook: Any) -> dict[str, ast.expr]:
    """Each name that the parameters cell assigns, with the expression that it gets."""
    sources = [cell.source for cell in notebook.cells if has_tag(cell, "parameters")]
    try:
        # This turns IPython's own commands, such as %pip, into Python.
        python = TransformerManager().transform_cell("\n".join(sources))
        code = ast.parse(python)
    except SyntaxError:  # running the cell will say what is wrong
        return {}
    found = {}
    for line in ast.walk(code):
        if isinstance(line, ast.Assign | ast.AnnAssign) and line.value:
            for name in _names_assigned(line):
                found[name] = line.value
    return found


def _names_assigned(line: ast.stmt) -> list[str]:
    names = []
    for node in ast.walk(line):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.append(node.id)
    return names


def parameter_names(notebook: Path) -> set[str]:
    """The names that the notebook's parameters cell assigns."""
    return set(_parameters(read_notebook(notebook)))


def own_data_file(notebook: Any) -> Any:
    """The `data_file` in the notebook's own parameters, if that is a plain value."""
    given = _parameters(notebook).get("data_file")
    if isinstance(given, ast.Constant):
        return given.value
    return None


def _text(notebook: Path) -> str:
    """The notebook's text and code, less any cell that a run put in."""
    cells = read_notebook(notebook).cells
    sources = [
        cell.source for cell in cells if not has_tag(cell, "injected-parameters")
    ]
    return "\n".join(sources)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _fingerprint(notebook: Path) -> str:
    """It changes with the notebook's text and code, but not with its outputs."""
    return _digest(_text(notebook).encode("utf-8"))


def _read_record(out: Path) -> dict[str, str]:
    """The fingerprints of the files copied into `out`. A damaged record has none."""
    try:
        return dict(json.loads((out / ORIGINALS).read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}


def _say_which_are_there(
    originals: Sequence[Path], out: Path, record: dict[str, str]
) -> None:
    """Tell the user which notebooks `out` has already, and which are out of date."""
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
    """Copy into `out` the notebooks and pages that it lacks.

    All are copied, whichever are to be run, because they link to each other. The
    user is told which of the `originals` were there already.
    """
    if out == HOME:
        return
    record = _read_record(out)
    _say_which_are_there(originals, out, record)
    notebooks: list[Path] = []
    for pattern in (*NOTEBOOKS, AUDITS):
        notebooks += HOME.glob(pattern)

    copies: dict[Path, bytes] = {}
    for original in notebooks:
        name = original.relative_to(HOME).as_posix()
        if not (out / name).exists():
            copies[out / name] = original.read_bytes()
            record[name] = _fingerprint(original)
    for name, content in pages_to_copy(HOME, notebooks).items():
        page = out / name
        # An untouched page follows the package when that is upgraded.
        is_untouched = page.is_file() and _digest(page.read_bytes()) == record.get(name)
        if is_untouched or not page.exists():
            copies[page] = content
            record[name] = _digest(content)

    if copies:
        text = json.dumps(record, indent=2, sort_keys=True)
        copies[out / ORIGINALS] = text.encode("utf-8")
        write_all(copies)
