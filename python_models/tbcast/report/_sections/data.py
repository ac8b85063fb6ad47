"""The findings on the data, and the steps from claims to cases."""

from tbcast.report import _needs as needs
from tbcast.report import _tables as tables
from tbcast.report._drawing import FULL, Chart, layered, series, tooltips, x_years, y_values
from tbcast.report._figure import Figure
from tbcast.report._needs import Needs

_DOUBTS = (("claims_definition_matters", "dispensings"), ("claims_no_drug_share", "dispensings"))


def figures(*, is_from_claims: bool) -> list[Figure]:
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
        *(_claims() if is_from_claims else []),
        Figure(
            "notes",
            "Notes",
            "How the inputs were read, and what more could be supplied.",
            tables.NOTES,
            None,
        ),
    ]


def _claims() -> list[Figure]:
    return [
        Figure("claims", "From claims to cases", "", tables.CLAIMS, None),
        Figure(
            "claims_rules",
            "Cases from claims, by two definitions",
            "Where the lines part, many cases rest on one drug, or on drugs long after the "
            "diagnosis. Every other figure is by the rule in use.",
            _both_series(),
            Needs("It needs a whole year of claims.", checks=_DOUBTS),
        ),
    ]


def _both_series() -> Chart:
    y = y_values("Cases from claims a year")
    return layered(*series(x_years(), y, "rule", tooltips("rule", "year")[:3]), width=FULL)
