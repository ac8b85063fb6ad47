"""Estimates with their intervals, as a sentence gives them."""

from collections.abc import Sequence

from tbcast.report._facts import Facts
from tbcast.report._rows import Row
from tbcast.report._words import Format, bounds, level, percent

ENDS = ("", "_lower", "_upper")


def interval(facts: Facts, row: Row, name: str, write: Format) -> str:
    return f"({level(facts.settings)} interval {bounds(row, name, write)})"


def change_in_words(facts: Facts, ends: Sequence[float], wording: str) -> str:
    """Write a change and its bounds in words, so that nobody has to read a negative fall."""
    change, lower, upper = ends

    def fill(text: str, value: float) -> str:
        size = percent(abs(value), is_fine=upper - lower < 0.03)
        move, moved, side = ("rise", "rose", "higher") if value > 0 else ("fall", "fell", "lower")
        return text.format(size=size, move=move, moved=moved, side=side)

    if lower < 0 < upper or (change > 0) != (lower + upper > 0):
        span = (fill("{size} {side}", end) for end in (lower, upper))
    else:
        span = (fill("{size}", end) for end in sorted([lower, upper], key=abs))
    return f"{fill(wording, change)} ({level(facts.settings)} interval {' to '.join(span)})"
