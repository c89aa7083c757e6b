"""Pages and longer remarks come from `templates/`, where they can be read and reworded without the code."""

from jinja2 import Environment, PackageLoader, select_autoescape

templates = Environment(loader=PackageLoader("forecastlib.tools"), autoescape=select_autoescape(), trim_blocks=True)


def remark(name: str, *values: object) -> str:
    """The macro `name` of `remarks.jinja`, filled in with `values`, as one line."""
    return " ".join(getattr(templates.get_template("remarks.jinja").module, name)(*values).split())
