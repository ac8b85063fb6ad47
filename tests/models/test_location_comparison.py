import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy.stats import chi2, gamma, nbinom

import simulated
from simulated import grid, write

MART = "tbcast__location_comparison"


def indirectly_standardised(cells, strata):
    sums = cells.groupby(["year", *strata])[["cases", "population"]].transform("sum")
    cells = cells.assign(expected_cases=cells.population * sums.cases / sums.population)
    return cells.groupby(["location", "year"])[["cases", "expected_cases"]].sum()


def test_expected_cases_are_at_the_groups_rates_in_the_strata_that_members_share(replay, tmp_path):
    rng = np.random.default_rng(1)
    cells = grid(["A", "B", "C", "D", "Alone"], range(2015, 2020))
    cells["population"] = rng.integers(1_000, 90_000, len(cells))
    cells["cases"] = rng.poisson(cells.population * 1e-4 * (1 + 5 * (cells.age == "65+")))
    cells = cells.query("not (location == 'B' and year == 2017)")
    wide = cells.replace({"age": dict.fromkeys(["15-34", "35-64"], "15-64")})
    given = pd.concat(
        [
            cells.query("location not in ('C', 'D')"),
            wide.query("location == 'C'"),
            cells.query("location == 'D'").assign(age="all", sex="both"),
        ]
    )
    given = given.groupby(simulated.KEY, as_index=False).sum()
    groups = {"Fine": "AB", "Wide": "AC", "Crude": "AD"}
    tables = {
        "notifications": given.drop(columns="population"),
        "population": given.drop(columns="cases"),
        "location_groups": pd.DataFrame(
            [(member, group) for group, members in groups.items() for member in members],
            columns=["location", "location_group"],
        ),
    }
    found = replay(write(tmp_path, tables)).table(MART)
    assert set(found.location) == set("ABCD")
    for group, rows, strata in [
        ("Fine", cells.query("year != 2017"), ["sex", "age"]),
        ("Wide", wide, ["sex", "age"]),
        ("Crude", cells, []),
    ]:
        expected = indirectly_standardised(rows[rows.location.isin([*groups[group]])], strata)
        own = found[found.location_group == group].set_index(["location", "year"])
        assert list(own.index) == list(expected.index)
        assert_allclose(own[expected.columns], expected)
    assert_allclose(found.ratio, found.cases / found.expected_cases)
    for bound, tail, extra in ("ratio_lower", 0.025, 0), ("ratio_upper", 0.975, 1):
        exact = chi2.ppf(tail, 2 * (found.cases + extra)) / 2 / found.expected_cases
        assert_allclose(found[bound], exact, rtol=3e-3)


@pytest.fixture
def compare(replay):
    """Run the mart alone, on the totals of one group's members."""
    build = replay(None)
    build.build("int_tbcast__poisson_limits")

    def compare(cases, people, selected="true"):
        given = pd.DataFrame({"events": cases, "population": people}, dtype=float)
        build.connection.register("given", given.assign(location=given.index.map("{:04}".format)))
        for name, columns in {
            "errors": "'' as message",
            "locations": f"location, {selected} as is_selected",
            "members": f"""'G' as location, location as member, 2020 as year, true as is_group,
                {len(given)} as n_members""",
            "unchecked_cells": """*, 2020 as year, 'cases' as measure, 'both' as sex,
                'all' as age_level, 0 as age_start""",
        }.items():
            relation = build.project.nodes[f"int_tbcast__{name}"]["relation_name"]
            build.connection.execute(
                f"create or replace table {relation} as from given select {columns}"
            )
            build.built.add(f"int_tbcast__{name}")
        build.built.discard(MART)
        return build.table(MART)

    return compare


def test_smoothing_finds_true_risks_and_takes_the_smallest_places_off_the_ends(compare):
    rng = np.random.default_rng(2)
    people, risk = rng.lognormal(np.log(1e5), 1.3, 1000), rng.lognormal(0, 0.25, 1000)
    found = compare(rng.poisson(1e-4 * people * risk), people)
    truth = 1e-4 * people * risk / found.expected_cases
    errors = found[["ratio", "smoothed_ratio"]].sub(truth, axis=0).pow(2).mean()
    assert errors.smoothed_ratio < errors.ratio / 4
    assert (
        0.92 < truth.between(found.smoothed_ratio_lower, found.smoothed_ratio_upper).mean() < 0.98
    )
    is_small = people < np.quantile(people, 0.25)
    at_the_ends = {
        name: is_small[np.argsort(found[name].to_numpy())[np.r_[:50, -50:0]]].mean()
        for name in errors.index
    }
    assert at_the_ends["ratio"] > 0.6
    assert at_the_ends["smoothed_ratio"] < 0.15


def test_the_smoothed_ratio_is_the_posterior_of_the_stated_model(compare):
    found = compare([0, 3, 14, 40, 95, 260], [1e4, 5e4, 1e5, 6e5, 7e5, 3e6])
    cases, expected = found.cases.to_numpy(), found.expected_cases.to_numpy()
    sd = np.linspace(0.002, 3, 1500)[:, None]
    shapes = np.stack([sd**-2, np.ones_like(sd)])
    joint = np.reshape([0.99, 0.01], (2, 1, 1)) * nbinom.pmf(
        cases, shapes, shapes / (shapes + expected)
    )
    weights = joint / joint.sum(0) * joint.sum(0).prod(1, keepdims=True) / (1 + (sd / 0.5) ** 2)
    weights /= weights.sum((0, 1))
    posterior = gamma(cases + shapes, scale=1 / (expected + shapes))
    assert_allclose(found.smoothed_ratio, (weights * posterior.mean()).sum((0, 1)), rtol=0.01)
    below = [
        (weights * posterior.cdf(found[f"smoothed_ratio_{end}"])).sum((0, 1))
        for end in ("lower", "upper")
    ]
    # One gamma stands in for a mixture. The manual gives this shortfall.
    assert_allclose(below[1] - below[0], [0.927, 0.935, 0.95, 0.95, 0.95, 0.95], atol=0.006)


def test_one_real_excess_survives_among_like_places_whose_luck_does_not(compare):
    luck = np.random.default_rng(3).poisson(5, 60)
    found = compare([*luck, 50, 25_000], [*[5] * 60, 50 / 3, 25_000]).smoothed_ratio
    assert found[60] > 2.5
    assert found[:60].between(0.85, 1.15).all()


@pytest.mark.parametrize(
    ("cases", "people"),
    [([7], [10]), ([5, 5], [9, 9]), ([0, 1], [1, 1e9]), ([0, 3e6, 0.2], [1e6, 1e9, 1e-2])],
)
def test_intervals_keep_a_width_and_hold_their_estimate(compare, cases, people):
    found = compare(cases, people)
    for name in "ratio", "smoothed_ratio":
        lower, upper = found[f"{name}_lower"], found[f"{name}_upper"]
        assert (found[name].between(lower, upper) & (lower >= 0) & (upper > lower)).all()


def test_no_expected_cases_give_no_ratio(compare):
    found = compare([0, 0], [10, 20])
    assert list(found.expected_cases) == [0, 0]
    assert found.filter(like="ratio").isna().all(axis=None)


def test_a_member_selected_alone_keeps_its_rows(compare):
    counts = [2, 9, 30], [4e4, 5e4, 9e4]
    alone = compare(*counts, selected="location = '0001'")
    assert_frame_equal(alone, compare(*counts).iloc[[1]].reset_index(drop=True), check_exact=True)
