"""Our own arithmetic is as exact as NumPy's, and the same on every processor."""

import math
import os
import platform
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose

from forecastlib.models import arithmetic

RANDOM = np.random.default_rng(0)
TABLE = RANDOM.normal(size=(30, 6))


def test_exp_is_the_c_librarys_to_the_last_digit_or_two():
    points = [-40, 0, 1e-12, 40, *np.linspace(-39.99, 39.99, 5001)]
    ours = [arithmetic.exp(float(x)) for x in points]
    assert_allclose(ours, [math.exp(x) for x in points], rtol=5e-16)


def test_exp_is_held_at_its_ends_and_passes_a_missing_value_on():
    assert arithmetic.exp(math.inf) == pytest.approx(math.exp(40))
    assert arithmetic.exp(-1e300) / math.exp(-40) == pytest.approx(1)
    assert math.isnan(arithmetic.exp(math.nan))


@pytest.mark.parametrize(
    "values", [[1.0], [0.5, 3.0, 1.0001], [1e200] * 9, [1e-9] * 99]
)
def test_the_sum_of_logs(values):
    expected = math.fsum(map(math.log, values))
    assert arithmetic.sum_of_logs(np.array(values)) == pytest.approx(
        expected, rel=1e-14
    )


@pytest.mark.parametrize("value", [0.0, -1.0, math.inf, math.nan])
def test_a_value_with_no_log_gives_nan(value):
    assert math.isnan(arithmetic.sum_of_logs(np.array([2.0, value])))


def test_products_are_numpys():
    weights = TABLE[:, 0].copy()
    assert arithmetic.dot(weights, weights) == pytest.approx(weights @ weights)
    assert_allclose(arithmetic.weighted_sum(weights, TABLE), weights @ TABLE)
    assert_allclose(arithmetic.cross_products(TABLE), TABLE.T @ TABLE)


def test_solve_is_numpys_even_with_a_zero_on_the_diagonal():
    matrix = TABLE[:6] * (1 - np.eye(6))
    assert_allclose(
        arithmetic.solve(matrix, TABLE[6]), np.linalg.solve(matrix, TABLE[6])
    )


FITS = """
import forecastlib as fl
rain = fl.Log(7.5).apply(fl.load("banyuwangi_rainfall"))
for rule in ["pattern", "batch", "adaptive", "lm", "scg"]:
    network = fl.Backprop([1, 12], 6, "tanh", "linear", 0.05, epochs=300, rule=rule)
    print(network.fit(rain).weights[0].tolist())
for method in ["ml", "uls", "cls", "backcast"]:
    arima = fl.Arima(([1, 13, 17], 0, 1), (1, 0, 0, 12), method=method).fit(rain)
    print(arima.coefficients["estimate"].iloc[1:].tolist())
    network = fl.Backprop(4, 5, output="linear", rule="scg", scale=None, epochs=300)
    print(network.fit(arima.residuals).weights[0].tolist())
"""


@pytest.mark.slow
@pytest.mark.skipif(
    platform.machine() != "x86_64", reason="It imitates an older x86-64."
)
def test_training_and_estimation_give_every_digit_on_another_processor():
    # The second setting takes the C library's exp and log back to their older code.
    older = {
        "OPENBLAS_CORETYPE": "Prescott",
        "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA",
        "NUMBA_CPU_NAME": "generic",
    }
    command = [sys.executable, "-c", FITS]
    here = subprocess.check_output(command, text=True)
    there = subprocess.check_output(command, env=os.environ | older, text=True)
    assert here.count("\n") == 13
    assert here == there
