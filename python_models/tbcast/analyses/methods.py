"""The forecasting methods, by the names that `tbcast_methods` takes."""

from collections.abc import Callable
from functools import partial

import numpy as np

from tbcast.analyses.panel import Panel
from tbcast.analyses.settings import Settings
from tbcast.analyses.totals_alone import table_to_forecast
from tbcast.stats import RateForecast, forecast_ensemble, forecast_lee_carter, forecast_tbats
from tbcast.stats._forecast import Forecaster

METHODS: dict[str, Callable[[Settings], Forecaster]] = {
    "ensemble": lambda _: forecast_ensemble,
    "lee_carter": lambda s: partial(forecast_lee_carter, order=s.arima_order, jump_off=s.jump_off),
    "tbats": lambda s: partial(forecast_tbats, block_length=s.tbats_block_length),
}


def forecast_rates(
    settings: Settings,
    panel: Panel,
    method: str,
    horizon: int,
    draws: int,
    rng: np.random.Generator,
) -> RateForecast:
    forecaster = METHODS[method](settings)
    return forecaster(*table_to_forecast(panel), horizon=horizon, draws=draws, rng=rng)
