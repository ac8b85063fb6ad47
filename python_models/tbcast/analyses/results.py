"""Rows of results. A dbt model is one table, so `result` says what kind each row is."""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import accumulate
from typing import Any

import numpy as np
import pyarrow as pa

from tbcast._numeric import CannotFitError, Floats

_COMMON_TEXT = "location result sex measure model status severity check_name input detail remedy"


def result_schema(*, text: str = "", whole: str = "", real: str = "", bounded: str = "") -> Any:
    """Declare columns, as names apart by spaces. A bounded one also gets _lower and _upper."""
    ends = [name + end for name in bounded.split() for end in ("", "_lower", "_upper")]
    return pa.schema(
        [(name, pa.string()) for name in f"{_COMMON_TEXT} {text}".split()]
        + [(name, pa.int32()) for name in whole.split()]
        + [(name, pa.float64()) for name in real.split() + ends]
    )


def with_bounds(name: str, estimate: Any, bounds: Floats) -> dict[str, Floats]:
    """Name an estimate and its bounds, which are the last axis of `bounds`.

    The bounds widen to hold the estimate: 0.01 expected cases have an upper quantile of 0.
    """
    undefined = np.where(np.isfinite(estimate), 0, np.nan)
    return {
        name: estimate,
        f"{name}_lower": np.fmin(bounds[..., 0], estimate) + undefined,
        f"{name}_upper": np.fmax(bounds[..., -1], estimate) + undefined,
    }


class Results:
    def __init__(self, location: str, schema: Any) -> None:
        self._location, self._schema, self._names = location, schema, set(schema.names)
        self._batches: list[tuple[tuple[int, ...], dict[str, Any]]] = []

    def add(self, result: str, **columns: Any) -> None:
        """Add a row for each element of the columns, broadcast together. NaN becomes null."""
        columns |= {"location": self._location, "result": result}
        if unknown := columns.keys() - self._names:
            raise KeyError(f"columns that are not in the schema: {unknown}")
        arrays = {name: np.asarray(v) for name, v in columns.items() if v is not None}
        self._batches.append((np.broadcast(*arrays.values()).shape, arrays))

    def status(
        self, sex: Any, measure: str, model: str, status: str = "ok", reason: str | None = None
    ) -> None:
        self.add("status", sex=sex, measure=measure, model=model, status=status, detail=reason)

    def fitted(self, sex: Any, measure: str, model: str, fallback: str | None = None) -> None:
        self.status(sex, measure, model, "fallback" if fallback else "ok", fallback)

    def finding(self, severity: str, check: str, source: str, detail: str, remedy: str) -> None:
        self.add(
            "finding",
            severity=severity,
            check_name=check,
            input=source,
            detail=detail,
            remedy=remedy,
        )

    @contextmanager
    def attempt(self, sex: Any, measure: str, model: str) -> Iterator[None]:
        """Turn a model that cannot be fitted into a status, so that the rest goes on."""
        kept = len(self._batches)
        try:
            yield
        except CannotFitError as reason:
            del self._batches[kept:]
            self.status(sex, measure, model, "skipped", str(reason))
        except (ArithmeticError, ValueError) as error:
            del self._batches[kept:]
            self.status(sex, measure, model, "failed", f"{type(error).__name__}: {error}")

    def table(self) -> pa.Table:
        """Build each column once, since every call to Arrow holds the GIL for a while."""
        ends = list(accumulate(math.prod(shape) for shape, _ in self._batches))
        pieces = defaultdict(list)
        for (shape, columns), end in zip(self._batches, ends, strict=True):
            for name, values in columns.items():
                pieces[name].append((slice(end - math.prod(shape), end), shape, values))
        arrays = [_column(pieces[field.name], ends[-1], field.type) for field in self._schema]
        return pa.Table.from_arrays(arrays, schema=self._schema)


def _column(pieces: list[tuple[slice, tuple[int, ...], Any]], size: int, kind: Any) -> Any:
    is_text, words = kind == pa.string(), [None]
    column = np.zeros(size, np.int32) if is_text else np.full(size, np.nan)
    for rows, shape, values in pieces:
        if is_text:  # as positions among the words
            first = len(words)
            words += values.ravel().tolist()
            values = np.arange(first, len(words)).reshape(values.shape)
        column[rows].reshape(shape)[...] = values
    if is_text:
        return pa.array(words, kind).take(column)
    return pa.array(column, mask=~np.isfinite(column)).cast(kind)
