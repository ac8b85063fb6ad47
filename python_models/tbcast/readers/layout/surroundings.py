"""What stands around a table: its titles, and the names of its sheet and file."""

import re

from tbcast.readers.contract import RATES, Input, InputError
from tbcast.readers.formats.sheet import Sheet
from tbcast.readers.layout.draft import Draft
from tbcast.readers.layout.table import Layout
from tbcast.readers.options import Options, lines_to_add, quoted
from tbcast.readers.spellings import is_year
from tbcast.readers.vocabulary import Vocabulary


def take_from_names(draft: Draft, file_name: str) -> None:
    layout, stem = draft.layout, file_name.split(".")[0]
    for name, owner in ((draft.sheet.name, "sheet"), (stem, "file")):
        years = [n for n in re.findall(r"\d+", name) if is_year(n)]
        is_lone_year = len(re.findall(r"\d+", name)) == len(years) == 1
        found = {"sex": draft.words.sex_in(name), "year": years[0] if is_lone_year else None}
        for role, label in found.items():
            if label and role in draft.spec.columns and draft.lacks(role):
                layout.constants[role] = label
                layout.notes.append(f"{role} {label} from the {owner}'s name")


def check_unit(
    sheet: Sheet, layout: Layout, spec: Input, options: Options, words: Vocabulary
) -> None:
    """Refuse numbers that seem to be thousands or rates, until inputs.yml gives their unit."""
    titles = [cell for _, row in sheet.rows[: layout.header.start] for cell in row]
    variants = [row[i] for _, row in sheet.rows[-1:] for i in layout.variants if i < len(row)]
    if options.unit or not layout.values:
        return
    for text in titles + variants + [layout.headers[i] for i in layout.values]:
        if "scale" in words.header(text).names:
            remedy = lines_to_add("Give it in", spec.name, "unit: 1000  # or 10000, or 1")
            raise InputError(sheet.place, f"{quoted(text)} suggests a unit other than one", remedy)
    of_rates = [text for text in titles if "rate" in words.header(text).names]
    if of_rates and layout.value_name not in RATES and _has_decimals(sheet, layout):
        lead = "Export the numbers instead. If these are numbers, say so in"
        remedy = lines_to_add(lead, spec.name, "unit: 1")
        raise InputError(sheet.place, f"{quoted(of_rates[0])} suggests rates", remedy)


def _has_decimals(sheet: Sheet, layout: Layout) -> bool:
    return any(re.fullmatch(r"\d+[.,]\d\d?", cell) for cell in layout.value_cells(sheet))
