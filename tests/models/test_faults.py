"""The small inputs of ../shared/faults, each with the right value that its README gives."""

import pytest
from numpy.testing import assert_allclose

from simulated import modelled, totals


@pytest.fixture
def fault(replay, shared):
    return lambda name: replay(shared / "faults" / name, methods=["ensemble"], end_year=2030)


def test_one_location_stops_mid_year(fault):
    build = fault("one_location_stops_mid_year")
    assert dict(build.mart("locations")[["location", "last_year"]].values) == {
        "Ash": 2023,
        "Birch": 2022,
    }
    months = build.mart("monthly_forecast").query("location == 'Birch' and month.dt.year == 2024")
    assert_allclose(months.cases, [200] * 12, rtol=0.15)


def test_a_location_joins_a_line_list_late(fault):
    build = fault("line_list_late_location")
    assert totals(build.mart("incidence")).query("location == 'Birch'").year.min() == 2019
    last = totals(build.mart("incidence_forecast")).query("location == 'Birch' and year == 2030")
    assert last.cases.between(90, 140).all()
    assert (last.cases_lower < 120).all() and last.cases_upper.between(120, 300).all()
    assert build.findings("missing_rows")


def test_cases_of_one_sex(fault):
    build = fault("cases_of_one_sex")
    for mart in ("incidence", "incidence_forecast"):
        assert set(build.mart(mart).dropna(subset="rate").sex) == {"male"}
    assert_allclose(build.mart("incidence").rate.dropna(), 100)
    assert build.findings("absent_sex")


def test_a_placeholder_birth_date(fault):
    build = fault("placeholder_birth_date")
    assert modelled(build.mart("incidence")).query("age_start >= 85").cases.sum() == 0
    accounts = build.mart("case_accounting").groupby("outcome").cases.sum()
    assert accounts["unknown_age_shared"] == pytest.approx(50)


def test_a_small_places_life_table(fault):
    build = fault("small_place_life_table")
    cells = modelled(build.mart("daly")).query("method == 'observed' and age_start == 80")
    deaths = modelled(build.mart("mortality")).query("age_start == 80").deaths.sum()
    assert cells.yll.sum() / deaths == pytest.approx(6.9, abs=0.7)


def test_a_small_places_projection(fault):
    people = totals(fault("small_place_projection").mart("population_forecast")).iloc[-1]
    assert 4250 < people.population_lower < people.population < people.population_upper < 5750


def test_an_empty_band_has_no_weight(fault):
    rates = fault("standardised_empty_band").mart("standardised_rates")
    assert_allclose(rates.rate, 200)
    assert set(rates.ages_covered) == {"0-64"}
