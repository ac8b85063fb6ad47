"""The Superset dashboard names only what the published copy has."""

import json

import duckdb
import pytest
import yaml

from dbt_runs import ROOT


def files(kind):
    found = (ROOT / "dashboards/superset" / kind).rglob("*.yaml")
    return {own["uuid"]: own for own in (yaml.safe_load(file.read_text()) for file in found)}


DATASETS, CHARTS = files("datasets"), files("charts")


def names(dataset):
    columns = {column["column_name"] for column in dataset["columns"]}
    return columns | {metric["metric_name"] for metric in dataset["metrics"]}


@pytest.mark.parametrize("dataset", DATASETS.values(), ids=lambda own: own["table_name"])
def test_a_datasets_sql_columns_and_metrics_run(example, dataset):
    assert dataset["database_uuid"] in files("databases")
    with duckdb.connect(example.folder / "published/tbcast.duckdb", read_only=True) as copy:
        rows = copy.sql(dataset.get("sql") or f"from {dataset['table_name']}")
        types = dict(zip(rows.columns, map(str, rows.types), strict=True))
        assert {
            own["column_name"]: own["type"] for own in dataset["columns"]
        }.items() <= types.items()
        assert len(rows) or dataset["table_name"] == "tbcast_warnings"
        for metric in dataset["metrics"]:
            assert rows.aggregate(metric["expression"], "location_name, year").df().count().item()


def test_the_charts_and_the_filter_name_their_datasets_columns():
    (dashboard,) = files("dashboards").values()
    placed = [own["meta"] for key, own in dashboard["position"].items() if key.startswith("CHART")]
    assert {meta["uuid"] for meta in placed} == set(CHARTS)
    (chooser,) = dashboard["metadata"]["native_filter_configuration"]
    (target,) = chooser["targets"]
    assert {target["column"]["name"], chooser["sortMetric"]} <= names(
        DATASETS[target["datasetUuid"]]
    )
    for meta in placed:
        chart = CHARTS[meta["uuid"]]
        given = chart["params"]
        used = {
            n
            for key in ("metrics", "metrics_b", "groupby", "all_columns")
            for n in given.get(key, [])
        }
        used |= {json.loads(order)[0] for order in given.get("order_by_cols", [])}
        used |= {given["x_axis"]} if "x_axis" in given else set()
        if meta["chartId"] not in chooser["scope"]["excluded"]:
            used.add(target["column"]["name"])
        assert used <= names(DATASETS[chart["dataset_uuid"]]), chart["slice_name"]
