"""Files of any shape give the same numbers, or a message that names the cause."""

import gzip
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

import simulated
from replay import BuildStoppedError
from simulated import totals, write
from untidy import write_untidy

TIDY = (
    "year,sex,age,cases\n2015,female,0-64,1\n2015,female,65+,2\n2015,male,0-64,3\n2015,male,65+,4\n"
)
TIDY_CELLS = {("female", 0): 1, ("female", 65): 2, ("male", 0): 3, ("male", 65): 4}


@pytest.fixture
def read(replay, tmp_path):
    def read(files, settle=None):
        files = files if isinstance(files, dict) else {"notifications.csv": files}
        for name, data in (files | ({"inputs.yml": settle} if settle else {})).items():
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return replay(tmp_path).table("int_tbcast__parts")

    return read


def cells(rows):
    return rows.groupby(["sex", "age_start"]).value.sum().to_dict()


@pytest.mark.parametrize("seed", range(3))
def test_random_tables_read_back_the_same(replay, tmp_path, seed):
    rng, folder = np.random.default_rng(seed), tmp_path / "notifications"
    folder.mkdir()
    written = [write_untidy(folder, f"t{i}", rng) for i in range(50)]
    rows = replay(tmp_path).table("int_tbcast__parts")
    found = rows.set_index(["location", "year", "sex", "age_start"]).value
    for truth, choices in written:
        assert found.reindex(truth.index).to_dict() == truth.to_dict(), choices
    assert len(found) == sum(len(truth) for truth, _ in written)


SHAPES = {
    "headings": "year,age,cases\nFemales\n2015,0-64,1\n2015,65+,2\nMales\n2015,0-64,3\n2015,65+,4",
    "spaces": "Simulated, 2015\n\n  Year  Age  Female  Male  Total\n"
    " 2015 0-64  1  3  4\n 2015 65+  2  4  6\n",
    "a title that names columns": "Simulated cases\tLast changed: 01 Feb 2024; age in years\n\n"
    "  Year  Age  Female  Male\n 2015 0-64  1  3\n 2015 65+  2  4\n",
    "dates across": "Simulated;;;\n;;30.06.2015;30.06.2016\nweiblich;unter 65 Jahre;1;0\n"
    "weiblich;65 Jahre und mehr;1;1\nmännlich;unter 65 Jahre;3;0\nmännlich;65 Jahre und mehr;4;0\n",
    "labels beside their codes": "Year,Sex,Wide Age Groups,Wide Age Groups Code,Cases\n"
    "2015,F,0-64 years,a,1\n2015,F,65+ years,b,2\n2015,M,0-64 years,a,3\n2015,M,65+ years,b,4\n",
    "eras across": "性別,年齢,平成30年,令和元年\n"
    "女,0-64,1,0\n女,65+,1,1\n男,0-64,0,3\n男,65+,2,2\n",
    "quarters across": "year,sex,age,Q1,Q2\n2015,F,0-64,1,0\n"
    "2015,F,65+,1,1\n2015,M,0-64,3,0\n2015,M,65+,2,2",
    "years and quarters across": "sex,age,2015Q4,2016Q1\n"
    "F,0-64,1,0\nF,65+,1,1\nM,0-64,3,0\nM,65+,2,2",
    "headings above headers": "Females\nage,2015\n0-64,1\n65+,2\n\n"
    "Males\nage,2015\n0-64,3\n65+,4\n",
    "a block a year": "2015\nage,female,male\n0-64,1,1\n65+,0,4\n"
    "2016\nage,female,male\n0-64,0,2\n65+,2,0\n",
    "totals marked in notes": "Notes,Year,Sex,Age,Cases\n,2015,F,0-64,1\n,2015,F,65+,2\n"
    "Total,2015,F,,3\n,2015,M,0-64,3\n,2015,M,65+,4\nTotal,2015,M,,7\n",
    "words around the ages": "Code,Year,Sex,Cases - TB - Age: 0-64 years,Cases - TB - Age: 65+\n"
    "PER,2015,F,1,2\nPER,2015,M,3,4\n",
    "a Chinese rate beside": "年份,年龄,男发病数,女发病数,发病率(1/10万)\n"
    "2015年,0-64,3,1,5.5\n2015年,65+,4,2,7.5\n",
    "numbers beside percentages": "Year,Age,Male,,Female,\n,,No.,%,No.,%\n"
    "2015,0-64,3,42.9,1,33.3\n2015,65+,4,57.1,2,66.7\n",
    "a corner that names the top": "Year,2015,2016\nMale\n0-64,3,0\n65+,2,2\n"
    "Female\n0-64,1,0\n65+,0,2\n",
    "short years": TIDY.replace("year", "date").replace("2015", "01-Feb-15"),
    "declared separator": "sep=;\n" + TIDY.replace(",", ";"),
    "grand total": TIDY + "Total,,,10\n",
    "repeated header": TIDY.replace("2015,male,0", "year,sex,age,cases\n2015,male,0"),
    "a rate beside": "year,age,male cases,female cases,male rate\n"
    "2015,0-64,3,1,.5\n2015,65+,4,2,.7\n",
    "sex in each header": "Year,F_0_64,F_65+,M_0_64,M_65+\n2015,1,2,3,4\n",
    "typed spaces": TIDY.replace(",", " , ").replace("65+", '"65+"'),
    "months across": "year,sex,age,Jan,Feb\n2015,F,0-64,1,0\n"
    "2015,F,65+,1,1\n2015,M,0-64,3,0\n2015,M,65+,2,2",
    "an index": ",year,sex,age,cases\n0,2015,F,0-64,1\n"
    "1,2015,F,65+,2\n2,2015,M,0-64,3\n3,2015,M,65+,4",
}


