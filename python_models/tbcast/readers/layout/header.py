"""Several rows of header, combined into one meaning for each column."""

from tbcast.readers.layout.table import ACROSS
from tbcast.readers.options import Options
from tbcast.readers.vocabulary import Header, Vocabulary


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
