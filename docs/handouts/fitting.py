"""Sizes what pandoc leaves at one size: a slide's words, table and equation's box."""

import io
import math
from pathlib import Path
from typing import Any

from pptx import Presentation
from pptx.util import Inches, Pt

# In points. Below these, a slide cannot be read from the back of a room.
SIZES = (26, 24, 22, 20, 18)
LETTER = 0.47  # the mean width of a letter, as a share of its size
_MATH = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_DRAWING = "{http://schemas.openxmlformats.org/drawingml/2006/main}"


def _set_size(paragraphs: Any, size: int) -> None:
    for paragraph in paragraphs:
        paragraph.font.size = Pt(size)
        for run in paragraph.runs:
            run.font.size = Pt(size)


def _fit_words(box: Any) -> None:
    paragraphs = box.text_frame.paragraphs
    for size in SIZES:
        letters_a_line = (box.width - Inches(0.6)) / Pt(LETTER * size)
        lines = sum(
            math.ceil(len(paragraph.text) / letters_a_line) + 0.4
            for paragraph in paragraphs
        )
        if Pt(1.22 * size * lines) <= box.height:
            break
    _set_size(paragraphs, size)


def _fit_table(frame: Any) -> None:
    rows = [[cell.text for cell in row.cells] for row in frame.table.rows]
    # A column gets room for its longest word, and more if its cells are long.
    columns = list(zip(*rows, strict=True))
    needs = [
        3 + max(map(len, " ".join(column).split())) + max(map(len, column)) / 4
        for column in columns
    ]
    for column, need in zip(frame.table.columns, needs, strict=True):
        column.width = int(Inches(9.2) * need / sum(needs))
    size = 18
    if sum(len("".join(row)) for row in rows) < 260:
        size = 22
    for row in frame.table.rows:
        for cell in row.cells:
            _set_size(cell.text_frame.paragraphs, size)


def _extent(part: Any) -> tuple[float, float]:
    """Roughly the width and height of a part of an equation, in sizes of the type."""
    kind = part.tag.removeprefix(_MATH)
    if kind == "t":
        letters = part.text or ""
        width = sum(1.0 if letter in "=+−-×" else 0.55 for letter in letters)
        return width, 1.2
    widths, heights = zip((0, 0), *map(_extent, part), strict=True)
    if kind in ("f", "m"):  # a fraction, or several lines
        return max(widths), sum(heights)
    if kind in ("sub", "sup"):
        return 0.6 * sum(widths), 0.6 * max(heights)
    if kind == "nary":  # a sum, with its limits
        return 0.6 + sum(widths), max(*heights, 2.6)
    return sum(widths) + (0.9 if kind in ("d", "rad") else 0), max(heights)


def _fit_equation(shape: Any, equation: Any, layout_box: Any) -> None:
    """Give the box the equation's shape: LibreOffice stretches it to fill the box."""
    width, height = _extent(equation)
    size = min(30, layout_box.width.pt / width, layout_box.height.pt / height)
    width = Pt(size * width)
    height = Pt(size * height)
    place = shape.find("{*}spPr")
    frame = place.makeelement(f"{_DRAWING}xfrm")
    left = layout_box.left + (layout_box.width - width) // 2
    top = layout_box.top + (layout_box.height - height) // 3
    frame.append(place.makeelement(f"{_DRAWING}off", x=str(left), y=str(top)))
    frame.append(place.makeelement(f"{_DRAWING}ext", cx=str(width), cy=str(height)))
    place.insert(0, frame)
    # Or PowerPoint would break the line at the box's edge.
    shape.find(f".//{_DRAWING}bodyPr").set("wrap", "none")


def fitted(path: Path) -> bytes:
    deck = Presentation(str(path))
    for slide in list(deck.slides)[1:]:
        for shape in slide.shapes:
            if getattr(shape, "has_table", False):
                _fit_table(shape)
            elif shape.has_text_frame and shape != slide.shapes.title:
                _fit_words(shape)
        for equation in slide.element.iter(f"{_MATH}oMath"):
            shape = next(equation.iterancestors("{*}sp"))
            _fit_equation(shape, equation, slide.slide_layout.placeholders[2])
    file = io.BytesIO()
    deck.save(file)
    return file.getvalue()
