"""The seasonal curve, against hand calculations and SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

import forecastlib as fl

RAIN = fl.load("banyuwangi_rainfall")


def test_the_curve_keeps_a_known_share_of_each_wave():
    # Over n years, a wave of k cycles a year keeps n / (n + (2 - 2 cos(2 pi k / 12))^2)
    # of its height.
    angle = 2 * np.pi * np.arange(48) / 12
    wet_and_dry_years = np.repeat([2, -2, 2, -2], 12)
    roots = (
        10
        + 3 * np.cos(angle)
        + 2 * np.cos(2 * angle)
        + np.cos(6 * angle)
        + wet_and_dry_years
    )
    kept = 4 / (4 + (2 - np.sqrt(3)) ** 2), 4 / 5, 4 / 20
    curve = (
        10
        + 3 * kept[0] * np.cos(angle)
        + 2 * kept[1] * np.cos(2 * angle)
        + kept[2] * np.cos(6 * angle)
    )
    fit = fl.SeasonalCurve(12).fit(roots**2)
    assert_allclose(fit.fitted, curve**2)
    assert_allclose(fit.forecast(14)["mean"], curve[:14] ** 2)


@pytest.mark.parametrize(("period", "stiffness"), [(12, 1), (24, 8)])
def test_the_curve_is_scipys_least_squares_on_unfinished_years(period, stiffness):
    roots = np.sqrt(RAIN.to_numpy()[:65])

    def errors_and_bends(curve):
        bends = np.diff(np.r_[curve[-1], curve, curve[0]], 2)
        return np.r_[roots - np.resize(curve, 65), np.sqrt(stiffness) * bends]

    curve = optimize.least_squares(errors_and_bends, np.ones(period)).x
    assert_allclose(
        fl.SeasonalCurve(period).fit(RAIN[:65]).forecast(2)["mean"],
        curve[[65 % period, 66 % period]] ** 2,
    )


def test_the_curves_interval_comes_from_years_left_out():
    # Roots of 4, 6, 4 and 6 for a year each: the other three years miss each one by
    # 4/3.
    fit = fl.SeasonalCurve(12).fit(np.repeat([16, 36, 16, 36], 12))
    half_width = 4 / 3 * stats.t.ppf(0.95, 47)
    assert_allclose(
        fit.forecast(1, level=90).iloc[0],
        [25, (5 - half_width) ** 2, (5 + half_width) ** 2],
    )
    assert fit.forecast(1, level=99.99)["lower"].item() == 0


def test_a_sharp_and_regular_pattern_is_not_smoothed():
    week = [1.0, 1, 1, 1, 1, 100, 1]
    assert_allclose(
        fl.SeasonalCurve(7).fit(week * 6).forecast(7)["mean"], week, rtol=1e-6
    )


def test_the_curve_names_a_negative_value():
    with pytest.raises(fl.InputError, match="2011-08 has -1"):
        fl.SeasonalCurve(12).fit(RAIN - 1)
