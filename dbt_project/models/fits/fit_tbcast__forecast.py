from typing import Any

from tbcast.analyses.forecast import FORECAST
from tbcast.warehouse.runner import run_by_location


def model(dbt: Any, session: Any) -> Any:
    return run_by_location(
        session,
        dbt.this,
        FORECAST,
        settings=dbt.ref("stg_tbcast__settings"),
        cells=dbt.ref("int_tbcast__cells"),
        populations=dbt.ref("int_tbcast__modelled_populations"),
        demography=dbt.ref("int_tbcast__demography"),
        targets=dbt.ref("int_tbcast__targets"),
        life_tables=dbt.ref("int_tbcast__life_tables"),
        daly_groups=dbt.ref("int_tbcast__daly_groups"),
        death_bands=dbt.ref("int_tbcast__death_bands"),
        months=dbt.ref("int_tbcast__monthly_cases"),
    )
