"""A layout in the making, and the questions that every step asks of it."""

from tbcast.readers.contract import RATES, Input, InputError
from tbcast.readers.formats.sheet import SAMPLE_ROWS, Sheet
from tbcast.readers.layout.header import combined, header_cells
from tbcast.readers.layout.table import Layout, NoTableError
from tbcast.readers.options import Options, lines_to_add, quoted
from tbcast.readers.spellings import DATE, NUMBER, SPELLINGS, is_year, key
from tbcast.readers.vocabulary import Vocabulary


class Draft:
    """A sheet, read on the guess that the rows `header` are its header.

    For each column, `cells` holds the header's text and `headers` its meaning. `free` lists the
    columns that have no role yet. Each step adds what it finds to `layout`.
    """

    def __init__(
        self, sheet: Sheet, header: range, spec: Input, options: Options, words: Vocabulary
    ) -> None:
        self.sheet, self.spec, self.options, self.words = sheet, spec, options, words
        self.cells = header_cells([sheet.rows[i][1] for i in header])
        self.headers = [combined(cells, options, words) for cells in self.cells]
        texts = [" ".join(cells) for cells in self.cells]
        self.layout = Layout(header, texts, constants=dict(options.constants))
        self.free = list(range(len(self.cells)))
        self.known_columns = sum(bool(h.exact) or h.is_known for h in self.headers)
        rows = [row for _, row in sheet.rows[header.stop : header.stop + SAMPLE_ROWS]]
        self._rows = [row for row in rows if sum(map(bool, row)) > 1]

    def content(self, column: int) -> list[str]:
        cells = {row[column] for row in self._rows if column < len(row)}
        return [cell for cell in cells if not self.words.is_missing(cell)]

    def is_numeric(self, column: int) -> bool:
        cells = self.content(column)
        return 2 * sum(bool(NUMBER.fullmatch(cell)) for cell in cells) >= max(len(cells) - 1, 1)

    def take(self, name: str | None, column: int) -> None:
        if column in self.free:
            self.free.remove(column)
        if name:
            self.layout.columns[name] = column

    def take_one(self, name: str, found: list[int]) -> None:
        # "Age Code" beside "Age" says the same thing again.
        coded = {
            key(self.layout.headers[i]) + end for i in found for end in SPELLINGS["code_suffixes"]
        }
        if found := [i for i in found if key(self.layout.headers[i]) not in coded]:
            self.take(name, self.only(name, found))

    def only(self, name: str, found: list[int]) -> int:
        if len(found) > 1:
            shown = [self.layout.shown(column) for column in found[:10]]
            raise InputError(
                self.sheet.place,
                f"the columns {', '.join(shown)} could each be {name}",
                self.lines("Choose one in", "columns:", f"{name}: {shown[0]}"),
            )
        return found[0]

    def configured(self, given: str) -> int:
        column = self.layout.find(given)
        if column is None:
            problem = f"inputs.yml names the column {quoted(given)}, which it lacks"
            raise NoTableError(self.sheet.place, problem, f"Its columns are {self._listed()}.")
        return column

    def named(self, name: str) -> list[int]:
        found = [i for i in self.free if self.headers[i].exact == name]
        if name == "year":
            # A "Period" beside the years is a part of them; "Year" before years across names those.
            has_years = [i for i in found if any(map(is_year, self.content(i)))]
            is_across = sum("year" in header.labels for header in self.headers) > 1
            found = has_years if has_years or is_across else found
        return [i for i in found if key(self.layout.headers[i]) == key(name)] or found

    def mentions(self, column: int, name: str) -> bool:
        header = self.headers[column]
        return name in header.names and ("rate" not in header.names or name in RATES)

    def lacks(self, name: str) -> bool:
        group = next((group for group in self.spec.needs if name in group), (name,))
        is_optional = name in ("location", "case_id", "age_unit") or (
            name == "month" and "date" in self.layout.columns
        )
        return not is_optional and not any(map(self.layout.has, group))

    def missing(self, name: str) -> NoTableError:
        hint = "  # its header; or name a case_id, if each row is one case" * (name == "cases")
        return NoTableError(
            self.sheet.place,
            f'the column "{name}" is missing. Its columns are {self._listed()}',
            self.lines("Add it, or name it in", "columns:", f"{name}: ...{hint}"),
        )

    def lines(self, lead: str, *lines: str) -> str:
        return lines_to_add(lead, self.spec.name, *lines)

    def _listed(self) -> str:
        # What was taken for a header could be a person's row.
        is_doubtful = sum(bool(header.exact) for header in self.headers) < 2 or any(
            DATE.search(text) for text in self.layout.headers
        )
        if is_doubtful and self.spec.may_list_people:
            return "not shown, since the row may be a person's"
        return ", ".join(map(quoted, self.layout.headers[:12])) + " ..." * (len(self.cells) > 12)
