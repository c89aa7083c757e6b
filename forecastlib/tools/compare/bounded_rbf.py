"""An RBF network that cannot run away. A thesis's own network can, and only warns."""

import numpy as np
import pandas as pd

from forecastlib.display.summary import Part
from forecastlib.models.networks.rbf import Rbf, RbfFit
from forecastlib.series import Array


class BoundedRbf(Rbf):
    """`Rbf`, with its inputs, targets and outputs held within the middle 95% of the training targets."""

    def _fit(self, train: pd.Series) -> RbfFit:
        return _BoundedRbfFit(self, train)


class _BoundedRbfFit(RbfFit):
    def _training_patterns(self, series: pd.Series) -> tuple[Array, Array]:
        inputs, targets = super()._training_patterns(series)
        self._limits = np.quantile(targets, [0.025, 0.975], method="nearest")
        return inputs.clip(*self._limits), targets.clip(*self._limits)

    def _outputs(self, inputs: Array) -> Array:
        return super()._outputs(inputs.clip(*self._limits)).clip(*self._limits)

    def _details(self) -> list[Part]:
        return [
            *super()._details(),
            "Inputs and outputs are held within the middle 95% of the training targets.",
        ]
