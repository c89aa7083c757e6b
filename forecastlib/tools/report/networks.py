"""The section on the networks and the hybrids: inputs, size, scaling and training."""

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


def networks(chapter: Chapter, result: Comparison) -> None:
    """Add the section: a table of the settings, and a figure of the training."""
    chapter.heading("The networks and the hybrids")
    fits = {}
    missing = []
    for method in (*NETWORKS, *HYBRIDS):
        if method in result.fits:
            fits[method] = result.fits[method]
        else:
            why = result.accuracy.loc[method, "note"]
            missing.append(f"{method} has no forecast. {why}")
    chapter.add("list", missing)
    if not fits:
        return
    chapter.add("text", remark("networks"))
    table = pd.DataFrame({method: _settings(fit) for method, fit in fits.items()})
    chapter.table("networks", "The networks, as fitted to the whole series", table)
    _training(chapter, fits)


def _settings(fit: Fit) -> dict[str, str]:
    """One method's column of the table. Its networks differ only in their seeds."""
    members = [inner for inner in parts(fit) if isinstance(inner, LagFit)]
    first = members[0]
    model = first.model
    assert isinstance(model, LagModel) and isinstance(model.scale, tuple)
    bottom, top = model.scale
    low, high = first.scaler.invert(model.scale)
    scaling = (
        f"min-max: {significant(low)} becomes {bottom:g}, "
        f"and {significant(high)} becomes {top:g}"
    )
    rows = {
        "Learns": _learns(fit, model.difference),
        "Input lags": ", ".join(str(lag) for lag in first.lags),
        "Patterns": str(first.fitted.count()),
        "Scaling": scaling,
    }
    if isinstance(model, Backprop):
        epochs = _span([len(loss) for loss in _losses(fit)])
        seeds = _span([model.seed, model.seed + len(members) - 1])
        rows["Size"] = "-".join(str(size) for size in model.sizes)
        rows["Units"] = f"{model.activation}, with a {model.output} output"
        rows["Training"] = remark("training", model.rate, model.momentum, epochs)
        rows["Random starts"] = f"mean of {len(members)}, seeds {seeds}"
    elif isinstance(first, RbfFit):
        bounds = "inputs and outputs are held within the middle 95% of the data"
        rows["Scaling"] = f"{scaling}; {bounds}"
        rows["Size"] = f"{len(first.lags)}-{len(first.centres)}-1"
        rows["Units"] = f"Gaussian of spread {first.spread:g}, with a linear output"
        rows["Training"] = "centres by forward selection, weights by least squares"
        rows["Random starts"] = "none"
    rows["RMSE in training"] = significant(fit.sigma)
    rows["Status"] = fit.status
    return rows


def _learns(fit: Fit, difference: int) -> str:
    """What the networks in the fit are given to learn, in words."""
    what = "the series"
    if isinstance(fit, WrappedFit) and is_on_roots(fit):
        what = "the square roots"
        fit = fit.inner
    if isinstance(fit, HybridFit):
        return "ARIMA's residuals"
    if isinstance(fit, _DeseasonalisedFit) and len(fit.factors) > 1:
        what += " divided by the seasonal pattern"
    elif isinstance(fit, _DeseasonalisedFit) and len(fit.offsets) > 1:
        what += " less the seasonal pattern"
    if difference:
        return f"changes in {what}"
    return what


def _span(numbers: list[int]) -> str:
    """Such as "0 to 4", or a single number if they are all the same."""
    if min(numbers) == max(numbers):
        return str(numbers[0])
    return f"{min(numbers)} to {max(numbers)}"


def _losses(fit: Fit) -> list[pd.Series]:
    """The error in each epoch, for every backprop network in the fit."""
    return [inner.loss for inner in parts(fit) if isinstance(inner, BackpropFit)]


def _training(chapter: Chapter, fits: dict[str, Fit]) -> None:
    """Add a figure of the error in each epoch, if any method learns by epochs."""
    mean_losses = {}
    for method, fit in fits.items():
        losses = _losses(fit)
        if losses:
            # A network that stopped early keeps its last error.
            by_network = pd.concat(losses, axis=1).ffill()
            mean_losses[method] = by_network.mean(axis=1)
    if not mean_losses:
        return

    first_method = next(iter(mean_losses))
    before = significant(mean_losses[first_method].iloc[0], 3)
    after = significant(mean_losses[first_method].iloc[-1], 3)
    title = f"{first_method}'s error went from {before} to {after} in training"
    figure = plots.lines(mean_losses, title, "MSE of the scaled patterns")
    caption = "Training error in each epoch, averaged over the random starts"
    chapter.figure("training", caption, figure)
