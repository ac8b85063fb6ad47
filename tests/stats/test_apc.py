import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import simulated
from replay import Replay
from simulated import totals, write
from tbcast import stats

PAPER_BANDS = [f"{age}-{age + 4}" for age in range(0, 85, 5)]


@pytest.fixture(scope="module")
def reference(shared):
    return json.loads((shared / "reference/apc.json").read_text())


@pytest.fixture(scope="module")
def sichuan(project, shared):
    return Replay(project, shared / "data/sichuan", draws=50)


@pytest.fixture(scope="module")
def colombia(shared):
    rows = pd.read_csv(shared / "reference/apc_colombia_input.csv")
    return [
        rows.pivot(index="period_start", columns="age_start", values=v)
        for v in ("deaths", "exposure")
    ]


def assert_matches_nci(nci, net, local, dfs):
    assert net == pytest.approx(nci["net_drift_percent"][0], abs=0.1)
    assert_allclose(local, [row[1] for row in nci["local_drifts"]], atol=0.2, rtol=0)
    assert dfs == [test["df"] for test in nci["wald"]]


def test_colombia(reference, colombia):
    fit, expected = stats.fit_intrinsic(*colombia), reference["colombia"]["intrinsic"]
    assert fit.intercept == pytest.approx(expected["coefficient"]["intercept"], abs=1e-5)
    for term in ("age", "period", "cohort"):
        found = getattr(fit, term)
        assert_allclose(found.estimate, expected["coefficient"][term], atol=1e-5, rtol=0)
        assert_allclose(found.standard_error, expected["standard_error"][term], rtol=0.01)
    drifts = stats.estimate_drifts(*colombia, width=5)
    percents = (100 * np.expm1(drift.estimate) for drift in (drifts.net, drifts.local))
    dfs = [test.df for test in drifts.tests.values()]
    assert_matches_nci(reference["colombia"]["nci_web_tool"], *percents, dfs)


def test_sichuan_through_the_marts(reference, sichuan):
    expected, own = reference["sichuan_2007_2018"], "location == 'Sichuan' and sex == 'both'"
    effects = sichuan.mart("apc_effects").query(f"{own} and estimator == 'intrinsic'")
    for term, rows in effects.groupby("term"):
        coefficients = expected["intrinsic"]["coefficient"][term]
        assert_allclose(np.log(rows.relative_risk), coefficients, atol=1e-5, rtol=0)
        errors = np.log(rows.relative_risk_upper / rows.relative_risk) / 1.959964
        assert_allclose(errors, expected["intrinsic"]["standard_error"][term], rtol=0.01)
    drifts = sichuan.mart("apc_drifts").query(f"{own} and basis == 'pooled'")
    *local, net = drifts.sort_values("age_start").percent_per_year
    tests = sichuan.mart("apc_tests").query(f"{own} and basis == 'pooled'").set_index("test")
    order = "net_drift age_deviations period_deviations cohort_deviations period_ratios"
    tests = tests.loc[[*order.split(), "cohort_ratios", "local_drifts"]]
    assert_matches_nci(expected["nci_web_tool"], net, local, list(tests.df))
    statistics = [test["X2"] for test in expected["nci_web_tool"]["wald"]]
    assert_allclose(tests.statistic, statistics, rtol=0.05)


def test_the_whole_of_sichuan(sichuan):
    assert sichuan.mart("locations").is_group.value_counts().to_dict() == {False: 21, True: 3}
    assert totals(sichuan.mart("incidence")).query("location == 'Sichuan'").cases.sum() == 997_063
    left_out = set(sichuan.mart("data_quality").query("check_name == 'apc_left_out'").detail)
    assert (
        "The intrinsic estimator leaves out the ages 0-11, 78+ and the years 2005, 2006."
        in left_out
    )
    assert sichuan.failed_data_tests() == []


def test_the_spline_model_matches_epi(reference, taiwan):
    expected = reference["taiwan_spline"]
    rows = taiwan.mart("incidence").query("sex == 'both' & age_level == 'detail' & age_start < 70")
    tables = [
        rows.pivot(index="year", columns="age_start", values=v) for v in ("cases", "population")
    ]
    knots = dict(zip(("age", "period", "cohort"), expected["knots"].values(), strict=True))
    deviances = {row["model"]: row["deviance"] for row in expected["deviance"]}
    for model, linear in {
        "Age-drift": ["period", "cohort"],
        "Age-Cohort": ["period"],
        "Age-Period": ["cohort"],
        "Age-Period-Cohort": [],
    }.items():
        fit = stats.fit_apc_spline(
            *tables,
            ages=np.arange(2.5, 70, 5),
            periods=np.arange(2005.5, 2019),
            knots=knots | {term: [1990, 2010] for term in linear},
        )
        assert fit.deviance == pytest.approx(deviances[model], rel=1e-3)
    assert fit.drifts.net.estimate == pytest.approx(
        np.log(expected["drift_rate_ratio"][0]), rel=1e-3
    )
    for term in ("age", "period"):
        curve = np.log([row[1] for row in expected[term]])
        assert_allclose(getattr(fit, term).estimate, curve - curve.mean(), atol=1e-4)


def test_taiwans_fourteen_years_make_three_periods(taiwan):
    assert set(taiwan.mart("fit_status").query("model == 'apc_intrinsic'").status) == {"ok"}
    assert set(taiwan.mart("apc_rates").period_start) == {2004, 2009, 2014}
    assert set(taiwan.mart("apc_drifts").basis) == {"annual", "pooled"}


def test_net_drift_intervals_cover_the_truth():
    rng, exposure = np.random.default_rng(0), np.full((3, 17), 2e6)
    log_rates = -8 + np.sin(np.arange(17) / 3) - 0.03 * 5 * np.arange(3)[:, None]
    bounds = np.array(
        [
            stats.estimate_drifts(
                rng.poisson(exposure * np.exp(log_rates)), exposure, width=5
            ).net.interval()
            for _ in range(400)
        ]
    )
    assert 0.92 <= np.mean((bounds[:, 0] < -0.03) & (bounds[:, 1] > -0.03)) <= 0.98


def test_the_papers_labels_and_an_empty_corner(replay, tmp_path):
    tables = simulated.inputs(["A", "B"], range(2006, 2021), [*PAPER_BANDS, "85+"], trend=-0.03)
    cases = tables["notifications"]
    cases.loc[cases.eval("location == 'B' and year > 2015 and age == '0-4'"), "cases"] = 0
    build = replay(write(tmp_path, tables))
    effects = build.mart("apc_effects").query("estimator == 'intrinsic' and sex == 'both'")
    levels = effects.groupby(["location", "term"])["level"].agg(list)
    cohorts = [f"{year}-{year + 4}" for year in range(1926, 2020, 5)]
    assert levels["A"].to_dict() == {
        "age": PAPER_BANDS,
        "period": ["2006-2010", "2011-2015", "2016-2020"],
        "cohort": cohorts,
    }
    assert levels["B", "cohort"] == cohorts[:-1]
    assert effects.relative_risk_lower.min() > 0.05
    assert_allclose(
        np.log(effects.relative_risk).groupby([effects.location, effects.term]).sum(), 0, atol=1e-9
    )
    net = build.mart("apc_drifts").query("location == 'A' and age_group == 'all'")
    assert_allclose(net.percent_per_year, 100 * np.expm1(-0.03), atol=0.25)
    corner = build.mart("apc_rates").query("age_group == '80-84' and period == '2006-2010'")
    assert set(corner.cohort) == {"1926-1930"}
    assert not [name for name in build.built if "forecast" in name]
