"""Which files are read, as what, and which are only named. All are simulated."""

import pytest

from landed import land_files
from tbcast.readers.contract import InputError
from tbcast.readers.discovery import find_sources
from tbcast.readers.unread import unread_files

CASES, PEOPLE = "year,cases\n2015,7\n", "year,population\n2015,700\n"
WHO = "iso3,iso_numeric,year,c_newinc,newrel_m014,newrel_m15plus\nNAM,516,2015,3,1,2\n"


def un(mid_period="2015.5", young=40):
    bands = {"0-14": young, "15+": 70}
    rows = (f"516,Namibia,2015,{mid_period},{age},{n},{n}\n" for age, n in bands.items())
    return "LocID,Location,Time,MidPeriod,AgeGrp,PopMale,PopFemale\n" + "".join(rows)


def test_every_file_that_is_not_read_is_named(tmp_path):
    named = ["_deaths.csv", "cases.json", "notes", "notifications.dta", "notifications.zip"]
    named += ["old/deaths.csv", "population/b.sav", "population/c.pdf"]
    quiet = ["notifications.csv", "population/a.csv", "inputs.yml", "README.md", ".DS_Store"]
    for name in (*named, *quiet, *(f"scans/{i}.png" for i in range(51))):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()
    found = dict(unread_files(tmp_path, find_sources(tmp_path, {}, {})))
    assert list(found) == [*named, "The folder scans"]
    assert "Another file is read as notifications" in found["notifications.zip"]


def test_renamed_files_of_who_and_the_un_fill_the_gaps(tmp_path):
    outcomes = "iso3,year,newrel_coh\nNAM,2015,3\n"
    files = {"a.csv": un(), "b.txt": WHO, "c.csv": outcomes, "d.csv": un("2015"), "e.csv": ""}
    landed = land_files(tmp_path, files)
    assert landed.files == [("notifications", "b.txt"), ("population_projection", "a.csv")]
    assert set(landed.rows("location")) == {("NAM",)}
    landed = land_files(tmp_path, {"notifications.csv": CASES, "population.csv": PEOPLE})
    assert [file for _, file in landed.files] == ["notifications.csv", "population.csv"]


JANUARY = {"WPP2024_Population1JanuaryByAge5GroupSex_Medium.csv": un(), "un.csv": un("2015")}


@pytest.mark.parametrize("name", JANUARY)
def test_the_uns_first_of_january_is_no_mid_year(tmp_path, name):
    assert land_files(tmp_path, {name: JANUARY[name]}).files == [("population_year_start", name)]
    with pytest.raises(InputError, match=r"1 January.*population_year_start"):
        land_files(tmp_path, {"inputs.yml": f"population: {{file: {name}}}"})


@pytest.mark.parametrize(
    "name", ["WPP2024_PopulationByAge_Percentage.csv", "un.csv", "population.csv"]
)
def test_the_uns_percentages_are_no_population(tmp_path, name):
    with pytest.raises(InputError, match="percentages, not of people"):
        land_files(tmp_path, {name: un(young=30)})


def test_the_uns_other_files_give_way_to_its_mid_year_population(tmp_path):
    usual = "WPP2024_PopulationByAge5GroupSex_Medium.csv"
    files = {usual: un(), usual.replace("Medium", "Percentage"): un(young=30), **JANUARY}
    assert land_files(tmp_path, files).files == [("population_projection", usual)]


DISTRICTS = "Province,District,Year,Cases\nN,Hill,2015,1\nN,Vale,2015,2\n"


def test_totals_are_kept_apart_by_a_place_that_every_input_has(tmp_path):
    people = "Name of unit,Year,Population\nHill,2015,100\nVale,2015,200\n"
    landed = land_files(tmp_path, {"notifications.csv": DISTRICTS, "population.csv": people})
    assert landed.rows("value", "location") == [
        *(("1", "Hill"), ("100", "Hill"), ("2", "Vale"), ("200", "Vale"))
    ]
    assert land_files(tmp_path, {"population.csv": PEOPLE}).rows("location") == [(None,)] * 3


def test_places_beside_ages_or_with_a_shared_name_are_summed(tmp_path):
    aged = "District,Year,Age,Cases\nHill,2015,0+,1\nVale,2015,0+,2\n"
    for text in (aged, DISTRICTS + "S,Hill,2015,5\n"):
        assert land_files(tmp_path, {"notifications.csv": text}).findings("summed_column")
