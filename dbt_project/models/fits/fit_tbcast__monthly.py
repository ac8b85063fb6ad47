from typing import Any

from tbcast.analyses.monthly import MONTHLY
from tbcast.warehouse.runner import run_by_location


def model(dbt: Any, session: Any) -> Any:
    selected = dbt.ref("int_tbcast__locations").filter("is_selected").set_alias("selected")
    return run_by_location(
        session,
        dbt.this,
        MONTHLY,
        settings=dbt.ref("stg_tbcast__settings"),
        months=dbt.ref("int_tbcast__monthly_cases").join(selected, "location", how="semi"),
    )
