"""Faults in the planning inputs, and notifications beside estimates."""

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from replay import BuildStoppedError
from simulated import grid, write

FAULTY = {
    "targets": """target,measure,year,rate,reduction
        a,cases,2030,,20
        b,prevalence,2030,5,
        c,cases,2030,5,0.5
        d,cases,2030,5,
        d,cases,2030,6,
        e,cases,soon,5,""",
    "interventions": """\
        intervention,start_year,full_year,reduction,reduction_lower,reduction_upper,age
        a,2030,2025,0.2,,,
        b,2025,2030,0.2,0.3,0.4,
        c,2025,2030,-0.2,,,
        d,2025,2030,0.2,,,elders""",
}


def test_each_fault_is_named_with_its_place(replay, tmp_path):
    write(tmp_path, {"notifications": grid(cases=1), "population": grid(population=100)})
    for name, text in FAULTY.items():
        (tmp_path / f"{name}.csv").write_text(text)
    with pytest.raises(BuildStoppedError) as stop:
        replay(tmp_path).table("int_tbcast__plan_rows")
    for message in (
        'targets.csv, row 2, column "reduction", value "20": a reduction is a fraction',
        'row 3, column "measure", value "prevalence"',
        'row 4, column "target", value "c": a target needs either',
        'row 6, column "year", value "2030": an earlier row',
        'row 7, column "year", value "soon"',
        'interventions.csv, row 2, column "full_year", value "2025": this is before',
        'row 3, column "reduction", value "0.2": this is outside its bounds',
        'row 4, column "reduction", value "-0.2"',
        'row 5, column "age", value "elders"',
    ):
        assert message in str(stop.value)


def test_better_case_finding_is_told_from_more_disease(replay, tmp_path):
    cases = grid(["Finding", "Steady"], [2015, 2020], cases=100)
    cases.loc[cases.eval("location == 'Finding' and year == 2020"), "cases"] = 125
    rows = [(place, 2015, 2000, 1600, 2500, 1e6) for place in ("finding", "Steady", "Elsewhere")]
    rows += [(place, 2020, 1800, None, None, 1.2e6) for place in ("finding", "Steady")]
    columns = ["location", "year", "cases", "cases_lower", "cases_upper", "population"]
    tables = {
        "notifications": cases,
        "population": grid(["Finding", "Steady"], [2015, 2020], population=100_000),
        "location_groups": pd.DataFrame({"location": ["Finding", "Steady"], "location_group": "G"}),
        "incidence_estimates": pd.DataFrame(rows, columns=columns),
        "targets": pd.DataFrame({"year": [2020], "budget": [5]}),
    }
    build = replay(write(tmp_path, tables))
    detection = build.mart("case_detection").set_index(["location", "year"])
    ratios = detection.filter(like="detection_ratio")
    assert_allclose(ratios.loc["Steady", 2015], [0.4, 0.32, 0.5])
    assert_allclose(ratios.detection_ratio[:, 2020], [1000 / 1800, 0.5, 800 / 1800])
    assert_allclose(detection.estimated_reduction[:, 2020], 0.25)
    assert detection.estimated_lower["G"].isna().all()
    findings = build.table("int_tbcast__findings")
    changed = findings.query("check_name == 'case_detection_changed'")
    assert set(changed.location) == {"Finding", "G"}
    assert build.findings("unused_file") == ["targets.csv is not read."]


def test_india_and_nigeria_found_more_of_their_cases(replay, shared, tmp_path):
    (estimates,) = (shared / "data/who_estimates").iterdir()
    (tmp_path / estimates.name).symlink_to(estimates)
    notified = pd.read_csv(next((shared / "data/world").glob("TB_*")), low_memory=False)
    rows = notified.query("iso3 in ['IND', 'NGA', 'KOR'] and year >= 2013")
    keys = rows[["iso3", "year"]].rename(columns={"iso3": "location"})
    tables = {"notifications": {"cases": rows.c_newinc}, "population": {"population": 10**9}}
    build = replay(write(tmp_path, {name: keys.assign(**own) for name, own in tables.items()}))
    latest = build.mart("case_detection").query("year == 2024").set_index("location")
    assert_allclose(latest.estimated_reduction[["IND", "NGA"]], [0.21, 0], atol=0.005)
    assert latest.has_detection_changed.to_dict() == {"IND": True, "KOR": False, "NGA": True}
