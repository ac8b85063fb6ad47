"""Each input's totals by year, as `tbcast check` shows them."""

from collections.abc import Iterator
from typing import NamedTuple

import duckdb
import pandas as pd

from tbcast.readers.meanings import says

_ROUNDING = 0.002
_LARGER_THAN_CHANCE = 100
# With no help from a name, the locations needed to show that one sums so many levels of others.
_ENOUGH_FOR_LEVELS = {1: 6, 2: 30, 3: 30}
_BY_LOCATION = """
    select input, coalesce(year::varchar, 'all') as year, location,
        coalesce(sum(known_value), 0) as total
    from int_tbcast__parts
    anti join (from int_tbcast__locations where not is_selected) using (location)
    where not is_rate and (
        location in (select location from int_tbcast__locations)
        or (select bool_and(is_selected) from int_tbcast__locations) is not false
    )
    group by all"""
_STATED = """
    select year::varchar, max(value) from stg_tbcast__rows
    where input = ? and location = ? and sex = 'both' group by year"""


class Totals(NamedTuple):
    """`whole` is a location that holds all the others, and so stands for them."""

    input: str
    n_locations: int
    whole: str | None
    by_year: dict[str, float]


def totals_by_year(connection: duckdb.DuckDBPyConnection) -> Iterator[Totals]:
    for name, rows in connection.sql(_BY_LOCATION).df().groupby("input"):
        table = rows.set_index(["year", "location"]).total.unstack().sort_index()
        whole = _sum_of_the_others(table)
        totals = _without_subtotals(table).sum(axis=1)
        by_year = _as_stated(connection, name, table[whole]).fillna(totals) if whole else totals
        yield Totals(name, int(table.count(axis=1).max()), whole, by_year.to_dict())


def _as_stated(connection: duckdb.DuckDBPyConnection, name: str, sums: pd.Series) -> pd.Series:
    """Give the whole's own row of totals, where its parts miss that only by their rounding."""
    stated = pd.Series(dict(connection.execute(_STATED, [name, sums.name]).fetchall()), dtype=float)
    stated = stated.reindex(sums.index)
    return stated.where((stated / sums - 1).abs() <= _ROUNDING / 10, sums)


def _without_subtotals(table: pd.DataFrame) -> pd.DataFrame:
    parts = table.loc[:, [not says("subtotal", str(location)) for location in table]]
    return table if parts.empty else parts


def _sum_of_the_others(table: pd.DataFrame) -> str | None:
    largest = str(table.sum().idxmax())
    if largest not in table or len(table.columns) < 3:
        return None
    times = (table.drop(columns=largest).sum(axis=1, min_count=1) / table[largest]).dropna()
    is_named = says("nation", largest) or says("whole", largest)
    # Parts that change their shares from year to year do not sum to another place by chance.
    shares = table.div(table[largest], axis=0)
    is_exact = (times == 1).all() and table[largest].min() >= _LARGER_THAN_CHANCE
    if len(times) > 1 and is_exact and (shares.std() > _ROUNDING).any():
        return largest
    for levels, enough in _ENOUGH_FOR_LEVELS.items():
        is_sum = len(times) and ((times - levels).abs() <= _ROUNDING).all()
        if is_sum and (is_named or len(table.columns) >= enough):
            return largest
    return None
