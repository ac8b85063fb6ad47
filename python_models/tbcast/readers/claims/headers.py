"""What the headers in headers.toml say."""

import re
import tomllib
from collections.abc import Iterator
from functools import lru_cache
from importlib.resources import files

from tbcast.readers.formats.sheet import Sheet
from tbcast.readers.layout.start import MAX_TITLE_ROWS
from tbcast.readers.options import Options
from tbcast.readers.spellings import key, plain

_HEADERS = tomllib.loads(files("tbcast.readers.claims").joinpath("headers.toml").read_text("utf-8"))
_LONGEST_HEADER = 50


@lru_cache(maxsize=4096)
def rank(header: str, role: str) -> int | None:
    """Give the first line of the role's patterns that the header fits."""
    text = key(header)
    if role in _HEADERS["several"]:
        core, beside = (plain(_HEADERS["several"][role][part]) for part in ("core", "beside"))
        is_made_of_them = len(text) < _LONGEST_HEADER and re.fullmatch(
            rf"({core}|{beside}|\d)+", text
        )
        return 0 if is_made_of_them and re.search(core, text) else None
    lines = _HEADERS["single"].get(role, [])
    return next((n for n, line in enumerate(lines) if re.fullmatch(plain(line), text)), None)


def numbers_no_person(header: str) -> bool:
    return bool(re.search(_HEADERS["other"]["not_a_person"], key(header)))


def coding(role: str, header: str, headers: list[str]) -> dict[str, str]:
    """Give the meaning of a column's codes, if the headers are those of a known extract."""
    for known in _HEADERS["codings"]:
        is_column = known["role"] == role and known.get("header", key(header)) == key(header)
        if is_column and any(re.fullmatch(known["beside"], key(text)) for text in headers):
            return dict(known["means"])
    return {}


def count_known(cells: list[str]) -> int:
    """Count the roles that a row's cells name."""
    roles = (*_HEADERS["single"], *_HEADERS["several"])
    return sum(any(rank(cell, role) is not None for cell in cells) for role in roles)


def claims_headers(sheet: Sheet, options: Options, is_code_list: bool) -> Iterator[range]:
    """Give the first row with an extract's headers, which the label aliases may all lack."""
    fewest = 1 if is_code_list else 2
    for start, (number, cells) in enumerate(sheet.rows[:MAX_TITLE_ROWS]):
        is_allowed = number == int(options.header_row or number) and sum(map(bool, cells)) > 1
        if is_allowed and not sheet.has_typed_header and count_known(cells) >= fewest:
            yield range(start, start + 1)
            return
