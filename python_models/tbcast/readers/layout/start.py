"""Where a table starts: its header, among titles and notes."""

from collections.abc import Iterator
from itertools import pairwise

from tbcast.readers.formats.sheet import Sheet
from tbcast.readers.options import Options
from tbcast.readers.spellings import DATE, NUMBER, is_year
from tbcast.readers.vocabulary import Vocabulary

_MAX_TITLE_ROWS = 60
_MAX_HEADER_ROWS = 4


def candidate_headers(sheet: Sheet, options: Options, words: Vocabulary) -> Iterator[range]:
    """Give each run of rows that could be the header, from the top."""
    if sheet.has_typed_header:
        yield range(1)
        return
    rows = [cells for _, cells in sheet.rows]
    named = set(options.columns.values())
    for start, (number, cells) in enumerate(sheet.rows[:_MAX_TITLE_ROWS]):
        is_named = bool(named.intersection(cells))
        if options.header_row:
            if number != int(options.header_row):
                continue
        elif not is_named and not _could_start(cells, words):
            continue
        stop = start + 1
        while stop < min(len(rows), start + _MAX_HEADER_ROWS) and _continues(
            rows[start:stop], rows[stop], words
        ):
            stop += 1
        if stop - start > 1 or sum(map(bool, cells)) > 1:
            yield range(start, stop)


def _could_start(cells: list[str], words: Vocabulary) -> bool:
    filled = [cell for cell in cells if cell]
    if len(filled) == 1 and cells[0]:
        return False
    headers = [words.header(cell) for cell in filled]
    if any(header.exact for header in headers):
        return True
    has_hints = sum(bool(h.names) for h in headers) > 1 and 2 * len(filled) > len(cells)
    return _is_axis(cells) and (has_hints or any(header.is_known for header in headers))


def _is_axis(cells: list[str]) -> bool:
    """Say whether a row's numbers, if it has any, are years or ages and not counts."""
    numbers = [cell for cell in cells if NUMBER.fullmatch(cell)]
    if all(is_year(n) or (n.count(".") == 2 and DATE.fullmatch(n)) for n in numbers):
        return len(numbers) != 1 or not any(cells[: cells.index(numbers[0])])
    if len(numbers) == 1:  # a bare age among bands, such as 0 or 80
        return sum(any(map(str.isdigit, cell)) for cell in cells) > 3
    if not all(number.isdecimal() and int(number) <= 130 for number in numbers):
        return False
    ages = [int(number) for number in numbers]
    steps = [b - a for a, b in pairwise(ages) if b != ages[0]]
    has_bands = sum(any(map(str.isdigit, cell)) for cell in cells) > 2 * len(ages)
    return has_bands or (len(steps) > 1 and set(steps) <= {0, 1, 4, 5, 10} and any(steps))


def _continues(above: list[list[str]], cells: list[str], words: Vocabulary) -> bool:
    last = above[-1] + [""] * (len(cells) - len(above[-1]))
    used = [upper for upper, lower in zip(last, cells, strict=False) if upper or lower]
    if all(used) and len(set(used)) == len(used):
        return False  # every column has a name of its own already
    first = next(i for i, pair in enumerate(zip(last, cells, strict=False)) if any(pair))
    if cells[first] not in ("", last[first]) and not words.header(cells[first]).exact:
        return False
    headers = [words.header(cell) for cell in cells if cell]
    return _is_axis(cells) and sum(bool(h.names or h.labels) for h in headers) > 1
