"""Several rows of header, combined into one meaning for each column."""

import re

from tbcast.readers.layout.flags import is_figure
from tbcast.readers.layout.table import ACROSS
from tbcast.readers.options import Options
from tbcast.readers.vocabulary import Header, Vocabulary

_DIGITS_AFTER_A_WORD = re.compile(r"([A-Za-z]+_?)(\d{2,4})(?![\d+-]|_?plus|_\d)", re.IGNORECASE)


def header_cells(rows: list[list[str]]) -> list[list[str]]:
    """Give each column's header cells, top down. A label above several columns belongs to each."""
    width = max(map(len, rows))
    grid = [row + [""] * (width - len(row)) for row in rows]
    starts_group = [False] * width
    for level, row in enumerate(grid[:-1]):
        for i in range(width):
            starts_group[i] |= bool(row[i])
            if i and not starts_group[i] and any(lower[i] for lower in grid[level + 1 :]):
                row[i] = row[i - 1]
    return [list(dict.fromkeys(filter(None, column))) for column in zip(*grid, strict=True)]


def combined(cells: list[str], options: Options, words: Vocabulary) -> Header:
    """Read one column's header cells. A label that inputs.yml maps goes before a guess."""
    parts = [words.header(cell) for cell in cells]
    labels: dict[str, str] = {}
    for cell, part in zip(cells, parts, strict=True):
        own = {role: cell for role, known in options.values.items() if cell in known}
        labels |= {role: text for role, text in own.items() if role in ACROSS} or part.labels
    is_mapped = any(c in known for c in cells for known in options.values.values())
    return Header(
        parts[-1].exact if parts and not labels else None,
        frozenset().union(*(part.names for part in parts)),
        labels,
        "" if is_mapped else " ".join(part.rest for part in parts if part.rest),
    )


def with_bounds_apart(columns: list[list[str]]) -> list[list[str]]:
    """Write `AGE59` as `AGE5-9`, where headers such as `AGE1014` show that bounds run together."""
    found = {m for cells in columns for cell in cells for m in _DIGITS_AFTER_A_WORD.findall(cell)}
    bands = [
        word
        for word, digits in found
        if re.fullmatch(r"(?!19|20)\d[05]\d[49]", digits) and digits[:2] < digits[2:]
    ]

    def apart(match: re.Match[str]) -> str:
        word, digits = match.groups()
        first, last = digits[: len(digits) // 2], digits[len(digits) // 2 :]
        is_band = bands.count(word) > 1 and int(first) < int(last)
        return f"{word} {first}-{last}" if is_band else match[0]

    return [[_DIGITS_AFTER_A_WORD.sub(apart, cell) for cell in cells] for cells in columns]


def locations_above(rows: list[list[str]], words: Vocabulary) -> list[str]:
    """Give the labels of a row like `Geography, North, , South`. Its first cell names the row,
    and not the column, if another name stands under it."""
    for row in rows[:-1]:
        if words.column_name(row[0]) == "location" and not any(map(words.column_name, row[1:])):
            below = words.column_name(rows[-1][0]) or words.column_name(rows[-2][0])
            if below not in (None, "location"):
                return [cell for cell in row[1:] if cell]
    return []


def is_row_of_units(cells: list[str], words: Vocabulary) -> bool:
    """Say whether a row only has remarks such as `Persons` or `(years)`, and no label first."""
    remarks = [cell for cell in cells if not words.is_missing(cell)]
    starts_so = not cells[0] or cells[0][0] in "([" or words.header(cells[0]).exact == "variant"
    return (
        bool(remarks)
        and starts_so
        and not any(is_figure(cell) for cell in remarks)
        and all(words.header(cell).names or not words.header(cell).labels for cell in remarks)
        and all(changes_the_unit(cell, words) or not re.search(r"\d", cell) for cell in remarks)
    )


def changes_the_unit(remark: str, words: Vocabulary) -> bool:
    return bool(words.header(remark).names & {"scale", "rate"})
