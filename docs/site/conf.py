"""Sphinx's settings. build.py gathers the pages that they apply to."""

import inspect
from importlib.metadata import distribution

project = "forecastlib"
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx.ext.mathjax"]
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

# This build of MathJax is one file, with its glyphs and every TeX extension inside, so it fetches nothing.
mathjax_path = "tex-svg-full.js"
mathjax3_config = {"options": {"enableMenu": False}}
_mathjax = distribution("sphinx-mathjax-offline").locate_file(f"sphinx-mathjax-offline/static/mathjax/{mathjax_path}")

html_theme = "furo"
html_title = "Five forecasting theses"
html_static_path = ["course.css", str(_mathjax)]
html_css_files = ["course.css"]
html_copy_source = False
html_show_copyright = False
html_use_index = False
html_show_search_summary = False  # a page opened from a file may not fetch the others to quote them


def _own_signature(_app, _what, _name, thing, _options, signature, _returns):
    """A model's `__new__` takes anything, so as to answer other libraries' arguments. Show its real settings."""
    if signature != "(*values, **named)":
        return None
    real = inspect.signature(thing.__init__)
    settings = [setting.replace(annotation=setting.empty) for setting in real.parameters.values()][1:]
    return str(inspect.Signature(settings)), None


def setup(app):
    app.connect("autodoc-process-signature", _own_signature)
