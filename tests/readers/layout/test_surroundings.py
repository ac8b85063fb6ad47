"""Titles, names and the headings of blocks."""

from dataclasses import replace

import pytest

from grids import CASES, WORDS, draft, long_layout, sheet
from tbcast.readers.layout.blocks import find_headings, under_headings
from tbcast.readers.layout.draft import Draft
from tbcast.readers.layout.surroundings import take_from_names, take_from_titles
from tbcast.readers.options import Options


def test_a_name_gives_only_the_roles_that_are_open():
    table = draft("year,age,cases", "2016,0-4,1")
    table.take("year", 0)
    take_from_names(table, "female_2015.csv")
    assert table.layout.constants == {"sex": "female"}


@pytest.mark.parametrize(
    ("title", "expected"),
    [
        ("TB in women aged 15-49 in 2019", {"sex": "female", "age": "15-49", "year": "2019"}),
        ("Sex:,Males", {"sex": "Males"}),
        ("2020年 65歳以上の結核患者", {"age": "65歳以上", "year": "2020"}),
        ("TB in men and women from 2010 to 2019", {}),
        ("TB on the Isle of Man 2015-19", {}),
        ("Source: Hospital for Women 2020", {}),
        ("Extracted in 2024", {}),
    ],
)
def test_a_title_gives_what_the_table_lacks(title, expected):
    table = Draft(sheet(title, "location,cases", "A,1"), range(1, 2), CASES, Options(), WORDS)
    table.layout.values = {1: {}}
    take_from_titles(table)
    assert table.layout.constants == expected


def test_headings_are_found():
    table = draft("year,age,cases", "Males", "2015,0-4,1", "Females", "2015,0-4,2")
    table.layout = long_layout()
    find_headings(table)
    assert table.layout.headings == {"sex": {2: "Males", 4: "Females"}}


def test_headings_become_a_column():
    layout = replace(long_layout(), headings={"sex": {2: "Males"}})
    rows = under_headings(sheet("2015,0-4,3", "Males", "2015,0-4,1").rows, layout)
    assert [cells[layout.columns["sex"]] for _, cells in rows] == ["total", "Males"]
