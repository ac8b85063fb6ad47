"""The steps from claims to cases, as `tbcast check` prints them."""

from itertools import groupby

import duckdb

from tbcast.commands.text import say

_MOST_LOCATIONS = 10
_HEADINGS = ("year", "people", "no TB", "latent", "washout", "HIV", "no drug", "cases", "2 in 90 d")
_YEARS = """
    select location, coalesce(replace(any_value(year_left_out_because), '_', ' '), ''),
        [year, max(people_left_out + people_remaining)]
        || list(people_left_out order by step_number)
        || [min(people_remaining), max(strict_cases)]
    from int_tbcast__claims_steps
    group by location, year
    order by location, year"""


def say_steps(connection: duckdb.DuckDBPyConnection) -> None:
    years = connection.sql(_YEARS).fetchall()
    places = [(place, list(rows)) for place, rows in groupby(years, key=lambda row: row[0])]
    if places:
        say("\nFrom claims to cases: the people whom each step leaves out")
    for place, rows in places[:_MOST_LOCATIONS]:
        say(f"  {place}\n" + "".join(f"{heading:>10}" for heading in _HEADINGS))
        for _, reason, (year, *people) in rows:
            line = f"{year:>10}" + "".join(f"{number:>10,}" for number in people)
            say(f"{line}  not counted: {reason}" if reason else line)
    if len(places) > _MOST_LOCATIONS:
        say(f"  ... and {len(places) - _MOST_LOCATIONS} more, which --location shows")
