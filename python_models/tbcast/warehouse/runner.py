"""Run one task on each location that has changed, and stream the results to DuckDB."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import duckdb
import pyarrow as pa
import pyarrow.parquet as pq

from tbcast._sql import literal
from tbcast.analyses.location import Location, Task
from tbcast.analyses.settings import Settings
from tbcast.warehouse.cluster import on_cluster
from tbcast.warehouse.fingerprints import fingerprints
from tbcast.warehouse.progress import Progress, log
from tbcast.warehouse.session import own_cursor, read_settings
from tbcast.warehouse.spool import Spool
from tbcast.warehouse.threads import on_threads

_LOCATIONS_READ_AT_ONCE = 50
_ROWS_WRITTEN_AT_ONCE = 30_000


def run_by_location(session: Any, this: Any, task: Task, *, settings: Any, **relations: Any) -> Any:
    """Give the task's results for each location of the first relation.

    Every relation has a `location` column, and a location sees its own rows alone. `this` is the
    model's table from the last build, whose rows stay where a location's fingerprint is the same.
    """
    row = read_settings(settings)
    in_force = Settings(*(row[name] for name in Settings._fields))
    wanted = fingerprints(relations, in_force)
    stored = {} if row["is_full_refresh"] else _stored_fingerprints(session, this)
    kept = {name for name in wanted if stored.get(name) == wanted[name]}
    changed = {name: wanted[name] for name in sorted(wanted.keys() - kept)}
    if kept:
        log(f"{task.name}: {len(kept)} of {len(wanted)} locations are unchanged")
    locations = _read(session, relations, changed, in_force)
    if row["scheduler"]:
        results = on_cluster(task, locations, row["scheduler"])
    else:
        results = on_threads(task, locations, row["workers"])
    spool = Spool(task.name)
    _write(results, task, spool, Progress(task.name, len(changed)))
    if not kept:
        return session.sql(spool.query)
    names = ", ".join(map(literal, kept))
    return session.sql(f"{spool.query} union all by name from {this} where location in ({names})")


def _stored_fingerprints(session: Any, this: Any) -> dict[str, str]:
    with own_cursor(session) as cursor:
        try:
            rows = cursor.sql(f"select location, detail from {this} where result = 'fingerprint'")
        except (duckdb.CatalogException, duckdb.BinderException):
            return {}
        return dict(rows.fetchall())


def _read(
    session: Any, relations: Mapping[str, Any], changed: dict[str, str], settings: Settings
) -> Iterator[Location]:
    if not changed:
        return
    import ibis  # slow to import, and an unchanged refresh reads nothing

    # A cursor of its own, because Ibis changes the settings of the connection that it is given.
    with own_cursor(session) as cursor:
        backend = ibis.duckdb.from_connection(cursor)
        tables = {name: backend.sql(relation.sql_query()) for name, relation in relations.items()}
        for first in range(0, len(changed), _LOCATIONS_READ_AT_ONCE):
            batch = list(changed)[first : first + _LOCATIONS_READ_AT_ONCE]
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
                yield Location(name, own, settings, changed[name])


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
