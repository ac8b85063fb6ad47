"""What a header or a label appears to be. SQL has the last word on what a label means."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache

from tbcast.readers.contract import RATES

_YEAR = re.compile(
    r"(?<![\d.,])(?:[xy]r?)?((?:19|20)\d\d)(?:\.0)?[年년]?(?!\d)"
    r"|((?:民[國国]|令和|平成|昭和) ?(?:\d{1,3}|元)) ?年"
)
DATE = re.compile(
    r"(19|20)\d\d([-/.]\d\d?([-/.]\d\d?)?|[- ]?[QTM]\d\d?)|\d\d?[-/.]\d\d?[-/.](19|20)\d\d"
)
_AGE = re.compile(
    r"(ages?d?|edad|alter|de|von|ab|bis|y|under|less than|over|unter|menos de|menor(es)? de"
    r"|moins de|mas de|plus de|만|未[滿满]|不[滿满足]|[ <>=≤≥\[(_])*"
    r"(?P<first>\d{1,3})(?!\d)(?P<tail>.*)"
)
_AGE_WORDS = re.compile(
    r"years?|yrs?|old(er)?|and|over|above|under|more|plus|inf|anos?|ans?|jahren?|jahre?|alter"
    r"|mehr|oder|und|unter|bis|mas|to|et|ou|or|up|of|age|[ayo]|[歲岁歳才세至到及周]"
    r"|以[上下]|이[상하]|미만|未[満滿满]|\d{1,3}(?!\d)|[\W_]"
)
NUMBER = re.compile(r"[-+]?\d[\d.,'\s]*([eE][-+]?\d+)?")


@dataclass(frozen=True)
class Header:
    """The parts of a column's header, such as `cases`, sex `male` and age `0-4`."""

    exact: str | None = None
    names: frozenset[str] = frozenset()
    labels: dict[str, str] = field(default_factory=dict)
    rest: str = ""

    @property
    def is_known(self) -> bool:
        return bool(self.exact or (not self.rest and (self.labels or self.names)))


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


def is_year(text: str) -> bool:
    return bool(_YEAR.fullmatch(plain(text)))


class Vocabulary:
    def __init__(self, aliases: Iterable[tuple[str, str, str]]) -> None:
        self._meanings: dict[tuple[str, str], str] = {}
        self._parts: dict[str, tuple[str, str]] = {}
        self.words: list[str] = []
        self.totals: list[str] = []
        for kind, meaning, label in sorted(aliases, reverse=True):
            self._meanings[kind, key(label)] = meaning
            self.words.append(label)
            if (kind, meaning) == ("any", "total"):
                self.totals.append(label.lower())
            # Inside a longer header, a single character says too little, except a sex or a rate.
            is_sex = kind == "sex" and meaning in ("female", "male") and label not in "hvw"
            if is_sex or meaning == "rate" or (kind not in ("missing", "month") and len(label) > 1):
                self._parts[plain(label)] = kind, meaning
        longest_first = sorted(self._parts, key=len, reverse=True)
        self._part = re.compile(
            "|".join(
                f"(?<![a-z]){re.escape(part)}(?![a-z])" if part.isascii() else re.escape(part)
                for part in longest_first
            )
        )
        self.header = cache(self._read_header)

    def meaning(self, kind: str, text: str) -> str | None:
        return self._meanings.get((kind, key(text)))

    def is_missing(self, text: str) -> bool:
        return not text or bool(self.meaning("missing", text)) or self.says(text) == "unknown"

    def says(self, text: str) -> str | None:
        """Give `total` or `unknown`, for a label that means the same in any column."""
        return self.meaning("any", text)

    def sex_in(self, name: str) -> str | None:
        """Find the one sex that a file's or a sheet's name mentions."""
        words = re.findall(r"[^\W\d_]+", plain(name))
        found = {self.meaning("sex", word) for word in words if word not in "hvw"}
        found &= {"female", "male"}
        return found.pop() if len(found) == 1 else None

    def _read_header(self, text: str) -> Header:
        bare = re.sub(r"[(\[].*?[)\]]", "", plain(text))
        forms = (text, re.sub(r" ?(name|label)$", "", plain(text)))
        if exact := next(filter(None, (self.meaning("column", form) for form in forms)), None):
            return Header(exact, frozenset([exact]))
        for role in ("sex", "age", "month"):
            if self.meaning(role, text):
                return Header(labels={role: text})
        if meaning := self.says(text):
            return Header(labels={"any": meaning})
        if DATE.fullmatch(text):
            return Header(labels={"year": text})
        if is_age(text):
            return Header(labels={"age": text})
        parts = self._split(plain(text))
        # A remark in brackets leaves a column what it is: "Age (years)", but not "Cases (%)".
        exact = None if parts.labels else self.meaning("column", bare)
        if "rate" in parts.names and exact not in ("rate", *RATES):
            exact = None
        return Header(exact, parts.names, parts.labels, parts.rest)

    def _split(self, text: str) -> Header:
        names: set[str] = set()
        labels: dict[str, str] = {}

        def take(found: re.Match[str]) -> str:
            kind, meaning = self._parts[found[0]]
            if kind == "column":
                names.add(meaning)
            elif labels.setdefault(kind, meaning) != meaning:
                return found[0]
            return " "

        if len(years := {a or b for a, b in _YEAR.findall(text)}) == 1:
            labels["year"], text = years.pop(), _YEAR.sub(" ", text)
        rest = re.sub(r"\(\s*\)|\[\s*\]", " ", self._part.sub(take, text)).strip(" -/:,.()")
        # Where the header says "age", other words may come before the band.
        start = (
            0 if is_age(rest) or "age" not in names else len(re.split(r"[\d<>≤≥]|under", rest)[0])
        )
        if is_age(rest[start:]):
            labels["age"], rest = rest[start:], rest[:start]
        return Header(None, frozenset(names), labels, " ".join(re.findall(r"\w+", rest)))
