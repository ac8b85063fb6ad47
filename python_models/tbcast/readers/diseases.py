"""Which disease a label names, in words or by ICD-10 codes."""

import re

from tbcast.readers.meanings import besides, says

OF_TUBERCULOSIS = ("notifications", "tb_deaths")

# The first and the last code of a range, as "A150" and "A199".
Span = tuple[str, str]

_RANGE = re.compile(
    r"(?<![A-Za-z\d])([A-Z]\d\d)\.?(\d)?(?: ?[-–~] ?([A-Z])?(\d\d)\.?(\d)?)?(?![A-Za-z\d])"
)
# With its sequelae, and TB with HIV, pneumoconiosis, pregnancy, birth or resistance.
_TUBERCULOSIS = [("A150", "A199"), ("B900", "B909"), ("J650", "J659")] + [
    (code, code) for code in ("B200", "O980", "P370", "U843")
]


def icd_spans(label: str) -> list[Span]:
    return [
        (start + (tenth or "0"), (letter or start[0]) + end + (last or "9"))
        if end
        else (start + (tenth or "0"), start + (tenth or "9"))
        for start, tenth, letter, end, last in _RANGE.findall(label)
    ]


def is_within(inner: list[Span], outer: list[Span]) -> bool:
    return bool(inner) and all(any(a <= c and d <= b for a, b in outer) for c, d in inner)


def is_tuberculosis(label: str) -> bool:
    is_named = says("tuberculosis", label) and not says("not_tuberculosis", label)
    return is_named or is_within(icd_spans(label), _TUBERCULOSIS)


def is_all_tuberculosis(label: str) -> bool:
    """Say whether a label is the disease's bare name, with no site or kind."""
    return says("tuberculosis", label) and not besides("tuberculosis", label)


def is_other_disease(label: str) -> bool:
    is_named = says("other_diseases", label) or says("not_tuberculosis", label)
    return (is_named or bool(icd_spans(label))) and not is_tuberculosis(label)
