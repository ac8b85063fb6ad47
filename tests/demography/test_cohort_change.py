"""The projection from populations alone, on simulated populations and on the UN's."""

import runpy

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import simulated
from dbt_runs import ROOT
from simulated import grid, totals, write
from tbcast.demography._cohort_change import project_cohort_change

AGES = np.arange(100)
SURVIVAL = np.exp(-5e-4 - 3e-5 * np.exp(0.095 * AGES))


def ageing(years):
    """Births that rose and then fell, and fixed death rates: [year, sex, single age]."""
    born = np.arange(years)[:, None] - AGES
    births = 1e5 * np.exp(-(((born + 30) / 50) ** 2))
    return (births * np.cumprod(SURVIVAL))[:, None].repeat(2, axis=1)


def project(people, bands, horizon=15):
    bands, rng = np.array(bands), np.random.default_rng(0)
    pooled = np.add.reduceat(people, bands, axis=-1)
    return project_cohort_change(
        pooled, bands, age_starts=bands, horizon=horizon, draws=400, rng=rng
    )


@pytest.mark.parametrize("bands", [range(0, 90, 5), [0, 12, 15, 18, 40, 60, 65, 80], range(100)])
def test_cohorts_grow_old_in_any_bands(bands):
    people = ageing(25)
    found, old = project(people[:10], bands), np.array(bands) >= 65
    truth = people[-1, :, 65:].sum()
    assert truth > 1.3 * people[9, :, 65:].sum()
    assert found.central[-1][:, old].sum() == pytest.approx(truth, rel=0.05)
    lower, upper = np.quantile(found.draws[-1][:, old].sum(axis=(0, 1)), [0.025, 0.975])
    assert lower < truth < upper


@pytest.mark.parametrize("bands", [[0], [0, 15, 65], range(0, 90, 5)])
@pytest.mark.parametrize("census", [1, 5, 9])
def test_a_census_is_a_new_level_and_no_trend(bands, census):
    people = ageing(1).repeat(10, axis=0)
    people[census:] *= 1.08
    found = project(people, bands)
    assert list(found.breaks) == [census]
    assert_allclose(found.central[-1], np.add.reduceat(people[-1], bands, axis=-1), rtol=1e-6)


@pytest.mark.parametrize("seed", range(10))
def test_small_and_booming_places_do_not_run_away(seed):
    rng = np.random.default_rng(seed)
    steady = ageing(1).repeat(8, axis=0) / ageing(1).sum()
    village = rng.poisson(300 * steady).astype(float)
    boom = 5000 * steady * 1.12 ** np.arange(8)[:, None, None]
    for people, most in ((village, 1.5), (boom, 4)):
        found = project(people, range(0, 90, 5), horizon=25)
        assert 0.5 < found.central[-1].sum() / people[-1].sum() < most
        assert np.isfinite(found.draws).all() and (found.draws >= 0).all()


def test_later_populations_are_used_before_it_unless_it_is_asked_for(replay, tmp_path):
    tables = simulated.inputs()
    later = grid(years=[2020, 2021], population=210_000)
    tables["population"] = pd.concat([tables["population"], later])
    del tables["population_projection"]
    build = replay(write(tmp_path, tables), methods=["ensemble"], end_year=2023)
    people = totals(build.mart("population_forecast"))
    assert list(people.source) == ["supplied"] * 2 + ["cohort_change"] * 2
    assert_allclose(people.population, 8 * 210_000)
    people = totals(build.change(population_source="cohort_change").mart("population_forecast"))
    assert set(people.source) == {"cohort_change"}
    assert_allclose(people.population, 8 * 200_000)


def test_the_uns_estimates_ten_years_ahead(shared):
    benchmark = runpy.run_path(ROOT / "benchmarks/cohort_change.py")
    found = benchmark["score"](benchmark["united_nations"](), 10)
    assert found["median error"] < 0.03
    assert 0.88 <= found["cells held"] <= 0.98
