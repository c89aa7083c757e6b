"""Fails if an install in the README needs a compiler on a platform that it names."""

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


def resolve(
    platform: str, python: str, options: list[str]
) -> subprocess.CompletedProcess[str]:
    """uv's attempt to find a wheel of every dependency."""
    command = [sys.executable, "-m", "uv", "pip", "compile", "pyproject.toml"]
    command += ["--only-binary", ":all:", "--python", sys.executable]
    command += ["--python-platform", platform, "--python-version", python, *options]
    # Like pip, trust the certificates of this machine.
    environment = os.environ | {"UV_SYSTEM_CERTS": "1"}
    return subprocess.run(
        command, cwd=ROOT, env=environment, capture_output=True, text=True
    )


def main() -> int:
    failures = 0
    for platform, pythons in PLATFORMS.items():
        for python in pythons:
            for route, options in ROUTES.items():
                run = resolve(platform, python, options)
                outcome = "ok"
                if run.returncode:
                    outcome = run.stderr
                    failures += 1
                print(f"{platform}, Python {python}, {route}: {outcome}")
    return min(failures, 1)


if __name__ == "__main__":
    sys.exit(main())
