"""Write tables as CSV files or a workbook. Text stays text, and a file is whole or absent."""

import codecs
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import pyarrow.csv
import xlsxwriter

from tbcast._replacing import replacing
from tbcast._sql import identifier

_ROWS_OF_A_SHEET, _ROWS_AT_ONCE = 1_048_575, 50_000


def write_folder(folder: Path, tables: dict[str, Any], notes: Sequence[str]) -> None:
    for name, rows in tables.items():
        # A spreadsheet runs a CSV cell that starts like a formula, even within quotes.
        columns = (
            rf"regexp_replace({column}, '^(\s*[=+@-]|[\t\r])', '''\1') as {column}"
            if str(kind) == "VARCHAR"
            else column
            for column, kind in zip(map(identifier, rows.columns), rows.types, strict=True)
        )
        batches = rows.select(", ".join(columns)).to_arrow_reader(_ROWS_AT_ONCE)
        with replacing(folder / f"tbcast__{name}.csv") as draft, draft.open("wb") as file:
            file.write(codecs.BOM_UTF8)  # or Excel guesses the encoding
            with pyarrow.csv.CSVWriter(file, batches.schema) as writer:
                for batch in batches:
                    writer.write(batch)
    with replacing(folder / "tbcast__notes.txt") as draft:
        draft.write_text("\n".join(notes) + "\n", "utf-8")


def write_workbook(path: Path, tables: dict[str, Any], notes: Iterable[Sequence[str]]) -> None:
    for name, rows in tables.items():
        if (size := len(rows)) > _ROWS_OF_A_SHEET:
            raise ValueError(
                f"tbcast__{name} has {size:,} rows, and a sheet holds {_ROWS_OF_A_SHEET:,}. "
                "Give -o a folder, for CSV files."
            )
    options = {
        "constant_memory": True,
        "default_date_format": "yyyy-mm-dd",
    }
    with replacing(path) as draft, xlsxwriter.Workbook(draft, options) as book:
        for name, rows in tables.items():
            sheet = _sheet(book, name)
            sheet.freeze_panes(1, 0)
            sheet.write_row(0, 0, rows.columns, book.add_format({"bold": True}))
            records = (
                row for batch in rows.to_arrow_reader(_ROWS_AT_ONCE) for row in batch.to_pylist()
            )
            for number, row in enumerate(records, 1):
                sheet.write_row(number, 0, row.values())
        sheet = _sheet(book, "notes")
        for number, line in enumerate(notes):
            sheet.write_row(number, 0, line)


def _sheet(book: Any, name: str) -> Any:
    sheet = book.add_worksheet(name)
    sheet.set_column(0, 30, 18)
    # Left to choose, it would make formulas and links of some text.
    sheet.add_write_handler(str, lambda own, *cell: own.write_string(*cell))
    return sheet
