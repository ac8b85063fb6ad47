"""Publishers' layouts give their right totals and cells, or stop. None gives a wrong number."""

import csv
import json
import re
from contextlib import suppress

import pytest
from python_calamine import CalamineWorkbook

from dbt_runs import ROOT
from replay import BuildStoppedError
from tbcast.commands.totals import totals_by_year

_LAYOUTS = ROOT.parent / "shared/layouts"
CASES = sorted(str(path.parent.relative_to(_LAYOUTS)) for path in _LAYOUTS.glob("*/*/answer.json"))

# Totals cannot catch a swapped sex or a misread age. Each entry is a cell as it should be read, and
# the row and column of the file that hold its number.
CELLS = {
    "real/census_county": ("year == 2010 and sex == 'female' and age_start == 5", 4, "AGE59_FEM"),
    "real/census_state_xlsx": ("year == 2011 and sex == 'male' and age_end == 9", 8, 12),
    "real/eurostat_xlsx": ("year == 2015 and sex == 'female' and age_end == 15", 12, 3, 3),
    "real/statcan_table": ("year == 2022 and age_start == 5 and age_end == 9", 15, 3),
    "made_up/census_county": (
        "year == 2018 and age_start == 15 and age_end == 84",
        2,
        "AGE1584_FEM",
    ),
    "made_up/census_state_xlsx": ("year == 2019 and age_start == 5 and age_end == 64", 8, 7),
    "made_up/dhis2_pivot": (
        "location == 'North District' and sex == 'female' and age_end == 14",
        2,
        11,
    ),
    "made_up/eurostat_tsv": ("year == 2022 and location == 'XA' and age_start == 65", 5, 3),
    "made_up/eurostat_xlsx": ("year == 2022 and sex == 'female' and age_start == 15", 12, 3, 2),
    "made_up/nomis_population": ("location == 'South' and sex == 'male' and age_end == 1", 23, 3),
    "made_up/ons_imd": ("location == '2' and sex == 'female' and age_start == 4", 8, 7),
    "made_up/owid_population": ("year == 2021 and age_start == 0 and age_end == 14", 3, 6),
    "made_up/survstat_age": ("year == 2020 and age_start == 15 and age_end == 39", 4, 3),
    "made_up/tabnet_tb_age": ("year == 2021 and age_start == 80", 7, 6),
}


def number_in(case, row, column, sheet=1):
    """Read one cell of the file, counting from 1, with none of tbcast's code."""
    file = next(path for path in case.iterdir() if path.name != "answer.json")
    if file.suffix == ".xlsx":
        grid = CalamineWorkbook.from_path(file).get_sheet_by_index(sheet - 1).to_python(False)
    else:
        data = file.read_bytes()
        text = data.decode("utf-16" if data[:2] == b"\xff\xfe" else "latin-1")
        separator = next(mark for mark in ("\t", '";', ",") if mark in text)[-1]
        grid = list(csv.reader(text.splitlines(), delimiter=separator))
    place = grid[0].index(column) if isinstance(column, str) else column - 1
    return float(re.sub(r"[^\d.]", "", str(grid[row - 1][place])))


def read(replay, folder, case, settle):
    for file in case.iterdir():
        if file.name != "answer.json" and not (folder / file.name).exists():
            (folder / file.name).symlink_to(file)
    (folder / "inputs.yml").write_text(settle)
    build = replay(folder)
    build.build("int_tbcast__locations")
    return build


def totals(build):
    build.connection.execute("use tbcast.main_tbcast_work")
    (shown,) = totals_by_year(build.connection)
    return {year: round(total) for year, total in shown.by_year.items()}


@pytest.mark.parametrize("name", CASES or ["no cases"])
def test_a_case_gives_its_answer(replay, shared, tmp_path, name):
    case = shared / "layouts" / name
    answer = json.loads((case / "answer.json").read_text())
    settle = answer["inputs_yml"]
    if not answer["totals"]:
        for given in {settle, ""}:
            with pytest.raises(BuildStoppedError, match="rates"):
                read(replay, tmp_path, case, given)
        return
    build = read(replay, tmp_path, case, settle)
    assert totals(build) == answer["totals"]
    if name in CELLS:
        cell, *place = CELLS[name]
        assert number_in(case, *place) in set(build.table("int_tbcast__parts").query(cell).value)
    if settle:
        with suppress(BuildStoppedError):
            assert totals(read(replay, tmp_path, case, "")) == answer["totals"]
