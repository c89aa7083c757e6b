"""Reads the exercises out of a notebook's text cells."""

import ast
import re
from typing import NamedTuple

_EXERCISE = re.compile(
    r"(?P<question>\*\*(?P<number>\d+)\. .*?)\s*"
    r"<details><summary>Hint</summary>\s*(?P<hint>.*?)\s*</details>\s*"
    r"<details><summary>Solution</summary>\s*```python\n(?P<code>.*?)```\s*(?P<comment>.*?)\s*</details>\s*",
    re.DOTALL,
)
_CHECK = re.compile(r"assert (?:answer == (?P<exact>.+)|abs\(answer - (?P<near>\S+)\) < (?P<tolerance>\S+))")


class Exercise(NamedTuple):
    number: int
    question: str
    hint: str
    code: str  # the solution, without its last line, which is the check
    comment: str
    expected: float | str
    tolerance: float


def exercise_in(text: str) -> Exercise | None:
    """The exercise that a text cell holds, if it has a solution."""
    if "<summary>Solution" not in text:
        return None
    parts = _EXERCISE.fullmatch(text)
    code, _, last_line = parts["code"].rstrip().rpartition("\n") if parts else ("", "", "")
    if not (parts and (check := _CHECK.fullmatch(last_line))):
        raise SystemExit(
            f"This exercise cannot be made into a handout: {text[:60]!r}. It needs a numbered question, a hint, and a "
            "solution that ends in `assert answer == 7` or `assert abs(answer - 1.5) < 0.01`."
        )
    expected, tolerance = ast.literal_eval(check["exact"] or check["near"]), float(check["tolerance"] or 0)
    return Exercise(int(parts["number"]), parts["question"], parts["hint"], code, parts["comment"], expected, tolerance)