@pytest.mark.parametrize("shape", SHAPES)
def test_other_shapes(read, shape):
    assert cells(read(SHAPES[shape])) == TIDY_CELLS


def test_sheets_named_for_a_sex_are_stacked(replay, tmp_path):
    with pd.ExcelWriter(tmp_path / "Notifications.XLSX", engine="openpyxl") as book:
        for sex, counts in (("Females", [1, 2]), ("Males", [3, 4])):
            table = pd.DataFrame({"age": ["0-64", "65+"], 2015: counts})
            table.to_excel(book, sheet_name=sex, index=False, startrow=2, startcol=1)
    assert cells(replay(tmp_path).table("int_tbcast__parts")) == TIDY_CELLS


def test_a_blank_sex_is_unknown_and_no_merged_label(read):
    rows = read(
        "year,age,sex,cases\n"
        + "".join(f"2015,{a},F,1\n2015,{a},M,2\n2015,{a},,5\n" for a in ("0-64", "65+"))
    )
    assert rows.groupby("sex").value.sum().to_dict() == {"female": 2, "male": 4, "unknown": 10}


AMBIGUITIES = {
    "sex": (
        TIDY.replace("female", "2").replace("male", "1"),
        "values: {sex: {1: male, 2: female}}",
    ),
    "date_order": (
        TIDY.replace("year", "date").replace("2015", "01/02/2015"),
        "date_order: day_first",
    ),
    "day or the month": (
        TIDY.replace("year", "date").replace("2015", "25/02/15"),
        "date_order: day_first",
    ),
    "spreadsheet": (TIDY.replace("0-64", "9-May"), "values: {age: {9-May: 0-64}}"),
    "ignore": ("year,sex,0-64,65+,Median\n2015,F,1,2,70\n2015,M,3,4,71\n", "ignore: Median"),
    "unit": ("In thousands\n" + TIDY, "unit: 1"),
    "filters": (
        "scenario," + TIDY.replace("\n2", "\nlow,2") + "high,2015,male,65+,9\n",
        "filters: {scenario: {not: high}}",
    ),
    "columns": (TIDY.replace("cases", "tally"), "columns: {cases: tally}"),
}


@pytest.mark.parametrize("case", AMBIGUITIES)
def test_an_ambiguity_is_asked_about_and_then_settled(read, case):
    text, settle = AMBIGUITIES[case]
    with pytest.raises(BuildStoppedError, match=f"(?s)(?=.*{case}).*inputs.yml:\nnotifications:"):
        read(text)
    assert cells(read(text, f"notifications: {{{settle}}}")) == TIDY_CELLS


def test_a_total_under_another_name_is_not_added_to_its_parts(read):
    def table(*counts):
        rows = (
            f"{form},2015,F,{age},{count}\n"
            for age in ("0-64", "65+")
            for form, count in zip(("Notified", "Lung", "Other"), counts, strict=True)
        )
        return "form,year,sex,age,cases\n" + "".join(rows)

    with pytest.raises(BuildStoppedError, match=r'(?s)sum of the other.*"form": "Notified"'):
        read(table('"1,000"', 700, 300))
    assert read(table(900, 700, 300)).value.sum() == 3800
    settle = "notifications: {filters: {form: Notified}}"
    assert read(table(1000, 700, 300), settle).value.sum() == 2000


