"""Looking inside a fit that is made of other fits, in order to say what it is."""

from collections.abc import Iterator

from forecastlib.models.arima.fit import ArimaFit
from forecastlib.models.arima.model import Arima
from forecastlib.models.base import Fit, WrappedFit
from forecastlib.models.combine import AverageFit, HybridFit, Transformed
from forecastlib.models.smoothing import _DeseasonalisedFit, _EtsFit
from forecastlib.tools.compare.seasonal_curve import SeasonalCurveFit
from forecastlib.tools.compare.square_root import SquareRoot


def parts(fit: Fit) -> Iterator[Fit]:
    """The fit, and then every fit inside it."""
    yield fit
    if isinstance(fit, WrappedFit):
        yield from parts(fit.inner)
    elif isinstance(fit, HybridFit):
        yield from parts(fit.linear)
        yield from parts(fit.network)
    elif isinstance(fit, AverageFit):
        for member in fit.members:
            yield from parts(member)


def _own_season(fit: Fit) -> bool:
    if isinstance(fit.model, Arima):
        return fit.model._is_seasonal
    if isinstance(fit, _DeseasonalisedFit):
        return fit._period > 1
    return isinstance(fit, _EtsFit | SeasonalCurveFit) and fit.period > 1


def has_season(fit: Fit) -> bool:
    """Whether the fit ended up with a season. A model that was offered one may have found none."""
    return any(_own_season(part) for part in parts(fit))


def is_on_roots(fit: Fit) -> bool:
    return isinstance(fit.model, Transformed) and fit.model.transform == SquareRoot()


def arima_name(fit: ArimaFit | Arima) -> str:
    model = fit.model if isinstance(fit, ArimaFit) else fit
    assert isinstance(model, Arima)
    return model.notation + (" with constant" if model.constant else "")


def name_of(fit: Fit) -> str:
    """A short name for one of `compare`'s fits, which says what was done and not what might have been."""
    if isinstance(fit, ArimaFit):
        return arima_name(fit)
    if isinstance(fit, HybridFit):
        return f"{name_of(fit.linear)}, plus {name_of(fit.network)} of its residuals"
    if isinstance(fit, AverageFit):
        names = dict.fromkeys(name_of(member) for member in fit.members)
        return (
            f"{len(fit.members)} × {next(iter(names))}"
            if len(names) == 1
            else f"Average of {'; '.join(names)}"
        )
    if not isinstance(fit, WrappedFit):
        return fit.label
    if isinstance(fit.model, Transformed):
        return name_of(fit.inner) + (
            ", on square roots" if is_on_roots(fit) else ", on logs"
        )
    is_adjusted = isinstance(fit, _DeseasonalisedFit) and _own_season(fit)
    return name_of(fit.inner) + (", seasonally adjusted" if is_adjusted else "")
