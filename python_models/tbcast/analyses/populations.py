"""The populations that a location's forecasts multiply their rates by."""

from dataclasses import dataclass

import numpy as np

from tbcast._numeric import CannotFitError, Floats
from tbcast.analyses.demographic_history import read_history
from tbcast.analyses.location import Location
from tbcast.analyses.panel import OPEN_END, Panel, sex_positions
from tbcast.analyses.results import Results
from tbcast.analyses.totals_alone import with_nearest_mix
from tbcast.demography import project_population


@dataclass(frozen=True)
class People:
    """One year's population: `central` is [sex, band], and `draws` [sex, band, draw].

    A population that is taken as known has one draw. One that was given as a total alone has
    the nearest year's mix of ages, and not its own.
    """

    central: Floats
    draws: Floats
    has_own_ages: bool = True


# By scenario, then by year.
Scenarios = dict[str, dict[int, People]]


def scenarios_by_measure(
    location: Location, panels: dict[str, Panel], results: Results
) -> tuple[dict[str, Scenarios], str | None]:
    """Give each measure's populations for the years after its last, and where they come from."""
    settings = location.settings
    last_year = int(next(iter(panels.values())).years[-1])
    known = {measure: _known(location, measure, panel) for measure, panel in panels.items()}
    source, ahead = _project(location, panels, known, last_year, results)
    fixed_year = settings.fixed_year or last_year
    scenarios: dict[str, Scenarios] = {}
    for measure, panel in panels.items():
        observed = max(last_year, panel.years[-1])
        people = ahead[measure] | {y: p for y, p in known[measure].items() if y <= observed}
        years = range(panel.years[-1] + 1, settings.end_year + 1)
        scenarios[measure] = {"projected": {year: people[year] for year in years if year in people}}
        if fixed := known[measure].get(fixed_year) or people.get(fixed_year):
            held = People(fixed.central, fixed.central[..., None].astype(np.float32))
            scenarios[measure]["fixed"] = dict.fromkeys(years, held)
        else:
            results.finding(
                "warning",
                "no_fixed_population",
                "population",
                f"There is no population for {fixed_year}, so {measure} have no fixed scenario.",
                "Set tbcast_fixed_year to a year that has a population.",
            )
    return scenarios, source


def _known(location: Location, measure: str, panel: Panel) -> dict[int, People]:
    rows = location.tables["populations"]
    rows = rows[rows.measure == measure]
    years, year = np.unique(rows.year.to_numpy(), return_inverse=True)
    table, totals = np.empty((len(years), *panel.counts.shape[1:])), np.empty(len(years))
    band = np.searchsorted(panel.cells.starts, rows.age_start.to_numpy())
    table[year, sex_positions(rows.sex.to_numpy())[1], band] = rows.population.to_numpy()
    totals[year] = rows.total.to_numpy()
    return {
        int(y): People(people, people[..., None].astype(np.float32), bool(np.isfinite(given).all()))
        for y, given, people in zip(years, table, with_nearest_mix(table, totals), strict=True)
    }


def _project(
    location: Location,
    panels: dict[str, Panel],
    known: dict[str, dict[int, People]],
    last_year: int,
    results: Results,
) -> tuple[str | None, dict[str, dict[int, People]]]:
    settings = location.settings
    wanted = settings.population_source
    rows = location.tables["populations"]
    later = rows[rows.year > last_year]
    reasons = []
    if settings.end_year <= last_year:
        return None, known
    # Later years of a population that is no projection serve only when nothing else does.
    is_supplied = wanted != "cohort_component" and (later.source == "population_projection").any()
    if wanted != "supplied" and not is_supplied:
        try:
            ahead = _cohort_component(location, panels, last_year)
        except CannotFitError as reason:
            reasons.append(str(reason))
        else:
            results.status("both", "population", "cohort_component")
            return "cohort_component", ahead
    if wanted != "cohort_component":
        if len(later):
            results.status("both", "population", "supplied")
            if later.year.max() < settings.end_year:
                results.finding(
                    "info",
                    "projection_ends_early",
                    "population_projection",
                    f"The projected scenario ends with its population, in {later.year.max()}.",
                    f"Supply population_projection up to {settings.end_year}.",
                )
            if later.population.isna().any():
                results.finding(
                    "warning",
                    "projection_without_ages",
                    "population_projection",
                    "Some projected years have no ages, so they keep the nearest year's mix of "
                    "ages. Their forecasts allow for no ageing.",
                    "Supply population_projection by age and sex.",
                )
            return "supplied", known
        reasons.insert(0, f"no population is supplied for a year after {last_year}")
    model = "supplied" if wanted == "supplied" else "cohort_component"
    results.status("both", "population", model, "skipped", ", and ".join(reasons))
    results.finding(
        "warning",
        "no_projection",
        "population_projection",
        f"Only the fixed scenario is forecast: {', and '.join(reasons)}.",
        "Supply population_projection; or supply population_year_end, deaths and fertility, "
        "by sex and single age.",
    )
    return None, {measure: {} for measure in panels}


def _cohort_component(
    location: Location, panels: dict[str, Panel], last_year: int
) -> dict[str, dict[int, People]]:
    settings = location.settings
    start, history = read_history(location.tables["demography"], last_year)
    edges = [np.r_[0, panel.cells.starts, panel.cells.ends + 1] for panel in panels.values()]
    starts = np.setdiff1d(np.concatenate(edges), OPEN_END + 1)
    projection = project_population(
        history,
        age_starts=starts,
        horizon=settings.end_year - start,
        draws=settings.draws,
        rng=location.rng("population"),
    )
    return {
        measure: {
            start + 1 + step: People(
                panel.cells.pool(projection.central[step], starts),
                panel.cells.pool(projection.draws[step], starts).astype(np.float32),
            )
            for step in range(settings.end_year - start)
        }
        for measure, panel in panels.items()
    }
