import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad

import simulated
from simulated import grid, modelled, totals, write
from tbcast.burden import duration_and_onset, weighted_years
from tbcast.demography import life_table_from_expectancies, life_table_from_rates
from tbcast.example import SEASON


@pytest.mark.parametrize("rate", [0, 0.03, 0.1])
@pytest.mark.parametrize("by_age", [False, True])
def test_weighted_years_match_numerical_integration(rate, by_age):
    def value(x, onset):
        return (0.1658 * x * np.exp(-0.04 * x) if by_age else 1) * np.exp(-rate * (x - onset))

    for age, years in np.random.default_rng(0).uniform(0, 90, (20, 2)):
        found = weighted_years(age, years, discount_rate=rate, age_weighting=by_age)
        assert found == pytest.approx(quad(value, age, age + years, args=(age,))[0])


def test_age_weights_match_sassi(shared):
    table = pd.read_csv(shared / "reference/daly_age_weighting_ratios.csv")
    spans = table.onset_age, table.duration
    weighted = weighted_years(*spans, discount_rate=0.03, age_weighting=True)
    assert_allclose(weighted / weighted_years(*spans, discount_rate=0.03), table.ratio, atol=6e-4)


def test_duration_and_onset_under_constant_rates():
    course = duration_and_onset(
        [0, 20, 60],
        [19, 59, 200],
        incidence=[1e-6] * 3,
        case_fatality=[0.1] * 3,
        life_table=life_table_from_rates([0], [0.02]),
        remission_rate=0.4,
    )
    assert_allclose(course.duration, 1 / (0.4 + 0.1 + 0.02))
    assert course.onset_age[1] == pytest.approx(20 + 50 - 40 / np.expm1(0.8), abs=0.01)


def test_life_tables_agree_from_rates_and_from_expectancies():
    ages = np.arange(111)
    table = life_table_from_rates(ages, 3e-5 * np.exp(0.09 * (ages + 0.5)))
    gompertz = quad(lambda x: np.exp(-3e-5 / 0.09 * np.expm1(0.09 * x)), 0, 140)[0]
    assert table.life_expectancy[0] == pytest.approx(gompertz, abs=0.02)
    again = life_table_from_expectancies(ages, table.life_expectancy)
    assert_allclose(again.death_rates[20:100], table.death_rates[20:100], rtol=0.01)


def with_deaths(deaths, years=range(2012, 2018), ages=simulated.BANDS):
    flat = pd.DataFrame({"age": range(0, 100, 5), "life_expectancy": 50})
    return simulated.inputs() | {
        "notifications": grid(cases=100),
        "tb_deaths": grid(years=years, ages=ages, deaths=deaths),
        "life_table": flat,
    }


def test_dalys_of_known_counts(replay, tmp_path):
    tables = with_deaths(10, years=range(2012, 2022), ages=["0-34", "35-64", "65-79", "80+"])
    build = replay(write(tmp_path, tables), disability_weight=0.2)
    daly = build.mart("daly")
    assert set(modelled(daly).age_group) == {"0-34", "35-64", "65+"}
    observed = totals(daly).query("method == 'observed'").set_index("year")
    assert_allclose(observed.yll[2015], 80 * 50)
    middle = modelled(daly).query("year == 2015 and age_group == '35-64'")
    assert_allclose(middle.yld, 100 * 0.2 / (0.5 + 0.1 + 0.02), rtol=0.01)
    assert observed.daly.notna().to_dict() == {y: 2012 <= y <= 2019 for y in range(2010, 2022)}
    assert observed.yld[2010] == pytest.approx(observed.yld[2012])
    assert set(daly.query("method == 'lee_carter'").year) == set(range(2020, 2041))
    assert build.failed_data_tests() == []


def test_excess_deaths_and_a_gap_in_the_life_table_are_findings(replay, tmp_path):
    tables = with_deaths(150)
    tables["life_table"] = tables["life_table"].drop(index=7)
    build = replay(write(tmp_path, tables))
    checks = set(build.mart("data_quality").check_name)
    assert {"more_deaths_than_cases", "life_table_lacks_ages"} <= checks
    closed = build.mart("daly").query("method == 'observed'").dropna(subset="age_end")
    assert_allclose(closed.duration, 1 / 1.52)


def test_without_a_life_table_the_dalys_are_empty_with_a_remedy(replay, tmp_path):
    tables = with_deaths(10)
    del tables["life_table"]
    build = replay(write(tmp_path, tables))
    assert build.mart("daly").empty
    assert totals(build.mart("mortality_forecast")).year.max() == 2040
    assert any("daly is empty" in detail for detail in build.findings("absent_input"))


def test_the_monthly_forecast_finds_the_examples_season(example):
    months = example.mart("monthly_forecast")
    assert_allclose(months.seasonal_factor[:12], SEASON, atol=0.06)
    assert str(months.month.max().date()) == "2040-12-01"
