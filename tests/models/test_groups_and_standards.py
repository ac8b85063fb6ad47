import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy.stats import chi2

import simulated
from dbt_runs import ROOT
from replay import BuildStoppedError
from simulated import grid, totals, write


def groups(*rows):
    columns = ["location", "location_group", "year"][: len(rows[0])]
    return {"location_groups": pd.DataFrame(rows, columns=columns)}


def test_a_group_is_modelled_as_the_sum_of_its_members(replay, tmp_path):
    tables = simulated.inputs(["A", "B", "C"])
    grouped = tables | groups(("A", "G"), ("B", "G"), ("B", "H"))
    summed = {
        name: table[table.location != "C"]
        .assign(location="G")
        .groupby(simulated.KEY, as_index=False)
        .sum()
        for name, table in tables.items()
    }
    found = replay(write(tmp_path / "grouped", grouped), locations=["G"], reconcile=False)
    expected = replay(write(tmp_path / "summed", summed))
    for mart in ("incidence", "incidence_forecast", "standardised_rates"):
        assert_frame_equal(found.mart(mart), expected.mart(mart))


def test_members_may_change_and_a_missing_one_is_no_fall(replay, tmp_path):
    cases = grid(["A", "B"], cases=1).query("not (location == 'B' and year == 2017)")
    tables = simulated.inputs(["A", "B"]) | {"notifications": cases}
    tables |= groups(
        ("A", "Urban", 2011), ("B", "Rural", 2011), ("A", "Urban", 2015), ("B", "Urban", 2015)
    )
    build = replay(write(tmp_path, tables))
    by_year = totals(build.mart("incidence")).set_index(["location", "year"]).cases
    assert by_year["Rural"].to_dict() == dict.fromkeys(range(2010, 2015), 8)
    assert by_year["Urban"].to_dict() == {
        y: 8 + 8 * (y > 2014) for y in range(2010, 2020) if y != 2017
    }
    assert "2017, because these members lack them: B" in build.findings("incomplete_group")[0]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (("Atlantis", "G"), 'row 3, .* value "Atlantis"'),
        (("A", "B"), '"B": the group has the name'),
    ],
)
def test_a_bad_group_is_named(replay, tmp_path, row, message):
    tables = simulated.inputs(["A", "B"]) | groups(("A", "G"), row)
    with pytest.raises(BuildStoppedError, match=message):
        replay(write(tmp_path, tables)).mart("incidence")


def test_a_group_of_the_example_has_dalys_and_months(example):
    yll = totals(example.mart("daly")).query("method == 'observed'").groupby("location").yll.sum()
    assert yll["Example Country"] == pytest.approx(yll.sum() / 2, rel=0.01)
    assert "Example Country" in set(example.mart("monthly_forecast").location)


def test_standardised_rates_by_hand(replay, tmp_path):
    tables = {
        "notifications": grid(ages=["15-19", "20-59", "60-69", "70+"], cases=[1, 2, 3, 2] * 20),
        "population": grid(ages=["0-14", "15-19", "20-59", "60-69", "70+"], population=1000),
        "standard_population": pd.DataFrame(
            {"age": ["0-19", "20-59", "60+"], "population": [40, 50, 20]}
        ),
    }
    rates = replay(write(tmp_path, tables)).mart("standardised_rates")
    row = rates.query("standard == 'custom' and sex == 'male'").iloc[0]
    weights, cases, people = (
        np.array([10, 50, 20]) / 80,
        np.array([1, 2, 5]),
        np.array([1, 1, 2]) / 100,
    )
    rate, variance = weights @ (cases / people), weights**2 @ (cases / people**2)
    bounds = rate + np.sqrt(variance / 8) * (chi2.ppf([0.025, 0.975], [16, 18]) / 2 - 8)
    assert_allclose([row.rate, row.rate_lower, row.rate_upper], [rate, *bounds])
    assert set(rates.ages_covered) == {"15+"}
    assert set(rates.standard) == {"who", "segi", "european", "china_2010", "custom"}


def test_an_age_with_no_people_is_a_gap_in_the_ages_covered(replay, tmp_path):
    cells = grid(locations=["A", "B"], cases=2, population=1000)
    cells.loc[(cells.location == "A") & (cells.age == "15-34"), ["cases", "population"]] = 0
    tables = {
        "notifications": cells.drop(columns="population"),
        "population": cells.drop(columns="cases"),
    }
    rates = replay(write(tmp_path, tables)).mart("standardised_rates")
    covered = set(zip(rates.location, rates.ages_covered, strict=True))
    assert covered == {("A", "0-14, 35+"), ("B", "0+")}
    assert_allclose(rates.rate, 200)


def test_the_standards_match_their_sources(shared):
    published = pd.read_csv(shared / "reference/standard_populations.csv")
    seed = pd.read_csv(ROOT / "seeds/tbcast_standard_populations.csv")
    for name, source in {
        "who": "WHO_2000_2025",
        "segi": "Segi_1960",
        "european": "ESP_2013",
        "china_2010": "China_2010_census",
    }.items():
        assert_allclose(
            seed[seed.standard == name].iloc[:, 1:],
            published[published.standard == source].iloc[:, 1:],
        )
