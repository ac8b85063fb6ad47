"""`tbcast check`: how each file was read, with no model fitted."""

import textwrap
from pathlib import Path

import duckdb

from tbcast._scratch import scratch_folder
from tbcast.commands.dbt import Outcome, run_dbt
from tbcast.commands.text import say, say_findings

_SELECTION = ["--select", "+int_tbcast__findings"]
_NO_TESTS = ["--exclude-resource-type", "test"]


def check(folder: Path, locations: list[str] | None) -> Outcome:
    with scratch_folder() as scratch:
        warehouse = scratch / "tbcast.duckdb"
        settings = {"input_dir": folder, "locations": locations}
        arguments = ["build", *_SELECTION, *_NO_TESTS]
        outcome = run_dbt(arguments, settings, warehouse=warehouse, work=scratch)
        if warehouse.exists():
            with duckdb.connect(warehouse, read_only=True) as connection:
                _describe(connection)
    return outcome


def _describe(connection: duckdb.DuckDBPyConnection) -> None:
    """An error stops the models part of the way, so each section is shown if it was reached."""
    tables = connection.sql("select table_name from information_schema.tables").fetchall()
    built = {name.split("__")[-1] for (name,) in tables}
    if "sources" not in built:
        return
    connection.execute("use main_tbcast_work")
    say("How each file was read")
    sources = "select input, file, description from stg_tbcast__sources order by source_id"
    for name, file, description in connection.sql(sources).fetchall():
        say(f"  {name}: {file}\n    {description}")
    if "locations" in built:
        say("\nTotals by year, as read")
        for name, places, totals in connection.sql(_TOTALS).fetchall():
            say(f"  {name}, {places} location{'s' * (places != 1)}")
            for line in textwrap.wrap(totals, 96):
                say("    " + line.replace("=", ": "))
    say("\nFindings")
    findings = "int_tbcast__findings" if "findings" in built else _READERS_FINDINGS
    say_findings(connection.sql(_FINDINGS.format(findings)).fetchall())


_TOTALS = """
    select input, max(places), string_agg(
        coalesce(year::varchar, 'all') || '=' || format('{:,.0f}', total), '   ' order by year
    )
    from (
        select input, year,
            coalesce(sum(known_value), 0) as total, count(distinct location) as places
        from int_tbcast__parts
        anti join (from int_tbcast__locations where not is_selected) using (location)
        where not is_rate and (
            location in (select location from int_tbcast__locations)
            or (select bool_and(is_selected) from int_tbcast__locations) is not false
        )
        group by all
    )
    group by input order by input"""
_READERS_FINDINGS = "(from base_tbcast__landing where record = 'finding')"
_FINDINGS = """
    select severity, check_name, location, detail, remedy from {}
    where check_name != 'as_read' order by severity desc, check_name, location, detail"""
