"""From a table's body to one row for each number."""

import duckdb
import pytest

from grids import CASES, WORDS, cells_query, long_layout, sheet
from tbcast.readers.contract import InputError
from tbcast.readers.layout.body import tidy_rows
from tbcast.readers.layout.cells import body_query
from tbcast.readers.layout.filters import Filters
from tbcast.readers.layout.table import Layout
from tbcast.readers.layout.unpivot import rows_query
from tbcast.readers.options import Options


def test_asides_go_and_merged_labels_are_filled():
    grid = sheet("year,age,cases", "2015,0-4,1", ",,(0.5)", ",5-9,2")
    rows = tidy_rows(grid, long_layout(), WORDS)
    assert rows == [(2, ["2015", "0-4", "1"]), (4, ["2015", "5-9", "2"])]


def test_a_row_that_is_too_long_is_refused():
    with pytest.raises(InputError, match="row 2: the row has more cells"):
        tidy_rows(sheet("year,age,cases", "2015,0-4,1,200"), long_layout(), WORDS)


def test_the_body_keeps_its_row_numbers(tmp_path):
    cursor, grid = duckdb.connect(), sheet("year,age,cases", "", "2015,0-4,1")
    query = body_query(cursor, grid, long_layout(), WORDS, tmp_path)
    assert cursor.sql(query).fetchall() == [(3, "2015", "0-4", "1")]


def test_a_filter_that_matches_nothing_is_refused():
    filters = Filters(cells_query("2015,0-4,1"), "grid", long_layout(), {"age": "5-9"})
    with pytest.raises(InputError, match='no row has "5-9"'):
        filters.check(duckdb.connect())


def test_columns_across_become_rows_that_can_be_filtered():
    ages = {i: {"age": age} for i, age in enumerate(["0-4", "5-9", "10-14"], 1)}
    layout = Layout(range(1), ["year", "0-4", "5-9", "10-14"], {"year": 0}, ages, "cases")
    rules = {"year": {"from": "2015"}, "age": {"not": "5-9"}}
    filters = Filters(cells_query("2014,1,2,3", "2015,4,5,6"), "grid", layout, rules)
    query = rows_query(1, CASES, layout, Options(), filters, WORDS)
    rows = duckdb.connect().sql(f"select year, age, value from ({query}) order by origin")
    assert rows.fetchall() == [("2015", "0-4", "4"), ("2015", "10-14", "6")]
