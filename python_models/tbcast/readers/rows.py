"""The SQL that turns a table of cells into landed rows: one for each number, with its labels."""

import re
from typing import Any

from tbcast._sql import literal
from tbcast.readers.contract import RATES, Input, InputError
from tbcast.readers.layout import Layout
from tbcast.readers.options import Options, lines_to_add, quoted
from tbcast.readers.vocabulary import Vocabulary

_CODES = ("icd10", "drug", "location_group")
# Smaller counts can equal the sum of the others by chance.
_ENOUGH_TO_TELL = 100
_ROUNDING = 0.01


def role_of(name: str) -> str:
    """Give the landed column that holds a column of the contract."""
    return "code" if name in _CODES else name


class RowQuery:
    def __init__(
        self, cells: str, place: str, spec: Input, layout: Layout, options: Options
    ) -> None:
        self._place, self._spec, self._layout, self._options = place, spec, layout, options
        # Filters on labels that run across can only be applied once those are rows.
        self._late = {name: rule for name, rule in options.filters.items() if name in layout.across}
        self._early = {
            self._column(n): r for n, r in options.filters.items() if n not in self._late
        }
        self._cells = cells
        self._kept = f"select * from ({cells}) where " + " and ".join(
            ["true", *(_condition(_cell(i), rule) for i, rule in self._early.items())]
        )

    def _column(self, name: str) -> int:
        column = self._layout.columns.get(name, self._layout.find(name))
        if column is None:
            problem = f"inputs.yml filters on {quoted(name)}, which is none of its columns"
            raise InputError(self._place, problem, "Write the header as the file has it.")
        return column

    def check(self, cursor: Any, words: Vocabulary) -> None:
        """Refuse a filter that matches nothing, a mix of measures, and a total under any name."""
        for column, rule in self._early.items():
            for wanted in [] if isinstance(rule, dict) else _as_list(rule):
                test = _condition(_cell(column), wanted)
                if not cursor.sql(f"from ({self._cells}) where {test} limit 1").fetchall():
                    shown = self._layout.shown(column)
                    problem = f"no row has {quoted(wanted)} in the column {shown}"
                    raise InputError(self._place, problem, "Correct the filter in inputs.yml.")
        for column in self._layout.variants if self._layout.values else ():
            if column in self._early and not isinstance(self._early[column], dict):
                continue
            found = cursor.sql(
                f"""select {_cell(column)} as label from ({self._kept})
                group by label order by min(row_number) limit 8"""
            ).fetchall()
            labels, shown = [label for (label,) in found], self._layout.shown(column)
            if len(labels) > 1:
                problem = f"the column {shown} holds {', '.join(map(quoted, labels))}"
                line = f"{shown}: {quoted(labels[0])}"
                remedy = lines_to_add("Choose one in", self._spec.name, "filters:", line)
                raise InputError(self._place, f"{problem}, which cannot be summed", remedy)
            is_rate = any(words.header(label).exact == "rate" for label in labels)
            if is_rate and self._layout.value_name not in RATES:
                problem = f"the column {shown} says that these are rates"
                raise InputError(self._place, problem, "Export the numbers instead.")
        if self._layout.values and self._layout.value_name not in RATES:
            for column in sorted({*self._layout.others} - {*self._early}):
                self._refuse_hidden_total(cursor, column, words)

    def _refuse_hidden_total(self, cursor: Any, column: int, words: Vocabulary) -> None:
        """Summing a country with its provinces, or `All forms` with each form, counts twice."""
        layout = self._layout
        numbers = f"[{', '.join(map(_cell, layout.values))}]"
        digits = "regexp_replace(n, '\\D', '', 'g')"
        found = cursor.sql(
            f"""with counted as (
                select {_cell(column)} as label,
                    hash({", ".join(["0", *map(_cell, layout.columns.values())])}) as cell,
                    list_sum([coalesce(try_cast(n as double), try_cast({digits} as double))
                        for n in {numbers}]) as number
                from ({self._kept}) where not {_is_total(_cell(column), words)}
            ), largest as (
                select arg_max(label, number) as name, max(number) as total
                from (select label, sum(number) as number from counted group by label)
                having count(*) > 2 and total >= {_ENOUGH_TO_TELL}
            ), gaps as (
                select name, total, abs(sum(if(label = name, number, -number))) as gap
                from counted, largest group by name, total, cell
            )
            select name from gaps group by name, total
            having count(*) > 1 and sum(gap) <= {_ROUNDING} * total"""
        ).fetchone()
        if found:
            shown, name = layout.shown(column), quoted(found[0])
            raise InputError(
                self._place,
                f"the rows with {name} in the column {shown} are the sum of the other rows",
                lines_to_add("Keep them alone in", self._spec.name, "filters:", f"{shown}: {name}"),
            )

    def sql(self, source_id: int, words: Vocabulary) -> str:
        layout = self._layout
        labels = {name: _cell(column) for name, column in layout.columns.items()}
        labels |= {name: literal(text) for name, text in layout.constants.items()}
        for role in layout.across:
            labels[role] = _each([literal(own[role]) for own in layout.values.values()])
        value = next((labels.pop(name) for name in self._spec.values if name in labels), "'1'")
        if self._spec.values:
            labels["value"] = _each([_cell(i) for i in layout.values] or [value])
        unused = [_cell(column) for column in layout.others if layout.values]
        if layout.time_step == "week" and layout.values:
            unused.append(labels["month"])  # the weeks of one month are no repeats
        depth = [f"{_is_total(cell, words)}::tinyint" for cell in unused]
        if "case_id" in labels:
            case_id = labels.pop("case_id")
            identity = f"if({case_id} = '', hash({source_id}, row_number), hash({case_id}))"
        elif layout.values:
            identity = f"hash({', '.join(['0', *unused])})"
        else:
            identity = f"hash({source_id}, row_number)"
        headers = [literal(layout.headers[i]) for i in layout.values if layout.across]
        # Two labels that inputs.yml maps to one meaning are no repeat of each other.
        mapped = [n for n in labels if n in self._options.values and n != "value" and layout.values]
        landed = {role_of(name): self._meaning(name) for name in labels}
        if (unit := landed.pop("age_unit", None)) and "age" in landed:
            # A unit given as a code must not join the age, and so pass for a band.
            landed["age"] += rf" || ' ' || regexp_replace({unit}, '^\d', 'unit \0')"
        return f"""select 'row' as record, {source_id} as source_id, row_number, total_depth,
            ({source_id}::bigint << 46) + (row_number << 14) + position as origin, value_column,
            {f"hash(identity, {', '.join(mapped)})" if mapped else "identity"} as other_columns,
            {", ".join(f"{cell} as {role}" for role, cell in landed.items())}
            from (
                select row_number, {identity} as identity,
                    ({" + ".join(["0", *depth])})::tinyint as total_depth,
                    {_each([str(i) for i in layout.values] or ["0"])} as position,
                    {_each(headers or ["null::varchar"])} as value_column,
                    {", ".join(f"{cell} as {name}" for name, cell in labels.items())}
                from ({self._kept})
            ) as cells
            where {" and ".join(["true", *(_condition(*item) for item in self._late.items())])}"""

    def _meaning(self, name: str) -> str:
        names = ("value", *self._spec.values) if name == "value" else (name,)
        given = {k: v for n in names for k, v in self._options.values.get(n, {}).items()}
        tidied = _as_name if name.startswith("location") else str
        cell = tidied(f"cells.{name}")
        cases = " ".join(
            f"when {tidied(literal(k.strip()))} then {literal(v)}" for k, v in given.items()
        )
        return f"case {cell} {cases} else {cell} end" if given else cell


