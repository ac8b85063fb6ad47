"""The sentences that answer a plan's questions."""

from collections.abc import Iterator

from tbcast.report._facts import Facts
from tbcast.report._phrases import ENDS, change_in_words, interval
from tbcast.report._rows import Row
from tbcast.report._words import chance, count, known, percent, plural, rate

PLAN_YEARS = 5
ASSUMPTION = "This is arithmetic on your own assumption, with no transmission in it."
_BUILT_IN = {
    "end_tb": "End TB",
    "low_incidence": "Low incidence",
    "pre_elimination": "Pre-elimination",
}
_MOST_NAMED = 3


def target_name(row: Row) -> str:
    return _BUILT_IN.get(row["target"], str(row["target"]))


def target_value(row: Row) -> str:
    return (rate if row["is_rate"] else count)(row["target_value"])


def has_detection_changed(facts: Facts) -> bool:
    return bool(facts.rows("quality", check_name="case_detection_changed"))


def the_rate(facts: Facts) -> str:
    return "the notified rate" if has_detection_changed(facts) else "the rate"


def estimate(facts: Facts, method: str) -> Iterator[str]:
    """Say what the estimates show, and what a change in detection does to all that follows."""
    year = facts.settings["baseline_year"]
    base, row = facts.last("detection", year=year), facts.last("detection")
    if not row or row["year"] <= year or not known(fall := row["estimated_reduction"]):
        return
    source = "WHO estimates" if row["is_from_who"] else "The estimates supplied say"
    moved = f"{'fell' if fall > 0 else 'rose'} by {percent(abs(fall))}"
    yield (
        f"{source} that the rate at which people fall ill with TB "
        f"{'stayed level' if abs(fall) < 0.005 else moved} from {year} to {row['year']}."
    )
    if base and has_detection_changed(facts):
        yield (
            f"Notifications went from {percent(base['detection_ratio'])} to "
            f"{percent(row['detection_ratio'])} of the estimated cases, so their trend shows case "
            "finding as well as disease. What follows is a forecast of notifications: it does not "
            "say how many will fall ill, or whether End TB's target for incidence will be met."
        )


def last_turn(facts: Facts, method: str) -> Iterator[str]:
    for row in facts.rows("segments", measure="cases")[1:][-1:]:
        ends = [row["percent_per_year" + end] / 100 for end in ENDS]
        is_clear = ends[1] * ends[2] > 0
        wording = "{moved} by {size} a year" if is_clear else "had no clear yearly change"
        yield (
            f"The pace last changed in {row['start_year']}; from then to {row['end_year']} the "
            f"{'age-standardised ' * (row['basis'] == 'standardised')}rate "
            f"{change_in_words(facts, ends, wording)}."
        )


def plan_total(facts: Facts, method: str) -> Iterator[str]:
    rows = facts.rows("cumulative", measure="cases")[:PLAN_YEARS]
    if method == facts.settings["headline_method"] and len(rows) > 1:
        row = rows[-1]
        yield (
            f"The total for {row['start_year']} to {row['year']} is "
            f"{plural(row['value'], 'case')} {interval(facts, row, 'value', count)}."
        )


def paces(facts: Facts, method: str) -> Iterator[str]:
    """Speak of the user's own targets, or else of End TB's last one for cases."""
    rows = [row for row in facts.rows("targets") if known(row["required_percent_per_year"])]
    own = [row for row in rows if row["target"] not in _BUILT_IN][:_MOST_NAMED]
    end_tb = [row for row in rows if (row["target"], row["measure"]) == ("end_tb", "cases")][-1:]
    if method != facts.settings["headline_method"]:
        return
    for row in own or ([] if has_detection_changed(facts) else end_tb):
        name = f"The target “{row['target']}”" if own else "End TB's target"
        goal = f"{target_value(row)} {row['measure']}{' per 100,000' * row['is_rate']}"
        kind = "rate" if row["is_rate"] else "number"
        subject = the_rate(facts) if row["measure"] == "cases" else f"their {kind}"
        needed, since = row["required_percent_per_year"] / 100, row["last_observed_year"]
        yield f"{name} comes to {goal} in {row['year']}."
        if needed < 0:
            yield f"For that, {subject} must fall by {percent(-needed)} a year from {since}."
        else:
            yield f"In {since} {subject} was already that low."
        if known(row["forecast_percent_per_year"]):
            ends = [row["forecast_percent_per_year" + end] / 100 for end in ENDS]
            yield f"It is forecast to {change_in_words(facts, ends, '{move} by {size} a year')}."
        if own and known(row["probability_of_target"]):
            yield f"The chance of meeting that target is {chance(row['probability_of_target'])}."


def interventions(facts: Facts, method: str) -> Iterator[str]:
    summed = (row for row in facts.rows("impact") if known(row["cumulative_cases_averted"]))
    last_rows = {row["intervention"]: row for row in summed}.values()
    if method != facts.settings["headline_method"] or not last_rows:
        return
    for row in sorted(last_rows, key=lambda row: -row["cumulative_cases_averted"])[:_MOST_NAMED]:
        averted = plural(row["cumulative_cases_averted"], "case")
        yield (
            f"“{row['intervention']}” would avert {averted} "
            f"in all by {row['year']} {interval(facts, row, 'cumulative_cases_averted', count)}."
        )
    yield ASSUMPTION
