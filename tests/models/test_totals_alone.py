"""Series with no ages, alone and beside those with ages; summary bands; populations' dates."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import simulated
from simulated import grid, modelled, totals, write


def summed(table):
    return table.drop(columns=["sex", "age"]).groupby(["location", "year"], as_index=False).sum()


def as_totals(table, condition):
    chosen = table.eval(condition)
    return pd.concat([table[~chosen], summed(table[chosen]).assign(sex="total", age="total")])


@pytest.mark.parametrize("ageless", [["notifications"], ["notifications", "population"]])
def test_totals_alone_get_all_that_needs_no_ages(replay, tmp_path, ageless):
    tables = simulated.inputs(trend=0)
    tables |= {name: summed(tables[name]) for name in ageless}
    tables["tb_deaths"] = tables["notifications"].rename(columns={"cases": "deaths"})
    tables["life_table"] = pd.DataFrame({"age": [0, 40, 80], "life_expectancy": [80, 42, 9]})
    build = replay(write(tmp_path, tables))
    observed = build.mart("incidence").query("age_level == 'detail'")
    assert set(observed.age_group) == {"0+"}
    assert list(observed.cases) == list(tables["notifications"].cases)
    rates = totals(build.mart("incidence_forecast")).query("year == 2021")
    assert len(rates) == 6
    assert_allclose(rates.rate, 87.5, rtol=0.1)
    for mart in ("end_tb_progress", "backtest", "mortality_forecast"):
        assert build.mart(mart).method.nunique() >= 3
    for mart in ("standardised_rates", "attributable_fraction", "daly", "apc_effects", "residuals"):
        assert build.mart(mart).empty
    reasons = build.mart("fit_status").query("status != 'ok'").reason
    assert reasons.str.contains("needs ages").all()
    assert "warning" not in set(build.mart("data_quality").severity)
    assert build.failed_data_tests() == []


def test_totals_take_nothing_from_years_and_places_with_ages(replay, tmp_path):
    tables = simulated.inputs(["A", "B"], years=range(2000, 2020))
    recent = {name: t.query("year >= 2011 and location == 'A'") for name, t in tables.items()}
    alone = replay(write(tmp_path / "alone", recent), methods=["ensemble"])
    for name in ("notifications", "population"):
        tables[name] = as_totals(tables[name], "year < 2011 or location == 'B'")
    mixed = replay(write(tmp_path / "mixed", tables), methods=["ensemble"])
    for mart in ("incidence", "standardised_rates", "incidence_forecast"):
        found = mixed.mart(mart).query("year >= 2011 and location == 'A'").reset_index(drop=True)
        assert_frame_equal(found, alone.mart(mart), check_dtype=False)
    by_year = totals(mixed.mart("incidence"))
    assert len(by_year.rate.dropna()) == 40
    assert set(mixed.mart("case_accounting").outcome) == {"used"}
    assert mixed.failed_data_tests() == []


def test_a_forecast_starts_from_the_latest_totals(replay, tmp_path):
    tables = simulated.inputs(years=range(2005, 2020), trend=0)
    cases = tables["notifications"]
    cases.loc[cases.year >= 2015, "cases"] *= 2
    wide = cases.pivot_table("cases", ["location", "year", "sex"], "age")
    wide["Total"] = wide.sum(axis=1)
    wide.loc[wide.eval("year >= 2015"), simulated.BANDS] = np.nan
    build = replay(write(tmp_path, tables | {"notifications": wide.reset_index()}))
    ahead = build.mart("incidence_forecast").query("year == 2020 and method == 'ensemble'")
    assert_allclose(totals(ahead).cases, 2800, rtol=0.1)
    assert set(modelled(ahead).age_group) == set(simulated.BANDS)
    assert "totals_shared_out" in set(build.mart("data_quality").check_name)


@pytest.mark.parametrize(
    "summaries", [{"18+": 250}, {"5-13": 80, "14-17": 30, "18-34": 90, "16+": 290}, {"15-64": 200}]
)
def test_summary_bands_are_checked_and_left_out(replay, tmp_path, summaries):
    bands = ["0-4", "5-9", "10-14", "15-19", "20-34", "35-64", "65+"]
    people = grid(ages=bands).assign(population=lambda t: np.resize([50] * 5 + [100] * 2, len(t)))
    extra = grid(ages=list(summaries)).assign(population=lambda t: t.age.map(summaries))
    extra.loc[0, "population"] = 999
    tables = {"notifications": grid(ages=bands, cases=1), "population": pd.concat([people, extra])}
    build = replay(write(tmp_path, tables))
    assert list(modelled(build.mart("incidence")).query("year == 2010").population.unique()) == [
        50,
        100,
    ]
    assert set(totals(build.mart("incidence")).population) == {900}
    [mismatch] = build.findings("total_mismatch")
    assert "in 2010." in mismatch


def test_two_firsts_of_january_make_a_mid_year(replay, tmp_path):
    starts = grid(years=range(2010, 2020))
    people = starts.assign(population=1000 + 100 * (starts.year - 2010))
    tables = {"notifications": grid(cases=1), "population_year_start": people}
    cells = modelled(replay(write(tmp_path, tables)).mart("incidence"))
    assert (cells.population == (1050 + 100 * (cells.year - 2010)).clip(upper=1900)).all()


def test_a_hole_in_a_year_that_nothing_uses_stops_nothing(replay, tmp_path):
    tables = simulated.inputs()
    unused = grid(years=[1960, 2015, 2060]).assign(population=["-", 5, 5, 5] * 6)
    tables["population_projection"] = pd.concat([unused, tables["population_projection"]])
    assert set(modelled(replay(write(tmp_path, tables)).mart("incidence")).population) == {200_000}
