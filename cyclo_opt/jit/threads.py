"""Runs kernels side by side. They release the GIL, so plain threads will do."""

import math
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, TypeVar

import numba
from numba.np.ufunc import parallel

Result = TypeVar("Result")

_limit = math.inf


def thread_count() -> int:
    """numba's, which NUMBA_NUM_THREADS sets. Asking numba itself would start its idle pool."""
    config: Any = numba.config
    count = numba.get_num_threads() if parallel._is_initialized else config.NUMBA_NUM_THREADS
    return int(min(count, _limit))


def limit_threads(most: int) -> None:
    """For a process that shares the machine with others of its kind."""
    global _limit
    _limit = most


def in_threads(
    work: Callable[[Any], Result], tasks: Sequence[Any]
) -> Generator[Result, None, None]:
    """As `map`. Closing it drops the tasks that have not begun."""
    if (threads := min(thread_count(), len(tasks))) < 2:
        yield from map(work, tasks)
        return
    pool = ThreadPoolExecutor(threads)
    try:
        yield from pool.map(work, tasks)
    finally:
        pool.shutdown(cancel_futures=True)


def share_out(
    work: Callable[[Any], None], tasks: Sequence[Any], threads: int
) -> Callable[[], None]:
    """Start on the tasks. The function returned does those that are left, and waits for the rest.

    >>> done = []
    >>> share_out(done.append, range(5), threads=2)()
    >>> sorted(done)
    [0, 1, 2, 3, 4]
    """
    if (others := min(threads, len(tasks)) - 1) > 0:
        pool = ThreadPoolExecutor(others)
        queued = [pool.submit(work, task) for task in tasks]
        pool.shutdown(wait=False)
    else:
        queued = [Future() for _ in tasks]

    def finish() -> None:
        for task, future in zip(tasks[::-1], queued[::-1], strict=True):
            if future.cancel():
                work(task)
        for future in queued:
            if not future.cancelled():
                future.result()

    return finish
