"""Parquet files and relations, whose columns have names and types."""

from pathlib import Path
from typing import Any

import duckdb

from tbcast._sql import exact_path, identifier
from tbcast.readers.contract import InputError
from tbcast.readers.formats.sheet import SAMPLE_ROWS, Sheet


def read_parquet_file(cursor: Any, path: Path, place: str) -> Sheet:
    # Folders such as year=2015 hold the columns of a partitioned table.
    table = f"read_parquet({exact_path(path)}, hive_partitioning = {'=' in place})"
    try:
        return typed_sheet(cursor, place, table, ["Parquet"])
    except duckdb.Error:
        problem = "the Parquet file is truncated or damaged"
        raise InputError(place, problem, "Export the whole file again.") from None


def typed_sheet(cursor: Any, place: str, table: str, notes: list[str]) -> Sheet:
    """Wrap a Parquet file or a relation. Its header counts as row 0."""
    relation = cursor.sql(f"select * from {table}")
    cells = ", ".join(
        f"{_as_text(identifier(name), str(kind))} as c{i}"
        for i, (name, kind) in enumerate(zip(relation.columns, relation.types, strict=True))
    )
    query = f"select row_number() over () as row_number, {cells} from {table}"
    head = cursor.sql(f"{query} limit {SAMPLE_ROWS}").fetchall()
    rows = [(0, relation.columns)] + [(n, [(c or "").strip() for c in row]) for n, *row in head]
    return Sheet(
        place,
        rows,
        notes,
        scan=lambda first, width: query,
        has_typed_header=True,
        has_typed_numbers=any(_is_real(str(kind)) for kind in relation.types),
    )


def _is_real(kind: str) -> bool:
    return kind.startswith(("DOUBLE", "FLOAT", "DECIMAL"))


def _as_text(column: str, kind: str) -> str:
    if _is_real(kind):
        # A code that pandas has made a float is still the code: 5101.0 is 5101.
        return rf"regexp_replace(nullif({column}::varchar, 'nan'), '\.0+$', '')"
    return f"{column}::varchar"
