"""Today's speed beside the last release's, in one run. Use it to check a change.

Usage: releases.py [--only compare|reproduce]
"""

from __future__ import annotations

import argparse
import io
import os
import subprocess
import sys
import tarfile
import tempfile
from functools import partial
from pathlib import Path

from timing import heading, row, seconds

HOME = Path(__file__).resolve().parents[1]
RELEASE = "242f162"
COMPARE = ["compare", "data/indonesian_inflation.csv", "--horizon", "12"]
# Each command, and how many turns it gets. The best turn counts.
COMMANDS = {"compare": (COMPARE, 5), "reproduce": (["reproduce"], 1)}


def unpack(folder: Path) -> Path:
    """The release's files, from git history."""
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=HOME)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def run(package: Path, arguments: list[str]) -> None:
    """Run the forecastlib in `package`: Python looks first where it is started."""
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    with tempfile.TemporaryDirectory() as out:
        command = [sys.executable, "-m", "forecastlib", *arguments, "--out", out]
        subprocess.run(
            command, cwd=package, env=environment, check=True, capture_output=True
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=COMMANDS)
    only = parser.parse_args().only
    heading("Beside the last release", "Command", "Today", RELEASE, "Share")
    with tempfile.TemporaryDirectory() as folder:
        packages = [HOME, unpack(Path(folder))]
        for package in packages:
            run(package, COMPARE)  # the first run compiles
        for name, (arguments, turns) in COMMANDS.items():
            if only in (None, name):
                runs = [partial(run, package, arguments) for package in packages]
                ours, theirs = seconds(*runs, repeats=turns)
                row(name, f"{ours:.1f} s", f"{theirs:.1f} s", f"{ours / theirs:.0%}")


if __name__ == "__main__":
    main()
