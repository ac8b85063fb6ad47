"""The season and the noise of monthly counts."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tbcast._numeric import Floats, ratio
from tbcast.stats._forecast import HALF_A_CASE

_MONTHS_USED, _MONTHS_FOR_A_SEASON = 120, 24
_USUAL_NOISE_VARIANCE, _MONTHS_OF_USUAL_NOISE = 0.07**2, 3
# A month counts half when it is this many deviations from its season.
_OUTLYING = 2
# A last month is incomplete if it is under this share of its due, and this many deviations short.
_INCOMPLETE_SHARE, _INCOMPLETE_DEVIATIONS = 0.75, 3


class MonthlyConstants(NamedTuple):
    """benchmarks/tune_months.py compares them with their neighbours."""

    # The weight of a year in the season, and of a month in the level, beside that of the next.
    season_memory: float = 0.6
    level_memory: float = 0.8
    # How much of the latest months' departure from the annual path is left after a month.
    persistence: float = 0.95


@dataclass(frozen=True)
class MonthlyFit:
    """`cases` run from a January to the last whole month, and are NaN where missing.

    `noise_variance` is that of a month's logarithm, beyond chance. `shortfall` is what an
    incomplete month after those seems to lack, or 0.
    """

    cases: Floats
    factors: Floats
    noise_variance: float
    constants: MonthlyConstants
    shortfall: float = 0.0

    def level(self, path: Floats) -> tuple[float, float]:
        """Give the latest months' ratio to a path with no season, and its variance by chance."""
        weights = self.constants.level_memory ** np.arange(len(path))[::-1]
        weights *= np.isfinite(self.cases)
        due = weights * path * np.resize(self.factors, len(path))
        variance = (weights @ due + self.noise_variance * due @ due) / due.sum() ** 2
        return float(weights @ np.nan_to_num(self.cases) / due.sum()), float(variance)


def fit_months(cases: Floats, constants: MonthlyConstants) -> MonthlyFit:
    """Fit counts from a January to the last month reported, which may be incomplete."""
    if np.isfinite(cases[-4:]).sum() == 4:
        earlier = _fit(cases[:-1], constants)
        before, own = earlier.factors[np.array([len(cases) - 2, len(cases) - 1]) % 12]
        due = own * earlier.level(np.ones(len(cases) - 1))[0]
        # The root of a count has a steady variance. A fall that began earlier is a real one.
        short = 2 * (np.sqrt(due + 3 / 8) - np.sqrt(cases[-1] + 3 / 8))
        is_sudden = cases[-1] < _INCOMPLETE_SHARE * min(due, cases[-2] * own / before)
        if is_sudden and short > _INCOMPLETE_DEVIATIONS * np.sqrt(1 + earlier.noise_variance * due):
            return replace(earlier, shortfall=float(due - cases[-1]))
    return _fit(cases, constants)


def _fit(cases: Floats, constants: MonthlyConstants) -> MonthlyFit:
    """Average each month's ratios to a moving average, and shrink them by their error."""
    time = np.flatnonzero(np.isfinite(cases))[-_MONTHS_USED:]
    counts, month = cases[time], time % 12
    window = np.clip(6.5 - np.abs(time[:, None] - time), 0, 1)
    recency = constants.season_memory ** ((time[-1] - time) // 12)
    has_season = len(time) >= _MONTHS_FOR_A_SEASON and np.bincount(month, minlength=12).min() > 1
    factors, weights = np.ones(12), recency
    for _ in range(3):
        trend = (window @ counts) / (window @ factors[month]) + HALF_A_CASE
        logs = np.log((counts + HALF_A_CASE) / trend)
        if not has_season:
            variance = np.average(logs**2, weights=weights)
            break
        totals = np.bincount(month, weights)
        means = np.bincount(month, weights * logs) / totals
        years = max((totals**2 / np.bincount(month, weights**2)).mean(), 1.2)
        variance = np.average((logs - means[month]) ** 2, weights=weights) * years / (years - 1)
        factors = np.exp(means * ratio(means.var(), means.var() + 1.5 * variance / years, 0))
        factors /= factors.mean()
        errors = logs - np.log(factors[month])
        errors -= np.median(errors)
        deviation = max(1.48 * np.median(np.abs(errors)), 0.01)
        weights = recency / (1 + (errors / (_OUTLYING * deviation)) ** 2)
    by_chance = np.average(1 / trend, weights=recency)
    # Small counts say little of the noise beyond chance.
    evidence = recency.sum() / (1 + by_chance / _USUAL_NOISE_VARIANCE) ** 2
    noise = np.average(
        [max(variance - by_chance, 0), _USUAL_NOISE_VARIANCE],
        weights=[evidence, _MONTHS_OF_USUAL_NOISE],
    )
    return MonthlyFit(cases, factors, float(noise), constants)
