from unittest import mock

from landed import land
from tbcast.readers import source


def test_a_file_that_was_looked_into_is_not_opened_again(tmp_path):
    with mock.patch.object(source, "open_sheets", wraps=source.open_sheets) as opened:
        landed = land(tmp_path, "year,age,cases\n2015,0-14,1\n,15+,2\n2016,0-14,3\n,15+,4")
    assert landed.rows("year", "value") == [
        ("2015", "1"),
        ("2015", "2"),
        ("2016", "3"),
        ("2016", "4"),
    ]
    assert opened.call_count == 1
