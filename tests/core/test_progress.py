"""What a user sees while long work runs."""

import io
import os
import subprocess
import sys
import time

import pytest

from forecastlib.display import progress
from forecastlib.models.compiling import NOTICE


@pytest.fixture
def watched(monkeypatch):
    monkeypatch.delenv("FORECASTLIB_HEADLESS")


@pytest.mark.parametrize(
    ("is_terminal", "expected"), [(True, "Outer: 0 s"), (False, "Outer...\n")]
)
def test_only_the_outermost_long_work_reports(
    watched, monkeypatch, is_terminal, expected
):
    screen = io.StringIO()
    screen.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "PATIENCE", 0)
    with progress.working("Outer"), progress.working("Inner"):
        for _ in range(3000):
            if expected[:6] in screen.getvalue():
                break
            time.sleep(0.01)
    assert expected[:6] in screen.getvalue()
    assert "Inner" not in screen.getvalue()


def test_short_work_shows_nothing(watched, monkeypatch, capsys):
    monkeypatch.setattr(progress, "PATIENCE", 600)
    with progress.working("Brief"):
        pass
    assert capsys.readouterr() == ("", "")


@pytest.mark.slow
def test_compiling_is_announced_once_and_only_when_it_happens(watched, tmp_path):
    script = (
        "import forecastlib as fl; "
        "fl.Arima((1, 0, 0), method='cls').fit(fl.load('banyuwangi_rainfall'))"
    )
    command = [sys.executable, "-c", script]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    runs = [
        subprocess.run(
            command, env=environment, capture_output=True, text=True, check=True
        )
        for _ in range(2)
    ]
    assert [run.stderr.count(NOTICE) for run in runs] == [1, 0]
