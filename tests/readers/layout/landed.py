"""Read one simulated file as far as its landed records, with no SQL model."""

from dataclasses import dataclass

import duckdb
from grids import WORDS

from tbcast.readers.discovery import Source
from tbcast.readers.options import read_options
from tbcast.readers.source import SourceReader

_CONNECTION = duckdb.connect(config={"threads": 1})


@dataclass
class Landed:
    records: list[dict]

    @property
    def unit(self):
        return next(r["source"]["unit"] for r in self.records if r["record"] == "source")

    def findings(self, check):
        return [r["detail"] for r in self.records if r.get("check_name") == check]


def land(folder, text, name="notifications", settle=""):
    (folder / f"{name}.csv").write_text(text, "utf-8")
    (folder / "inputs.yml").write_text(f"{name}: {{{settle}}}", "utf-8")
    source = Source(name, f"{name}.csv", folder / f"{name}.csv", read_options(folder)[name][0])
    records = []
    for query in SourceReader(_CONNECTION, WORDS, folder).queries(source):
        found = _CONNECTION.sql(query)
        records += [dict(zip(found.columns, row, strict=True)) for row in found.fetchall()]
    return Landed(records)
