"""Shares calls among worker processes.

joblib's own pool registers temporary folders with a helper process. On Windows a closing notebook ends that helper
first, and joblib then prints a traceback for every folder. So this uses loky, the pool inside joblib, which has none.
"""

import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import joblib
from joblib.externals.loky import ProcessPoolExecutor
from joblib.parallel import LokyBackend, get_active_backend

ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1"
)
IDLE_SECONDS = (
    300  # workers wait this long for the next sweep, since starting them takes seconds
)

_pools: dict[int, ProcessPoolExecutor] = {}  # at most one, by its number of workers


def each_result(
    function: Callable[[Any], Any], items: Sequence[Any], workers: int
) -> Iterator[Any]:
    """`function` of each item, in order. `workers` is as in joblib: -1 is one per core."""
    if not isinstance(
        get_active_backend()[0], LokyBackend
    ):  # the user chose another, such as a Dask cluster
        yield from joblib.Parallel(workers, return_as="generator")(
            map(joblib.delayed(function), items)
        )
        return
    count = joblib.effective_n_jobs(workers)
    if (
        count == 1 or multiprocessing.parent_process() is not None
    ):  # a worker starts no workers of its own
        yield from map(function, items)
        return
    if count not in _pools:
        end_workers()
        _pools[count] = ProcessPoolExecutor(count, timeout=IDLE_SECONDS, env=ONE_THREAD)
    # Batches save on messages; many of them keep every worker busy to the end.
    size = max(1, len(items) // (32 * count))
    try:
        batches = [
            _pools[count].submit(_batch, function, items[at : at + size])
            for at in range(0, len(items), size)
        ]
        for batch in batches:
            yield from batch.result()
    except BaseException:  # after Ctrl-C or a crash, the next sweep starts afresh
        end_workers()
        raise


def _batch(function: Callable[[Any], Any], items: Sequence[Any]) -> list[Any]:
    return [function(item) for item in items]


def end_workers() -> None:
    """End the waiting workers. The next sweep starts new ones."""
    while _pools:
        _pools.popitem()[1].shutdown(kill_workers=True)
