"""Builds the course into build/site/ with Sphinx, from the saved notebooks and the Markdown pages.

The pages are written for a code host. They are copied to a temporary folder with whatever they link to, and adapted
there: a link to a folder gets a page that lists it, and docs/api.md gets the full reference behind it.
"""

from __future__ import annotations

import ast
import html
import json
import os
import re
import shutil
import sys
import tempfile
from pathlib import Path
from urllib.parse import quote, unquote

import nbformat
from sphinx.cmd.build import build_main

HERE = Path(__file__).resolve().parent
HOME = Path("README.md")
API = Path("docs/api.md")
REFERENCE = Path("docs/api-reference.md")
# Each section of the menu. A page appears under the first pattern that it matches.
MENU = {
    "Primers": ["notebooks/primers/*.ipynb"],
    "Studies": ["notebooks/*.ipynb"],
    "Audits": ["notebooks/audits/*.ipynb"],
    "Extras": ["notebooks/extras/*.ipynb"],
    "Results and data": ["results/README.md", "data/README.md"],
    "Teaching": ["docs/teaching.md", "docs/exams/*.md", "docs/glossary.md"],
    "Guides": ["docs/*.md", "CONTRIBUTING.md"],
}
RELATIVE_LINK = re.compile(r"\]\((?P<path>[^)\s#:]+)(?P<anchor>#[^)\s]*)?\)")
API_LINK = re.compile(
    r"\[`(?P<name>\w+)`\]\(\.\./(?P<module>forecastlib/[\w/]+?)(?:/__init__)?\.py\)"
)


def contents(pages: list[Path], folder: Path = Path(), caption: str = "") -> str:
    """Menu entries for `pages`, to be added to a page in `folder`."""
    options = ":hidden:\n" + (f":caption: {caption}\n" if caption else "")
    entries = "".join(f"{page.relative_to(folder).as_posix()}\n" for page in pages)
    return f"\n\n```{{toctree}}\n{options}\n{entries}```\n" if pages else ""


def listing(folder: Path, title: str) -> str:
    """A page for a folder: its figures in full, and a link to everything else."""
    paths = sorted(
        path
        for path in folder.iterdir()
        if not path.name.startswith((".", "__pycache__"))
    )
    files = [
        f"- [`{path.name}`]({quote(path.name)})"
        for path in paths
        if path.suffix != ".png"
    ]
    figures = [
        f"`{path.name}`\n\n![{path.stem}]({quote(path.name)})"
        for path in paths
        if path.suffix == ".png"
    ]
    sections = {"Files": "\n".join(files), "Figures": "\n\n".join(figures)}
    return f"# {title}\n" + "".join(
        f"\n## {heading}\n\n{body}\n" for heading, body in sections.items() if body
    )


def alt_text(cell: nbformat.NotebookNode) -> str:
    """What a code cell's figure shows: its title, which states its finding."""
    figures = [
        output
        for output in cell.get("outputs", [])
        if "image/png" in output.get("data", {})
    ]
    if saved := [
        figure.metadata["image/png"]["alt"]
        for figure in figures
        if "alt" in figure.metadata.get("image/png", {})
    ]:
        return html.unescape(". ".join(saved))
    if not figures:
        return ""
    # A primer draws with matplotlib alone, and there the title is the longest text in the cell.
    constants = [
        node.value
        for node in ast.walk(ast.parse(cell.source))
        if isinstance(node, ast.Constant)
    ]
    return max(
        (text for text in constants if isinstance(text, str)),
        key=len,
        default=figures[0].data["text/plain"],
    )


def api_pages(index: str) -> tuple[str, str]:
    """The index with its names linked to the reference, and the reference: those names under the same headings."""
    import forecastlib

    if unlisted := set(forecastlib.__all__) - {
        link["name"] for link in API_LINK.finditer(index)
    }:
        sys.exit(
            f"{API} does not list {', '.join(sorted(unlisted))}. Add each, linked to its source file."
        )

    def dotted(link: re.Match[str]) -> str:
        module = (
            "forecastlib"
            if link["name"] in forecastlib.__all__
            else link["module"].replace("/", ".")
        )
        return f"{module}.{link['name']}"

    def entry(link: re.Match[str]) -> str:
        name = link["name"]
        # Nobody calls the constructor of a result, so its arguments are left out.
        is_result = name not in forecastlib.__all__ and "course" not in link["module"]
        return f".. auto{'class' if name[0].isupper() else 'function'}:: {dotted(link)}{'()' * is_result}\n"

    reference = "# API in full\n\nEvery example assumes `import forecastlib as fl`.\n"
    for section in index.split("\n## ")[1:]:
        if entries := [entry(link) for link in API_LINK.finditer(section)]:
            reference += f"\n## {section.splitlines()[0]}\n\n```{{eval-rst}}\n{''.join(entries)}```\n"
    return API_LINK.sub(lambda link: f"{{py:obj}}`~{dotted(link)}`", index), reference


