"""The `lee_carter` method, as Ku and Dodd (2019) used it."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from tbcast._numeric import CannotFitError, ratio
from tbcast.stats._forecast import HALF_A_CASE, RateForecast, checked_history, rates_from_logs
from tbcast.stats.lee_carter._fit import fit_lee_carter
from tbcast.stats.lee_carter._period_index import RANDOM_WALK, ArimaOrder, forecast_index

JumpOff = Literal["fitted", "observed"]


def forecast_lee_carter(
    counts: ArrayLike,
    exposure: ArrayLike,
    *,
    horizon: int,
    draws: int,
    rng: np.random.Generator,
    order: ArimaOrder = RANDOM_WALK,
    jump_off: JumpOff = "fitted",
) -> RateForecast:
    """Forecast a table indexed [year, sex, age] by extrapolating each sex's kappa."""
    if jump_off not in ("fitted", "observed"):
        raise ValueError(f"jump_off must be 'fitted' or 'observed', not {jump_off!r}")
    events, people = checked_history(counts, exposure, horizon, draws)
    median = np.empty((horizon, *events.shape[1:]))
    paths = np.empty((*median.shape, draws), dtype=np.float32)
    fallbacks = {}
    for sex in range(events.shape[1]):
        try:
            fit = fit_lee_carter(events[:, sex], people[:, sex])
        except CannotFitError as reason:
            fallbacks[sex] = f"{reason}, so each age's mean rate stands in"
            cases = np.maximum(events[:, sex].sum(axis=0), HALF_A_CASE)
            median[:, sex] = np.log(cases / np.maximum(people[:, sex].sum(axis=0), 1))
            paths[:, sex] = median[:, sex, :, None]
            continue
        kappa = forecast_index(fit.kappa, horizon, draws, rng, order)
        if reasons := [reason for reason in (fit.fallback, kappa.fallback) if reason]:
            fallbacks[sex] = "; ".join(reasons)
        level = fit.alpha
        if jump_off == "observed":
            # A zero would stay zero for ever, so such a cell starts from its fitted rate.
            last = ratio(fit.observed[-1], fit.fitted[-1])
            level = level + np.log(np.where(last > 0, last, 1))
        median[:, sex] = level + np.outer(kappa.central, fit.beta)
        np.multiply(fit.beta[:, None], kappa.draws[:, None], out=paths[:, sex])
        paths[:, sex] += level[:, None].astype(np.float32)
    return RateForecast(rates_from_logs(median), rates_from_logs(paths), True, fallbacks)
