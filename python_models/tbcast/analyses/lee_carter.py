"""The Lee-Carter fit of a location's cases: comparators, parameters and residuals."""

import numpy as np

from tbcast._numeric import tails
from tbcast._quantiles import quantiles
from tbcast.analyses.location import Location, Task
from tbcast.analyses.panel import Panel
from tbcast.analyses.results import Results, result_schema, with_bounds
from tbcast.stats import (
    LeeCarterFit,
    PoissonFit,
    bootstrap_lee_carter,
    fit_age_period,
    fit_age_trend,
    fit_lee_carter,
)
from tbcast.stats.lee_carter._period_index import forecast_index


def _fit_location(location: Location, results: Results) -> None:
    panel = location.panels().get("cases")
    if panel is None:
        return
    for s, sex in enumerate(panel.cells.sexes):
        table = panel.counts[:, s], panel.population[:, s]
        for model, fit_comparator in (("age_trend", fit_age_trend), ("age_period", fit_age_period)):
            with results.attempt(sex, "cases", model):
                _add_fit(results, panel, sex, model, fit_comparator(*table))
                results.status(sex, "cases", model)
        with results.attempt(sex, "cases", "lee_carter_fit"):
            fit = fit_lee_carter(*table)
            if not fit.fallback:
                _add_fit(results, panel, sex, "lee_carter", fit)
            _add_parameters(results, location, panel, sex, fit)
            results.fitted(sex, "cases", "lee_carter_fit", fit.fallback)


def _add_fit(results: Results, panel: Panel, sex: str, model: str, fit: PoissonFit) -> None:
    results.add(
        "comparison",
        sex=sex,
        model=model,
        n_observations=fit.n_observations,
        n_parameters=fit.n_parameters,
        log_likelihood=fit.log_likelihood,
    )
    results.add(
        "residual",
        sex=sex,
        model=model,
        year=panel.years[:, None],
        age_group=panel.cells.labels,
        age_start=panel.cells.starts,
        age_end=panel.cells.ends,
        fitted=fit.fitted,
        deviance_residual=fit.deviance_residuals,
    )


def _add_parameters(
    results: Results, location: Location, panel: Panel, sex: str, fit: LeeCarterFit
) -> None:
    settings = location.settings
    bounds = tails(settings.interval_level)
    rng = location.rng("lee_carter_fit", sex)
    refits = bootstrap_lee_carter(fit, refits=settings.draws, rng=rng)
    by_age = {"age_group": panel.cells.labels, "age_start": panel.cells.starts}
    estimates = [
        ("parameter", "alpha", by_age, fit.alpha, refits.alpha),
        ("parameter", "beta", by_age, fit.beta, refits.beta),
        ("parameter", "kappa", {"year": panel.years}, fit.kappa, refits.kappa),
    ]
    ahead = np.arange(panel.years[-1] + 1, settings.end_year + 1)
    if len(ahead):
        kappa = forecast_index(fit.kappa, len(ahead), settings.draws, rng, settings.arima_order)
        estimates.append(("forecast", "kappa", {"year": ahead}, kappa.central, kappa.draws))
    for result, parameter, keys, estimate, draws in estimates:
        summary = with_bounds("estimate", estimate, quantiles(draws, bounds))
        results.add(result, sex=sex, parameter=parameter, **keys, **summary)


LEE_CARTER = Task(
    "Lee-Carter fits",
    result_schema(
        text="parameter age_group",
        whole="year age_start age_end n_observations n_parameters",
        real="log_likelihood fitted deviance_residual",
        bounded="estimate",
    ),
    _fit_location,
)
