"""dBase and FoxPro tables."""

import re
import struct
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow as pa
from dbfread import DBF, FieldParser
from dbfread.codepages import codepages

from tbcast.readers.contract import InputError
from tbcast.readers.formats.encoding import Encoding, encoding_of, not_in_encoding
from tbcast.readers.formats.sheet import Sheet, check_width
from tbcast.readers.formats.typed import CELLS_A_BATCH, sheet_of_batches, text_column, value_as_text
from tbcast.readers.options import Options

# A version, the date of the last change, and after the rest of the header the first field's type.
_START = re.compile(rb"[\x03-\x05\x30-\x32\x83\x8b\xf5].[\0-\x0c][\0-\x1f].{39}[A-Z]", re.DOTALL)
_NO_DATA = "MGP0"  # pointers into a memo file, and FoxPro's flags
# What programs write when they do not know their code page.
_UNSTATED_CODE_PAGES = (0, 0x57)


def is_dbase(head: bytes) -> bool:
    return bool(_START.match(head))


def read_dbase(
    cursor: Any, path: Path, place: str, options: Options, known_words: Iterable[str], scratch: Path
) -> Sheet:
    try:
        table = DBF(
            str(path),
            "latin-1",
            ignorecase=False,
            recfactory=None,
            raw=True,
            ignore_missing_memofile=True,
        )
        check_width(place, len(table.fields))
        _check_length(table, path, place)
        given = options.encoding and Encoding(options.encoding)
        encoding = given or _encoding(table, place, known_words)
        table.encoding = encoding.name
        kept = [i for i, field in enumerate(table.fields) if field.type not in _NO_DATA]
        headers = [table.fields[i].name.encode("latin-1").decode(encoding.name) for i in kept]
        notes = [f"dBase in {encoding.name}"]
        sheet = sheet_of_batches(cursor, place, headers, _batches(table, kept), notes, scratch)
    except UnicodeError:
        raise not_in_encoding(place, encoding.name) from None
    except (ValueError, struct.error):
        problem = "the dBase file is damaged, or has a type of field that is not known"
        raise InputError(place, problem, "Export it again, or as CSV.") from None
    return replace(sheet, guessed_encoding=encoding.name if encoding.is_guessed else None)


def _check_length(table: Any, path: Path, place: str) -> None:
    header = table.header
    if header.recordlen != 1 + sum(field.length for field in table.fields):
        raise ValueError
    if path.stat().st_size < header.headerlen + header.numrecords * header.recordlen:
        raise InputError(
            place,
            f"the dBase file is too short for the {header.numrecords:,} rows that it declares",
            "Get the whole file again. If it is a packed .dbc file, expand it first.",
        )


def _encoding(table: Any, place: str, known_words: Iterable[str]) -> Encoding:
    stated = table.header.language_driver
    texts = [i for i, field in enumerate(table.fields) if field.type in "CV"]
    cells = (record[i][1] for record in table for i in texts)
    names = [field.name.encode("latin-1") for field in table.fields]
    unusual = [*names, *islice((cell.rstrip(b"\0 ") for cell in cells if not cell.isascii()), 5000)]
    evidence = b"\n".join(unusual)
    is_utf8 = evidence.decode("utf-8", "ignore").encode() == evidence
    if stated in codepages and stated not in _UNSTATED_CODE_PAGES and not is_utf8:
        return Encoding(codepages[stated][0])
    return encoding_of(evidence, place, known_words)


def _batches(table: Any, kept: list[int]) -> Iterator[list[pa.Array]]:
    parser, records = FieldParser(table), iter(table)
    # A record is a list of tuples, which take several times the room of their cells.
    while batch := list(islice(records, CELLS_A_BATCH // 10 // max(len(table.fields), 1))):
        yield [
            text_column([row[i][1] for row in batch], partial(_as_text, parser, table.fields[i]))
            for i in kept
        ]


def _as_text(parser: Any, field: Any, data: bytes) -> str:
    """What is no valid date or number stays text, to be refused only if its column is used."""
    try:
        return value_as_text(parser.parse(field, data))
    except UnicodeError:
        raise
    except (ValueError, OverflowError):
        return data.decode("latin-1").strip("\0 ")
