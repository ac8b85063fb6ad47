"""The ensemble's promises, and the backtest."""

import runpy

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import simulated
from simulated import write
from tbcast.stats import forecast_ensemble
from tbcast.stats.ensemble._constants import Constants
from tbcast.stats.ensemble._forecast import Ensemble
from tbcast.stats.ensemble._index import fit_index

PEOPLE = np.full((12, 2, 6), 1e6)
YEARS = np.arange(12)[:, None, None]
PROFILE = np.outer([1, 2], np.linspace(200, 2000, 6))


def forecast(counts, people=PEOPLE, draws=500):
    rng = np.random.default_rng(0)
    return forecast_ensemble(counts, people, horizon=20, draws=draws, rng=rng)


def yearly_change(rates, first, last):
    total = rates.median.sum(axis=(1, 2))
    return np.log(total[last] / total[first]) / (last - first)


@pytest.mark.parametrize("trend", [-0.08, -0.03, 0])
def test_a_steady_trend_is_continued(trend):
    rates = forecast(PROFILE * np.exp(trend * YEARS))
    assert_allclose(rates.median[2] * 1e6, PROFILE * np.exp(trend * 14), rtol=0.05)


def of_totals(counts, method=forecast_ensemble):
    """Forecast totals alone: the median and the 2.5, 25, 75 and 97.5% points of 20 years."""
    counts, rng = np.reshape(counts, (-1, 1, 1)), np.random.default_rng(0)
    rates = method(counts, np.full(counts.shape, 1e8), horizon=20, draws=4000, rng=rng)
    points = np.quantile(rates.draws[:, 0, 0], [0.025, 0.25, 0.75, 0.975], axis=-1)
    return 1e8 * rates.median.ravel(), *1e8 * points


@pytest.mark.parametrize("size", [2000, 50_000])
def test_a_steady_fall_goes_on_and_a_steady_rise_may(size):
    fall, rise = size * np.exp(np.outer([-0.05, 0.05], np.arange(-14, 21)))
    assert of_totals(fall[:15])[0][14] == pytest.approx(fall[29], rel=0.07)
    median, lower, _, _, upper = of_totals(rise[:15])
    assert ((lower < rise[15:]) & (rise[15:] < upper)).all()
    assert 1.2 * size < median[14] < rise[29]


def test_a_smooth_series_has_a_narrow_centre_with_heavy_tails():
    path, noise = 50_000 * 0.97 ** np.arange(15), np.random.default_rng(3).standard_normal(15)
    smooth, rough = (np.log(of_totals(path * np.exp(sd * noise)))[1:, 0] for sd in (0.005, 0.15))
    centre, whole = smooth[2] - smooth[1], smooth[3] - smooth[0]
    assert centre < 0.07
    assert 4 * centre < whole < 0.36  # a normal's interval is 2.9 times its centre
    assert rough[2] - rough[1] > 2.5 * centre


def test_deaths_are_expected_to_fall_faster_until_their_history_says_otherwise():
    def gap(counts):
        return np.log(of_totals(counts)[0] / of_totals(counts, Ensemble(of_deaths=True))[0])[9]

    assert gap([10] * 5) > 0.1 > 0.04 > abs(gap([50_000] * 25))


def test_each_member_is_a_kalman_filter():
    """With normal errors, the forecast is that of one big multivariate normal."""
    c, past, years = Constants(break_df=1e9), 8, np.arange(12)
    values = np.random.default_rng(4).normal(0, 0.1, past)
    values[3] = np.nan
    index = fit_index(values[None], np.full((1, past), 0.002), np.array([-0.02]), c)
    loadings, innovations = index._responses(4)
    seen = np.flatnonzero(np.isfinite(values))
    for m, (_, step, turn, shock, keeps, _) in enumerate(zip(*index.members, strict=True)):
        since = years[:, None] - years
        turns = np.r_[c.drift_sd**2 + turn / (1.1 - keeps**2), np.full(11, turn)]
        moves = np.tril(np.ones((12, 12))) * (years > 0) @ np.tril(keeps ** np.abs(since))
        joint = 1e4 + step * np.minimum.outer(years, years) + moves * turns @ moves.T
        joint += shock * c.shock_persistence ** np.abs(since) / (1 - c.shock_persistence**2)
        observed = joint[seen][:, seen] + 0.002 * np.eye(len(seen))
        gain = np.linalg.solve(observed, joint[seen, past:]).T
        mean = gain @ (values + 0.02 * years[:past])[seen] - 0.02 * (past - 1)
        assert_allclose(index.state[m, 0] @ loadings[m], mean, atol=1e-5)
        found = loadings[m].T @ index.covariance[m, 0].reshape(3, 3) @ loadings[m] + innovations[m]
        assert_allclose(found, joint[past:, past:] - gain @ joint[seen, past:], atol=1e-5)


