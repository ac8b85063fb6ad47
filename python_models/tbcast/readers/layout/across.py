"""Columns of numbers whose headers are labels, as in a table with a column for each year."""

import re
from collections import defaultdict

from tbcast.readers.contract import InputError
from tbcast.readers.layout.draft import Draft
from tbcast.readers.layout.table import ACROSS, TIME_STEPS
from tbcast.readers.options import quoted
from tbcast.readers.spellings import key

_LABELS = ("location", *ACROSS, *TIME_STEPS, "date", "value", "index")


def find_across(draft: Draft, chosen: dict[str, str]) -> bool:
    """Find the columns of numbers whose headers are years, sexes, ages or months."""
    layout, spec, headers = draft.layout, draft.spec, draft.headers
    open_roles = [role for role in ACROSS if role in spec.columns and not layout.has(role)]
    measures: dict[str, list[int]] = defaultdict(list)
    for i in draft.free:
        if headers[i].labels or headers[i].names & set(spec.values):
            measures[_measure(draft, i, chosen)].append(i)
    labelled = [m for m, found in measures.items() if _roles(draft, found, open_roles)]
    columns = sorted(measures["own"] + measures[""])
    if not _roles(draft, columns, open_roles):
        unknown = [measure for measure in labelled if measure != "foreign"]
        if len(unknown) > 1:
            draft.only(spec.values[0], [measures[measure][0] for measure in unknown])
        columns = measures[unknown[0]] if unknown else []
    roles = _roles(draft, columns, open_roles)
    if not roles:
        return False
    seen: dict[tuple[str, ...], int] = {}
    for i in columns:
        draft.take(None, i)
        if labels := _all_labels(draft, i, roles):
            if (twin := seen.setdefault(tuple(labels.values()), i)) != i:
                problem = f"the columns {layout.shown(twin)} and {layout.shown(i)} hold the same"
                remedy = draft.lines("Leave one out in", f"ignore: [{layout.shown(i)}]")
                raise InputError(draft.sheet.place, f"{problem} {' and '.join(roles)}", remedy)
            layout.values[i] = labels
    names = frozenset().union(*(headers[i].names for i in columns)) & set(spec.values)
    layout.value_name = next(iter(chosen), min(names, default=spec.values[0]))
    _refuse_strays(draft, roles, min(columns))
    return True


def _measure(draft: Draft, column: int, chosen: dict[str, str]) -> str:
    header = draft.headers[column]
    for given in chosen.values():
        if any(key(given) in key(text) for text in draft.layout.headers):
            return "own" if key(given) in key(draft.layout.headers[column]) else "foreign"
    if any(draft.mentions(column, name) for name in draft.spec.values):
        return "own" if header.labels or header.exact else "foreign"
    return "foreign" if header.names - {*_LABELS, "scale"} else header.rest


def _roles(draft: Draft, columns: list[int], open_roles: list[str]) -> list[str]:
    labels = [draft.headers[i].labels for i in columns]
    is_needed = [role for role in open_roles if any(role in g for g in draft.spec.needs)]
    return [r for r in open_roles if sum(r in own for own in labels) > (r not in is_needed)]


def _all_labels(draft: Draft, column: int, roles: list[str]) -> dict[str, str] | None:
    """A role that a header leaves out is a total, as `Male` is beside `Male 0-4`."""
    own = draft.headers[column].labels
    if "year" in roles and "year" not in own:
        return None
    spare = iter([own.get("any", "total")])
    return {role: own.get(role) or next(spare, "total") for role in roles}


def _refuse_strays(draft: Draft, roles: list[str], first: int) -> None:
    role = roles[0]
    other_measures = {h.rest for h in draft.headers if h.rest and h.labels.keys() >= {*roles}}
    for i in draft.free:
        header, text = draft.headers[i], draft.layout.headers[i]
        is_other_measure = header.names - {*_LABELS} or header.rest in other_measures
        is_among = text and i >= first - bool(re.search(r"\d", text))
        if is_among and not is_other_measure and draft.is_numeric(i):
            raise InputError(
                draft.sheet.place,
                f"the column {quoted(text)} is no {role} that tbcast knows, unlike those "
                "beside it. A spreadsheet may have turned a band into a date",
                draft.lines(
                    "List it under `ignore`, or say what it means in",
                    "values:",
                    f"{role}:",
                    f"{quoted(draft.cells[i][-1])}: ...",
                ),
            )
