"""The section on the networks and the hybrids: their inputs, size, scaling and training."""

import pandas as pd

from forecastlib.models.base import Fit, WrappedFit
from forecastlib.models.combine import HybridFit
from forecastlib.models.networks.backprop import Backprop, BackpropFit
from forecastlib.models.networks.lagged import LagFit, LagModel
from forecastlib.models.networks.rbf import RbfFit
from forecastlib.models.smoothing import _DeseasonalisedFit
from forecastlib.tools.compare.candidates import HYBRIDS, NETWORKS
from forecastlib.tools.compare.comparison import Comparison
from forecastlib.tools.compare.inner_fits import is_on_roots, parts
from forecastlib.tools.report import plots
from forecastlib.tools.report.page import Chapter, significant
from forecastlib.tools.templating import remark


def _networks_in(fit: Fit) -> list[LagFit]:
    return [part for part in parts(fit) if isinstance(part, LagFit)]


def _learns(fit: Fit, difference: int) -> str:
    what = "the series"
    if isinstance(fit, WrappedFit) and is_on_roots(fit):
        what, fit = "the square roots", fit.inner
    if isinstance(fit, HybridFit):
        return "ARIMA's residuals"
    if isinstance(fit, _DeseasonalisedFit) and len(fit.factors) > 1:
        what += " divided by the seasonal pattern"
    elif isinstance(fit, _DeseasonalisedFit) and len(fit.offsets) > 1:
        what += " less the seasonal pattern"
    return f"changes in {what}" if difference else what


def _span(numbers: list[int]) -> str:
    return (
        str(numbers[0])
        if min(numbers) == max(numbers)
        else f"{min(numbers)} to {max(numbers)}"
    )


def _settings(fit: Fit) -> dict[str, str]:
    networks = _networks_in(fit)
    first, model = networks[0], networks[0].model
    assert isinstance(model, LagModel) and isinstance(model.scale, tuple)
    low, high = (significant(end) for end in first.scaler.invert(model.scale))
    rows = {
        "Learns": _learns(fit, model.difference),
        "Input lags": ", ".join(map(str, first.lags)),
        "Patterns": str(first.fitted.count()),
        "Scaling": f"min-max: {low} becomes {model.scale[0]:g}, and {high} becomes {model.scale[1]:g}",
    }
    if isinstance(model, Backprop):
        epochs = [
            len(network.loss)
            for network in networks
            if isinstance(network, BackpropFit)
        ]
        rows["Size"] = "-".join(map(str, model.sizes))
        rows["Units"] = f"{model.activation}, with a {model.output} output"
        rows["Training"] = remark("training", model.rate, model.momentum, _span(epochs))
        rows["Random starts"] = (
            f"mean of {len(networks)}, seeds {_span([model.seed, model.seed + len(networks) - 1])}"
        )
    elif isinstance(first, RbfFit):
        rows["Size"] = f"{len(first.lags)}-{len(first.centres)}-1"
        rows["Units"] = f"Gaussian of spread {first.spread:g}, with a linear output"
        rows["Scaling"] += (
            "; inputs and outputs are held within the middle 95% of the data"
        )
        rows["Training"] = "centres by forward selection, weights by least squares"
        rows["Random starts"] = "none"
    return rows | {"RMSE in training": significant(fit.sigma), "Status": fit.status}


def networks(chapter: Chapter, result: Comparison) -> None:
    chapter.heading("The networks and the hybrids")
    fits = {
        method: result.fits[method]
        for method in (*NETWORKS, *HYBRIDS)
        if method in result.fits
    }
    missing = [method for method in (*NETWORKS, *HYBRIDS) if method not in fits]
    chapter.add(
        "list",
        [
            f"{method} has no forecast. {result.accuracy.loc[method, 'note']}"
            for method in missing
        ],
    )
    if not fits:
        return
    chapter.add("text", remark("networks"))
    table = pd.DataFrame({method: _settings(fit) for method, fit in fits.items()})
    chapter.table("networks", "The networks, as fitted to the whole series", table)

    losses = {}
    for method, fit in fits.items():
        if runs := [
            network.loss
            for network in _networks_in(fit)
            if isinstance(network, BackpropFit)
        ]:
            losses[method] = pd.concat(runs, axis=1).ffill().mean(axis=1)
    if losses:
        method, loss = next(iter(losses.items()))
        title = f"{method}'s error went from {significant(loss.iloc[0], 3)} to {significant(loss.iloc[-1], 3)}"
        figure = plots.lines(
            losses, f"{title} in training", "MSE of the scaled patterns"
        )
        chapter.figure(
            "training",
            "Training error in each epoch, averaged over the random starts",
            figure,
        )
