"""Tuberculosis incidence, forecasts and burden.

The public names are those in `__all__`, here and in `stats`, `demography` and `burden`.
"""

from tbcast._version import __version__

__all__ = ["__version__"]
