"""Land every input as rows of text, in one table."""

import gc
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import duckdb

from tbcast._sql import literal
from tbcast.readers import records
from tbcast.readers.contract import InputError
from tbcast.readers.discovery import Source, find_sources, unused_files
from tbcast.readers.options import read_options
from tbcast.readers.source import SourceReader
from tbcast.readers.vocabulary import Vocabulary
from tbcast.warehouse.settings import read_row
from tbcast.warehouse.spool import Spool


def land_inputs(session: Any, *, settings: Any, relations: Any, aliases: Any) -> Any:
    """An input that cannot be read lands as an error, which SQL raises with no traceback."""
    row, spool = read_row(settings), Spool("landing")
    words = Vocabulary(aliases.select("kind", "meaning", "label").fetchall())
    named = dict(relations.fetchall())
    with session.cursor() as cursor, TemporaryDirectory(prefix="tbcast-") as scratch, _no_gc():

        def write(query: str) -> None:
            cursor.execute(f"copy ({query}) to {literal(spool.next_file())}")

        try:
            folder = _input_folder(row, Path(scratch))
            sources = find_sources(folder, read_options(folder) if folder else {}, named)
        except (InputError, OSError) as error:
            write(records.error(error))
        else:
            reader = SourceReader(cursor, words, Path(scratch))
            for source in sources:
                try:
                    with _plain_errors(source):
                        for query in reader.queries(source):
                            write(query)
                except InputError as error:
                    write(records.error(error))
            for name, remedy in unused_files(folder, sources) if folder else ():
                detail = f"{name} is not read."
                write(records.finding("warning", "unused_file", None, detail, remedy))
        write(records.NO_RECORDS)
    return session.sql(spool.query)


@contextmanager
def _no_gc() -> Iterator[None]:
    """Each row is a list, and with dbt's objects in memory, collections would take most time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


def _input_folder(row: dict[str, Any], scratch: Path) -> Path | None:
    if row["is_simulated"]:
        from tbcast.example import write_example

        write_example(scratch / "example")
        return scratch / "example"
    folder = Path(row["input_dir"]).expanduser().absolute() if row["input_dir"] else None
    if folder and not folder.is_dir():
        raise InputError(str(folder), "there is no such folder", "Correct tbcast_input_dir.")
    return folder


@contextmanager
def _plain_errors(source: Source) -> Iterator[None]:
    try:
        yield
    except (PermissionError, FileNotFoundError) as error:
        raise InputError(source.place, str(error.strerror), "Make the file readable.") from None
    except (duckdb.CatalogException, duckdb.BinderException) as error:
        if source.path:
            raise
        problem = f"this relation cannot be read ({str(error).splitlines()[0]})"
        raise InputError(source.place, problem, f"Correct the var tbcast_{source.input}.") from None
    except duckdb.InvalidInputException as error:
        # DuckDB's own message quotes the row, which may be a person's.
        line = re.search(r"Line: (\d+)", str(error))
        raise InputError(
            f"{source.place}, row {line[1]}" if line else source.place,
            "a row has too many cells or an open quotation mark, or the file is truncated",
            "Correct the row, or export the whole file again.",
        ) from None
