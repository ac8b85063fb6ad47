"""Rows that sum up the others, in a way that SQL could not tell from their labels."""

import re
from functools import cache

from tbcast.readers.formats.sheet import Rows
from tbcast.readers.layout.table import Layout
from tbcast.readers.spellings import is_age_summary
from tbcast.readers.vocabulary import Vocabulary


def without_summaries(rows: Rows, layout: Layout, words: Vocabulary) -> Rows:
    if (age := layout.columns.get("age")) is not None:
        is_summary = cache(is_age_summary)
        rows = _without_restated([row for row in rows if not is_summary(row[1][age])])
    return _without_unplaced_totals(rows, layout, words)


def _without_restated(rows: Rows) -> Rows:
    """After an empty row, a group of summary bands may give one of the finer bands again."""
    has_empty_row = rows and rows[-1][0] - rows[0][0] >= len(rows)
    if not has_empty_row:
        return rows
    groups: list[Rows] = []
    for row in rows:
        if not groups or row[0] > groups[-1][-1][0] + 1:
            groups.append([])
        groups[-1].append(row)
    seen: set[tuple[str, ...]] = set()
    kept: Rows = []
    for group in groups:
        new = [row for row in group if tuple(row[1]) not in seen]
        kept += new if len(new) == len(group) - 1 > 1 else group
        seen.update(tuple(cells) for _, cells in group)
    return kept


def _without_unplaced_totals(rows: Rows, layout: Layout, words: Vocabulary) -> Rows:
    """A total may leave its location or year empty. It must say nothing else, and exceed each
    of its parts, or it could be cases whose place is unknown."""
    when = [layout.columns[name] for name in ("year", "date") if name in layout.columns]
    keys = [layout.columns["location"]] if "location" in layout.columns else when
    labels = [i for i in layout.columns.values() if i not in when]
    if not keys:
        return rows

    def size(cells: list[str]) -> int:
        return sum(int(re.sub(r"\D", "", cells[i])[:15] or 0) for i in layout.values)

    def is_total(cells: list[str]) -> bool:
        if any(cells[i] for i in keys):
            return False
        if any(cells[i] and words.says(cells[i]) != "total" for i in labels):
            return False
        parts = [
            size(other)
            for _, other in rows
            if other[keys[0]] and all(cells[i] in ("", other[i]) for i in when)
        ]
        is_marked = any(cells[i] for i in labels) or not any(cells[i] for i in when)
        return bool(parts) and size(cells) >= (max(parts) if is_marked else sum(parts))

    return [row for row in rows if row[1][keys[0]] or not is_total(row[1])]
