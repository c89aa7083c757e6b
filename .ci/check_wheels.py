"""Fails unless the README's installs need no compiler, on each platform and Python that it names."""

from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PYTHONS = ("3.11", "3.12", "3.13", "3.14")
PLATFORMS = {
    "x86_64-pc-windows-msvc": PYTHONS,
    "aarch64-apple-darwin": PYTHONS,
    "x86_64-apple-darwin": PYTHONS[:-1],
    "x86_64-manylinux_2_28": PYTHONS,
}
ROUTES = {
    "pinned": ["--extra", "lab", "--extra", "dev", "--constraint", "requirements.lock"],
    "plain": [],
}


def main() -> int:
    failures = 0
    for platform, pythons in PLATFORMS.items():
        for python in pythons:
            for route, options in ROUTES.items():
                command = [
                    sys.executable,
                    "-m",
                    "uv",
                    "pip",
                    "compile",
                    "pyproject.toml",
                    "--only-binary",
                    ":all:",
                ]
                command += [
                    "--python",
                    sys.executable,
                    "--python-platform",
                    platform,
                    "--python-version",
                    python,
                ]
                # Like pip, trust the certificates of this machine.
                environment = os.environ | {"UV_SYSTEM_CERTS": "1"}
                run = subprocess.run(
                    [*command, *options],
                    cwd=ROOT,
                    env=environment,
                    capture_output=True,
                    text=True,
                )
                print(
                    f"{platform}, Python {python}, {route}: {run.stderr if run.returncode else 'ok'}"
                )
                failures += bool(run.returncode)
    return min(failures, 1)


if __name__ == "__main__":
    sys.exit(main())
