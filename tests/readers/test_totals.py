"""The totals of `tbcast check` count a country beside its parts once."""

import pandas as pd
import pytest

from tbcast.commands.totals import _sum_of_the_others

TABLES = {
    "named": ({"National": [14], "A": [5], "B": [9]}, "National"),
    "many parts": ({"Aland": [1001]} | {part: [200] for part in "ABCDE"}, "Aland"),
    "exact each year": ({"Aland": [140, 170], "A": [50, 80], "B": [90, 90]}, "Aland"),
    "a sum by chance": ({"C": [300, 300], "A": [100, 100], "B": [200, 200]}, None),
    "no sum": ({"National Park": [10], "A": [5], "B": [9]}, None),
}


@pytest.mark.parametrize("case", TABLES)
def test_a_whole_is_told_from_a_large_place(case):
    columns, whole = TABLES[case]
    assert _sum_of_the_others(pd.DataFrame(columns)) == whole
