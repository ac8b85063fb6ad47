"""Which unused columns may be summed over."""

from dataclasses import replace

import duckdb
import pytest
from grids import CASES, WORDS, cells_query, long_layout

from tbcast.readers.contract import InputError
from tbcast.readers.layout.filters import Filters
from tbcast.readers.layout.summing import Summing


def check(counts, variants=(), **rules):
    layout = replace(long_layout("kind"), variants=list(variants))
    lines = [f"{year},0-4,{n},{kind}" for year in (2015, 2016) for kind, n in counts.items()]
    filters = Filters(cells_query(*lines), "grid", layout, rules)
    Summing(duckdb.connect(), "grid", CASES, layout, filters, WORDS).check()


def test_parts_are_summed():
    check({"north": 100, "south": 150, "west": 200})


def test_a_total_under_another_name_is_refused():
    with pytest.raises(InputError, match="are the sum of the other rows"):
        check({"north": 100, "south": 150, "nation": 250})


def test_measures_are_refused_until_a_filter_chooses():
    with pytest.raises(InputError, match="cannot be summed"):
        check({"Incidence": 9, "Deaths": 1}, variants=[3])
    check({"Incidence": 9, "Deaths": 1}, variants=[3], kind="Incidence")
