from typing import Any

from tbcast.warehouse.publication import publish_marts


def model(dbt: Any, session: Any) -> Any:
    return publish_marts(
        session,
        settings=dbt.ref("stg_tbcast__settings"),
        marts=dbt.ref("pub_tbcast__marts"),
    )
