"""The report's sections, in order."""

from tbcast.report._figure import Section
from tbcast.report._rows import Row
from tbcast.report._sections import ages, cohorts, data, forecast, models, past, plan, population
from tbcast.report._words import level


def sections(settings: Row, *, is_from_claims: bool) -> list[Section]:
    bands = f"Bands are {level(settings)} intervals."
    return [
        Section("now", "Now", "Where we are", past.figures(settings, bands)),
        Section("targets", "Ahead", "Where we are heading", forecast.figures(settings, bands)),
        Section("plan", "What it takes", "What it would take", plan.efforts(settings)),
        Section("ages", "Who", "Who is affected", ages.rates(settings, bands)),
        Section(
            "burden",
            "Burden",
            "Cases, deaths and DALYs by sex and age",
            ages.burden(settings, bands),
        ),
        Section("ageing", "Ageing", "With and without ageing", population.ageing(bands)),
        Section("population", "Population", "The population", population.people(bands)),
        Section("fit", "Fit", "The models in detail: the Lee-Carter fit", models.fit(bands)),
        Section(
            "observed", "Cohorts", "Observed rates by age, period and cohort", cohorts.observed()
        ),
        Section("effects", "Effects", "Age, period and cohort effects", cohorts.effects(bands)),
        Section(
            "backtest", "Backtest", "How the methods did on recent years", models.backtest(settings)
        ),
        Section(
            "data", "Data", "Findings on the data", data.figures(is_from_claims=is_from_claims)
        ),
    ]
