"""Whether a text looks like an age, a year, a date or a number. The words are in spellings.toml."""

import re
import tomllib
import unicodedata
from importlib.resources import files

SPELLINGS: dict[str, list[str]] = tomllib.loads(
    files("tbcast.readers").joinpath("spellings.toml").read_text("utf-8")
)


def any_of(kind: str) -> str:
    """Give a pattern for the words of one kind. The longest that fits is taken."""
    return f"(?:{'|'.join(map(re.escape, sorted(SPELLINGS[kind], key=len, reverse=True)))})"


YEAR = re.compile(
    rf"(?<![\d.,]){any_of('before_year')}?((?:19|20)\d\d)(?:\.0)?{any_of('after_year')}?(?!\d)"
    rf"|({any_of('eras')} ?(?:\d{{1,3}}|{any_of('first_year_of_era')})) ?{any_of('after_era_year')}"
)
DATE = re.compile(
    r"(19|20)\d\d([-/.]\d\d?([-/.]\d\d?)?|[- ]?[QTM]\d\d?)|\d\d?[-/.]\d\d?[-/.](19|20)\d\d"
)
NUMBER = re.compile(r"[-+]?\d[\d.,'\s]*([eE][-+]?\d+)?")
_AGE = re.compile(rf"({any_of('before_age')}|[ <>=≤≥\[(_])*(?P<first>\d{{1,3}})(?!\d)(?P<tail>.*)")
_AGE_WORDS = re.compile(rf"{any_of('after_age')}|\d{{1,3}}(?!\d)|[\W_]")


def plain(text: str) -> str:
    """Lower case and no accents, with single spaces between words, camelCase included."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKD", text))
    bare = "".join(c for c in spaced.lower() if unicodedata.category(c) != "Mn")
    return " ".join(unicodedata.normalize("NFC", bare).replace("_", " ").split())


def key(text: str) -> str:
    return re.sub(r"[\s.\-*:]", "", plain(text)) or text.strip()


def is_age(text: str) -> bool:
    found = _AGE.fullmatch(plain(text))
    return bool(found and not _AGE_WORDS.sub("", found["tail"]) and int(found["first"]) <= 130)


def is_age_summary(text: str) -> bool:
    return bool(re.search(any_of("age_summaries"), plain(text)))


def is_year(text: str) -> bool:
    return bool(YEAR.fullmatch(plain(text)))
