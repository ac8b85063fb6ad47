"""The validated settings, as Python models see them."""

from typing import Any

from tbcast._version import __version__


def read_row(settings: Any) -> dict[str, Any]:
    """Read the one row of stg_tbcast__settings."""
    row = dict(zip(settings.columns, settings.fetchall()[0], strict=True))
    if row["version"] != __version__:
        raise RuntimeError(
            f"The dbt package tbcast is version {row['version']}, but the Python package is "
            f"{__version__}. Install both from the same revision."
        )
    return row
