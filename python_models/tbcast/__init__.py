"""Tuberculosis incidence, forecasts and burden.

The public names are those in `__all__`, here and in `stats`, `demography` and `burden`.
"""

from tbcast._marts import Marts, connect
from tbcast._version import __version__

__all__ = ["Marts", "__version__", "connect"]
