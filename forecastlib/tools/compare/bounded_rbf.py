"""An RBF network that cannot run away. A thesis's own network can, and only warns."""

import numpy as np
import pandas as pd

from forecastlib.display.summary import Part
from forecastlib.models.networks.rbf import Rbf, RbfFit
from forecastlib.series import Array


class BoundedRbf(Rbf):
    """`Rbf`, held within the middle 95% of the training targets.

    That goes for its inputs, its targets and its outputs.
    """

    def _fit(self, train: pd.Series) -> RbfFit:
        return _BoundedRbfFit(self, train)


class _BoundedRbfFit(RbfFit):
    def _training_patterns(self, series: pd.Series) -> tuple[Array, Array]:
        inputs, targets = super()._training_patterns(series)
        self._limits = np.quantile(targets, [0.025, 0.975], method="nearest")
        return inputs.clip(*self._limits), targets.clip(*self._limits)

    def _outputs(self, inputs: Array) -> Array:
        outputs = super()._outputs(inputs.clip(*self._limits))
        return outputs.clip(*self._limits)

    def _details(self) -> list[Part]:
        note = (
            "Inputs and outputs are held within the middle 95% of the training targets."
        )
        return [*super()._details(), note]
