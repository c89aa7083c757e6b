"""Turning a figure into a PNG quickly. Matplotlib's own layout draws everything three times, and this only once."""

import io
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from matplotlib.backends.backend_agg import FigureCanvasAgg
from PIL import Image

DPI = 200
_compressor = ThreadPoolExecutor(1)  # works while the next figure is drawn


def print_ready(figure: Any) -> Future[bytes]:
    figure.set_dpi(DPI)
    canvas, (width, height), first = (
        FigureCanvasAgg(figure),
        figure.get_size_inches(),
        figure.axes[0],
    )
    legends = [
        axes.get_legend().get_window_extent().width
        for axes in figure.axes
        if axes.get_legend()
    ]
    # Margins, in inches: what the text needs, and a little air. The height comes first, since it decides the ticks.
    top = (
        0.22
        + 0.19 * len(figure.get_suptitle().splitlines())
        + 0.22 * bool(first.get_title("left"))
    )
    figure.subplots_adjust(
        bottom=0.52 / height, top=1 - top / height, wspace=0.1, hspace=0.22
    )
    left = (first.bbox.x0 - first.yaxis.get_tightbbox().x0) / DPI + (
        0.35 if figure.get_supylabel() else 0.08
    )
    figure.subplots_adjust(
        left=left / width, right=1 - (max(legends, default=0) / DPI + 0.15) / width
    )
    for axes in figure.axes:
        axes.xaxis.set_label_coords(0.5, -0.28 * DPI / axes.bbox.height)
        axes.yaxis.set_label_coords(
            -(left - 0.25 if axes is first else 0.08) * DPI / axes.bbox.width, 0.5
        )
    canvas.draw()
    return _compressor.submit(
        _png, Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
    )


def _png(picture: Image.Image) -> bytes:
    picture.convert("RGB").save(buffer := io.BytesIO(), "png", dpi=(DPI, DPI))
    return buffer.getvalue()
