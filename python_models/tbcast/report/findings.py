"""The findings in plain sentences, for the top of the report and the end of a build."""

from collections.abc import Iterator

from tbcast._marts import Marts
from tbcast.report import _plan_findings as plan
from tbcast.report._facts import Facts, read_facts
from tbcast.report._phrases import ENDS, change_in_words, interval
from tbcast.report._rows import Source
from tbcast.report._words import (
    bounds,
    chance,
    count,
    decimals,
    known,
    label,
    method_name,
    percent,
    plural,
    rate,
)

_THAN = "{size} {side} than "


def headline(marts: Marts, location: str) -> list[str]:
    """Give a location's findings by the headline method."""
    (facts,) = read_facts(Source(marts, [location]))
    return sentences(facts, facts.settings["headline_method"])


def sentences(facts: Facts, method: str) -> list[str]:
    opening = plan.estimate, _observed
    parts = (
        *(opening if plan.has_detection_changed(facts) else opening[::-1]),
        doubts,
        _cases,
        _target,
        _deaths,
        plan.paces,
        plan.interventions,
        _oldest,
        _ageing,
        _burden,
        _backtest,
        _cautions,
    )
    found = [" ".join(part(facts, method)) for part in parts]
    if facts.settings["is_simulated"]:
        found.insert(0, "These figures are simulated, and describe no real place.")
    return [text for text in found if text]


def _observed(facts: Facts, method: str) -> Iterator[str]:
    name = facts.place["location_name"]
    where = "" if name == "All" else f" in {name}"
    if not (row := facts.last("observed")):
        yield f"No year{where} has usable cases together with a population."
        return
    verb = "was" if round(row["cases"]) == 1 else "were"
    cases = plural(row["cases"], "case" if facts.is_from_claims else "notified case")
    text = (
        f"In {row['year']} there {verb} {cases} of TB{' from claims' * facts.is_from_claims}{where}"
    )
    if known(row["rate"]):
        text += f", or {rate(row['rate'])} per 100,000 people {interval(facts, row, 'rate', rate)}"
    yield text + "."
    for drift in facts.rows("drift")[:1]:
        ends = [drift["percent_per_year" + end] / 100 for end in ENDS]
        change = change_in_words(facts, ends, "{moved} by {size} a year")
        yield f"Over the years observed, and averaged over ages, {plan.the_rate(facts)} {change}."
    yield from plan.last_turn(facts, method)


def doubts(facts: Facts, method: str) -> Iterator[str]:
    for row in facts.rows("quality", check_name="implausible_forecast"):
        if row["detail"].startswith(f"The {method} forecast"):
            yield f"{row['detail'].replace(method, label(method), 1)} Do not quote it."
    if facts.rows("quality", check_name="claims_definition_matters"):
        yield "These cases depend on their definition: see the two series under the data."


def _cases(facts: Facts, method: str) -> Iterator[str]:
    name = method_name(method)
    if not (row := facts.last("cases", method=method)):
        reasons = [
            row["reason"]
            for row in facts.rows("status", measure="cases", model=method)
            if row["status"] != "fallback"
        ]
        yield f"There is no forecast by {name}{': ' + reasons[0].rstrip('.') if reasons else ''}."
        return
    cases = facts.worded(plural(row["cases"], "notified case"))
    yield (
        f"For {row['year']}, {name} forecasts {cases} "
        f"{interval(facts, row, 'cases', count)}, or {rate(row['rate'])} per 100,000 "
        f"({bounds(row, 'rate', rate)})."
    )
    if row["scenario"] == "fixed":
        yield f"With no population projection, this holds the population {facts.fixed_population}."
    yield from plan.plan_total(facts, method)


def _progress(facts: Facts, method: str, measure: str, subject: str) -> Iterator[str]:
    rows = facts.rows("progress", method=method, measure=measure)
    for row in ([r for r in rows if r["target_reduction"] is not None] or rows)[-1:]:
        ends = -row["reduction"], -row["reduction_upper"], -row["reduction_lower"]
        change = change_in_words(facts, ends, _THAN + f"in {facts.settings['baseline_year']}")
        yield f"In {row['year']} {subject} is forecast to be {change}."
        is_of_disease = measure == "deaths" or not plan.has_detection_changed(facts)
        if is_of_disease and known(row["probability_of_target"]):
            yield (
                f"The End TB target is {percent(row['target_reduction'])} lower; if past trends "
                f"go on, the chance of meeting it is {chance(row['probability_of_target'])}."
            )


