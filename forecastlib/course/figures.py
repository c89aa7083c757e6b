"""The one look of every figure in the notebooks and the report, whether matplotlib, pandas or seaborn drew it."""

import io
import warnings
from collections import Counter
from pathlib import Path
from typing import Any

from matplotlib import rc_params_from_file, rcParams
from matplotlib.axes import Axes
from matplotlib.container import BarContainer
from matplotlib.figure import Figure
from matplotlib.text import Text

from forecastlib.display.style import INK, add_title, colour, legend, literal

DASHES = ("-", "--", ":", "-.")
WIDGET = (
    "application/vnd.jupyter.widget-view+json"  # how a notebook marks a live figure
)
STYLE: Any = dict(
    rc_params_from_file(
        Path(__file__).with_name("course.mplstyle"), use_default_template=False
    )
)

_show_any_warning = warnings.showwarning
_cautions_shown: set[tuple[int, str]] = set()  # each with the number of its cell


def _print_once_a_cell(caution: str) -> None:
    """A loop over many seeds may give the same caution for each."""
    from IPython.core.getipython import get_ipython

    shell = get_ipython()
    if shell is not None:
        if (shell.execution_count, caution) in _cautions_shown:
            return
        _cautions_shown.add((shell.execution_count, caution))
    print("Caution:", caution)


def _show_warning(
    message: Warning | str, category: type[Warning], *place: Any, **more: Any
) -> None:
    """A student needs the sentence, not the file and line of code that raised it."""
    if category.__module__.startswith(("forecastlib", "statsmodels")):
        _print_once_a_cell(str(message).removesuffix(" Check mle_retvals"))
    else:
        _show_any_warning(message, category, *place, **more)


def use_course_style() -> None:
    """Set matplotlib's defaults, with colours that colour-blind readers can tell apart, and show warnings plainly."""
    rcParams.update(STYLE)
    warnings.showwarning = _show_warning
    # statsmodels 0.15 asks for an argument that 0.14, which Colab has, refuses. The notebooks' calls suit both.
    warnings.filterwarnings(
        "ignore", "adfuller currently returns a plain tuple", FutureWarning
    )


def is_published(label: object, series_name: str = "") -> bool:
    """Whether a label marks the thesis's figures. A reader's series may have the word in its name, too."""
    return "published" in str(label).lower() and str(label) != series_name


def keep_as_text(figure: Figure, series_name: str) -> None:
    """Stop Matplotlib from reading mathematics into the labels that hold a reader's name for a series."""
    if "$" not in series_name:
        return
    for label in figure.findobj(Text):
        is_escaped = literal(series_name) in label.get_text()
        if series_name in label.get_text() and not is_escaped:
            label.set_parse_math(False)


def finish(
    figure: Figure, title: str, keep_published: bool, series_name: str = ""
) -> None:
    """Colour each method as everywhere else, put the key beside the plot, and add the title."""
    for axes in figure.axes:
        if not keep_published:
            for artist in [*axes.lines, *axes.collections]:
                if is_published(artist.get_label(), series_name):
                    artist.remove()
        _colour_methods(axes)
        _move_legend(axes)
    if title:
        add_title(figure, title)


def _colour_methods(axes: Axes) -> None:
    """A line or a bar that is named after a method gets its colour. Lines that share one get different dashes."""
    used: Counter[str] = Counter()
    for line in axes.lines:
        shade = colour(line.get_label())
        if shade != INK:
            line.set_color(shade)
            if line.get_linestyle() == "-":
                line.set_linestyle(DASHES[used[shade] % len(DASHES)])  # type: ignore[arg-type]
            used[shade] += 1
    names = [label.get_text() for label in axes.get_yticklabels()]
    for bars in axes.containers:
        if (
            isinstance(bars, BarContainer)
            and bars.orientation == "horizontal"
            and len(bars) == len(names)
        ):
            for bar, name in zip(bars, names, strict=True):
                bar.set_facecolor(colour(name))
    if any(
        type(artist).__name__ == "QuadMesh" for artist in axes.collections
    ):  # a heat map
        axes.grid(False)
        axes.tick_params(labelrotation=0)


def _move_legend(axes: Axes) -> None:
    if (old := axes.get_legend()) is not None:
        old.remove()
        if axes.get_legend_handles_labels()[0]:
            legend(axes, old.get_title().get_text())


def png(figure: Figure) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format="png", metadata={"Software": None})
    return buffer.getvalue()
