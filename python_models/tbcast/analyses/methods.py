"""The forecasting methods, by the names that `tbcast_methods` takes."""

from functools import partial

import numpy as np

from tbcast.analyses.panel import Panel
from tbcast.analyses.settings import Settings
from tbcast.stats import RateForecast, forecast_ensemble, forecast_lee_carter, forecast_tbats
from tbcast.stats._forecast import Forecaster


def forecast_rates(
    settings: Settings,
    panel: Panel,
    method: str,
    horizon: int,
    draws: int,
    rng: np.random.Generator,
) -> RateForecast:
    methods: dict[str, Forecaster] = {
        "ensemble": forecast_ensemble,
        "lee_carter": partial(
            forecast_lee_carter, order=settings.arima_order, jump_off=settings.jump_off
        ),
        "tbats": partial(forecast_tbats, block_length=settings.tbats_block_length),
    }
    return methods[method](panel.counts, panel.population, horizon=horizon, draws=draws, rng=rng)
