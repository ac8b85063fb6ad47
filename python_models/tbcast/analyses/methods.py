"""The forecasting methods, by the names that `tbcast_methods` takes."""

from functools import partial

from tbcast.analyses.location import Location
from tbcast.analyses.panel import Panel
from tbcast.stats import RateForecast, forecast_lee_carter, forecast_tbats
from tbcast.stats._forecast import Forecaster


def forecast_rates(
    location: Location, panel: Panel, method: str, horizon: int, *purpose: str
) -> RateForecast:
    settings = location.settings
    methods: dict[str, Forecaster] = {
        "lee_carter": partial(
            forecast_lee_carter, order=settings.arima_order, jump_off=settings.jump_off
        ),
        "tbats": partial(forecast_tbats, block_length=settings.tbats_block_length),
    }
    return methods[method](
        panel.counts,
        panel.population,
        horizon=horizon,
        draws=settings.draws,
        rng=location.rng(method, *purpose),
    )
