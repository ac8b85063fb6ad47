"""The charts that several sections draw. The page fills a chart's `rows` for a location."""

import altair as alt

from tbcast.report._drawing import (
    BLUE,
    BY_AGE,
    FULL,
    HALF,
    WITH_SHAPES,
    Chart,
    band,
    divider,
    layered,
    many_shades,
    marks,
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


def lines_by(field: str, title: str) -> Chart:
    y, tips = y_values(title, "count"), tooltips(field, "year")
    return layered(*series(x_years(), y, field, tips, size=24, columns=3), width=FULL)


def age_lines(x: Chart, y: Chart, tips: list[Chart]) -> list[Chart]:
    base = marks().encode(x=x, y=y, color=many_shades())
    return [
        base.mark_line(strokeWidth=1.6),
        base.mark_circle(size=14, opacity=1).encode(tooltip=tips),
    ]
