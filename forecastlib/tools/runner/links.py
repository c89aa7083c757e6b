"""The pages that the notebooks link to, so that links work in a course folder too."""

import os
import re
from collections.abc import Collection
from pathlib import Path
from urllib.parse import quote, unquote

# pyproject.toml puts these in the wheel. The exams are not among them: students
# get a course folder.
PAGES = ("README.md", "data/README.md", "docs/*.md", "docs/*.png")
RESULTS_PAGE = "results/README.md"
NO_RESULTS_YET = (
    "# Results\n\n"
    "No study has been run on its bundled series in this folder yet. "
    "`forecastlib reproduce` writes this page when one is.\n"
)
# A Markdown link to a file: [words](path#anchor), with "!" in front for a picture.
_LINK = re.compile(
    r"!?\[(?P<words>[^\[\]]+)\]\((?P<path>[^)\s#:]+)(?P<anchor>#[^)\s]*)?\)"
)


def _target(link: re.Match[str], folder: Path) -> Path:
    """The file that a link leads to, from a page in `folder`."""
    return Path(os.path.normpath(folder / unquote(link["path"])))


def _without_dead_links(
    page: Path, copied: Collection[Path], results_page: Path
) -> str:
    """The page's text, with plain words for each link to a file that is not `copied`.

    Source code, for one, is not.
    """

    def link_or_words(link: re.Match[str]) -> str:
        target = _target(link, page.parent)
        if target == results_page:  # it has no sections until a study has been run
            return f"[{link['words']}]({link['path']})"
        if target in copied:
            return link[0]
        return link["words"]

    return _LINK.sub(link_or_words, page.read_text(encoding="utf-8"))


def pages_to_copy(home: Path, notebooks: Collection[Path]) -> dict[str, bytes]:
    """What a course folder needs beside the `notebooks`: file names and contents."""
    pages: list[Path] = []
    for pattern in PAGES:
        pages += home.glob(pattern)
    copied = {*notebooks, *pages}
    contents = {RESULTS_PAGE: NO_RESULTS_YET.encode("utf-8")}
    for page in pages:
        name = page.relative_to(home).as_posix()
        if page.suffix == ".md":
            text = _without_dead_links(page, copied, home / RESULTS_PAGE)
            contents[name] = text.encode("utf-8")
        else:
            contents[name] = page.read_bytes()
    return contents


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError:  # the name is too long, say, or the folder is closed
        return False


def relinked(text: str, old_folder: Path, new_folder: Path) -> str:
    """`text` for a notebook that moves, with its links leading where they did."""

    def relink(link: re.Match[str]) -> str:
        target = _target(link, old_folder)
        if link["path"].startswith("/") or not _exists(target):
            return link[0]
        address = Path(os.path.relpath(target, new_folder)).as_posix()
        return link[0].replace(f"]({link['path']}", f"]({quote(address)}")

    return _LINK.sub(relink, text)
