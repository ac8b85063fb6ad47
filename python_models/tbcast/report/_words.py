"""Numbers and names as the report writes them."""

import math
import re
from collections.abc import Callable

from tbcast.report._rows import Row

ABSENT = "–"
Format = Callable[[float], str]
_NAMES = {
    "age_period": "Age-period",
    "age_trend": "Age-trend",
    "apc_intrinsic": "Intrinsic estimator",
    "apc_spline": "Spline model",
    "both": "Total",
    "cohort_component": "Population projection",
    "daly": "DALYs",
    "ensemble_monthly": "Monthly ensemble",
    "lee_carter": "Lee-Carter",
    "lee_carter_fit": "Lee-Carter fit",
    "supplied": "Supplied population projection",
    "tb_deaths": "TB deaths",
    "tbats": "TBATS",
    "tbats_monthly": "Monthly TBATS",
}
_WORDINGS = (
    (
        r"Notified cases are those diagnosed and reported",
        "Cases from claims are those diagnosed and treated",
    ),
    (r"Notified cases", "Cases from claims"),
    (r"notified (cases?)", r"\1 from claims"),
    (r"\bNotifications\b", "Cases from claims"),
    (r"which notifications", "which cases from claims"),
)


def reworded(text: str, *, is_from_claims: bool) -> str:
    """Name the cases for their source. Pass only the report's own words, never a user's."""
    for notified, from_claims in _WORDINGS if is_from_claims else ():
        text = re.sub(notified, from_claims, text)
    return text


def label(code: str) -> str:
    """Name one of tbcast's own codes. Never pass a user's text."""
    if code.startswith("backtest_"):
        return f"{label(code.removeprefix('backtest_'))} backtest"
    return _NAMES.get(code, code.replace("_", " ").capitalize())


def method_name(method: str) -> str:
    return "the ensemble" if method == "ensemble" else label(method)


def decimals(value: float, places: int) -> str:
    # Adding zero turns the -0.0 of a small negative number into 0.0.
    return f"{round(value, places) + 0.0:,.{places}f}".replace("-", "−")


def signed(value: float, places: int = 0) -> str:
    return "+" * (round(value, places) > 0) + decimals(value, places)


def pace(percent_a_year: float) -> str:
    return signed(percent_a_year, 1) + "%"


def count(value: float) -> str:
    return decimals(value, 0)


def rate(value: float) -> str:
    return decimals(value, 0 if value >= 1000 else 2 if 0 < value < 1 else 1)


def percent(fraction: float, *, is_fine: bool = False) -> str:
    """Keep a decimal where a whole number would hide a small change, or claim all of it."""
    is_fine = is_fine or 0 < abs(fraction) < 0.0995 or 0.995 <= abs(fraction) < 1
    return decimals(100 * fraction, int(is_fine)) + "%"


def chance(probability: float) -> str:
    """Simulation cannot show that something is impossible, or certain."""
    if probability < 0.01:
        return "under 1%"
    return "over 99%" if probability > 0.99 else f"{probability:.0%}"


def level(settings: Row) -> str:
    return f"{settings['interval_level'] * 100:g}%"


def known(value: float | None) -> bool:
    return value is not None and math.isfinite(value)


def shown(value: float | None, write: Format) -> str:
    return write(value) if value is not None and known(value) else ABSENT


def bounds(row: Row, name: str, write: Format) -> str:
    return f"{shown(row[name + '_lower'], write)} to {shown(row[name + '_upper'], write)}"


def plural(number: float, noun: str) -> str:
    return f"{count(number)} {noun}{'' if round(number) == 1 else 's'}"
