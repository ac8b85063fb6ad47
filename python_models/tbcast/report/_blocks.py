"""Pack each location's part of the report, for the page to unpack when it is chosen."""

import base64
import gzip
import json
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from tbcast.report._facts import Facts
from tbcast.report._figure import Figure
from tbcast.report._needs import METHOD
from tbcast.report._rows import Result, Source, queries
from tbcast.report._tables import Table
from tbcast.report._words import label
from tbcast.report.findings import sentences

_CODED = ("sex", "term", "measure", "forecast_by")
_DIGITS = 4


def pack(content: object) -> str:
    """Base64 has no `<`, so no text in a block can end its element or start another."""
    text = json.dumps(content, separators=(",", ":"), allow_nan=False)
    return base64.b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()


def read_datasets(source: Source) -> dict[str, Result]:
    datasets = {name: source.run(sql) for name, sql in queries("figures.sql").items()}
    for result in datasets.values():
        table = result.table
        result.table = pa.table({name: _tidy(name, table[name]) for name in table.column_names})
    return datasets


def _tidy(name: str, column: pa.ChunkedArray) -> pa.ChunkedArray:
    if name in _CODED:
        codes = pc.unique(column)
        labels = pa.array(map(label, codes.to_pylist()), pa.string())
        return labels.take(pc.index_in(column, codes))
    if not pa.types.is_floating(column.type):
        return column
    # Digits that no chart can show would be most of the file. Whole numbers keep all of theirs.
    values = column.to_numpy()
    is_known = np.isfinite(values)
    values = np.where(is_known, values, 0)
    size = np.floor(np.log10(np.maximum(np.abs(values), 1e-9)))
    scale = 10.0 ** np.clip(_DIGITS - 1 - size, 0, 6)
    return pa.array(np.round(values * scale) / scale, mask=~is_known)


def block(
    facts: Facts, methods: list[str], sections: list[list[Figure]], datasets: dict[str, Result]
) -> dict[str, Any]:
    location = facts.place["location"]
    return {
        "datasets": {name: result.of(location).to_pydict() for name, result in datasets.items()},
        "methods": {
            method: {
                "findings": sentences(facts, method),
                "notes": dict(_notes_by_figure(facts, method, sections)),
                "tables": {
                    f.key: list(f.body.lines(facts, method))
                    for figures in sections
                    for f in figures
                    if isinstance(f.body, Table)
                },
            }
            for method in methods
        },
    }


def _notes_by_figure(
    facts: Facts, method: str, sections: list[list[Figure]]
) -> Iterator[tuple[str, list[str]]]:
    """Give each note once in a section, under the first figure that it concerns."""
    for figures in sections:
        said: set[str] = set()
        for figure in figures:
            notes = [
                text for text in dict.fromkeys(_notes(facts, method, figure)) if text not in said
            ]
            said.update(notes)
            yield figure.key, notes


def _notes(facts: Facts, method: str, figure: Figure) -> Iterator[str]:
    """Say why a figure lacks something, or shows something other than what was asked for."""
    if not figure.needs:
        return
    for measure, model in figure.needs.fits:
        for row in facts.rows("status", measure=measure, model=model.replace(METHOD, method)):
            what = [measure] if METHOD in model else []
            what += [row["sexes"]] if row["sexes"] in ("female", "male") else []
            name = label(row["model"]) + (f" ({', '.join(what)})" if what else "")
            verb = {"fallback": "used a fallback", "skipped": "was skipped"}.get(
                row["status"], "failed"
            )
            yield f"{name} {verb}: {row['reason'].rstrip('.')}."
        if model == METHOD and not any(m == "population" for m, _ in figure.needs.fits):
            forecast = facts.last(measure, method=method)
            if forecast and forecast["scenario"] == "fixed":
                yield f"With no projection, the population is held {facts.fixed_population}."
    for check, word in figure.needs.checks:
        for row in facts.rows("quality", check_name=check):
            if word == row["input"] or word.replace(METHOD, method) in row["detail"]:
                yield row["detail"] + (f" {row['remedy']}" if row["severity"] == "warning" else "")
