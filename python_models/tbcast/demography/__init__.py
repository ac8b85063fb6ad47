"""Population projection, on arrays."""

from tbcast.demography._projection import (
    DemographicHistory,
    PopulationProjection,
    project_population,
)

__all__ = ["DemographicHistory", "PopulationProjection", "project_population"]
