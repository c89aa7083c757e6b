"""Shared by the tests and by the examples in the docstrings."""

import matplotlib
import pytest

import forecastlib

matplotlib.use("agg")  # no test opens a window


@pytest.fixture(autouse=True)
def _as_in_a_notebook(doctest_namespace, monkeypatch):
    doctest_namespace["fl"] = forecastlib
    monkeypatch.setenv("FORECASTLIB_HEADLESS", "1")
