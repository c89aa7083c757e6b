"""A notebook without solutions: each exercise gets an answer cell and a check cell."""

import base64
import copy
import json
import re
from collections.abc import Collection
from pathlib import Path

from exercises import Exercise, exercise_in, may_hold_a_solution
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from forecastlib.errors import InputError

ANSWER_CELL = "answer = None"
_INVITATION = "Try each of these in a new cell, and give your result the name `answer`."
_INSTRUCTIONS = (
    "First run every cell above, with the settings as they came. Under each exercise "
    "is a cell for your working: give your result the name `answer`, and do not round "
    "it. Then run the cell after it, which checks it and gives a hint."
)
_WAYS_OUT = (
    "An exercise needs a numbered question, a hint, and a solution that ends in "
    "`assert answer == 7` or `assert abs(answer - 1.5) < 0.01`, laid out as the "
    "course's own are. Otherwise give the cell the tag `solution` to leave it out, "
    "or the tag `for-students` to keep it as it is."
)
_RELATIVE_LINK = re.compile(
    r"\[(?P<words>[^\]]+)\]\((?P<path>[^)\s#:]+)(?P<anchor>#[^)\s]*)?\)"
)
_FOLDED = {
    "jupyter": {"source_hidden": True},
    "cellView": "form",
    "tags": ["hide-input"],
}


def _relinked(text: str, handouts: Collection[str]) -> str:
    """The handouts share one folder. A link to anything else becomes plain words."""

    def relink(link: re.Match[str]) -> str:
        name = Path(link["path"]).name
        if name not in handouts:
            return link["words"]
        return f"[{link['words']}]({name}{link['anchor'] or ''})"

    return _RELATIVE_LINK.sub(relink, text)


def _cells_for(exercise: Exercise) -> list[NotebookNode]:
    hint = re.sub(r"[`$\\{}]", "", " ".join(exercise.hint.split()))
    secret = json.dumps([exercise.expected, exercise.tolerance, hint])
    key = base64.b64encode(secret.encode()).decode()
    check = (
        f"# Run this cell to check exercise {exercise.number}.\n"
        f'check_answer(answer, "{key}")'
    )
    return [
        new_markdown_cell(exercise.question, id=f"question-{exercise.number}"),
        new_code_cell(ANSWER_CELL, id=f"answer-{exercise.number}"),
        new_code_cell(check, id=f"check-{exercise.number}"),
    ]


def student_copy(notebook: NotebookNode, handouts: Collection[str]) -> NotebookNode:
    """`handouts` names the files that will lie beside the copy."""
    student = copy.deepcopy(notebook)
    cells = []
    checker_code = Path(__file__).with_name("checker.py").read_text(encoding="utf-8")
    checker = new_code_cell(checker_code.strip(), id="checker", metadata=_FOLDED)
    for number, cell in enumerate(student.cells, 1):
        tags = cell.metadata.get("tags", [])
        if "solution" in tags:
            continue
        if cell.cell_type == "markdown":
            cell.source = _relinked(cell.source, handouts)
            cell.source = cell.source.replace(_INVITATION, _INSTRUCTIONS)
        exercise = exercise_in(cell.source)
        if exercise:
            if checker not in cells:
                cells.append(checker)
            cells += _cells_for(exercise)
        elif may_hold_a_solution(cell.source) and "for-students" not in tags:
            first_line = cell.source.strip().splitlines()[0][:60]
            raise InputError(
                f"Cell {number} ({first_line}) may show students a solution. "
                f"{_WAYS_OUT}"
            )
        else:
            cells.append(cell)
    student.cells = cells
    return student
