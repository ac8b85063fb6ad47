"""The population, and what its change does to the cases."""

import altair as alt

from tbcast.report import _charts as charts
from tbcast.report import _needs as needs
from tbcast.report._charts import RATE
from tbcast.report._drawing import (
    HALF,
    THIRD,
    Chart,
    layered,
    marks,
    panels,
    series,
    tooltips,
    x_years,
    y_values,
)
from tbcast.report._figure import Figure


def ageing(bands: str) -> list[Figure]:
    return [
        Figure(
            "ageing",
            "The rate with and without population change",
            "The rates at each age are the same; the population is held fixed or projected. "
            f"{bands}",
            _scenarios(),
            needs.AGEING,
            is_half=True,
        ),
        Figure(
            "attribution",
            "The share of cases due to population change",
            "The cases that a fixed population would not have, from ageing and growth "
            f"together. {bands}",
            charts.one_series("Attributable fraction", "share", divided=False),
            needs.AGEING,
            is_half=True,
        ),
    ]


def people(bands: str) -> list[Figure]:
    return [
        Figure(
            "population",
            "People of all ages",
            f"At mid-year; the axis does not start at zero. {bands} A supplied projection has "
            "none.",
            charts.one_series("People", "people", zero=False),
            needs.PEOPLE,
            is_half=True,
        ),
        Figure(
            "population_shares",
            "Each age group's share of the people",
            "Both sexes together.",
            charts.broad_ages("Share of the population", "share"),
            needs.PEOPLE_AGAIN,
            is_half=True,
        ),
        Figure(
            "pyramids",
            "Population pyramids",
            "Women are on the left and men on the right. A bar's area is its number of people; the "
            "open band at the top is drawn to age 90, or ten years wide.",
            _pyramids(),
            needs.PEOPLE_AGAIN,
        ),
    ]


def _scenarios() -> Chart:
    order = ["Held fixed", "Projected", "Observed"]
    layers = series(
        x_years(), y_values(RATE), "kind", tooltips("year", "kind"), size=24, sort=order
    )
    return layered(*layers, width=HALF)


def _pyramids() -> Chart:
    bars = (
        marks()
        .transform_calculate(
            top="isValid(datum.age_end) ? datum.age_end + 1 : max(90, datum.age_start + 10)",
            side="(datum.sex == 'Female' ? -1 : 1) * datum.value / (datum.top - datum.age_start)",
        )
        .mark_rect(stroke="white", strokeWidth=0.5)
        .encode(
            x=alt.X(
                "side:Q",
                title="People per year of age",
                axis=alt.Axis(labelExpr="format(abs(datum.value), '~s')", tickCount=5),
            ),
            x2=alt.datum(0),
            y=alt.Y("age_start:Q", title="Age", axis=alt.Axis(grid=False)),
            y2="top:Q",
            color=alt.Color("sex:N", title=None),
            tooltip=tooltips("sex", "age_group")[:3],
        )
    )
    return panels(layered(bars, width=THIRD + 15, height=250), "panel", columns=3)
