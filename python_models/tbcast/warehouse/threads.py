"""Run a task on this machine's threads."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import cache
from typing import Any

from threadpoolctl import threadpool_limits

from tbcast.analyses.location import Location, Task

_LOCK = threading.Lock()
_LIMITS: list[Any] = []


@contextmanager
def _one_blas_thread() -> Iterator[None]:
    """BLAS threads would compete with the tasks, and change the order of sums.

    The limit is the whole process's, and dbt may run several fits at once: the last one lifts it.
    """
    with _LOCK:
        _LIMITS.append(None if _LIMITS else threadpool_limits(1))
    try:
        yield
    finally:
        with _LOCK:
            if first := _LIMITS.pop():
                first.restore_original_limits()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@cache
def _pool(workers: int) -> ThreadPoolExecutor:
    """The fits that dbt runs at once share it, so that the cores and memory in use stay bounded."""
    return ThreadPoolExecutor(workers)


def on_threads(task: Task, locations: Iterable[Location], workers: int | None) -> Iterator[Any]:
    # Each thread holds a location's draws, and beyond a few they only wait for the GIL.
    workers = workers or min(usable_cores(), 8)
    waiting = 0 if task.holds_the_gil else 2 * workers
    with _one_blas_thread():
        futures = (_pool(workers).submit(task, location) for location in locations)
        yield from (future.result() for future in ahead(futures, lambda: waiting))


def ahead(futures: Iterable[Any], limit: Callable[[], int]) -> Iterator[Any]:
    """Keep a few futures started, so that no worker waits and results do not pile up."""
    started: deque[Any] = deque()
    for future in futures:
        started.append(future)
        if len(started) > limit():
            yield started.popleft()
    yield from started
