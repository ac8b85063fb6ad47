"""Population projection and life tables, on arrays."""

from tbcast.demography._life_table import (
    LifeTable,
    life_table_from_expectancies,
    life_table_from_rates,
)
from tbcast.demography._projection import (
    DemographicHistory,
    PopulationProjection,
    project_population,
)

__all__ = [
    "DemographicHistory",
    "LifeTable",
    "PopulationProjection",
    "life_table_from_expectancies",
    "life_table_from_rates",
    "project_population",
]
