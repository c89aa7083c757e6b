"""Shared by the tests and by the examples in the docstrings."""

import pytest

import forecastlib


@pytest.fixture(autouse=True)
def _as_in_a_notebook(doctest_namespace, monkeypatch):
    doctest_namespace["fl"] = forecastlib
    monkeypatch.setenv("FORECASTLIB_HEADLESS", "1")
