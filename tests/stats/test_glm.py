import numpy as np
import pytest
from numpy.testing import assert_allclose
from statsmodels.genmod.families import Poisson
from statsmodels.genmod.generalized_linear_model import GLM

from tbcast.stats._glm import regress


@pytest.mark.parametrize("mean", [0.3, 5, 1e3, 1e7])
def test_the_regression_is_that_of_statsmodels(mean):
    rng = np.random.default_rng(1)
    design = np.column_stack([np.ones(120), rng.normal(size=(120, 6))])
    exposure = rng.lognormal(10, 1, 120)
    expected = exposure * np.exp(design @ rng.normal(0, 0.5, 7) + rng.normal(0, 0.2, 120))
    counts = rng.poisson(expected * mean / expected.mean()).astype(float)
    reference = GLM(counts, design, family=Poisson(), exposure=exposure).fit(tol=1e-12, rtol=1e-13)
    fit = regress(counts, exposure, design)
    assert_allclose(fit.coefficients, reference.params, atol=1e-8)
    assert_allclose(fit.covariance, reference.cov_params(), rtol=1e-4)
    assert_allclose(fit.deviance, reference.deviance, rtol=1e-8)
