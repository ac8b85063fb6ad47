"""One file or relation, read into queries of landed records."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import duckdb
import pyarrow as pa

from tbcast._sql import exact_path, literal, read_parquet
from tbcast.readers import un, who
from tbcast.readers.body import (
    TOO_LONG,
    could_hide_a_shift,
    is_irregular,
    most_cells,
    tidy_rows,
)
from tbcast.readers.contract import INPUTS, RATES, InputError
from tbcast.readers.delimited import read_delimited
from tbcast.readers.discovery import Source
from tbcast.readers.layout import Layout, NoTableError, find_layout
from tbcast.readers.options import Options, lines_to_add, quoted
from tbcast.readers.records import finding, source_record
from tbcast.readers.rows import RowQuery, role_of
from tbcast.readers.sheet import Sheet, as_arrow, typed_sheet
from tbcast.readers.vocabulary import NUMBER, Vocabulary, key
from tbcast.readers.workbook import read_workbook

_WHO_FIELDS = "record location year sex age value value_column code input detail check_name"


class SourceReader:
    """Each query must run before the next is asked for, since they share a scratch file."""

    def __init__(self, cursor: Any, words: Vocabulary, scratch: Path) -> None:
        self._cursor, self._words, self._scratch = cursor, words, scratch
        self._source_id = 0
        self._who_codes: dict[int, str] = {}

    def queries(self, source: Source) -> Iterator[str]:
        sheets = self._open(source)
        if source.input == "notifications" and sheets and who.is_who_export(sheets[0]):
            yield from self._read_who(source, sheets[0])
        elif source.input.startswith("population") and sheets and un.is_un_population(sheets[0]):
            yield from self._read_un(source, sheets[0])
        else:
            for sheet, layout in self._tables(source, sheets):
                self._check_unit(source, sheet, layout)
                cells = self._cells(sheet, layout)
                yield from self._read_table(source, sheet, layout, cells)

    def _open(self, source: Source) -> list[Sheet]:
        path, place = source.path, source.place
        if path is None:
            return [typed_sheet(self._cursor, place, str(source.relation), ["a relation"])]
        with path.open("rb") as file:
            magic = file.read(4)
        if magic in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
            return read_workbook(path, place, source.options.sheet)
        if magic != b"PAR1":
            return [read_delimited(path, place, source.options, self._words.words, self._scratch)]
        # Folders such as year=2015 hold the columns of a partitioned table.
        table = f"read_parquet({exact_path(path)}, hive_partitioning = {'=' in place})"
        try:
            return [typed_sheet(self._cursor, place, table, ["Parquet"])]
        except duckdb.Error:
            problem = "the Parquet file is truncated or damaged"
            raise InputError(place, problem, "Export the whole file again.") from None

    def _tables(self, source: Source, sheets: list[Sheet]) -> list[tuple[Sheet, Layout]]:
        spec, name = INPUTS[source.input], source.path.name if source.path else ""
        sheets = [sheet for sheet in sheets if key(sheet.name) == key(source.input)] or sheets
        tables, failures = [], []
        for sheet in sheets:
            try:
                tables.append((sheet, find_layout(sheet, spec, source.options, self._words, name)))
            except NoTableError as error:
                failures.append((len(sheet.rows), error))
        if not tables:
            empty = InputError(source.place, "it has no visible sheet", "Name one in inputs.yml.")
            raise max(failures, key=lambda failure: failure[0], default=(0, empty))[1]
        tables = [table for table in tables if _has_numbers(*table)] or tables[:1]
        # Sheets named for a sex or a year are parts of one table.
        if len({tuple(layout.constants.items()) for _, layout in tables}) < len(tables):
            names = [quoted(sheet.name) for sheet, _ in tables]
            remedy = lines_to_add("Choose one in", source.input, f"sheet: {names[0]}")
            raise InputError(
                source.place, f"the sheets {', '.join(names)} each hold a table", remedy
            )
        return tables

    def _check_unit(self, source: Source, sheet: Sheet, layout: Layout) -> None:
        titles = [cell for _, row in sheet.rows[: layout.header.start] for cell in row]
        variants = [row[i] for _, row in sheet.rows[-1:] for i in layout.variants if i < len(row)]
        if source.options.unit or not layout.values:
            return
        for text in titles + variants + [layout.headers[i] for i in layout.values]:
            if "scale" in self._words.header(text).names:
                remedy = lines_to_add("Give it in", source.input, "unit: 1000  # or 10000, or 1")
                raise InputError(
                    sheet.place, f"{quoted(text)} suggests a unit other than one", remedy
                )
        of_rates = [text for text in titles if "rate" in self._words.header(text).names]
        if of_rates and layout.value_name not in RATES and _has_decimals(sheet, layout):
            lead = "Export the numbers instead. If these are numbers, say so in"
            remedy = lines_to_add(lead, source.input, "unit: 1")
            raise InputError(sheet.place, f"{quoted(of_rates[0])} suggests rates", remedy)

    def _cells(self, sheet: Sheet, layout: Layout) -> str:
        """Give a query of the table's body."""
        if sheet.scan and sheet.read_whole and is_irregular(sheet, layout, self._words):
            sheet = replace(sheet, rows=sheet.read_whole(), scan=None)
        if not sheet.scan:
            rows = tidy_rows(sheet, layout, self._words)
            self._cursor.register("tbcast_cells", as_arrow(rows, len(layout.headers)))
            return "from tbcast_cells"
        first = sheet.rows[layout.header.stop - 1][0] + 1
        if sheet.has_typed_header:
            return sheet.scan(first, len(layout.headers))
        most = most_cells(sheet, layout)
        return self._large_body(sheet, layout, sheet.scan(first, most), most)

    def _large_body(self, sheet: Sheet, layout: Layout, scan: str, most: int) -> str:
        """Copy a large file's cells once, then look in Python at its two ends alone."""
        copy, width = self._scratch / "cells.parquet", len(layout.headers)
        filled = " + ".join(f"(coalesce(c{i}, '') != '')::int" for i in range(most + 1))
        self._cursor.execute(f"copy (from ({scan}) where {filled} > 0) to {literal(copy)}")
        cells = f"from {read_parquet(copy)}"
        last = self._cursor.sql(f"{cells} order by row_number desc limit 500").fetchall()[::-1]
        tail = [(n, [cell.strip() for cell in row if cell is not None]) for n, *row in last]
        ends = replace(sheet, rows=sheet.rows[: layout.header.stop] + tail)
        stop = tidy_rows(ends, layout, self._words)[-1][0]
        cells += f" where row_number <= {stop}"
        spare = [f"c{i} != ''" for i in range(width, most + 1)]
        spare += [f"c{most} is not null"] * could_hide_a_shift(layout)
        too_long = f"select min(row_number) {cells} and ({' or '.join(spare)})"
        if number := self._cursor.sql(too_long).fetchone()[0]:
            raise InputError(f"{sheet.place}, row {number}", *TOO_LONG)
        return cells

    def _read_table(
        self, source: Source, sheet: Sheet, layout: Layout, cells: str
    ) -> Iterator[str]:
        self._source_id += 1
        spec, options = INPUTS[source.input], source.options
        query = RowQuery(cells, sheet.place, spec, layout, options)
        query.check(self._cursor, self._words)
        rows = query.sql(self._source_id, self._words)
        if not self._cursor.sql(f"from ({rows}) limit 1").fetchall():
            remedy = "Supply its rows, check its filters in inputs.yml, or remove it."
            raise InputError(sheet.place, "it has a header but no rows", remedy)
        yield rows
        columns = {role_of(name): layout.headers[i] for name, i in layout.columns.items()}
        if layout.values and not layout.across:
            columns["value"] = layout.headers[next(iter(layout.values))]
        yield source_record(
            self._source_id,
            source.input,
            sheet.place,
            _description(sheet, layout, options),
            columns=columns,
            is_person_level=not layout.values and source.input != "location_groups",
            is_rate=layout.value_name in RATES,
            has_semicolons=sheet.has_semicolons,
            unit=float(options.unit or 1),
            decimal_mark=options.decimal_mark or ("." if sheet.has_typed_numbers else None),
            date_order=options.date_order,
            age_style=options.ages,
            time_step=layout.time_step,
        )
        if sheet.guessed_encoding:
            detail = (
                f"{sheet.place} does not mark its encoding; {sheet.guessed_encoding} fits best."
            )
            remedy = (
                "Check the names of its locations. If they are garbled, set encoding in inputs.yml."
            )
            yield finding("warning", "guessed_encoding", source.input, detail, remedy)

    def _read_un(self, source: Source, sheet: Sheet) -> Iterator[str]:
        layout, options = un.un_layout(sheet), source.options
        cells = self._cells(sheet, layout)
        cells = un.countries(cells, layout, self._who_codes, "Variant" in options.filters)
        options = replace(options, unit=options.unit or "1000")
        yield from self._read_table(replace(source, options=options), sheet, layout, cells)

    def _read_who(self, source: Source, sheet: Sheet) -> Iterator[str]:
        if replace(source.options, file=None, sheet=None, encoding=None) != Options():
            remedy = "Remove the other lines, and use tbcast_locations or tbcast_first_year."
            raise InputError(
                "inputs.yml", "WHO's export takes only file, sheet and encoding", remedy
            )
        if sheet.scan and sheet.read_whole:
            sheet = replace(sheet, rows=sheet.read_whole())
        elif sheet.scan:
            rows = self._cursor.sql(sheet.scan(1, 0)).fetchall()
            sheet = replace(
                sheet, rows=sheet.rows[:1] + [(n, [c or "" for c in r]) for n, *r in rows]
            )
        records = list(who.read_who(sheet))
        codes = (r for r in records if r["record"] == "location" and (r["code"] or "").isdecimal())
        self._who_codes |= {int(record["code"]): record["location"] for record in codes}
        schema = [(name, pa.string()) for name in f"{_WHO_FIELDS} severity remedy".split()]
        schema += [("row_number", pa.int64()), ("position", pa.int64())]
        self._cursor.register("tbcast_cells", pa.Table.from_pylist(records, pa.schema(schema)))
        self._source_id += 1
        yield f"""select * exclude (position, code), {self._source_id} as source_id,
            ({self._source_id}::bigint << 46) + (row_number << 14) + position as origin,
            0::tinyint as total_depth, 0::ubigint as other_columns from tbcast_cells"""
        description = "WHO's export: new and relapse cases from 2013, in their finest whole bands"
        yield source_record(self._source_id, source.input, sheet.place, description)


