"""The charts. Each is drawn from one dataset, `rows`, that the page fills for a location."""

import altair as alt

from tbcast.report._drawing import (
    BLUE,
    BY_AGE,
    FORECAST,
    FULL,
    HALF,
    HEIGHT,
    INK,
    THIRD,
    VERMILLION,
    WITH_SHAPES,
    Chart,
    band,
    divider,
    layered,
    many_shades,
    marks,
    panels,
    rule_at,
    series,
    shades,
    tooltips,
    x_ages,
    x_years,
    y_values,
)

RATE = "Notified cases per 100,000"


def by_age_and_sex(
    title: str, unit: str = "rate", *, zero: bool = False, wide: bool = False
) -> Chart:
    layers = series(
        x_ages(-45 if wide else -90),
        y_values(title, unit, zero=False),
        "sex",
        tooltips("sex", "age_group", unit=unit),
    )
    return layered(*layers, *([rule_at(0)] if zero else []), width=FULL if wide else HALF)


def kappa() -> Chart:
    y = y_values("Kappa", zero=False)
    layers = series(x_years(), y, "sex", tooltips("sex", "year", "kind"), size=24)
    return layered(*layers, *divider(), width=FULL)


def residuals() -> Chart:
    scale = alt.Scale(scheme="blueorange", domain=[-4, 4], clamp=True, interpolate="rgb")
    legend = alt.Legend(
        orient="right", titleOrient="top", gradientLength=160, values=[-4, -2, 0, 2, 4]
    )
    cells = marks().encode(
        x=alt.X("year:O", title=None, axis=alt.Axis(labelAngle=0)),
        y=alt.Y("age_group:O", title="Age", sort=BY_AGE, scale=alt.Scale(reverse=True)),
    )
    shaded = cells.mark_rect().encode(
        color=alt.Color("value:Q", title="Residual", scale=scale, legend=legend),
        tooltip=tooltips("sex", "age_group", "year")[:4],
    )
    # Signs keep the two ends of the scale apart on a grey printout.
    signs = (
        cells.transform_filter("abs(datum.value) > 2")
        .transform_calculate(sign="datum.value > 0 ? '+' : '−'")
        .mark_text(fontSize=12)
        .encode(
            text="sign:N",
            color=alt.condition("abs(datum.value) > 3", alt.value("white"), alt.value("black")),
        )
    )
    return panels(layered(shaded, signs, width=HALF - 10, height=270), "sex")


def one_series(title: str, unit: str, *, divided: bool = True, zero: bool = True) -> Chart:
    base = marks().encode(x=x_years(), y=y_values(title, unit, zero=zero))
    points = base.mark_circle(color=BLUE, size=22, opacity=1).encode(
        tooltip=tooltips("year", unit=unit)
    )
    line = base.mark_line(color=BLUE)
    return layered(line, band(x_years()), points, *(divider() if divided else []), width=HALF)


def broad_ages(title: str, unit: str, *, wide: bool = False) -> Chart:
    colour = shades(**WITH_SHAPES)
    base = marks().encode(x=x_years(), y=y_values(title, unit), color=colour)
    points = base.mark_point(filled=True, size=28, opacity=1).encode(
        shape=alt.Shape("age_group:N", sort=BY_AGE, legend=None),
        tooltip=tooltips("age_group", "year", "kind", unit=unit),
    )
    line, bands = base.mark_line(strokeWidth=1.5), band(x_years(), 0.12, color=colour)
    return layered(points, line, bands, *divider(), width=FULL if wide else HALF)


def pyramids() -> Chart:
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


