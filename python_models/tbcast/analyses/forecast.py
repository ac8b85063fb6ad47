"""A location's forecasts. One pass of joint draws feeds every summary."""

import numpy as np

from tbcast._numeric import PER, CannotFitError, Floats, ratio
from tbcast.analyses import schemas
from tbcast.analyses.attribution import add_attribution, can_attribute
from tbcast.analyses.daly import Burden
from tbcast.analyses.location import Location, Task
from tbcast.analyses.methods import forecast_rates
from tbcast.analyses.panel import Panel
from tbcast.analyses.populations import People, Scenarios, scenarios_by_measure
from tbcast.analyses.results import Results
from tbcast.analyses.summaries import Counts, Summary
from tbcast.analyses.totals_alone import years_to_share_out
from tbcast.stats import RateForecast

_INPUT_OF = {"cases": "notifications", "deaths": "tb_deaths"}
# End TB sets its targets on the rate of cases, but on the number of deaths.
_TARGET_ON = {"cases": "rate", "deaths": "value"}


def _forecast_location(location: Location, results: Results) -> None:
    panels = location.panels()
    scenarios, source = scenarios_by_measure(location, panels, results)
    first = next(iter(panels))
    if source and scenarios[first]["projected"]:
        _add_population(results, location, panels[first], scenarios[first]["projected"], source)
    baselines = {m: _baseline(results, location, m, panel) for m, panel in panels.items()}
    shows_ageing = "cases" in panels and can_attribute(results, panels["cases"], scenarios["cases"])
    for measure, panel in panels.items():
        _report_shared_years(results, measure, panel)
    burden = None
    if "deaths" in panels:
        with results.attempt("both", "deaths", "daly"):
            (observed := Burden(location, panels, results)).add_observed()
            results.status("both", "deaths", "daly")
            burden = observed
    for method in location.settings.methods:
        counts = {}
        for measure, panel in panels.items():
            with results.attempt(panel.cells.sexes, measure, method):
                rates = _rates(results, location, panel, measure, method)
                counts[measure] = _add_scenarios(
                    results,
                    location,
                    panel,
                    measure,
                    method,
                    rates,
                    scenarios[measure],
                    baselines[measure],
                )
                if measure == "cases" and shows_ageing:
                    add_attribution(results, location, method, rates, scenarios[measure])
        if burden and len(counts) == len(panels):
            burden.add_forecast(method, counts, {m: scenarios[m]["projected"] for m in panels})
    if burden:
        burden.life_tables.report_borrowed_years(results)


def _report_shared_years(results: Results, measure: str, panel: Panel) -> None:
    if len(years := panel.years[years_to_share_out(panel)]):
        results.finding(
            "info",
            "totals_shared_out",
            _INPUT_OF[measure],
            f"For the forecasts, the {measure} of {', '.join(map(str, years))} are shared among "
            "ages and sexes at the rates of the nearest years that have them.",
            "Supply those years by age and sex. Until then, trust the totals more than the cells.",
        )


def _rates(
    results: Results, location: Location, panel: Panel, measure: str, method: str
) -> RateForecast:
    end_year = location.settings.end_year
    if end_year <= panel.years[-1]:
        raise CannotFitError(f"tbcast_end_year is {end_year}, and the data reach {panel.years[-1]}")
    horizon, rng = end_year - panel.years[-1], location.rng(method, measure)
    rates = forecast_rates(location.settings, panel, method, horizon, location.settings.draws, rng)
    for s, sex in enumerate(panel.cells.sexes):
        results.fitted(sex, measure, method, rates.fallbacks.get(s))
    if rates.share_set_to_zero:
        results.finding(
            "info",
            "negative_rates",
            _INPUT_OF[measure],
            f"{method} drew negative rates of {measure}, {rates.share_set_to_zero:.1%} of all. "
            "They are set to zero.",
            "Prefer another method where rates fall towards zero.",
        )
    return rates


def _baseline(results: Results, location: Location, measure: str, panel: Panel) -> Floats | None:
    year = location.settings.baseline_year
    counts = panel.all_counts[panel.years == year]
    if np.isfinite(counts).any():
        rates = ratio(counts, panel.all_population[panel.years == year]) * PER
        return np.asarray((rates if _TARGET_ON[measure] == "rate" else counts)[0])
    results.finding(
        "warning",
        "no_baseline_year",
        _INPUT_OF[measure],
        f"No {measure} are observed in {year}, so there is no progress on the End TB targets.",
        f"Supply {year}, or set tbcast_baseline_year to an observed year.",
    )
    return None


def _add_scenarios(
    results: Results,
    location: Location,
    panel: Panel,
    measure: str,
    method: str,
    rates: RateForecast,
    scenarios: Scenarios,
    baseline: Floats | None,
) -> Counts:
    """Add every cell's summaries, and give the counts of the projected scenario."""
    targets = location.tables["targets"]
    target_of = targets[targets.measure == measure].set_index("year").target_reduction.to_dict()
    projected: Counts = {}
    level, of = location.settings.interval_level, _TARGET_ON[measure]
    for scenario, populations in scenarios.items():
        if not populations:
            continue
        rng = location.rng(method, measure, scenario)
        summary = Summary(panel.cells, level, with_shares=measure == "cases")
        for year, people in populations.items():
            step, target = year - panel.years[-1] - 1, None
            counts = rates.median[step] * people.central, rates.counts(step, people.draws, rng)
            if baseline is not None and year in target_of:
                target = of, baseline * (1 - target_of[year])
            summary.add(year, *counts, people, target)
            if scenario == "projected":
                projected[year] = counts
        keys = summary.keys() | {"method": method}
        columns = keys | {"scenario": scenario} | summary.counts(measure) | summary.rates()
        if measure == "cases":
            shares = summary.shares("case_share") | summary.contributions()
            results.add(schemas.INCIDENCE, **columns, **shares)
        else:
            results.add(schemas.MORTALITY, **columns)
        if scenario == "projected":
            results.add(schemas.COUNT_QUANTILES, **keys, measure=measure, **summary.quantiles())
        if baseline is not None:
            progress = summary.progress(of, baseline)
            results.add(schemas.PROGRESS, **keys, scenario=scenario, measure=measure, **progress)
    return projected


def _add_population(
    results: Results, location: Location, panel: Panel, populations: dict[int, People], source: str
) -> None:
    summary = Summary(panel.cells, location.settings.interval_level, with_shares=True)
    for year, people in populations.items():
        exact = People(people.central, people.central[..., None])
        # A known population's one draw must equal its central value to the last digit.
        draws = exact.draws if people.draws.shape[-1] == 1 else people.draws
        summary.add(year, people.central, draws, exact)
    columns = summary.counts("population") | summary.shares("population_share")
    results.add(schemas.POPULATION, **summary.keys(), **columns, source=source)


FORECAST = Task(
    "forecasts",
    (
        schemas.POPULATION,
        schemas.INCIDENCE,
        schemas.MORTALITY,
        schemas.COUNT_QUANTILES,
        schemas.PROGRESS,
        schemas.ATTRIBUTION,
        schemas.DALYS,
    ),
    _forecast_location,
)
