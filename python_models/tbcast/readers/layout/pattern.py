"""The `header_pattern` of inputs.yml, such as `pop_{sex}_{age}`."""

import re

from tbcast.readers.options import PATTERN_FIELD, Options
from tbcast.readers.vocabulary import Vocabulary

_LONGEST_HEADER = 200


def labels_by_pattern(text: str, options: Options, words: Vocabulary) -> dict[str, str]:
    """Give the labels in a header that fits. Labels of the usual look are tried first, so that
    `{location} {sex}` parts `New York Male` rightly."""
    if not options.header_pattern or len(text) > _LONGEST_HEADER:
        return {}
    sexes = sorted({*words.sexes, *words.totals, *options.values.get("sex", {})}, key=len)
    usual = {
        "sex": "|".join(map(re.escape, reversed(sexes))),
        "age": r"(?:[<>]=? ?|under ?)?\d.*?",
        "year": r"\d{4}",
    }
    for looks in (usual, {}):
        regex = "".join(
            f"(?P<{part}>{looks.get(part, '.+?')})"
            if i % 2
            else ".*?".join(map(re.escape, part.split("*")))
            for i, part in enumerate(PATTERN_FIELD.split(options.header_pattern))
        )
        if found := re.fullmatch(regex, " ".join(text.split()), re.IGNORECASE):
            return {role: label.strip() for role, label in found.groupdict().items()}
    return {}
