"""What each column of a table holds."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from tbcast.readers.contract import RATES, Input, InputError
from tbcast.readers.header import candidate_headers, header_cells
from tbcast.readers.options import Options, lines_to_add, quoted
from tbcast.readers.sheet import SAMPLE_ROWS, Sheet
from tbcast.readers.vocabulary import DATE, NUMBER, Header, Vocabulary, is_age, is_year, key

_ACROSS = ("age", "sex", "month", "year")
_TIME_STEPS = ("quarter", "week")
_LABELS = ("location", *_ACROSS, *_TIME_STEPS, "date", "value", "index")


class NoTableError(InputError):
    """These rows are not the input's header. Others further down, or another sheet, may be."""


@dataclass
class Layout:
    """`columns` holds the label columns by their name in the contract. `values` holds each column
    of numbers, with the labels that its header gives it. A list of people has none."""

    header: range
    headers: list[str]
    columns: dict[str, int] = field(default_factory=dict)
    values: dict[int, dict[str, str]] = field(default_factory=dict)
    value_name: str | None = None
    # For a label that stands alone in its row, above a block: its text by row number.
    headings: dict[str, dict[int, str]] = field(default_factory=dict)
    time_step: str = "month"  # what the column `month` counts
    constants: dict[str, str] = field(default_factory=dict)
    variants: list[int] = field(default_factory=list)
    others: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def across(self) -> list[str]:
        return list(next(iter(self.values.values()), {}))

    def has(self, name: str) -> bool:
        return name in (*self.columns, *self.constants, *self.across, *self.headings)

    def find(self, given: str) -> int | None:
        """Find a column by its header, or else as `column 2`."""
        for same in (str, key):
            if found := [i for i, text in enumerate(self.headers) if same(text) == same(given)]:
                return found[0]
        return {f"column {i + 1}": i for i in range(len(self.headers))}.get(given)

    def shown(self, column: int) -> str:
        """Name a column as inputs.yml would."""
        text = self.headers[column]
        return quoted(text) if text and self.headers.count(text) == 1 else f"column {column + 1}"


def find_layout(
    sheet: Sheet, spec: Input, options: Options, words: Vocabulary, file_name: str
) -> Layout:
    failures = []
    for header in candidate_headers(sheet, options, words):
        reader = _LayoutReader(sheet, header, spec, options, words)
        try:
            return reader.read(file_name)
        except NoTableError as error:
            failures.append((-reader.known_columns, header.start, error))
        except InputError:
            # Below a likelier header, this is a row of data.
            if not failures or -min(failures)[0] <= reader.known_columns:
                raise
    if failures and min(failures)[0]:
        raise min(failures)[2]
    wanted = ", ".join(group[0] for group in (*spec.needs, spec.values) if group)
    raise NoTableError(
        sheet.place,
        f"no row is a header that names {wanted}",
        lines_to_add(
            "Add a header, or name the columns in",
            spec.name,
            "columns:",
            f"{spec.needs[0][0]}: ...  # its header, and so on for the others",
        ),
    )


