"""Whether a table with no count and no `case_id` has one row for each case."""

import re

from tbcast.readers.layout.draft import Draft
from tbcast.readers.spellings import NUMBER, is_year

_DAY = re.compile(r"(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/. ]\w{1,3}[-/. ]\d\d(\d\d)?)([ T].*)?")


def lists_cases(draft: Draft) -> bool:
    """Ask for signs that only people's rows have, since a table of counts whose count is
    unknown or absent must not pass."""
    layout = draft.layout
    dated = [i for i in range(len(draft.headers)) if _holds_days(draft, i)]
    ages = draft.content(layout.columns["age"]) if "age" in layout.columns else []
    has_exact_ages = 2 * sum(bool(NUMBER.fullmatch(age)) for age in ages) > len(ages) > 1
    has_births = "birth_date" in layout.columns
    if layout.columns.get("birth_date") in dated or (
        has_exact_ages and len(dated) + has_births > 1
    ):
        return not any("value" in draft.headers[i].names for i in possible_counts(draft))
    if possible_counts(draft):
        return False
    return (bool(dated) and (has_exact_ages or has_births)) or _has_chance_repeats(draft)


def possible_counts(draft: Draft) -> list[int]:
    return [
        i
        for i in draft.free
        if draft.is_numeric(i)
        and not _numbers_the_rows(draft, i)
        and not all(is_year(cell) or _DAY.fullmatch(cell) for cell in draft.content(i))
    ]


def _holds_days(draft: Draft, column: int) -> bool:
    """The first or last days of months and years stand for periods, and are not days."""
    days = [cell for cell in draft.content(column) if _DAY.fullmatch(cell)]
    inner = {n for day in days for n in re.findall(r"\d+", day[:10]) if 12 < int(n) < 28}
    return 2 * len(days) > len(draft.content(column)) and len(inner) > 1


def _numbers_the_rows(draft: Draft, column: int) -> bool:
    cells = draft.content(column)
    if len(cells) < len(draft.rows):
        return False
    if all(map(str.isdecimal, cells)):
        is_running = max(map(int, cells)) - min(map(int, cells)) == len(cells) - 1 > 8
        return is_running or "person_id" in draft.headers[column].names
    return all(re.fullmatch(r"[A-Za-z]+[-/\d]*\d", cell) for cell in cells)


def _has_chance_repeats(draft: Draft) -> bool:
    """People are alike by chance, some more often than others. A table's rows never are."""
    ids = {i for i in draft.free if _numbers_the_rows(draft, i)}
    times: dict[tuple[str, ...], int] = {}
    for row in draft.rows:
        alike = tuple(cell for i, cell in enumerate(row) if i not in ids)
        times[alike] = times.get(alike, 0) + 1
    return len(set(times.values())) > 2
