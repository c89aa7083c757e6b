"""What users stored with a release keeps working. Each release's files are taken from git history."""

import io
import shutil
import subprocess
import sys
import tarfile

import pandas as pd
import pytest

import forecastlib as fl
from forecastlib.datasets import HOME
from forecastlib.reports import ledger
from forecastlib.reports.study import Study

RELEASES = ["ef85c3e"]


def released_files(release, folder):
    """Every file of one folder in a release, by its path."""
    if not shutil.which("git"):
        pytest.skip("git is not installed.")
    archive = subprocess.run(["git", "archive", release, folder], cwd=HOME, capture_output=True, check=False)
    if archive.returncode:
        pytest.skip("This copy has no git history.")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        return {member.name: files.extractfile(member).read() for member in files if member.isfile()}


def columns(content):
    return list(pd.read_csv(io.BytesIO(content), nrows=0))


@pytest.mark.released
@pytest.mark.parametrize("release", RELEASES)
def test_a_released_course_folder_still_runs(release, tmp_path):
    notebooks = released_files(release, "notebooks")
    for name, content in notebooks.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(content)
    command = [sys.executable, "-m", "forecastlib", "reproduce", "--quick", "--out", tmp_path]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    assert [name for name in released_files(release, "results") if not (tmp_path / name).exists()] == []
    assert all(
        "ledger = study.ledger" in (tmp_path / name).read_text("utf-8") for name in notebooks if name[10].isdigit()
    )


@pytest.mark.parametrize("release", RELEASES)
def test_released_result_files_and_their_columns_remain(release):
    for name, content in released_files(release, "results").items():
        assert (HOME / name).exists(), name
        if name.endswith(".csv"):
            today = columns((HOME / name).read_bytes())
            assert [column for column in today if column in columns(content)] == columns(content), name


def test_a_claim_added_later_does_not_stop_a_released_notebook(tmp_path, monkeypatch):
    claims = fl.published("claims", dtype=str, keep_default_na=False)
    claims.loc[len(claims), ["study", "key"]] = "gold_price", "added_later"
    monkeypatch.setattr(ledger, "published", lambda *_, **__: claims)
    study = Study("gold_price", str(tmp_path))
    study.ledger.figure("rows", 2192)
    study.claims()
    assert pd.read_csv(tmp_path / "gold_price/claims.csv")["verdict"].tolist() == ["reproduced"]
