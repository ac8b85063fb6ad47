"""WHO's export as a query of landed records."""

from dataclasses import replace
from typing import Any

import pyarrow as pa

from tbcast.readers.contract import InputError
from tbcast.readers.formats.sheet import Sheet, read_whole
from tbcast.readers.options import Options
from tbcast.readers.publishers.who import Record, read_who
from tbcast.readers.records import origin_sql

_FIELDS = """record location year sex age value value_column code input detail check_name
    severity remedy"""
WHO_DESCRIPTION = "WHO's export: new and relapse cases from 2013, in their finest whole bands"


def who_records(cursor: Any, sheet: Sheet, options: Options) -> list[Record]:
    if replace(options, file=None, sheet=None, encoding=None) != Options():
        remedy = "Remove the other lines, and use tbcast_locations or tbcast_first_year."
        raise InputError("inputs.yml", "WHO's export takes only file, sheet and encoding", remedy)
    return list(read_who(read_whole(cursor, sheet)))


def numeric_codes(records: list[Record]) -> dict[int, str]:
    """Give each location by its numeric code, which is also the UN's."""
    coded = (r for r in records if r["record"] == "location" and (r["code"] or "").isdecimal())
    return {int(record["code"]): record["location"] for record in coded}


def who_query(cursor: Any, records: list[Record], source_id: int) -> str:
    schema = [(name, pa.string()) for name in _FIELDS.split()]
    schema += [("row_number", pa.int64()), ("position", pa.int64())]
    cursor.register("tbcast_cells", pa.Table.from_pylist(records, pa.schema(schema)))
    return f"""select * exclude (position, code), {source_id} as source_id,
        {origin_sql(source_id, "position")} as origin,
        0::tinyint as total_depth, 0::ubigint as other_columns from tbcast_cells"""
