"""The report's sections in order: their figures, tables and captions."""

from tbcast.report import _charts as charts
from tbcast.report import _claims as claims
from tbcast.report import _needs as needs
from tbcast.report import _outline_of_trends as trends
from tbcast.report import _plan as plan
from tbcast.report import _tables as tables
from tbcast.report._figure import Figure, Section
from tbcast.report._rows import Row
from tbcast.report._words import level


def sections(settings: Row, *, is_from_claims: bool = False) -> list[Section]:
    bands = f"Bands are {level(settings)} intervals."
    return [
        Section("now", "Now", "Where we are", plan.past(settings) + trends.standardised(bands)),
        Section("targets", "Ahead", "Where we are heading", _targets(settings, bands)),
        Section("plan", "What it takes", "What it would take", plan.efforts(settings)),
        Section("ages", "Who", "Who is affected", _ages(settings, bands)),
        Section(
            "burden", "Burden", "Cases, deaths and DALYs by sex and age", _burden(settings, bands)
        ),
        Section("ageing", "Ageing", "With and without ageing", _ageing(bands)),
        Section("population", "Population", "The population", _population(bands)),
        Section("fit", "Fit", "The models in detail: the Lee-Carter fit", _fit(bands)),
        Section(
            "observed", "Cohorts", "Observed rates by age, period and cohort", trends.observed()
        ),
        Section("effects", "Effects", "Age, period and cohort effects", trends.effects(bands)),
        Section("backtest", "Backtest", "How the methods did on recent years", _backtest(settings)),
        Section("data", "Data", "Findings on the data", _data(is_from_claims)),
    ]


def opening_figure(settings: Row) -> Figure:
    chart = charts.fan(charts.RATE, settings["interval_level"], wide=True, height=190)
    caption = f"The widest band is the {level(settings)} interval."
    return Figure(
        "opening",
        "The forecast of notified cases at a glance",
        caption,
        chart,
        None,
        query="fan_rate",
    )


def _fit(bands: str) -> list[Figure]:
    return [
        Figure(
            "alpha",
            "The level at each age (alpha)",
            "The model is log rate = alpha + beta × kappa. Alpha is the mean log rate per "
            f"person. {bands}",
            charts.by_age_and_sex("Alpha"),
            needs.FIT,
            is_half=True,
        ),
        Figure(
            "beta",
            "Each age's part in the trend (beta)",
            f"Ages with a higher beta follow the trend more strongly. {bands}",
            charts.by_age_and_sex("Beta", zero=True),
            needs.FIT,
            is_half=True,
        ),
        Figure(
            "kappa",
            "The trend over time (kappa)",
            f"This is the Lee-Carter forecast, whichever method is chosen above. {bands}",
            charts.kappa(),
            needs.FIT,
        ),
        Figure(
            "residuals",
            "Where the fit misses",
            "Deviance residuals. Orange cells had more cases than the model fits, and blue ones "
            "fewer; + and − mark those beyond 2. Diagonal streaks point to a cohort effect. "
            "Where the fit fell back, these are the age-period model's.",
            charts.residuals(),
            needs.FIT,
        ),
        Figure(
            "models",
            "Lee-Carter against simpler models",
            "A lower AIC or BIC is better.",
            tables.MODELS,
            None,
        ),
    ]


def _population(bands: str) -> list[Figure]:
    return [
        Figure(
            "population",
            "People of all ages",
            f"At mid-year; the axis does not start at zero. {bands} A supplied projection has "
            "none.",
            charts.one_series("People", "people", zero=False),
            needs.PEOPLE,
            is_half=True,
        ),
        Figure(
            "population_shares",
            "Each age group's share of the people",
            "Both sexes together.",
            charts.broad_ages("Share of the population", "share"),
            needs.PEOPLE_AGAIN,
            is_half=True,
        ),
        Figure(
            "pyramids",
            "Population pyramids",
            "Women are on the left and men on the right. A bar's area is its number of people; the "
            "open band at the top is drawn to age 90, or ten years wide.",
            charts.pyramids(),
            needs.PEOPLE_AGAIN,
        ),
    ]


def _targets(settings: Row, bands: str) -> list[Figure]:
    interval, baseline = settings["interval_level"], settings["baseline_year"]
    inner = " and ".join(f"{n}%" for n in (80, 50) if n < interval * 100)
    fan = f"The widest band is the {level(settings)} interval"
    fan += f"; any darker ones hold {inner}." if inner else "."
    return [
        Figure(
            "fan_rate",
            "The rate of notified cases",
            f"{fan} The targets are falls from {baseline}. WHO sets them on estimated incidence, "
            "which notifications follow only while the share of cases found stays the same.",
            charts.fan(charts.RATE, interval, wide=True, height=300),
            needs.CASES_AND_TARGETS,
        ),
        Figure(
            "fan_cases",
            "The number of notified cases",
            fan,
            charts.fan("Notified cases a year", interval, targets=False),
            needs.CASES,
            is_half=True,
        ),
        Figure(
            "fan_deaths",
            "The number of TB deaths",
            f"{fan} The targets are falls from {baseline}.",
            charts.fan("Deaths a year", interval),
            needs.DEATH_TARGETS,
            is_half=True,
        ),
        plan.totals(settings),
        Figure(
            "milestones",
            "The End TB milestones ahead",
            f"Reductions are from {baseline}, and a negative one is a rise. Brackets hold "
            f"{level(settings)} intervals. The figures for cases are of notifications, so they "
            "show progress only while the share of cases found stays the same.",
            tables.MILESTONES,
            needs.TARGETS,
        ),
        Figure(
            "months",
            "Notified cases by month",
            "Observed months are grey. The forecast is by TBATS, whichever method is chosen "
            f"above, so it need not add up to the yearly one. {bands}",
            charts.months(),
            needs.MONTHS,
        ),
    ]


