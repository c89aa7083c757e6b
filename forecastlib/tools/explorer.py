"""A control panel for trying the methods, after the MATLAB GUI of the inflation thesis."""

import base64
import html
import tempfile
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import pandas as pd
from matplotlib import rc_context

from forecastlib.course.figures import STYLE, WIDGET, png
from forecastlib.display.progress import is_watched, working
from forecastlib.errors import InputError, collecting_cautions
from forecastlib.models.arima.model import Arima
from forecastlib.models.base import Fit, Model
from forecastlib.models.benchmarks import Naive
from forecastlib.models.combine import Hybrid, HybridFit
from forecastlib.models.networks.backprop import Backprop, BackpropFit
from forecastlib.models.networks.rbf import Rbf
from forecastlib.series import SeriesLike, as_series
from forecastlib.series.datasets import SERIES, load
from forecastlib.stats.metrics import accuracy
from forecastlib.tools.compare.order_search import differences_needed
from forecastlib.tools.reading import read_file
from forecastlib.tools.report import plots

METHODS = ("AR", "RBF", "Backpropagation", "Hybrid AR-RBF", "Hybrid AR-backpropagation")
HORIZON = 12


def _model(method: str, train: pd.Series, lags: int, neurons: int, spread: float) -> Model:
    # Fewer epochs on a long series keep the answer within a second.
    epochs = min(1000, max(10, 100_000_000 // (len(train) * (lags + 10) * (neurons + 2) * 4)))
    network = Rbf(lags, neurons, spread) if "RBF" in method else Backprop(lags, neurons, epochs=epochs)
    if not method.startswith(("AR", "Hybrid")):
        return network
    linear = Arima((lags, differences_needed(train.to_numpy(), 1)[0], 0), method="cls")
    return linear if method == "AR" else Hybrid(linear, network)


@working("Preparing the control panel")
@collecting_cautions()
def _warm_up() -> None:
    """Import and compile what the methods need now, so that the first switch to one does not stall."""
    sample = load("indonesian_inflation").iloc[:60]
    for method in METHODS:
        _model(method, sample, lags=2, neurons=2, spread=1).fit(sample).forecast(HORIZON)


def _description(fit: Fit) -> str:
    """The fit's name, with the epochs, which no slider shows."""
    network = fit.network if isinstance(fit, HybridFit) else fit
    epochs = f", for {len(network.loss)} epochs" if isinstance(network, BackpropFit) else ""
    return f"{fit!r}".splitlines()[0] + epochs


class Explorer:
    """Pick a series and a method, move the sliders, and see the fit, the forecast and the MAPE.

    Show it as a cell's last line. Where widgets cannot run, a picture of its first state is shown instead.

    The first "Train %" of the series is learnt from, and the rest is forecast one step at a time. RMSE stands in for
    MAPE if the series has zeros. AR is fitted by conditional least squares, after the differences that KPSS tests ask
    for. Backpropagation runs for at most 1000 epochs, and for fewer on a long series.

    Args:
        y: The series to begin with. The bundled ones are offered too, and a file can be uploaded.
        name: What the menu calls `y`.
    """

    def __init__(self, y: SeriesLike, name: str = "this notebook's series") -> None:
        self._series = {name: as_series(y)} | {bundled: load(bundled) for bundled in SERIES if bundled != name}
        self._notices: dict[str, list[str]] = {}
        self.series = widgets.Dropdown(options=list(self._series), description="Series")
        self.upload = widgets.FileUpload(description="Upload a file")
        self.method = widgets.Dropdown(options=METHODS, value="RBF", description="Method")
        self.lags = widgets.IntSlider(4, 1, 24, description="Lags", continuous_update=False)
        self.neurons = widgets.IntSlider(7, 1, 24, description="Neurons", continuous_update=False)
        self.spread = widgets.FloatSlider(2, min=0.1, max=5, description="Spread", continuous_update=False)
        self.split = widgets.IntSlider(50, 30, 90, 5, description="Train %", continuous_update=False)
        self.message = widgets.HTML()
        self.picture = widgets.Image(format="png", layout={"max_width": "100%", "align_self": "flex-start"})
        controls = [self.series, self.method, self.lags, self.neurons, self.spread, self.split]
        for control in controls:
            control.observe(self._redraw, "value")
        self.upload.observe(self._read_upload, "value")
        rows = widgets.Box([*controls, self.upload], layout={"flex_flow": "row wrap"})
        self.panel = widgets.VBox([rows, self.message, self.picture])
        self._redraw()
        if is_watched():
            _warm_up()

    def _redraw(self, _change: Any = None) -> None:
        with collecting_cautions() as cautions:  # a widget has nowhere to show a warning
            self._draw(cautions)

    def _draw(self, cautions: list[str]) -> None:
        self.neurons.disabled, self.spread.disabled = self.method.value == "AR", "RBF" not in self.method.value
        try:
            y = as_series(self._series[self.series.value])
            cut = max(len(y) * self.split.value // 100, 1)
            train, test = y.iloc[:cut], y.iloc[cut:]
            fit = _model(self.method.value, train, self.lags.value, self.neurons.value, self.spread.value).fit(train)
            one_step, ahead = fit.one_step(test), fit.forecast(HORIZON, after=y)
            pairs = (train, fit.fitted), (test, one_step), (test, Naive().fit(train).one_step(test))
            scores = pd.DataFrame([accuracy(*pair) for pair in pairs])
        except InputError as error:
            self._complain(error, "Try fewer lags or neurons, a larger Train %, or another series.")
            return
        measure = "MAPE" if scores["MAPE"].notna().all() else "RMSE"
        learnt, tested, naive = (f"{score:.4g}{'%' * (measure == 'MAPE')}" for score in scores[measure])
        title = f"One-step {measure}: {learnt} in training, {tested} in the test (no change: {naive})"
        name = self.method.value
        curves = {
            "Actual": y,
            f"{name}, {HORIZON} steps on": ahead,
            f"{name}, test": one_step,
            f"{name}, training": fit.fitted,
        }
        with rc_context(STYLE):
            self.picture.value = png(plots.lines(curves, title, y.name or "Value"))
        self.picture.layout.display = None
        remarks = [*self._notices.get(self.series.value, []), *scores.get("note", pd.Series()).dropna().head(1)]
        self.message.value = "<br>".join(map(html.escape, [_description(fit), title, *remarks, *cautions[:1]]))

    def _complain(self, error: InputError, advice: str) -> None:
        self.message.value = f"<b>{html.escape(str(error))}</b><br>{html.escape(advice)}"
        self.picture.layout.display = "none"  # it shows other settings

    def _read_upload(self, _change: Any) -> None:
        if not self.upload.value:
            return
        files = self.upload.value
        # ipywidgets 7, which Colab has, gives a dictionary by name where 8 gives a tuple.
        name, file = next(iter(files.items())) if isinstance(files, dict) else (files[0]["name"], files[0])
        name, content = Path(name).name, file["content"]
        self.upload.set_trait("value", type(files)())  # or else choosing the same file again would go unnoticed
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, name).write_bytes(content)
            try:
                reading = read_file(Path(folder, name))
                series = as_series(reading.series)
            except InputError as error:
                self._complain(error, 'To give options, run fl.Explorer(fl.read_series("your file", ...)) in a cell.')
                return
        self._series[name], self._notices[name] = series, reading.notices
        # New options reset the menu's choice, which would draw the first series on the way.
        self.series.unobserve(self._redraw, "value")
        self.series.options = list(self._series)
        self.series.value = name
        self.series.observe(self._redraw, "value")
        self._redraw()

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        bundle: dict[str, Any] = {
            "text/plain": "The control panel. Run this cell in JupyterLab to use it.",
            WIDGET: {"version_major": 2, "version_minor": 0, "model_id": self.panel.model_id},
        }
        if self.picture.value:
            bundle["image/png"] = base64.b64encode(self.picture.value).decode("ascii")
        return bundle
