"""Shared by the tests and by the examples in the docstrings."""

import os

import matplotlib
import pytest

import forecastlib

# The tests run on every core already.
# With threads on top, pmdarima's searches take ten times as long.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
matplotlib.use("agg")  # no test opens a window


@pytest.fixture(autouse=True)
def _as_in_a_notebook(doctest_namespace, monkeypatch):
    doctest_namespace["fl"] = forecastlib
    monkeypatch.setenv("FORECASTLIB_HEADLESS", "1")
