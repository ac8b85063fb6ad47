"""Where we are: detection, turns in the trend, and standardised rates."""

from tbcast.report import _charts as charts
from tbcast.report import _needs as needs
from tbcast.report._charts import RATE
from tbcast.report._drawing import HALF, Chart, layered, panels, series, tooltips, x_years, y_values
from tbcast.report._facts import Facts
from tbcast.report._figure import Figure
from tbcast.report._needs import DETECTION_CHANGED, Needs
from tbcast.report._rows import Row
from tbcast.report._tables import Lines, Table, ranged
from tbcast.report._words import label, level, pace, signed

_NO_ESTIMATE = (("location_in_one_input", "incidence_estimates"),)


def figures(settings: Row, bands: str) -> list[Figure]:
    return [
        Figure(
            "detection",
            "Cases found, and cases estimated",
            "Where the gap closes, notifications rise because more cases are found. The band "
            "holds the estimates' own bounds.",
            charts.lines_by("series", "Cases a year"),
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
        Figure(
            "standardised",
            "Crude and age-standardised rates",
            "A standardised rate is what a population with a standard mix of ages would have. "
            f"Compare places and years within one standard only. {bands}",
            _standardised(),
            needs.STANDARDISED,
        ),
    ]


def _segments(facts: Facts, method: str) -> Lines:
    for row in facts.rows("segments"):
        yield [
            label(row["measure"]),
            "Age-standardised" if row["basis"] == "standardised" else "Crude",
            f"{row['start_year']} to {row['end_year']}",
            ranged(row, "percent_per_year", pace),
            ranged(row, "average_percent_per_year", pace),
        ]


def _decomposition(facts: Facts, method: str) -> Lines:
    for row in facts.rows("decomposition"):
        parts = (row[name] for name in ("change", "from_growth", "from_ageing", "from_rates"))
        yield [label(row["measure"]), label(row["sex"]), str(row["year"]), *map(signed, parts)]


def _standardised() -> Chart:
    layers = series(x_years(), y_values(RATE), "sex", tooltips("sex", "year"), size=24)
    return panels(layered(*layers, width=HALF + 20, height=170), "panel")
