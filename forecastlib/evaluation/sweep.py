"""One function for every grid of settings, seeds or forecast origins."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from importlib import import_module
from itertools import product
from typing import Any

import pandas as pd
from threadpoolctl import ThreadpoolController

from forecastlib.argument_checks import check_workers
from forecastlib.display.progress import hushed, is_watched, progress_bar
from forecastlib.errors import InputError, caution, collecting_cautions

Settings = dict[str, Any]  # one value for each name in the grid
Rows = list[dict[str, Any]]  # the results of one run


def sweep(
    task: Callable[..., Any],
    grid: Mapping[str, Iterable[Any]],
    workers: int = -1,
    progress: bool = True,
) -> pd.DataFrame:
    """Call `task` with every combination of the settings in `grid`.

    Args:
        task: Takes the settings by name. Returns a number, a dict of results, or a
            DataFrame of several rows. Return `"status": fit.status` too, to have
            boundary fits counted.
        grid: The values to try for each setting.
        workers: Processes to use; -1 is one per core. The numbers do not depend on it.
        progress: Whether to show a progress bar and print how many runs went wrong.

    Returns all the results in one table. A run that raises an error keeps its row, with
    `status` "failed" and the reason in `error`. If every run fails, the first reason is
    raised.

    A setting always keeps its column. A result of the same name stands beside it with
    "_result" added, as in `epochs` and `epochs_result`.

    >>> fl.sweep(lambda x: {"half": 1 / x}, {"x": [2, 0]}, workers=1)
    Of 2 runs: 1 failed.
       x  half  status                                error
    0  2   0.5      ok
    1  0   NaN  failed  ZeroDivisionError: division by zero
    """
    if not isinstance(grid, Mapping):
        raise InputError(
            'The grid is a dictionary of settings, such as {"hidden": [1, 2, 3]}.'
        )
    check_workers(workers)
    combinations = _combinations(grid)

    # Nothing is run yet: each result is worked out when the loop below asks for it.
    run_task = partial(_run, task)
    results: Iterable[tuple[Rows, list[str]]]
    if workers == 1:
        results = map(run_task, combinations)
    else:
        from forecastlib.evaluation.workers import each_result

        results = each_result(run_task, combinations, workers)
    if progress and is_watched():
        results = progress_bar(results, total=len(combinations), unit="run")

    runs = []
    first_cautions = []
    with hushed():
        for rows, cautions in results:
            runs.append(rows)
            if cautions:
                first_cautions.append(cautions[0])

    if first_cautions:
        caution(
            f"{len(first_cautions)} of {len(runs)} runs gave a caution. "
            f"The first: {first_cautions[0]}"
        )
    _report_trouble(runs, progress)
    return _table(combinations, runs)


def _combinations(grid: Mapping[str, Iterable[Any]]) -> list[Settings]:
    """The settings of each run. The last name in the grid changes fastest."""
    for name, values in grid.items():
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError(
                f"The grid needs a list of values for {name}, such as [{values!r}]."
            )
    combinations = []
    for values in product(*grid.values()):
        combinations.append(dict(zip(grid, values, strict=True)))
    if not combinations:
        raise InputError("The grid is empty. Give each setting at least one value.")
    return combinations


@cache
def _thread_pools() -> Any:
    """The control of the linear algebra's threads. It is slow to make, so is kept."""
    import_module("scipy.linalg")  # its BLAS must be loaded to be found
    return ThreadpoolController()


def _run(task: Callable[..., Any], settings: Settings) -> tuple[Rows, list[str]]:
    """The rows of one run, and its cautions."""
    try:
        # Threads add numbers up in different orders, so one thread gives the same
        # result on any number of workers.
        with _thread_pools().limit(limits=1), collecting_cautions() as cautions:
            result = task(**settings)
    except Exception as error:
        reason = str(error)
        if not isinstance(error, InputError):
            reason = f"{type(error).__name__}: {error}"
        return [{"status": "failed", "error": reason}], []

    if isinstance(result, pd.DataFrame):
        rows = result.to_dict("records")
    elif isinstance(result, Mapping | pd.Series):
        rows = [dict(result)]
    else:
        rows = [{"value": result}]
    return rows, cautions


def _report_trouble(runs: list[Rows], progress: bool) -> None:
    """Raise an error if every run failed. Otherwise, print how many were not "ok"."""
    first_rows = [rows[0] for rows in runs if rows]
    statuses = pd.Series([row.get("status", "ok") for row in first_rows])
    if len(statuses) > 0 and (statuses == "failed").all():
        reason = first_rows[0].get("error", "")
        raise InputError(f"All {len(runs)} runs failed. The first: {reason}")

    troubles = statuses[statuses != "ok"]
    counts = troubles.value_counts().sort_index()
    if progress and len(counts) > 0:
        phrases = [f"{count} {status}" for status, count in counts.items()]
        print(f"Of {len(runs)} runs: {', '.join(phrases)}.")


def _table(combinations: list[Settings], runs: list[Rows]) -> pd.DataFrame:
    """Each row of results, after its settings."""
    settings = []
    rows = []
    for combination, own_rows in zip(combinations, runs, strict=True):
        for row in own_rows:
            settings.append(combination)
            rows.append(row)

    # `status` and `error` come last, and are never missing.
    results = pd.DataFrame(rows)
    results = results.drop(columns=["status", "error"], errors="ignore")
    results["status"] = [row.get("status", "ok") for row in rows]
    results["error"] = [row.get("error", "") for row in rows]

    names = list(combinations[0])
    for name in results.columns.intersection(names):
        new_name = f"{name}_result"
        while new_name in names or new_name in results:
            new_name += "_result"
        results = results.rename(columns={name: new_name})
    settings_table = pd.DataFrame(settings, columns=names)
    return pd.concat([settings_table, results], axis=1)
