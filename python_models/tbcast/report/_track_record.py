"""How often each method's intervals held real national totals, as in docs/validation.md."""

from tbcast.report._words import method_name

# The years ahead of each span, and for each the percentages held by the 95% and the 80% intervals.
SPANS = ((1, 5), (6, 10), (11, 20))
HELD = {
    ("ensemble", "cases"): ((94, 79), (93, 75), (94, 76)),
    ("ensemble", "deaths"): ((96, 82), (93, 77), (93, 77)),
    ("lee_carter", "cases"): ((93, 83), (85, 74), (77, 66)),
    ("lee_carter", "deaths"): ((91, 78), (83, 68), (71, 55)),
    ("tbats", "cases"): ((81, 68), (70, 56), (63, 49)),
    ("tbats", "deaths"): ((80, 61), (63, 49), (55, 41)),
}


def track_record(method: str, measure: str, years_ahead: int, interval_level: float) -> str:
    span = min(sum(years_ahead > last for _, last in SPANS), len(SPANS) - 1)
    (first, last), (of_95, of_80) = SPANS[span], HELD[method, measure][span]
    meant, held = (80, of_80) if interval_level < 0.875 else (95, of_95)
    text = (
        f"In tests on countries' past {measure}, {first} to {last} years ahead, intervals from "
        f"{method_name(method)} that were meant to hold {meant}% of totals held {held}%"
    )
    return text + ("; no test has looked as far ahead as this." if years_ahead > last else ".")
