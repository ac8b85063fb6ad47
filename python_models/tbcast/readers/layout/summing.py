"""Whether rows that differ only in an unused column may be summed."""

from dataclasses import dataclass
from typing import Any

from tbcast.readers.contract import RATES, Input, InputError
from tbcast.readers.layout.cells import cell_sql, is_total_sql
from tbcast.readers.layout.filters import Filters
from tbcast.readers.layout.table import Layout
from tbcast.readers.options import lines_to_add, quoted
from tbcast.readers.vocabulary import Vocabulary

# Smaller counts can equal the sum of the others by chance.
_ENOUGH_TO_TELL = 100
_ROUNDING = 0.01


@dataclass(frozen=True)
class Summing:
    cursor: Any
    place: str
    spec: Input
    layout: Layout
    filters: Filters
    words: Vocabulary

    def check(self) -> None:
        """Refuse a mix of measures, and a total under any name."""
        layout, filtered = self.layout, self.filters.early
        if not layout.values:
            return
        for column in layout.variants:
            if column not in filtered or isinstance(filtered[column], dict):
                self._refuse_mixed_measures(column)
        if layout.value_name not in RATES:
            for column in sorted({*layout.others} - {*filtered}):
                self._refuse_hidden_total(column)

    def _refuse_mixed_measures(self, column: int) -> None:
        found = self.cursor.sql(
            f"""select {cell_sql(column)} as label from ({self.filters.kept})
            group by label order by min(row_number) limit 8"""
        ).fetchall()
        labels, shown = [label for (label,) in found], self.layout.shown(column)
        if len(labels) > 1:
            problem = f"the column {shown} holds {', '.join(map(quoted, labels))}"
            line = f"{shown}: {quoted(labels[0])}"
            remedy = lines_to_add("Choose one in", self.spec.name, "filters:", line)
            raise InputError(self.place, f"{problem}, which cannot be summed", remedy)
        is_rate = any(self.words.header(label).exact == "rate" for label in labels)
        if is_rate and self.layout.value_name not in RATES:
            problem = f"the column {shown} says that these are rates"
            raise InputError(self.place, problem, "Export the numbers instead.")

    def _refuse_hidden_total(self, column: int) -> None:
        """Summing a country with its provinces, or `All forms` with each form, counts twice."""
        numbers = f"[{', '.join(map(cell_sql, self.layout.values))}]"
        digits = "regexp_replace(n, '\\D', '', 'g')"
        found = self.cursor.sql(
            f"""with counted as (
                select {cell_sql(column)} as label,
                    hash({", ".join(["0", *map(cell_sql, self.layout.columns.values())])}) as cell,
                    list_sum([coalesce(try_cast(n as double), try_cast({digits} as double))
                        for n in {numbers}]) as number
                from ({self.filters.kept}) where not {is_total_sql(cell_sql(column), self.words)}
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
        ).fetchall()
        if found:
            shown, name = self.layout.shown(column), quoted(found[0][0])
            raise InputError(
                self.place,
                f"the rows with {name} in the column {shown} are the sum of the other rows",
                lines_to_add("Keep them alone in", self.spec.name, "filters:", f"{shown}: {name}"),
            )
