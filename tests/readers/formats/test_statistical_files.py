"""Stata, SPSS and dBase files. All are simulated."""

import struct
from datetime import date

import pandas as pd
import pyreadstat
import pytest

from landed import land_files
from tbcast.readers.contract import InputError

PEOPLE = pd.DataFrame(
    {
        "case_id": [1, 2, 3],
        "date": pd.to_datetime(["2015-01-14", "2015-03-17", "2016-12-21"]),
        "v3": [2, 1, 2],
        "age": [30, 999, None],
    }
)
LABELS = {"v3": {1: "Male", 2: "Female"}, "age": {999: "Unknown"}}


def write_stata(path, version=118):
    about = {"value_labels": LABELS, "variable_labels": {"v3": "Sex"}, "version": version}
    PEOPLE.to_stata(path, write_index=False, convert_dates={"date": "td"}, **about)


def write_spss(path, **how):
    about = {"variable_value_labels": LABELS, "column_labels": {"v3": "Sex"}}
    pyreadstat.write_sav(PEOPLE, path, **about, **how)


WRITERS = {
    "dta": write_stata,
    "DTA": lambda path: write_stata(path, 114),
    "sav": write_spss,
    "zsav": lambda path: write_spss(path, compress=True),
}


@pytest.mark.parametrize("ending", WRITERS)
@pytest.mark.parametrize("rows_a_batch", [1, 2, 9])
def test_labels_and_dates_are_read(tmp_path, monkeypatch, ending, rows_a_batch):
    monkeypatch.setattr("tbcast.readers.formats.labelled.CELLS_A_BATCH", 4 * rows_a_batch)
    WRITERS[ending](tmp_path / f"notifications.{ending}")
    assert land_files(tmp_path).rows("date", "sex", "age") == [
        ("2015-01-14", "Female", "30"),
        ("2015-03-17", "Male", "Unknown"),
        ("2016-12-21", "Female", ""),
    ]


@pytest.mark.parametrize("ending", WRITERS)
def test_a_cut_file_is_refused(tmp_path, ending):
    WRITERS[ending](path := tmp_path / f"notifications.{ending}")
    whole = path.read_bytes()
    # Stata before version 13 has no mark at its end, which holds the labels.
    for size in (len(whole) // 2, len(whole) - (160 if ending == "DTA" else 30)):
        with pytest.raises(InputError, match="truncated or damaged"):
            land_files(tmp_path, {path.name: whole[:size]})


def test_statas_months_are_not_taken_for_days(tmp_path):
    table = pd.DataFrame({"date": pd.to_datetime(["2015-12-01"]), "cases": [4]})
    table.to_stata(tmp_path / "notifications.dta", write_index=False, convert_dates={"date": "tm"})
    assert land_files(tmp_path).rows("date", "value") == [("2015-12", "4")]


def test_a_variables_label_gives_its_unit(tmp_path):
    table = pd.DataFrame({"year": [2015], "pop": [1.234]})
    labels = {"pop": "in thousands"}
    table.to_stata(tmp_path / "population.dta", write_index=False, variable_labels=labels)
    landed = land_files(tmp_path)
    assert (landed.unit, landed.rows("value")) == (1000, [("1.2340",)])


def dbase(place, encoding, code_page):
    """Write version III by its specification: two rows, and between them a deleted one."""
    fields = [(b"LOCATION", b"C", 20), (b"DATE", b"D", 8), (b"CASES", b"N", 4)]
    header = struct.pack("<4BI2H17xB2x", 3, 124, 1, 1, 3, 33 + 32 * len(fields), 33, code_page)
    header += b"".join(struct.pack("<11sc4xB15x", *field) for field in fields) + b"\r"
    name = place.encode(encoding).ljust(20)
    rows = (b" %b20150114   7", b"*%b20150115  99", b" %b20160114    ")
    return header + b"".join(row % name for row in rows) + b"\x1a"


@pytest.mark.parametrize(
    ("place", "encoding", "code_page"),
    [("São Paulo", "cp1252", 0), ("Тверь", "cp866", 0x65), ("成都", "utf-8", 0x57)],
)
def test_dbase_is_read_in_its_encoding_without_deleted_rows(tmp_path, place, encoding, code_page):
    landed = land_files(tmp_path, {"notifications.dbf": dbase(place, encoding, code_page)})
    assert landed.rows("location", "date", "value") == [
        (place, str(date(2015, 1, 14)), "7"),
        (place, str(date(2016, 1, 14)), ""),
    ]


def test_dbase_that_lacks_rows_is_refused(tmp_path):
    with pytest.raises(InputError, match="too short for the 3 rows"):
        land_files(tmp_path, {"notifications.dbf": dbase("North", "ascii", 0)[:-34]})
