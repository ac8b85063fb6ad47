"""All-cause mortality: Lee-Carter to age 84, and Coale-Kisker beyond."""

from dataclasses import dataclass

import numpy as np

from tbcast._numeric import Floats, Ints
from tbcast.stats.lee_carter._fit import bootstrap_lee_carter, fit_lee_carter
from tbcast.stats.lee_carter._period_index import random_walk

CLOSURE_AGE = 85
OLDEST_AGE = 110
# Coale and Kisker (1990): the death rate at 110.
RATE_AT_OLDEST = {"female": 0.8, "male": 1.0, "both": 0.9}
# Refits are shared among the draws: parameter error is small beside kappa's own.
MAX_REFITS = 500
_SLOPE_AGES = np.arange(75, CLOSURE_AGE)


@dataclass(frozen=True)
class MortalityPaths:
    """Log death rates at ages 0 to 110 are level[age, path] + slope[age, path] * kappa[year, path].

    Path 0 is the central one.
    """

    level: Floats
    slope: Floats
    kappa: Floats

    def rates(self, year: int, ages: int) -> Floats:
        logs = self.slope[:ages] * self.kappa[year]
        logs += self.level[:ages]
        return np.exp(logs, out=logs)


def coale_kisker(log_rates: Floats, log_rate_at_oldest: float) -> Floats:
    """Extend log rates at ages 0 to 84 to age 110, with a growth by age that falls linearly."""
    # A line through ten ages gives a steadier start than the last two would.
    centred = _SLOPE_AGES - _SLOPE_AGES.mean()
    growth = np.tensordot(centred / (centred**2).sum(), log_rates[_SLOPE_AGES], 1)
    start = log_rates[_SLOPE_AGES].mean(axis=0) + growth * centred[-1]
    steps = np.arange(1, OLDEST_AGE - CLOSURE_AGE + 2).reshape(-1, *[1] * (log_rates.ndim - 1))
    bend = steps * (steps - 1) / 2
    change = (log_rate_at_oldest - start - steps[-1] * growth) / bend[-1]
    return np.concatenate([log_rates, start + steps * growth + bend * change])


def forecast_mortality(
    deaths: Floats, exposure: Floats, sex: str, horizon: int, draws: int, rng: np.random.Generator
) -> MortalityPaths:
    """Forecast from one sex's deaths, indexed [year, single age from 0]."""
    fit = fit_lee_carter(deaths[:, :CLOSURE_AGE], exposure[:, :CLOSURE_AGE])
    refits = bootstrap_lee_carter(fit, refits=min(draws, MAX_REFITS), rng=rng)
    shared = np.arange(draws) % MAX_REFITS
    # A refit with no deaths at some age runs off to infinity; bound it near the fit.
    alpha = np.clip(refits.alpha, fit.alpha[:, None] - 2, fit.alpha[:, None] + 2)
    central = random_walk(fit.kappa, horizon, 1, rng).central
    kappa = random_walk(refits.kappa[:, shared], horizon, draws, rng).draws
    # The closure is linear in the log rates, so it can act on alpha and beta once for all years.
    level = coale_kisker(np.column_stack([fit.alpha, alpha]), np.log(RATE_AT_OLDEST[sex]))
    slope = coale_kisker(np.column_stack([fit.beta, refits.beta]), 0.0)
    paths = np.r_[0, shared + 1]
    return MortalityPaths(
        np.ascontiguousarray(level[:, paths], dtype=np.float32),
        np.ascontiguousarray(slope[:, paths], dtype=np.float32),
        np.column_stack([central, kappa]).astype(np.float32),
    )


def close_old_ages(age_starts: Ints, rates: Floats, sex: str) -> tuple[Ints, Floats]:
    """Replace the rates from age 85 by Coale and Kisker's, where single ages reach that far."""
    if len(age_starts) <= CLOSURE_AGE or age_starts[CLOSURE_AGE] != CLOSURE_AGE:
        return age_starts, rates
    logs = coale_kisker(np.log(rates[:CLOSURE_AGE]), np.log(RATE_AT_OLDEST[sex]))
    return np.arange(OLDEST_AGE + 1), np.exp(logs)
