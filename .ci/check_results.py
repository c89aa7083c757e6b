"""Fails if any table of a full run departs from the reference results.

Usage: check_results.py RESULTS_FOLDER
"""

import sys
from pathlib import Path

from forecastlib.tools.runner.agreement import REFERENCE, differences, tables_in


def main(results: Path, reference: Path = REFERENCE) -> int:
    expected = tables_in(reference)
    found = differences(results, tables_in(results), expected, reference)
    for table, account in found:
        print(f"{table}: {account}")
    if found:
        print("If the change is meant, run `make reproduce reference` and commit it.")
        return 1
    print(f"The run agrees with the reference results in all {len(expected)} tables.")
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
