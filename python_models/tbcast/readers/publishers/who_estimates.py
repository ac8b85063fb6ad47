"""WHO's estimates of the burden of TB, in the file TB_burden_countries."""

from tbcast.readers.formats.sheet import Sheet
from tbcast.readers.layout.table import Layout

_HEADERS = {
    "location": "iso3",
    "location_name": "country",
    "year": "year",
    "cases": "e_inc_num",
    "cases_lower": "e_inc_num_lo",
    "cases_upper": "e_inc_num_hi",
    "population": "e_pop_num",
}


def is_who_estimates(sheet: Sheet) -> bool:
    return bool(sheet.rows) and set(sheet.rows[0][1]) >= {"iso3", "year", "e_inc_num"}


def who_layout(sheet: Sheet) -> Layout:
    headers = list(sheet.rows[0][1])
    columns = {name: headers.index(own) for name, own in _HEADERS.items() if own in headers}
    return Layout(range(1), headers, columns)
