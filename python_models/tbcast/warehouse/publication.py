"""Copy the marts to where BI tools read them."""

import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import duckdb
from dbt_common.invocation import get_invocation_id

from tbcast._marts import DATABASE, FORMAT_VERSION
from tbcast._sql import identifier, literal, read_parquet
from tbcast.warehouse.progress import log
from tbcast.warehouse.releases import new_release
from tbcast.warehouse.settings import read_row

_HISTORY, _STAMP = "tbcast__forecast_history", "tbcast__publication"
_COPY_SETTINGS: dict[str, Any] = {
    "storage_compatibility_version": "v1.0.0",
    "memory_limit": "250MB",
    # Labels repeat, so trying this on them costs a third of the time for nothing.
    "disabled_compression_methods": "fsst",
    "preserve_insertion_order": False,
}


class Mart(NamedTuple):
    name: str
    relation: str
    description: str
    column_names: list[str]
    column_descriptions: list[str]


class PublicationError(Exception):
    def __init__(self, folder: Path, cause: object, remedy: str) -> None:
        super().__init__(
            f"tbcast cannot publish to {folder}: {cause}. Any earlier copy is unchanged. {remedy}"
        )


def publish_marts(session: Any, *, settings: Any, marts: Any) -> Any:
    """Publish after a whole build whose tests have passed. The row says what was done."""
    runs = marts.select("reason_not_to_publish", "invocation_id").fetchall()
    # The list of marts is that of an earlier run when this model is selected alone.
    is_own = runs and runs[0][1] == get_invocation_id()
    reason = runs[0][0] if is_own else "this run does not build every mart"
    folder = None if reason else read_row(settings)["publish_dir"]
    if folder:
        rows = marts.select(*Mart._fields).fetchall()
        publish(session, [Mart(*row) for row in rows], Path(folder).expanduser().absolute())
        log(f"published the marts in {folder}")
    elif reason:
        log(f"nothing is published, because {reason}.")
    return session.sql(
        f"select {literal(folder)}::text as folder, {literal(reason)}::text as reason"
    )


def publish(warehouse: Any, marts: Sequence[Mart], folder: Path) -> None:
    try:
        with new_release(folder) as release:
            _refuse_to_replace_other_data(warehouse, folder)
            is_same = _start_from_last_copy(warehouse, marts, folder, release)
            for mart in marts:
                file = release / f"{mart.name}.parquet"
                if not (is_same and mart.name != _STAMP and _link(folder / file.name, file)):
                    warehouse.execute(f"copy ({_rows(mart, folder)}) to {literal(file)}")
            _write_database([m for m in marts if m.name == _STAMP or not is_same], release)
    except (
        OSError,
        duckdb.IOException,
        duckdb.FatalException,
        duckdb.TransactionException,
    ) as error:
        remedy = "Free some disk space, or set tbcast_publish_dir to a folder that can be written."
        raise PublicationError(folder, error, remedy) from None


def _refuse_to_replace_other_data(warehouse: Any, folder: Path) -> None:
    database, stamp = folder / DATABASE, folder / f"{_STAMP}.parquet"
    remedy = "Set tbcast_publish_dir to a folder of its own."
    attached = warehouse.sql("select path from duckdb_databases() where path is not null")
    if database.resolve() in [Path(path).resolve() for (path,) in attached.fetchall()]:
        raise PublicationError(folder, f"its {DATABASE} is open as the warehouse", remedy)
    if stamp.exists():
        ((found,),) = warehouse.sql(f"select format_version from {read_parquet(stamp)}").fetchall()
        if found > FORMAT_VERSION:
            raise PublicationError(folder, "a later tbcast wrote the copy there", "Upgrade tbcast.")
    elif database.exists() and not database.is_symlink():
        raise PublicationError(folder, f"its {DATABASE} is not a published copy", remedy)


def _rows(mart: Mart, folder: Path) -> str:
    rows, earlier = f"select * from {mart.relation}", folder / f"{mart.name}.parquet"
    if mart.name == _HISTORY and earlier.exists():
        # Another refresh may have published a vintage since this one read the history.
        rows += f"""
            union all by name select * from {read_parquet(earlier)}
            where not is_simulated and vintage not in (select vintage from {mart.relation})"""
    return rows


def _start_from_last_copy(
    warehouse: Any, marts: Sequence[Mart], folder: Path, release: Path
) -> bool:
    """Copy the last database if only the stamp differs, which is far quicker than a new one."""
    with suppress(FileNotFoundError, duckdb.Error):
        shutil.copyfile(folder / DATABASE, release / DATABASE)
        with duckdb.connect(release / DATABASE, read_only=True, config=_COPY_SETTINGS) as last:
            names = last.sql("select table_name from information_schema.tables").fetchall()
            if sorted(names) == sorted((mart.name,) for mart in marts) and all(
                _digest(last.table(mart.name)) == _digest(warehouse.sql(_rows(mart, folder)))
                for mart in marts
                if mart.name != _STAMP
            ):
                return True
    (release / DATABASE).unlink(missing_ok=True)
    return False


def _link(last: Path, file: Path) -> bool:
    """Use the last release's file again, unless it was written to after its database."""
    with suppress(OSError):
        if last.stat().st_mtime <= last.with_name(DATABASE).stat().st_mtime:
            file.hardlink_to(last.resolve())
    return file.exists()


def _digest(rows: Any) -> Any:
    sums = rows.set_alias("each_row").aggregate("count(*), sum(hash(each_row))").fetchall()
    return rows.columns, rows.types, sums


def _write_database(marts: Sequence[Mart], release: Path) -> None:
    with duckdb.connect(release / DATABASE, config=_COPY_SETTINGS) as copy:
        copy.begin()
        for mart in marts:
            rows = read_parquet(release / f"{mart.name}.parquet")
            statements = [
                f"create or replace table {mart.name} as from {rows}",
                f"comment on table {mart.name} is {literal(mart.description)}",
            ]
            for column, text in zip(mart.column_names, mart.column_descriptions, strict=True):
                name = f"{mart.name}.{identifier(column)}"
                statements.append(f"comment on column {name} is {literal(text)}")
            copy.execute(";".join(statements))
        copy.commit()
        # Closing would do this too, but would hide a failure.
        copy.execute("checkpoint")
