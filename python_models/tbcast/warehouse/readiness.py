"""Whether the marts are one whole, tested set, however many runs of dbt built them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from tbcast.warehouse.copies import Owner
from tbcast.warehouse.session import handed_over


class _Entry(NamedTuple):
    step: int
    invocation: str
    started_at: datetime
    project: str
    target: str
    has_all_rows: bool


@dataclass(frozen=True)
class Run:
    """This run of dbt, as the macro tbcast_hand_over_run describes it, and the ledger of builds."""

    owner: Owner
    invocation: str
    is_retry_of_build: bool
    leaves_rows_out: bool
    ledger: dict[str, _Entry]
    models: dict[str, dict[str, Any]]
    tests_not_run: list[dict[str, Any]]
    replace_published: bool
    overrides: dict[str, Any]

    @classmethod
    def read(cls, session: Any) -> "Run":
        given = handed_over(session, "tbcast_run")
        rows = session.sql(f"select model, {', '.join(_Entry._fields)} from {given['ledger']}")
        ledger = {model: _Entry(*entry) for model, *entry in rows.fetchall()}
        return cls(**given | {"owner": Owner(*given["owner"]), "ledger": ledger})

    def relation(self, model: str) -> str:
        return self.models[model]["relation"]

    @property
    def vintage(self) -> datetime:
        """The start of the run that read the inputs, so that a retry makes no second vintage."""
        return self.ledger["base_tbcast__landing"].started_at

    @property
    def marts_built(self) -> set[str]:
        own = (model for model, entry in self.ledger.items() if entry.invocation == self.invocation)
        return {model for model in own if model.startswith("tbcast__")}

    @property
    def reason_to_pass(self) -> str | None:
        """Why this run is not meant to publish."""
        if self.leaves_rows_out:
            return "--empty and --sample leave rows out"
        untested = {model for test in self.tests_not_run for model in test["parents"]}
        if untested & self.marts_built and not self.is_retry_of_build:
            return "this run builds marts without their tests"
        return None

    def fault(self, cursor: Any, model: str) -> str | None:
        """Say why a model's ancestors are no tested set. It runs the tests that dbt has not."""
        ancestors = self._ancestors(model)
        if fault := next(self._gaps(ancestors), None):
            return fault
        for test in self.tests_not_run:
            failures = f"from (\n{test['sql']}\n) limit 1"
            if {*test["parents"]} <= ancestors and cursor.sql(failures).fetchall():
                return f"the test {test['name']} fails"
        return None

    def _ancestors(self, model: str) -> set[str]:
        found: set[str] = set()
        waiting = [model]
        while waiting:
            new = set(self.models[waiting.pop()]["parents"]) - found
            found |= new
            waiting += new
        return found

    def _gaps(self, models: set[str]) -> Iterator[str]:
        for model in sorted(models - self.ledger.keys()):
            yield f"{model} has not been built by this version"
        for model in sorted(models, key=lambda model: self.ledger[model].step):
            entry = self.ledger[model]
            if not entry.has_all_rows:
                yield f"{model} was last built with --empty or --sample"
            if (builder := Owner(entry.project, entry.target)) != self.owner:
                yield f"{model} was last built by {builder}"
            for table in self._tables_read(model):
                if self.ledger[table].step >= entry.step:
                    yield f"{table} has been rebuilt since {model}, which reads it"

    def _tables_read(self, model: str) -> Iterator[str]:
        """A view holds no rows, so rebuilding one outdates nothing."""
        for parent in self.models[model]["parents"]:
            yield from self._tables_read(parent) if self.models[parent]["is_view"] else [parent]
