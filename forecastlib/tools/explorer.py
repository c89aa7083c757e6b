"""A control panel for trying the methods, after the inflation thesis's MATLAB GUI."""

import base64
import html
import tempfile
from pathlib import Path
from typing import Any

import ipywidgets as widgets
import pandas as pd
from IPython.display import display
from matplotlib import rc_context

from forecastlib.course.figures import STYLE, WIDGET, png
from forecastlib.display.progress import is_watched, working
from forecastlib.errors import InputError, collecting_cautions
from forecastlib.models.arima.model import Arima
from forecastlib.models.arima.order_search import differences_needed
from forecastlib.models.base import Fit, Model
from forecastlib.models.benchmarks import Naive
from forecastlib.models.combine import Hybrid, HybridFit
from forecastlib.models.networks.backprop import Backprop, BackpropFit
from forecastlib.models.networks.rbf import Rbf
from forecastlib.series import SeriesLike, as_series, is_constant
from forecastlib.series.datasets import SERIES, load
from forecastlib.stats.metrics import accuracy
from forecastlib.tools.reading import read_file
from forecastlib.tools.report import plots

METHODS = ("AR", "RBF", "Backpropagation", "Hybrid AR-RBF", "Hybrid AR-backpropagation")
HORIZON = 12
# A caution's advice that a slider can follow, in the panel's words.
SLIDER_ADVICE = {
    "Try a larger spread": "Raise Spread.",
    "Try a smaller spread": "Lower Spread.",
    "Try fewer neurons": "Lower Neurons.",
    "Try more lags": "Raise Lags.",
}

# JupyterLab saves a widget without its state, and shows an error in its place when the
# notebook is opened again. So a still picture goes with the panel. The still hides such
# errors, and the panel, while it lives, hides the still.
STILL = """<style>
.jp-OutputArea:has(.{name}) .jp-OutputArea-output.lm-Panel:not(:has(*)) \
{{ display: none; }}
</style>
<img class="{name}" src="data:image/png;base64,{picture}" \
alt="The control panel's plot" style="max-width: 100%">"""
HIDE_STILL = "<style>img.{name} {{ display: none; }}</style>"


