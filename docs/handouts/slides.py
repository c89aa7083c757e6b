"""Turns an outline into a PowerPoint file, with pandoc."""

import io
import json
import re
import subprocess
import tempfile
from pathlib import Path

import pypandoc
from fitting import fitted
from lxml import etree
from outline import Slide
from pptx import Presentation
from pptx.util import Inches

# Inches, on a slide of 10 by 5.6.
LEFT = 0.4
WIDTH = 9.2
_NUMBER = re.compile(r"\\tag\{(\d+)\}")
_DRAWING = "{http://schemas.openxmlformats.org/drawingml/2006/main}"
# For each of pandoc's layouts: the top and the height of its title, and of each of its
# other boxes.
_BOXES = {
    "Title Slide": [(1.5, 1.5), (3.1, 1.8)],
    "Title and Content": [(0.15, 0.7), (0.95, 4.4)],
    "Two Content": [(0.15, 0.7), (0.95, 1.9), (2.9, 2.5)],
}
# A box that mixes words and equations is blank in LibreOffice, so a formula within a
# sentence becomes plain characters.
_IN_SENTENCES = {
    r"\\hat y": "ŷ",
    r"\\bar y": "ȳ",
    r"\\bar x": "x̄",
    r"\\bar d": "d̄",
    r"\\sqrt\{([^}]*)\}": r"√(\1)",
    r"\\sqrt ": "√",
}
# LibreOffice cannot read an equation unless its brackets are marked as pairs.
_IN_EQUATIONS = {
    r"(\\Big)?\(": r"\\left(",
    r"(\\Big)?\)": r"\\right)",
    r"\|(.+?)\|": r"\\left|\1\\right|",
    r"\\mathrm": r"\\text",
    r"\\bar (\w)": r"\\overline{\1}",
}


def _look(path: Path) -> None:
    """Write pandoc's own template again, with wide boxes and type for a classroom."""
    pandoc = pypandoc.get_pandoc_path()
    command = [pandoc, "--print-default-data-file", "reference.pptx"]
    deck = Presentation(io.BytesIO(subprocess.check_output(command)))
    for layout in deck.slide_layouts:
        places = _BOXES.get(layout.name, [])
        for box, (top, height) in zip(layout.placeholders, places, strict=False):
            box.left = Inches(LEFT)
            box.top = Inches(top)
            box.width = Inches(WIDTH)
            box.height = Inches(height)
            for level in box.element.iter(f"{_DRAWING}lvl1pPr"):
                level.getparent().remove(level)
    master = deck.slide_master.element
    title = master.find(f".//{{*}}titleStyle/{_DRAWING}lvl1pPr")
    body = master.find(f".//{{*}}bodyStyle/{_DRAWING}lvl1pPr")
    title.set("algn", "l")
    title.find(f"{_DRAWING}defRPr").attrib.update({"sz": "2800", "b": "1"})
    title.find(f".//{_DRAWING}schemeClr").set("val", "tx2")  # dark blue
    body.find(f"{_DRAWING}defRPr").set("sz", "2400")
    body.find(f"{_DRAWING}spcBef/{_DRAWING}spcPct").set("val", "50000")
    deck.save(str(path))


def _plain(text: str) -> str:
    """Text with no dead links, and with formulas that plain_formulas.lua can spell."""
    for pattern, characters in _IN_SENTENCES.items():
        text = re.sub(pattern, characters, text)
    return re.sub(r"\[([^\]]+)\]\([^)\s]+\)", r"\1", text)


def _equation(formula: str) -> str:
    """Formulas that the notebook sets side by side go one under another.

    The equation's number goes in the slide's title.
    """
    for pattern, spelling in _IN_EQUATIONS.items():
        formula = re.sub(pattern, spelling, formula)
    lines = [line.strip(" ,\n") for line in _NUMBER.sub("", formula).split(r"\qquad")]
    if len(lines) == 1:
        return f"$${lines[0]}$$"
    return "$$\\begin{matrix}" + r" \\ ".join(lines) + "\\end{matrix}$$"


def _title(slide: Slide) -> str:
    number = _NUMBER.search(slide.equation)
    return f"{slide.title} (equation {number[1]})" if number else slide.title


def _body(slide: Slide, picture_file: Path) -> str:
    points = "\n".join(f"- {_plain(point)}" for point in slide.points)
    if slide.picture:
        picture_file.write_bytes(slide.picture)
        return f"![]({picture_file.name})"
    if slide.equation:
        words = _plain(" ".join(slide.points))
        return (
            ":::: columns\n"
            f"::: column\n{words}\n:::\n"
            f"::: column\n{_equation(slide.equation)}\n:::\n"
            "::::"
        )
    if slide.table.startswith("<"):
        return _markdown_table(slide.table)
    return _plain(slide.table) or points


def _markdown_table(table: str) -> str:
    """An HTML table in Markdown."""
    rows = []
    for row in etree.fromstring(table).iter("tr"):
        rows.append(["".join(cell.itertext()) for cell in row])
    # pandas gives the name of the row labels a heading row of its own, which a slide
    # has no room for.
    if not any(rows[1][1:]):
        rows[0][0] = rows.pop(1)[0]
    widths = [max(map(len, column), default=3) for column in zip(*rows, strict=True)]
    rows.insert(1, ["-" * width + "---" for width in widths])
    return "\n".join("| " + " | ".join(row) + " |" for row in rows)


def _notes(slide: Slide) -> str:
    return _plain("\n\n".join(slide.notes))


def deck(slides: list[Slide]) -> bytes:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        _look(folder / "look.pptx")
        subtitle = " ".join(slides[0].points) or "Five forecasting theses"
        cover = {
            "title": slides[0].title,
            "subtitle": subtitle,
            "notes": _notes(slides[0]),
        }
        pages = [f"---\n{json.dumps(cover, ensure_ascii=False)}\n---"]
        for number, slide in enumerate(slides[1:]):
            pages += [
                f"# {_title(slide)}",
                _body(slide, folder / f"{number}.png"),
                f"::: notes\n{_notes(slide)}\n:::",
            ]
        options = [
            "--slide-level=1",
            f"--reference-doc={folder / 'look.pptx'}",
            f"--resource-path={folder}",
            "--fail-if-warnings",
            "--columns=20",
            f"--lua-filter={Path(__file__).with_name('plain_formulas.lua')}",
        ]
        text = "\n\n".join(pages)
        file = folder / "deck.pptx"
        pypandoc.convert_text(text, "pptx", "markdown", options, outputfile=str(file))
        return fitted(file)
