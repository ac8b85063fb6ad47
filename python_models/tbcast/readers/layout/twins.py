"""Columns that say the same thing twice, as a code and its label do."""

import re
from collections.abc import Hashable

from tbcast.readers.spellings import YEAR, is_age, plain
from tbcast.readers.vocabulary import Vocabulary


def clearest_twin(name: str, columns: dict[int, list[str]], words: Vocabulary) -> int | None:
    """Of columns that vary together and never disagree, give the one that is best understood."""
    filled = {i: cells for i, cells in columns.items() if any(cells)}
    rows = set(zip(*filled.values(), strict=True))
    if name not in ("sex", "age", "year") or any(len({*c}) < len(rows) for c in filled.values()):
        return None
    meanings = [[_meaning(name, cell, words) for cell in row] for row in rows]
    if not rows or any(len({*row} - {None}) > 1 for row in meanings):
        return None
    known = [sum(m is not None for m in column) for column in zip(*meanings, strict=True)]
    return list(filled)[known.index(max(known))] if max(known) else None


def _meaning(name: str, cell: str, words: Vocabulary) -> Hashable:
    if meaning := words.meaning(name, cell) or words.says(cell):
        return meaning
    if name == "age" and is_age(cell):
        return tuple(map(int, re.findall(r"\d+", cell)))
    return found[0] if name == "year" and (found := YEAR.search(plain(cell))) else None
