"""Rates, units and caveats, on simulated tables."""

import pytest

from landed import land
from tbcast.readers.contract import InputError


def wide(first, second):
    return f"age;2015;2016\n0-64;{first};{second}\n65+;{second};{first}\n"


WHOLE, FRACTIONAL = wide(12, 30), wide("1,42", "9,87")


@pytest.mark.parametrize(
    "text",
    [
        FRACTIONAL,
        wide("0.004", "0.120"),
        "Cases per 100 000\n" + WHOLE,
        "Tasa de incidencia\n" + WHOLE,
        WHOLE + "Unit: %\n",
        '"Cases, per 100,000"\n' + WHOLE,
        "year,age,metric,cases\n2015,0+,Rate,12000\n",
        "Cases and rates\n" + FRACTIONAL,
        "year,age,unit,value\n2015,0+,RT,12\n",
    ],
)
def test_rates_are_refused_until_called_numbers(tmp_path, text):
    with pytest.raises(InputError, match="rates"):
        land(tmp_path, text)
    assert land(tmp_path, text, settle="unit: 1").unit == 1


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("notifications", "Cases and rates per 100,000\n" + WHOLE),
        ("notifications", "Incidence\n" + wide("1.200", "12.345")),
        ("notifications", WHOLE + "Note: rates are per 100,000\n"),
        ("notifications", "Population in thousands\n" + WHOLE),
        ("notifications", "year,age,metric,val\n2015,0+,Number,93.70412\n"),
        ("notifications", "TB, with 100% of districts reporting\n" + WHOLE),
        ("tb_deaths", "単位：人，人口10万対\n" + WHOLE),
        ("population", FRACTIONAL),
        ("population", WHOLE + "Note: rounded to the nearest thousand\n"),
    ],
)
def test_counts_are_read_as_they_stand(tmp_path, name, text):
    assert land(tmp_path, text, name).unit == 1


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Population by age (thousands)\n" + WHOLE, 1000),
        ("Population in thousands by age\n" + WHOLE, 1000),
        ("Population (x 1 000)\n" + WHOLE, 1000),
        ("单位：万人\n" + WHOLE, 10_000),
        ("Population (10 000 persons)\n" + WHOLE, 10_000),
        (WHOLE + "Note: figures are in thousands\n", 1000),
        ("year,age,item,value\n2015,0+,人口【千人】,12\n", 1000),
        ("year,age,UNIT_MULT,value\n2015,0+,3,12\n", 1000),
        ("year,age,population ('000)\n2015,0+,12\n", 1000),
    ],
)
def test_a_stated_unit_is_applied(tmp_path, text, unit):
    assert land(tmp_path, text, "population").unit == unit


@pytest.mark.parametrize("title", ["In thousands\nUnit: millions", "Towns of 50 thousand or more"])
def test_a_doubtful_unit_is_asked_about(tmp_path, title):
    with pytest.raises(InputError, match="suggests a unit"):
        land(tmp_path, f"{title}\n{WHOLE}", "population")


@pytest.mark.parametrize(
    ("name", "check", "note", "innocent"),
    [
        ("tb_deaths", "other_disease", "Cause: COVID-19", "Cause: TB, with or without HIV"),
        ("population", "population_date", "Note: at 1 January", "Updated: 11 January"),
        ("tb_deaths", "hidden_rows", "Note: small counts are omitted", "Show suppressed: True"),
    ],
)
def test_a_note_can_warn(tmp_path, name, check, note, innocent):
    assert land(tmp_path, f"{WHOLE}{note}\n", name).findings(check)
    assert not land(tmp_path, f"{WHOLE}{innocent}\n", name).findings(check)


def test_deaths_of_all_causes_that_are_of_tuberculosis_alone_get_a_warning(tmp_path):
    assert land(tmp_path, "Deaths from tuberculosis\n" + WHOLE, "deaths").findings("one_cause")


def test_the_notes_of_a_large_file_are_read(tmp_path):
    rows = "".join(f"place {i},2015,0+,20\n" for i in range(2500))
    text = f"location,year,age,cases\n{rows}Note: suppressed rows are hidden\n"
    assert land(tmp_path, text).findings("hidden_rows")


def test_hidden_rows_are_missing_and_not_zero(replay, tmp_path):
    text = "year,age,cases\n2015,0-64,12\n2015,65+,30\n2016,65+,25\n"
    (tmp_path / "notifications.csv").write_text(text + "Note: rows with counts under 10 are hidden")
    parts = replay(tmp_path).table("int_tbcast__parts")
    assert parts[parts.value.isna()][["year", "age_start"]].values.tolist() == [[2016, 0]]
    assert parts.value.sum() == 67
