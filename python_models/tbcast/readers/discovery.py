"""Which files of a folder belong to which input."""

import difflib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from tbcast.readers.contract import BESIDE_CLAIMS, CLAIMS, INPUTS, InputError
from tbcast.readers.options import Options, lines_to_add, quoted

_TABLE = re.compile(r"(.+?)\.((csv|tsv|txt|tab)(\.gz)?|gz|parquet|xls[xmb]?|ods)", re.I)
_PUBLISHERS_NAMES = {
    "notifications": re.compile(r"tb_notifications.*"),
    "population_projection": re.compile(r"wpp\d{4}_population.*"),
}


class Relation(NamedTuple):
    name: str
    sql: str  # which may hold credentials


@dataclass(frozen=True)
class Source:
    """A file, or else a relation. `place` names it in messages."""

    input: str
    place: str
    path: Path | None
    options: Options
    relation: str | None = None


def find_sources(
    folder: Path | None, configured: dict[str, list[Options]], relations: dict[str, Relation]
) -> list[Source]:
    entries = _visible(folder) if folder else []
    sources: list[Source] = []
    for name in INPUTS:
        if name in BESIDE_CLAIMS and not any(source.input in CLAIMS for source in sources):
            continue
        named = [entry for entry in entries if _input_of(entry) == name]
        for options in configured.get(name, [Options()]):
            if name in relations:
                if named or options.file:
                    problem = f"the var tbcast_{name} gives this input too"
                    raise InputError(options.file or named[0].name, problem, "Keep one of the two.")
                shown, sql = relations[name]
                sources.append(Source(name, shown, None, options, sql))
            elif folder:
                for path in _files(folder, name, named, options, name in configured):
                    place = path.relative_to(folder) if path.is_relative_to(folder) else path
                    sources.append(Source(name, place.as_posix(), path, options))
    return sources


def unused_files(folder: Path, sources: list[Source]) -> list[tuple[str, str]]:
    """Give each table in the folder that no input reads, with a remedy."""
    used = {source.path for source in sources}
    inside = [p for e in _visible(folder) if e.is_dir() and _input_of(e) for p in _visible(e)]
    found = []
    for path in _visible(folder) + inside:
        table = _TABLE.fullmatch(path.name)
        if path not in used and table and not path.name.lower().startswith("readme"):
            nearest = difflib.get_close_matches(table[1].lower(), INPUTS, 1)
            example = f", such as {nearest[0]}," if nearest else ""
            remedy = f"If it is an input, name it after one{example} or give it in inputs.yml."
            if _input_of(path) in BESIDE_CLAIMS:
                remedy = "It is an input only beside diagnoses and dispensings."
            found.append((path.relative_to(folder).as_posix(), remedy))
    return found


def _visible(folder: Path) -> list[Path]:
    # Hidden files, the lock files of an open workbook, and the markers that Spark writes.
    return sorted(p for p in folder.iterdir() if not p.name.startswith((".", "~$", "_")))


def _input_of(entry: Path) -> str | None:
    table = _TABLE.fullmatch(entry.name)
    if not table and not entry.is_dir():
        return None
    stem = re.sub(r"[ -]", "_", (table[1] if table else entry.name).lower())
    published = (name for name, pattern in _PUBLISHERS_NAMES.items() if pattern.fullmatch(stem))
    return stem if stem in INPUTS else next(published, None)


def _files(
    folder: Path, name: str, named: list[Path], options: Options, is_configured: bool
) -> list[Path]:
    if options.file:
        path = folder / options.file
        is_pattern = not path.exists() and not Path(options.file).is_absolute()
        named = sorted(folder.glob(options.file)) if is_pattern else [path] * path.exists()
    elif len(named) > 1:
        raise InputError(
            " and ".join(entry.name for entry in named),
            f"each of these would be the input {name}",
            lines_to_add(
                f"Remove one, stack them in a folder named {name}, or choose in",
                name,
                f"file: {quoted(named[-1].name)}",
            ),
        )
    files = [file for entry in named for file in _tables_in(entry)]
    if not files and (named or is_configured):
        place = options.file or (named[0].name if named else "inputs.yml")
        problem = f"there is no file to read for {name}"
        raise InputError(place, problem, "Add a CSV, Excel or Parquet file, or correct the name.")
    return files


def _tables_in(entry: Path) -> list[Path]:
    if not entry.is_dir():
        return [entry]
    inside = [path for path in _visible(entry) if not path.name.lower().startswith("readme")]
    return [f for p in inside if p.is_dir() or _TABLE.fullmatch(p.name) for f in _tables_in(p)]
