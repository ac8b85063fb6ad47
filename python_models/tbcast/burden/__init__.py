"""The burden of disease, on arrays."""

from tbcast.burden._attribution import Attribution, attribute_to_demography
from tbcast.burden._daly import weighted_years
from tbcast.burden._duration import Course, duration_and_onset

__all__ = [
    "Attribution",
    "Course",
    "attribute_to_demography",
    "duration_and_onset",
    "weighted_years",
]
