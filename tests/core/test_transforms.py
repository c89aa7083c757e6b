"""Transforms give known values, and can be undone on any series that they accept."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from model_helpers import monthly
from numpy.testing import assert_allclose
from scipy import stats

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
RAIN = fl.load("indramayu_rainfall")
INFLATION = fl.load("indonesian_inflation")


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
    y = values * unit
    difference = fl.Difference(lag)
    assert_allclose(
        difference.invert(difference.apply(y).to_numpy(), before=y[:lag]),
        y[lag:],
        rtol=1e-7,
    )


TRANSFORMS_WITH_POWERS = [
    fl.MinMax(-1, 3),
    fl.ZScore(),
    fl.DecimalScaling(),
    fl.Log(2),
    fl.BoxCox(),
    fl.BoxCox(-0.5),
    fl.BoxCox(0),
]


@pytest.mark.parametrize("transform", TRANSFORMS_WITH_POWERS, ids=repr)
@pytest.mark.parametrize("seed", range(5))
def test_transforms_invert(transform, seed):
    random = np.random.default_rng(seed)
    y = pd.Series(
        random.gamma(2, 10 ** random.uniform(-3, 6), 50),
        pd.period_range("2000-01", periods=50, freq="M"),
    )
    fitted = transform.fit(y[:30])
    assert not np.allclose(fitted.apply(y), y)
    pd.testing.assert_series_equal(fitted.invert(fitted.apply(y)), y, rtol=1e-8, atol=0)


@pytest.mark.parametrize("lag", [1, 4, 12])
def test_differences_invert(lag):
    changes = fl.Difference(lag).apply(RAIN)
    pd.testing.assert_series_equal(
        fl.Difference(lag).invert(changes, before=RAIN[:lag]), RAIN[lag:]
    )


def test_box_cox_interval_is_scipys():
    _, power, interval = stats.boxcox(RAIN.to_numpy(), alpha=0.05)
    assert_allclose(fl.BoxCox().interval(RAIN), [power, *interval], atol=1e-5)


def test_scalings_by_hand():
    three = [-1200, 1500, 1800]
    assert_allclose(fl.MinMax(-1, 3).fit(three).apply(three), [-1, 2.6, 3])
    assert_allclose(fl.ZScore().fit(three).apply(three), stats.zscore(three, ddof=1))
    assert_allclose(
        fl.DecimalScaling().fit([-1200, 5]).apply(three), [-0.12, 0.15, 0.18]
    )
    assert_allclose(
        fl.BoxCox(shift=2).fit(RAIN).apply(RAIN),
        stats.boxcox(RAIN.to_numpy() + 2)[0],
        rtol=1e-5,
    )


def test_the_moving_range_deviance_by_hand():
    # The geometric mean is 2, so at power 1 the values are 0.5, 2 and 1, whose moving
    # ranges average 1.25.
    assert fl.BoxCox().deviance([1, 4, 2], "moving range")(1) == pytest.approx(
        6 * np.log(1.25)
    )


def test_a_log_names_the_first_bad_date_and_the_way_out():
    with pytest.raises(fl.InputError, match=r"at 2018-02 is 0\. Use a shift above 3"):
        fl.Log().apply(monthly([4, 0, -3]))
    with pytest.raises(fl.InputError, match="at 2018-04 is -1"):
        fl.Transformed(fl.Naive(), fl.Log()).fit(monthly([1, 2])).one_step(
            monthly([1, 2, 3, -1])
        )


def test_one_step_changes_are_not_added_to_each_other():
    changes = fl.Difference().apply(INFLATION)
    fit = fl.Arima((1, 0, 0)).fit(changes[:-24])
    for forecasts in (fit.one_step(changes[-24:]), fit.fitted):
        with pytest.raises(fl.InputError, match=r"forecasts \+ y.shift\(1\)"):
            fl.Difference().invert(forecasts, before=INFLATION)


def test_square_roots_there_and_back():
    assert fl.SquareRoot().apply([0, 9, -4]).tolist() == [0, 3, -2]
    assert fl.SquareRoot().invert([0, 3, -2]).tolist() == [0, 9, -4]
    assert fl.Transformed(fl.Drift(), fl.SquareRoot()).fit([1, 4, 9]).forecast(1)[
        "mean"
    ].item() == pytest.approx(16)
