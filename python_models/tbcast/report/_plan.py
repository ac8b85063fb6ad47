"""The figures and tables that a plan draws on."""

from tbcast.report._drawing import FULL, Chart, layered, series, tooltips, x_years, y_values
from tbcast.report._facts import Facts
from tbcast.report._figure import Figure
from tbcast.report._needs import DETECTION_CHANGED, Needs
from tbcast.report._phrases import ENDS
from tbcast.report._plan_findings import ASSUMPTION, PLAN_YEARS, target_name, target_value
from tbcast.report._rows import Row
from tbcast.report._tables import Lines, Table, ranged
from tbcast.report._words import (
    ABSENT,
    chance,
    count,
    decimals,
    label,
    level,
    method_name,
    percent,
    shown,
)

_NO_ESTIMATE = (("location_in_one_input", "incidence_estimates"),)
_INTERVENTIONS = tuple(
    (f"intervention_{check}", "interventions")
    for check in ("not_applied", "splits_band", "already_started")
)


def past(settings: Row) -> list[Figure]:
    return [
        Figure(
            "detection",
            "Cases found, and cases estimated",
            "Where the gap closes, notifications rise because more cases are found. The band "
            "holds the estimates' own bounds.",
            _lines_by("series", "Cases a year"),
            Needs(
                "It needs incidence_estimates (year, cases), or WHO's TB_burden_countries file.",
                checks=DETECTION_CHANGED + _NO_ESTIMATE,
            ),
        ),
        Figure(
            "segments",
            "When the trend turned",
            "Joinpoint regression, for both sexes. A negative change is a fall. Brackets hold "
            f"{level(settings)} intervals. A turn may be one in reporting, as often in 2020.",
            Table(("Rate of", "Rate", "Years", "#Change a year", "#Over all years"), _segments),
            Needs("It needs three years or more.", (("cases", "joinpoint"),)),
        ),
        Figure(
            "decomposition",
            f"Why the count has changed since {settings['baseline_year']}",
            "The three parts add up to the change, apart from rounding.",
            Table(
                (
                    "Count of",
                    "Sex",
                    "Up to",
                    "#Change",
                    "#From population size",
                    "#From mix of ages",
                    "#From rates at each age",
                ),
                _decomposition,
            ),
            Needs("It needs counts by age, in the baseline year and a later one."),
        ),
    ]


def totals(settings: Row) -> Figure:
    return Figure(
        "cumulative",
        "Totals over the years of a plan",
        f"{_by_headline(settings)} Cases are notified cases, and observed years count as observed. "
        "The DALYs' intervals are too narrow to the extent that errors in cases and deaths move "
        "together.",
        Table(("Total of", "Years", "#Number"), _cumulative),
        Needs(
            "It needs a forecast.", checks=(("plan_year_missing", "sum from"), *_doubts(settings))
        ),
    )


def efforts(settings: Row) -> list[Figure]:
    headline = _by_headline(settings)
    return [
        Figure(
            "paces",
            "The pace that each target needs",
            f"{headline} Changes count from the last observed year, and a negative one is a fall. "
            "Targets for cases are set against notifications, which follow incidence only while "
            "the share of cases found stays the same.",
            Table(
                (
                    "Target",
                    "Of",
                    "Year",
                    "#Level",
                    "#Needed a year",
                    "#Forecast a year",
                    "#Chance",
                    "Reached in",
                ),
                _paces,
            ),
            Needs(
                "It needs a forecast.",
                checks=(*DETECTION_CHANGED, ("target_not_judged", "targets"), *_doubts(settings)),
            ),
        ),
        Figure(
            "averted",
            "Cases that each intervention would avert",
            f"{ASSUMPTION} {headline}",
            _lines_by("intervention", "Cases averted a year"),
            Needs(
                "It needs interventions (intervention, start_year, full_year, reduction).",
                checks=_INTERVENTIONS,
            ),
        ),
        Figure(
            "impact",
            "What each intervention would achieve",
            f"{ASSUMPTION} Each is taken alone, so their effects cannot be added. The reduction is "
            f"that of the rate since {settings['baseline_year']}; a negative one is a rise.",
            Table(
                (
                    "Intervention",
                    "Year",
                    "#Cases averted up to then",
                    "#Deaths averted that year",
                    "#DALYs averted that year",
                    "#Reduction",
                    "#End TB chance",
                ),
                _impact,
            ),
            None,
        ),
    ]


