"""Read the marts to export, and the notes that go with them."""

from importlib.resources import files
from typing import Any

from tbcast._marts import Marts, lacks_mart

_ORDER = {"outlook": "location, year", "counts": "location, year, sex, age_start, age_group"}
_HOW_TO_READ = [
    "outlook has one row for each location and year. Read it without summing: it includes groups.",
    "counts has each person once, so any sum of it is right. A rate is 100,000 times the sum of "
    "cases over the sum of population.",
    "An empty cell is unknown, not zero. Rates are per 100,000, and reductions are fractions.",
]
_UNPROTECTED = "It holds counts however small, so it is only for those who may see them."
_PROTECTED = (
    "Observed counts from 1 to 7 are left empty, and the others are rounded to the nearest 5. Each "
    "total is rounded on its own, so sums of counts fall short of the totals in outlook. Observed "
    "rates and reductions come from the rounded counts; observed DALYs and bounds are left out."
)


def read_tables(marts: Marts, *, protect: bool) -> dict[str, Any]:
    """Give a DuckDB relation for each mart."""
    if missing := {*_ORDER, "settings"} - set(marts):
        raise lacks_mart(min(missing))
    connection = marts.settings.get_backend().con
    for name in (*_ORDER, "settings"):
        connection.execute(f"create or replace temporary view {name} as {marts[name].compile()}")
    if protect:
        connection.execute(files("tbcast.export").joinpath("protected.sql").read_text("utf-8"))
    prefix = "protected_" * protect
    return {name: connection.sql(f"from {prefix}{name}").order(by) for name, by in _ORDER.items()}


def notes(marts: Marts, *, protect: bool) -> list[str]:
    (settings,) = marts.settings.to_pyarrow().to_pylist()
    return [
        *["These figures are simulated, and describe no real place."] * settings["is_simulated"],
        f"Made with tbcast {settings['version']}. Forecasts are by {settings['headline_method']}, "
        f"bounds are of {100 * settings['interval_level']:g}% intervals, and reductions are from "
        f"{settings['baseline_year']}.",
        *_HOW_TO_READ,
        _PROTECTED if protect else _UNPROTECTED,
    ]


def column_notes(marts: Marts) -> list[tuple[str, str, str]]:
    """Give each sheet's columns with their comments, which a published copy has."""
    query = """select table_name[9:], column_name, comment from duckdb_columns()
        where list_contains(?, table_name[9:]) and comment is not null
        order by table_name desc, column_index"""
    return marts.settings.get_backend().con.execute(query, [list(_ORDER)]).fetchall()
