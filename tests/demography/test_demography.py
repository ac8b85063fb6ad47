from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tbcast.demography import DemographicHistory, project_population
from tbcast.demography._fertility import forecast_fertility
from tbcast.demography._migration import balancing_residual, fit_migration
from tbcast.demography._mortality import coale_kisker

AGES = np.arange(101)
RATES = 1e-4 + 2e-5 * np.exp(0.1 * AGES)


def stationary():
    """A population that replaces itself exactly, with no migration."""
    survivors = 50_000 * np.exp(RATES / 2 - np.cumsum(RATES))
    survivors[-1] /= 1 - np.exp(-RATES[-1])
    people = np.broadcast_to(survivors, (10, 2, 101))
    return DemographicHistory(
        year_end=people,
        mid_year=people,
        deaths=people * RATES,
        births_by_age=np.full((10, 7), 100_000 / 7),
        mother_age_bounds=np.arange(15, 55, 5),
        births_by_sex=np.full((10, 2), 50_000),
    )


def project(history, age_starts=AGES):
    rng = np.random.default_rng(0)
    return project_population(history, age_starts=age_starts, horizon=25, draws=200, rng=rng)


def test_a_stationary_population_stays_as_it_is():
    history = stationary()
    assert_allclose(project(history).central[-1, :, :85], history.mid_year[0, :, :85], rtol=0.004)


@pytest.mark.parametrize("net_flow", [0, 200, -5000])
def test_every_draw_balances_and_no_population_is_negative(net_flow):
    flows = np.random.default_rng(1).normal(net_flow, 100, (10, 2, 101))
    history = replace(stationary(), net_migration=flows)
    result = project(history)
    first = np.broadcast_to(history.year_end[-1].sum(axis=1)[:, None], (1, 2, 200))
    start = np.concatenate([first, result.year_end[:-1]])
    change = result.births - result.deaths + result.net_migration
    assert_allclose(result.year_end, start + change, atol=1e-6)
    assert_allclose(result.draws.sum(axis=2), (start + result.year_end) / 2, atol=1e-6)
    assert result.draws.min() >= 0
    assert result.draws[0].std(axis=-1).max() > 0


def test_bands_are_sums_of_single_ages():
    fine, coarse = project(stationary()), project(stationary(), [0, 15, 65])
    assert_allclose(coarse.draws, np.add.reduceat(fine.draws, [0, 15, 65], axis=2))


def test_coale_kisker_growth_falls_linearly_to_the_rate_at_110():
    logs = coale_kisker(np.log(2e-5) + 0.1 * np.arange(85), np.log(0.8))
    assert_allclose(np.exp(logs[110]), 0.8)
    assert_allclose(logs[85] - logs[84], 0.1)
    assert_allclose(np.diff(logs[84:], 3), 0, atol=1e-12)


def test_total_fertility_stays_plausible_when_ages_trend_apart():
    rates = 0.04 * np.exp(np.outer(np.arange(13), np.linspace(-0.1, 0.15, 7)))
    women, widths = np.full((13, 7), 1e5), np.full(7, 5)
    paths = forecast_fertility(rates * women, women, widths, 60, 200, np.random.default_rng(0))
    assert_allclose(paths.rates(59).sum(axis=0), 5 * rates[-1].sum(), rtol=0.15)


def test_migration_holds_its_last_level_and_ignores_the_oldest_ages():
    flows = np.broadcast_to(10.0 * np.arange(5)[:, None, None] + AGES, (5, 2, 101))
    level = fit_migration(flows).level
    assert_allclose(level[0, :90], 40 + AGES[:90])
    assert not level[:, 90:].any()


def test_balancing_residual_finds_added_people():
    history = stationary()
    year_end = history.year_end.copy()
    year_end[-1, 0, 30] += 500
    residual = balancing_residual(year_end, history.deaths, history.births_by_sex)
    assert_allclose(residual[-1, 0, :60], 500 * (AGES[:60] == 30), atol=0.5)
