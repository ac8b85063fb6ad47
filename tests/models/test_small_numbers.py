"""Simulated places of every size: no figure is far from the truth without a warning."""

from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.stats import poisson

from simulated import grid, modelled, totals, write

YEARS, TREND = range(2008, 2020), -0.03
BANDINGS = [[0, 5, 15, 25, 35, 45, 55, 65], [0, 50], list(range(0, 90, 5))]
AGES = np.arange(100) + 0.5
MORTALITY = 3e-4 + 3e-5 * np.exp(0.095 * AGES)
ALIVE = np.exp(-np.cumsum(MORTALITY) + MORTALITY / 2)
EXPECTANCY = (np.cumsum(ALIVE[::-1])[::-1] - ALIVE / 2) / ALIVE
RISK = 4e-4 * np.exp(0.02 * (AGES - 40))


def place(rng, name, size, starts):
    """Give a stationary population's inputs, with a missing year and a late report by chance."""
    labels = [f"{a}-{b - 1}" for a, b in pairwise(starts)] + [f"{starts[-1]}+"]
    people = size / 2 * ALIVE / ALIVE.sum()
    cells = grid([name], YEARS, labels)

    def by_band(values):
        return np.resize(np.add.reduceat(values, starts), len(cells))

    expected = by_band(people * RISK) * np.exp(TREND * (cells.year - 2015))
    months = cells.assign(expected=expected / 12).merge(
        pd.Series(range(1, 13), name="month"), "cross"
    )
    months["cases"] = rng.poisson(months.pop("expected"))
    gap, last_month = rng.choice([2010, 2013, 0]), rng.choice([4, 9, 12])
    months = months[(months.year != gap) & ((months.year < 2019) | (months.month <= last_month))]
    return {
        "notifications": months,
        "population": cells.assign(population=by_band(people).round(2)),
        "deaths": cells.assign(deaths=rng.poisson(by_band(people * MORTALITY))),
        "tb_deaths": cells.assign(deaths=rng.poisson(expected / 10)),
    }


def test_no_result_is_far_from_the_truth_without_a_warning(replay, tmp_path):
    rng = np.random.default_rng(14)
    for starts in BANDINGS:
        sizes = {f"place of {size:.0f}": size for size in np.logspace(3, 8, 6)}
        places = [place(rng, name, size, starts) for name, size in sizes.items()]
        tables = {name: pd.concat([own[name] for own in places]) for name in places[0]}
        build = replay(write(tmp_path / str(len(starts)), tables), end_year=2030, backtest_years=0)

        def truth(rows, sizes=sizes):
            each = (ALIVE * RISK).sum() / ALIVE.sum() * np.exp(TREND * (rows.year - 2015))
            return rows.location.map(sizes) * each

        observed = totals(build.mart("incidence")).dropna(subset="cases")
        chance = poisson(truth(observed))
        assert observed.cases.between(chance.ppf(1e-4), chance.ppf(1 - 1e-4)).all()

        warned = build.mart("data_quality").query("check_name == 'implausible_forecast'")
        assert not warned.detail.str.contains("ensemble").any()
        ahead = totals(build.mart("incidence_forecast")).query(
            "year == 2030 and scenario == 'fixed'"
        )
        assert len(ahead) >= 2 * len(sizes)
        for row, true in zip(ahead.itertuples(), truth(ahead), strict=True):
            own = warned[warned.location == row.location].detail
            is_near = true / 2 - 2 <= row.cases <= 2 * true + 2
            is_held = row.cases_lower <= true <= row.cases_upper <= 50 * true + 50
            assert is_near or is_held or own.str.contains(f"{row.method} forecast of cases").any()

        keys = ["location", "year", "sex", "age_start"]
        lost = modelled(build.mart("daly")).query("method == 'observed'")
        lost = lost.merge(modelled(build.mart("mortality")), on=keys).query("deaths > 0")
        mean = np.add.reduceat(ALIVE * EXPECTANCY, starts) / np.add.reduceat(ALIVE, starts)
        true = lost.age_start.map(dict(zip(starts, mean, strict=True)))
        assert (abs(lost.yll / lost.deaths - true) < 2 + true / 4).all()


def test_a_probability_is_about_the_trend(replay, tmp_path):
    names = [f"village {n}" for n in range(40)]
    cells = grid(names, range(2010, 2024), ["0-39", "40+"])
    cases = cells.assign(cases=np.random.default_rng(6).poisson(0.5, len(cells)))
    tables = {"notifications": cases, "population": cells.assign(population=2500)}
    build = replay(write(tmp_path, tables), end_year=2035)
    chances = totals(build.mart("end_tb_progress")).query("year == 2035").groupby("method")
    assert chances.probability_of_target.count()["ensemble"] > 30
    assert (chances.probability_of_target.mean().dropna() < 0.08).all()


def test_the_example_has_no_implausible_ensemble(example):
    found = example.mart("data_quality").query("check_name == 'implausible_forecast'")
    assert not found.detail.str.contains("ensemble").any()
