"""A table of text from any kind of file, before anything is known of its layout."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import pyarrow as pa

from tbcast._sql import identifier
from tbcast.readers.contract import MAX_COLUMNS, InputError

SAMPLE_ROWS = 2000

# Each row's number as a user sees it, and its trimmed cells.
Rows = list[tuple[int, list[str]]]


@dataclass
class Sheet:
    """`rows` is all of a small table, and the head of a large one.

    A large one has `scan`, which takes the number of its first data row and a width, and gives a
    query of `row_number, c0, c1, ...`, so that the rest never passes through Python.
    """

    place: str
    rows: Rows
    notes: list[str] = field(default_factory=list)
    name: str = ""
    scan: Callable[[int, int], str] | None = None
    read_whole: Callable[[], Rows] | None = None
    has_typed_header: bool = False
    has_typed_numbers: bool = False
    has_semicolons: bool = False
    last_row_is_short: bool = False
    guessed_encoding: str | None = None

    def __post_init__(self) -> None:
        self.rows = [row for row in self.rows if any(row[1])]
        width = max((len(cells) for _, cells in self.rows), default=0)
        if width > MAX_COLUMNS:
            raise InputError(
                self.place,
                f"it has {width:,} columns, and the limit is {MAX_COLUMNS:,}",
                "Check its separator and line ends, or remove the columns that are not needed.",
            )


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


def as_arrow(rows: Rows, width: int) -> pa.Table:
    columns = {f"c{i}": pa.array([row[i] for _, row in rows], pa.string()) for i in range(width)}
    return pa.table({"row_number": pa.array([n for n, _ in rows], pa.int64())} | columns)
