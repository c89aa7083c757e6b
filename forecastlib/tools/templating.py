"""Pages and longer remarks come from `templates/`.

There they can be read and reworded without the code.
"""

from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, select_autoescape

templates = Environment(
    loader=PackageLoader("forecastlib.tools"),
    autoescape=select_autoescape(),
    trim_blocks=True,
)


def listed(names: Sequence[str]) -> str:
    """Names as in a sentence: "a, b and c"."""
    if len(names) == 1:
        return names[0]
    return f"{', '.join(names[:-1])} and {names[-1]}"


def remark(name: str, *values: object) -> str:
    """The macro `name` of `remarks.jinja`, filled in with `values`, as one line."""
    macro = getattr(templates.get_template("remarks.jinja").module, name)
    return " ".join(macro(*values).split())
