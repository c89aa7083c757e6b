"""Reads the exercises out of a notebook's text cells."""

import ast
import re
from typing import NamedTuple

_EXERCISE = re.compile(
    r"\s*(?P<question>\*\*(?P<number>\d+)\. .*?)\s*"
    r"<details[^>]*>\s*<summary[^>]*>[^\n]*?(?:hint|petunjuk)[^\n]*?</summary>\s*"
    r"(?P<hint>.*?)\s*</details>\s*"
    r"<details[^>]*>\s*<summary[^>]*>[^\n]*?</summary>\s*"
    r"```python\n(?P<code>.*?)```\s*(?P<comment>.*?)\s*</details>\s*",
    re.DOTALL | re.IGNORECASE,
)
_FOLD = re.compile(r"<\s*/?\s*(?:details|summary)\b", re.IGNORECASE)
_SOLUTION_WORD = (
    r"(?:begin |show |model |kunci )?"
    r"(?:solutions?|answers?|jawab(?:an)?|penyelesaian|solusi)"
)
_SOLUTION_LABEL = re.compile(
    # A heading, a comment or bold words,
    rf"^[ >]*(?:#+ *|[*_]+|<\w+>)+{_SOLUTION_WORD}(?: [^\n]*\d)? *(?:[.:*_<]|$)"
    # or plainly "Answer:".
    rf"|^[ >]*(?=(?-i:[A-Z])){_SOLUTION_WORD}(?: \d+)?:",
    re.IGNORECASE | re.MULTILINE,
)
_CHECK = re.compile(
    r"assert (?:answer == (?P<exact>.+)"
    r"|abs\(answer - (?P<near>\S+)\) < (?P<tolerance>\S+))"
)


class Exercise(NamedTuple):
    number: int
    question: str
    hint: str
    code: str  # the solution, without its last line, which is the check
    comment: str
    expected: float | str
    tolerance: float


def may_hold_a_solution(text: str) -> bool:
    """Anything folded away may, and so may text headed "Solution" or the like."""
    return bool(_FOLD.search(text) or _SOLUTION_LABEL.search(text))


def exercise_in(text: str) -> Exercise | None:
    """The exercise in a text cell, if it has a question, a hint and a solution."""
    parts = _EXERCISE.fullmatch(text)
    if not parts:
        return None
    question = parts["question"]
    hint = parts["hint"]
    comment = parts["comment"]
    if (
        may_hold_a_solution(question)
        or may_hold_a_solution(hint)
        or _FOLD.search(comment)
    ):
        return None
    code, _, last_line = parts["code"].rstrip().rpartition("\n")
    check = _CHECK.fullmatch(last_line)
    if not check:
        return None
    try:
        expected = ast.literal_eval(check["exact"] or check["near"])
        tolerance = float(check["tolerance"] or 0)
    except (ValueError, SyntaxError):
        return None
    return Exercise(
        int(parts["number"]), question, hint, code, comment, expected, tolerance
    )
