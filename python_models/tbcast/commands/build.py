"""`tbcast build`: run the whole project, and end with what it found."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from tbcast._marts import DATABASE, Marts, connect
from tbcast.commands import CommandError
from tbcast.commands.dbt import Outcome, run_dbt
from tbcast.commands.text import say, say_findings

WORK = Path(".tbcast")
_LAST_BUILD = WORK / "last_build"
_LOCATIONS_SHOWN = 3


def build(settings: Mapping[str, Any], *, warehouse: Path, full_refresh: bool) -> Outcome:
    WORK.mkdir(exist_ok=True)
    warehouse.parent.mkdir(parents=True, exist_ok=True)
    arguments = ["build", *(["--full-refresh"] if full_refresh else [])]
    outcome = run_dbt(arguments, settings, warehouse=warehouse, work=WORK)
    if outcome.succeeded:
        with connect(warehouse) as marts:
            _summarise(marts)
            (folder,) = marts.settings.publish_dir.to_list()
        built = Path(folder).expanduser() / DATABASE if folder else warehouse
        _LAST_BUILD.write_bytes(bytes(built.absolute()))
        say(f"\nThe marts are in {built}. For the charts, run: tbcast report")
        say(f"BI tools connect with: duckdb:///{built.absolute()}?access_mode=read_only")
    return outcome


def last_build(warehouse: Path) -> Path:
    """Find what was last built from this folder, by this command or by dbt."""
    copies = [Path("published", DATABASE)]
    if _LAST_BUILD.exists():
        copies.append(Path(os.fsdecode(_LAST_BUILD.read_bytes())))
    if found := [path for path in copies if path.exists()]:
        return max(found, key=lambda path: path.stat().st_mtime)
    if not warehouse.exists():
        raise CommandError("Nothing is built here. Run `tbcast build`, or name a published folder.")
    return warehouse


def _summarise(marts: Marts) -> None:
    from tbcast.report.findings import headline

    # Groups first, since a country says more than the first of its counties.
    places = marts.locations.execute().sort_values(
        ["is_group", "location"], ascending=[False, True]
    )
    for place in places.head(_LOCATIONS_SHOWN).itertuples():
        say(f"\n{place.location_name}")
        for sentence in headline(marts, place.location):
            say(f"  {sentence}")
    if len(places) > _LOCATIONS_SHOWN:
        say(f"\n... and {len(places) - _LOCATIONS_SHOWN} more locations")
    findings = marts.data_quality.select("severity", "check_name", "location", "detail", "remedy")
    warnings = findings.filter(findings.severity == "warning").order_by(findings.columns)
    if rows := warnings.to_pyarrow().to_pylist():
        say("\nWarnings (tbcast__data_quality has them all)")
        say_findings(tuple(row.values()) for row in rows)
    if failed := marts.fit_status.filter(marts.fit_status.status == "failed").count().execute():
        say(f"\n{failed} fits failed. tbcast__fit_status gives the reasons.")
