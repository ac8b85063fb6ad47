"""What is known of one location, as plain rows for the sentences, tables and notes."""

from collections.abc import Iterator
from dataclasses import dataclass

from tbcast.report._rows import Row, Source, queries
from tbcast.report._words import reworded


@dataclass(frozen=True)
class Facts:
    place: Row
    settings: Row
    _rows: dict[str, list[Row]]
    is_from_claims: bool = False

    def rows(self, query: str, **wanted: object) -> list[Row]:
        return [row for row in self._rows[query] if all(row[k] == v for k, v in wanted.items())]

    def last(self, query: str, **wanted: object) -> Row | None:
        return next(reversed(self.rows(query, **wanted)), None)

    def worded(self, text: str) -> str:
        return reworded(text, is_from_claims=self.is_from_claims)

    @property
    def fixed_population(self) -> str:
        year = self.settings["fixed_year"] or self.place["last_year"]
        return f"as it was in {year}" if year else "as last observed"


def read_facts(source: Source) -> Iterator[Facts]:
    results = {name: source.run(sql) for name, sql in queries("facts.sql").items()}
    for location, place in source.places.items():
        rows = {name: result.of(location).to_pylist() for name, result in results.items()}
        yield Facts(place, source.settings, rows, results["claims"].table.num_rows > 0)
