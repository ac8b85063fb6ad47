"""Several rows of header become one meaning for each column."""

from grids import WORDS
from tbcast.readers.layout.header import combined, header_cells
from tbcast.readers.options import Options


def test_a_label_above_several_columns_belongs_to_each():
    rows = [["year", "Male", ""], ["", "0-4", "5-9"]]
    assert header_cells(rows) == [["year"], ["Male", "0-4"], ["Male", "5-9"]]


def test_each_cell_adds_its_part():
    header = combined(["Cases 2015", "Male", "0-4"], Options(), WORDS)
    assert header.names == {"cases"}
    assert header.labels == {"year": "2015", "sex": "Male", "age": "0-4"}


def test_a_mapped_label_goes_before_a_guess():
    header = combined(["9-May"], Options(values={"age": {"9-May": "5-9"}}), WORDS)
    assert (header.labels, header.rest) == ({"age": "9-May"}, "")
