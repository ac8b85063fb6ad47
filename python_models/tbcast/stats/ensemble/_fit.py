"""The models behind the `ensemble` method: one index for all cells, and each cell's share.

Every array has a first axis of tables, so that tuning can fit many at once.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from tbcast._numeric import Floats, ratio
from tbcast.stats._forecast import HALF_A_CASE


class Constants(NamedTuple):
    """On the scale of log rates. benchmarks/tune_ensemble.py chooses them."""

    drift: float = -0.048
    drift_sd: float = 0.033
    step_sd: float = 0.031
    volatility_sd: float = 0.491
    shock_odds: float = 0.069
    shock: float = -0.296
    shock_sd: float = 0.095
    shock_persistence: float = 0.515
    surprise_sd: float = 0.085
    rise_damping: float = 0.776
    cell_step_sd: float = 0.04
    cell_noise_sd: float = 0.032
    cell_volatility_sd: float = 0.53
    slope_sd: float = 0.019
    slope_age_correlation: float = 0.342
    slope_sex_correlation: float = 0.531
    cell_widening: float = 1.385


# Set by judgement: they matter beyond the six years that any backtest here can see.
FALL_DAMPING = 0.98
CELL_DAMPING = 0.88
DRIFT_STEP_SD = 0.004
YEARS_USED = 15

# The members' volatilities, in standard deviations from the usual one.
_VOLATILITIES = np.arange(-2.0, 3.0)
_NO_DATA = 1e8
_SMOOTHING_CASES = 1.2
_YEARS_OF_EVIDENCE = 0.3  # cells are not independent, so their likelihoods count for less


@dataclass(frozen=True)
class Index:
    """`state` is the level, drift and current shock in the last year."""

    state: Floats
    covariance: Floats
    step_variance: Floats
    constants: Constants

    def loadings(self, horizon: int) -> Floats:
        """Give each later year's dependence on the state, [table, year, state]."""
        ahead = np.arange(1, horizon + 1)
        passing = self.constants.shock_persistence**ahead
        loadings = np.stack([np.ones(horizon), np.cumsum(FALL_DAMPING**ahead), passing], axis=-1)
        return np.broadcast_to(loadings, (len(self.state), horizon, 3))

    def median(self, horizon: int) -> Floats:
        """A rise is mostly better case finding, which ends sooner than a decline does."""
        ahead = np.arange(1, horizon + 1)
        lost = np.cumsum(FALL_DAMPING**ahead - self.constants.rise_damping**ahead)
        path = np.einsum("nhs,ns->nh", self.loadings(horizon), self.state)
        return path - np.maximum(self.state[:, 1:2], 0) * lost


@dataclass(frozen=True)
class Shares:
    """Each cell's departure from the index. The arrays are [table, sex, age]."""

    level: Floats
    level_variance: Floats
    slope: Floats
    slope_variance: Floats
    # How many years of slope the filtered level lags behind the last year.
    lag: Floats
    step_variance: Floats
    noise_variance: Floats

    def travel(self, horizon: int) -> Floats:
        """Give the years of slope in each later year, [table, year, sex, age]. They are bounded."""
        return (
            self.lag[:, None] + np.cumsum(CELL_DAMPING ** np.arange(1, horizon + 1))[:, None, None]
        )


@dataclass(frozen=True)
class EnsembleFit:
    index: Index
    shares: Shares
    usual_rates: Floats
    last_population: Floats

    def median_departures(self, horizon: int) -> Floats:
        """Give each cell's rate where the index is zero, [table, year, sex, age]."""
        logs = self.shares.level[:, None] + self.shares.slope[:, None] * self.shares.travel(horizon)
        rates = self.usual_rates[:, None] * np.exp(logs)
        # The index alone decides the total in the last year's population.
        total = (rates * self.last_population[:, None]).sum(axis=(2, 3), keepdims=True)
        return rates * self.usual_total[:, None, None, None] / total

    @property
    def usual_total(self) -> Floats:
        return (self.usual_rates * self.last_population).sum(axis=(1, 2))


def fit_ensemble(events: Floats, people: Floats, constants: Constants) -> EnsembleFit:
    """Fit tables indexed [table, year, sex, age], in which a missing cell has no people."""
    exposure = people.sum(axis=1)
    # Half a case gives an age with none a rate. A sparse table gets less, or that would swamp it.
    added = np.minimum(events.sum(axis=1).mean(axis=(1, 2), keepdims=True), HALF_A_CASE)
    usual = ratio(events.sum(axis=1) + added, exposure, 0)
    expected = people * usual[:, None]
    observed, usual_count = (a.sum(axis=(2, 3)) + HALF_A_CASE for a in (events, expected))
    variance = np.where(people.any(axis=(2, 3)), (observed * usual_count) ** -0.5, _NO_DATA)
    index = _fit_index(np.log(observed / usual_count), variance, constants)
    shares = _fit_shares(events, expected * (observed / usual_count)[..., None, None], constants)
    last_known = people.shape[1] - 1 - (people[:, ::-1] > 0).argmax(axis=1)
    last = np.take_along_axis(people, last_known[:, None], axis=1)[:, 0]
    return EnsembleFit(index, shares, usual, last)


