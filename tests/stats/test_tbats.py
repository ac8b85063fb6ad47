import json

import numba
import numpy as np
import pytest
from numpy.testing import assert_allclose

from tbcast.stats import TbatsFit, fit_tbats, forecast_tbats
from tbcast.stats.tbats._filter import is_admissible, run_filter
from tbcast.stats.tbats._fit import Structure, _arrays

admits = numba.njit(lambda *arguments: is_admissible(*arguments))


def listed(values):
    return [] if values is None else list(np.atleast_1d(values))


def model_of_r(series):
    seasons = tuple(
        zip(listed(series["seasonal_periods"]), listed(series["harmonics"]), strict=True)
    )
    ar, ma, seeds = listed(series["ar"]), listed(series["ma"]), listed(series["seed_states"])
    trend = series["beta"] is not None
    structure = Structure(series["lambda"] is not None, trend, False, seasons, len(ar), len(ma))
    gammas = np.ravel([listed(series["gamma_one"]), listed(series["gamma_two"])], order="F")
    smoothing = [
        series["lambda"] or 1,
        series["alpha"],
        series["beta"] or 0,
        series["damping"] or 0,
    ]
    states = [seeds.pop(0), seeds.pop(0) if trend else 0]
    for _, count in seasons:  # R lists a season's states first, and then their starred ones
        states += list(np.reshape([seeds.pop(0) for _ in range(2 * count)], (2, -1)).ravel("F"))
    parameters = np.array([*smoothing, *gammas, *ar, *ma], dtype=float)
    return TbatsFit(
        np.array(series["y"], float), structure, parameters, np.array(states + seeds), 0
    )


@pytest.fixture(scope="module")
def reference(shared):
    return json.loads((shared / "reference/tbats.json").read_text())


def test_the_filter_gives_rs_errors_and_forecasts(reference):
    assert len(reference) == 37
    for series in reference:
        fit = model_of_r(series)
        assert_allclose(fit.errors, series["errors"], atol=1e-6, rtol=0, err_msg=series["name"])
        expected = series["forecast"]
        # R's inverse transform loses a factor of 1 / lambda in precision, which shows near 0.
        rounding = 2 * np.finfo(float).eps / fit.parameters[0]
        assert_allclose(fit.forecast(len(expected)), expected, atol=1e-6, rtol=rounding)


def test_the_search_is_as_good_as_rs(reference):
    gaps = [
        fit_tbats(series["y"], seasonal_periods=listed(series["seasonal_periods"])).aic
        - series["aic"]
        for series in reference
    ]
    assert np.count_nonzero(np.array(gaps) <= 2) >= 33


def test_aic_is_that_of_the_errors():
    y = 50 * np.exp(-0.05 * np.arange(40) + np.random.default_rng(0).normal(0, 0.1, 40))
    fit = fit_tbats(y)
    assert fit.structure.box_cox
    likelihood = 40 * np.log(np.sum(fit.errors**2)) - 2 * (fit.parameters[0] - 1) * np.log(y).sum()
    assert fit.aic == pytest.approx(likelihood + 2 * fit.structure.size)


@pytest.mark.parametrize("seasons", [(), ((12, 5),), ((7, 3), (365.25, 6))])
def test_admissible_models_are_those_with_small_eigenvalues(seasons):
    rng, verdicts = np.random.default_rng(0), set()
    start, free, steps, harmonics = _arrays(Structure(False, True, True, seasons, 0, 2))
    size = 4 + 2 * len(harmonics)
    for _ in range(300):
        parameters = start.copy()
        parameters[free] += rng.normal(0, 1.5, len(free)) * steps
        discount = np.eye(size)
        for state in discount:
            run_filter(np.zeros(1), parameters, harmonics, 0, 2, state, np.zeros(1))
        roots = np.roots([*parameters[:-3:-1], 1])
        expected = abs(np.linalg.eigvals(discount)).max() < 1.01 and abs(roots).min() > 1.01
        assert admits(parameters, harmonics, 0, 2, np.zeros((2, size + 3))) == expected
        verdicts.add(expected)
    assert verdicts == {True, False}


def test_two_seasons_of_any_period_are_recovered_across_a_gap():
    time = np.arange(330)
    truth = (
        100 + 0.1 * time + 8 * np.sin(2 * np.pi * time / 7) + 12 * np.cos(2 * np.pi * time / 30.4)
    )
    y = truth[:300] + np.random.default_rng(0).normal(0, 1, 300)
    y[100:120] = np.nan
    assert_allclose(fit_tbats(y, seasonal_periods=[7, 30.4]).forecast(30), truth[300:], atol=2.5)


def forecast(counts, **options):
    rng = np.random.default_rng(0)
    exposure = np.full(counts.shape, 1e5)
    return forecast_tbats(counts, exposure, horizon=20, draws=2000, rng=rng, **options)


@pytest.mark.parametrize("block_length", [None, 3])
def test_awkward_series_get_finite_forecasts(block_length):
    nan = np.nan
    series = [
        [7] * 8,
        [0] * 8,
        [0, 1, 0, 0, 2, 0, 0, 0],
        [80, 70, 60, 50, 40, 30, 20, 10],
        [9, nan, nan, 8, 6, 7, 4, 5],
        [nan] * 6 + [3, 5],
        [1, 2, 4, 9, 15, 33, 60, 130],
    ]
    result = forecast(np.transpose(series)[:, None], block_length=block_length)
    assert np.isfinite(result.draws).all()
    assert 0 <= result.draws.min() <= result.draws.max() <= 1
    assert_allclose(result.draws[:, 0, 0], 7e-5, rtol=1e-6)
    assert_allclose(result.median[:, 0, 5], 4e-5)
    assert result.share_set_to_zero > 0
    assert "mean rate" in result.fallbacks[0]


@pytest.mark.parametrize("block_length", [None, 3])
def test_cells_that_moved_together_are_drawn_together(block_length):
    rng = np.random.default_rng(1)
    counts = 1000 + rng.normal(0, 50, (40, 1, 1)) + rng.normal(0, 10, (40, 1, 4))
    first_year = forecast(counts, block_length=block_length).draws[0, 0] * 1e5
    assert np.corrcoef(first_year).min() > 0.7
    assert_allclose(first_year.std(axis=1), 50, rtol=0.3)