def _model(
    method: str, train: pd.Series, lags: int, neurons: int, spread: float
) -> Model:
    # Fewer epochs on a long series keep the answer within a second.
    work_per_epoch = len(train) * (lags + 10) * (neurons + 2) * 4
    epochs = min(1000, max(10, 100_000_000 // work_per_epoch))
    network: Rbf | Backprop
    if "RBF" in method:
        network = Rbf(lags, neurons, spread)
    else:
        network = Backprop(lags, neurons, epochs=epochs)
    if not method.startswith(("AR", "Hybrid")):
        return network
    differences = differences_needed(train.to_numpy(), 1)[0]
    linear = Arima((lags, differences, 0), method="cls")
    if method == "AR":
        return linear
    return Hybrid(linear, network)


@working("Preparing the control panel")
@collecting_cautions()
def _warm_up() -> None:
    """Import and compile now, so that the first switch to a method does not stall."""
    sample = load("indonesian_inflation").iloc[:60]
    for method in METHODS:
        model = _model(method, sample, lags=2, neurons=2, spread=1)
        model.fit(sample).forecast(HORIZON)


def _description(fit: Fit) -> str:
    """The fit's name, with the epochs, which no slider shows."""
    network = fit.network if isinstance(fit, HybridFit) else fit
    name = repr(fit).splitlines()[0]
    if isinstance(network, BackpropFit):
        return f"{name}, for {len(network.loss)} epochs"
    return name


def _title(scores: pd.DataFrame) -> str:
    """The errors in training, in the test, and of forecasting no change."""
    if scores["MAPE"].notna().all():
        measure = "MAPE"
        unit = "%"
    else:
        measure = "RMSE"
        unit = ""
    learnt, tested, naive = (f"{score:.4g}{unit}" for score in scores[measure])
    return (
        f"One-step {measure}: {learnt} in training, {tested} in the test "
        f"(no change: {naive})"
    )


def _for_the_panel(caution: str) -> str:
    """A caution, with controls in place of the arguments that it advises."""
    finding, has_advice, _ = caution.partition(" Try ")
    if not has_advice:
        return caution
    for advice, action in SLIDER_ADVICE.items():
        if advice in caution:
            return f"{finding} {action}"
    return f"{finding} Choose AR as the Method."


def _about_options(file: str) -> str:
    return (
        "The panel has no controls for reading a file. "
        "Change the file and press Upload a file again, "
        "or put it beside the notebook and give the options in a cell: "
        f"fl.Explorer(fl.read_series({file!r}, ...))"
    )


def _refusal(error: InputError, train: pd.Series) -> tuple[str, str]:
    """Why a model could not be fitted, and what to do in the panel.

    The advice on the model's arguments is left out.
    """
    cause = str(error).split(". ")[0].removesuffix(".") + "."
    if "nothing to work on" in cause and is_constant(train.to_numpy()):
        return cause, "Raise Train %, or choose another Series."
    if "nothing to work on" in cause:
        return cause, "Choose another Method or Series."
    return cause, "Try fewer Lags or Neurons, a larger Train %, or another Series."


class Explorer:
    """Pick a series and a method, move the sliders, and see fit, forecast and MAPE.

    Show it as a cell's last line. Where widgets cannot run, as in a saved notebook, a
    picture of its first state is shown instead.

    The first "Train %" of the series is learnt from, and the rest is forecast one step
    at a time. RMSE stands in for MAPE if the series has zeros. AR is fitted by
    conditional least squares, after the differences that KPSS tests ask for.
    Backpropagation runs for at most 1000 epochs, and for fewer on a long series.

    Args:
        y: The series to begin with. The bundled ones are offered too, and a file can
            be uploaded.
        name: What the menu calls `y`.
    """

    def __init__(self, y: SeriesLike, name: str = "this notebook's series") -> None:
        self._series = {name: as_series(y)}
        for bundled in SERIES:
            if bundled != name:
                self._series[bundled] = load(bundled)
        self._notices: dict[str, list[str]] = {}
        self.series = widgets.Dropdown(options=list(self._series), description="Series")
        self.upload = widgets.FileUpload(description="Upload a file")
        self.method = widgets.Dropdown(
            options=METHODS, value="RBF", description="Method"
        )
        self.lags = widgets.IntSlider(
            4, 1, 24, description="Lags", continuous_update=False
        )
        self.neurons = widgets.IntSlider(
            7, 1, 24, description="Neurons", continuous_update=False
        )
        self.spread = widgets.FloatSlider(
            2, min=0.1, max=5, description="Spread", continuous_update=False
        )
        self.split = widgets.IntSlider(
            50, 30, 90, 5, description="Train %", continuous_update=False
        )
        self.message = widgets.HTML()
        self.picture = widgets.Image(
            format="png", layout={"max_width": "100%", "align_self": "flex-start"}
        )
        controls = [
            self.series,
            self.method,
            self.lags,
            self.neurons,
            self.spread,
            self.split,
        ]
        for control in controls:
            control.observe(self._redraw, "value")
        self.upload.observe(self._read_upload, "value")
        rows = widgets.Box([*controls, self.upload], layout={"flex_flow": "row wrap"})
        self._still_name = f"still-{rows.model_id}"
        hide_still = HIDE_STILL.format(name=self._still_name)
        hidden = widgets.HTMLMath(hide_still, layout={"display": "none"})
        self.panel = widgets.VBox([rows, self.message, self.picture, hidden])
        self._redraw()
        if is_watched():
            _warm_up()

    def _redraw(self, _change: Any = None) -> None:
        # A widget has nowhere to show a warning.
        with collecting_cautions() as cautions:
            self._draw(cautions)

    def _draw(self, cautions: list[str]) -> None:
        name = self.method.value
        self.neurons.disabled = name == "AR"
        self.spread.disabled = "RBF" not in name
        y = self._series[self.series.value]
        cut = max(len(y) * self.split.value // 100, 1)
        train = y.iloc[:cut]
        test = y.iloc[cut:]
        try:
            model = _model(
                name, train, self.lags.value, self.neurons.value, self.spread.value
            )
            fit = model.fit(train)
            one_step = fit.one_step(test)
            ahead = fit.forecast(HORIZON, after=y)
            fitted = fit.fitted
            no_change = Naive().fit(train).one_step(test)
            scores = pd.DataFrame(
                [
                    accuracy(train, fitted),
                    accuracy(test, one_step),
                    accuracy(test, no_change),
                ]
            )
        except InputError as error:
            self._complain(*_refusal(error, train))
            return
        title = _title(scores)
        curves = {
            "Actual": y,
            f"{name}, {HORIZON} steps on": ahead,
            f"{name}, test": one_step,
            f"{name}, training": fitted,
        }
        with rc_context(STYLE):
            self.picture.value = png(plots.lines(curves, title, y.name or "Value"))
        self.picture.layout.display = None
        remarks = list(self._notices.get(self.series.value, []))
        if "note" in scores:
            remarks.extend(scores["note"].dropna().head(1))
        if cautions:
            remarks.append(_for_the_panel(cautions[0]))
        lines = [_description(fit), title, *remarks]
        self.message.value = "<br>".join(map(html.escape, lines))

    def _complain(self, cause: str, advice: str) -> None:
        self.message.value = f"<b>{html.escape(cause)}</b><br>{html.escape(advice)}"
        self.picture.layout.display = "none"  # it shows other settings

    def _read_upload(self, _change: Any) -> None:
        if not self.upload.value:
            return
        files = self.upload.value
        # ipywidgets 7, which Colab has, gives a dictionary by name where 8 gives a
        # tuple.
        if isinstance(files, dict):
            name, file = next(iter(files.items()))
        else:
            file = files[0]
            name = file["name"]
        name = Path(name).name
        content = file["content"]
        # Empty it, or else choosing the same file again would go unnoticed.
        self.upload.set_trait("value", type(files)())
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, name).write_bytes(content)
            try:
                reading = read_file(Path(folder, name))
                series = as_series(reading.series)
            except InputError as error:
                self._complain(str(error), _about_options(name))
                return
        notices = list(reading.notices)
        if any("=" in notice for notice in notices):
            notices.append(_about_options(name))
        self._series[name] = series
        self._notices[name] = notices
        # New options reset the menu's choice, which would draw the first series on the
        # way.
        self.series.unobserve(self._redraw, "value")
        self.series.options = list(self._series)
        self.series.value = name
        self.series.observe(self._redraw, "value")
        self._redraw()

    def _ipython_display_(self) -> None:
        bundle = self._repr_mimebundle_()
        # `reproduce` takes the widget out itself.
        if not is_watched() or "image/png" not in bundle:
            display(bundle, raw=True)
            return
        picture = bundle.pop("image/png")
        still = STILL.format(name=self._still_name, picture=picture)
        display(bundle, raw=True)
        display({"text/html": still, "image/png": picture}, raw=True)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        bundle: dict[str, Any] = {
            "text/plain": "The control panel. Run this cell in JupyterLab to use it.",
            WIDGET: {
                "version_major": 2,
                "version_minor": 0,
                "model_id": self.panel.model_id,
            },
        }
        if self.picture.value:
            bundle["image/png"] = base64.b64encode(self.picture.value).decode("ascii")
        return bundle
