from typing import Any

from tbcast.warehouse.last_step import gather_vintages


def model(dbt: Any, session: Any) -> Any:
    dbt.config(materialized="table")
    dbt.ref("pub_tbcast__marts")  # so that it comes after every other mart and its tests
    dbt.ref("int_tbcast__headline_totals")
    return gather_vintages(session, settings=dbt.ref("stg_tbcast__settings"))