def _filter(columns: Floats, noise: Floats, step: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Run a local-level Kalman filter on the data, column 0, and on each regressor.

    `columns` is [year, ..., column] and `noise` [year, ...]. Give the last levels, their
    variance, the weighted cross-products of the innovations, and the log determinant.
    """
    variance = noise[0] + 0 * step
    level = columns[0] + np.zeros_like(variance)[..., None]
    products = np.zeros((*level.shape, level.shape[-1]))
    log_determinant = np.zeros_like(variance)
    for values, own_noise in zip(columns[1:], noise[1:], strict=True):
        variance = variance + step
        total, innovation = variance + own_noise, values - level
        products += innovation[..., None] * (innovation / total[..., None])[..., None, :]
        log_determinant += np.log(total)
        level = level + (variance / total)[..., None] * innovation
        variance = variance * own_noise / total
    return level, variance, products, log_determinant


def _fit_index(index: Floats, variance: Floats, c: Constants) -> Index:
    """Average random walks with drift that differ in volatility, and in the year of a shock."""
    tables, years = index.shape
    since = np.arange(years)[:, None] - np.arange(years)
    shocks = np.where(since >= 0, c.shock_persistence ** np.abs(since), 0)
    shocks[:, 0] = 0  # the member with no shock
    known = np.column_stack([np.arange(years) - years + 1, shocks])
    columns = np.dstack([index.T, np.broadcast_to(known[:, None], (years, tables, years + 1))])
    step = (c.step_sd * np.exp(c.volatility_sd * _VOLATILITIES)) ** 2
    level, level_variance, products, log_determinant = _filter(
        columns[:, :, None], variance.T[..., None], step
    )

    # From here the axes are [table, volatility, year of the shock]. Each member regresses on
    # the trend and its own shock.
    own = np.column_stack([np.ones(years, int), np.arange(years) + 2])
    prior_mean, prior = np.array([c.drift, c.shock]), np.array([c.drift_sd, c.shock_sd]) ** -2
    precision = products[..., own[:, :, None], own[:, None]] + np.diag(prior)
    score = products[..., 0, own] + prior * prior_mean
    covariance = np.linalg.inv(precision)
    mean = np.einsum("...ij,...j->...i", covariance, score)
    squares = products[..., 0, :1] - (mean * score).sum(axis=-1) + prior @ prior_mean**2
    deviance = (log_determinant + _VOLATILITIES**2)[..., None] + np.linalg.slogdet(precision)[1]
    deviance += squares
    weights = softmax(np.log(c.shock_odds) * (np.arange(years) > 0) - deviance / 2, axis=(1, 2))

    to_state = np.zeros((*weights.shape, 3, 2))
    to_state[..., 0, :], to_state[..., 1, 0], to_state[..., 2, 1] = -level[..., own], 1, shocks[-1]
    states = np.einsum("...ij,...j->...i", to_state, mean)
    states[..., 0] += level[..., :1]
    within = to_state @ covariance @ np.swapaxes(to_state, -1, -2)
    within[..., 0, 0] += level_variance[..., None]
    state = np.einsum("nvk,nvki->ni", weights, states)
    apart = states - state[:, None, None]
    spread = np.einsum("nvk,nvkij->nij", weights, within + apart[..., None] * apart[..., None, :])
    # A series that is wilder than every member gets intervals to match.
    misfit = np.clip((weights * squares).sum(axis=(1, 2)) / (2 * (years - 1)), 1, 25)
    return Index(state, spread * misfit[:, None, None], misfit * (weights.sum(axis=2) @ step), c)


def _fit_shares(events: Floats, expected: Floats, c: Constants) -> Shares:
    """Follow each cell's ratio to its expected count, with slopes that borrow from neighbours."""
    tables, years, sexes, ages = events.shape
    # A log for large counts, and close to a plain difference for small ones.
    smoothed = expected + _SMOOTHING_CASES
    departures = ratio(np.log((events + _SMOOTHING_CASES) / smoothed) * smoothed, expected, 0)
    trend = np.broadcast_to((np.arange(years) - years + 1)[:, None, None], events.shape)
    scale = np.exp(2 * c.cell_volatility_sd * _VOLATILITIES)[:, None, None]
    step, noise = c.cell_step_sd**2 * scale, c.cell_noise_sd**2 * scale
    level, level_variance, products, log_determinant = _filter(
        np.moveaxis(np.stack([departures, trend], axis=-1), 1, 0)[:, :, None],
        np.moveaxis(ratio(1, expected, _NO_DATA), 1, 0)[:, :, None] + noise,
        step,
    )
    score, information = products[..., 0, 1], products[..., 1, 1]
    precision = information + c.slope_sd**-2
    deviance = products[..., 0, 0] - score**2 / precision + log_determinant + np.log(precision)
    weights = softmax(-(_YEARS_OF_EVIDENCE * deviance.sum(axis=(2, 3)) + _VOLATILITIES**2) / 2, 1)

    def averaged(values: Floats) -> Floats:
        return (weights[..., None, None] * values).sum(axis=1)

    # The correlation is for a seventh of the age range, however many bands that is.
    place = np.linspace(0, 7, ages)
    by_age = c.slope_age_correlation ** np.abs(place[:, None] - place)
    by_sex = np.where(np.eye(sexes), 1, c.slope_sex_correlation)
    prior = c.slope_sd**2 * (np.kron(by_sex, by_age) + np.kron(np.eye(sexes), 0 * by_age + 0.25))
    evidence = averaged(information).reshape(tables, -1, 1) * np.eye(sexes * ages)
    covariance = np.linalg.inv(np.linalg.inv(prior) + evidence)
    slope = covariance @ averaged(score).reshape(tables, -1, 1)
    shape = (tables, sexes, ages)
    return Shares(
        level=averaged(level[..., 0]),
        level_variance=np.minimum(averaged(level_variance), 1),
        slope=slope.reshape(shape),
        slope_variance=np.einsum("nii->ni", covariance).reshape(shape),
        lag=-averaged(level[..., 1]),
        step_variance=np.broadcast_to(averaged(step), shape),
        noise_variance=np.broadcast_to(averaged(noise), shape),
    )
