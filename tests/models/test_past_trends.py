"""The joinpoints and the parts of a change, on simulated series with known causes."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from replay import Replay
from simulated import BANDS, grid, write


@pytest.fixture(scope="module")
def cells():
    """Rates turn in 2012 in Turning. In Ageing they never change, but the old grow in number."""
    cells = grid(["Turning", "Ageing", "Ageless", "Sparse"], range(2004, 2022))
    age, time = cells.age.map(BANDS.index), cells.year - 2004
    people = (1e6 * (1 + 0.01 * age**2) ** time).round()
    turn = np.exp(0.03 * time - 0.1 * np.maximum(cells.year - 2012, 0))
    cases = people * 1e-3 * (1 + age) * np.where(cells.location == "Ageing", 1, turn)
    cases = cases.where(cells.location != "Sparse", cells.year % 2)
    return cells.assign(population=people, cases=cases.round(), deaths=(cases / 10).round())


@pytest.fixture(scope="module")
def build(project, cells, tmp_path_factory):
    ageless = cells.query("location == 'Ageless'").groupby(["location", "year"], as_index=False)
    totals = ageless.sum(numeric_only=True).assign(sex="total", age="total")
    rows = pd.concat([cells.query("location != 'Ageless'"), totals])
    values = {"notifications": "cases", "tb_deaths": "deaths", "population": "population"}
    tables = {name: rows[["location", "year", "sex", "age", v]] for name, v in values.items()}
    return Replay(project, write(tmp_path_factory.mktemp("trends"), tables))


@pytest.mark.parametrize("measure", ["cases", "deaths"])
def test_joinpoints_are_of_the_standardised_rate_or_else_the_crude(build, measure):
    segments = build.mart("trend_segments").query("sex == 'both' and measure == @measure")
    turning = segments.query("location == 'Turning'")
    assert 2012 in list(turning.start_year)
    truth = 100 * np.expm1(np.where(turning.start_year < 2012, 0.03, -0.07))
    assert_allclose(turning.percent_per_year, truth, atol=0.1)
    assert_allclose(segments.query("location == 'Ageing'").percent_per_year, 0, atol=0.1)
    bases = {"Turning": "standardised", "Ageing": "standardised", "Ageless": "crude"}
    assert dict(zip(segments.location, segments.basis, strict=True)) == bases


def test_a_change_is_split_as_the_mean_over_every_order_of_its_causes(build, cells):
    parts = build.mart("change_decomposition").query("measure == 'cases' and year == 2021")
    parts = parts.set_index(["location", "sex"])[["from_growth", "from_ageing", "from_rates"]]
    own = cells.query("location == 'Turning' and sex == 'male'")
    before, after = (
        [people.sum(), people / people.sum(), cases / people]
        for people, cases in (
            own[own.year == year][["population", "cases"]].to_numpy().T for year in (2015, 2021)
        )
    )
    expected = np.zeros(3)
    for order in permutations(range(3)):
        now = list(before)
        for cause in order:
            count = now[0] * now[1] @ now[2]
            now[cause] = after[cause]
            expected[cause] += (now[0] * now[1] @ now[2] - count) / 6
    assert_allclose(parts.loc["Turning", "male"], expected)
    assert_allclose(parts.loc["Turning", "both"], 2 * expected)
    assert abs(parts.from_rates["Ageing", "both"]) < 5
    assert "Ageless" not in parts.index
