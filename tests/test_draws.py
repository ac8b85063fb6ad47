"""The kernels that draw counts and summarise them, against SciPy and NumPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from tbcast._numeric import quantiles
from tbcast.stats._counts import draw_counts

MEANS = np.array([0.01, 0.7, 4, 29.9, 30.1, 75, 2000, 1e6])


@pytest.mark.parametrize("kind", [np.float32, np.float64])
def test_counts_follow_the_poisson_distribution(kind):
    size = 300_001
    # The means alternate, so that every block of lanes mixes both ways to draw.
    counts = draw_counts(np.tile(MEANS, (size, 1)).astype(kind), np.random.default_rng(1))
    for mean, drawn in zip(MEANS, counts.T, strict=True):
        cuts = np.unique(stats.poisson.ppf([1e-4, 0.003, *np.arange(1, 40) / 40, 0.9999], mean))
        expected = size * np.diff(np.r_[0, stats.poisson.cdf(cuts, mean), 1])
        found = np.bincount(np.searchsorted(cuts, drawn), minlength=len(expected))
        assert stats.chisquare(found, expected).pvalue > 0.001, mean
    assert np.abs(np.corrcoef(counts.T) - np.eye(len(MEANS))).max() < 0.01


def test_no_mean_gives_no_count_and_a_missing_one_stays_missing():
    means = np.array([0, np.nan, 0])
    assert_array_equal(draw_counts(means, np.random.default_rng(1)), [0, np.nan, 0])


@pytest.mark.parametrize("draws", [1, 2, 999])
def test_quantiles_are_numpys(draws):
    values, levels = np.random.default_rng(1).normal(size=(2, 3, draws)), [0, 0.025, 0.5, 1]
    assert_allclose(quantiles(values, levels), np.moveaxis(np.quantile(values, levels, -1), 0, -1))