def test_infants_ages_are_not_read_as_years(read):
    ages = [(9, "months"), (20, "D"), (70, "Months"), (9, "years"), (30, ""), ("", "years")]
    for header, separator in (("age,age unit", ","), ("age", " ")):
        rows = "".join(f"{i},2015,{age}{separator}{unit}\n" for i, (age, unit) in enumerate(ages))
        found = read(f"case_id,year,{header}\n{rows}").groupby("age_start").value.sum()
        assert found.to_dict() == {0: 2, 5: 2, 30: 1, 999: 1}
    coded = "case_id,year,age,age unit\n1,2015,9,12\n"
    with pytest.raises(BuildStoppedError, match='row 2, column "age": this is no age'):
        read(coded)
    assert list(read(coded, "notifications: {values: {age_unit: {12: months}}}").age_start) == [0]


def test_decimal_marks(read):
    people = "year;age;population\n2015;0-64;1.234\n2015;65+;2.500\n"
    with pytest.raises(BuildStoppedError, match="thousands or decimals"):
        read({"population.csv": people})
    assert list(read({"population.csv": people + "2016;0+;1.000,5"}).value) == [1234, 2500, 1000.5]
    pasted = 'population:\n  decimal_mark: "."\npopulation:\n  unit: 1000\n'
    assert list(read({"population.csv": people}, pasted).value) == [1234, 2500]


def test_files_with_their_own_constants(read):
    files = {"a.csv": TIDY, "b.csv": TIDY}
    settle = "notifications:\n" + "".join(
        f"  - {{file: {file}, constants: {{location: {name}}}}}\n"
        for file, name in (("a.csv", "007"), ("b.csv", "NO"))
    )
    assert read(files, settle).groupby("location").value.sum().to_dict() == {"007": 10, "NO": 10}


