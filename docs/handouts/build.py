"""Builds a student's copy and slides of each primer and study, from its saved notebook.

Usage: python docs/handouts/build.py [FOLDER]
The folder is build/handouts unless you name another.
"""

import re
import sys
from pathlib import Path

import nbformat
from outline import Outline
from student_copy import student_copy

from forecastlib.course.writing import write_all
from forecastlib.errors import InputError
from forecastlib.tools.runner.notebook_files import read_notebook

ROOT = Path(__file__).resolve().parents[2]


def lessons() -> list[Path]:
    notebooks = ROOT / "notebooks"
    return sorted(notebooks.glob("primers/*.ipynb")) + sorted(notebooks.glob("*.ipynb"))


def build(folder: Path) -> None:
    try:
        from slides import deck
    except ModuleNotFoundError as error:
        sys.exit(
            f"The slides need {error.name}. "
            'Install it with: python -m pip install ".[handouts]"'
        )
    own_glossary = ROOT / "docs/glossary.md"
    holds_glossary = (folder / "glossary.md").resolve() == own_glossary
    if holds_glossary or folder.resolve().is_relative_to(ROOT / "notebooks"):
        sys.exit(
            f"The handouts would replace the course's own files in {folder}. "
            "Choose another folder."
        )
    with_links = own_glossary.read_text(encoding="utf-8")
    glossary = re.sub(r"\[([^\]]+)\]\([^)]+\)", r"\1", with_links)
    files = {folder / "glossary.md": glossary.encode("utf-8")}
    names = ["glossary.md", *(path.name for path in lessons())]
    for path in lessons():
        notebook = read_notebook(path)
        try:
            student = student_copy(notebook, names)
        except InputError as refusal:
            sys.exit(f"No handout was written, because of {path.name}. {refusal}")
        files[folder / path.name] = (nbformat.writes(student) + "\n").encode("utf-8")
        files[folder / f"{path.stem}.pptx"] = deck(Outline(notebook).slides)
    write_all(files)
    print(
        f"Wrote {len(lessons())} student copies and their slides in {folder}. "
        "Edit a deck under another name."
    )


if __name__ == "__main__":
    try:
        build(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / "build/handouts")
    except InputError as refusal:
        sys.exit(str(refusal))
