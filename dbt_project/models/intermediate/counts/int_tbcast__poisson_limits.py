from typing import Any

from tbcast.warehouse.poisson_limits import poisson_limits


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    return poisson_limits(dbt.ref("stg_tbcast__settings"))
