"""Which format a source has. A file's first bytes decide, whatever its name says."""

from pathlib import Path
from typing import Any

from tbcast.readers.discovery import Source
from tbcast.readers.formats.delimited import read_delimited
from tbcast.readers.formats.sheet import Sheet
from tbcast.readers.formats.typed import read_parquet_file, typed_sheet
from tbcast.readers.formats.workbook import read_workbook
from tbcast.readers.vocabulary import Vocabulary


def open_sheets(cursor: Any, source: Source, words: Vocabulary, scratch: Path) -> list[Sheet]:
    path, place = source.path, source.place
    if path is None:
        return [typed_sheet(cursor, place, str(source.relation), ["a relation"])]
    with path.open("rb") as file:
        magic = file.read(4)
    if magic in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
        return read_workbook(path, place, source.options.sheet)
    if magic == b"PAR1":
        return [read_parquet_file(cursor, path, place)]
    return [read_delimited(path, place, source.options, words.words, scratch)]
