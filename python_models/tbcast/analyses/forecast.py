"""A location's forecasts. One pass of joint draws feeds every summary."""

from dataclasses import replace

from tbcast._numeric import CannotFitError
from tbcast.analyses import schemas
from tbcast.analyses.attribution import add_attribution, can_attribute
from tbcast.analyses.daly import Burden
from tbcast.analyses.location import Location, Task
from tbcast.analyses.members import Members, add_counts_as_parts
from tbcast.analyses.methods import forecast_rates
from tbcast.analyses.monthly_ensemble import Months
from tbcast.analyses.panel import Panel
from tbcast.analyses.plan import add_plan
from tbcast.analyses.plausibility import INPUT_OF
from tbcast.analyses.populations import scenarios_by_measure
from tbcast.analyses.results import Results
from tbcast.analyses.scenario_rows import add_population, add_scenarios
from tbcast.analyses.targets import read_baseline
from tbcast.analyses.totals_alone import years_to_share_out
from tbcast.stats import RateForecast


def _forecast_location(location: Location, results: Results) -> None:
    if not (panels := location.panels()):
        return
    # A location that was not asked for is here for its groups' sums alone.
    is_selected = location.tables["place"].is_selected.all()
    headline = location.settings.methods[0]
    for_groups = {"ensemble", headline} if location.lends_cuts else {"ensemble"}
    methods = [m for m in location.settings.methods if is_selected or m in for_groups]
    members = Members(location)
    scenarios = {
        measure: members.populations(measure, own)
        for measure, own in scenarios_by_measure(location, panels, results).items()
    }
    first = next(iter(panels))
    if scenarios[first]["projected"]:
        add_population(results, location, panels[first], scenarios[first]["projected"])
    planned = "projected" if scenarios[first]["projected"] else "fixed"
    baselines = {m: read_baseline(results, location, m, panel) for m, panel in panels.items()}
    shows_ageing = "cases" in panels and can_attribute(results, panels["cases"], scenarios["cases"])
    for measure, panel in panels.items():
        _report_shared_years(results, measure, panel)
    months = Months.of(location, results, panels, scenarios)
    burden = None
    if "deaths" in panels:
        with results.attempt("both", "deaths", "daly"):
            (observed := Burden(location, panels, members, results)).add_observed()
            results.status("both", "deaths", "daly")
            burden = observed
    ensemble = {}
    for method in methods:
        outlooks = {}
        for measure, panel in panels.items():
            with results.attempt(panel.cells.sexes, measure, method):
                own = _rates(results, location, panel, measure, method, months)
                rates = dict.fromkeys(scenarios[measure], own)
                if method == "ensemble":
                    rates = members.rates(measure, panel, own, scenarios[measure])
                    members.report_lacking(results, measure)
                outlooks[measure] = add_scenarios(
                    results,
                    location,
                    panel,
                    measure,
                    method,
                    rates,
                    scenarios[measure],
                    baselines[measure],
                    kept={"projected", planned},
                )
                if measure == "cases" and shows_ageing:
                    add_attribution(results, location, method, rates, scenarios[measure])
                if months and (measure, method) == ("cases", "ensemble"):
                    months.add_forecast(rates["projected"])
                if method == "ensemble":
                    ensemble[measure] = own.median
        if burden and len(outlooks) == len(panels):
            burden.add_forecast(method, {m: own["projected"] for m, own in outlooks.items()})
        if method == headline and (is_selected or location.lends_cuts):
            with results.attempt("both", first, "plan"):
                add_plan(results, location, {m: o[planned] for m, o in outlooks.items()}, burden)
    if months:
        months.add_forecast()
    if burden:
        burden.life_tables.report_borrowed_years(results)
    for measure, panel in panels.items() if location.is_summed else ():
        add_counts_as_parts(results, measure, panel, scenarios[measure], ensemble.get(measure))
    if not is_selected:
        results.keep_only(schemas.PARTS, schemas.AVERTED)


def _report_shared_years(results: Results, measure: str, panel: Panel) -> None:
    if len(years := panel.years[years_to_share_out(panel)]):
        results.finding(
            "info",
            "totals_shared_out",
            INPUT_OF[measure],
            f"For the forecasts, the {measure} of {', '.join(map(str, years))} are shared among "
            "ages and sexes at the rates of the nearest years that have them.",
            "Supply those years by age and sex. Until then, trust the totals more than the cells.",
        )


def _rates(
    results: Results,
    location: Location,
    panel: Panel,
    measure: str,
    method: str,
    months: Months | None,
) -> RateForecast:
    end_year = location.settings.end_year
    if end_year <= panel.years[-1]:
        raise CannotFitError(f"tbcast_end_year is {end_year}, and the data reach {panel.years[-1]}")
    horizon, rng = end_year - panel.years[-1], location.rng(method, measure)
    settings, so_far = location.settings, months.so_far if months else None
    rates = forecast_rates(location, panel, measure, method, horizon, settings.draws, rng, so_far)
    for s, sex in enumerate(panel.cells.sexes):
        if panel.sexes_seen[s]:
            results.fitted(sex, measure, method, rates.fallbacks.get(s))
        else:
            reason = f"no year has {measure} of this sex, so there is no total for both either"
            results.status(sex, measure, method, "skipped", reason)
    if rates.share_set_to_zero:
        results.finding(
            "info",
            "negative_rates",
            INPUT_OF[measure],
            f"{method} drew negative rates of {measure}, {rates.share_set_to_zero:.1%} of all. "
            "They are set to zero.",
            "Prefer another method where rates fall towards zero.",
        )
    return rates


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
        schemas.MONTHS,
        schemas.PARTS,
        schemas.CUMULATIVE,
        schemas.TARGET_PROGRESS,
        schemas.IMPACT,
        schemas.AVERTED,
    ),
    _forecast_location,
)
GROUP_FORECAST = replace(FORECAST, name="forecasts of groups")
