"""Run one task on every location, and stream the results to DuckDB."""

import os
from collections import deque
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import ibis
import pyarrow as pa
import pyarrow.parquet as pq
from threadpoolctl import threadpool_limits

from tbcast.analyses.location import Location, Task
from tbcast.analyses.settings import Settings
from tbcast.warehouse.progress import Progress
from tbcast.warehouse.settings import read_row
from tbcast.warehouse.spool import Spool

_LOCATIONS_READ_AT_ONCE = 50
_ROWS_WRITTEN_AT_ONCE = 30_000


def run_by_location(session: Any, task: Task, *, settings: Any, **relations: Any) -> Any:
    """Give the task's results for each location of the first relation.

    Every relation has a `location` column, and a location sees its own rows alone.
    """
    row = read_row(settings)
    in_force = Settings(*(row[name] for name in Settings._fields))
    # A cursor of its own, because Ibis changes the settings of the connection that it is given.
    with session.cursor() as cursor:
        backend = ibis.duckdb.from_connection(cursor)
        tables = {name: backend.sql(relation.sql_query()) for name, relation in relations.items()}
        names = sorted(next(iter(tables.values())).select("location").distinct().location.to_list())
        spool = Spool(task.name)
        results = _on_threads(task, _read(tables, names, in_force), row["workers"])
        _write(results, task, spool, Progress(task.name, len(names)))
    return session.sql(spool.query)


def _read(tables: Mapping[str, Any], names: list[str], settings: Settings) -> Iterator[Location]:
    for first in range(0, len(names), _LOCATIONS_READ_AT_ONCE):
        batch = names[first : first + _LOCATIONS_READ_AT_ONCE]
        # A full sort, so that no result depends on the order of the input's rows.
        frames = {
            key: table.filter(table.location.isin(batch))
            .order_by(table.columns)
            .to_pyarrow()
            .to_pandas()
            for key, table in tables.items()
        }
        rows = {key: frame.groupby("location").indices for key, frame in frames.items()}
        for name in batch:
            own = {key: frame.take(rows[key].get(name, [])) for key, frame in frames.items()}
            yield Location(name, own, settings)


def _on_threads(
    task: Task, locations: Iterable[Location], workers: int | None
) -> Iterator[pa.Table]:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    # Each thread holds a location's draws, and beyond a few they only wait for the GIL.
    workers = workers or min(usable or 1, 8)
    # BLAS threads would compete with these, and change the order of sums.
    with threadpool_limits(1), ThreadPoolExecutor(workers) as pool:
        running: deque[Future[pa.Table]] = deque()
        for location in locations:
            running.append(pool.submit(task, location))
            if len(running) > 2 * workers:
                yield running.popleft().result()
        yield from (future.result() for future in running)


def _write(results: Iterable[pa.Table], task: Task, spool: Spool, progress: Progress) -> None:
    with pq.ParquetWriter(spool.next_file(), task.schema, write_statistics=False) as writer:
        waiting: list[pa.Table] = []
        for result in results:
            progress.advance()
            waiting.append(result)
            if sum(map(len, waiting)) >= _ROWS_WRITTEN_AT_ONCE:
                writer.write_table(pa.concat_tables(waiting))
                waiting = []
        if waiting:
            writer.write_table(pa.concat_tables(waiting))
