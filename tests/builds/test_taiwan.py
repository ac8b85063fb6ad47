"""Ku and Dodd (2019), Tables 1 and 2, through the marts."""

import pytest
from numpy.testing import assert_allclose

from simulated import totals

MILESTONES = [2020, 2025, 2030, 2035]


def milestones(mart, name):
    rows = mart[mart.method == "lee_carter"].set_index("year").loc[MILESTONES]
    return 100 * rows[[name, f"{name}_lower", f"{name}_upper"]].to_numpy().T


def test_model_comparison(taiwan):
    both = taiwan.mart("model_comparison").query("sex == 'both'").sort_values("n_parameters")
    assert list(both.n_observations) == [420] * 3
    assert list(both.n_parameters) == [32, 56, 84]
    # Refitted on the public populations; the paper's own give -1855, -1819 and -1682.
    assert_allclose(both.log_likelihood, [-1854.1, -1818.2, -1671.9], atol=0.1, rtol=0)


def test_reductions(taiwan):
    progress = totals(taiwan.mart("end_tb_progress")).query("measure == 'cases'")
    fixed = milestones(progress.query("scenario == 'fixed'"), "reduction")
    assert_allclose(fixed[0], [26.6, 47.0, 61.6, 72.1], atol=0.3, rtol=0)
    bounds = [[22.2, 41.0, 56.0, 67.1], [30.8, 52.2, 66.4, 76.1]]
    assert_allclose(fixed[1:], bounds, atol=0.6, rtol=0)
    projected = milestones(progress.query("scenario == 'projected'"), "reduction")
    assert_allclose(projected[0], [23.1, 35.2, 45.0, 53.7], atol=1, rtol=0)


def test_attributable_fraction(taiwan, replay, shared):
    fraction = milestones(taiwan.mart("attributable_fraction"), "attributable_fraction")
    assert_allclose(fraction[0], [4.6, 18.3, 30.0, 38.8], atol=1, rtol=0)
    noisy = replay(
        shared / "data/taiwan", attributable_count_noise=True, draws=10000, methods=["lee_carter"]
    )
    bounds = milestones(noisy.mart("attributable_fraction"), "attributable_fraction")[1:]
    assert_allclose(bounds, [[1.6, 15.5, 27.3, 36.1], [7.5, 21.2, 33.0, 41.7]], atol=1.5, rtol=0)


def test_share_of_cases_aged_65_and_over(taiwan):
    old = taiwan.mart("incidence_forecast").query(
        "sex == 'both' & age_group == '65+' & scenario == 'projected' & method == 'lee_carter'"
    )
    assert_allclose(old.set_index("year").case_share[[2025, 2035]], [0.68, 0.79], atol=0.01, rtol=0)


def test_population(taiwan):
    people = taiwan.mart("population_forecast").query("sex == 'both'")
    total = totals(people).set_index("year").population
    assert abs(total.idxmax() - 2023) <= 2
    assert total.max() == pytest.approx(23.6e6, rel=0.01)
    assert total[2035] == pytest.approx(23.2e6, rel=0.01)
    shares = people.query("year == 2035").set_index("age_group").population_share
    assert_allclose(shares[["65+", "0-14"]], [0.27, 0.11], atol=0.01, rtol=0)


def test_dalys_come_from_its_own_life_tables_and_have_no_gap(taiwan):
    daly = totals(taiwan.mart("daly")).dropna(subset="daly")
    for method in ("ensemble", "lee_carter", "tbats"):
        assert list(daly[daly.method.isin(["observed", method])].year) == list(range(2005, 2041))
    deaths = totals(taiwan.mart("mortality")).set_index("year").deaths
    assert 10 < daly.query("year == 2015").yll.item() / deaths[2015] < 14


def test_sparse_cells_do_not_explode(taiwan):
    ahead = totals(taiwan.mart("mortality_forecast")).query("method == 'lee_carter'")
    assert totals(taiwan.mart("mortality")).set_index("year").deaths[2015] == 571
    assert (ahead.query("year == 2040").deaths <= 571).all()
    status = taiwan.mart("fit_status").query("model == 'lee_carter' and measure == 'deaths'")
    assert set(status.status) == {"fallback"}