def _by_headline(settings: Row) -> str:
    return (
        f"By {method_name(settings['headline_method'])}, whichever method is chosen above, with "
        f"{level(settings)} intervals."
    )


def _doubts(settings: Row) -> tuple[tuple[str, str], ...]:
    return (("implausible_forecast", f"The {settings['headline_method']} forecast"),)


def _lines_by(field: str, title: str) -> Chart:
    y, tips = y_values(title, "count"), tooltips(field, "year")
    return layered(*series(x_years(), y, field, tips, size=24, columns=3), width=FULL)


def _signed(value: float, places: int = 0) -> str:
    return "+" * (round(value, places) > 0) + decimals(value, places)


def _pace(percent_a_year: float) -> str:
    return _signed(percent_a_year, 1) + "%"


def _segments(facts: Facts, method: str) -> Lines:
    for row in facts.rows("segments"):
        yield [
            label(row["measure"]),
            "Age-standardised" if row["basis"] == "standardised" else "Crude",
            f"{row['start_year']} to {row['end_year']}",
            ranged(row, "percent_per_year", _pace),
            ranged(row, "average_percent_per_year", _pace),
        ]


def _decomposition(facts: Facts, method: str) -> Lines:
    for row in facts.rows("decomposition"):
        parts = (row[name] for name in ("change", "from_growth", "from_ageing", "from_rates"))
        yield [label(row["measure"]), label(row["sex"]), str(row["year"]), *map(_signed, parts)]


def _cumulative(facts: Facts, method: str) -> Lines:
    for measure, name in (("cases", "Cases"), ("deaths", "Deaths"), ("dalys", "DALYs")):
        rows = facts.rows("cumulative", measure=measure)
        for row in rows:
            if row["year"] - row["start_year"] + 1 in (PLAN_YEARS, 2 * PLAN_YEARS, len(rows)):
                held = ", at a fixed population" * (row["scenario"] == "fixed")
                years = f"{row['start_year']} to {row['year']}"
                yield [name + held, years, ranged(row, "value", count)]


def _paces(facts: Facts, method: str) -> Lines:
    for row in facts.rows("targets"):
        is_ahead = row["year"] > row["last_observed_year"]
        outcome = chance if is_ahead else lambda met: "met" if met else "missed"
        yield [
            target_name(row),
            label(row["measure"]) + " per 100,000" * row["is_rate"],
            str(row["year"]),
            target_value(row),
            shown(row["required_percent_per_year"], lambda p: _pace(p) if p < 0 else "no fall"),
            ranged(row, "forecast_percent_per_year", _pace),
            shown(row["probability_of_target"], outcome),
            _reached(facts, row),
        ]


def _reached(facts: Facts, row: Row) -> str:
    headline = facts.settings["headline_method"]
    last = facts.last(row["measure"], method=headline)
    if not last or (row["year_reached_lower"] is None and not row["is_judged"]):
        return ABSENT
    year, lower, upper = (row["year_reached" + end] for end in ENDS)
    text = str(year or f"not by {last['year']}")
    if lower == upper:
        return text
    return f"{text} ({lower} to {upper})" if upper else f"{text} ({lower} at the earliest)"


def _impact(facts: Facts, method: str) -> Lines:
    rows = facts.rows("impact")
    for row in rows:
        if row["year"] % PLAN_YEARS == 0 or row["year"] == rows[-1]["year"]:
            averted = ("cumulative_cases_averted", "deaths_averted", "dalys_averted")
            yield [
                row["intervention"],
                str(row["year"]),
                *(ranged(row, name, count) for name in averted),
                ranged(row, "reduction", percent),
                shown(row["probability_of_target"], chance),
            ]
