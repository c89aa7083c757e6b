"""The package as a Windows user gets it: newly installed, away from the checkout."""

import os
import subprocess
import sys
import venv
import zipfile

import pandas as pd
import pytest
from notebook_helpers import dead_links

import forecastlib as fl
from forecastlib.series.datasets import HOME

pytestmark = pytest.mark.install


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_an_installed_package_reproduces_reads_and_compares(route, tmp_path):
    def run(*command):
        # An ASCII locale stands in for a Windows code page: any reliance on the default
        # encoding then fails.
        plain = os.environ | {
            "LC_ALL": "C",
            "PYTHONUTF8": "0",
            "PYTHONCOERCECLOCALE": "0",
        }
        result = subprocess.run(
            command,
            cwd=tmp_path,
            env=plain,
            capture_output=True,
            text=True,
            check=False,
        )
        assert result.returncode == 0, result.stdout + result.stderr
        return result.stdout

    scripts = tmp_path / "new env" / ("Scripts" if os.name == "nt" else "bin")
    venv.create(scripts.parent, with_pip=True)
    if route == "wheel":
        run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, HOME)
        # Windows allows 260 characters in a path, and a user's folders and the
        # environment take their share.
        with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as archive:
            assert max(map(len, archive.namelist())) <= 80
            metadata = archive.read(f"forecastlib-{fl.__version__}.dist-info/METADATA")
            assert b"License-Expression: MIT AND LicenseRef-data-terms" in metadata
            assert b"License-File: data/README.md" in metadata
    # The wheel gets the pinned versions; the git route gets the newest, as the README's
    # command does.
    wheel = [*tmp_path.glob("*.whl"), "--constraint", HOME / "requirements.lock"]
    run(
        scripts / "python",
        "-m",
        "pip",
        "install",
        "--quiet",
        *(wheel if route == "wheel" else [f"git+{HOME.as_uri()}"]),
    )

    command = scripts / "forecastlib"
    assert fl.__version__ in run(command, "--version")
    printed = run(command, "reproduce", "temperature", "--out", "my course")
    assert "MAPE (%)" in printed
    assert "This run AGREES with the reference results." in printed
    assert (tmp_path / "my course/results/README.md").exists()
    assert dead_links(tmp_path / "my course") == []

    source = HOME / "tests/inputs/years_as_rows.csv"
    assert run(command, "read", source).startswith("date,value\n2018-01,312.5\n")
    run(command, "compare", source, "--horizon", "3", "--out", "report")
    assert pd.read_csv(tmp_path / "report/forecast.csv")["date"].tolist() == [
        "2020-01",
        "2020-02",
        "2020-03",
    ]