def _value_cells(sheet: Sheet, layout: Layout) -> Iterator[str]:
    rows = (row for _, row in sheet.rows[layout.header.stop :])
    return (row[i] for row in rows for i in layout.values if i < len(row))


def _has_numbers(sheet: Sheet, layout: Layout) -> bool:
    return not layout.values or any(map(NUMBER.fullmatch, _value_cells(sheet, layout)))


def _has_decimals(sheet: Sheet, layout: Layout) -> bool:
    return any(re.fullmatch(r"\d+[.,]\d\d?", cell) for cell in _value_cells(sheet, layout))


def _description(sheet: Sheet, layout: Layout, options: Options) -> str:
    parts = list(sheet.notes)
    if not sheet.has_typed_header:
        parts.append(f"header in row {sheet.rows[layout.header.start][0]}")
    for name, column in layout.columns.items():
        parts.append(f"{layout.time_step if name == 'month' else name} from {layout.shown(column)}")
    if layout.across:
        parts.append(f"{' and '.join(layout.across)} across {len(layout.values)} columns")
    elif layout.values:
        parts.append(f"{layout.value_name} from {layout.shown(next(iter(layout.values)))}")
    elif "case_id" in layout.columns:
        parts.append("one row a case")
    parts += layout.notes + [f"filtered on {quoted(name)}" for name in options.filters]
    if layout.others:
        more = " and others" * (len(layout.others) > 8)
        parts.append(f"not used: {', '.join(map(layout.shown, layout.others[:8]))}{more}")
    return "; ".join(parts)
