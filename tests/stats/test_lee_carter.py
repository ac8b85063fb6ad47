import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from tbcast import stats
from tbcast.stats.lee_carter._period_index import drift_and_spread, forecast_index

ALPHA = np.linspace(-9, -6, 8)
BETA = np.linspace(2, 1, 8) / 12
KAPPA = np.linspace(3, -3, 12) + np.sin(np.arange(12) * 2 * np.pi / 12) / 2


def simulated(people=1e6, seed=0):
    exposure = np.full((12, 8), people)
    expected = exposure * np.exp(ALPHA + np.outer(KAPPA, BETA))
    return np.random.default_rng(seed).poisson(expected).astype(float), exposure


def forecast(counts, exposure, **options):
    rng = np.random.default_rng(0)
    return stats.forecast_lee_carter(
        counts[:, None], exposure[:, None], horizon=20, draws=2000, rng=rng, **options
    )


def test_recovers_simulated_parameters():
    fit = stats.fit_lee_carter(*simulated(1e9))
    assert_allclose(fit.alpha, ALPHA, atol=0.005)
    assert_allclose(fit.beta, BETA, atol=0.002)
    assert_allclose(fit.kappa, KAPPA, atol=0.01)


@pytest.mark.parametrize("seed", range(10))
def test_fit_solves_the_likelihood_equations_around_missing_cells(seed):
    counts, exposure = simulated(seed=seed)
    counts[np.random.default_rng(seed).random(counts.shape) < 0.1] = np.nan
    counts[5] = np.nan
    fit = stats.fit_lee_carter(counts, exposure)
    gaps = np.nan_to_num(fit.observed - fit.fitted)
    assert_allclose(gaps.sum(axis=0), 0, atol=1e-3)
    assert_allclose(gaps @ fit.beta, 0, atol=1e-3)
    assert_allclose(np.nan_to_num(fit.kappa) @ gaps, 0, atol=1e-3)
    assert_allclose([fit.beta.sum(), np.nansum(fit.kappa)], [1, 0], atol=1e-9)
    nested = [f(counts, exposure) for f in (stats.fit_age_trend, stats.fit_age_period)]
    assert nested[0].log_likelihood <= nested[1].log_likelihood <= fit.log_likelihood


def test_bootstrap_spread_is_the_sampling_spread():
    fits = [stats.fit_lee_carter(*simulated(seed=seed)) for seed in range(300)]
    refits = stats.bootstrap_lee_carter(fits[0], refits=2000, rng=np.random.default_rng(0))
    for name in ("alpha", "beta", "kappa"):
        sampled = np.std([getattr(fit, name) for fit in fits], axis=0)
        assert_allclose(getattr(refits, name).std(axis=1), sampled, rtol=0.2)


@pytest.mark.parametrize("people", [30, 300, 3000, 30000])
@pytest.mark.parametrize("seed", range(5))
def test_sparse_counts_get_a_finite_forecast(people, seed):
    counts, exposure = simulated(people, seed)
    counts[0, -1] += 1
    result = forecast(counts, exposure)
    assert np.isfinite(result.draws).all()
    assert 0 <= result.draws.min() <= result.draws.max() <= 1
    fit = stats.fit_lee_carter(counts, exposure)
    refits = stats.bootstrap_lee_carter(fit, refits=100, rng=np.random.default_rng(0))
    assert np.isfinite([*refits.alpha.flat, *refits.beta.flat, *refits.kappa.flat]).all()


def test_a_flat_series_stays_flat():
    result = forecast(np.full((10, 4), 50.0), np.full((10, 4), 1e5))
    assert_allclose(result.draws, 5e-4, rtol=1e-5)
    assert not result.fallbacks


def test_opposite_trends_that_cancel_are_followed():
    rates = 1e-3 * np.exp(np.outer(np.arange(11), [0.05, -0.05]))
    result = forecast(rates[:10] * 1e6, np.full((10, 2), 1e6))
    assert_allclose(result.median[0, 0], rates[10], rtol=1e-5)


def test_a_year_without_cases_names_the_fallback():
    counts, exposure = simulated(2000)
    counts[4] = 0
    assert "one trend for all ages" in forecast(counts, exposure).fallbacks[0]


def test_jump_off_starts_from_the_observed_rates():
    counts, exposure = simulated()
    fit = stats.fit_lee_carter(counts, exposure)
    step = np.exp(fit.beta * (fit.kappa[-1] - fit.kappa[0]) / 11)
    start = forecast(counts, exposure, jump_off="observed").median[0, 0]
    assert_allclose(start, counts[-1] / exposure[-1] * step)


def test_random_walk_steps_over_gaps():
    steps = np.random.default_rng(0).normal(-0.3, 0.5, 20000)
    index = np.cumsum(steps)
    index[1:-1:3] = np.nan
    assert_allclose(drift_and_spread(index), [-0.3, 0.5], atol=0.015)


def test_arima_forecast_follows_a_known_autoregression():
    rng = np.random.default_rng(1)
    steps = np.zeros(5000)
    for t in range(1, 5000):
        steps[t] = 0.6 * steps[t - 1] + rng.normal()
    result = forecast_index(np.cumsum(steps - 1), 2, 50000, rng, (1, 1, 0))
    assert_allclose(result.draws.std(axis=1), [1, np.hypot(1, 1.6)], rtol=0.07)
    assert_allclose(np.diff(result.central), -1 + 0.36 * steps[-1], atol=0.3)
    assert forecast_index(KAPPA, 3, 10, rng, "auto").fallback is None
    assert "random walk" in forecast_index(KAPPA[:5], 3, 10, rng, (2, 1, 2)).fallback


def test_bad_arrays_are_refused():
    counts, exposure = simulated()
    with pytest.raises(ValueError, match="shapes"):
        stats.fit_lee_carter(counts, exposure[1:])
    with pytest.raises(ValueError, match="not negative"):
        stats.fit_lee_carter(-counts, exposure)
    with pytest.raises(stats.CannotFitError, match="2 of the 4 years"):
        stats.fit_lee_carter(counts[:2], exposure[:2])


@pytest.mark.parametrize("sex", ["female", "male"])
def test_matches_stmomo_on_taiwan(shared, sex):
    reference = json.loads((shared / "reference/lee_carter_taiwan.json").read_text())[sex]
    tables = []
    for name, value in (("notifications", "cases"), ("population", "population")):
        rows = pd.read_csv(shared / f"data/taiwan/{name}.csv", dtype={"age": str})
        rows["band"] = (rows.age.str.extract(r"(\d+)")[0].astype(int) // 5).clip(upper=14)
        tables.append(rows[rows.sex == sex].pivot_table(value, "year", "band", "sum").to_numpy())
    fit = stats.fit_lee_carter(*tables)
    refits = stats.bootstrap_lee_carter(fit, refits=4000, rng=np.random.default_rng(0))
    assert fit.deviance == pytest.approx(reference["deviance"], abs=0.001)
    for name, spread in reference["bootstrap_sd_1000_refits"].items():
        assert_allclose(getattr(fit, name), reference[name], atol=1e-4, rtol=0)
        assert_allclose(getattr(refits, name).std(axis=1), spread, rtol=0.15)
    kappa = forecast_index(fit.kappa, 17, 1, np.random.default_rng(0), (0, 1, 0))
    assert_allclose(kappa.central, reference["kappa_forecast_2019_2035"], atol=1e-4, rtol=0)
