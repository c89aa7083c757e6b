"""Every transform can be undone, on any series that it accepts."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import forecastlib as fl

seeded = settings(max_examples=25, derandomize=True, deadline=None, database=None)
SERIES = st.lists(st.integers(1, 10**4), min_size=5, max_size=30).map(np.array)
UNITS = st.sampled_from([1e-6, 1e-2, 1.0, 1e9])
TRANSFORMS = [
    fl.MinMax(),
    fl.MinMax(-1, 1),
    fl.ZScore(),
    fl.DecimalScaling(),
    fl.Log(),
    fl.SquareRoot(),
]


@pytest.mark.parametrize(
    "transform", [*TRANSFORMS, *map(fl.BoxCox, (None, -1, 0, 0.5, 2))], ids=str
)
@seeded
@given(values=SERIES, unit=UNITS)
def test_a_transform_inverts(transform, values, unit):
    assume(values.std() > 0)
    fitted = transform.fit(values * unit)
    assert_allclose(
        fitted.invert(fitted.apply(values * unit)), values * unit, rtol=1e-7
    )


@seeded
@given(values=SERIES, unit=UNITS, lag=st.integers(1, 4))
def test_a_difference_inverts(values, unit, lag):
    y, difference = values * unit, fl.Difference(lag)
    assert_allclose(
        difference.invert(difference.apply(y).to_numpy(), before=y[:lag]),
        y[lag:],
        rtol=1e-7,
    )
