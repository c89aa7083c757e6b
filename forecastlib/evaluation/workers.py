"""Shares calls among worker processes.

joblib's own pool registers temporary folders with a helper process. On Windows a
closing notebook ends that helper first, and joblib then prints a traceback for every
folder. So this uses loky, the pool inside joblib, which has none.
"""

import multiprocessing
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import joblib
from joblib.externals.loky import ProcessPoolExecutor
from joblib.parallel import LokyBackend, get_active_backend

ONE_THREAD = {
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    "MKL_NUM_THREADS": "1",
}
# Workers wait this long for the next sweep, since starting them takes seconds.
IDLE_SECONDS = 300

_pools: dict[int, ProcessPoolExecutor] = {}  # at most one, by its number of workers


def each_result(
    function: Callable[[Any], Any], items: Sequence[Any], workers: int
) -> Iterator[Any]:
    """`function` of each item, in order.

    `workers` is as in joblib: -1 is one per core.
    """
    backend, _ = get_active_backend()
    if not isinstance(backend, LokyBackend):
        # The user chose another, such as a Dask cluster.
        parallel = joblib.Parallel(workers, return_as="generator")
        calls = map(joblib.delayed(function), items)
        yield from parallel(calls)
        return

    count = joblib.effective_n_jobs(workers)
    is_worker = multiprocessing.parent_process() is not None
    if count == 1 or is_worker:  # a worker starts no workers of its own
        yield from map(function, items)
        return

    if count not in _pools:
        end_workers()
        _pools[count] = ProcessPoolExecutor(count, timeout=IDLE_SECONDS, env=ONE_THREAD)
    pool = _pools[count]
    # Batches save on messages; many of them keep every worker busy to the end.
    batch_size = max(1, len(items) // (32 * count))
    try:
        batches = []
        for start in range(0, len(items), batch_size):
            batch_items = items[start : start + batch_size]
            batches.append(pool.submit(_batch, function, batch_items))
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
        _, pool = _pools.popitem()
        pool.shutdown(kill_workers=True)
