"""How well the models do: the Lee-Carter fit, and the backtest."""

import altair as alt

from tbcast.report import _charts as charts
from tbcast.report import _needs as needs
from tbcast.report import _tables as tables
from tbcast.report._drawing import (
    BY_AGE,
    FULL,
    HALF,
    Chart,
    divider,
    layered,
    marks,
    panels,
    series,
    tooltips,
    x_years,
    y_values,
)
from tbcast.report._figure import Figure
from tbcast.report._rows import Row
from tbcast.report._words import level


def fit(bands: str) -> list[Figure]:
    return [
        Figure(
            "alpha",
            "The level at each age (alpha)",
            "The model is log rate = alpha + beta × kappa. Alpha is the mean log rate per "
            f"person. {bands}",
            charts.by_age_and_sex("Alpha"),
            needs.FIT,
            is_half=True,
        ),
        Figure(
            "beta",
            "Each age's part in the trend (beta)",
            f"Ages with a higher beta follow the trend more strongly. {bands}",
            charts.by_age_and_sex("Beta", zero=True),
            needs.FIT,
            is_half=True,
        ),
        Figure(
            "kappa",
            "The trend over time (kappa)",
            f"This is the Lee-Carter forecast, whichever method is chosen above. {bands}",
            _kappa(),
            needs.FIT,
        ),
        Figure(
            "residuals",
            "Where the fit misses",
            "Deviance residuals. Orange cells had more cases than the model fits, and blue ones "
            "fewer; + and − mark those beyond 2. Diagonal streaks point to a cohort effect. "
            "Where the fit fell back, these are the age-period model's.",
            _residuals(),
            needs.FIT,
        ),
        Figure(
            "models",
            "Lee-Carter against simpler models",
            "A lower AIC or BIC is better.",
            tables.MODELS,
            None,
        ),
    ]


def backtest(settings: Row) -> list[Figure]:
    return [
        Figure(
            "backtest",
            "Forecasts against what was then observed",
            "Each method was fitted again without these years, and given their true population. "
            "“Last value” carries the last rate forward. The axis does not start at zero.",
            _against_observed(),
            needs.BACKTEST,
        ),
        Figure(
            "scores",
            "The scores",
            f"A cell is one sex, age band and year; about {level(settings)} should fall in "
            "their intervals. "
            "A lower interval score is better. A few years in one place are weak evidence "
            "for choosing a method.",
            tables.SCORES,
            None,
        ),
    ]


def _kappa() -> Chart:
    y = y_values("Kappa", zero=False)
    layers = series(x_years(), y, "sex", tooltips("sex", "year", "kind"), size=24)
    return layered(*layers, *divider(), width=FULL)


def _residuals() -> Chart:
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


def _against_observed() -> Chart:
    x = alt.X("year:O", title=None, axis=alt.Axis(labelAngle=0))
    y = y_values("Number a year", zero=False)
    order = ["Ensemble", "Lee-Carter", "Observed"]
    points, line, _ = series(
        x, y, "forecast_by", tooltips("forecast_by", "year")[:3], size=60, sort=order
    )
    chart = layered(points, line, width=HALF, height=200)
    return panels(chart, "measure").resolve_scale(x="independent", y="independent")
