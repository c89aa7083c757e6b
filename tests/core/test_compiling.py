"""The loops give the same numbers with the compiler off, and on an unknown numba."""

import json
import os
import subprocess
import sys

import pytest

FORECASTS = """
import forecastlib as fl
y = fl.load("banyuwangi_rainfall")[:30]
models = [fl.Backprop(2, [5, 2], epochs=5, rule=rule) \
for rule in ("pattern", "lm")] + [fl.Arima((1, 0, 1))]
forecasts = [float(model.fit(y).forecast(1)["mean"].iloc[0]) for model in models]
"""
NEW_NUMBA = """
import numba
numba.__version__, njit = "0.99.0", numba.njit
numba.njit = lambda *, error_model, cache=False: njit(error_model=error_model)
import forecastlib.models.compiling
numba.njit = njit
"""


@pytest.mark.parametrize(
    ("before", "variables"),
    [("", {"NUMBA_DISABLE_JIT": "1"}), (NEW_NUMBA, {})],
    ids=["off", "new"],
)
@pytest.mark.slow
def test_the_numbers_do_not_depend_on_how_the_loops_are_compiled(before, variables):
    exec(FORECASTS, usual := {})
    command = [sys.executable, "-c", f"{before}{FORECASTS}print(forecasts)"]
    printed = subprocess.check_output(command, env=os.environ | variables, text=True)
    assert json.loads(printed) == pytest.approx(usual["forecasts"], rel=1e-6)
