"""The intrinsic estimator of age, period and cohort effects (Yang, Fu and Land 2004)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import block_diag

from tbcast.stats.apc._table import Estimates, contrasts, spread_over, usable_cells


@dataclass(frozen=True)
class IntrinsicFit:
    """Log relative risks that sum to zero in each term. Cohorts run from the oldest.

    A level with no cases is left out of the fit, and is NaN here.
    """

    intercept: float
    age: Estimates
    period: Estimates
    cohort: Estimates
    deviance: float
    dispersion: float


def fit_intrinsic(counts: ArrayLike, exposure: ArrayLike) -> IntrinsicFit:
    """Fit a table indexed [period, age], whose periods are as wide as its age bands."""
    cells = usable_cells(counts, exposure, as_factors=True)
    terms = [np.unique(x, return_inverse=True) for x in (cells.age, cells.period, cells.cohort)]
    # Which level is omitted changes the estimator. The convention is the last.
    codes = [np.vstack([np.eye(len(levels) - 1), -np.ones(len(levels) - 1)]) for levels, _ in terms]
    columns = [code[position] for code, (_, position) in zip(codes, terms, strict=True)]
    design = np.column_stack([np.ones(len(cells.counts)), *columns])
    rotation = np.linalg.eigh(design.T @ design)[1][:, 1:]  # all but the null vector
    fit = cells.regress(design @ rotation)
    to_levels = block_diag(1, *codes) @ rotation
    blocks = np.split(to_levels[1:], np.cumsum([len(code) for code in codes[:-1]]))
    periods, ages = cells.shape
    age, period, cohort = (
        spread_over(contrasts(block, fit, fit.dispersion), levels, size)
        for block, (levels, _), size in zip(
            blocks, terms, (ages, periods, ages + periods - 1), strict=True
        )
    )
    intercept = float(to_levels[0] @ fit.coefficients)
    return IntrinsicFit(intercept, age, period, cohort, fit.deviance, fit.dispersion)
