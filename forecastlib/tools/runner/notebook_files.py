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
from forecastlib.tools.prose import remark

ORIGINALS = ".originals.json"  # in a course folder: a fingerprint of each notebook as it was copied in
FIRST_RELEASE = "forecastlib.reports.study"  # that release kept no fingerprints, but only its notebooks import this


def read_notebook(path: Path, content: bytes | None = None) -> Any:
    """The notebook in today's format. Colab and older Jupyters save cells without the ids that it needs."""
    try:
        notebook = nbformat.reader.reads((path.read_bytes() if content is None else content).decode("utf-8-sig"))
        notebook = nbformat.convert(notebook, 4)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise InputError(f"{path} is not a whole notebook. Save it again, or rename it to get ours back.") from error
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
    code = "\n".join(cell.source for cell in notebook.cells if has_tag(cell, "parameters"))
    found: dict[str, ast.expr] = {}
    with contextlib.suppress(SyntaxError):  # running the cell will say what is wrong
        for line in ast.walk(ast.parse(TransformerManager().transform_cell(code))):
            if isinstance(line, ast.Assign | ast.AnnAssign) and line.value:
                names = (node for node in ast.walk(line) if isinstance(node, ast.Name))
                found |= {name.id: line.value for name in names if isinstance(name.ctx, ast.Store)}
    return found


def parameter_names(notebook: Path) -> set[str]:
    return set(_parameters(read_notebook(notebook)))


def own_data_file(notebook: Any) -> Any:
    """What the notebook's own parameters give as `data_file`, if that is a plain value."""
    given = _parameters(notebook).get("data_file")
    return given.value if isinstance(given, ast.Constant) else None


def _text(notebook: Path) -> str:
    cells = read_notebook(notebook).cells
    return "\n".join(cell.source for cell in cells if not has_tag(cell, "injected-parameters"))


def _fingerprint(notebook: Path) -> str:
    return hashlib.sha256(_text(notebook).encode("utf-8")).hexdigest()[:16]


def copy_in(originals: Sequence[Path], out: Path) -> None:
    """Copy into `out` those of our notebooks that it lacks, and say which of the others are out of date."""
    if out == HOME:
        return
    try:
        record = dict(json.loads((out / ORIGINALS).read_bytes()))
    except (OSError, ValueError, TypeError):
        record = {}
    copies: dict[Path, bytes] = {}
    kept: list[str] = []
    older: list[str] = []
    for original in originals:
        name, today = original.relative_to(HOME).as_posix(), _fingerprint(original)
        if not (copy := out / name).exists():
            copies[copy], record[name] = original.read_bytes(), today
            continue
        is_older = record.get(name, today) != today or FIRST_RELEASE in _text(copy)
        (older if is_older and _fingerprint(copy) != today else kept).append(copy.name)
    if copies:
        write_all(copies | {out / ORIGINALS: json.dumps(record, indent=2, sort_keys=True).encode("utf-8")})
    if kept or older:
        print(remark("already_there", kept, older, out / "notebooks"))
