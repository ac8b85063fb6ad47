"""The sections on past trends: standardised rates, and age, period and cohort."""

from tbcast.report import _charts as charts
from tbcast.report import _needs as needs
from tbcast.report import _tables as tables
from tbcast.report._figure import Figure


def standardised(bands: str) -> list[Figure]:
    return [
        Figure(
            "standardised",
            "Crude and age-standardised rates",
            "A standardised rate is what a population with a standard mix of ages would have. "
            f"Compare places and years within one standard only. {bands}",
            charts.standardised(),
            needs.STANDARDISED,
        ),
    ]


def observed() -> list[Figure]:
    scale = "Darker lines are older ages. The scale is logarithmic, so rates of zero are left out."
    return [
        Figure(
            "annual_rates", "By age, year by year", scale, charts.rates_over("year"), needs.OBSERVED
        ),
        Figure(
            "apc_age",
            "By age, in each period",
            "Years are pooled into periods as wide as the age bands. Darker lines are later.",
            charts.rates_by_age(),
            needs.POOLED,
            query="apc_rates",
        ),
        Figure(
            "apc_period",
            "By period, at each age",
            scale,
            charts.rates_over("period"),
            None,
            query="apc_rates",
        ),
        Figure(
            "apc_cohort",
            "By birth cohort, at each age",
            scale,
            charts.rates_over("cohort"),
            None,
            query="apc_rates",
        ),
    ]


def effects(bands: str) -> list[Figure]:
    risk = "A relative risk of 1 is the average of its panel, and the scales are logarithmic."
    compared = (
        "Both sexes together. Each place is measured against its own average, so compare shapes "
        "and not levels."
    )
    return [
        Figure(
            "intrinsic",
            "By sex: the intrinsic estimator",
            f"{risk} {bands} How the overall trend is split among the three is a convention, "
            "which the data cannot settle.",
            charts.effects("sex", is_pooled=True),
            needs.INTRINSIC,
        ),
        Figure(
            "intrinsic_places",
            "By location: the intrinsic estimator",
            f"{compared} The axes give each level's first age or year.",
            charts.effects("place"),
            None,
            query="intrinsic",
            compares=True,
        ),
        Figure(
            "spline",
            "By sex: the spline model",
            "Fitted to single years. It puts the overall trend in the cohort effect, so its "
            f"slopes differ from the intrinsic estimator's. {risk} {bands}",
            charts.effects("sex"),
            needs.SPLINE,
        ),
        Figure(
            "spline_places",
            "By location: the spline model",
            compared,
            charts.effects("place"),
            None,
            query="spline",
            compares=True,
        ),
        Figure(
            "drifts",
            "The yearly change at each age",
            "These local drifts rest on no convention. They come from the spline model where "
            f"there is one. {bands}",
            charts.by_age_and_sex("Change in the rate a year", "share", zero=True, wide=True),
            needs.DRIFTS,
        ),
        Figure(
            "tests",
            "Which patterns the data support",
            "Wald tests for both sexes together. A small p is evidence that the answer is yes.",
            tables.TESTS,
            None,
        ),
    ]
