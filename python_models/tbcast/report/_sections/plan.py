"""The figures and tables that a plan draws on."""

from tbcast.report import _charts as charts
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
    label,
    level,
    method_name,
    pace,
    percent,
    shown,
)

_INTERVENTIONS = tuple(
    (f"intervention_{check}", "interventions")
    for check in ("not_applied", "splits_band", "already_started")
)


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
            charts.lines_by("intervention", "Cases averted a year"),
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
            shown(row["required_percent_per_year"], lambda p: pace(p) if p < 0 else "no fall"),
            ranged(row, "forecast_percent_per_year", pace),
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
