"""Exponential smoothing, the Theta method, and the seasonal adjustment that they use.

Each has a file. Its names are gathered here too, where pickled fits look for them.
"""

from forecastlib.models.smoothing.deseasonalised import (
    Deseasonalised,
    _DeseasonalisedFit,
    is_seasonal,
    repeated,
    well_above_zero,
)
from forecastlib.models.smoothing.ets import Ets, _EtsFit
from forecastlib.models.smoothing.theta import Theta, _ThetaFit

__all__ = [
    "Deseasonalised",
    "Ets",
    "Theta",
    "_DeseasonalisedFit",
    "_EtsFit",
    "_ThetaFit",
    "is_seasonal",
    "repeated",
    "well_above_zero",
]