class _LayoutReader:
    def __init__(
        self, sheet: Sheet, header: range, spec: Input, options: Options, words: Vocabulary
    ) -> None:
        self._sheet, self._spec, self._options, self._words = sheet, spec, options, words
        self._cells = header_cells([sheet.rows[i][1] for i in header])
        self._layout = Layout(header, [" ".join(cells) for cells in self._cells])
        self._layout.constants = dict(options.constants)
        self._headers = [self._combined(cells) for cells in self._cells]
        self._free = list(range(len(self._cells)))
        rows = [row for _, row in sheet.rows[header.stop : header.stop + SAMPLE_ROWS]]
        self._rows = [row for row in rows if sum(map(bool, row)) > 1]
        self.known_columns = sum(bool(h.exact) or h.is_known for h in self._headers)

    def read(self, file_name: str) -> Layout:
        layout, spec = self._layout, self._spec
        for given in self._options.ignore:
            self._take(None, self._configured(given))
        for name, given in self._options.columns.items():
            if name not in spec.values:
                self._take(name, self._configured(given))
        labels = [name for name in dict.fromkeys(spec.columns) if name not in spec.values]
        for name in labels:
            if not layout.has(name):
                self._take_one(name, self._named(name))
        if "month" in labels and not layout.has("month") and not layout.has("date"):
            self._take_time_step()
        for name in labels:
            if self._lacks(name):
                self._take_one(name, self._resembling(name))
        if spec.values and not layout.constants.keys() & spec.values:
            self._find_values()
        if layout.values:
            self._find_headings()
        self._take_from_names(file_name)
        for group in spec.needs:
            if not any(map(layout.has, group)):
                raise self._missing(group[0])
        if layout.values and "case_id" in layout.columns:
            self._free.append(layout.columns.pop("case_id"))
        layout.variants = [i for i in self._free if self._is_variant(i)]
        layout.others = [i for i in self._free if not self._is_index(i)]
        return layout

    def _combined(self, cells: list[str]) -> Header:
        parts = [self._words.header(cell) for cell in cells]
        labels: dict[str, str] = {}
        for cell, part in zip(cells, parts, strict=True):
            own = {role: cell for role, known in self._options.values.items() if cell in known}
            labels |= {role: text for role, text in own.items() if role in _ACROSS} or part.labels
        is_mapped = any(c in known for c in cells for known in self._options.values.values())
        return Header(
            parts[-1].exact if parts and not labels else None,
            frozenset().union(*(part.names for part in parts)),
            labels,
            "" if is_mapped else " ".join(part.rest for part in parts if part.rest),
        )

    def _content(self, column: int) -> list[str]:
        cells = {row[column] for row in self._rows if column < len(row)}
        return [cell for cell in cells if not self._words.is_missing(cell)]

    def _is_numeric(self, column: int) -> bool:
        cells = self._content(column)
        return 2 * sum(bool(NUMBER.fullmatch(cell)) for cell in cells) >= max(len(cells) - 1, 1)

    def _take(self, name: str | None, column: int) -> None:
        if column in self._free:
            self._free.remove(column)
        if name:
            self._layout.columns[name] = column

    def _take_one(self, name: str, found: list[int]) -> None:
        # "Age Code" beside "Age" says the same thing again.
        coded = {key(self._layout.headers[i]) + "code" for i in found}
        if found := [i for i in found if key(self._layout.headers[i]) not in coded]:
            self._take(name, self._only(name, found))

    def _take_time_step(self) -> None:
        """Quarters and weeks stand in for months, so that a part year is seen as one."""
        for step in _TIME_STEPS:
            if (found := self._named(step)) and not self._layout.has("month"):
                self._take_one("month", found)
                self._layout.time_step = step

    def _only(self, name: str, found: list[int]) -> int:
        if len(found) > 1:
            shown = [self._layout.shown(column) for column in found[:10]]
            raise InputError(
                self._sheet.place,
                f"the columns {', '.join(shown)} could each be {name}",
                self._lines("Choose one in", "columns:", f"{name}: {shown[0]}"),
            )
        return found[0]

    def _configured(self, given: str) -> int:
        column = self._layout.find(given)
        if column is None:
            problem = f"inputs.yml names the column {quoted(given)}, which it lacks"
            raise NoTableError(self._sheet.place, problem, f"Its columns are {self._listed()}.")
        return column

    def _named(self, name: str) -> list[int]:
        found = [i for i in self._free if self._headers[i].exact == name]
        if name == "year":
            # A "Period" beside the years is a part of them; "Year" before years across names those.
            has_years = [i for i in found if any(map(is_year, self._content(i)))]
            is_across = sum("year" in header.labels for header in self._headers) > 1
            found = has_years if has_years or is_across else found
        return [i for i in found if key(self._layout.headers[i]) == key(name)] or found

    def _lacks(self, name: str) -> bool:
        group = next((group for group in self._spec.needs if name in group), (name,))
        is_optional = name in ("location", "case_id", "age_unit") or (
            name == "month" and "date" in self._layout.columns
        )
        return not is_optional and not any(map(self._layout.has, group))

    def _resembling(self, name: str) -> list[int]:
        """Find a column by a word in its header, or by what it holds."""
        words = self._words
        tests = {
            "year": is_year,
            "sex": lambda cell: words.meaning("sex", cell) in ("female", "male"),
            "age": lambda cell: is_age(cell) and not NUMBER.fullmatch(cell),
        }
        hinted, fitting = [], []
        for i in self._free:
            header = self._headers[i]
            if header.labels or header.names & {"birth_date", *self._spec.values} - {name}:
                continue
            cells = [cell for cell in self._content(i) if not words.says(cell)]
            fits = [
                n for n, test in tests.items() if 3 * sum(map(test, cells)) > 2 * len(cells) - 1
            ]
            if name in fits and cells and (name != "sex" or len(cells) > 1 or name in header.names):
                fitting.append(i)
            if name in header.names and set(fits) <= {name} and "rate" not in header.names:
                hinted.append(i)
        return [i for i in hinted if i in fitting] or hinted or fitting

    def _find_values(self) -> None:
        layout, spec = self._layout, self._spec
        chosen = {n: text for n, text in self._options.columns.items() if n in spec.values}
        if self._find_across(chosen):
            return
        if found := self._value_column(chosen):
            layout.value_name, column = found
            layout.values[column] = {}
            self._take(None, column)
            return
        if "case_id" in spec.columns and not layout.has("case_id") and layout.has("date"):
            self._take_one("case_id", self._named("person_id"))
        if not layout.has("case_id"):
            raise self._missing(spec.values[0])

    def _value_column(self, chosen: dict[str, str]) -> tuple[str, int] | None:
        own = self._spec.values
        for name, given in chosen.items():
            return name, self._configured(given)
        numeric = [i for i in self._free if self._is_numeric(i)]
        guesses = [(name, self._named(name)) for name in own]
        guesses += [(name, [i for i in numeric if self._mentions(i, name)]) for name in own]
        if "case_id" not in self._layout.columns:
            totals = [i for i in numeric if self._words.says(self._layout.headers[i]) == "total"]
            guesses += [(own[0], self._named("value")), (own[0], totals)]
        return next(((name, self._only(name, found)) for name, found in guesses if found), None)

    def _mentions(self, column: int, name: str) -> bool:
        header = self._headers[column]
        return name in header.names and ("rate" not in header.names or name in RATES)

    def _find_across(self, chosen: dict[str, str]) -> bool:
        """Find the columns of numbers whose headers are years, sexes, ages or months."""
        layout, spec, headers = self._layout, self._spec, self._headers
        open_roles = [role for role in _ACROSS if role in spec.columns and not layout.has(role)]
        measures: dict[str, list[int]] = defaultdict(list)
        for i in self._free:
            if headers[i].labels or headers[i].names & set(spec.values):
                measures[self._measure(i, chosen)].append(i)
        labelled = [m for m, found in measures.items() if self._roles(found, open_roles)]
        columns = sorted(measures["own"] + measures[""])
        if not self._roles(columns, open_roles):
            unknown = [measure for measure in labelled if measure != "foreign"]
            if len(unknown) > 1:
                self._only(spec.values[0], [measures[measure][0] for measure in unknown])
            columns = measures[unknown[0]] if unknown else []
        roles = self._roles(columns, open_roles)
        if not roles:
            return False
        seen: dict[tuple[str, ...], int] = {}
        for i in columns:
            self._take(None, i)
            if labels := self._all_labels(i, roles):
                if (twin := seen.setdefault(tuple(labels.values()), i)) != i:
                    problem = (
                        f"the columns {layout.shown(twin)} and {layout.shown(i)} hold the same"
                    )
                    remedy = self._lines("Leave one out in", f"ignore: [{layout.shown(i)}]")
                    raise InputError(self._sheet.place, f"{problem} {' and '.join(roles)}", remedy)
                layout.values[i] = labels
        names = frozenset().union(*(headers[i].names for i in columns)) & set(spec.values)
        layout.value_name = next(iter(chosen), min(names, default=spec.values[0]))
        self._refuse_strays(roles, min(columns))
        return True

    def _measure(self, column: int, chosen: dict[str, str]) -> str:
        header = self._headers[column]
        for given in chosen.values():
            if any(key(given) in key(text) for text in self._layout.headers):
                return "own" if key(given) in key(self._layout.headers[column]) else "foreign"
        if any(self._mentions(column, name) for name in self._spec.values):
            return "own" if header.labels or header.exact else "foreign"
        return "foreign" if header.names - {*_LABELS, "scale"} else header.rest

    def _roles(self, columns: list[int], open_roles: list[str]) -> list[str]:
        labels = [self._headers[i].labels for i in columns]
        is_needed = [role for role in open_roles if any(role in g for g in self._spec.needs)]
        return [r for r in open_roles if sum(r in own for own in labels) > (r not in is_needed)]

    def _all_labels(self, column: int, roles: list[str]) -> dict[str, str] | None:
        """A role that a header leaves out is a total, as `Male` is beside `Male 0-4`."""
        own = self._headers[column].labels
        if "year" in roles and "year" not in own:
            return None
        spare = iter([own.get("any", "total")])
        return {role: own.get(role) or next(spare, "total") for role in roles}

    def _refuse_strays(self, roles: list[str], first: int) -> None:
        role = roles[0]
        other_measures = {h.rest for h in self._headers if h.rest and h.labels.keys() >= {*roles}}
        for i in self._free:
            header, text = self._headers[i], self._layout.headers[i]
            is_other_measure = header.names - {*_LABELS} or header.rest in other_measures
            is_among = text and i >= first - bool(re.search(r"\d", text))
            if is_among and not is_other_measure and self._is_numeric(i):
                raise InputError(
                    self._sheet.place,
                    f"the column {quoted(text)} is no {role} that tbcast knows, unlike those "
                    "beside it. A spreadsheet may have turned a band into a date",
                    self._lines(
                        "List it under `ignore`, or say what it means in",
                        "values:",
                        f"{role}:",
                        f"{quoted(self._cells[i][-1])}: ...",
                    ),
                )

    def _find_headings(self) -> None:
        words, first = self._words, self._sheet.rows[self._layout.header.start][0]
        alone = {n: "".join(row) for n, row in self._sheet.rows if sum(map(bool, row)) == 1}
        sexes = {n: text for n, text in alone.items() if words.meaning("sex", text)}
        totals = {n: text for n, text in alone.items() if words.says(text) == "total"}
        years = {n: text for n, text in alone.items() if is_year(text)}
        for role, found in (("sex", sexes and sexes | totals), ("year", len(years) > 1 and years)):
            if found and max(found) > first and role in self._spec.columns and self._lacks(role):
                self._layout.headings[role] = found

    def _take_from_names(self, file_name: str) -> None:
        layout, stem = self._layout, file_name.split(".")[0]
        for name, owner in ((self._sheet.name, "sheet"), (stem, "file")):
            years = [n for n in re.findall(r"\d+", name) if is_year(n)]
            is_lone_year = len(re.findall(r"\d+", name)) == len(years) == 1
            found = {"sex": self._words.sex_in(name), "year": years[0] if is_lone_year else None}
            for role, label in found.items():
                if label and role in self._spec.columns and self._lacks(role):
                    layout.constants[role] = label
                    layout.notes.append(f"{role} {label} from the {owner}'s name")

    def _is_variant(self, column: int) -> bool:
        names = {self._words.header(cell).exact for cell in sorted(self._content(column))[:20]}
        measures = names & {"cases", "deaths", "population", "births", "rate", *RATES}
        return self._headers[column].exact == "variant" or bool(measures)

    def _is_index(self, column: int) -> bool:
        """A running number would make repeated rows look different."""
        is_unnamed = not self._layout.headers[column] and column == 0 and self._is_numeric(0)
        return is_unnamed or self._headers[column].exact == "index"

    def _missing(self, name: str) -> NoTableError:
        hint = "  # its header; or name a case_id, if each row is one case" * (name == "cases")
        return NoTableError(
            self._sheet.place,
            f'the column "{name}" is missing. Its columns are {self._listed()}',
            self._lines("Add it, or name it in", "columns:", f"{name}: ...{hint}"),
        )

    def _listed(self) -> str:
        # What was taken for a header could be a person's row.
        is_doubtful = sum(bool(header.exact) for header in self._headers) < 2 or any(
            DATE.search(text) for text in self._layout.headers
        )
        if is_doubtful and self._spec.may_list_people:
            return "not shown, since the row may be a person's"
        return ", ".join(map(quoted, self._layout.headers[:12])) + " ..." * (len(self._cells) > 12)

    def _lines(self, lead: str, *lines: str) -> str:
        return lines_to_add(lead, self._spec.name, *lines)
