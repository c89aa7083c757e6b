"""Fails when a fresh run's tables depart from the committed ones. Usage: check_results.py FRESH_RESULTS"""

from __future__ import annotations

import csv
import io
import math
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
TABLES = ("claims.csv", "*/headline.csv", "*/verdict.csv", "*/retest_scores.csv", "*/m3_summary.csv", "*/summary.csv")
NUMBER = re.compile(r"(-?\d+\.?\d*(?:e[-+]?\d+)?)")
# Processors round differently. That moves a single fit in its last digits, but can tip a search or a network's
# training another way, so figures built from many of those get more room. Words, and so verdicts, must be the same.
ONE_FIT, MANY_FITS = 1e-4, 0.02


def same(committed: str, fresh: str, tolerance: float) -> bool:
    old, new = NUMBER.split(committed), NUMBER.split(fresh)
    return old[::2] == new[::2] and all(
        math.isclose(float(a), float(b), rel_tol=tolerance) for a, b in zip(old[1::2], new[1::2], strict=True)
    )


def departures(name: str, committed: str, fresh: str) -> Iterator[str]:
    old_rows, new_rows = (list(csv.DictReader(io.StringIO(text))) for text in (committed, fresh))
    if [list(row) for row in old_rows] != [list(row) for row in new_rows]:
        yield f"{name}: the rows or columns have changed"
        return
    for line, (old, new) in enumerate(zip(old_rows, new_rows, strict=True), 2):
        one_fit = name == "claims.csv" and "central" not in old["tolerance"]
        for column in old:
            if not same(old[column], new[column], ONE_FIT if one_fit else MANY_FITS):
                yield f"{name}, line {line}, {column}: committed {old[column]!r}, now {new[column]!r}"


def committed_versions(root: Path, name: str) -> set[str]:
    """The file as it stands, and as git has it: `make reproduce` may have rewritten the first."""
    path = root / "results" / name
    versions = {path.read_text(encoding="utf-8-sig") if path.exists() else ""}
    if (root / ".git").exists():
        shown = subprocess.run(["git", "show", f"HEAD:results/{name}"], cwd=root, capture_output=True, check=False)
        versions |= {shown.stdout.decode("utf-8-sig")} if shown.returncode == 0 else set()
    return versions


def main(fresh: Path, root: Path = ROOT) -> int:
    names = {"claims.csv"}
    for folder in (fresh, root / "results"):
        names |= {path.relative_to(folder).as_posix() for pattern in TABLES for path in folder.glob(pattern)}
    problems = {f"{name}: not made by the fresh run" for name in names if not (fresh / name).exists()}
    for name in (name for name in names if (fresh / name).exists()):
        for committed in committed_versions(root, name):
            problems |= set(departures(name, committed, (fresh / name).read_text(encoding="utf-8-sig")))
    if problems:
        print(*sorted(problems), "If the change is meant, run `make reproduce` and commit it.", sep="\n")
        return 1
    print(f"The fresh run agrees with the committed results in all {len(names)} tables.")
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
