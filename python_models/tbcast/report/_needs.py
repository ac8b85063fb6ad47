"""What each figure needs, so that an empty or doubtful one can say why."""

from dataclasses import dataclass

# Stands for the method that the reader has chosen.
METHOD = "{method}"


@dataclass(frozen=True)
class Needs:
    """The text of an empty figure, and the notes that belong under it, empty or not.

    `fits` are the measure and model of rows in tbcast__fit_status. `checks` are the check_name of
    rows in tbcast__data_quality, and a word in their input or detail.
    """

    text: str
    fits: tuple[tuple[str, str], ...] = ()
    checks: tuple[tuple[str, str], ...] = ()


_BASE = "notifications and population, by year and age"
_TB_DEATHS = "tb_deaths (year, sex, age, deaths)"
_PROJECTION = (("population", "cohort_component"), ("population", "supplied"))
_NO_BASELINE = (("no_baseline_year", "notifications"),)
_ABSURD_CASES = (("implausible_forecast", f"{METHOD} forecast of cases"),)
_ABSURD_DEATHS = (("implausible_forecast", f"{METHOD} forecast of deaths"),)

OBSERVED = Needs(f"It needs {_BASE}.")
STANDARDISED = Needs(f"It needs {_BASE}, with no age missing in a year.")
FIT = Needs(f"It needs several years of {_BASE}.", (("cases", "lee_carter_fit"),))
PEOPLE = Needs(
    "It needs population (year, sex, age, population), in the years of the notifications.",
    _PROJECTION,
)
PEOPLE_AGAIN = Needs(PEOPLE.text)
DETECTION_CHANGED = (("case_detection_changed", "incidence_estimates"),)
CASES = Needs(FIT.text, (("cases", METHOD),), _ABSURD_CASES)
CASES_AND_TARGETS = Needs(CASES.text, CASES.fits, _ABSURD_CASES + _NO_BASELINE + DETECTION_CHANGED)
TARGETS = Needs(
    f"It needs a forecast, and {_BASE}, in the baseline year.",
    CASES.fits,
    CASES_AND_TARGETS.checks,
)
AGEING = Needs(
    "It needs a forecast of cases, and either population_projection (year, sex, age, population) "
    "or population_year_end, deaths and fertility to project from.",
    (*CASES.fits, *_PROJECTION, ("cases", "attribution")),
    _ABSURD_CASES,
)
DEATHS = Needs(f"It needs several years of {_TB_DEATHS}.", (("deaths", METHOD),), _ABSURD_DEATHS)
DEATH_TARGETS = Needs(
    DEATHS.text, DEATHS.fits, (*_ABSURD_DEATHS, ("no_baseline_year", "tb_deaths"))
)
BURDEN = Needs(
    f"It needs {_TB_DEATHS}, and life_table (age, life_expectancy) or all-cause deaths.",
    (("deaths", "daly"), *CASES.fits, *DEATHS.fits),
    _ABSURD_CASES + _ABSURD_DEATHS,
)
MONTHS = Needs(
    "It needs notifications with a month or a date; a forecast needs 36 months or more.",
    (("cases", "ensemble_monthly"), ("cases", "tbats_monthly")),
    (("implausible_forecast", "tbats_monthly"), ("incomplete_month", "notifications")),
)
POOLED = Needs("It needs notifications in age bands of one width, for two periods of that width.")
INTRINSIC = Needs(
    "It needs notifications in age bands of one width, for three periods of that width: "
    "13 years of five-year bands, for example.",
    (("cases", "apc_intrinsic"),),
    (("apc_left_out", "intrinsic"), ("apc_short_period", "intrinsic")),
)
SPLINE = Needs(
    "It needs several years of notifications in several closed age bands.",
    (("cases", "apc_spline"),),
    (("apc_left_out", "spline"),),
)
DRIFTS = Needs(SPLINE.text)
BACKTEST = Needs(
    "It needs tbcast_backtest_years above 0, and enough earlier years of notifications to fit on.",
    (("cases", f"backtest_{METHOD}"), ("deaths", f"backtest_{METHOD}")),
)
WARNINGS = Needs("The checks gave no warning for this location.")
