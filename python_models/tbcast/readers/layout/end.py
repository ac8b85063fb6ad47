"""Where a table ends: its last row of data, above any notes."""

import re

from tbcast.readers.contract import InputError
from tbcast.readers.formats.sheet import CUT_SHORT, Rows, Sheet
from tbcast.readers.layout.table import Layout
from tbcast.readers.spellings import NUMBER
from tbcast.readers.vocabulary import Vocabulary


def data_rows(sheet: Sheet, layout: Layout, words: Vocabulary) -> Rows:
    """Give the rows under the header, without footnotes, comments and repeats of the header."""
    headers = [sheet.rows[i][1] for i in layout.header]
    rows = [row for row in sheet.rows[layout.header.stop :] if row[1] not in headers]
    while rows and _is_footnote(rows, layout, words):
        rows.pop()
    if sheet.last_row_is_short and rows and rows[-1] is sheet.rows[-1]:
        raise InputError(f"{sheet.place}, row {rows[-1][0]}", *CUT_SHORT)
    return [row for row in rows if not row[1][0].startswith("# ")]


def _is_footnote(rows: Rows, layout: Layout, words: Vocabulary) -> bool:
    """Judge the last row. A sum over all years counts too, since no year can check it."""
    cells = (rows[-1][1] + [""] * len(layout.headers))[: len(layout.headers)]
    if not any(cells):
        return True
    first, text = next((i, cell) for i, cell in enumerate(cells) if cell)
    when = [cells[layout.columns[name]] for name in ("year", "date") if name in layout.columns]
    if words.says(text) == "total":
        labels = {cells[i] for i in layout.columns.values()}
        return bool(when) and labels <= {"", text}
    has_number = any(NUMBER.fullmatch(cells[i]) for i in layout.values)
    has_labels = all(cells[i] for i in layout.columns.values())
    if NUMBER.fullmatch(text) or (has_number and has_labels):
        return False
    above = {
        row[first] for _, row in rows[-500:-1] if len(row) > first + 1 and any(row[first + 1 :])
    }
    if any(cell.startswith(text) for cell in above) and not _is_note(text):
        return False
    is_dated = any(re.search(r"\d", cell) and len(cell) < 20 for cell in when if cell != text)
    return (
        _is_note(text) or sum(map(bool, cells)) == 1 or not (has_number or has_labels or is_dated)
    )


def _is_note(text: str) -> bool:
    return bool(re.match(r"[#*※©†]|\d\)|[^:：\d]{1,20}[:：]", text))
