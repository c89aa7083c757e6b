"""The one look of every figure in the notebooks and the report.

It is the same whether matplotlib, pandas or seaborn drew the figure.
"""

import io
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

from matplotlib import rc_params_from_file, rcParams
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.container import BarContainer
from matplotlib.figure import Figure
from matplotlib.text import Text

from forecastlib.display.style import INK, add_title, colour, legend, literal

DASHES = ("-", "--", ":", "-.")
# How a notebook marks a live figure.
WIDGET = "application/vnd.jupyter.widget-view+json"
_STYLE_FILE = Path(__file__).with_name("course.mplstyle")
STYLE: Any = dict(rc_params_from_file(_STYLE_FILE, use_default_template=False))

_show_any_warning = warnings.showwarning
_cautions_shown: set[tuple[int, str]] = set()  # each with the number of its cell


def _print_once_a_cell(caution: str) -> None:
    """A loop over many seeds may give the same caution for each."""
    from IPython.core.getipython import get_ipython

    shell = get_ipython()
    if shell is not None:
        cell = shell.execution_count
        if (cell, caution) in _cautions_shown:
            return
        _cautions_shown.add((cell, caution))
    print("Caution:", caution)


def _show_warning(
    message: Warning | str, category: type[Warning], *place: Any, **more: Any
) -> None:
    """A student needs the sentence, not the file and line of code that raised it."""
    if category.__module__.startswith(("forecastlib", "statsmodels")):
        caution = str(message).removesuffix(" Check mle_retvals")
        _print_once_a_cell(caution)
    else:
        _show_any_warning(message, category, *place, **more)


def use_course_style() -> None:
    """Set matplotlib's defaults, and show warnings plainly.

    Colour-blind readers can tell the colours apart.
    """
    rcParams.update(STYLE)
    warnings.showwarning = _show_warning
    # statsmodels 0.15 asks for an argument that 0.14, which Colab has, refuses.
    # The notebooks' calls suit both.
    warnings.filterwarnings(
        "ignore", "adfuller currently returns a plain tuple", FutureWarning
    )


def is_published(label: object, series_name: str = "") -> bool:
    """Whether a label marks the thesis's figures.

    A reader's series may have the word in its name, too.
    """
    return "published" in str(label).lower() and str(label) != series_name


def keep_as_text(figure: Figure, series_name: str) -> None:
    """Stop Matplotlib from reading mathematics into a reader's name for a series."""
    if "$" not in series_name:
        return
    for label in figure.findobj(Text):
        text = label.get_text()
        is_escaped = literal(series_name) in text
        if series_name in text and not is_escaped:
            label.set_parse_math(False)


def finish(
    figure: Figure, title: str, keep_published: bool, series_name: str = ""
) -> None:
    """Give each method its colour, put the key beside the plot, and add the title."""
    for axes in figure.axes:
        if not keep_published:
            _remove_published(axes, series_name)
        _colour_lines(axes)
        _colour_bars(axes)
        if _is_heat_map(axes):
            axes.grid(False)
            axes.tick_params(labelrotation=0)
        _move_legend(axes)
    if title:
        add_title(figure, title)


def _remove_published(axes: Axes, series_name: str) -> None:
    for artist in [*axes.lines, *axes.collections]:
        if is_published(artist.get_label(), series_name):
            artist.remove()


def _colour_lines(axes: Axes) -> None:
    """A line named after a method gets its colour. Those that share one get dashes."""
    times_used: Counter[str] = Counter()
    for line in axes.lines:
        shade = colour(line.get_label())
        if shade == INK:  # it is no method's
            continue
        line.set_color(shade)
        if line.get_linestyle() == "-":
            dashes = DASHES[times_used[shade] % len(DASHES)]
            line.set_linestyle(dashes)  # type: ignore[arg-type]
        times_used[shade] += 1


def _colour_bars(axes: Axes) -> None:
    """A horizontal bar that is named after a method gets its colour."""
    names = [label.get_text() for label in axes.get_yticklabels()]
    for bars in axes.containers:
        if not isinstance(bars, BarContainer):
            continue
        if bars.orientation == "horizontal" and len(bars) == len(names):
            for bar, name in zip(bars, names, strict=True):
                bar.set_facecolor(colour(name))


def _is_heat_map(axes: Axes) -> bool:
    return any(type(artist) is QuadMesh for artist in axes.collections)


def _move_legend(axes: Axes) -> None:
    """Replace the key, if there is one, by a key beside the plot."""
    old_key = axes.get_legend()
    if old_key is None:
        return
    old_key.remove()
    entries, _ = axes.get_legend_handles_labels()
    if entries:
        legend(axes, old_key.get_title().get_text())


def png(figure: Figure) -> bytes:
    """The figure as a PNG file's bytes, which do not name Matplotlib's version."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", metadata={"Software": None})
    return buffer.getvalue()
