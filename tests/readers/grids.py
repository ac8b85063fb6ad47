"""Small grids, for trying one step of the layout alone."""

import csv
from pathlib import Path

from tbcast.readers.contract import INPUTS
from tbcast.readers.formats.sheet import Sheet
from tbcast.readers.layout.draft import Draft
from tbcast.readers.layout.table import Layout
from tbcast.readers.options import Options
from tbcast.readers.vocabulary import Vocabulary

_SEED = Path(__file__).parents[2] / "seeds" / "tbcast_label_aliases.csv"
CASES = INPUTS["notifications"]
WORDS = Vocabulary(
    (row["kind"], row["meaning"], label)
    for row in csv.DictReader(_SEED.read_text("utf-8").splitlines())
    for label in row["labels"].split("|")
)


def sheet(*lines, **facts):
    return Sheet("grid", list(enumerate(csv.reader(lines), 1)), **facts)


def draft(*lines, **options):
    """Give a table of cases whose first line is its header, before any step."""
    return Draft(sheet(*lines), range(1), CASES, Options(**options), WORDS)


def long_layout(*others):
    """Give the layout of `year,age,cases`, with any unused columns after those."""
    headers = ["year", "age", "cases", *others]
    unused = list(range(3, len(headers)))
    return Layout(range(1), headers, {"year": 0, "age": 1}, {2: {}}, "cases", others=unused)


def cells_query(*lines):
    rows = [(number, *cells) for number, cells in sheet(*lines).rows]
    names = ", ".join(f"c{i}" for i in range(len(rows[0]) - 1))
    return f"from (values {', '.join(map(str, rows))}) as grid(row_number, {names})"
