"""Which slides a notebook gives.

Every figure, equation, worked example and text table gets a slide, unless its cell has
the tag `no-slide`. A table that code made, an exercise, or the paragraph under a
heading gets one only with the tag `slide`. All other prose goes to the speaker's notes.
"""

import base64
import re
from dataclasses import dataclass, field

from exercises import exercise_in
from nbformat import NotebookNode

_EQUATION = re.compile(r"\$\$(.+?)\$\$", re.DOTALL)
_LEAD = re.compile(r"\*\*(?P<lead>[^*]+?)[.:]\*\*:?\s*(?P<rest>.*)", re.DOTALL)
_TITLES = {
    "The question": "The question",
    "To discuss": "A question for the class",
    "By hand": "By hand",
}
_NOT_IN_NOTES = ("Next:", "|", "$$", "Indonesian terms", "Try each of these")


@dataclass
class Slide:
    """A title, then one of: points; points above an equation; a picture; a table."""

    title: str
    points: list[str] = field(default_factory=list)
    equation: str = ""
    picture: bytes = b""
    table: str = ""  # in Markdown or HTML
    notes: list[str] = field(default_factory=list)


def sentences(paragraph: str) -> list[str]:
    text = " ".join(paragraph.split())
    text = re.sub(r" \(\[(?:primer|audit)\]\([^)]*\)\)", "", text)
    return re.split(r"(?<=[.?!])\s+(?=[A-Z*`$\[])|(?<=[.?!]\*\*)\s+(?=[A-Z])", text)


def _without_code(sentences: list[str]) -> list[str]:
    """The sentences before the first that leads up to code, which no slide shows."""
    for place, sentence in enumerate(sentences):
        if re.search("`|statsmodels wants|In pandas", sentence):
            return sentences[:place]
    return sentences


def _items(paragraph: str) -> list[str]:
    items = re.split(r"^(?:-|\d+\.) ", paragraph, flags=re.MULTILINE)[1:]
    return [" ".join(item.split()) for item in items]


def _unquoted(text: str) -> str:
    return re.sub("^> ", "", text, flags=re.MULTILINE)


class Outline:
    """Reads a notebook from top to bottom. `slides[0]` is the title slide."""

    def __init__(self, notebook: NotebookNode) -> None:
        self.slides: list[Slide] = []
        self._heading = ""
        self._previous = ""
        self._unsaid: list[str] = []  # prose since the last slide
        self._is_same_section = False  # whether the last slide is of this section
        self._answer: Slide | None = None
        for cell in notebook.cells:
            tags = cell.metadata.get("tags", [])
            if cell.cell_type == "code":
                self._read_outputs(cell, tags)
            else:
                self._read_text(cell.source, tags)
        self._end_section()

    def _read_text(self, text: str, tags: list[str]) -> None:
        exercise = exercise_in(text)
        if not exercise:
            for paragraph in re.split(r"\n\s*\n", text):
                self._read_paragraph(paragraph.strip(), tags)
                self._previous = paragraph
        elif "slide" in tags:
            points = sentences(_LEAD.fullmatch(exercise.question)["rest"])
            self._add(Slide(f"Exercise {exercise.number}", points))
            code = f"```\n{exercise.code}\n```"
            self._unsaid += [f"Hint: {exercise.hint}", code, exercise.comment]
            self._end_section()

    def _add(self, slide: Slide) -> None:
        """Add a slide, with the paragraph just before it as its introduction.

        Any earlier paragraphs comment on the slide before.
        """
        if self._is_same_section:
            self.slides[-1].notes += self._unsaid[:-1]
            del self._unsaid[:-1]
        slide.notes = self._unsaid + slide.notes
        self._unsaid = []
        self._is_same_section = True
        self.slides.append(slide)

    def _end_section(self) -> None:
        if self._is_same_section:
            self.slides[-1].notes += self._unsaid
            self._unsaid = []
        self._is_same_section = False

    def _read_outputs(self, cell: NotebookNode, tags: list[str]) -> None:
        for data in (output.get("data", {}) for output in cell.outputs):
            if "image/png" in data and "no-slide" not in tags:
                picture = base64.b64decode(data["image/png"])
                self._add(Slide(self._heading, picture=picture))
            elif "text/html" in data and "slide" in tags:
                title = self._heading
                if "Stand-in" in data["text/html"]:
                    title += " (stand-in data)"
                table = re.search("<table.*</table>", data["text/html"], re.S)[0]
                self._add(Slide(title, table=table))
            elif "text/markdown" in data:
                self._unsaid.append(_unquoted(data["text/markdown"]))

    def _read_paragraph(self, paragraph: str, tags: list[str]) -> None:
        # The bold words that open the paragraph, if any, and what follows them.
        lead = ""
        rest = ""
        parts = _LEAD.fullmatch(paragraph)
        if parts:
            lead, rest = parts.groups()
        equation = _EQUATION.fullmatch(paragraph)
        is_shown = "no-slide" not in tags
        shown_headings = ("## Key points", "## Ringkasan")
        if "slide" in tags:
            shown_headings = ("#",)

        if paragraph.startswith("#"):
            self._start_section(paragraph.lstrip("# "))
        elif len(self.slides) == 1 and paragraph.startswith(("*After ", "> ")):
            # The thesis, and what we lack of it.
            text = _unquoted(paragraph)
            self.slides[0].points += sentences(text)[:1]
            self.slides[0].notes.append(text)
        elif lead.startswith("Our answer"):  # it is kept for the end
            self._answer = Slide(lead, sentences(rest), notes=[paragraph])
        elif lead == "The thesis's answer":
            self.slides[-1].points.append(" ".join(paragraph.split()))
        elif lead in _TITLES and is_shown and paragraph.endswith((".", "?")):
            points = sentences(rest[0].upper() + rest[1:])
            points = points[:1] + _without_code(points[1:])
            self._add(Slide(_TITLES[lead], points, notes=[paragraph]))
        elif self._previous.startswith("**After this"):
            title = self._previous.strip("*:")
            self._add(Slide(title, _items(paragraph), notes=[paragraph]))
        elif self._previous.startswith(shown_headings):
            points = _items(paragraph) or _without_code(sentences(paragraph))
            self._add(Slide(self._heading, points, notes=[paragraph]))
        elif (
            paragraph.startswith("1. ")
            and self.slides[-1].title == "By hand"
            and not self._unsaid
        ):
            self._add(Slide("By hand: the steps", _items(paragraph), notes=[paragraph]))
        elif equation and is_shown:
            words = sentences(self._previous.removeprefix("**By hand.** "))
            while len(words) > 1 and len(" ".join(words)) > 270:
                del words[0]
            self._add(Slide(self._heading, words, equation=equation[1]))
        elif paragraph.startswith("|") and is_shown:
            self._add(Slide(self._heading, table=paragraph))
        elif not paragraph.startswith(_NOT_IN_NOTES):
            self._unsaid.append(paragraph)

    def _start_section(self, heading: str) -> None:
        self._end_section()
        if heading == "Exercises" and self._answer:
            self._add(self._answer)
        if not self.slides:
            self._add(Slide(heading))
        self._heading = heading
