"""`tbcast export`: the outlook and the counts, as CSV files or a workbook."""

from pathlib import Path

from tbcast._marts import connect
from tbcast.commands import CommandError
from tbcast.commands.text import say
from tbcast.export._files import write_folder, write_workbook
from tbcast.export._tables import column_notes, notes, read_tables


def export(source: Path, output: Path, *, protect: bool, schema: str | None) -> None:
    is_workbook = output.suffix.lower() == ".xlsx"
    if not is_workbook and (output.is_file() or output.suffix.lower() in (".csv", ".xls")):
        raise CommandError(f"{output} is no folder. Give a folder, or a name that ends in .xlsx.")
    with connect(source, schema=schema) as marts:
        lines, comments = notes(marts, protect=protect), column_notes(marts)
        tables = read_tables(marts, protect=protect)
        if is_workbook:
            write_workbook(output, tables, [*([line] for line in lines), [], *comments])
        else:
            write_folder(output, tables, lines)
    say(f"Wrote {output} from {source}. {lines[-1]}")
