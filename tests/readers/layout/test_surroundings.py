"""Titles, names and the headings of blocks."""

from dataclasses import replace

import pytest
from grids import CASES, WORDS, draft, long_layout, sheet

from tbcast.readers.contract import InputError
from tbcast.readers.layout.blocks import find_headings, under_headings
from tbcast.readers.layout.surroundings import check_unit, take_from_names
from tbcast.readers.options import Options


def test_a_name_gives_only_the_roles_that_are_open():
    table = draft("year,age,cases", "2016,0-4,1")
    table.take("year", 0)
    take_from_names(table, "female_2015.csv")
    assert table.layout.constants == {"sex": "female"}


@pytest.mark.parametrize(("title", "seen"), [("In thousands", "a unit"), ("Rate", "rates")])
def test_a_title_can_call_for_a_unit(title, seen):
    grid = sheet(title, "year,age,cases", "2015,0-4,1.5")
    layout = replace(long_layout(), header=range(1, 2))
    with pytest.raises(InputError, match=f"suggests {seen}"):
        check_unit(grid, layout, CASES, Options(), WORDS)
    check_unit(grid, layout, CASES, Options(unit="1"), WORDS)


def test_headings_are_found():
    table = draft("year,age,cases", "Males", "2015,0-4,1", "Females", "2015,0-4,2")
    table.layout = long_layout()
    find_headings(table)
    assert table.layout.headings == {"sex": {2: "Males", 4: "Females"}}


def test_headings_become_a_column():
    layout = replace(long_layout(), headings={"sex": {2: "Males"}})
    rows = under_headings(sheet("2015,0-4,3", "Males", "2015,0-4,1").rows, layout)
    assert [cells[layout.columns["sex"]] for _, cells in rows] == ["total", "Males"]