REFUSED = {
    "web page": ("<!DOCTYPE html><html>Sign in</html>", r"notifications\.csv: this is a web page"),
    "empty": ("", r"notifications\.csv: the file is empty"),
    "no rows": ("year,sex,age,cases\n", "a header but no rows"),
    "cut row": (TIDY + "2016,fem", "row 6: the last row stops short"),
    "cut year": (TIDY + "20", "row 6: the last row stops short"),
    "cut quote": (TIDY + '2016,"fem', "row 6: a quotation mark"),
    "cut gzip": (gzip.compress(TIDY.encode())[:-12], "gzip file is truncated"),
    "cut workbook": (b"PK\x03\x04" + bytes(50), "workbook is truncated"),
    "cut Parquet": (b"PAR1" + bytes(50), "Parquet file is truncated"),
    "bare separator": (TIDY + "2016,male,65+,1,234\n", "row 6: the row has more cells"),
    "a fifth quarter": ("year,quarter,age,cases\n2015,5,0+,1\n", '"5": this is no quarter'),
    "people by quarter": (
        {"population.csv": "year,quarter,age,population\n2015,1,0+,90\n2015,2,0+,91\n"},
        "several dates of one year",
    ),
    "too wide": ("year," * 6000 + "\n", "the limit is 5,000"),
    "rates": (TIDY.replace("cases", "cases per 100000"), '"cases" is missing'),
    "rates in brackets": (TIDY.replace("cases", "cases (per 100 000)"), '"cases" is missing'),
    "Chinese rates": ({"tb_deaths.csv": TIDY.replace("cases", "死亡率")}, '"deaths" is missing'),
    "a title of rates": ("Rate per 100 000\nyear,age,F,M\n2015,0+,3.5,4.2\n", "suggests rates"),
    "two files": (
        {"notifications.csv": TIDY, "notifications.txt": TIDY},
        r"notifications\.csv and notifications\.txt",
    ),
    "a file twice": (
        {"notifications/a.csv": TIDY, "notifications/b.csv": TIDY},
        r"already in row 2 of notifications/a\.csv",
    ),
    "a typo": ({"inputs.yml": "notifications: {colums: {}}"}, "Did you mean columns"),
    "no YAML": ({"inputs.yml": "notifications: ["}, "not valid YAML"),
    "a filter that finds nothing": (
        {"notifications.csv": TIDY, "inputs.yml": "notifications: {filters: {sex: men}}"},
        'no row has "men"',
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_bad_file_is_refused_with_its_cause(read, case):
    files, message = REFUSED[case]
    with pytest.raises(BuildStoppedError, match=message):
        read(files)


def test_oversized_workbooks_are_refused_unread(replay, tmp_path, monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "year", 1
    book.save(tmp_path / "notifications.xlsx")
    with pytest.raises(BuildStoppedError, match="spans 1,048,576 rows by 16,384 columns"):
        replay(tmp_path).mart("incidence")
    monkeypatch.setattr("tbcast.readers.formats.workbook.MAX_WORKBOOK_BYTES", 10**6)
    with zipfile.ZipFile(tmp_path / "notifications.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(3 * 10**6))
    with pytest.raises(BuildStoppedError, match="unpacks to 3 MB, and the limit is 1 MB"):
        replay(tmp_path).mart("incidence")


def test_names_stay_text(read):
    odd = "x'); drop table t; -- {{ 1 }} \\"
    text = f'"{odd}",location,' + TIDY.replace("\n2", f'\na,"{odd}",2')
    settle = 'notifications: {values: {sex: {"it\'s": male}}}'
    assert set(read({f"notifications/{odd[:5]}*[1].csv": text}, settle).location) == {odd}


def test_missing_inputs_and_stray_files_are_named(replay, tmp_path):
    tables = simulated.inputs()
    write(tmp_path, {"notifications": tables["notifications"], "populaton": tables["population"]})
    with pytest.raises(BuildStoppedError, match="The input population is missing"):
        replay(tmp_path).mart("incidence")
    assert replay(write(tmp_path, tables)).findings("unused_file") == ["populaton.csv is not read."]


def test_what_would_mislead_a_forecast_is_flagged(replay, tmp_path):
    tables = simulated.inputs(["plain", "jump", "unit", "break"])
    cases, people, ahead = tables.values()
    cases.loc[cases.eval("location == 'jump' and year < 2013"), "cases"] //= 3
    for table in (people, ahead):
        table.loc[table.location == "unit", "population"] //= 1000
    ahead.loc[ahead.location == "break", "population"] += 6000
    found = replay(write(tmp_path, tables)).table("int_tbcast__findings_on_trends")
    assert set(zip(found.location, found.check_name, strict=True)) - {
        ("unit", "population_break")
    } == {
        ("jump", "jump"),
        ("unit", "implausible_rate"),
        ("break", "population_break"),
    }


WHO_HEADER = "country,iso2,iso3,iso_numeric,year,c_newinc,new_sp_m65," + ",".join(
    f"newrel_{sex}{band}" for sex in "mf" for band in ("04", "514", "014", "1524", "65", "15plus")
)


def test_simulated_who_and_un_files_join_by_numeric_code(replay, tmp_path):
    who = [
        "Namibia,NA,NAM,516,2012,90,90,,,,,,,,,,,,",
        "Namibia,NA,NAM,516,2013,36,,1,2,3,4,5,9,,6,6,8,10,18",
        "Namibia,NA,NAM,516,2014,36,,1,2,3,4,5,,1,5,6,8,9,",
        "Niue,NU,NIU,570,2013,1,,,,,1,,,,,,,,",
    ]
    (tmp_path / "TB_notifications_2026.csv").write_text("\n".join([WHO_HEADER, *who]))
    bands = [f"{age}-{age + 4}" for age in range(0, 100, 5)] + ["100+"]
    un = [
        f"{code},{name},{variant},{year},{band},1.5,2.5"
        for code, name in ((516, "Namibia"), (900, "World"))
        for variant in ("Medium", "High")
        for year in (2013, 2014)
        for band in bands
    ]
    header = "LocID,Location,Variant,Time,AgeGrp,PopMale,PopFemale"
    (tmp_path / "WPP2019_PopulationByAgeSex.csv").write_text("\n".join([header, *un]))
    build = replay(tmp_path, locations=["namibia", "NIU"])
    rows = build.mart("incidence")
    first = totals(rows).iloc[0]
    assert (first.location, first.year, first.cases, first.population) == ("NAM", 2013, 36, 84_000)
    # In 2014 a case is unaccounted for, so the blanks are missing and not zero.
    assert list(rows.query("sex == 'male' and age_group == '25-34'").cases.fillna(-1)) == [0, -1]
    assert "no population" in build.mart("fit_status").query("location == 'NIU'").reason.iloc[0]
