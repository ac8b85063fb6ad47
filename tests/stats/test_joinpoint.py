"""Joinpoint regression, against the NCI's program and known truths."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.stats import linregress

from tbcast.stats import CannotFitError, fit_joinpoint

YEARS = np.arange(2000, 2022)
BROKEN = 80 * np.exp(0.02 * (YEARS - 2000) - 0.09 * np.maximum(YEARS - 2011, 0))


def references(shared, name):
    series, results = (
        pd.read_csv(shared / f"reference/joinpoint/{name}_{part}.csv").groupby("series")
        for part in ("series", "results")
    )
    return [(rows, results.get_group(key)) for key, rows in series]


@pytest.mark.parametrize(("name", "digits"), [("uk_cancer", 4), ("us_drug_deaths", 3)])
def test_the_figures_are_the_ncis(shared, name, digits):
    for rows, expected in references(shared, name):
        errors = rows.se if rows.se.notna().all() else None
        fit = fit_joinpoint(rows.year, rows.rate, errors=errors, joinpoints=len(expected) - 1)
        assert list(fit.joinpoints) == list(expected.start_year)[1:]
        for own, theirs in (("percent_per_year", "apc"), ("average_percent_per_year", "aapc")):
            for end in ("", "_lower", "_upper"):
                found = getattr(fit, own + end)
                assert_allclose(found, expected[theirs + end], rtol=0, atol=0.51 * 10**-digits)


def test_the_weighted_bic_chooses_the_ncis_models(shared):
    for rows, expected in references(shared, "uk_cancer"):
        assert list(fit_joinpoint(rows.year, rows.rate).joinpoints) == list(expected.start_year)[1:]


def test_a_straight_line_is_least_squares():
    rates = BROKEN * np.random.default_rng(0).lognormal(0, 0.05, len(YEARS))
    line, fit = linregress(YEARS, np.log(rates)), fit_joinpoint(YEARS, rates, joinpoints=0)
    assert_allclose(np.log1p(fit.percent_per_year / 100), line.slope)
    upper = np.log1p(fit.average_percent_per_year_upper / 100)
    assert_allclose(upper, line.slope + 2.085963 * line.stderr, rtol=1e-5)  # t, 20 degrees


def test_exact_lines_get_their_own_joinpoints_in_any_order_and_with_gaps():
    rates = np.where(YEARS == 2005, np.nan, BROKEN)
    fit = fit_joinpoint(YEARS[::-1], rates[::-1])
    assert list(fit.joinpoints) == [2011]
    assert_allclose(fit.percent_per_year, 100 * np.expm1([0.02, -0.07]))
    assert len(fit_joinpoint(YEARS, np.full(len(YEARS), 7)).joinpoints) == 0


def test_intervals_cover_the_true_slopes():
    rng, truth = np.random.default_rng(1), 100 * np.expm1([0.02, -0.07])
    noisy = BROKEN * rng.lognormal(0, 0.03, (200, len(YEARS)))
    fits = [fit_joinpoint(YEARS, rates, joinpoints=1) for rates in noisy]
    inside = [(f.percent_per_year_lower < truth) & (truth < f.percent_per_year_upper) for f in fits]
    assert 0.9 < np.mean(inside) < 0.99


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"joinpoints": 7}, CannotFitError, "24 years needed"),
        ({"rates": BROKEN * (YEARS != 2003)}, CannotFitError, "zero"),
        ({"rates": BROKEN * np.nan}, CannotFitError, "only 0"),
        ({"rates": -BROKEN}, ValueError, "above zero"),
        ({"errors": 0 * BROKEN}, ValueError, "errors must"),
        ({"years": YEARS // 2}, ValueError, "given once"),
        ({"years": YEARS[1:]}, ValueError, "one length"),
        ({"joinpoints": -1}, ValueError, "whole number"),
    ],
)
def test_bad_arguments_are_named(change, error, message):
    with pytest.raises(error, match=message):
        fit_joinpoint(**{"years": YEARS, "rates": BROKEN} | change)