class Sources:
    """Sphinx's input in the folder `staging`, laid out like the checkout at `root`."""

    def __init__(self, root: Path, staging: Path) -> None:
        self.root = root
        self.staging = staging
        self._added: set[Path] = set()

    def gather(self) -> None:
        listed: list[Path] = []
        menu = ""
        for caption, patterns in MENU.items():
            found = (
                path.relative_to(self.root)
                for pattern in patterns
                for path in sorted(self.root.glob(pattern))
            )
            pages = [
                page for page in dict.fromkeys(found) if page not in (API, *listed)
            ]
            listed += pages
            menu += contents(pages, caption=caption)
        if (self.root / API).exists():
            index, reference = api_pages(self._read(API))
            self._write_page(API, index)
            self._write_page(REFERENCE, reference)
            menu += contents([API, REFERENCE], caption="Reference")
        self._write_page(HOME, self._read(HOME) + menu)
        for page in listed:
            self._add(page)

    def _read(self, page: Path) -> str:
        return (self.root / page).read_text(encoding="utf-8")

    def _destination(self, path: Path) -> Path:
        destination = self.staging / ("index.md" if path == HOME else path)
        destination.parent.mkdir(parents=True, exist_ok=True)
        return destination

    def _write_page(self, page: Path, text: str) -> None:
        self._added.add(page)
        self._destination(page).write_text(self._relinked(text, page), encoding="utf-8")

    def _add(self, path: Path) -> None:
        if path in self._added or path in (HOME, API):
            return
        self._added.add(path)
        source = self.root / path
        if path.suffix == ".ipynb":
            notebook = nbformat.read(source, as_version=4)
            for cell in notebook.cells:
                if cell.cell_type == "markdown":
                    cell.source = self._relinked(cell.source, path)
                elif description := alt_text(cell):
                    # myst-nb looks nowhere else.
                    cell.metadata["mystnb"] = {"image": {"alt": description}}
            nbformat.write(notebook, self._destination(path))
        elif path.suffix != ".md":
            shutil.copyfile(source, self._destination(path))
        elif not source.exists():
            self._write_page(
                path, listing(source.parent, f"`{path.parent.as_posix()}`")
            )
        elif path == Path("results/README.md"):
            # A notebook's folder alone: results on a reader's own data stay out of the site.
            names = [
                re.sub(r"^\d+_", "", notebook.stem)
                for notebook in sorted(self.root.glob("notebooks/**/*.ipynb"))
            ]
            pages = [
                path.parent / name / "README.md"
                for name in names
                if (source.parent / name).is_dir()
            ]
            for page in pages:
                title = page.parent.name.replace("_", " ").capitalize()
                self._write_page(page, listing(self.root / page.parent, title))
            self._write_page(path, self._read(path) + contents(pages, path.parent))
        else:
            self._write_page(path, self._read(path))

    def _relinked(self, text: str, page: Path) -> str:
        def relink(link: re.Match[str]) -> str:
            target = Path(
                os.path.normpath(self.root / page.parent / unquote(link["path"]))
            )
            if not (target.exists() and target.is_relative_to(self.root)):
                # Either code that looks like a link, or a broken link, which Sphinx reports.
                return link[0]
            path = (target / "README.md" if target.is_dir() else target).relative_to(
                self.root
            )
            # The results page writes these itself, with their titles.
            if not (target.is_dir() and target.parent.name == "results"):
                self._add(path)
            address = Path(
                os.path.relpath(self._destination(path), self.staging / page.parent)
            ).as_posix()
            # Jupyter's anchors keep their capitals and question marks, and only a page has any.
            anchor = (
                (link["anchor"] or "").lower().replace("?", "")
                if path.suffix in (".md", ".ipynb")
                else ""
            )
            return f"]({quote(address)}{anchor})"

        return RELATIVE_LINK.sub(relink, text)


def offer_for_download(notebook: Path, copy: Path) -> None:
    """Put the notebook beside its page, both as it is and wrapped in a script for download.js."""
    shutil.copyfile(notebook, copy)
    text = notebook.read_bytes().decode("utf-8")
    script = f"saveNotebook({json.dumps(notebook.name)}, {json.dumps(text)});\n"
    copy.with_suffix(".ipynb.js").write_text(script, encoding="utf-8")


def build(root: Path, site: Path) -> int:
    """Return Sphinx's exit status. Any warning is a failure, and then the previous site is kept."""
    with tempfile.TemporaryDirectory() as temporary:
        staging, pages, cache = (
            Path(temporary).resolve() / name for name in ("source", "site", "cache")
        )
        Sources(root, staging).gather()
        options = [
            "--quiet",
            "--fail-on-warning",
            "--conf-dir",
            HERE,
            "--doctree-dir",
            cache,
        ]
        if status := build_main(
            [str(argument) for argument in (*options, staging, pages)]
        ):
            print(
                "The site was not built. Put right what the warnings above name.",
                file=sys.stderr,
            )
            return status
        for adapted in staging.rglob("*.ipynb"):
            name = adapted.relative_to(staging)
            offer_for_download(root / name, pages / name)
        shutil.rmtree(site, ignore_errors=True)
        shutil.copytree(pages, site)
    print(
        f"Open {site / 'index.html'} in a browser. The folder can be copied anywhere, and needs no network."
    )
    return 0


if __name__ == "__main__":
    checkout = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else HERE.parents[1]
    sys.exit(build(checkout, checkout / "build" / "site"))
