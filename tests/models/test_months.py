"""The monthly forecast and the year so far, from simulated files to the marts."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from replay import Replay
from simulated import totals, write
from tbcast.example import SEASON

MONTHS = pd.date_range("2014-01", "2024-12", freq="MS")
# Each place has 2,000 cases a month, times this, and reports up to the month named.
PLACES = {
    "whole": ("2023-12", 1),
    "steady": ("2024-09", 1),
    "surge": ("2024-09", np.where(MONTHS.year == 2024, 1.4, 1)),
    "cut short": ("2024-09", np.where(MONTHS == "2024-09", 0.3, 1)),
    "cut in december": ("2023-12", np.where(MONTHS == "2023-12", 0.2, 1)),
    "gap": ("2024-09", np.where(MONTHS == "2024-03", np.nan, 1)),
    "young": ("2023-12", np.where(MONTHS.year < 2021, np.nan, 1)),
    "outbreak": ("2024-09", np.where(MONTHS == "2024-05", 0.02, 0.0003)),
    "annual later": ("2021-12", 1),
    "undated cases": ("2024-09", 1),
}


@pytest.fixture(scope="module")
def build(project, tmp_path_factory):
    rng, tables = np.random.default_rng(0), []
    for name, (last, factor) in PLACES.items():
        means = pd.Series(2000 * np.resize(SEASON, len(MONTHS)) * factor, MONTHS)[:last].dropna()
        when = {"location": name, "year": means.index.year, "month": means.index.month}
        tables.append(pd.DataFrame(when | {"cases": rng.poisson(means)}))
    years = pd.DataFrame({"location": "annual later", "year": [2022, 2023], "cases": 24_000})
    undated = pd.DataFrame({"location": "undated cases", "year": range(2014, 2024), "cases": 2400})
    people = pd.DataFrame({"location": list(PLACES), "population": 1e7})
    ahead = pd.DataFrame({"year": range(2024, 2027), "population": [1e7, 1.1e7, 1.2e7]})
    inputs = {
        "notifications": pd.concat([*tables, years, undated]).astype({"month": "Int64"}),
        "population": people.merge(pd.DataFrame({"year": range(2014, 2024)}), how="cross"),
        "population_projection": ahead.assign(location="surge"),
    }
    folder = write(tmp_path_factory.mktemp("months"), inputs)
    return Replay(project, folder, methods=["ensemble"], end_year=2028, backtest_years=0)


def findings(build, check):
    return build.mart("data_quality").query("check_name == @check")


def by_month(build, mart):
    return build.mart(mart).set_index(["location", "month"]).sort_index()


@pytest.fixture(scope="module")
def marts(build):
    """Give each place's years (projected, or else fixed), its months ahead, and those reported."""
    years = totals(build.mart("incidence_forecast")).sort_values("scenario")
    years = years.drop_duplicates(["location", "year"], keep="last").set_index(["location", "year"])
    names = "monthly_forecast", "monthly_cases"
    return years.sort_index(), *(by_month(build, name) for name in names)


@pytest.mark.parametrize("place", ["whole", "steady", "surge", "outbreak", "cut in december"])
def test_months_follow_the_last_reported_and_add_up_to_the_years(marts, place):
    years, ahead, reported = (mart.loc[place].cases for mart in marts)
    months = pd.concat([reported, ahead])
    assert list(months.index) == list(pd.date_range("2014-01", "2028-12", freq="MS"))
    assert_allclose(months.groupby(months.index.year).sum()[years.index], years, rtol=1e-9)


@pytest.mark.parametrize("place", ["whole", "steady", "cut short", "gap", "young", "annual later"])
def test_steady_months_are_forecast_with_their_season(marts, place):
    months = marts[1].loc[place].iloc[:15]
    truth = 2000 * SEASON[months.index.month - 1]
    assert_allclose(months.cases, truth, rtol=0.07)
    assert ((months.cases_lower < truth) & (truth < months.cases_upper)).all()


def test_the_year_so_far_moves_and_narrows_its_year_and_moves_the_next(marts):
    years = marts[0]
    assert years.cases["surge", 2024] == pytest.approx(1.4 * 24_000, rel=0.03)
    assert years.rate["surge", 2025] > 1.15 * years.rate["steady", 2025]
    width = years.cases_upper - years.cases_lower
    assert width["steady", 2024] < width["whole", 2024] / 3


def test_an_outbreak_sets_the_floor_of_its_year_and_is_not_called_implausible(build, marts):
    assert findings(build, "implausible_forecast").empty
    years, ahead, reported = (mart.loc["outbreak"] for mart in marts)
    so_far = reported.cases["2024"].sum()
    assert 30 < so_far <= years.cases_lower[2024] + 0.01
    assert 0 < ahead.cases["2024"].sum() < so_far / 2


def test_an_incomplete_last_month_is_allowed_for_and_named(build, marts):
    years, ahead, _ = marts
    for place in ("cut short", "cut in december", "gap"):
        assert_allclose(years.cases[place][:2], 24_000, rtol=0.03)
    assert str(ahead.loc["cut short"].index[0].date()) == "2024-09-01"
    named = set(findings(build, "incomplete_month").location)
    assert named == {"cut short", "cut in december"}


def test_cases_with_no_month_are_expected_in_the_part_year_too(marts):
    assert marts[0].cases["undated cases", 2024] == pytest.approx(26_400, rel=0.02)


def test_years_with_no_months_are_shared_out(marts):
    assert marts[1].loc["annual later"].cases["2022"].sum() == pytest.approx(24_000)


def test_months_do_not_depend_on_the_methods_and_tbats_is_a_choice(build, marts):
    status = build.change(methods=["lee_carter"], locations=["surge", "young"]).mart("fit_status")
    assert dict(status.query("model == 'ensemble_monthly'")[["location", "status"]].values) == {
        "surge": "ok",
        "young": "fallback",
    }
    alone = by_month(build, "monthly_forecast")
    pd.testing.assert_frame_equal(alone.loc["surge"], marts[1].loc["surge"])
    models = set(build.change(monthly_method="tbats").mart("fit_status").model)
    assert {model for model in models if "monthly" in model} == {"tbats_monthly"}
    assert_allclose(
        build.mart("monthly_forecast").query("location == 'young'").cases.mean(), 2000, rtol=0.05
    )
