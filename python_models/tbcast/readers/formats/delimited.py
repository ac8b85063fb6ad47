"""CSV and other delimited text, packed or not."""

import csv
import io
import re
import zlib
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from statistics import mode

from tbcast._sql import exact_path, literal
from tbcast.readers.contract import InputError
from tbcast.readers.formats.encoding import Encoding, open_bytes, sniff_encoding
from tbcast.readers.formats.sheet import SAMPLE_ROWS, Rows, Sheet
from tbcast.readers.options import Options

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars", " ": "spaces"}
_LARGE_BYTES = 4_000_000
_WHOLE_AGAIN = "Download or export the whole file again."


def read_delimited(
    path: Path, place: str, options: Options, known_words: Iterable[str], scratch: Path
) -> Sheet:
    plain = scratch / "plain.csv"
    try:
        given = options.encoding and Encoding(options.encoding)
        encoding = given or sniff_encoding(path, place, known_words)
        _write_as_utf8(path, encoding.name, plain)
    except (EOFError, zlib.error, OSError) as error:
        if getattr(error, "errno", None):
            raise
        raise InputError(place, "the gzip file is truncated or damaged", _WHOLE_AGAIN) from None
    except UnicodeError:
        raise InputError(
            place,
            f"it is not {encoding.name} throughout, so it is truncated or mixes encodings",
            "Export it again in UTF-8, or give its encoding in inputs.yml.",
        ) from None
    with plain.open(encoding="utf-8") as file:
        head = file.read(1 << 20)
    _refuse_other_formats(head, place)
    separator = options.separator or _sniff_separator(head)
    is_large = plain.stat().st_size > _LARGE_BYTES and separator != " "

    def scan(first: int, width: int) -> str:
        # One spare column catches a row that is too long. Only a cell that is absent is null.
        columns = {f"c{i}": "varchar" for i in range(width + 1)}
        return f"""select row_number() over () + {first - 1} as row_number, * from read_csv(
            {exact_path(plain)}, auto_detect = false, header = false, skip = {first - 1},
            delim = {literal(separator)}, quote = '"', escape = '"', columns = {columns},
            null_padding = true, nullstr = chr(1), parallel = false, hive_partitioning = false)"""

    return Sheet(
        place,
        _read_rows(plain, place, separator, SAMPLE_ROWS if is_large else None),
        [f"{encoding.name.removesuffix('-sig')} text with {_SEPARATORS.get(separator, separator)}"],
        scan=scan if is_large else None,
        read_whole=lambda: _read_rows(plain, place, separator, None),
        has_semicolons=separator == ";",
        last_row_is_short=_last_row_is_short(plain, separator),
        guessed_encoding=encoding.name if encoding.is_guessed else None,
    )


def _write_as_utf8(path: Path, encoding: str, plain: Path) -> None:
    """Give every later step one encoding and one line end."""
    with (
        io.TextIOWrapper(open_bytes(path), encoding) as source,  # type: ignore[type-var]
        plain.open("w", encoding="utf-8", newline="") as target,
    ):
        while chunk := source.read(1 << 22):
            target.write(chunk.replace("\ufeff", "").replace("\x1a", ""))


def _last_row_is_short(plain: Path, separator: str) -> bool:
    """Say whether the file ends in the middle of a row, with fewer cells than those before."""
    with plain.open("rb") as file:
        file.seek(max(plain.stat().st_size - (1 << 16), 0))
        lines = re.sub(rb'"[^"\n]*"', b"", file.read()).split(b"\n")
    counts = [line.count(separator.encode()) for line in lines[1:][-20:] if line]
    return bool(lines[-1]) and separator != " " and counts[-1:] < [min(counts[:-1], default=0)]


def _refuse_other_formats(head: str, place: str) -> None:
    if not head.strip():
        raise InputError(place, "the file is empty", _WHOLE_AGAIN)
    if re.match(r"\s*<(!doctype|html|head|body|\?xml|!--|meta|table|title|h1)", head, re.I):
        raise InputError(
            place,
            "this is a web page (HTML or XML), not a table",
            "It may be an error or log-in page. Download the data again, as CSV or Excel.",
        )
    if re.match(r'\s*(\[\s*)?\{\s*"', head) or "\0" in head:
        raise InputError(place, "this is JSON or binary data, not a table", "Export it as CSV.")


def _sniff_separator(head: str) -> str:
    if declared := re.match(r'"?sep=(.)"?\n', head):
        return declared[1]
    lines = [line for line in head.split("\n")[:300] if line.strip()]

    def agreement(separator: str) -> tuple[int, int]:
        """Give how many lines split into the commonest number of cells, and that number."""
        try:
            widths = [len(row) for row in csv.reader(lines, delimiter=separator)]
        except csv.Error:
            return 0, 0
        counts = Counter(width for width in widths if width > 1)
        return max(((n, width) for width, n in counts.items()), default=(0, 0))

    scores = {separator: agreement(separator) for separator in "\t;,|"}
    best = max(scores, key=lambda separator: scores[separator][0] * scores[separator][1])
    return best if scores[best][0] * 3 > len(lines) or " " not in head else " "


def _read_rows(plain: Path, place: str, separator: str, limit: int | None) -> Rows:
    rows: Rows = []
    with plain.open(encoding="utf-8", newline="") as file:
        lines = (line.strip() for line in file) if separator == " " else _tidy_quotes(file)
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            for cells in islice(reader, limit):
                rows.append((len(rows) + 1, [_unwrapped(cell.strip()) for cell in cells]))
        except csv.Error:
            raise InputError(
                f"{place}, row {len(rows) + 1}",
                "a quotation mark is misplaced or never closed, so the file may be truncated",
                "Correct the row, or export the whole file again.",
            ) from None
    return _with_whole_titles(rows) if separator == " " else rows


def _with_whole_titles(rows: Rows) -> Rows:
    """Spaces also part a title's words, which could then pass for a header."""
    widths = [len(cells) for _, cells in rows]
    usual = mode(filter(None, widths))
    return [
        (number, [" ".join(cells)] if len(cells) > usual and usual not in widths[:i] else cells)
        for i, (number, cells) in enumerate(rows)
    ]


def _tidy_quotes(lines: Iterable[str]) -> Iterable[str]:
    """Drop the spaces that typists leave between a closing quote and the separator."""
    return (re.sub(r'(?<!")" +(?=[,;\t|\n]|$)', '"', ln) if '" ' in ln else ln for ln in lines)


def _unwrapped(cell: str) -> str:
    """Exports write ="007" so that a spreadsheet keeps the text."""
    return cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell
