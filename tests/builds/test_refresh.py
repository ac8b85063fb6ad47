"""Refreshes of one folder by the real dbt. Each starts from a copy of the same first build."""

import shutil

import duckdb
import pandas as pd
import pytest

import tbcast
from dbt_runs import published_bytes, run_dbt
from tbcast.example import simulate_starter

SETTINGS = {"input_dir": "inputs", "draws": 50, "methods": ["ensemble"], "backtest_years": 0}
TABLES = {name: table.assign(location="Alder") for name, table in simulate_starter().items()}


def write_inputs(folder, last_year):
    (folder / "inputs").mkdir(exist_ok=True)
    cases = TABLES["notifications"].query("year <= @last_year")
    cases.to_csv(folder / "inputs/notifications.csv", index=False)
    TABLES["population"].to_csv(folder / "inputs/population.csv", index=False)


def history(folder, database="tbcast.duckdb"):
    with duckdb.connect((folder / database).resolve(), read_only=True) as connection:
        return connection.sql("from tbcast__forecast_history order by all").df()


@pytest.fixture(scope="module")
def first(tmp_path_factory, example):
    """Real inputs follow the example in the same folder, as they do for a new user."""
    folder = tmp_path_factory.mktemp("first")
    shutil.copytree(example.folder / "published", folder / "published", symlinks=True)
    write_inputs(folder, 2021)
    build = run_dbt(folder, "build", **SETTINGS)
    assert build.succeeded, build.output
    return build


@pytest.fixture
def folder(first, tmp_path):
    return shutil.copytree(first.folder, tmp_path / "copy", symlinks=True)


def test_the_first_vintage_is_the_headline_forecast(first):
    totals = first.mart("incidence_forecast").query(
        "sex == 'both' and age_level == 'all' and scenario == 'projected'"
    )
    kept = history(first.folder, "published/tbcast.duckdb")
    assert list(kept.forecast) == list(totals.cases)
    assert list(kept.rate_upper) == list(totals.rate_upper)
    assert list(kept.horizon) == list(range(1, 20))
    assert set(kept.vintage) == set(first.mart("publication").built_at)
    assert kept.observed.isna().all()


def test_a_full_refresh_under_an_open_reader_keeps_the_history_and_adds_nothing(folder, first):
    with duckdb.connect(folder / "published/tbcast.duckdb", read_only=True) as reader:
        build = run_dbt(folder, "build", "--full-refresh", **SETTINGS)
        assert build.succeeded, build.output
        assert (
            reader.sql("from tbcast__incidence order by all").df().equals(first.mart("incidence"))
        )
    built_at = pd.read_parquet(folder / "published/tbcast__publication.parquet").built_at
    assert built_at[0] > first.mart("publication").built_at[0]
    assert history(folder).equals(history(first.folder))
    assert history(folder, "published/tbcast.duckdb").equals(history(first.folder))


def test_bad_input_leaves_the_copy_and_the_history(folder, first):
    with (folder / "inputs/notifications.csv").open("a") as file:
        file.write("Alder,2022,male,0-4,many\n")
    build = run_dbt(folder, "build", "--full-refresh", **SETTINGS)
    assert not build.succeeded
    assert '"many"' in build.output
    assert published_bytes(folder / "published") == published_bytes(first.folder / "published")
    assert history(folder).equals(history(first.folder))


def test_an_empty_build_passes_and_leaves_the_copy_and_the_history(folder, first):
    build = run_dbt(folder, "build", "--empty", **SETTINGS)
    assert build.succeeded, build.output
    assert published_bytes(folder / "published") == published_bytes(first.folder / "published")
    assert history(folder).equals(history(first.folder))


def test_a_run_on_an_empty_disk_then_the_last_step_add_a_vintage_to_the_copys(folder, first):
    write_inputs(folder, 2023)
    (folder / "tbcast.duckdb").unlink()
    for command in (["seed"], ["run"]):
        assert run_dbt(folder, *command, **SETTINGS).succeeded
    assert history(folder).equals(history(first.folder))
    build = run_dbt(folder, "build", "--select", "pub_tbcast__copy")
    assert build.succeeded, build.output
    old, new = (rows for _, rows in history(folder, "published/tbcast.duckdb").groupby("vintage"))
    later = ["observed", "observed_rate"]
    assert old.drop(columns=later).equals(history(first.folder).drop(columns=later))
    cases = TABLES["notifications"].groupby("year").cases.sum()
    assert list(old.observed.dropna()) == [cases[2022], cases[2023]]
    assert new.year.min() == 2024
    assert [*new.iloc[0][["target", "version", "seed"]]] == ["local", tbcast.__version__, 1]
    assert new.input_digest.iloc[0] != old.input_digest.iloc[0]
