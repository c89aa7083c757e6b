"""Turning a figure into a PNG quickly.

Matplotlib's own layout draws everything three times, and this only once.
"""

import io
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

DPI = 200
_compressor = ThreadPoolExecutor(1)  # works while the next figure is drawn


def print_ready(figure: Any) -> Future[bytes]:
    """Lay the figure out and draw it. The result will be its PNG."""
    figure.set_dpi(DPI)
    canvas = FigureCanvasAgg(figure)
    _lay_out(figure)
    canvas.draw()
    picture = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
    return _compressor.submit(_png, picture)


def _lay_out(figure: Any) -> None:
    """Set the margins, in inches: what the text needs, and a little air."""
    width, height = figure.get_size_inches()
    first = figure.axes[0]
    right = _widest_legend(figure) / DPI + 0.15

    # The height comes first, since it decides the ticks.
    title_lines = len(figure.get_suptitle().splitlines())
    top = 0.22 + 0.19 * title_lines
    if first.get_title("left"):
        top += 0.22
    figure.subplots_adjust(
        bottom=0.52 / height, top=1 - top / height, wspace=0.1, hspace=0.22
    )

    left = (first.bbox.x0 - first.yaxis.get_tightbbox().x0) / DPI
    if figure.get_supylabel():
        left += 0.35
    else:
        left += 0.08
    figure.subplots_adjust(left=left / width, right=1 - right / width)

    # A label's place is given as a share of its panel's size.
    for axes in figure.axes:
        gap = 0.08
        if axes is first:
            gap = left - 0.25
        axes.xaxis.set_label_coords(0.5, -0.28 * DPI / axes.bbox.height)
        axes.yaxis.set_label_coords(-gap * DPI / axes.bbox.width, 0.5)


def _widest_legend(figure: Any) -> float:
    """The width in pixels of the widest legend, or 0 if there is none."""
    widest = 0.0
    for axes in figure.axes:
        legend = axes.get_legend()
        if legend:
            widest = max(widest, legend.get_window_extent().width)
    return widest


def _png(picture: Image.Image) -> bytes:
    buffer = io.BytesIO()
    picture.convert("RGB").save(buffer, "png", dpi=(DPI, DPI))
    return buffer.getvalue()
