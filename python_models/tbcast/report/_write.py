"""Write the report's file."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from uuid import uuid4

from tbcast._marts import connect


def write_report(
    source: str | PathLike[str],
    output: str | PathLike[str],
    *,
    locations: Sequence[str] | None = None,
    schema: str | None = None,
) -> Path:
    """Write the report of a published folder, its tbcast.duckdb, or a warehouse.

    The report holds the `locations` given, by code or name, and opens on the first of them. By
    default it holds all, and opens on the one with the most cases. An earlier file at `output` is
    replaced only once the new one is whole. An unknown location or a missing mart is a ValueError.
    `schema` is that of `tbcast.connect`.
    """
    # Altair is slow to import, and the findings alone do not need it.
    from tbcast.report._page import render
    from tbcast.report._rows import Source

    path = Path(output)
    if path.is_dir() or path.suffix == ".duckdb":
        raise ValueError(f"The report cannot replace {path}. Give a name such as report.html.")
    with connect(source, schema=schema) as marts:
        published = marts.publication.to_pyarrow().to_pylist() if "publication" in marts else []
        built_at = published[0]["built_at"] if published else None
        page = render(Source(marts, locations), built_at, opens_on_first=locations is not None)
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid4().hex}.tmp")
    try:
        # Bytes, because a translated line end would no longer match the scripts' hashes.
        draft.write_bytes(page.encode())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    return path
