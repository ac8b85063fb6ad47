"""Which sheets of a source hold the input."""

from tbcast.readers.contract import INPUTS, InputError
from tbcast.readers.discovery import Source
from tbcast.readers.formats.sheet import Sheet
from tbcast.readers.layout.flags import is_figure
from tbcast.readers.layout.steps import find_layout
from tbcast.readers.layout.table import Layout, NoTableError
from tbcast.readers.options import lines_to_add, quoted
from tbcast.readers.spellings import key
from tbcast.readers.vocabulary import Vocabulary


def find_tables(
    source: Source, sheets: list[Sheet], words: Vocabulary
) -> list[tuple[Sheet, Layout]]:
    spec, name = INPUTS[source.input], source.file_name
    sheets = [sheet for sheet in sheets if key(sheet.name) == key(source.input)] or sheets
    tables, failures = [], []
    for sheet in sheets:
        try:
            tables.append((sheet, find_layout(sheet, spec, source.options, words, name)))
        except NoTableError as error:
            failures.append((len(sheet.rows), error))
    if not tables:
        empty = InputError(source.place, "it has no visible sheet", "Name one in inputs.yml.")
        raise max(failures, key=lambda failure: failure[0], default=(0, empty))[1]
    tables = [table for table in tables if _has_numbers(*table)] or tables[:1]
    tables = [table for table in tables if table[1].has_ages] or tables
    if len({layout.captions.get("location") for _, layout in tables} - {None}) > 1:
        for _, layout in tables:
            if "location" in layout.captions and not layout.has("location"):
                layout.constants["location"] = layout.captions["location"]
    # Sheets that are each of one sex, age, year or location are parts of one table.
    if len({tuple(layout.constants.items()) for _, layout in tables}) < len(tables):
        names = [quoted(sheet.name) for sheet, _ in tables]
        more = " and others" * (len(names) > 12)
        remedy = lines_to_add("Choose one in", source.input, "sheet: ...  # its name")
        raise InputError(
            source.place, f"the sheets {', '.join(names[:12])}{more} each hold a table", remedy
        )
    return tables


def _has_numbers(sheet: Sheet, layout: Layout) -> bool:
    return not layout.values or any(map(is_figure, layout.value_cells(sheet)))