def test_a_shock_in_the_last_year_passes():
    counts = PROFILE * np.exp(-0.03 * YEARS)
    steady = forecast(counts)
    counts[-1] *= 0.75
    assert_allclose(forecast(counts).median[5:], steady.median[5:], rtol=0.12)


def test_a_rebound_is_no_trend():
    path = np.r_[np.ones(8), 0.75, 0.85, 1, 1.08][:, None, None]
    assert abs(yearly_change(forecast(PROFILE * path), 4, 19)) < 0.01


def test_no_age_explodes_and_the_sexes_stay_together():
    counts = PROFILE * np.ones_like(YEARS, float)
    counts[:, 1] *= np.exp(0.1 * YEARS[:, 0])
    counts[:, 0, 0] *= np.exp(0.3 * YEARS[:, 0, 0])
    rates = forecast(counts)
    assert (rates.median[-1] * 1e6 / counts[-1]).max() < 4
    gap = np.log(rates.median[:, 1, 3] / rates.median[:, 0, 3])
    assert gap[-1] - gap[-2] < 0.012


AWKWARD = {
    "constant": lambda counts: counts * 0 + 40,
    "sparse": lambda counts: np.random.default_rng(1).poisson(0.03, counts.shape),
    "one case": lambda counts: np.arange(counts.size).reshape(counts.shape) == 7,
    "gaps": lambda counts: np.where(np.isin(YEARS, [3, 4, 11]), np.nan, counts),
    "an age with none": lambda counts: counts * (np.arange(6) > 0),
    "an age never seen": lambda counts: np.where(np.arange(6) > 0, counts, np.nan),
    "a leap": lambda counts: counts * np.where(YEARS > 9, 100, 1),
}


@pytest.mark.parametrize("case", AWKWARD)
def test_awkward_series_get_finite_ordered_intervals(case):
    counts = AWKWARD[case](PROFILE * np.exp(-0.03 * YEARS))
    rates = forecast(counts)
    assert np.isfinite(rates.draws).all()
    assert rates.draws.min() >= 0
    lower, upper = np.quantile(rates.draws, [0.025, 0.975], axis=-1)
    assert ((lower <= rates.median) & (rates.median <= upper)).all()
    assert upper[-1].sum() * 1e6 < 30 * (1 + np.nansum(counts, axis=(1, 2)).max())


def test_the_central_path_is_the_median_of_the_totals():
    rates = forecast(np.random.default_rng(2).poisson(PROFILE * np.exp(-0.03 * YEARS)), draws=4000)
    totals = np.median(rates.draws.sum(axis=(1, 2)), axis=-1)
    assert_allclose(totals, rates.median.sum(axis=(1, 2)), rtol=0.02)


def test_the_held_back_years_change_no_backtest_forecast(replay, tmp_path):
    tables = simulated.inputs()
    before = replay(write(tmp_path, tables)).mart("backtest")
    cases = tables["notifications"]
    cases.loc[cases.year > 2016, "cases"] *= 3
    after = replay(write(tmp_path, tables)).mart("backtest")
    forecasts = ["method", "age_level", "horizon", "year", "forecast"]
    assert_frame_equal(after[forecasts], before[forecasts], check_exact=True)
    assert set(before.method) == {"ensemble", "lee_carter", "tbats", "last_value"}
    assert (after.interval_score > before.interval_score).all()
    assert (after.coverage == 0).all()
    naive = after.query("method == 'last_value' and age_level == 'all'")
    by_year = cases.groupby("year").cases.sum()
    assert_allclose(naive.bias, by_year[2016] - by_year.loc[2017:])


def test_a_short_series_is_skipped_and_zero_years_turn_the_backtest_off(replay, tmp_path):
    folder = write(tmp_path, simulated.inputs(years=range(2014, 2020)))
    status = replay(folder).mart("fit_status").set_index("model")
    assert status.reason["backtest_ensemble"] == "holding back 3 years leaves 3; 4 are needed"
    assert replay(folder, backtest_years=0).mart("backtest").empty


def test_the_floors_on_real_national_series(shared, replay, tmp_path):
    tool = runpy.run_path(str(shared / "backtest/backtest.py"))
    rows = tool["experiments"](shared / "backtest/panels.csv")
    tool["prepare"](rows, tmp_path / "inputs")
    build = replay(tmp_path / "inputs", methods=["ensemble"], draws=2000, end_year=2024)
    quantiles = build.ref("tbcast__forecast_quantiles").filter("age_level != 'broad'")
    found = quantiles.select("*, value as cases").df()
    baseline = tool["read_quantiles"](shared / "backtest/baseline.csv.gz")
    scores = tool["score"](found, baseline, rows).loc["ensemble"]
    assert (scores.ratio < 1).all()
    overall = scores.xs("all", level="panel")
    assert overall.ratio["cell"] <= 0.755
    assert overall.ratio["total"] <= 0.675
    assert overall.cover95.between(0.93, 0.97).all()
    assert overall.cover80.between(0.74, 0.88).all()
    assert (overall.forecast_share == 1).all()
