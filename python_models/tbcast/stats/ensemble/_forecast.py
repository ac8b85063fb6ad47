"""The `ensemble` method: joint draws from the fitted index and shares."""

import numpy as np
from numpy.typing import ArrayLike

from tbcast._numeric import Floats
from tbcast.stats._forecast import RateForecast, checked_history
from tbcast.stats.ensemble._fit import (
    CELL_DAMPING,
    DRIFT_STEP_SD,
    YEARS_USED,
    Constants,
    EnsembleFit,
    Index,
    fit_ensemble,
)

INDEX_DF = 7
CELL_DF = 4
# Departures are held within a factor of 20 of their median.
_LARGEST_DEPARTURE = 3.0


def forecast_ensemble(
    counts: ArrayLike, exposure: ArrayLike, *, horizon: int, draws: int, rng: np.random.Generator
) -> RateForecast:
    """Forecast a table indexed [year, sex, age] with tbcast's default method."""
    return forecast_with(Constants(), counts, exposure, horizon=horizon, draws=draws, rng=rng)


def forecast_with(
    constants: Constants,
    counts: ArrayLike,
    exposure: ArrayLike,
    *,
    horizon: int,
    draws: int,
    rng: np.random.Generator,
) -> RateForecast:
    events, people = checked_history(counts, exposure, horizon, draws)
    known = np.flatnonzero(people.any(axis=(1, 2)))
    used = slice(known[-YEARS_USED:][0], None)
    fit = fit_ensemble(events[None, used], people[None, used], constants)
    index = fit.index.median(horizon)[0]
    departures = fit.median_departures(horizon)[0]
    paths = _draw_departures(fit, departures, draws, rng)
    paths *= np.exp(index[:, None] + _draw_index(fit.index, horizon, draws, rng))[:, None, None]
    median = departures * np.exp(index)[:, None, None]
    return RateForecast(np.minimum(median, 1), np.minimum(paths, 1, out=paths), True)


def _heavy_tails(df: int, shape: tuple[int, ...], rng: np.random.Generator) -> Floats:
    """Give scales that turn normal draws into Student's."""
    return np.sqrt(df / rng.chisquare(df, shape)).astype(np.float32)


def _draw_index(index: Index, horizon: int, draws: int, rng: np.random.Generator) -> Floats:
    """Draw the index about its median, [year, draw]."""
    state = rng.multivariate_normal(np.zeros(3), index.covariance[0], draws, method="eigh").T
    steps, drift_steps, surprises = rng.standard_normal((3, horizon, draws))
    walk = np.sqrt(index.step_variance[0]) * steps + DRIFT_STEP_SD * drift_steps.cumsum(axis=0)
    persistence = index.constants.shock_persistence
    for year in range(1, horizon):
        surprises[year] *= np.sqrt(1 - persistence**2)
        surprises[year] += persistence * surprises[year - 1]
    errors = index.loadings(horizon)[0] @ state + walk.cumsum(axis=0)
    errors += index.constants.surprise_sd * surprises
    return np.clip(errors * _heavy_tails(INDEX_DF, (draws,), rng), -20, 20).astype(np.float32)


def _draw_departures(
    fit: EnsembleFit, median: Floats, draws: int, rng: np.random.Generator
) -> Floats:
    """Draw each cell's rate where the index is zero, [year, sex, age, draw]."""
    shares, shape = fit.shares, (*median.shape[1:], draws)
    scale = fit.index.constants.cell_widening * _heavy_tails(CELL_DF, shape, rng)

    def normal(variance: Floats) -> Floats:
        sd = np.sqrt(variance[0], dtype=np.float32)[..., None]
        return sd * rng.standard_normal(shape, dtype=np.float32)

    start = normal(shares.level_variance) + scale * normal(shares.noise_variance)
    slope = scale * normal(shares.slope_variance)
    travel = shares.travel(len(median))[0].astype(np.float32)
    people = fit.last_population[0].astype(np.float32)[..., None]
    paths, walk = np.empty((len(median), *shape), np.float32), np.zeros(shape, np.float32)
    for year, rates in enumerate(paths):
        # The walk pulls back, so that ages and sexes do not drift apart without limit.
        walk *= CELL_DAMPING**0.5
        walk += scale * normal(shares.step_variance)
        logs = start + walk + slope * travel[year, ..., None]
        np.exp(np.clip(logs, -_LARGEST_DEPARTURE, _LARGEST_DEPARTURE, out=logs), out=rates)
        rates *= median[year, ..., None].astype(np.float32)
        rates *= float(fit.usual_total[0]) / (rates * people).sum(axis=(0, 1))
    return paths
