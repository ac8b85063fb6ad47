"""What a title, a note or a label says of a table's numbers. The words are in meanings.toml."""

import re
import tomllib
from functools import cache
from importlib.resources import files

from tbcast.readers.spellings import plain, without_accents

_WORDS = tomllib.loads(files("tbcast.readers").joinpath("meanings.toml").read_text("utf-8"))
_LETTER = "[a-zа-я]"
_NOT_IN_A_WORD = f"(?:(?<!{_LETTER})|(?!{_LETTER}))"
# No statement is longer, and a limit keeps the patterns quick on any cell.
_LONGEST = 1000


def _whole_words(entries: list[str]) -> re.Pattern[str]:
    bare = without_accents("|".join(entries))
    return re.compile(f"{_NOT_IN_A_WORD}(?:{bare}){_NOT_IN_A_WORD}")


_SCALES = {int(scale): _whole_words(entries) for scale, entries in _WORDS["scales"].items()}


@cache
def pattern(kind: str) -> re.Pattern[str]:
    return _whole_words(_WORDS[kind])


def says(kind: str, *texts: str) -> bool:
    return any(pattern(kind).search(plain(text[:_LONGEST])) for text in texts)


def besides(kind: str, text: str) -> str:
    """Give the words of a text that are not of this kind."""
    return " ".join(re.findall(r"\w+", pattern(kind).sub(" ", plain(text[:_LONGEST]))))


def stated_scale(text: str) -> int | None:
    """Read `Unit: thousands` or `人口【千人】`, but not `per thousand` or `Thousand Oaks`."""
    for clause in re.split(r"[()\[\]【】:;]|,(?!\d)| - | by |(?= [ie]n )", plain(text[:_LONGEST])):
        # A bare number is a code, unless the text makes it a unit.
        if clause.strip().isdecimal() and not says("unit_key", text):
            continue
        for scale, spelling in _SCALES.items():
            rest, found = spelling.subn(" ", clause)
            if found == 1 and not besides("around_unit", rest) and not says("rate", clause):
                return scale
    return None
