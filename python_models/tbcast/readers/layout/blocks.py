"""Headings such as `Males` or `2015`, each alone in its row above a block of the table."""

from bisect import bisect

from tbcast.readers.formats.sheet import Rows
from tbcast.readers.layout.draft import Draft
from tbcast.readers.layout.table import Layout
from tbcast.readers.spellings import is_year


def find_headings(draft: Draft) -> None:
    if not draft.layout.values:
        return
    words, first = draft.words, draft.sheet.rows[draft.layout.header.start][0]
    alone = {n: "".join(row) for n, row in draft.sheet.rows if sum(map(bool, row)) == 1}
    sexes = {n: text for n, text in alone.items() if words.meaning("sex", text)}
    totals = {n: text for n, text in alone.items() if words.says(text) == "total"}
    years = {n: text for n, text in alone.items() if is_year(text)}
    for role, found in (("sex", sexes and sexes | totals), ("year", len(years) > 1 and years)):
        if found and max(found) > first and role in draft.spec.columns and draft.lacks(role):
            draft.layout.headings[role] = found


def under_headings(rows: Rows, layout: Layout) -> Rows:
    """Turn the headings into columns, of the rows and of the layout."""
    for role, headings in layout.headings.items():
        layout.columns[role] = len(layout.headers)
        layout.headers.append("heading")
        starts = sorted(headings)
        labels = ["total" if role == "sex" else "", *(headings[number] for number in starts)]
        rows = [(n, [*cells, labels[bisect(starts, n)]]) for n, cells in rows if n not in headings]
    return rows
