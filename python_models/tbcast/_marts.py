"""The marts as Ibis tables."""

from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

if TYPE_CHECKING:
    from ibis.expr.types import Table

_PREFIX = "tbcast__"
DATABASE = "tbcast.duckdb"
FORMAT_VERSION = 1  # as in the mart tbcast__publication


class Marts(Mapping[str, "Table"]):
    """The marts of one database, as attributes or keys: `marts.incidence`, `marts["incidence"]`.

    Names work with or without the prefix `tbcast__`. Close it, or use it in a `with` block, before
    a build writes to the same warehouse. A published copy may stay open.
    """

    def __init__(self, backend: Any, schemas: dict[str, str]) -> None:
        self._backend, self._schemas = backend, schemas

    def __getitem__(self, name: str) -> "Table":
        name = name.removeprefix(_PREFIX)
        if name not in self._schemas:
            raise KeyError(f"There is no mart {name!r}. There are: {', '.join(self)}.")
        return self._backend.table(_PREFIX + name, database=self._schemas[name])

    def __getattr__(self, name: str) -> "Table":
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except KeyError as error:
            raise AttributeError(*error.args) from None

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._schemas))

    def __len__(self) -> int:
        return len(self._schemas)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __repr__(self) -> str:
        return f"Marts({', '.join(self)})"

    def close(self) -> None:
        self._backend.disconnect()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()


def connect(path: str | PathLike[str] = "published") -> Marts:
    """Open a published folder, its tbcast.duckdb, or a warehouse, for reading only."""
    import duckdb
    import ibis

    file = Path(path) / DATABASE if Path(path).is_dir() else Path(path)
    if not file.is_file():
        raise FileNotFoundError(f"There is no database at {file}. Build first, or give its path.")
    try:
        connection = duckdb.connect(file.resolve(), read_only=True)
    except duckdb.Error as error:
        remedy = "If a build is writing to it, read the published copy instead."
        raise OSError(f"{file} cannot be opened. {remedy} DuckDB says: {error}") from None
    tables = connection.execute(
        """select table_name, schema_name from duckdb_tables() where starts_with(table_name, ?)
        order by schema_name = 'main', schema_name""",
        [_PREFIX],
    ).fetchall()
    schemas = {name.removeprefix(_PREFIX): schema for name, schema in tables}
    problem = None if schemas else "holds no marts. Build first, or give another path"
    if "publication" in schemas:
        ((found,),) = connection.sql("select format_version from tbcast__publication").fetchall()
        if found > FORMAT_VERSION:
            problem = f"has format version {found}, from a later tbcast. Upgrade tbcast"
    if problem:
        connection.close()
        raise ValueError(f"{file} {problem}.")
    return Marts(ibis.duckdb.from_connection(connection), schemas)
