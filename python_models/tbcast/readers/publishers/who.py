"""WHO's export of notifications: overlapping age columns, and blanks that may be zeros."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from tbcast.readers.contract import InputError
from tbcast.readers.formats.sheet import CUT_SHORT, Sheet
from tbcast.readers.options import quoted

_PARTS = {
    "all": ("014", "15plus"),
    "014": ("04", "514"),
    "514": ("59", "1014"),
    "15plus": ("1524", "2534", "3544", "4554", "5564", "65"),
    "1524": ("1519", "2024"),
}
_LABELS = {"04": "0-4", "59": "5-9", "514": "5-14", "014": "0-14", "65": "65+", "15plus": "15+"}
_SEXES = {"f": "female", "m": "male", "sexunk": "unknown"}
_UNKNOWN_AGES = {"fu": "female", "mu": "male", "sexunkageunk": "unknown"}
_FIRST_YEAR = 2013  # earlier columns count other things

Record = dict[str, Any]


@dataclass(frozen=True)
class _Cell:
    column: str
    sex: str
    age: str
    cases: int | None


class _Year:
    """One area's row, in the finest bands that hold all of its cases."""

    def __init__(self, place: str, number: int, row: dict[str, str]) -> None:
        self._place, self.number, self.row = place, number, row
        self.year, self.total = self._count("year") or 0, self._count("c_newinc")
        self.mismatches: list[str] = []
        cells = [cell for sex in _SEXES for cell in self._resolve(sex, "all")]
        for column, sex in _UNKNOWN_AGES.items():
            cells.append(_Cell(column, sex, "unknown", self._count(f"newrel_{column}")))
        self.known = _sum([c for c in cells if "unknown" not in (c.sex, c.age)])
        is_whole = self.total is not None and _sum(cells) == self.total
        self.cells = [c for c in cells if c.cases and "unknown" in (c.sex, c.age)]
        if self.known or self.total == 0:
            self.cells += [
                _Cell(c.column, c.sex, c.age, 0) if c.cases is None and is_whole else c
                for c in cells
                if "unknown" not in (c.sex, c.age)
            ]
        elif not self.cells:
            self.cells = [_Cell("c_newinc", "unknown", "unknown", self.total)]

    def _count(self, column: str) -> int | None:
        text = self.row.get(column, "").removesuffix(".0")
        if text not in ("", "NA") and not (text.isascii() and text.isdigit() and len(text) < 12):
            place = f"{self._place}, row {self.number}, column {quoted(column)}"
            problem = "this is no count"
            raise InputError(f"{place}, value {quoted(text)}", problem, "Download the file again.")
        return int(text) if text.isdigit() else None

    def _resolve(self, sex: str, band: str) -> list[_Cell]:
        label = _LABELS.get(band, f"{band[:2]}-{band[2:]}")
        own = _Cell(sex + band, _SEXES[sex], label, self._count(f"newrel_{sex}{band}"))
        parts = [cell for part in _PARTS.get(band, ()) for cell in self._resolve(sex, part)]
        if not parts or own.cases is None:
            return parts or [own]
        if own.cases == _sum(parts):
            return [_Cell(c.column, c.sex, c.age, c.cases or 0) for c in parts]
        if not _sum(parts) or any(cell.cases is None for cell in parts):
            return [own]
        self.mismatches.append(f"{self.year} ({own.sex} {label}: {own.cases} and {_sum(parts)})")
        return parts


def _sum(cells: list[_Cell]) -> int:
    return sum(cell.cases or 0 for cell in cells)


def is_who_export(sheet: Sheet) -> bool:
    header = sheet.rows[0][1] if sheet.rows else []
    # WHO's file of treatment outcomes has columns such as newrel_coh, and no cases.
    own = "newrel_" if "c_newinc" in header else r"newrel_[mf]\d"
    return {"iso3", "year"} <= set(header) and any(re.match(own, column) for column in header)


def read_who(sheet: Sheet) -> Iterator[Record]:
    """Give landed records: rows, the names of locations, findings, and each total's shortfall."""
    (_, header), *rows = sheet.rows
    areas: dict[str, list[_Year]] = defaultdict(list)
    for number, cells in rows:
        if len(cells) < len(header) and number == rows[-1][0]:
            raise InputError(f"{sheet.place}, row {number}", *CUT_SHORT)
        year = _Year(sheet.place, number, dict(zip(header, cells, strict=False)))
        areas[year.row.get("iso3", "")].append(year)
    for location, all_years in areas.items():
        last = all_years[-1]
        name, code = (last.row.get(column) for column in ("country", "iso_numeric"))
        # An area that ended earlier keeps one empty row, so that it is listed with a reason.
        years = [year for year in all_years if year.year >= _FIRST_YEAR] or [
            _Year(sheet.place, last.number, {"year": str(last.year)})
        ]
        yield {"record": "location", "location": location, "detail": name, "code": code}
        for year in years:
            for position, cell in enumerate(year.cells):
                yield {
                    "record": "row",
                    "row_number": year.number,
                    "position": position,
                    "location": location,
                    "year": str(year.year),
                    "sex": cell.sex,
                    "age": cell.age,
                    "value": "" if cell.cases is None else str(cell.cases),
                    "value_column": cell.column if "_" in cell.column else f"newrel_{cell.column}",
                }
            if year.total is not None:
                shortfall = str(year.total - _sum(year.cells))
                place = {"row_number": year.number, "position": 0, "location": location}
                fields = {"input": "notifications", "year": str(year.year), "value": shortfall}
                yield {"record": "shortfall"} | place | fields
        for record in _judge(sorted(years, key=lambda year: year.year)):
            yield record | {"location": location, "input": "notifications"}


def _judge(years: list[_Year]) -> Iterator[Record]:
    def finding(severity: str, check: str, detail: str, remedy: str) -> Record:
        found = {"record": "finding", "severity": severity, "check_name": check}
        return found | {"detail": detail, "remedy": remedy}

    years = [year for year in years if year.known]
    shares = [(y.year, y.known / y.total, 2 / math.sqrt(y.total)) for y in years if y.total]
    if far := [
        f"{y} ({share:.0%})" for y, share, luck in shares if abs(share - 1) > max(0.15, luck)
    ]:
        yield finding(
            "warning",
            "coverage",
            f"The cases by age and sex, as a share of all notified cases, are: {', '.join(far)}. "
            "They are scaled to the total; under half or over twice, the year is a total alone.",
            "Trust those years' totals more than their ages and sexes.",
        )
    flags = {year.year: year.row.get("rel_in_agesex_flg", "") for year in years}
    if {"0", "1"} <= set(flags.values()):
        without = ", ".join(str(year) for year, flag in flags.items() if flag == "0")
        yield finding(
            "info",
            "case_definition",
            f"The cases by age count relapses in some years, but not in {without}.",
            "The totals count them throughout; the mix of ages may shift a little.",
        )
    if mismatches := [text for year in years for text in year.mismatches]:
        yield finding(
            "warning",
            "total_mismatch",
            f"Totals differ from the sum of their parts in {', '.join(mismatches[:6])}. "
            "The parts are used.",
            "Check the national report for those years.",
        )
