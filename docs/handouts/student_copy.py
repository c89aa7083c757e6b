"""A notebook without its solutions: each exercise gets a cell to answer in, and a cell that checks the answer."""

import base64
import copy
import json
import re
from collections.abc import Collection
from pathlib import Path

from exercises import Exercise, exercise_in
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

ANSWER_CELL = "answer = None"
_INVITATION = "Try each of these in a new cell, and give your result the name `answer`."
_INSTRUCTIONS = (
    "First run every cell above, with the settings as they came. Under each exercise is a cell for your working: give "
    "your result the name `answer`, and do not round it. Then run the cell after it, which checks it and gives a hint."
)
_RELATIVE_LINK = re.compile(r"\[(?P<words>[^\]]+)\]\((?P<path>[^)\s#:]+)(?P<anchor>#[^)\s]*)?\)")
_FOLDED = {"jupyter": {"source_hidden": True}, "cellView": "form", "tags": ["hide-input"]}


def _relinked(text: str, handouts: Collection[str]) -> str:
    """The handouts share one folder. A link to anything else becomes plain words."""

    def relink(link: re.Match[str]) -> str:
        name = Path(link["path"]).name
        return f"[{link['words']}]({name}{link['anchor'] or ''})" if name in handouts else link["words"]

    return _RELATIVE_LINK.sub(relink, text)


def _cells_for(exercise: Exercise) -> list[NotebookNode]:
    hint = re.sub(r"[`$\\{}]", "", " ".join(exercise.hint.split()))
    key = base64.b64encode(json.dumps([exercise.expected, exercise.tolerance, hint]).encode()).decode()
    check = f'# Run this cell to check exercise {exercise.number}.\ncheck_answer(answer, "{key}")'
    return [
        new_markdown_cell(exercise.question, id=f"question-{exercise.number}"),
        new_code_cell(ANSWER_CELL, id=f"answer-{exercise.number}"),
        new_code_cell(check, id=f"check-{exercise.number}"),
    ]


def student_copy(notebook: NotebookNode, handouts: Collection[str]) -> NotebookNode:
    """`handouts` names the files that will lie beside the copy."""
    student, cells = copy.deepcopy(notebook), []
    for cell in student.cells:
        if cell.cell_type == "markdown":
            cell.source = _relinked(cell.source, handouts)
        if exercise := exercise_in(cell.source):
            cells += _cells_for(exercise)
        elif _INVITATION in cell.source:
            cell.source = cell.source.replace(_INVITATION, _INSTRUCTIONS)
            checker = Path(__file__).with_name("checker.py").read_text(encoding="utf-8").strip()
            cells += [cell, new_code_cell(checker, id="checker", metadata=_FOLDED)]
        else:
            cells.append(cell)
    student.cells = cells
    return student
