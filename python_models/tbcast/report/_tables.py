"""The report's tables, as rows of text."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from tbcast.report._facts import Facts
from tbcast.report._rows import Row
from tbcast.report._words import (
    ABSENT,
    Format,
    bounds,
    chance,
    count,
    decimals,
    known,
    label,
    percent,
    rate,
    shown,
)

Lines = Iterator[list[str]]
# Reports get mailed around, so they name no folder or machine.
_PRIVATE = ("_dir", "_path", "_url", "scheduler")
_TESTS = {
    "net_drift": "Does the rate change over time?",
    "age_deviations": "Does the age effect bend from a straight line?",
    "period_deviations": "Does the period effect bend from a straight line?",
    "cohort_deviations": "Does the cohort effect bend from a straight line?",
    "period_ratios": "Do the periods differ?",
    "cohort_ratios": "Do the cohorts differ?",
    "local_drifts": "Does the trend differ by age?",
}


@dataclass(frozen=True)
class Table:
    """A heading that starts with `#` is that of a column of numbers."""

    headings: tuple[str, ...]
    lines: Callable[[Facts, str], Lines]


def ranged(row: Row, name: str, write: Format) -> str:
    return f"{write(row[name])} ({bounds(row, name, write)})" if known(row[name]) else ABSENT


def _models(facts: Facts, method: str) -> Lines:
    for row in facts.rows("models"):
        scores = (
            shown(row[n], partial(decimals, places=1)) for n in ("log_likelihood", "aic", "bic")
        )
        sizes = count(row["n_observations"]), count(row["n_parameters"])
        yield [label(row["sex"]), label(row["model"]), *sizes, *scores]


def _milestones(facts: Facts, method: str) -> Lines:
    for row in facts.rows("progress", method=method):
        forecast = facts.last(row["measure"], method=method, year=row["year"])
        if forecast and row["target_reduction"] is not None:
            is_rate = row["measure"] == "cases"
            yield [
                "Cases per 100,000" if is_rate else "Deaths",
                str(row["year"]),
                ranged(forecast, row["series"], rate if is_rate else count),
                ranged(row, "reduction", percent),
                percent(row["target_reduction"]),
                shown(row["probability_of_target"], chance),
            ]


def _p_value(value: float) -> str:
    return "< 0.001" if value < 0.001 else f"{value:.3f}"


def _tests(facts: Facts, method: str) -> Lines:
    for test, question in _TESTS.items():
        found = {row["basis"]: row["p_value"] for row in facts.rows("tests", test=test)}
        if found:
            yield [question, *(shown(found.get(basis), _p_value) for basis in ("pooled", "annual"))]


def _scores(facts: Facts, method: str) -> Lines:
    for row in facts.rows("backtest"):
        yield [
            label(row["measure"]),
            label(row["method"]),
            *(shown(row[name], percent) for name in ("error", "bias")),
            f"{count(row['years_held'])} of {row['years']}" if row["years"] else ABSENT,
            shown(row["cell_coverage"], percent),
            *(shown(row[name], partial(decimals, places=3)) for name in ("score", "cell_score")),
        ]


def _quality(facts: Facts, method: str, *, severity: str) -> Lines:
    for row in facts.rows("quality", severity=severity):
        scope = "All locations" if row["is_general"] else "This location"
        yield [scope, row["input"] or ABSENT, row["detail"], row["remedy"] or ABSENT]


def _status(facts: Facts, method: str) -> Lines:
    for row in facts.rows("status"):
        yield [label(row["model"]), row["measure"], row["sexes"], row["status"], row["reason"]]


def _accounting(facts: Facts, method: str) -> Lines:
    for row in facts.rows("accounting"):
        years = dict.fromkeys(str(row[end] or ABSENT) for end in ("first_year", "last_year"))
        outcome = label(row["outcome"])
        yield [
            facts.worded(label(row["input"])),
            outcome,
            " to ".join(years),
            shown(row["cases"], count),
        ]


def _claims(facts: Facts, method: str) -> Lines:
    for row in facts.rows("claims"):
        yield [row["description"], count(row["people_left_out"]), count(row["people_remaining"])]


def settings_lines(settings: Row) -> Lines:
    for name, value in settings.items():
        if not name.endswith(_PRIVATE):
            text = str(value).lower() if isinstance(value, bool) else str(value)
            yield [name, "not set" if value is None else text]


_FINDING = ("Concerns", "Input", "Finding", "What to do")
MODELS = Table(
    ("Sex", "Model", "#Observations", "#Parameters", "#Log-likelihood", "#AIC", "#BIC"), _models
)
MILESTONES = Table(
    ("Measure", "Year", "#Forecast", "#Reduction", "#Target", "#Chance of meeting it"), _milestones
)
TESTS = Table(("Question", "#p, pooled periods", "#p, single years"), _tests)
SCORES = Table(
    (
        "Measure",
        "Method",
        "#Error of total",
        "#Bias of total",
        "#Totals in interval",
        "#Cells in interval",
        "#Score, total",
        "#Score, cells",
    ),
    _scores,
)
WARNINGS = Table(_FINDING, partial(_quality, severity="warning"))
NOTES = Table(_FINDING, partial(_quality, severity="info"))
STATUS = Table(("Model", "Of", "Sex", "Status", "Reason"), _status)
ACCOUNTING = Table(("Input", "Outcome", "Within", "#Number"), _accounting)
CLAIMS = Table(("Step", "#People left out", "#People remaining"), _claims)