def fan(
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


def months() -> Chart:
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


def reductions() -> Chart:
    # One age group with a few cases can have an interval that would flatten all the others.
    base = marks().transform_calculate(
        shown="max(datum.value, -1)", low="max(datum.lower, -1)", high="max(datum.upper, -1)"
    )
    y = y_values("Reduction in the rate", "share", "shown", domainMax=1)
    points = base.mark_point(filled=True, color=BLUE, size=55, opacity=1).encode(
        x=x_ages(),
        y=y,
        shape=alt.condition("datum.value < -1", alt.value("triangle-down"), alt.value("circle")),
        tooltip=tooltips("age_group", "year", unit="share"),
    )
    bars = base.mark_rule(color=BLUE).encode(x=x_ages(), y="low:Q", y2="high:Q")
    target = (
        marks()
        .transform_filter("isValid(datum.target_reduction)")
        .transform_aggregate(value="max(target_reduction)", groupby=["year"])
        .transform_calculate(words="'End TB target for ' + datum.year")
        .encode(y="value:Q")
    )
    words = target.mark_text(align="right", dy=-8, color=VERMILLION, fontSize=12)
    rule = target.mark_rule(color=VERMILLION, strokeDash=[6, 3])
    return layered(
        points, bars, rule_at(0), rule, words.encode(x=alt.value(FULL), text="words:N"), width=FULL
    )


def stacked(title: str, unit: str) -> Chart:
    bars = (
        marks()
        .transform_stack(["from", "to"], "value", ["year"], sort=[alt.SortField("age_start")])
        .transform_calculate(left="datum.year - 0.5", right="datum.year + 0.5")
        .mark_rect(stroke="white", strokeWidth=0.6)
        .encode(
            x=x_years("left"),
            x2="right:Q",
            y=y_values(title, unit, "to", **({"domain": [0, 1]} if unit == "share" else {})),
            y2="from:Q",
            color=shades(),
            tooltip=tooltips("age_group", "year", "kind", unit=unit),
        )
    )
    return layered(bars, *divider(), width=HALF)


def ageing() -> Chart:
    order = ["Held fixed", "Projected", "Observed"]
    layers = series(
        x_years(), y_values(RATE), "kind", tooltips("year", "kind"), size=24, sort=order
    )
    return layered(*layers, width=HALF)


def _age_lines(x: Chart, y: Chart, tips: list[Chart]) -> list[Chart]:
    base = marks().encode(x=x, y=y, color=many_shades())
    return [
        base.mark_line(strokeWidth=1.6),
        base.mark_circle(size=14, opacity=1).encode(tooltip=tips),
    ]


def by_sex_over_time(title: str) -> Chart:
    lines = _age_lines(x_years(), y_values(title), tooltips("sex", "age_group", "year", "kind"))
    highest = (
        marks()
        .transform_filter("isValid(datum.value)")
        .transform_window(
            place="row_number()",
            groupby=["sex"],
            sort=[alt.SortField(f, "descending") for f in ("year", "value")],
        )
        .transform_filter("datum.place == 1")
        .mark_text(align="right", dy=-11, fontSize=12, color=INK)
        .encode(x=x_years(), y="value:Q", text="age_group:N")
    )
    return panels(layered(*lines, highest, *divider(), width=HALF - 10, height=270), "sex")


def burden() -> Chart:
    layers = series(
        x_years(), y_values("Years per 100,000"), "part", tooltips("part", "year", "kind")
    )
    return layered(*layers, *divider(), width=FULL)


def standardised() -> Chart:
    layers = series(x_years(), y_values(RATE), "sex", tooltips("sex", "year"), size=24)
    return panels(layered(*layers, width=HALF + 20, height=170), "panel")


def rates_by_age() -> Chart:
    order = alt.EncodingSortField("period_start", op="min")
    base = marks().encode(
        x=x_ages(), y=y_values(RATE), color=shades("period", order, "Period", columns=8)
    )
    points = base.mark_circle(size=30, opacity=1).encode(tooltip=tooltips("age_group", "period"))
    return layered(base.mark_line(), points, width=FULL)


def rates_over(term: str) -> Chart:
    if term == "year":
        x = x_years()
    else:
        title = {"period": "Period", "cohort": "Birth cohort"}[term]
        x = alt.X(
            f"{term}:O", title=title, axis=alt.Axis(labelAngle=-45 if term == "cohort" else 0)
        )
    lines = _age_lines(
        x, y_values(RATE, type="log", nice=False, padding=8), tooltips("age_group", term)
    )
    return layered(*lines, width=FULL - 70, height=280).transform_filter("datum.value > 0")


def effects(by: str, *, is_pooled: bool = False) -> Chart:
    if is_pooled:
        order = alt.EncodingSortField("level_start", op="min")
        x = alt.X(
            "level:O", title=None, sort=order, axis=alt.Axis(labelAngle=-90, labelSeparation=0)
        )
    else:
        x = x_years("level_start")
    # Left to itself, a logarithmic axis may label 0.9 and drop 1.
    spread = "domain('child_y')[1] / domain('child_y')[0]"
    powers = [10.0**power for power in range(-6, 7)]
    steps = [step * power for power in powers[3:-3] for step in (1, 2, 5)]
    ticks = alt.ExprRef(f"{spread} > 1000 ? {powers} : {spread} > 3 ? {steps} : null")
    y = y_values("Relative risk", type="log", nice=False, padding=8)
    y = y.axis(values=ticks, format=",~f", tickCount=6, labelExpr="format(datum.value, ',~f')")
    sort = alt.EncodingSortField("place_order", op="min") if by == "place" else "ascending"
    layers = series(x, y, by, tooltips(by, "level"), size=26 if is_pooled else 16, sort=sort)
    # A level with no cases has bounds of nearly zero and infinity, which no axis can hold.
    chart = layered(*layers, rule_at(1), width=THIRD)
    return (
        panels(chart, "term", columns=3, sort=["Age", "Period", "Cohort"])
        .transform_filter("datum.value > 0")
        .transform_calculate(
            lower="max(datum.lower, datum.value / 100)", upper="min(datum.upper, datum.value * 100)"
        )
        .resolve_scale(x="independent", y="independent")
    )


def backtest() -> Chart:
    x = alt.X("year:O", title=None, axis=alt.Axis(labelAngle=0))
    y = y_values("Number a year", zero=False)
    order = ["Ensemble", "Lee-Carter", "Observed"]
    points, line, _ = series(
        x, y, "forecast_by", tooltips("forecast_by", "year")[:3], size=60, sort=order
    )
    chart = layered(points, line, width=HALF, height=200)
    return panels(chart, "measure").resolve_scale(x="independent", y="independent")
