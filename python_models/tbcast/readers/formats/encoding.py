"""The character encoding of a text file."""

import codecs
import io
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from tbcast.readers.contract import InputError
from tbcast.readers.formats.stream import open_within_limits

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows-1252, Big5, Korean, simplified Chinese and Shift-JIS, as Windows writes them.
_CODE_PAGES = ("cp1252", "cp950", "cp949", "gb18030", "cp932")
_EVIDENCE_BYTES = 1 << 18


class Encoding(NamedTuple):
    name: str
    is_guessed: bool = False


def not_in_encoding(place: str, encoding: str) -> InputError:
    remedy = "Export it again in UTF-8, or give its encoding in inputs.yml."
    return InputError(place, f"it is not {encoding} throughout", remedy)


def sniff_encoding(path: Path, place: str, known_words: Iterable[str]) -> Encoding:
    with open_within_limits(path, place) as file:
        head = file.read(4096)
        for mark, name in _MARKS:
            if head.startswith(mark):
                return Encoding(name)
        even, odd = head[::2].count(0), head[1::2].count(0)
        if even + odd > len(head) / 10:
            return Encoding("utf-16-be" if even > odd else "utf-16-le")
        return encoding_of(_lines_beyond_ascii(head, file), place, known_words)


def encoding_of(evidence: bytes, place: str, known_words: Iterable[str]) -> Encoding:
    """Of the code pages that fit, take the one in which the text holds the most known words."""
    # A file that is mostly UTF-8 is UTF-8 with a fault, which reading it will report.
    as_utf8 = re.sub("[\0-\x7f]", "", evidence.decode("utf-8", "replace"))
    if 4 * as_utf8.count("\ufffd") <= len(as_utf8):
        return Encoding("utf-8")
    texts = {page: text for page in _CODE_PAGES if (text := _decoded(evidence, page))}
    if _is_russian(evidence):
        texts["cp1251"] = evidence.decode("cp1251", "replace")
    if not texts:
        raise InputError(place, "this is no text in a known encoding", "Save it as CSV in UTF-8.")
    words = [word for word in known_words if not word.isascii()]
    hits = {
        page: sum(len(word) ** 2 for word in words if word in text.lower())
        for page, text in texts.items()
    }
    best = max(hits, key=hits.__getitem__)
    if hits[best] > max(3, 2 * sorted([0, *hits.values()])[-2]):
        return Encoding(best)
    # In a Western language, accents come one or two at a time, among plain letters.
    if "cp1252" in texts and not re.search(rb"[\x80-\xff]{3}", evidence) and _is_western(evidence):
        return Encoding("cp1252")
    if "cp1251" in texts:
        return Encoding("cp1251", True)
    from charset_normalizer import from_bytes

    guess = from_bytes(evidence, cp_isolation=list(texts)).best()
    return Encoding(best if hits[best] or not guess else guess.encoding, True)


def _is_western(evidence: bytes) -> bool:
    odd = re.sub("[\0-\x7f\xa0«°²³¹º»À-ÖØ-öø-ÿŒœŠšŽž€–—‘’“”…]", "", evidence.decode("cp1252"))
    return not odd


def _is_russian(evidence: bytes) -> bool:
    """Any bytes decode as Windows-1251, but only Russian then falls into words."""
    text = evidence.decode("cp1251", "replace")
    in_words = sum(map(len, re.findall(r"\b[А-ЯЁ]?[а-яё]{3,}\b", text)))
    return 2 * in_words > sum(not letter.isascii() for letter in text)


def _lines_beyond_ascii(head: bytes, file: io.BufferedIOBase) -> bytes:
    found = b"\n"
    chunk = head + file.readline(1 << 22)
    while chunk and len(found) < _EVIDENCE_BYTES:
        if not chunk.isascii():
            lines = [line for line in chunk.splitlines() if not line.isascii()]
            found += b"\n".join(lines[:5000]) + b"\n"
        chunk = file.read(1 << 20) + file.readline(1 << 22)
    return found


def _decoded(data: bytes, encoding: str) -> str | None:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError:
        return None
