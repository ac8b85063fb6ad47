"""Every kind of result, with its columns. Each is stored as a table, with `location` first."""

from typing import Any, NamedTuple

import pyarrow as pa

TEXT, WHOLE, REAL, FLAG = pa.string(), pa.int32(), pa.float64(), pa.bool_()
QUANTILES = {
    "q025": 0.025,
    "q100": 0.1,
    "q250": 0.25,
    "q500": 0.5,
    "q750": 0.75,
    "q900": 0.9,
    "q975": 0.975,
}


class Kind(NamedTuple):
    name: str
    schema: Any


def kind(name: str, /, **columns: Any) -> Kind:
    return Kind(name, pa.schema({"location": TEXT} | columns))


def _bounded(*names: str) -> dict[str, Any]:
    return {name + end: REAL for name in names for end in ("", "_lower", "_upper")}


_BAND = {"age_group": TEXT, "age_start": WHOLE}
_CELL = {"year": WHOLE, "sex": TEXT, "age_level": TEXT, **_BAND, "age_end": WHOLE}

# Every task has these two.
STATUS = kind("status", sex=TEXT, measure=TEXT, model=TEXT, status=TEXT, reason=TEXT)
FINDINGS = kind("findings", severity=TEXT, check_name=TEXT, input=TEXT, detail=TEXT, remedy=TEXT)

POPULATION = kind("population", **_CELL, **_bounded("population", "population_share"), source=TEXT)
INCIDENCE = kind(
    "incidence",
    **_CELL,
    method=TEXT,
    scenario=TEXT,
    **_bounded("cases", "rate", "case_share", "rate_contribution"),
)
MORTALITY = kind("mortality", **_CELL, method=TEXT, scenario=TEXT, **_bounded("deaths", "rate"))
COUNT_QUANTILES = kind(
    "quantiles", **_CELL, method=TEXT, measure=TEXT, **dict.fromkeys(QUANTILES, REAL)
)
PROGRESS = kind(
    "progress",
    **_CELL,
    method=TEXT,
    scenario=TEXT,
    measure=TEXT,
    **_bounded("reduction"),
    probability_of_target=REAL,
)
ATTRIBUTION = kind(
    "attribution",
    year=WHOLE,
    method=TEXT,
    **_bounded("attributable_fraction", "attributable_cases", "relative_excess"),
    cases_from_growth=REAL,
    cases_from_ageing=REAL,
)
DALYS = kind(
    "dalys",
    **_CELL,
    method=TEXT,
    **_bounded("yll", "yld", "daly", "yll_rate", "yld_rate", "daly_rate"),
    duration=REAL,
    onset_age=REAL,
)
# A member's modelled cells, for its groups to sum. The scenario may be `observed`.
PARTS = kind(
    "parts",
    measure=TEXT,
    scenario=TEXT,
    year=WHOLE,
    sex=TEXT,
    age_start=WHOLE,
    value=REAL,
    population=REAL,
)
CUMULATIVE = kind(
    "cumulative", **_CELL, measure=TEXT, **_bounded("value"), start_year=WHOLE, scenario=TEXT
)
TARGET_PROGRESS = kind(
    "targets",
    target=TEXT,
    measure=TEXT,
    year=WHOLE,
    target_value=REAL,
    required_percent_per_year=REAL,
    **_bounded("forecast_percent_per_year"),
    probability_of_target=REAL,
    **dict.fromkeys(_bounded("year_reached"), WHOLE),
    is_rate=FLAG,
    last_observed_year=WHOLE,
    last_observed_value=REAL,
    scenario=TEXT,
)
IMPACT = kind(
    "impact",
    intervention=TEXT,
    year=WHOLE,
    **_bounded("cases", "cases_averted", "cumulative_cases_averted"),
    **_bounded("deaths_averted", "dalys_averted", "reduction"),
    probability_of_target=REAL,
    scenario=TEXT,
)
# The cases that an intervention averts in a member, for its groups. With no name, all its cases.
AVERTED = kind(
    "averted",
    name=TEXT,
    year=WHOLE,
    sex=TEXT,
    age_start=WHOLE,
    age_end=WHOLE,
    **_bounded("averted"),
)
MONTHS = kind("months", year=WHOLE, month=WHOLE, **_bounded("cases"), seasonal_factor=REAL)

COMPARISONS = kind(
    "comparisons",
    sex=TEXT,
    model=TEXT,
    n_observations=WHOLE,
    n_parameters=WHOLE,
    log_likelihood=REAL,
)
RESIDUALS = kind("residuals", **_CELL, model=TEXT, fitted=REAL, deviance_residual=REAL)
PARAMETERS = kind(
    "parameters",
    sex=TEXT,
    parameter=TEXT,
    **_BAND,
    year=WHOLE,
    **_bounded("estimate"),
    is_forecast=FLAG,
)

APC_RATES = kind(
    "rates",
    sex=TEXT,
    **_BAND,
    period=TEXT,
    period_start=WHOLE,
    cohort=TEXT,
    cohort_start=WHOLE,
    cases=REAL,
    person_years=REAL,
)
APC_EFFECTS = kind(
    "effects",
    sex=TEXT,
    estimator=TEXT,
    term=TEXT,
    level_start=WHOLE,
    level=TEXT,
    **_bounded("relative_risk"),
)
APC_DRIFTS = kind("drifts", sex=TEXT, basis=TEXT, **_BAND, **_bounded("percent_per_year"))
APC_TESTS = kind("tests", sex=TEXT, basis=TEXT, test=TEXT, statistic=REAL, df=WHOLE, p_value=REAL)
TREND_SEGMENTS = kind(
    "segments",
    sex=TEXT,
    measure=TEXT,
    start_year=WHOLE,
    end_year=WHOLE,
    **_bounded("percent_per_year", "average_percent_per_year"),
    basis=TEXT,
)

SCORES = kind(
    "scores",
    method=TEXT,
    measure=TEXT,
    age_level=TEXT,
    horizon=WHOLE,
    year=WHOLE,
    n_cells=WHOLE,
    observed=REAL,
    forecast=REAL,
    interval_score=REAL,
    absolute_error=REAL,
    bias=REAL,
    coverage=REAL,
)
