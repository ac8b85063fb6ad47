"""Poisson regression, and the two comparators of the Lee-Carter model."""

import warnings
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from tbcast._numeric import CannotFitError, Floats, counts_and_exposure, ratio
from tbcast.stats._poisson import PoissonFit


@dataclass(frozen=True)
class Regression(PoissonFit):
    """A log-linear fit. The covariance is not scaled by the dispersion."""

    coefficients: Floats
    covariance: Floats

    @property
    def dispersion(self) -> float:
        pearson = ratio((self.observed - self.fitted) ** 2, self.fitted, 0).sum()
        return float(ratio(pearson, self.n_observations - self.n_parameters))


def regress(counts: Floats, exposure: Floats, design: Floats) -> Regression:
    """Fit log(rate) = design @ coefficients. The design must have full rank."""
    # Imported here because it takes a second, and forecasts do not need it.
    from statsmodels.genmod.families import Poisson
    from statsmodels.genmod.generalized_linear_model import GLM

    # Constant counts are fitted exactly, which statsmodels takes for separation.
    warnings.filterwarnings("ignore", "Perfect separation or prediction detected")
    model = GLM(counts, design, family=Poisson(), offset=np.log(exposure), hasconst=False)
    result = model.fit(tol=1e-9, wls_method="qr")
    if not result.converged:
        raise CannotFitError("the counts are too sparse for the regression to converge")
    return Regression(
        counts, result.mu, design.shape[1], result.params, result.normalized_cov_params
    )


def fit_age_trend(counts: ArrayLike, exposure: ArrayLike) -> PoissonFit:
    """Fit age effects and one linear trend to a table indexed [year, age]."""
    return _fit_comparator(counts, exposure, linear=True)


def fit_age_period(counts: ArrayLike, exposure: ArrayLike) -> PoissonFit:
    """Fit age effects and year effects to a table indexed [year, age]."""
    return _fit_comparator(counts, exposure, linear=False)


def _fit_comparator(counts: ArrayLike, exposure: ArrayLike, *, linear: bool) -> PoissonFit:
    events, people = counts_and_exposure(counts, exposure, ("year", "age"))
    known = people > 0
    # An age or a year with no cases is fitted exactly, by zero; its effect has no finite value.
    used = known & events.any(axis=0) & (linear | events.any(axis=1, keepdims=True))
    year, age = np.nonzero(used)
    if len(set(year)) < 2:
        raise CannotFitError("fewer than two years have cases")
    period = year[:, None] - year.mean() if linear else year[:, None] == np.unique(year)[1:]
    design = np.hstack([age[:, None] == np.unique(age), period]).astype(float)
    fitted = np.where(known, 0.0, np.nan)
    saturated = design.shape[0] <= design.shape[1]
    fitted[used] = events[used] if saturated else regress(events[used], people[used], design).fitted
    n_parameters = known.any(axis=0).sum() + (1 if linear else known.any(axis=1).sum() - 1)
    return PoissonFit(np.where(known, events, np.nan), fitted, int(n_parameters))
