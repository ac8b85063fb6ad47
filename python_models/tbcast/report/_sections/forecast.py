"""Where we are heading: the forecasts against the End TB targets."""

import altair as alt

from tbcast.report import _needs as needs
from tbcast.report import _tables as tables
from tbcast.report._charts import RATE
from tbcast.report._drawing import (
    BLUE,
    FORECAST,
    FULL,
    HALF,
    HEIGHT,
    INK,
    VERMILLION,
    Chart,
    band,
    layered,
    marks,
    tooltips,
    x_years,
    y_values,
)
from tbcast.report._figure import Figure
from tbcast.report._rows import Row
from tbcast.report._sections import plan
from tbcast.report._words import level


def opening_figure(settings: Row) -> Figure:
    chart = _fan(RATE, settings["interval_level"], wide=True, height=190)
    caption = f"The widest band is the {level(settings)} interval."
    return Figure(
        "opening",
        "The forecast of notified cases at a glance",
        caption,
        chart,
        None,
        query="fan_rate",
    )


def figures(settings: Row, bands: str) -> list[Figure]:
    interval, baseline = settings["interval_level"], settings["baseline_year"]
    inner = " and ".join(f"{n}%" for n in (80, 50) if n < interval * 100)
    fan = f"The widest band is the {level(settings)} interval"
    fan += f"; any darker ones hold {inner}." if inner else "."
    # A copy from release 1.0.0 has no such setting.
    by_month = (
        "the forecast is the ensemble's, and adds up to its years"
        if settings.get("monthly_method") == "ensemble"
        else "the forecast is by TBATS, so it need not add up to the yearly one"
    )
    return [
        Figure(
            "fan_rate",
            "The rate of notified cases",
            f"{fan} The targets are falls from {baseline}. WHO sets them on estimated incidence, "
            "which notifications follow only while the share of cases found stays the same.",
            _fan(RATE, interval, wide=True, height=300),
            needs.CASES_AND_TARGETS,
        ),
        Figure(
            "fan_cases",
            "The number of notified cases",
            fan,
            _fan("Notified cases a year", interval, targets=False),
            needs.CASES,
            is_half=True,
        ),
        Figure(
            "fan_deaths",
            "The number of TB deaths",
            f"{fan} The targets are falls from {baseline}.",
            _fan("Deaths a year", interval),
            needs.DEATH_TARGETS,
            is_half=True,
        ),
        plan.totals(settings),
        Figure(
            "milestones",
            "The End TB milestones ahead",
            f"Reductions are from {baseline}, and a negative one is a rise. Brackets hold "
            f"{level(settings)} intervals. The figures for cases are of notifications, so they "
            "show progress only while the share of cases found stays the same.",
            tables.MILESTONES,
            needs.TARGETS,
        ),
        Figure(
            "months",
            "Notified cases by month",
            f"Observed months are grey. Whichever method is chosen above, {by_month}. {bands}",
            _months(),
            needs.MONTHS,
        ),
    ]


def _fan(
    title: str, level: float, *, targets: bool = True, wide: bool = False, height: int = HEIGHT
) -> Chart:
    kinds = ["Observed", "Forecast", "End TB target"][: 2 + targets]
    colours = alt.Scale(domain=kinds, range=[INK, BLUE, VERMILLION])
    shapes = alt.Scale(domain=kinds, range=["circle", "square", "diamond"])
    base = marks().encode(x=x_years(), y=y_values(title))
    points = base.mark_point(filled=True, opacity=1).encode(
        color=alt.Color("kind:N", title=None, scale=colours),
        shape=alt.Shape("kind:N", title=None, scale=shapes),
        size=alt.condition("datum.kind == 'End TB target'", alt.value(120), alt.value(26)),
        tooltip=tooltips("year", "kind"),
    )
    line = base.transform_filter(FORECAST).mark_line(color=BLUE)
    bands = [
        band(x_years(), suffix=s).transform_filter(FORECAST)
        for s in ("", *(f"_{n}" for n in (80, 50) if n < level * 100))
    ]
    chart = layered(line, *bands, points, width=FULL if wide else HALF, height=height)
    if not targets:
        return chart
    # The labels go above the plot, where no forecast can run through them.
    milestones = base.transform_filter("isValid(datum.target_reduction)").transform_calculate(
        words="format(-datum.target_reduction, '.0%')"
    )
    guides = milestones.mark_rule(color=VERMILLION, strokeDash=[1, 3]).encode(y2=alt.value(0))
    words = milestones.mark_text(dy=-7, color="#8f3f00", fontSize=12)
    return chart + guides + words.encode(y=alt.value(0), text="words:N")


def _months() -> Chart:
    x = alt.X("month:T", title=None, scale=alt.Scale(type="utc"), axis=alt.Axis(tickCount=8))
    colours = alt.Scale(domain=["Observed", "Forecast"], range=["#595959", BLUE])
    line = (
        marks()
        .mark_line(strokeWidth=1.2)
        .encode(
            x=x,
            y=y_values("Notified cases a month"),
            color=alt.Color("kind:N", scale=colours, legend=None),
        )
    )
    return layered(line, band(x), width=FULL)
