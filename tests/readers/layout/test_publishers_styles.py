"""Simulated files in the styles of statistical offices, each with 1 female and 3 males."""

import pytest

from grids import WORDS
from landed import land

STYLES = {
    "data that names columns": "Indicator,Period type,Period,Location,Sex,Value\n"
    "Cases aged 0-99,Year,2015,Land,female,1\nCases aged 0-99,Year,2015,Land,male,3\n",
    "codes beside labels": "SEX,Sex,TIME_PERIOD,Time period,OBS_VALUE\n"
    "2,Female,2015,,1\n1,Male,2015,,3\n",
    "sexes under an empty corner": ";31.12.2015;\n;weiblich;männlich\n0+;1;3\n",
    "years under sexes": "Umur,Kasus,,,\n"
    ",Perempuan,,Laki-Laki,\n,2015,2016,2015,2016\n0+,1,0,3,0\n",
    "a whole beside its parts": "Год,Все случаи,,Городские случаи,\n"
    ",жен,муж,жен,муж\n2015,1,3,1,2\n",
}


@pytest.mark.parametrize("style", STYLES)
def test_a_style_gives_its_cells(tmp_path, style):
    rows = land(tmp_path, STYLES[style]).rows("value", "sex")
    found = [(value, WORDS.meaning("sex", sex)) for value, sex in rows if value != "0"]
    assert found == [("1", "female"), ("3", "male")]


def test_a_kind_of_place_is_no_location(tmp_path):
    text = "Name,Geography,2015\nAland,Country,4\nHill,Town,1\nVale,Town,3\n"
    assert land(tmp_path, text).rows("location") == [("Aland",), ("Hill",), ("Vale",)]


def test_russian_is_read_in_windows_1251(tmp_path):
    text = "location,year,cases\nТверская область,2015,1\n".encode("cp1251")
    assert land(tmp_path, text).rows("location") == [("Тверская область",)]