def _target(facts: Facts, method: str) -> Iterator[str]:
    return _progress(facts, method, "cases", plan.the_rate(facts))


def _oldest(facts: Facts, method: str) -> Iterator[str]:
    row = facts.last("oldest", method=method)
    if row and known(row["case_share"]):
        text = (
            f"People aged {row['age_group']} are forecast to make up {percent(row['case_share'])} "
            f"of the cases in {row['year']} {interval(facts, row, 'case_share', percent)}"
        )
        if known(row["seen_share"]):
            text += f", against {percent(row['seen_share'])} in {row['seen_year']}"
        yield text + "."


def _ageing(facts: Facts, method: str) -> Iterator[str]:
    row = facts.last("attribution", method=method)
    if not row or not all(known(row["relative_excess" + end]) for end in ENDS):
        return
    ends = row["relative_excess"], row["relative_excess_lower"], row["relative_excess_upper"]
    change = change_in_words(
        facts, ends, _THAN + f"if the population stayed {facts.fixed_population}"
    )
    yield f"The number of cases in {row['year']} is forecast to be {change}."
    if row["relative_excess"] > 0:
        yield (
            f"The extra cases are {percent(row['attributable_fraction'])} of that year's total "
            f"({bounds(row, 'attributable_fraction', percent)})."
        )
    ageing, size = row["cases_from_ageing"], row["cases_from_growth"]
    if min(abs(ageing), abs(size)) < 1:
        return
    cause = "Ageing" if ageing >= 0 else "The changing mix of ages"
    yield (
        f"{cause} {'adds' if ageing >= 0 else 'removes'} {plural(abs(ageing), 'case')}, and a "
        f"{'larger population adds' if size >= 0 else 'smaller population removes'} "
        f"{count(abs(size))}."
    )


def _deaths(facts: Facts, method: str) -> Iterator[str]:
    if row := facts.last("deaths", method=method):
        yield (
            f"For {row['year']}, {method_name(method)} forecasts "
            f"{plural(row['deaths'], 'death')} from TB {interval(facts, row, 'deaths', count)}."
        )
        yield from _progress(facts, method, "deaths", "the number of deaths")


def _burden(facts: Facts, method: str) -> Iterator[str]:
    unit = "years of healthy life (DALYs)"
    if seen := facts.last("burden", method=None):
        yield (
            f"In {seen['year']} TB cost {count(seen['daly'])} {unit}, "
            f"or {rate(seen['daly_rate'])} per 100,000."
        )
    if row := facts.last("burden", method=method):
        yield (
            f"In {row['year']} {'it' if seen else 'TB'} is forecast to cost {count(row['daly'])} "
            f"{'' if seen else unit + ' '}{interval(facts, row, 'daly', count)}."
        )


def _backtest(facts: Facts, method: str) -> Iterator[str]:
    row = facts.last("backtest", method=method, measure="cases")
    if row and known(row["error"]):
        yield (
            f"Tested on {plural(row['years'], 'recent year')} that it had not seen, "
            f"{method_name(method)} missed the total of cases by {percent(row['error'])} on "
            f"average, and its interval held the true total in {decimals(row['years_held'], 0)} "
            f"of {row['years']}."
        )


def _cautions(facts: Facts, method: str) -> Iterator[str]:
    for row in facts.rows("status", model=method, status="fallback"):
        sexes = "" if row["sexes"] == "both" else f"{row['sexes']} "
        yield f"The forecast of {sexes}{row['measure']} is a fallback: {row['reason'].rstrip('.')}."
    warnings = facts.rows("quality", severity="warning")
    if number := sum(row["check_name"] != "simulated_example" for row in warnings):
        what = "the warning" if number == 1 else f"the {number} warnings"
        yield f"Before you quote these figures, read {what} among the findings on the data."
