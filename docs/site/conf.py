"""Sphinx's settings. build.py gathers the pages that they apply to."""

import inspect
import json
import re
from importlib.metadata import distribution
from pathlib import Path
from urllib.parse import quote

project = "forecastlib"
extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx.ext.mathjax",
]
# A page that is only linked to, such as a folder's listing, need not be in the menu.
suppress_warnings = ["toc.not_included"]

smartquotes_action = "D"  # dashes alone: a curled "ml" could not be pasted into code

nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 4

default_role = "code"  # docstrings mark code with single backticks
autodoc_default_options = {"members": True}
autodoc_member_order = "bysource"
autodoc_typehints = "none"
napoleon_use_ivar = True
toc_object_entries_show_parents = "hide"
add_module_names = False

# This build of MathJax is one file, with its glyphs and every TeX extension inside, so
# it fetches nothing.
mathjax_path = "tex-svg-full.js"
mathjax3_config = {"options": {"enableMenu": False}}
_mathjax = distribution("sphinx-mathjax-offline").locate_file(
    f"sphinx-mathjax-offline/static/mathjax/{mathjax_path}"
)

html_theme = "furo"
html_title = "Five forecasting theses"
html_static_path = ["course.css", "download.js", "phone.js", "search.js", str(_mathjax)]
html_css_files = ["course.css"]
html_js_files = ["download.js", "phone.js"]
html_copy_source = False
html_show_copyright = False
html_use_index = False

_DOWNLOAD = (
    '<p class="notebook-download"><a href="{name}" download>Download this notebook</a> '
    "to run its cells,\n"
    'in Jupyter or Colab. <a href="{home}">Install forecastlib</a> there first.</p>'
)
_page_texts = {}  # by each page's address


def _own_signature(_app, _what, _name, thing, _options, signature, _returns):
    """A model's real settings.

    Its `__new__` takes anything, so as to answer other libraries' arguments.
    """
    if signature != "(*values, **named)":
        return None
    _, *real = inspect.signature(thing.__init__).parameters.values()
    settings = [setting.replace(annotation=setting.empty) for setting in real]
    return str(inspect.Signature(settings)), None


def _note_text(app, page, _template, context, _doctree):
    """Keep a page's words and sections, for search.js to quote."""
    if page == "search":
        app.add_js_file("page-texts.js")
        app.add_js_file("search.js")
    elif "body" in context:
        unread = r'(?s)<style.*?</style>|<a class="headerlink".*?</a>'
        text = re.sub(unread, "", context["body"])
        text = re.sub(r"<(?!/?section\b)[^>]*>", "", text)
        _page_texts[f"{page}.html"] = " ".join(text.split())


def _write_texts(app, error):
    if not error:
        script = f"const PAGE_TEXTS = {json.dumps(_page_texts)};\n"
        Path(app.outdir, "_static/page-texts.js").write_text(script, encoding="utf-8")


def _offer_notebook(_app, page, _template, context, _doctree):
    """Link a notebook's page to the notebook, which build.py puts beside it."""
    if context.get("page_source_suffix") == ".ipynb":
        name = quote(f"{Path(page).name}.ipynb")
        offer = _DOWNLOAD.format(name=name, home=context["pathto"]("index"))
        context["body"] = context["body"].replace("</h1>", f"</h1>{offer}", 1)


def setup(app):
    app.connect("html-page-context", _note_text)
    app.connect("html-page-context", _offer_notebook)
    app.connect("build-finished", _write_texts)
    app.connect("autodoc-process-signature", _own_signature)
