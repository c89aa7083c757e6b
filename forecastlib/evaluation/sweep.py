"""One function for every grid of settings, seeds or forecast origins."""

from collections.abc import Callable, Iterable, Mapping
from functools import cache, partial
from itertools import product
from typing import Any

import pandas as pd
from threadpoolctl import ThreadpoolController

from forecastlib.argument_checks import check_workers
from forecastlib.display.progress import hushed, is_watched, progress_bar
from forecastlib.errors import InputError, caution, collecting_cautions


@cache
def _thread_pools() -> Any:
    import scipy.linalg  # noqa: F401  (its BLAS must be loaded to be found)

    return ThreadpoolController()


def _run(
    task: Callable[..., Any], settings: dict[str, Any]
) -> tuple[list[dict[str, Any]], list[str]]:
    """The rows of one run, and its cautions."""
    try:
        # Threads add numbers up in different orders, so one thread gives the same result on any number of workers.
        with _thread_pools().limit(limits=1), collecting_cautions() as cautions:
            result = task(**settings)
    except Exception as error:
        reason = (
            str(error)
            if isinstance(error, InputError)
            else f"{type(error).__name__}: {error}"
        )
        return [{"status": "failed", "error": reason}], []
    if isinstance(result, pd.DataFrame):
        return result.to_dict("records"), cautions
    return [
        dict(result) if isinstance(result, Mapping | pd.Series) else {"value": result}
    ], cautions


def sweep(
    task: Callable[..., Any],
    grid: Mapping[str, Iterable[Any]],
    workers: int = -1,
    progress: bool = True,
) -> pd.DataFrame:
    """Call `task` with every combination of the settings in `grid`, and gather the results in one table.

    Args:
        task: Takes the settings by name. Returns a number, a dict of results, or a DataFrame of several rows. Return
            `"status": fit.status` too, to have boundary fits counted.
        grid: The values to try for each setting.
        workers: Processes to use; -1 is one per core. The numbers do not depend on it.
        progress: Whether to show a progress bar and print how many runs went wrong.

    A run that raises an error keeps its row, with `status` "failed" and the reason in `error`. If every run fails, the
    first reason is raised.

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
    for name, values in grid.items():
        if isinstance(values, str) or not isinstance(values, Iterable):
            raise InputError(
                f"The grid needs a list of values for {name}, such as [{values!r}]."
            )
    combinations = [
        dict(zip(grid, values, strict=True)) for values in product(*grid.values())
    ]
    if not combinations:
        raise InputError("The grid is empty. Give each setting at least one value.")
    results: Iterable[Any] = map(partial(_run, task), combinations)
    if workers != 1:
        from forecastlib.evaluation.workers import each_result

        results = each_result(partial(_run, task), combinations, workers)
    if progress and is_watched():
        results = progress_bar(results, total=len(combinations), unit="run")
    with hushed():
        runs, cautions = zip(*results, strict=True)
    if doubts := [each[0] for each in cautions if each]:
        caution(
            f"{len(doubts)} of {len(runs)} runs gave a caution. The first: {doubts[0]}"
        )
    statuses = pd.Series([rows[0].get("status", "ok") for rows in runs if rows])
    if len(statuses) and (statuses == "failed").all():
        raise InputError(
            f"All {len(runs)} runs failed. The first: {runs[0][0].get('error', '')}"
        )
    trouble = statuses[statuses != "ok"].value_counts().sort_index()
    if progress and len(trouble):
        print(
            f"Of {len(runs)} runs: {', '.join(f'{count} {status}' for status, count in trouble.items())}."
        )
    return _table(combinations, runs)


def _table(
    combinations: list[dict[str, Any]], runs: Iterable[list[dict[str, Any]]]
) -> pd.DataFrame:
    """Each row of results, after its settings."""
    settings = []
    rows = []
    for combination, own_rows in zip(combinations, runs, strict=True):
        for row in own_rows:
            settings.append(combination)
            rows.append(row)
    results = pd.DataFrame(rows).drop(columns=["status", "error"], errors="ignore")
    results["status"] = [row.get("status", "ok") for row in rows]
    results["error"] = [row.get("error", "") for row in rows]
    names = list(combinations[0])
    for name in results.columns.intersection(names):
        new_name = f"{name}_result"
        while new_name in names or new_name in results:
            new_name += "_result"
        results = results.rename(columns={name: new_name})
    return pd.concat([pd.DataFrame(settings, columns=names), results], axis=1)
