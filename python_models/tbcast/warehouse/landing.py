"""Land every input as rows of text, in one table."""

from pathlib import Path
from typing import Any

from tbcast._sql import exact_path, identifier, literal
from tbcast.example import write_example
from tbcast.readers.contract import INPUTS, RATES, InputError
from tbcast.warehouse.settings import read_row
from tbcast.warehouse.spool import Spool

_TEXT = [
    "location",
    "year",
    "month",
    "date",
    "birth_date",
    "sex",
    "age",
    "person_id",
    "code",
    "value",
    "value_column",
]
_SOURCE = """struct(columns map(varchar, varchar), is_person_level boolean, is_rate boolean,
    has_semicolons boolean, unit double, decimal_mark varchar, date_order varchar,
    age_style varchar)"""
_EMPTY = f"""select null::varchar as record, null::integer as source_id, null::bigint as origin,
    null::bigint as row_number, {", ".join(f"null::varchar as {name}" for name in _TEXT)},
    null::ubigint as other_columns, null::tinyint as total_depth, null::varchar as input,
    null::varchar as file, null::varchar as detail, null::varchar as check_name,
    null::varchar as severity, null::varchar as remedy, null::{_SOURCE} as source where false"""


def land_inputs(session: Any, *, settings: Any, relations: Any, aliases: Any) -> Any:
    row, spool = read_row(settings), Spool("landing")
    folder = Path(row["input_dir"]) if row["input_dir"] else None
    if row["is_simulated"]:
        write_example(folder := spool.folder / "example")
    sources = {name: (relation, relation) for name, relation in relations.fetchall()}
    with session.cursor() as cursor:

        def write(query: str) -> None:
            cursor.execute(f"copy ({query}) to {literal(spool.next_file())}")

        try:
            if folder and not folder.is_dir():
                raise InputError(str(folder), "no such folder", "Correct tbcast_input_dir.")
            for name in INPUTS if folder else ():
                for end, reader in (("csv", "read_csv({}, all_varchar = true)"), ("parquet", "{}")):
                    if folder and (path := folder / f"{name}.{end}").exists():
                        sources.setdefault(name, (path.name, reader.format(exact_path(path))))
            for number, (name, (file, table)) in enumerate(sources.items(), 1):
                for query in _queries(cursor, number, name, file, table):
                    write(query)
        except InputError as error:
            write(f"select 'error' as record, {literal(error)} as detail")
    return session.sql(f"{_EMPTY} union all by name {spool.query}")


def _queries(cursor: Any, number: int, name: str, file: str, table: str) -> list[str]:
    spec, headers = INPUTS[name], cursor.sql(f"select * from {table}").columns
    for group in (*spec.needs, spec.values):
        if group and not set(group) & set(headers):
            raise InputError(file, f'the column "{group[0]}" is missing', "Add it.")
    renamed = dict.fromkeys(spec.values, "value") | {
        "icd10": "code",
        "drug": "code",
        "location_group": "code",
    }
    roles = {renamed.get(h, h): h for h in headers if h in spec.columns}
    cells = [f"coalesce({identifier(h)}::varchar, '') as {role}" for role, h in roles.items()]
    others = [identifier(h) for h in headers if h not in spec.columns]
    return [
        f"""select 'row' as record, {number} as source_id, row_number() over () + 1 as row_number,
        ({number}::bigint << 46) + (row_number << 14) as origin, 0::tinyint as total_depth,
        hash({", ".join(["0", *others])}) as other_columns, {", ".join(cells)} from {table}""",
        f"""select 'source' as record, {number} as source_id, {literal(name)} as input,
        {literal(file)} as file, row(map {roles}, {"person_id" in roles}, {roles.get("value") in RATES}, false, 1,
        null, null, null)::{_SOURCE} as source""",
    ]