def _cell(column: int) -> str:
    return f"coalesce(trim(c{column}), '')"


def _is_total(cell: str, words: Vocabulary) -> str:
    return f"list_contains([{', '.join(map(literal, words.totals))}], lower({cell}))"


def _as_name(cell: str) -> str:
    """Names that look the same must be the same: one kind of space, apostrophe and accent."""
    spaced = rf"regexp_replace({cell}, '[\s\pZ\x{{200b}}]+', ' ', 'g')"
    tidy = f"trim(replace(nfc_normalize({spaced}), '’', chr(39)))"
    return f"if(regexp_full_match({cell}, '[!-~]+( [!-~]+)*'), {cell}, {tidy})"


def _each(items: list[str]) -> str:
    return items[0] if len(items) == 1 else f"unnest([{', '.join(items)}])"


def _as_list(rule: Any) -> list[str]:
    return rule if isinstance(rule, list) else [rule]


def _condition(cell: str, rule: Any) -> str:
    if not isinstance(rule, dict):
        wanted = (re.sub(r"^\s+|\s+$", "", text) for text in _as_list(rule))
        return f"lower({cell}) in ({', '.join(f'lower({literal(text)})' for text in wanted)})"
    number = rf"try_cast(regexp_extract({cell}, '\d{{4}}$|\d+') as double)"
    tests = [f"not {_condition(cell, rule['not'])}"] if "not" in rule else []
    # A cell with no number is kept, so that the cleaning reports it.
    tests += [
        f"coalesce({number} {sign} {float(rule[end])}, true)"
        for end, sign in (("from", ">="), ("to", "<="))
        if end in rule
    ]
    return " and ".join(tests or ["true"])