def _ages(settings: Row, bands: str) -> list[Figure]:
    return [
        Figure(
            "reductions",
            f"How far each age's rate falls from {settings['baseline_year']}",
            "By the last End TB milestone in the forecast, or else by its last year. Lines "
            f"are {level(settings)} "
            "intervals. Below zero the rate rises; the chart stops at −100%, a doubling. "
            "An age with no cases in that year is left out.",
            charts.reductions(),
            needs.TARGETS,
        ),
        Figure(
            "rates_by_age",
            "The rate in each age group",
            f"Per 100,000 people of that age. {bands}",
            charts.broad_ages(charts.RATE, "rate", wide=True),
            needs.CASES,
        ),
        Figure(
            "contributions",
            "What each age group adds to the rate",
            "Per 100,000 people of all ages.",
            charts.stacked(charts.RATE, "rate"),
            needs.CASES,
            is_half=True,
        ),
        Figure(
            "shares",
            "Each age group's share of the cases",
            "The oldest group is at the top.",
            charts.stacked("Share of notified cases", "share"),
            needs.CASES,
            is_half=True,
        ),
    ]


def _ageing(bands: str) -> list[Figure]:
    return [
        Figure(
            "ageing",
            "The rate with and without population change",
            "The rates at each age are the same; the population is held fixed or projected. "
            f"{bands}",
            charts.ageing(),
            needs.AGEING,
            is_half=True,
        ),
        Figure(
            "attribution",
            "The share of cases due to population change",
            "The cases that a fixed population would not have, from ageing and growth "
            f"together. {bands}",
            charts.one_series("Attributable fraction", "share", divided=False),
            needs.AGEING,
            is_half=True,
        ),
    ]


def _burden(settings: Row, bands: str) -> list[Figure]:
    lines = "Darker lines are older ages. Point at a dot for its age and interval."
    discount = settings["discount_rate"]
    valuation = f"discounted at {discount * 100:g}% a year" if discount else "not discounted"
    valuation += f", and {'' if settings['age_weighting'] else 'not '}weighted by age"
    return [
        Figure(
            "cases_by_age",
            "Notified cases by sex and age",
            lines,
            charts.by_sex_over_time("Notified cases a year"),
            needs.CASES,
        ),
        Figure(
            "deaths_by_age",
            "TB deaths by sex and age",
            lines,
            charts.by_sex_over_time("Deaths a year"),
            needs.DEATHS,
        ),
        Figure(
            "burden",
            "Years of healthy life lost",
            "Disability-adjusted life years (DALYs) are the years of life lost to death (YLL) plus "
            f"the years lived with disability (YLD). Years are {valuation}. {bands}",
            charts.burden(),
            needs.BURDEN,
        ),
        Figure(
            "burden_by_age",
            "DALYs by sex and age",
            lines,
            charts.by_sex_over_time("DALYs per 100,000"),
            needs.BURDEN,
        ),
    ]


def _backtest(settings: Row) -> list[Figure]:
    return [
        Figure(
            "backtest",
            "Forecasts against what was then observed",
            "Each method was fitted again without these years, and given their true population. "
            "“Last value” carries the last rate forward. The axis does not start at zero.",
            charts.backtest(),
            needs.BACKTEST,
        ),
        Figure(
            "scores",
            "The scores",
            f"A cell is one sex, age band and year; about {level(settings)} should fall in "
            "their intervals. "
            "A lower interval score is better. A few years in one place are weak evidence "
            "for choosing a method.",
            tables.SCORES,
            None,
        ),
    ]


def _data(is_from_claims: bool) -> list[Figure]:
    return [
        Figure(
            "warnings",
            "Warnings",
            "These could make the results mislead.",
            tables.WARNINGS,
            needs.WARNINGS,
        ),
        Figure("status", "Models that fell back, were skipped or failed", "", tables.STATUS, None),
        Figure("accounting", "What became of every case in the input", "", tables.ACCOUNTING, None),
        *(claims.figures() if is_from_claims else []),
        Figure(
            "notes",
            "Notes",
            "How the inputs were read, and what more could be supplied.",
            tables.NOTES,
            None,
        ),
    ]
