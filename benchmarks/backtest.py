"""Score the forecasts of real series through the dbt build. Name suites to run only those."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from measure import build
from past_series import BY_AGE, FOLDER, TOTALS

METHODS = ["ensemble", "lee_carter", "tbats"]
QUANTILES = "--select", "+tbcast__forecast_quantiles"


def by_age(scratch: Path) -> pd.DataFrame:
    rows = BY_AGE["experiments"](FOLDER / "panels.csv")
    BY_AGE["prepare"](rows, scratch / "inputs")
    forecasts = build(scratch, *QUANTILES, input_dir=scratch / "inputs", draws=2000).query(
        "select *, value as cases from tbcast__forecast_quantiles where age_level != 'broad'"
    )
    return BY_AGE["score"](forecasts, BY_AGE["read_quantiles"](FOLDER / "baseline.csv.gz"), rows)


def prepared(suite: str, scratch: Path) -> tuple[pd.DataFrame, dict[str, Any]]:
    rows = TOTALS["experiments"](suite)
    variables = TOTALS["prepare"](suite, rows, scratch / "inputs")
    return rows, {name.removeprefix("tbcast_"): value for name, value in variables.items()}


def long(scratch: Path) -> pd.DataFrame:
    rows, settings = prepared("long", scratch)
    found = build(scratch, *QUANTILES, **settings | {"methods": METHODS}).query(
        """select * from tbcast__forecast_quantiles where sex = 'both' and age_level = 'all'
        and measure = if(starts_with(location, 'deaths/'), 'deaths', 'cases')"""
    )
    judged = {method: TOTALS["judge_years"](rows, own) for method, own in found.groupby("method")}
    spans = {method: TOTALS["by_horizon"](own, [0, 5, 10, 20]) for method, own in judged.items()}
    return pd.concat({method: TOTALS["table"](own) for method, own in spans.items()})


def areas(scratch: Path) -> pd.DataFrame:
    rows, settings = prepared("areas", scratch)
    scores = {}
    for reconcile in (True, False):
        built = build(scratch, *QUANTILES, **settings, reconcile=reconcile)
        scores[f"reconcile: {reconcile}"] = TOTALS["score"]("areas", rows, built.warehouse)
    return pd.concat(scores)


def monthly(scratch: Path) -> pd.DataFrame:
    rows, settings = prepared("monthly", scratch)
    scores = {}
    for method in ("ensemble", "tbats"):
        built = build(
            scratch, "--select", "+tbcast__monthly_forecast", **settings, monthly_method=method
        )
        scores[method] = TOTALS["score"]("monthly", rows, built.warehouse)
    return pd.concat(scores)


def main() -> None:
    suites = {suite.__name__: suite for suite in (by_age, long, areas, monthly)}
    for name in sys.argv[1:] or suites:
        with TemporaryDirectory() as scratch:
            print(f"{name}\n{suites[name](Path(scratch)).round(3).to_string()}\n")


if __name__ == "__main__":
    main()
